// Laws of the gas industry.
#pragma once

#include "pipefriction/detail/dual.hpp"

namespace pipefriction {
inline namespace PIPEFRICTION_ISA {
namespace correlations {

using namespace detail;

template <class Re, class Rough>
auto hofer_1973(Re re, Rough r) {
  return from_inverse_root(-2.0 * lg(4.518 / re * lg(re * (1 / 7.0)) + r * (1 / 3.71)));
}

template <class Re, class Rough>
auto igt(Re re, Rough /*r*/) {
  return 0.1875 * power(re, -0.2);
}

template <class Re, class Rough>
auto pmt_1025(Re re, Rough r) {
  return 0.067 * power(158.0 / re + 2.0 * r, 0.2);
}

template <class Re, class Rough>
auto panhandle_a(Re re, Rough /*r*/) {
  return 4 / (6.872 * 6.872) * power(re, -2 * 0.07305);
}

template <class Re, class Rough>
auto panhandle_b(Re re, Rough /*r*/) {
  return 4 / (16.49 * 16.49) * power(re, -2 * 0.01961);
}

}  // namespace correlations
}  // namespace PIPEFRICTION_ISA
}  // namespace pipefriction
