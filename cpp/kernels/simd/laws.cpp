#include "kernels/simd/laws.hpp"

#include "pipefriction/correlations.hpp"
#include "pipefriction/detail/colebrook_iteration.hpp"
#include "pipefriction/detail/colebrook_lambertw.hpp"

namespace pipefriction {
inline namespace PIPEFRICTION_ISA {
namespace detail {
namespace {

using Law = bool (*)(const ColebrookConstants&, Order, const double*, const double*, std::size_t,
                     Slopes<double*>);

// Runs law(re, r), which gives a factor or Slopes, over the block.
template <class Function>
PIPEFRICTION_INLINE bool tabulate(const double* reynolds, const double* roughness,
                                  std::size_t count, Slopes<double*> result, Function law) {
  Mask<Doubles> valid(true);
  for (std::size_t i = 0; i < count; i += width<Doubles>) {
    const auto f = law(load<Doubles>(reynolds + i), absolute(load<Doubles>(roughness + i)));
    if constexpr (std::is_same_v<decltype(f), const Doubles>) {
      put(result.factor + i, f);
      valid = valid && f >= 0.0;
    } else {
      put(result.factor + i, f.factor);
      put(result.reynolds + i, f.reynolds);
      put(result.roughness + i, f.roughness);
      put(result.mixed + i, f.mixed);
      valid = valid && f.factor >= 0.0;
    }
  }
  return all(valid);
}

template <Doubles (*Solve)(const Equation<Doubles>&)>
bool solver_law(const ColebrookConstants& constants, Order order, const double* reynolds,
                const double* roughness, std::size_t count, Slopes<double*> result) {
  const auto solve = [&](Doubles re, Doubles r) { return colebrook_by(Solve, constants, re, r); };
  if (order == Order::factor) {
    return tabulate(reynolds, roughness, count, result,
                    [&](Doubles re, Doubles r) { return solve(re, r).factor; });
  }
  return tabulate(reynolds, roughness, count, result, solve);
}

template <class Number>
PIPEFRICTION_INLINE Slopes<Doubles> slopes_of(const Number& f) {
  const auto value = value_at<by_reynolds>(f);
  const auto slope = slope_at<by_reynolds>(f);
  return {plain(value), plain(slope), slope_at<by_roughness>(value), slope_at<by_roughness>(slope)};
}

template <class Formula>
bool formula_law(const ColebrookConstants& /*constants*/, Order order, const double* reynolds,
                 const double* roughness, std::size_t count, Slopes<double*> result) {
  if (order == Order::factor) {
    return tabulate(reynolds, roughness, count, result,
                    [](Doubles re, Doubles r) { return Formula::of(re, r); });
  }
  // Seeding with Re gives the slope in ln Re.
  if (order == Order::reynolds) {
    return tabulate(reynolds, roughness, count, result, [](Doubles re, Doubles r) {
      return slopes_of(Formula::of(dual<by_reynolds>(re, re), r));
    });
  }
  return tabulate(reynolds, roughness, count, result, [](Doubles re, Doubles r) {
    return slopes_of(Formula::of(dual<by_reynolds>(re, re), dual<by_roughness>(r, Doubles(1))));
  });
}

// A function template cannot be a template argument, so each formula gets a type.
#define SOLVER(...)
#define FORMULA(name, ...)              \
  struct name {                         \
    template <class Re, class Rough>    \
    static auto of(Re re, Rough r) {    \
      return correlations::name(re, r); \
    }                                   \
  };
#include "kernels/catalogue.inc"
#undef SOLVER
#undef FORMULA

constexpr std::array laws{
#define SOLVER(name, root, ...) Law{solver_law<root<Doubles>>},
#define FORMULA(name, ...) Law{formula_law<name>},
#include "kernels/catalogue.inc"
#undef SOLVER
#undef FORMULA
};

}  // namespace

bool evaluate_law(const Spec& spec, Order order, const double* reynolds, const double* roughness,
                  std::size_t count, const Slopes<double*>& result) {
  return laws[spec.method](spec.constants, order, reynolds, roughness, count, result);
}

// Most formulas are inf - inf or 0 * inf at Re = inf. At Re = 1e300 each has either reached its
// fully rough limit or is still falling, no slower than 1/ln(Re)^2, and then its limit is 0.
void evaluate_law_or_limit(const Spec& spec, Order order, const double* reynolds,
                           const double* roughness, std::size_t count, Slopes<Column<>>& result) {
  const Slopes<double*> columns{result.factor.at(), result.reynolds.at(), result.roughness.at(),
                                result.mixed.at()};
  assume_not_empty(count);
  Column<> finite;
  Mask<Doubles> infinite(false);
  for (std::size_t i = 0; i < count; i += width<Doubles>) {
    const auto re = load<Doubles>(reynolds + i);
    put(finite.at(i), choose(re == infinity, Doubles(1e300), re));
    infinite = infinite || re == infinity;
  }
  if (spec.solves_colebrook || !any(infinite)) {
    evaluate_law(spec, order, reynolds, roughness, count, columns);
    return;
  }
  evaluate_law(spec, order == Order::all ? order : Order::reynolds, finite.at(), roughness, count,
               columns);
  for (std::size_t i = 0; i < count; i += width<Doubles>) {
    const auto vanishes =
        load<Doubles>(reynolds + i) == infinity && result.reynolds[i] < -1e-3 * result.factor[i];
    put(result.factor.at(i), choose(vanishes, Doubles(0), result.factor[i]));
  }
}

}  // namespace detail
}  // namespace PIPEFRICTION_ISA
}  // namespace pipefriction
