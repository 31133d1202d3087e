#include "kernels/trace.hpp"

#include <chrono>
#include <cmath>

#include "kernels/quiet.hpp"
#include "pipefriction/detail/colebrook_iteration.hpp"
#include "pipefriction/friction_factor.hpp"

namespace pipefriction::kernels {

Trace trace_colebrook(double reynolds, double relative_roughness, bool newton, double initial,
                      int max_iterations, double tolerance_percent) {
  using namespace detail;
  const QuietArithmetic quiet;
  const auto equation = equation_at(standard_constants, reynolds, relative_roughness);
  Trace trace;
  for (auto* column : {&trace.factor, &trace.change_percent, &trace.elapsed}) {
    column->reserve(
        static_cast<std::size_t>(max_iterations));  // or the clock would time allocations
  }
  trace.stopped_by = "max_iterations";
  double factor = initial;
  double root = std::sqrt(factor_times_root_squared) / std::sqrt(initial);
  const auto start = std::chrono::steady_clock::now();
  for (int iteration = 0; iteration < max_iterations; ++iteration) {
    root = newton ? newton_step(equation, 1 / equation.scaled, root_lower_bound(equation), root)
                  : fixed_point_step(equation, root);
    const double next = factor_times_root_squared / (root * root);
    if (!(root > 0 && std::isfinite(root) && std::isfinite(next))) {
      trace.stopped_by = "no_value";
      break;
    }
    trace.factor.push_back(next);
    trace.change_percent.push_back(std::fabs(next - factor) / factor * 100);
    trace.elapsed.push_back(
        std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
    factor = next;
    if (trace.change_percent.back() <= tolerance_percent) {
      trace.stopped_by = "tolerance";
      break;
    }
  }
  return trace;
}

}  // namespace pipefriction::kernels
