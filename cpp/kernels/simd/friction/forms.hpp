// The ways in which a friction kernel can write its result.
#pragma once

#include "kernels/program.hpp"
#include "kernels/simd/toolkit/span.hpp"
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

// A pipe's Resistances. The law's own are 64 and 0 in laminar flow, so zero flow divides by
// nothing. The two outputs are followed by the columns that scale them: see FormWriter.
struct PairForm : AlikeInFastRange<PairForm> {
  static constexpr std::size_t outputs = 2;
  static constexpr Order order = Order::reynolds;

  template <class T, class Mask>
  PIPEFRICTION_INLINE static std::array<T, outputs> of(T re, Mask laminar, const Slopes<T>& f) {
    auto [linear, quadratic] = law_resistances(re, f);
    return {choose(laminar, splat<T>(poiseuille_number), linear), choose(laminar, T(0), quadratic)};
  }
};

template <class Form, class Number>
struct FormWriter : Columns<Number, Form::outputs> {
  static constexpr std::size_t columns = Form::outputs;
  using Columns<Number, Form::outputs>::Columns;
};

// A pipe's terms may be beyond a float, so they are applied in doubles.
template <>
class FormWriter<PairForm, double> {
 public:
  static constexpr std::size_t columns = 6;

  PIPEFRICTION_INLINE explicit FormWriter(double* const* pointers)
      : outputs_(pointers), scales_(pointers + 2) {}

  template <class T>
  PIPEFRICTION_INLINE void write(std::size_t i, const std::array<T, 2>& law) const {
    if constexpr (is_single<T>) {
      write(i, std::array{widened(law[0]), widened(law[1])});
    } else {
      auto [reynolds_scale, resistance, quadratic, viscosity] = scales_.read<T>(i);
      Resistances<T> x = pipe_resistances<T>({reynolds_scale, resistance, T(0), quadratic},
                                             viscosity, {law[0], law[1]});
      outputs_.write(i, std::array{x.linear, x.quadratic});
    }
  }

  template <class T>
  [[nodiscard]] PIPEFRICTION_INLINE auto has_no_length(std::size_t i) const {
    return scales_.read<T>(i)[1] == T(0);
  }

 private:
  Columns<double, 2> outputs_;
  Inputs<4> scales_;
};

}  // namespace detail
}  // namespace PIPEFRICTION_ISA
}  // namespace pipefriction
