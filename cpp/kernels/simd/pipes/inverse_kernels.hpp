// The pipe equation solved for the mass flow.
#pragma once

#include "kernels/simd/pipes/choking.hpp"
#include "kernels/simd/pipes/inversion.hpp"

namespace pipefriction {
inline namespace PIPEFRICTION_ISA {
namespace detail {

// A flow's magnitude and slope, turned the way that `drop` drives it.
template <class T>
PIPEFRICTION_INLINE Sloped<T> directed(T drop, const Sloped<T>& flow) {
  return {with_sign_of(drop, flow.value), flow.slope};
}

inline constexpr auto drop_arguments =
    with_geometry(finite("pressure_drop"), positive("density"), positive("viscosity"));

template <std::size_t Count>
struct MassFlow {
  static constexpr const auto& arguments = drop_arguments;
  static constexpr std::size_t outputs = Count;

  template <class Span>
  static Findings run(Span span, const Spec& spec, const double* const* inputs,
                      double* const* targets) {
    const PipeBlock<Span, drop_arguments> in(span, spec, inputs);
    Inversion<Span> inversion(spec, spec.terms.quadratic, Count > 1);
    if (!spec.terms.given_factor) {
      span.each([&](auto type, std::size_t i) PIPEFRICTION_LOOP_BODY {
        using T = decltype(type);
        auto [drop, density, viscosity] = in.template given<T>(i);
        inversion.pose(i, in.template pipe<T>(i), viscosity, absolute(drop) * density, T(1));
      });
      inversion.solve(span, in.roughness());
    }
    return in.template write<outputs, true>(
        targets, [&](auto type, std::size_t i, Traits known) PIPEFRICTION_LOOP_BODY {
          using T = decltype(type);
          auto [drop, density, viscosity] = in.template given<T>(i);
          Pipe<T> pipe = in.template pipe<T>(i);
          Sloped<T> flow = known.given_factor ? quadratic_flow(drop * density, pipe.quadratic)
                                              : directed(drop, inversion.answer(i, pipe));
          return first_of<Count>(Sloped<T>{flow.value, flow.slope * density});
        });
  }
};

// The flows between given pressures, and their slopes in the equation's left side.
template <class Span>
class GasFlows {
 public:
  using Number = typename Span::Number;

  // With a given f and no acceleration there is nothing to solve beforehand.
  PIPEFRICTION_INLINE GasFlows(const Spec& spec, const PressureBlock<Span>& in, bool wants_slope)
      : inversion_(spec, spec.terms.quadratic || spec.terms.acceleration, wants_slope) {
    if (!spec.terms.given_factor || spec.terms.acceleration) {
      solve(spec, in);
    }
  }

  template <class T>
  [[nodiscard]] PIPEFRICTION_INLINE Sloped<T> at(std::size_t i, Traits known,
                                                 const GasPipe<T>& x) const {
    if (known.accelerates) {
      return directed<T>(x.gas.driving(), {columns_.flow[i], columns_.slope[i]});
    }
    return known.given_factor ? quadratic_flow(x.gas.driving(), x.pipe.quadratic * x.gas.weight(),
                                               x.gas.rounding())
                              : directed(x.gas.driving(), unchoked(i, x, false));
  }

  [[nodiscard]] PIPEFRICTION_INLINE auto is_choked(std::size_t i) const {
    return columns_.choked[i] > 0.0;
  }

 private:
  PIPEFRICTION_NOINLINE void solve(const Spec& spec, const PressureBlock<Span> in) {
    in.template each<true, wide_pair_depth>(
        [&](auto type, std::size_t i, Traits known) PIPEFRICTION_LOOP_BODY {
          using T = decltype(type);
          auto [gas, pipe, viscosity] = gas_pipe<T>(in, i, known);
          T driving = gas.driving();
          // Between given pressures, acceleration is one more fitting.
          if (PIPEFRICTION_RARELY(known.accelerates)) {
            const T expansion = with_sign_of(driving, ln_ratio(gas.inlet, gas.outlet));
            // Into a vacuum the flow chokes anyway.
            const auto counts = !(driving == T(0)) && expansion < T(infinity);
            pipe.quadratic = mul_add(choose(counts, expansion, T(0)),
                                     integer_power<2>(pipe.inverse_area()), pipe.quadratic);
          }
          inversion_.pose(i, pipe, viscosity, absolute(driving), gas.weight());
        });
    if (!spec.terms.given_factor) {
      inversion_.solve(in.span(), in.roughness());
    }
    if (spec.terms.acceleration) {
      in.span().each([&](Number /*type*/, std::size_t i) {
        Sloped<Number> flow =
            unchoked<Number>(i, gas_pipe<Number>(in, i, in.traits()), spec.terms.given_factor);
        put(columns_.flow.at(i), flow.value);
        put(columns_.slope.at(i), flow.slope);
      });
      choke(spec, in, columns_);
    }
  }

  template <class T>
  [[nodiscard]] PIPEFRICTION_INLINE Sloped<T> unchoked(std::size_t i, const GasPipe<T>& x,
                                                       bool given_factor) const {
    Sloped<T> flow = inversion_.answer(i, x.pipe, !given_factor);
    if (!PIPEFRICTION_RARELY(any(is_nan(flow.value)))) {
      return flow;
    }
    // Without friction, no flow gives what rounding leaves of a still gas's pressures.
    const auto still = is_nan(flow.value) && absolute(x.gas.driving()) < x.gas.rounding();
    return {choose(still, T(0), flow.value), choose(still, T(infinity), flow.slope)};
  }

  Inversion<Span> inversion_;
  FlowColumns<Span> columns_;
};

struct GasMassFlow {
  static constexpr const auto& arguments = pressures_arguments;
  static constexpr std::size_t outputs = 1;

  template <class Span>
  static Findings run(Span span, const Spec& spec, const double* const* inputs,
                      double* const* targets) {
    using T = typename Span::Number;
    const PressureBlock<Span> in(span, spec, inputs);
    const GasFlows<Span> flows(spec, in, false);
    Mask<T> fast(false);
    const Findings found = in.template write<outputs, true>(
        targets, [&](T /*type*/, std::size_t i, Traits known) PIPEFRICTION_LOOP_BODY {
          GasPipe<T> x = gas_pipe<T>(in, i, known);
          T flow = flows.at(i, known, x).value;
          const T exit = choose(flow < T(0), x.gas.inlet, x.gas.outlet);
          const auto is_fast = leaves_fast(x.pipe, flow, x.gas.zrt, exit * exit);
          if (any(is_fast)) {
            fast = fast || (is_fast && in.template valid<T>(i));
          }
          return std::array{flow};
        });
    return found | (!spec.terms.acceleration && any(fast) ? fast_exit_found : 0);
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
    const PressureBlock<Span> in(span, spec, inputs);
    const GasFlows<Span> flows(spec, in, true);
    return in.template write<outputs, true>(
        targets, [&](T /*type*/, std::size_t i, Traits known) PIPEFRICTION_LOOP_BODY {
          GasPipe<T> x = gas_pipe<T>(in, i, known);
          auto [flow, per_residual] = flows.at(i, known, x);
          GasSlopes<T> residual =
              gas_slopes(x.gas, known.accelerates, x.gas.driving() * quick_inverse(x.gas.weight()),
                         x.gas.kinetic(x.pipe, flow));
          GasSlopes<T> slopes{residual.inlet * per_residual, residual.outlet * per_residual,
                              residual.zrt * per_residual};
          // A given f at zero flow, where a level pipe's flow stays 0 whatever zrt is.
          const auto vertical = per_residual == infinity;
          if (PIPEFRICTION_RARELY(any(vertical))) {
            slopes = {choose(vertical, per_residual, slopes.inlet),
                      choose(vertical, -per_residual, slopes.outlet),
                      choose(vertical && residual.zrt == 0.0, T(0), slopes.zrt)};
          }
          if (PIPEFRICTION_RARELY(known.accelerates) && any(flows.is_choked(i))) {
            const auto choked = flows.is_choked(i);
            GasSlopes<T> limit =
                choked_slopes(stream_of<T>(PressureBlock<Span>(in), i), flow, per_residual);
            slopes = {choose(choked, limit.inlet, slopes.inlet),
                      choose(choked, limit.outlet, slopes.outlet),
                      choose(choked, limit.zrt, slopes.zrt)};
          }
          return std::array{flow, slopes.inlet, slopes.outlet, slopes.zrt};
        });
  }
};

}  // namespace detail
}  // namespace PIPEFRICTION_ISA
}  // namespace pipefriction
