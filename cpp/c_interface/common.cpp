#include "c_interface/common.hpp"

#include <limits>

namespace pipefriction::c_interface {
namespace {

thread_local std::string last_error;

std::size_t conclude(const Operation& operation, const Report& report) {
  if (report.faults() > 0) {
    set_error(report.message(operation));
  }
  return report.faults();
}

}  // namespace

void set_error(const std::string& message) { last_error = message; }

std::size_t fail(std::size_t count, std::initializer_list<double*> outputs) {
  for (double* output : outputs) {
    std::fill_n(output, output == nullptr ? 0 : count, std::numeric_limits<double>::quiet_NaN());
  }
  return count;
}

std::size_t run_one(const Operation& operation, const Spec& spec, const Point& inputs,
                    double* outputs) {
  Report report;
  run_point(operation, spec, inputs, outputs, report);
  return conclude(operation, report);
}

std::size_t run_arrays(const Operation& operation, const Spec& spec, std::size_t count,
                       std::initializer_list<Operand> inputs,
                       std::initializer_list<double*> outputs) {
  const auto* missing = std::find_if(inputs.begin(), inputs.end(),
                                     [](const Operand& x) { return x.data == nullptr; });
  if (count > 0 && missing != inputs.end()) {
    set_error(std::string(operation.arguments[missing - inputs.begin()].name) + " is NULL");
    return fail(count, outputs);
  }
  Operands operands{};
  std::transform(outputs.begin(), outputs.end(),
                 std::copy(inputs.begin(), inputs.end(), operands.begin()), array_of);
  Report report;
  run(operation, spec, operands, count, report);
  return conclude(operation, report);
}

}  // namespace pipefriction::c_interface

const char* pf_simd_backend() {
  const auto* shared = pipefriction::c_interface::defaults();
  return shared == nullptr ? nullptr : shared->backend.name;
}

const char* pf_last_error() { return pipefriction::c_interface::last_error.c_str(); }
