// Formulas that include laminar flow, and so take no bridge.
#pragma once

#include "pipefriction/correlations/smooth.hpp"
#include "pipefriction/correlations/turbulent.hpp"
#include "pipefriction/detail/regime.hpp"

namespace pipefriction {
inline namespace PIPEFRICTION_ISA {
namespace correlations {

using namespace detail;

template <class Re, class Rough>
auto laminar(Re re, Rough /*r*/) {
  return poiseuille_number / re;
}

template <class Re, class Rough>
auto churchill_1977(Re re, Rough r) {
  const auto turbulent = integer_power<16>(2.457 * ln(power(7.0 / re, 0.9) + 0.27 * r));
  const auto inverse = 1.0 / re;
  const auto sum = turbulent + integer_power<16>(37530.0 * inverse);
  return 8.0 * power(integer_power<12>(8.0 * inverse) + 1.0 / (sum * square_root(sum)), 1 / 12.0);
}

template <class Re, class Rough>
auto swamee_1993(Re re, Rough r) {
  const auto inverse = 1.0 / re;
  const auto bracket =
      ln(r * (1 / 3.7) + 5.74 * power(re, -0.9)) - integer_power<6>(2500.0 * inverse);
  return square_root(
      fourth_root(integer_power<8>(64.0 * inverse) + 9.5 * integer_power<16>(1.0 / bracket)));
}

template <class Re, class Rough>
auto guzman_rojo(Re re, Rough r) {
  const auto regime = regime_by_guzman_rojo(plain(re), plain(r));
  auto f = piecewise(regime == code(Regime::mixed), offor_alabi_2016(re, r), vatankhah_2018(re, r));
  f = piecewise(regime == code(Regime::smooth), konakov(re, r), f);
  return piecewise(regime == code(Regime::laminar), swamee_1993(re, r), f);
}

}  // namespace correlations
}  // namespace PIPEFRICTION_ISA
}  // namespace pipefriction
