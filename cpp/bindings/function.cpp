// Written against the C API: pybind11's dispatcher would double the cost of a scalar call.
#include "bindings/function.hpp"

#include <structmember.h>

#include <cstddef>
#include <utility>

#include "bindings/direct_call.hpp"
#include "bindings/ufunc.hpp"
#include "kernels/dispatch.hpp"
#include "kernels/driver.hpp"

namespace pipefriction::bindings {
namespace {

using namespace kernels;

struct Function {
  PyObject base;
  vectorcallfunc vectorcall;
  const Operation* operation;
  Spec spec;
  int stacklevel;  // of its warnings; 0 gives none
  PyObject* dict;
  PyObject* weak_references;
  PyObject* defaults;  // of the last arguments
  PyObject* prepared;  // inputs that follow the caller's
  PyObject* select;    // keyword options -> another Function; or None
  PyObject* ufunc;     // made on first use
  // The latest call whose keywords were all options, so that a loop selects only once.
  PyObject* latest_names;
  PyObject* latest_values;
  PyObject* latest_selected;
};

// These live as long as the process.
PyTypeObject* function_type = nullptr;
PyObject* fallback = nullptr;
PyObject* domain_warning = nullptr;
PyObject* acceleration_warning = nullptr;

constexpr std::size_t max_options = 8;

Function& as_function(PyObject* object) { return *reinterpret_cast<Function*>(object); }

std::size_t size_of(PyObject* tuple) { return static_cast<std::size_t>(PyTuple_GET_SIZE(tuple)); }

PyObject* item_of(PyObject* tuple, std::size_t index) {
  return PyTuple_GET_ITEM(tuple, static_cast<Py_ssize_t>(index));
}

[[noreturn]] void reject(Function& self, const std::string& problem) {
  const auto name = py::getattr(&self.base, "__name__", py::str(self.operation->name));
  throw py::type_error(name.cast<std::string>() + "() " + problem);
}

PyObject** slot_named(Call& call, std::size_t arity, PyObject* name) {
  if (PyUnicode_CompareWithASCIIString(name, "out") == 0) {
    return &call.out;
  }
  if (PyUnicode_CompareWithASCIIString(name, "where") == 0) {
    return &call.where;
  }
  for (std::size_t k = 0; k < arity; ++k) {
    if (PyUnicode_CompareWithASCIIString(name, call.operation->arguments[k].name) == 0) {
      return &call.inputs[k];
    }
  }
  return nullptr;
}

void remember(Function& self, PyObject* names, PyObject* const* values,
              const py::object& selected) {
  py::tuple kept(size_of(names));
  for (std::size_t k = 0; k < size_of(names); ++k) {
    kept[k] = py::handle(values[k]);
  }
  // Released only when all three are in place, since that may run any code.
  const std::array earlier{
      py::reinterpret_steal<py::object>(std::exchange(self.latest_names, Py_NewRef(names))),
      py::reinterpret_steal<py::object>(std::exchange(self.latest_values, kept.release().ptr())),
      py::reinterpret_steal<py::object>(
          std::exchange(self.latest_selected, Py_NewRef(selected.ptr())))};
}

// The Function that these very keywords selected last time, or null.
Function* recall(const Function& self, PyObject* names, PyObject* const* values) {
  if (names != self.latest_names) {
    return nullptr;
  }
  for (std::size_t k = 0; k < size_of(names); ++k) {
    if (values[k] != item_of(self.latest_values, k)) {
      return nullptr;
    }
  }
  return &as_function(self.latest_selected);
}

// Fills `call`. Returns the Function that the remaining keywords select, or a null object.
py::object read_keywords(Function& self, Call& call, std::size_t arity, PyObject* const* values,
                         PyObject* names) {
  std::array<PyObject*, max_options> option_names{};
  std::array<PyObject*, max_options> option_values{};
  std::size_t options = 0;
  for (std::size_t k = 0; k < size_of(names); ++k) {
    PyObject* name = item_of(names, k);
    PyObject** slot = slot_named(call, arity, name);
    if (slot != nullptr && *slot == nullptr) {
      *slot = values[k];
    } else if (slot != nullptr) {
      reject(self, "got multiple values for argument '" + py::cast<std::string>(name) + "'");
    } else if (self.select == Py_None || options == max_options) {
      reject(self, "got an unexpected keyword argument '" + py::cast<std::string>(name) + "'");
    } else {
      option_names[options] = name;
      option_values[options++] = values[k];
    }
  }
  if (options == 0) {
    return {};
  }
  const py::tuple keywords(options);
  for (std::size_t k = 0; k < options; ++k) {
    PyTuple_SET_ITEM(keywords.ptr(), static_cast<Py_ssize_t>(k), Py_NewRef(option_names[k]));
  }
  auto selected = py::reinterpret_steal<py::object>(
      PyObject_Vectorcall(self.select, option_values.data(), 0, keywords.ptr()));
  if (!selected) {
    throw py::error_already_set();
  }
  if (PyObject_TypeCheck(selected.ptr(), function_type) == 0 ||
      as_function(selected.ptr()).operation != self.operation) {
    reject(self, "selected a different operation");
  }
  if (options == size_of(names)) {
    remember(self, names, values, selected);
  }
  return selected;
}

void add_stored_inputs(Function& self, Call& call, std::size_t arity) {
  for (std::size_t k = 0; k < arity; ++k) {
    if (call.inputs[k] == nullptr) {
      if (arity - k > size_of(self.defaults)) {
        reject(self,
               std::string("is missing the argument '") + call.operation->arguments[k].name + "'");
      }
      call.inputs[k] = item_of(self.defaults, size_of(self.defaults) - (arity - k));
    }
  }
  for (std::size_t k = 0; k < call.prepared; ++k) {
    call.inputs[arity + k] = item_of(self.prepared, k);
  }
}

py::object call_through_ufunc(Function& self, const Call& call, Report& report) {
  if (self.ufunc == nullptr) {
    self.ufunc = make_ufunc(*self.operation, self.spec, call.prepared).release().ptr();
  }
  const py::tuple inputs(call.operation->inputs);
  for (std::size_t k = 0; k < call.operation->inputs; ++k) {
    inputs[k] = py::handle(call.inputs[k]);
  }
  const ReportScope scope(report);
  return py::handle(fallback)(py::handle(&self.base), py::handle(self.ufunc), inputs,
                              py::handle(call.out == nullptr ? Py_None : call.out),
                              py::handle(call.where == nullptr ? Py_True : call.where));
}

void warn(const Function& self, const Report& report) {
  const auto give = [&](PyObject* category, const char* message) {
    if (self.stacklevel > 0 && PyErr_WarnEx(category, message, self.stacklevel) < 0) {
      throw py::error_already_set();
    }
  };
  if (report.faults() > 0) {
    give(domain_warning, report.message(*self.operation).c_str());
  }
  if (report.has_fast_exit()) {
    give(acceleration_warning,
         "the gas leaves a pipe faster than 0.3 sqrt(zrt), where its acceleration matters and the "
         "flow may choke; make the Pipes with acceleration=True");
  }
}

py::object evaluate(Function& self, PyObject* const* arguments, std::size_t positional,
                    PyObject* names) {
  Call call{self.operation, nullptr, size_of(self.prepared), {}, nullptr, nullptr};
  const std::size_t arity = self.operation->inputs - call.prepared;
  // As with a ufunc, `out` may follow the inputs, unless options could be taken for it.
  // The methods of Pipes pass `where` after it.
  if (positional == arity + 1 && self.select == Py_None) {
    call.out = arguments[arity];
  } else if (positional == arity + 2 && call.prepared > 0) {
    call.out = arguments[arity];
    call.where = arguments[arity + 1];
  } else if (positional > arity) {
    reject(self, "takes at most " + std::to_string(arity) + " positional inputs, got " +
                     std::to_string(positional));
  }
  for (std::size_t k = 0; k < positional && k < arity; ++k) {
    call.inputs[k] = arguments[k];
  }
  const py::object selected = names == nullptr
                                  ? py::object()
                                  : read_keywords(self, call, arity, arguments + positional, names);
  add_stored_inputs(self, call, arity);
  call.out = call.out == Py_None ? nullptr : call.out;
  call.where = call.where == Py_True ? nullptr : call.where;
  Function& target = selected ? as_function(selected.ptr()) : self;
  call.spec = &target.spec;

  Report report;
  py::object result = call_directly(call, report);
  if (!result) {
    result = call_through_ufunc(target, call, report);
  }
  warn(self, report);
  return result;
}

template <class Body>
PyObject* guarded(Body body) {
  try {
    return body().release().ptr();
  } catch (py::error_already_set& error) {
    error.restore();
  } catch (const py::builtin_exception& error) {
    error.set_error();
  } catch (const std::bad_alloc&) {
    PyErr_NoMemory();
  } catch (const std::exception& error) {
    PyErr_SetString(PyExc_ValueError, error.what());
  }
  return nullptr;
}

// Floats in a Python loop, where sorting out the arguments would cost more than the arithmetic.
// Returns false for any other call, and for one that must warn.
bool call_on_floats(const Function& self, PyObject* const* arguments, std::size_t positional,
                    PyObject*& result) {
  const Operation& operation = *self.operation;
  const std::size_t prepared = size_of(self.prepared);
  const std::size_t arity = operation.inputs - prepared;
  if (positional != arity && !(prepared > 0 && positional == arity + 2 &&
                               arguments[arity] == Py_None && arguments[arity + 1] == Py_True)) {
    return false;
  }
  Point inputs;
  for (std::size_t k = 0; k < operation.inputs; ++k) {
    PyObject* given = k < arity ? arguments[k] : item_of(self.prepared, k - arity);
    if (!PyFloat_CheckExact(given) && !Py_IS_TYPE(given, &PyDoubleArrType_Type)) {
      return false;
    }
    inputs[k] = PyFloat_AS_DOUBLE(given);
  }
  std::array<double, max_outputs> outputs;
  {
    const QuietArithmetic quiet;
    if (operation.point(self.spec, inputs.data(), outputs.data()) != 0) {
      return false;
    }
  }
  result = floats_of(outputs.data(), operation.outputs);
  return true;
}

PyObject* vectorcall(PyObject* self, PyObject* const* arguments, std::size_t count,
                     PyObject* names) {
  Function& function = as_function(self);
  const auto positional = static_cast<std::size_t>(PyVectorcall_NARGS(count));
  PyTypeObject* type = Py_TYPE(self);
  if (type->tp_call != PyVectorcall_Call &&
      PyType_HasFeature(type, Py_TPFLAGS_HAVE_VECTORCALL) != 0) {
    type->tp_flags &= ~Py_TPFLAGS_HAVE_VECTORCALL;  // __call__ was assigned after make_function()
    return PyObject_Vectorcall(self, arguments, count, names);
  }
  const Function* target =
      names == nullptr ? &function : recall(function, names, arguments + positional);
  if (target != nullptr) {
    if (positional == 2 && target->spec.has_plain_point &&
        target->operation->plain_point != nullptr && PyFloat_CheckExact(arguments[0]) &&
        PyFloat_CheckExact(arguments[1])) {
      const double factor = target->operation->plain_point(
          target->spec, PyFloat_AS_DOUBLE(arguments[0]), PyFloat_AS_DOUBLE(arguments[1]));
      if (factor >= 0) {
        return PyFloat_FromDouble(factor);
      }
    }
    PyObject* result = nullptr;
    if (call_on_floats(*target, arguments, positional, result)) {
      return result;
    }
  }
  return guarded([&] { return evaluate(function, arguments, positional, names); });
}

py::object make_function(PyTypeObject* type, const char* name, const Spec& spec, PyObject* defaults,
                         PyObject* prepared, PyObject* select, int stacklevel) {
  const Operation& operation = find_operation(name);
  if (size_of(prepared) >= operation.inputs) {
    throw py::value_error("too many prepared inputs");
  }
  auto object = py::reinterpret_steal<py::object>(type->tp_alloc(type, 0));
  if (!object) {
    throw py::error_already_set();
  }
  // Before Python 3.12 a subclass does not inherit this, and each call would build a tuple.
  if (type->tp_call == PyVectorcall_Call) {
    type->tp_flags |= Py_TPFLAGS_HAVE_VECTORCALL;
  }
  Function& self = as_function(object.ptr());
  self.vectorcall = vectorcall;
  self.operation = &operation;
  self.spec = spec;
  self.stacklevel = stacklevel;
  self.defaults = Py_NewRef(defaults);
  self.prepared = Py_NewRef(prepared);
  self.select = Py_NewRef(select);
  return object;
}

// The functions behind the methods of one Pipes.
py::tuple bind_pipes(const py::tuple& names, Spec spec, const py::tuple& prepared, bool quadratic,
                     bool given_factor, bool acceleration) {
  spec.terms = {quadratic, given_factor, acceleration};
  const py::tuple no_defaults;
  py::tuple functions(names.size());
  for (std::size_t k = 0; k < names.size(); ++k) {
    const char* name = PyUnicode_AsUTF8(item_of(names.ptr(), k));
    if (name == nullptr) {
      throw py::error_already_set();
    }
    functions[k] =
        make_function(function_type, name, spec, no_defaults.ptr(), prepared.ptr(), Py_None, 2);
  }
  return functions;
}

// Function(operation, spec, defaults=(), prepared=(), select=None, stacklevel=1)
PyObject* create(PyTypeObject* type, PyObject* arguments, PyObject* keywords) {
  return guarded([&] {
    std::array<const char*, 7> names{"operation", "spec",       "defaults", "prepared",
                                     "select",    "stacklevel", nullptr};
    const py::tuple empty;
    const char* name = nullptr;
    PyObject* spec = nullptr;
    PyObject* defaults = empty.ptr();
    PyObject* prepared = empty.ptr();
    PyObject* select = Py_None;
    int stacklevel = 1;
    if (PyArg_ParseTupleAndKeywords(
            arguments, keywords, "sO|O!O!Oi", const_cast<char**>(names.data()), &name, &spec,
            &PyTuple_Type, &defaults, &PyTuple_Type, &prepared, &select, &stacklevel) == 0) {
      throw py::error_already_set();
    }
    return make_function(type, name, py::cast<Spec>(spec), defaults, prepared, select, stacklevel);
  });
}

int traverse(PyObject* object, visitproc visit, void* arg) {
  const Function& self = as_function(object);
  for (PyObject* member : {self.dict, self.defaults, self.prepared, self.select, self.latest_values,
                           self.latest_selected, reinterpret_cast<PyObject*>(Py_TYPE(object))}) {
    Py_VISIT(member);
  }
  return 0;
}

// No tp_clear: every cycle runs through a dict, which the collector can clear.
void destroy(PyObject* object) {
  PyObject_GC_UnTrack(object);
  const Function& self = as_function(object);
  if (self.weak_references != nullptr) {
    PyObject_ClearWeakRefs(object);
  }
  for (PyObject* member : {self.dict, self.defaults, self.prepared, self.select, self.ufunc,
                           self.latest_names, self.latest_values, self.latest_selected}) {
    Py_XDECREF(member);
  }
  PyTypeObject* type = Py_TYPE(object);
  type->tp_free(object);
  Py_DECREF(type);
}

// A function pickles by its `_recipe`: its importable name, or a call that rebuilds it.
PyObject* reduce(PyObject* self, PyObject* /*unused*/) {
  return PyObject_GetAttrString(self, "_recipe");
}

// As a class attribute it stays unbound, like a built-in; having __get__ makes help() show it as a
// routine.
PyObject* unbound(PyObject* self, PyObject* /*instance*/, PyObject* /*owner*/) {
  return Py_NewRef(self);
}

PyObject* get_operation(PyObject* self, void* /*unused*/) {
  return PyUnicode_FromString(as_function(self).operation->name);
}

PyObject* get_spec(PyObject* self, void* /*unused*/) {
  return guarded([&] { return py::cast(as_function(self).spec, py::return_value_policy::copy); });
}

PyObject* represent(PyObject* self) {
  return guarded([&] {
    const auto name = py::getattr(self, "__name__", py::str(as_function(self).operation->name));
    return py::str("<pipefriction function {}>").format(name);
  });
}

}  // namespace

void add_function_type(py::module_& module) {
  static std::array<PyMemberDef, 4> members{{
      {"__vectorcalloffset__", T_PYSSIZET, offsetof(Function, vectorcall), READONLY, nullptr},
      {"__dictoffset__", T_PYSSIZET, offsetof(Function, dict), READONLY, nullptr},
      {"__weaklistoffset__", T_PYSSIZET, offsetof(Function, weak_references), READONLY, nullptr},
  }};
  static std::array<PyMethodDef, 2> methods{{{"__reduce__", reduce, METH_NOARGS, nullptr}}};
  static std::array<PyGetSetDef, 4> properties{{
      {"__dict__", PyObject_GenericGetDict, nullptr, nullptr, nullptr},
      {"_operation", get_operation, nullptr, nullptr, nullptr},
      {"_spec", get_spec, nullptr, nullptr, nullptr},
  }};
  std::array<PyType_Slot, 10> slots{{
      {Py_tp_new, reinterpret_cast<void*>(create)},
      {Py_tp_dealloc, reinterpret_cast<void*>(destroy)},
      {Py_tp_traverse, reinterpret_cast<void*>(traverse)},
      {Py_tp_call, reinterpret_cast<void*>(PyVectorcall_Call)},
      {Py_tp_repr, reinterpret_cast<void*>(represent)},
      {Py_tp_descr_get, reinterpret_cast<void*>(unbound)},
      {Py_tp_members, members.data()},
      {Py_tp_methods, methods.data()},
      {Py_tp_getset, properties.data()},
  }};
  PyType_Spec spec{"pipefriction._core.Function", sizeof(Function), 0,
                   Py_TPFLAGS_DEFAULT | Py_TPFLAGS_BASETYPE | Py_TPFLAGS_HAVE_GC |
                       Py_TPFLAGS_HAVE_VECTORCALL | Py_TPFLAGS_IMMUTABLETYPE,
                   slots.data()};
  function_type = reinterpret_cast<PyTypeObject*>(PyType_FromSpec(&spec));
  domain_warning = PyErr_NewExceptionWithDoc(
      "pipefriction.DomainWarning", "Some input was outside the domain, and its results are NaN.",
      PyExc_RuntimeWarning, nullptr);
  acceleration_warning =
      PyErr_NewExceptionWithDoc("pipefriction.AccelerationWarning",
                                "Gas flows so fast that the result needs Pipes(acceleration=True).",
                                PyExc_RuntimeWarning, nullptr);
  if (function_type == nullptr || domain_warning == nullptr || acceleration_warning == nullptr) {
    throw py::error_already_set();
  }
  module.attr("Function") = py::handle(reinterpret_cast<PyObject*>(function_type));
  module.attr("DomainWarning") = py::handle(domain_warning);
  module.attr("AccelerationWarning") = py::handle(acceleration_warning);
  module.def("bind_pipes", bind_pipes);
  module.def("set_fallback", [](py::object apply) { fallback = apply.release().ptr(); });
}

}  // namespace pipefriction::bindings
