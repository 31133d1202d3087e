// The pipe equation solved for the mass flow.
#pragma once

#include "kernels/simd/choking.hpp"
#include "kernels/simd/inversion.hpp"

namespace pipefriction {
inline namespace PIPEFRICTION_ISA {
namespace detail {

inline constexpr auto drop_arguments =
    with_geometry(finite("pressure_drop"), positive("density"), positive("viscosity"));

template <std::size_t Count>
struct MassFlow {
  static constexpr const auto& arguments = drop_arguments;
  static constexpr std::size_t outputs = Count;

  template <class Span>
  static Findings run(Span span, const Spec& spec, const double* const* inputs,
                      double* const* targets) {
    using T = typename Span::Number;
    const PipeInputs<drop_arguments> in(inputs);
    Inversion<Span> inversion(spec, spec.terms.quadratic, Count > 1);
    span.each([&](T /*type*/, std::size_t i) {
      const auto [drop, density, viscosity] = in.template given<T>(i);
      inversion.pose(i, in.template pipe<T>(i), viscosity,
                     nan_unless(in.template valid<T>(i), absolute(drop) * density));
    });
    if (!spec.terms.given_factor) {
      inversion.solve(span, in.roughness());
    }
    Results<Span, Count> results(targets);
    span.each([&](T /*type*/, std::size_t i) {
      const auto [drop, density, viscosity] = in.template given<T>(i);
      const Sloped<T> flow = inversion.answer(i, in.template pipe<T>(i), viscosity);
      results.write(
          i, first_of<Count>(Sloped<T>{with_sign_of(drop, flow.value), flow.slope * density}));
    });
    return results.findings();
  }
};

// Between given pressures, acceleration is one more fitting.
template <class Span>
PIPEFRICTION_NOINLINE void solve_gas_flows(Span span, const Spec& spec, bool wants_slope,
                                           const PressureInputs in, GasFlows<Span>& flows) {
  const bool accelerates = spec.terms.acceleration;
  Inversion<Span> inversion(spec, spec.terms.quadratic || accelerates, wants_slope);
  span.template each<wide_pair_depth>([&](auto type, std::size_t i) PIPEFRICTION_LOOP_BODY {
    using T = decltype(type);
    auto [gas, pipe, viscosity] = gas_pipe<T>(in, i);
    const T driving = gas.driving();
    if (accelerates) {
      const T expansion = with_sign_of(driving, ln_ratio(gas.inlet, gas.outlet));
      // Into a vacuum the flow chokes anyway.
      const auto counts = !(driving == T(0)) && expansion < T(infinity);
      pipe.quadratic = mul_add(choose(counts, expansion, T(0)),
                               integer_power<2>(pipe.inverse_area()), pipe.quadratic);
    }
    inversion.pose(i, pipe, viscosity,
                   nan_unless(in.valid<T>(i), quick_quotient(absolute(driving), gas.weight())));
  });
  if (!spec.terms.given_factor) {
    inversion.solve(span, in.roughness());
  }
  span.each([&](auto type, std::size_t i) PIPEFRICTION_LOOP_BODY {
    using T = decltype(type);
    const auto [inlet, outlet, zrt, viscosity, rise] = in.given<T>(i);
    Sloped<T> flow = inversion.answer(i, in.pipe<T>(i), viscosity);
    if (PIPEFRICTION_RARELY(any(is_nan(flow.value)))) {
      // Without friction, no flow gives what rounding leaves of a still gas's pressures.
      const auto still = is_nan(flow.value) && in.valid<T>(i) &&
                         absolute(gas_pipe<T>(in, i).gas.driving()) < 2e-15 * inlet * inlet;
      flow = {choose(still, T(0), flow.value), choose(still, T(infinity), flow.slope)};
    }
    put(flows.flow.at(i), flow.value);
    put(flows.slope.at(i), flow.slope);
  });
}

template <class Span>
PIPEFRICTION_INLINE void find_gas_flows(Span span, const Spec& spec, bool wants_slope,
                                        const PressureInputs& in, GasFlows<Span>& flows) {
  solve_gas_flows(span, spec, wants_slope, in, flows);
  if (spec.terms.acceleration) {
    choke(span, spec, in, flows);
  }
}

struct GasMassFlow {
  static constexpr const auto& arguments = pressures_arguments;
  static constexpr std::size_t outputs = 1;

  template <class Span>
  static Findings run(Span span, const Spec& spec, const double* const* inputs,
                      double* const* targets) {
    using T = typename Span::Number;
    const PressureInputs in(inputs);
    GasFlows<Span> flows;
    find_gas_flows(span, spec, false, in, flows);
    Results<Span, outputs> results(targets);
    Mask<T> fast(false);
    span.each([&](T /*type*/, std::size_t i) {
      const auto [gas, pipe, viscosity] = gas_pipe<T>(in, i);
      const T flow = with_sign_of(gas.driving(), flows.flow[i]);
      fast = fast || leaves_fast(pipe, flow, gas.zrt, choose(flow < T(0), gas.inlet, gas.outlet));
      results.write(i, std::array{flow});
    });
    return results.findings() | (!spec.terms.acceleration && any(fast) ? fast_exit_found : 0);
  }
};

// The flow, and its slopes in both pressures and zrt: those of the residual, over minus its slope
// in the flow.
struct GasMassFlowGradient {
  static constexpr const auto& arguments = pressures_arguments;
  static constexpr std::size_t outputs = 4;

  template <class Span>
  static Findings run(Span span, const Spec& spec, const double* const* inputs,
                      double* const* targets) {
    using T = typename Span::Number;
    const PressureInputs in(inputs);
    GasFlows<Span> flows;
    find_gas_flows(span, spec, true, in, flows);
    const bool accelerates = spec.terms.acceleration;
    Results<Span, outputs> results(targets);
    span.each([&](T /*type*/, std::size_t i) {
      const auto [gas, pipe, viscosity] = gas_pipe<T>(in, i);
      const T driving = gas.driving();
      const T flow = with_sign_of(driving, flows.flow[i]);
      const T per_residual = flows.slope[i] * quick_inverse(gas.weight());
      const GasSlopes<T> residual = gas_slopes(gas, accelerates, driving, gas.kinetic(pipe, flow));
      GasSlopes<T> slopes{residual.inlet * per_residual, residual.outlet * per_residual,
                          residual.zrt * per_residual};
      // A given f at zero flow, where a level pipe's flow stays 0 whatever zrt is.
      const auto vertical = per_residual == infinity;
      if (any(vertical)) {
        slopes = {choose(vertical, per_residual, slopes.inlet),
                  choose(vertical, -per_residual, slopes.outlet),
                  choose(vertical && residual.zrt == 0.0, T(0), slopes.zrt)};
      }
      if (accelerates && any(flows.choked[i] > 0.0)) {
        const auto choked = flows.choked[i] > 0.0;
        const GasSlopes<T> limit = choked_slopes(stream_of<T>(in, i), flow, per_residual);
        slopes = {choose(choked, limit.inlet, slopes.inlet),
                  choose(choked, limit.outlet, slopes.outlet),
                  choose(choked, limit.zrt, slopes.zrt)};
      }
      results.write(i, std::array{flow, slopes.inlet, slopes.outlet, slopes.zrt});
    });
    return results.findings();
  }
};

}  // namespace detail
}  // namespace PIPEFRICTION_ISA
}  // namespace pipefriction
