// The ways in which a friction kernel can write its result.
#pragma once

#include "kernels/program.hpp"
#include "kernels/simd/span.hpp"
#include "pipefriction/detail/pipe_equation.hpp"

namespace pipefriction {
inline namespace PIPEFRICTION_ISA {
namespace detail {

// A form turns Slopes into outputs with of(); the tuned kernel calls in_fast_range() instead.
template <class Form>
struct AlikeInFastRange {
  template <class T, class Mask>
  PIPEFRICTION_INLINE static auto in_fast_range(T re, Mask laminar, const Slopes<T>& f) {
    return Form::of(re, laminar, f);
  }

 private:
  AlikeInFastRange() = default;
  friend Form;
};

struct FactorForm : AlikeInFastRange<FactorForm> {
  static constexpr std::size_t outputs = 1;
  static constexpr Order order = Order::factor;

  template <class T, class Mask>
  PIPEFRICTION_INLINE static std::array<T, outputs> of(T /*re*/, Mask /*laminar*/,
                                                       const Slopes<T>& f) {
    return {f.factor};
  }
};

// f, df/dRe and df/dr.
struct GradientForm {
  static constexpr std::size_t outputs = 3;
  static constexpr Order order = Order::all;

  template <class T, class Mask>
  PIPEFRICTION_INLINE static std::array<T, outputs> of(T re, Mask /*laminar*/, const Slopes<T>& f) {
    return {f.factor, f.reynolds / re, f.roughness};
  }

  // Only a laminar Re can be 0 here, and there -f/Re is -f^2/64.
  template <class T, class Mask>
  PIPEFRICTION_INLINE static std::array<T, outputs> in_fast_range(T re, Mask laminar,
                                                                  const Slopes<T>& f) {
    const T laminar_slope = f.factor * splat<T>(-1 / poiseuille_number) * f.factor;
    return {f.factor, choose(laminar, laminar_slope, quick_quotient(f.reynolds, re)), f.roughness};
  }
};

// The law's Resistances. They are 64 and 0 in laminar flow, so zero flow divides by nothing.
struct PairForm : AlikeInFastRange<PairForm> {
  static constexpr std::size_t outputs = 2;
  static constexpr Order order = Order::reynolds;

  template <class T, class Mask>
  PIPEFRICTION_INLINE static std::array<T, outputs> of(T re, Mask laminar, const Slopes<T>& f) {
    const auto [linear, quadratic] = law_resistances(re, f);
    return {choose(laminar, splat<T>(poiseuille_number), linear), choose(laminar, T(0), quadratic)};
  }
};

}  // namespace detail
}  // namespace PIPEFRICTION_ISA
}  // namespace pipefriction
