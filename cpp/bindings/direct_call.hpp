// Serves Python numbers and plain arrays without NumPy's ufunc machinery, which costs a
// microsecond a call.
#pragma once

#include "bindings/numpy_api.hpp"
#include "kernels/report.hpp"

namespace pipefriction::bindings {

inline py::object own(PyObject* created) {
  if (created == nullptr) {
    throw py::error_already_set();
  }
  return py::reinterpret_steal<py::object>(created);
}

// Returns false for anything but a Python float or int.
inline bool read_number(PyObject* object, double& value) {
  if (PyFloat_Check(object)) {
    value = PyFloat_AS_DOUBLE(object);
    return true;
  }
  if (!PyLong_Check(object)) {
    return false;
  }
  value = PyLong_AsDouble(object);
  if (value == -1 && PyErr_Occurred() != nullptr) {
    throw py::error_already_set();
  }
  return true;
}

// Borrowed references.
struct Call {
  const kernels::Operation* operation;
  const kernels::Spec* spec;
  std::size_t prepared;  // trailing inputs that do not decide the result's precision
  std::array<PyObject*, kernels::max_inputs> inputs;
  PyObject* out;
  PyObject* where;
};

// One float, or a tuple of several. A new reference, or null with an error set.
PyObject* floats_of(const double* values, std::size_t count);

// The result, or a null object if the call needs the ufunc.
py::object call_directly(const Call& call, kernels::Report& report);

}  // namespace pipefriction::bindings
