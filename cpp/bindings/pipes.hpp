// What the constructor of Pipes needs to be quick.
#pragma once

#include "bindings/numpy_api.hpp"

namespace pipefriction::bindings {

// Adds prepare_pipes() and bind_pipes().
void add_pipes(py::module_& module);

}  // namespace pipefriction::bindings
