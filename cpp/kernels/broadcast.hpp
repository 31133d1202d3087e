// Runs an operation over arrays of any shapes, for callers that have no NumPy to do it.
#pragma once

#include "kernels/driver.hpp"

namespace pipefriction::kernels {

// Compiled callers build these, so the layout is fixed. A number has rank 0.
struct ArrayView {
  char* data;
  const std::ptrdiff_t* shape;
  const std::ptrdiff_t* strides;  // in bytes
  std::size_t rank;
  std::size_t item_size;  // of a float or of a double
};

// Fills `shape`, whose `rank` is the greatest of the views'. Returns false if they do not
// broadcast.
bool broadcast_shape(const ArrayView* views, std::size_t count, std::size_t rank,
                     std::ptrdiff_t* shape);

// The inputs, then the outputs, which have the broadcast shape. They may overlap in any way.
void run_broadcast(const Operation& operation, const Spec& spec, const ArrayView* views);

}  // namespace pipefriction::kernels
