// Runs an operation over arrays of any length, stride and precision.
#pragma once

#include <array>

#include "kernels/operation.hpp"
#include "kernels/quiet.hpp"
#include "kernels/report.hpp"

namespace pipefriction::kernels {

struct Operand {
  char* data;
  std::ptrdiff_t stride;  // in bytes; 0 repeats one value
  bool is_float;
};

// The inputs, then the outputs.
using Operands = std::array<Operand, max_inputs + max_outputs>;

// An output may be an input with the same stride, but must not overlap one otherwise.
// Allocates nothing that grows with `count`.
void run(const Operation& operation, const Spec& spec, const Operands& operands, std::size_t count,
         Report& report) noexcept;

// Returns false if the point needs run().
inline bool run_point(const Operation& operation, const Spec& spec, double re, double r,
                      double* outputs) {
  const QuietArithmetic quiet;
  return operation.point != nullptr && operation.point(spec, re, r, outputs);
}

}  // namespace pipefriction::kernels
