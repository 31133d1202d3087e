#include "bindings/ufunc.hpp"

#include <memory>
#include <vector>

#include "kernels/driver.hpp"

namespace pipefriction::bindings {
namespace {

using namespace kernels;

thread_local Report* current_report = nullptr;

// What NumPy points to for as long as the ufunc lives.
struct Loops {
  const Operation* operation;
  Spec spec;
  std::vector<char> types;
  std::array<PyUFuncGenericFunction, 2> functions;
  std::array<void*, 2> data;
};

template <bool Floats>
void loop(char** arrays, const npy_intp* count, const npy_intp* strides, void* data) {
  const auto& loops = *static_cast<const Loops*>(data);
  Operands operands{};
  for (std::size_t k = 0; k < loops.operation->inputs + loops.operation->outputs; ++k) {
    operands[k] = {arrays[k], strides[k], Floats && loops.types[k] == NPY_FLOAT};
  }
  Report unread;
  run(*loops.operation, loops.spec, operands, static_cast<std::size_t>(*count),
      current_report == nullptr ? unread : *current_report);
}

}  // namespace

ReportScope::ReportScope(Report& report) : outer_(current_report) { current_report = &report; }

ReportScope::~ReportScope() { current_report = outer_; }

py::object make_ufunc(const Operation& operation, const Spec& spec, unsigned wide) {
  auto owned = std::make_unique<Loops>(Loops{&operation, spec, {}, {loop<true>, loop<false>}, {}});
  Loops& loops = *owned;
  py::capsule owner(owned.release(), [](void* pointer) { delete static_cast<Loops*>(pointer); });
  loops.data = {&loops, &loops};
  for (std::size_t k = 0; k < operation.inputs; ++k) {
    loops.types.push_back((wide & (1U << k)) != 0 ? NPY_DOUBLE : NPY_FLOAT);
  }
  loops.types.insert(loops.types.end(), operation.outputs, NPY_FLOAT);
  loops.types.insert(loops.types.end(), operation.inputs + operation.outputs, NPY_DOUBLE);

  PyObject* ufunc = PyUFunc_FromFuncAndData(
      loops.functions.data(), loops.data.data(), loops.types.data(), 2,
      static_cast<int>(operation.inputs), static_cast<int>(operation.outputs), PyUFunc_None,
      operation.name, nullptr, 0);
  if (ufunc == nullptr) {
    throw py::error_already_set();
  }
  reinterpret_cast<PyUFuncObject*>(ufunc)->obj = owner.release().ptr();
  return py::reinterpret_steal<py::object>(ufunc);
}

}  // namespace pipefriction::bindings
