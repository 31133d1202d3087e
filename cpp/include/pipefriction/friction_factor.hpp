// The scalar C++ interface. It needs only the standard library. Input outside Re >= 0 and
// 0 <= relative_roughness <= 1 gives NaN.
#pragma once

#include "pipefriction/detail/colebrook.hpp"

namespace pipefriction {
inline namespace PIPEFRICTION_ISA {
namespace detail {

inline constexpr ColebrookConstants standard_constants = colebrook_constants(3.7, 2.51);
inline constexpr Transition standard_transition = cubic_between(2000, 4000);

// One point whose turbulent_reynolds() is in the fast range. These are the array kernels'
// operations in the same order, so the bits agree.
template <class T, bool Refine>
PIPEFRICTION_INLINE Slopes<T> fast_point(const ColebrookConstants& constants,
                                         const Transition& transition, T re, T r) {
  if (is_laminar(transition, re)) {
    return laminar_flow(re);
  }
  const T clamped = turbulent_reynolds(transition, re);
  const T guess =
      estimate_root(equation_at(constants, static_cast<float>(clamped), static_cast<float>(r)));
  const Equation<T> e = equation_at(constants, clamped, r);
  const Root<T> root = Refine ? refine_root(e, guess, inverse_exp2(guess)) : accept_root(e, guess);
  const Slopes<T> law = turbulent_flow(constants, e, root);
  return re < clamped ? bridge(transition, re, law) : law;
}

PIPEFRICTION_INLINE Slopes<double> standard_point(const Transition& transition, double re,
                                                  double r) {
  if (!(re >= 0 && r >= 0 && r <= 1)) {
    return {not_a_number, not_a_number, not_a_number, not_a_number};
  }
  const double scaled = turbulent_reynolds(transition, re) * standard_constants.reynolds_scale;
  if (scaled < lowest_fast_scaled || scaled > highest_fast_scaled) {
    return colebrook_by(root_anywhere<double>, standard_constants, re, r);
  }
  return fast_point<double, true>(standard_constants, transition, absolute(re), r);
}

}  // namespace detail

struct Gradient {
  double factor;
  double df_dreynolds;
  double df_drelative_roughness;
};

// The Darcy factor in any regime: 64/Re up to 2000, Colebrook from 4000, a cubic between.
inline double friction_factor(double reynolds, double relative_roughness = 0) {
  return detail::standard_point(detail::standard_transition, reynolds, relative_roughness).factor;
}

inline Gradient friction_factor_grad(double reynolds, double relative_roughness = 0) {
  const auto f = detail::standard_point(detail::standard_transition, reynolds, relative_roughness);
  return {f.factor, f.reynolds / detail::absolute(reynolds), f.roughness};
}

// The root of Colebrook's equation at any Re.
inline double colebrook(double reynolds, double relative_roughness = 0) {
  return detail::standard_point(detail::step_at(0), reynolds, relative_roughness).factor;
}

}  // namespace PIPEFRICTION_ISA
}  // namespace pipefriction
