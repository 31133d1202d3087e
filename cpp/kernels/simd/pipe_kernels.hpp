// From mass flow to pressure drop: dp = resistance * (f Re) * viscosity * mass_flow / density.
// An isothermal gas obeys the same law, with p_in^2 - p_out^2 for dp and 2 zrt for 1/density.
//
// Every pipe operation ends in the same three inputs, prepared once by pipe_geometry().
#pragma once

#include "kernels/simd/friction_kernel.hpp"
#include "pipefriction/detail/hydraulics.hpp"

namespace pipefriction {
inline namespace PIPEFRICTION_ISA {
namespace detail {

template <class... Own>
constexpr std::array<Argument, sizeof...(Own) + 3> with_geometry(Own... own) {
  return {own..., positive("_reynolds_scale"), non_negative("_resistance"),
          non_negative("_roughness")};
}

inline std::array<Doubles, 3> pipe_geometry(Doubles diameter, Doubles length, Doubles roughness) {
  return {(4 / pi) / diameter, (2 / pi) * length / integer_power<4>(diameter),
          roughness / diameter};
}

constexpr Argument absolute_pressure(const char* name) {
  return non_negative(name, "a gauge pressure?");
}

inline constexpr auto liquid_arguments =
    with_geometry(finite("mass_flow"), positive("density"), positive("viscosity"));
inline constexpr auto gas_arguments =
    with_geometry(finite("mass_flow"), positive("zrt"), positive("viscosity"));
inline constexpr auto outlet_arguments =
    with_geometry(absolute_pressure("inlet_pressure"), finite("mass_flow"), positive("zrt"),
                  positive("viscosity"), finite("rise"));

// A slope turns p_in^2 - p_out^2 into p_in^2 - e^s p_out^2, and stretches the pipe.
struct Incline {
  Doubles growth;   // e^s
  Doubles excess;   // e^s - 1
  Doubles stretch;  // (e^s - 1) / s
};

inline Incline incline(Doubles rise, Doubles zrt) {
  const Doubles s = (2 * gravity) * rise / zrt;
  const Doubles excess = Lanes<Doubles>::exponential_minus_one(s);
  return {exponential(s), excess, choose(absolute(s) < 1e-17, Doubles(1), excess / s)};
}

// `Flow` is the place of mass_flow among the inputs; viscosity is two after it.
// finish(inputs, resistance * viscosity, the two results of DropForm) gives the outputs.
template <const auto& Arguments, std::size_t Flow, std::size_t Count, int Depth, class Finish>
PIPEFRICTION_INLINE bool from_mass_flow(const Spec& spec, const double* const* inputs,
                                        double* const* outputs, std::size_t count, Finish finish) {
  constexpr std::size_t own = Arguments.size() - 3;
  assume_not_empty(count);
  const Outputs<double, Count> results(outputs);
  Column<> reynolds;
  in_bundles<Doubles, short_stage_depth>(count, [&](auto type, std::size_t i) {
    using T = decltype(type);
    const auto x = load_inputs<own + 1, T>(inputs, i);
    put(reynolds.at(i), nan_unless(in_domain<Arguments, own>(x),
                                   quick_quotient(absolute(x[Flow]) * x[own], x[Flow + 2])));
  });
  std::array<Column<>, 2> drop;
  friction_columns<DropForm>(spec, reynolds.at(), inputs[own + 2], drop, count);

  Doubles sum(0);
  in_bundles<Doubles, Depth>(count, [&](auto type, std::size_t i) {
    using T = decltype(type);
    const auto x = load_inputs<own + 2, T>(inputs, i);
    const auto values =
        finish(x, x[own + 1] * x[Flow + 2], load<T>(drop[0].at(i)), load<T>(drop[1].at(i)));
    results.write(i, values);
    sum += fold(values.front() + values.back());
  });
  return any(is_nan(sum));
}

template <std::size_t Count>
bool pressure_drop_kernel(const Spec& spec, const double* const* inputs, double* const* outputs,
                          std::size_t count) {
  return from_mass_flow<liquid_arguments, 0, Count, short_stage_depth>(
      spec, inputs, outputs, count,
      [](const auto& x, auto drag, auto secant, [[maybe_unused]] auto tangent) {
        const auto scale = quick_quotient(drag, x[1]);
        if constexpr (Count == 1) {
          return std::array{scale * secant * x[0]};
        } else {
          return std::array{scale * secant * x[0], scale * tangent};
        }
      });
}

inline bool squared_pressure_drop_kernel(const Spec& spec, const double* const* inputs,
                                         double* const* outputs, std::size_t count) {
  return from_mass_flow<gas_arguments, 0, 2, short_stage_depth>(
      spec, inputs, outputs, count, [](const auto& x, auto drag, auto secant, auto tangent) {
        const auto scale = (x[1] + x[1]) * drag;
        return std::array{scale * secant * x[0], scale * tangent};
      });
}

inline bool outlet_pressure_kernel(const Spec& spec, const double* const* inputs,
                                   double* const* outputs, std::size_t count) {
  return from_mass_flow<outlet_arguments, 1, 1, 0>(
      spec, inputs, outputs, count,
      [](const auto& x, Doubles drag, Doubles secant, Doubles /*tangent*/) {
        const Incline slope = incline(x[4], x[2]);
        const Doubles drop = 2.0 * x[2] * drag * secant * x[1] * slope.stretch;
        return std::array{square_root(((x[0] * x[0]) - drop) / slope.growth)};
      });
}

}  // namespace detail
}  // namespace PIPEFRICTION_ISA
}  // namespace pipefriction
