// Colebrook's equation in all regimes, for points in the Spec's fast range.
//
// The work is cut into stages, each a loop over the block that keeps its numbers in registers.
#pragma once

#include "kernels/simd/friction/forms.hpp"
#include "kernels/simd/toolkit/arguments.hpp"
#include "pipefriction/friction_factor.hpp"

namespace pipefriction {
inline namespace PIPEFRICTION_ISA {
namespace detail {

// `Number` is the type of the arrays, and `Work` that of the arithmetic.
template <Cut Chosen, class Number>
using Work = std::conditional_t<Chosen == Cut::exact, Number, float>;

template <class Number, class Work>
inline constexpr bool narrows = sizeof(Work) < sizeof(Number);

inline constexpr double next_float = 1 + 0x1p-23;

// Doubles that keep their meaning as floats: 64/Re^2 overflows a float at tiny Re, and rounding
// must not carry Re from above the laminar limit onto it, since f may step there.
template <class T>
PIPEFRICTION_INLINE auto survives_narrowing(const Spec& spec, T re) {
  const double limit = spec.transition.laminar;
  return (re >= T(1e-15) || re == T(0)) && (re <= T(limit) || re > T(limit * next_float));
}

template <bool Narrows, class T>
PIPEFRICTION_INLINE auto in_fast_range(const Spec& spec, T re, T r) {
  const auto inside = within(re, spec.fast_lowest, spec.fast_highest) && within(r, 0, 1);
  if constexpr (Narrows) {
    return inside && survives_narrowing(spec, re);
  } else {
    return inside;
  }
}

enum class Mix : std::uint8_t { laminar, mixed, mixed_linear, turbulent };

struct Survey {
  Mix mix;
  bool all_fast;
};

template <bool Narrows, class Number>
PIPEFRICTION_INLINE Survey survey(const Spec& spec, const Number* reynolds, const Number* roughness,
                                  std::size_t count) {
  using T = Batch<Number>;
  const double above =
      greater(spec.transition.turbulent, spec.fast_lowest) * (Narrows ? next_float : 1);
  // A turbulent block needs no more than this; a mixed one leaves it at once.
  std::size_t i = ordinary_prefix(reynolds, roughness, count, above, spec.fast_highest);
  if (i == count) {
    return {Mix::turbulent, true};
  }
#if XSIMD_WITH_AVX2
  if constexpr (std::is_same_v<Number, double> && !Narrows) {
    const auto surely_up_to = [&](double highest) {
      return spec.fast_lowest == 0 &&
             surely_ordinary(reynolds, roughness, count, -1, lesser(highest, spec.fast_highest));
    };
    if (all(is_laminar(spec.transition, load<T>(reynolds))) &&
        surely_up_to(spec.transition.laminar)) {
      return {Mix::laminar, true};
    }
    if (surely_up_to(infinity)) {
      return {Mix::mixed, true};
    }
  }
#endif
  Mask<T> fast(true);
  Mask<T> laminar(i == 0);
  for (; i < count; i += width<T>) {
    const T re = load<T>(reynolds + i);
    fast = fast && in_fast_range<Narrows>(spec, re, load<T>(roughness + i));
    laminar = laminar && is_laminar(spec.transition, re);
  }
  return {all(laminar) ? Mix::laminar : Mix::mixed, all(fast)};
}

// A true division joins the stage of 2^-G, so that it does not wait for the last stage's.
inline constexpr bool divides_early = !QuickReciprocal<Doubles>::beats_division;

// A block's equations. Each stage also fetches a share of the block that lies `ahead`, so that on
// arrays beyond the cache the memory works while the arithmetic does.
template <bool Mixed, class Number>
struct Equations {
  const Spec& spec;
  const Number* reynolds;
  const Number* roughness;
  std::size_t count;
  std::size_t ahead;

  // Reads from copies, which no store can change.
  [[nodiscard]] PIPEFRICTION_INLINE auto reader() const {
    return [transition = spec.transition, constants = spec.constants, r = roughness](
               auto re, std::size_t i) PIPEFRICTION_LOOP_BODY {
      return equation_at(constants, Mixed ? turbulent_reynolds(transition, re) : re,
                         load<decltype(re)>(r + i));
    };
  }
};

template <bool Mixed, class Number, class W>
PIPEFRICTION_INLINE void estimate_roots(const Equations<Mixed, Number>& block, W* guess) {
  auto equation = block.reader();
  const Number* const reynolds = block.reynolds;
  const Number* const next = reynolds + block.ahead;
  in_bundles<Floats, quad_depth>(block.count, [&](auto type, std::size_t i) PIPEFRICTION_LOOP_BODY {
    using T = decltype(type);
    prefetch<T>(next, i);
    put(guess + i, estimate_root(equation(load<T>(reynolds + i), i)));
  });
}

// Unless it divides early, `newton` gets only 2^-G.
template <bool Mixed, class Number, class W>
PIPEFRICTION_INLINE void find_tangents(const Equations<Mixed, Number>& block, const W* guess,
                                       const Tangent<W*> tangent, const Number* output) {
  auto equation = block.reader();
  const Number* const reynolds = block.reynolds;
  const Number* const next = output + block.ahead;
  in_bundles<Batch<W>, quad_depth>(block.count, [&](auto type,
                                                    std::size_t i) PIPEFRICTION_LOOP_BODY {
    using T = decltype(type);
    prefetch<T>(next, i);
    const T start = load<T>(guess + i);
    if constexpr (divides_early) {
      Tangent<T> step = tangent_at(equation(load<T>(reynolds + i), i), start, inverse_exp2(start));
      put(tangent.newton + i, step.newton);
      put(tangent.inverse + i, step.inverse);
    } else {
      put(tangent.newton + i, inverse_exp2(start));
    }
  });
}

template <bool Mixed, class Number, class W>
PIPEFRICTION_INLINE void first_stages(const Equations<Mixed, Number>& block, bool refines, W* guess,
                                      const Tangent<W*>& tangent, const Number* output) {
  estimate_roots(block, guess);
  if (refines) {
    find_tangents(block, guess, tangent, output);
  }
}

// They do not depend on the form of the results, so one copy keeps the build short.
template <bool Mixed, class Number, class W>
PIPEFRICTION_NOINLINE void shared_first_stages(const Equations<Mixed, Number>& block, bool refines,
                                               W* guess, const Tangent<W*>& tangent,
                                               const Number* output) {
  first_stages(block, refines, guess, tangent, output);
}

template <Cut Chosen, Mix Regimes, class Form, class Number>
void solve_block(const Spec& spec, const Number* reynolds, const Number* roughness,
                 Number* const* outputs, std::size_t count) {
  using W = Work<Chosen, Number>;
  constexpr bool refines = Chosen != Cut::estimate;
  constexpr bool mixed = Regimes != Mix::turbulent;
  // The pipe kernels' Re is a buffer of their own, and their outputs are needed in this block.
  constexpr std::size_t ahead = std::is_same_v<Form, PairForm> ? 0 : block_size;
  const Equations<mixed, Number> block{spec, reynolds, roughness, count, ahead == 0 ? 0 : count};
  Column<W> guess;
  // The pipe kernels fill the L1 cache, so there the outputs hold what passes between the stages.
  std::array<Column<W>, 2> spare;
  Tangent<W*> tangent{spare[0].at(), spare[1].at()};
  if constexpr (std::is_same_v<Form, PairForm> && std::is_same_v<W, Number>) {
    tangent = {outputs[0], outputs[1]};
  }
  // The call costs 2 %, which the commonest kernel of all is spared.
  if constexpr (Regimes == Mix::turbulent && std::is_same_v<Form, FactorForm> &&
                std::is_same_v<W, double>) {
    first_stages(block, refines, guess.at(), tangent, outputs[0]);
  } else {
    shared_first_stages(block, refines, guess.at(), tangent, outputs[0]);
  }

  Transition transition = spec.transition;
  transition.linear = Regimes == Mix::mixed_linear;  // a constant, and so no branch
  const ColebrookConstants constants = spec.constants;
  auto equation = block.reader();
  FormWriter<Form, Number> results(outputs);
  const auto root_at = [&](const auto& e, std::size_t i) PIPEFRICTION_LOOP_BODY {
    using T = decltype(e.scaled);
    const T start = load<T>(guess.at(i));
    if constexpr (!refines) {
      return accept_root(e, start);
    } else if constexpr (divides_early) {
      return refine_root(e, start, {load<T>(tangent.newton + i), load<T>(tangent.inverse + i)});
    } else {
      return refine_root(e, start, tangent_at(e, start, load<T>(tangent.newton + i)));
    }
  };
  constexpr int depth = Regimes == Mix::mixed_linear ? 0 : divides_early ? pair_depth : quad_depth;
  in_bundles<Batch<W>, depth>(count, [&](auto type, std::size_t i) PIPEFRICTION_LOOP_BODY {
    using T = decltype(type);
    prefetch<T>(roughness, i + block_size);
    if constexpr (ahead > 0) {
      results.template prefetch<T, 1>(i + ahead);
      results.template prefetch<T, 2>(i + ahead);
    }
    // absolute() turns -0.0 into 0.
    const T re = mixed ? absolute(load<T>(reynolds + i)) : load<T>(reynolds + i);
    Equation<T> e = equation(re, i);
    Root<T> root = root_at(e, i);
    // In a network, the few slow pipes of a block lie together.
    if (!mixed || (std::is_same_v<Form, PairForm> && all(re > splat<T>(transition.turbulent)))) {
      results.write(i, Form::in_fast_range(re, Mask<T>(false), turbulent_flow(constants, e, root)));
    } else if constexpr (std::is_same_v<Form, PairForm>) {
      results.write(i, Form::of(re, is_laminar(transition, re),
                                join_bridge(transition, re, re < splat<T>(transition.turbulent),
                                            turbulent_flow(constants, e, root))));
    } else {
      results.write(i, Form::in_fast_range(re, is_laminar(transition, re),
                                           any_flow(constants, transition, re, e, root)));
    }
  });
}

// The results of points outside the fast range are meaningless.
template <Cut Chosen, class Form, class Number>
Survey tuned_kernel(const Spec& spec, const Number* const* inputs, Number* const* outputs,
                    std::size_t count) {
  using W = Work<Chosen, Number>;
  const Survey found = survey<narrows<Number, W>>(spec, inputs[0], inputs[1], count);
  if (found.mix == Mix::turbulent) {
    solve_block<Chosen, Mix::turbulent, Form>(spec, inputs[0], inputs[1], outputs, count);
  } else if (found.mix == Mix::mixed && spec.transition.linear) {
    solve_block<Chosen, Mix::mixed_linear, Form>(spec, inputs[0], inputs[1], outputs, count);
  } else if (found.mix == Mix::mixed) {
    solve_block<Chosen, Mix::mixed, Form>(spec, inputs[0], inputs[1], outputs, count);
  } else {
    const FormWriter<Form, Number> results(outputs);
    for (std::size_t i = 0; i < count; i += width<Batch<W>>) {
      const auto re = absolute(load<Batch<W>>(inputs[0] + i));
      results.write(i, Form::in_fast_range(re, Mask<Batch<W>>(true), laminar_flow(re)));
    }
  }
  return found;
}

template <Cut Chosen, class Form>
PIPEFRICTION_INLINE bool tuned_point(const Spec& spec, double reynolds, double roughness,
                                     double* const* outputs) {
  using W = Work<Chosen, double>;
  if (!in_fast_range<narrows<double, W>>(spec, reynolds, roughness)) {
    return false;
  }
  const auto re = static_cast<W>(absolute(reynolds));
  const auto f = fast_point<W, Chosen != Cut::estimate>(spec.constants, spec.transition, re,
                                                        static_cast<W>(roughness));
  FormWriter<Form, double>(outputs).write(
      0, Form::in_fast_range(re, is_laminar(spec.transition, re), f));
  return true;
}

// In this range nothing overflows or underflows, so the caller's traps need no guard.
inline double plain_point(const Spec& spec, double reynolds, double roughness) {
  if (!(bits_within(roughness, plain_roughness, 1) || is_zero(roughness))) {
    return -1;
  }
  if (!bits_within(reynolds, spec.plain_lowest, spec.fast_highest)) {
    return is_zero(reynolds) ? infinity : -1;
  }
  return fast_point<double, true>(spec.constants, spec.transition, reynolds, roughness).factor;
}

}  // namespace detail
}  // namespace PIPEFRICTION_ISA
}  // namespace pipefriction
