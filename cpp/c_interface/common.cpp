#include "c_interface/common.hpp"

#include <limits>
#include <string_view>

namespace pipefriction::c_interface {
namespace {

thread_local std::string last_error;

Operand array_or_zero(const double* values) {
  static constexpr double zero = 0;
  return values == nullptr ? repeated(zero) : array_of(values);
}

std::size_t conclude(const Operation& operation, const Report& report) {
  if (report.faults() > 0) {
    set_error(report.message(operation));
  }
  return report.faults();
}

}  // namespace

void set_error(const std::string& message) { last_error = message; }

std::string& unread_model_error() {
  thread_local std::string message;
  return message;
}

std::size_t fail(std::size_t count, const double* const* outputs, std::size_t output_count) {
  std::for_each(outputs, outputs + output_count, [&](const double* output) {
    std::fill_n(const_cast<double*>(output), output == nullptr ? 0 : count,
                std::numeric_limits<double>::quiet_NaN());
  });
  return count;
}

std::size_t run_one(const Operation& operation, const Spec& spec, const Point& inputs,
                    double* outputs) {
  Report report;
  run_point(operation, spec, inputs, outputs, report);
  return conclude(operation, report);
}

std::size_t run_arrays(const Job& job, const double* const* arrays) {
  const Operation& operation = job.operation;
  const std::size_t own = operation.inputs - (job.pipes == nullptr ? 0 : pipe_members);
  Operands operands;
  for (std::size_t k = 0; k < own; ++k) {
    const std::string_view name = arrays[k] == nullptr ? operation.arguments[k].name : "";
    if (arrays[k] == nullptr && job.count > 0 && name != "rise" && name != "relative_roughness") {
      set_error(std::string(name) + " is NULL");
      return fail(job.count, arrays + own, operation.outputs);
    }
    operands[k] = array_or_zero(arrays[k]);
  }
  for (std::size_t k = own; job.pipes != nullptr && k < operation.inputs; ++k) {
    const std::vector<double>& column = job.pipes->prepared[k - own];
    operands[k] = array_or_zero(column.empty() ? nullptr : column.data());
  }
  std::transform(arrays + own, arrays + own + operation.outputs,
                 operands.begin() + operation.inputs, array_of);
  Report report;
  run(operation, job.spec, operands, job.count, report);
  return conclude(operation, report);
}

}  // namespace pipefriction::c_interface

const char* pf_simd_backend() {
  const auto* shared = pipefriction::c_interface::defaults();
  return shared == nullptr ? nullptr : shared->backend.name;
}

const char* pf_last_error() {
  pipefriction::c_interface::unread_model_error().clear();
  return pipefriction::c_interface::last_error.c_str();
}
