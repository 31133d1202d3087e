// An operation as a real ufunc, which brings broadcasting, casting, where= and overrides.
#pragma once

#include "bindings/numpy_api.hpp"
#include "kernels/report.hpp"

namespace pipefriction::bindings {

// The inputs that `wide` marks, one bit each, stay doubles in the float32 loop.
py::object make_ufunc(const kernels::Operation& operation, const kernels::Spec& spec,
                      unsigned wide);

// NumPy may run a loop many times for one call, and without the GIL. While one of these lives,
// the loops on its thread add to one report.
class ReportScope {
 public:
  explicit ReportScope(kernels::Report& report);
  ~ReportScope();
  ReportScope(const ReportScope&) = delete;
  ReportScope& operator=(const ReportScope&) = delete;

 private:
  kernels::Report* outer_;
};

}  // namespace pipefriction::bindings
