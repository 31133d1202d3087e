// The domain of every argument, which both the kernels' masks and the warnings come from.
#pragma once

#include <cfloat>

#include "kernels/simd/span.hpp"

namespace pipefriction {
inline namespace PIPEFRICTION_ISA {
namespace detail {

constexpr Argument finite(const char* name) {
  return {name, -DBL_MAX, DBL_MAX, "finite", nullptr, nullptr};
}
constexpr Argument positive(const char* name) {
  return {name, DBL_MIN, DBL_MAX, "positive and finite", nullptr, nullptr};
}
constexpr Argument non_negative(const char* name, const char* hint = nullptr) {
  return {name, 0, DBL_MAX, "finite and at least 0", hint, nullptr};
}

inline constexpr Argument friction_factor_argument{"friction_factor", 0,       infinity,
                                                   "at least 0",      nullptr, nullptr};

inline constexpr std::array<Argument, 2> flow_arguments{{
    {"reynolds", 0, infinity, "at least 0", "a signed flow? use its magnitude", nullptr},
    {"relative_roughness", 0, 1, "between 0 and 1", nullptr,
     "roughness in mm against a diameter in m?"},
}};

template <class T>
PIPEFRICTION_INLINE auto within(T x, double lowest, double highest) {
  return x >= splat<T>(lowest) && x <= splat<T>(highest);
}

// How many leading points, in whole granules, have a valid roughness and above < Re <= highest.
template <class Number>
PIPEFRICTION_INLINE std::size_t ordinary_prefix(const Number* reynolds, const Number* roughness,
                                                std::size_t count, double above, double highest) {
  using T = Batch<Number>;
  std::size_t i = 0;
  for (; i < count; i += width<Floats>) {
    Mask<T> ordinary(true);
    for (std::size_t k = i; k < i + width<Floats>; k += width<T>) {
      const T re = load<T>(reynolds + k);
      ordinary = ordinary && re > splat<T>(above) && re <= splat<T>(highest) &&
                 within(load<T>(roughness + k), 0, 1);
    }
    if (!all(ordinary)) {
      break;
    }
  }
  return i;
}

// True in the lanes where the first `Count` values are in their arguments' domains.
template <const auto& Arguments, std::size_t Count, class Values>
PIPEFRICTION_INLINE auto in_domain(const Values& values) {
  constexpr Argument last = Arguments[Count - 1];
  const auto inside = within(values[Count - 1], last.lowest, last.highest);
  if constexpr (Count == 1) {
    return inside;
  } else {
    return in_domain<Arguments, Count - 1>(values) && inside;
  }
}

}  // namespace detail
}  // namespace PIPEFRICTION_ISA
}  // namespace pipefriction
