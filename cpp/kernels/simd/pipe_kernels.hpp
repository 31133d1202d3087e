// The pipe equation from the mass flow: drops, the residual, and the outlet pressure.
//
// A pipe operation's inputs end in the members of a Pipe, prepared once by prepare_pipe().
#pragma once

#include <string_view>

#include "kernels/simd/friction_kernel.hpp"

namespace pipefriction {
inline namespace PIPEFRICTION_ISA {
namespace detail {

template <class... Own>
constexpr std::array<Argument, sizeof...(Own) + pipe_members> with_geometry(Own... own) {
  return {own..., positive("_reynolds_scale"), non_negative("_resistance"),
          non_negative("_roughness"), non_negative("_quadratic")};
}

constexpr Argument absolute_pressure(const char* name) {
  return non_negative(name, "a gauge pressure?");
}

// The caller's inputs, and the pipes that follow them.
template <const auto& Arguments>
class PipeInputs {
 public:
  static constexpr std::size_t own = Arguments.size() - pipe_members;

  PIPEFRICTION_INLINE explicit PipeInputs(const double* const* inputs)
      : given_(inputs), pipes_(inputs + own), columns_(inputs + own) {}

  template <class T>
  [[nodiscard]] PIPEFRICTION_INLINE std::array<T, own> given(std::size_t i) const {
    return given_.template read<T>(i);
  }

  template <class T>
  [[nodiscard]] PIPEFRICTION_INLINE auto valid(std::size_t i) const {
    return in_domain<Arguments, own>(given<T>(i));
  }

  template <class T>
  [[nodiscard]] PIPEFRICTION_INLINE Pipe<T> pipe(std::size_t i) const {
    const auto [reynolds_scale, resistance, relative_roughness, quadratic] =
        pipes_.template read<T>(i);
    return {reynolds_scale, resistance, relative_roughness, quadratic};
  }

  [[nodiscard]] const double* resistance() const { return columns_[1]; }
  [[nodiscard]] const double* roughness() const { return columns_[2]; }

 private:
  Inputs<own> given_;
  Inputs<pipe_members> pipes_;
  const double* const* columns_;
};

template <const auto& Arguments>
constexpr std::size_t place_of(std::string_view name) {
  std::size_t k = 0;
  while (k < Arguments.size() && name != Arguments[k].name) {
    ++k;
  }
  return k;
}

// It is NaN for bad input, and so is all that follows from it.
template <class Span, const auto& Arguments>
PIPEFRICTION_INLINE void reynolds_at_flow(Span span, const PipeInputs<Arguments>& in,
                                          double* reynolds) {
  constexpr std::size_t flow = place_of<Arguments>("mass_flow");
  constexpr std::size_t viscosity = place_of<Arguments>("viscosity");
  span.template each<short_stage_depth>([&](auto type, std::size_t i) PIPEFRICTION_LOOP_BODY {
    using T = decltype(type);
    const auto given = in.template given<T>(i);
    const T scaled_flow = absolute(given[flow]) * in.template pipe<T>(i).reynolds_scale;
    put(reynolds + i,
        nan_unless(in.template valid<T>(i), quick_quotient(scaled_flow, given[viscosity])));
  });
}

template <class Span, const auto& Arguments>
PIPEFRICTION_INLINE void drag_at_flow(Span span, const Spec& spec, const PipeInputs<Arguments>& in,
                                      Drag<Span>& drag) {
  typename Span::Values reynolds;
  reynolds_at_flow(span, in, reynolds.at());
  drag.evaluate(span, spec, reynolds.at(), in.roughness(), in.resistance());
}

template <std::size_t Count, class T>
PIPEFRICTION_INLINE std::array<T, Count> first_of(const Sloped<T>& x) {
  if constexpr (Count == 1) {
    return {x.value};
  } else {
    return {x.value, x.slope};
  }
}

inline constexpr auto liquid_arguments =
    with_geometry(finite("mass_flow"), positive("density"), positive("viscosity"));
inline constexpr auto level_gas_arguments =
    with_geometry(finite("mass_flow"), positive("zrt"), positive("viscosity"));

// A liquid's drop is the load over its density. Level gas has 2 zrt for 1/density, and
// p_in^2 - p_out^2 for the drop.
template <bool IsGas, std::size_t Count>
struct Drop {
  static constexpr const auto& arguments = IsGas ? level_gas_arguments : liquid_arguments;
  static constexpr std::size_t outputs = Count;

  template <class Span>
  static Findings run(Span span, const Spec& spec, const double* const* inputs,
                      double* const* targets) {
    const PipeInputs<liquid_arguments> in(inputs);  // the domains are the same
    Drag<Span> drag(targets, outputs);
    drag_at_flow(span, spec, in, drag);
    Results<Span, Count> results(targets);
    span.template each<short_stage_depth>([&](auto type, std::size_t i) PIPEFRICTION_LOOP_BODY {
      using T = decltype(type);
      const auto [flow, fluid, viscosity] = in.template given<T>(i);
      const T scale = IsGas ? fluid + fluid : quick_inverse(fluid);
      const Sloped<T> at =
          pipe_resistances(in.template pipe<T>(i), viscosity, drag.template at<T>(i)).load_at(flow);
      results.write(i, first_of<Count>(Sloped<T>{scale * at.value, scale * at.slope}));
    });
    return results.findings();
  }
};

inline constexpr auto pair_arguments = with_geometry(finite("mass_flow"), positive("viscosity"));

struct ResistancePair {
  static constexpr const auto& arguments = pair_arguments;
  static constexpr std::size_t outputs = 2;

  template <class Span>
  static Findings run(Span span, const Spec& spec, const double* const* inputs,
                      double* const* targets) {
    const PipeInputs<pair_arguments> in(inputs);
    Drag<Span> drag(targets, outputs);
    drag_at_flow(span, spec, in, drag);
    Results<Span, outputs> results(targets);
    span.template each<short_stage_depth>([&](auto type, std::size_t i) PIPEFRICTION_LOOP_BODY {
      using T = decltype(type);
      const auto [flow, viscosity] = in.template given<T>(i);
      const auto [linear, quadratic] = dissipative(
          pipe_resistances(in.template pipe<T>(i), viscosity, drag.template at<T>(i)), flow);
      results.write(i, std::array{linear, quadratic});
    });
    return results.findings();
  }
};

// Re, f and the velocity.
struct FlowState {
  static constexpr const auto& arguments = liquid_arguments;
  static constexpr std::size_t outputs = 3;

  template <class Span>
  static Findings run(Span span, const Spec& spec, const double* const* inputs,
                      double* const* targets) {
    using T = typename Span::Number;
    const PipeInputs<liquid_arguments> in(inputs);
    reynolds_at_flow(span, in, targets[0]);
    const double* factor = in.roughness();
    if (!spec.terms.given_factor) {
      friction<FactorForm>(span, spec, targets[0], in.roughness(), targets + 1);
      factor = targets[1];
    }
    Results<Span, outputs> results(targets);
    span.each([&](T /*type*/, std::size_t i) {
      const auto [flow, density, viscosity] = in.template given<T>(i);
      results.write(i, in.template valid<T>(i),
                    std::array{load<T>(targets[0] + i), load<T>(factor + i),
                               flow * in.template pipe<T>(i).inverse_area() / density});
    });
    return results.findings();
  }
};

inline constexpr std::array unprepared_arguments{finite("mass_flow"),    positive("diameter"),
                                                 non_negative("length"), non_negative("roughness"),
                                                 positive("density"),    positive("viscosity")};

// For a geometry that changes at every call.
struct UnpreparedDrop {
  static constexpr const auto& arguments = unprepared_arguments;
  static constexpr std::size_t outputs = 1;

  template <class Span>
  static Findings run(Span span, const Spec& spec, const double* const* inputs,
                      double* const* targets) {
    using T = typename Span::Number;
    const Inputs<arguments.size()> in(inputs);
    Pipe<typename Span::Values> pipes;
    span.each([&](T /*type*/, std::size_t i) {
      const auto given = in.template read<T>(i);
      const auto& [flow, diameter, length, roughness, density, viscosity] = given;
      const Pipe<T> pipe = plain_pipe(diameter, length + 0.0, roughness);
      put(pipes.reynolds_scale.at(i), pipe.reynolds_scale);
      put(pipes.resistance.at(i), pipe.resistance);
      put(pipes.roughness.at(i),
          nan_unless(in_domain<unprepared_arguments, 4>(given), pipe.roughness));
    });
    const auto [flow, diameter, length, roughness, density, viscosity] = in.pointers();
    const std::array<const double*, liquid_arguments.size()> prepared{flow,
                                                                      density,
                                                                      viscosity,
                                                                      pipes.reynolds_scale.at(),
                                                                      pipes.resistance.at(),
                                                                      pipes.roughness.at(),
                                                                      zeros.at()};
    return Drop<false, 1>::run(span, spec, prepared.data(), targets);
  }
};

inline constexpr auto residual_arguments =
    with_geometry(absolute_pressure("inlet_pressure"), absolute_pressure("outlet_pressure"),
                  finite("mass_flow"), positive("zrt"), positive("viscosity"), finite("rise"));

// The residual, and its slopes in both pressures, the flow and zrt.
struct GasResidual {
  static constexpr const auto& arguments = residual_arguments;
  static constexpr std::size_t outputs = 5;

  template <class Span>
  static Findings run(Span span, const Spec& spec, const double* const* inputs,
                      double* const* targets) {
    const PipeInputs<residual_arguments> in(inputs);
    Drag<Span> drag(targets, outputs);
    drag_at_flow(span, spec, in, drag);
    const PipeTerms terms = spec.terms;
    Results<Span, outputs> results(targets);
    span.template each<wide_pair_depth>([&](auto type, std::size_t i) PIPEFRICTION_LOOP_BODY {
      using T = decltype(type);
      const auto [inlet, outlet, flow, zrt, viscosity, rise] = in.template given<T>(i);
      const Pipe<T> pipe = in.template pipe<T>(i);
      const Gas<T> gas{inlet, outlet, zrt, incline_of(rise, zrt)};
      Sloped<T> right = pipe_resistances(pipe, viscosity, drag.template at<T>(i)).load_at(flow);
      right = {gas.weight() * right.value, gas.weight() * right.slope};
      T kinetic(0);
      if (terms.acceleration) {
        kinetic = gas.kinetic(pipe, flow);
        const T per_flow = gas.weight() * integer_power<2>(pipe.inverse_area()) * flow;
        const T extra = choose(flow == T(0), flow, per_flow * ln_ratio(inlet, outlet));
        right = {mul_add(extra, flow, right.value), mul_add(T(2), extra, right.slope)};
      }
      const GasSlopes<T> slopes = gas_slopes(gas, terms.acceleration, right.value, kinetic);
      const auto known = !is_nan(right.value);
      results.write(i, std::array{gas.driving() - right.value, nan_unless(known, slopes.inlet),
                                  nan_unless(known, slopes.outlet), -right.slope, slopes.zrt});
    });
    return results.findings();
  }
};

template <bool FindsInlet>
inline constexpr auto one_end_arguments =
    with_geometry(absolute_pressure(FindsInlet ? "outlet_pressure" : "inlet_pressure"),
                  finite("mass_flow"), positive("zrt"), positive("viscosity"), finite("rise"));

// The pressure at one end, from that at the other.
template <bool FindsInlet>
struct GasEndPressure {
  static constexpr const auto& arguments = one_end_arguments<FindsInlet>;
  static constexpr std::size_t outputs = 1;

  template <class Span>
  static Findings run(Span span, const Spec& spec, const double* const* inputs,
                      double* const* targets) {
    using T = typename Span::Number;
    const Findings found = solve(span, spec, inputs, targets);
    if ((found & nan_found) == 0 || spec.cut == Cut::exact) {
      return found;
    }
    // The greatest flow is the exact law's, so a cut must not refuse a flow on its own.
    typename Span::Values exact;
    double* const column = exact.at();
    const Findings again = solve(span, without_cut(spec), inputs, &column);
    span.each([&](T /*type*/, std::size_t i) {
      const T pressure = load<T>(*targets + i);
      put(*targets + i, choose(is_nan(pressure), exact[i], pressure));
    });
    return found | again;
  }

  template <class Span>
  PIPEFRICTION_NOINLINE static Findings solve(Span span, const Spec& spec,
                                              const double* const* inputs, double* const* targets) {
    using T = typename Span::Number;
    const PipeInputs<one_end_arguments<FindsInlet>> in(inputs);
    Drag<Span> drag(targets, outputs);
    drag_at_flow(span, spec, in, drag);
    const PipeTerms terms = spec.terms;
    Results<Span, outputs> results(targets);
    Mask<T> fast(false);
    span.each([&](T /*type*/, std::size_t i) {
      const auto [known, flow, zrt, viscosity, rise] = in.template given<T>(i);
      const Pipe<T> pipe = in.template pipe<T>(i);
      const Gas<T> gas{known, known, zrt, incline_of(rise, zrt)};
      const T load = pipe_resistances(pipe, viscosity, drag.template at<T>(i)).load_at(flow).value;
      const T found = other_end<FindsInlet>(gas, pipe, terms.acceleration, flow, load);
      const T exit =
          FindsInlet ? choose(flow < T(0), found, known) : choose(flow < T(0), known, found);
      fast = fast || (found >= T(0) && leaves_fast(pipe, flow, zrt, exit));
      results.write(i, std::array{found});
    });
    return results.findings() | (!terms.acceleration && any(fast) ? fast_exit_found : 0);
  }
};

}  // namespace detail
}  // namespace PIPEFRICTION_ISA
}  // namespace pipefriction
