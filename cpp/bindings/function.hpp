// The one callable type that stands in front of every array function.
#pragma once

#include "bindings/numpy_api.hpp"

namespace pipefriction::bindings {

// Adds Function, the warnings, bind_pipes() and set_fallback(apply). All but numbers and plain
// arrays goes to apply(function, ufunc, inputs, out, where).
void add_function_type(py::module_& module);

}  // namespace pipefriction::bindings
