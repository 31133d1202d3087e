// The default kernel on 2, 4 or 8 points, for the loops that a caller's compiler has vectorised.
#pragma once

#include "kernels/simd/friction/tuned_kernel.hpp"

namespace pipefriction {
inline namespace PIPEFRICTION_ISA {
namespace detail {

#ifdef PIPEFRICTION_SCALAR

template <std::size_t Count>
bool lane_kernel(const Spec& /*spec*/, const double* /*reynolds*/, const double* /*roughness*/,
                 double* /*factors*/) {
  return false;
}

#else

// bits_within() or 0, in every lane. Comparing the bits raises no flag.
PIPEFRICTION_INLINE bool all_within_or_zero(Doubles x, double lowest, double highest) {
  using Bits = Lanes<Doubles>::Bits;
  const Bits bits = Lanes<Doubles>::to_bits(x);
  const std::uint64_t start = Lanes<double>::to_bits(lowest);
  return all(bits - Bits(start) <= Bits(Lanes<double>::to_bits(highest) - start) ||
             bits == Bits(0));
}

PIPEFRICTION_INLINE Doubles plain_batch(const Spec& spec, Doubles reynolds, Doubles r) {
  const Transition& transition = spec.transition;
  const auto still = reynolds == 0.0;
  const Doubles re = choose(still, Doubles(spec.plain_lowest), reynolds);
  const Doubles clamped = turbulent_reynolds(transition, re);
  const Floats start =
      estimate_root(equation_at(spec.constants, narrow(clamped, clamped), narrow(r, r)));
  const Doubles guess = widen(start)[0];
  const Equation<Doubles> e = equation_at(spec.constants, clamped, r);
  const Root<Doubles> root = refine_root(e, guess, tangent_at(e, guess, inverse_exp2(guess)));
  if (all(reynolds > transition.turbulent)) {
    return turbulent_flow(spec.constants, e, root).factor;
  }
  return choose(still, Doubles(infinity), any_flow(spec.constants, transition, re, e, root).factor);
}

template <std::size_t Count>
bool lane_kernel(const Spec& spec, const double* reynolds, const double* roughness,
                 double* factors) {
  for (std::size_t i = 0; i < Count; i += width<Doubles>) {
    if (!all_within_or_zero(load_repeated<Count>(reynolds + i), spec.plain_lowest,
                            spec.fast_highest) ||
        !all_within_or_zero(load_repeated<Count>(roughness + i), plain_roughness, 1)) {
      return false;
    }
  }
  for (std::size_t i = 0; i < Count; i += width<Doubles>) {
    put(factors + i,
        plain_batch(spec, load_repeated<Count>(reynolds + i), load_repeated<Count>(roughness + i)));
  }
  return true;
}

#endif

}  // namespace detail
}  // namespace PIPEFRICTION_ISA
}  // namespace pipefriction
