// Colebrook's equation in closed form, through Wright's function omega(x) = W(e^x). Lambert's W
// itself would need e^x, which overflows once Re r exceeds about 5700.
#pragma once

#include "pipefriction/detail/colebrook.hpp"

namespace pipefriction {
inline namespace PIPEFRICTION_ISA {
namespace detail {

// The solution of w + ln w = x, for -700 < x < 1e308.
template <class T>
T wright_omega(T x) {
  // Winitzki's (2003) form is within 2 %; beyond x = 30, ln(1 + e^x) is x.
  const T growth = exponential(lesser(x, T(30)));
  const T soft = choose(x > T(30), x, choose(x < T(-10), growth, ln(T(1) + growth)));
  T w = soft * (T(1) - (ln(T(1) + soft) / (T(2) + soft)));
  // Two fourth-order steps of Fritsch, Shafer and Crowley (1973), scaled so that nothing overflows.
  for (int step = 0; step < 2; ++step) {
    const T inverse = T(1) / (T(1) + w);
    const T newton = (x - w - ln(w)) * inverse;
    const T base = polynomial(newton, 1, 2.0 / 3);
    const T bend = newton * inverse;
    w = mul_add(w, newton * (base - (0.5 * bend)) / (base - bend), w);
  }
  return w;
}

template <class T>
T root_by_lambert_w(const Equation<T>& e) {
  const T scaled = e.scaled * ln_2;
  const T offset = e.rough * scaled;
  const T omega = wright_omega(offset + ln(scaled));
  // The difference cancels on rough pipes, and the logarithm in creeping flow.
  return log2_e * choose(omega < T(1), omega - offset, ln(scaled / omega));
}

}  // namespace detail
}  // namespace PIPEFRICTION_ISA
}  // namespace pipefriction
