// The table of operations. This file and laws.cpp are compiled once per instruction set. The table
// is constant, so nothing here runs before the dispatcher has checked the CPU.
#include "kernels/simd/batch.hpp"
// The batch types come first.
#include "kernels/simd/elementwise.hpp"
#include "kernels/simd/inverse_kernels.hpp"
#include "pipefriction/detail/regime.hpp"

namespace pipefriction {
inline namespace PIPEFRICTION_ISA {
namespace detail {
namespace {

namespace h = hydraulics;
using D = Doubles;

constexpr const char* no_factor = "the formula has no value";
constexpr const char* no_slope = "the formula or its slope has no value";
constexpr const char* no_flow = "no flow gives this drop (a pipe of zero length?)";
constexpr const char* no_match = "the head loss must have the sign of a flow that is not zero";
constexpr const char* needs_flow = "the conversion needs a flow that is not zero";

template <class Form>
constexpr Operation friction(const char* name, const char* no_value) {
  return {name,
          flow_arguments.data(),
          2,
          Form::outputs,
          no_value,
          friction_kernel<Form, double>,
          friction_kernel<Form, float>,
          friction_point<Form>};
}

template <const auto& Arguments>
constexpr Operation pipe(const char* name, std::size_t outputs, Kernel<double> kernel,
                         const char* no_value) {
  return {name, Arguments.data(), Arguments.size(), outputs, no_value, kernel};
}

constexpr Argument diameter = positive("diameter");
constexpr Argument length = non_negative("length");
constexpr Argument flow = finite("flow");
constexpr Argument head_loss = finite("head_loss");
constexpr Argument coefficient = positive("coefficient");
constexpr Argument density = positive("density");
constexpr Argument viscosity = positive("viscosity");

constexpr std::array of_geometry{diameter, length, non_negative("roughness")};
constexpr std::array of_velocity{finite("velocity"), diameter, density, viscosity};
constexpr std::array of_mass_flow{finite("mass_flow"), diameter, viscosity};
constexpr std::array of_factor{friction_factor_argument};
constexpr std::array of_darcy_pipe{friction_factor_argument, flow, diameter, length};
constexpr std::array of_darcy_flow{friction_factor_argument, flow, diameter};
constexpr std::array of_hazen_pipe{coefficient, flow, diameter, length};
constexpr std::array of_hazen_flow{coefficient, flow, diameter};
constexpr std::array of_hazen_loss{coefficient, head_loss, diameter, positive("length")};
constexpr std::array of_measurement{head_loss, flow, diameter, positive("length")};
constexpr std::array of_fluid_measurement{head_loss,          flow,    diameter,
                                          positive("length"), density, viscosity};
constexpr std::array of_diameter{diameter};
constexpr std::array of_side{positive("side")};
constexpr std::array of_rectangle{positive("width"), positive("height")};
constexpr std::array of_channel{positive("depth"), positive("width")};

constexpr std::array operations{
    friction<FactorForm>("friction_factor", no_factor),
    friction<GradientForm>("friction_factor_grad", no_slope),
    elementwise<flow_arguments, regime_by_chis<D>>("regime_chis"),
    elementwise<flow_arguments, regime_by_guzman_rojo<D>>("regime_guzman_rojo"),

    elementwise<of_geometry, pipe_geometry, 3>("pipe_geometry"),
    pipe<liquid_arguments>("pressure_drop", 1, pressure_drop_kernel<1>, no_factor),
    pipe<liquid_arguments>("pressure_drop_and_slope", 2, pressure_drop_kernel<2>, no_slope),
    pipe<gas_arguments>("squared_pressure_drop_and_slope", 2, squared_pressure_drop_kernel,
                        no_slope),
    pipe<outlet_arguments>(
        "gas_outlet_pressure", 1, outlet_pressure_kernel,
        "the inlet pressure cannot drive this flow, or the formula has no value,"),
    pipe<drop_arguments>("mass_flow", 1, mass_flow_kernel, no_flow),
    pipe<pressures_arguments>("gas_mass_flow", 1, gas_mass_flow_kernel, no_flow),
    pipe<sizing_arguments>("diameter_for_pressure_drop", 1, diameter_kernel,
                           "no diameter above the roughness gives this drop"),

    elementwise<of_velocity, h::reynolds_from_velocity<D>>("reynolds_from_velocity"),
    elementwise<of_mass_flow, h::reynolds_from_mass_flow<D>>("reynolds_from_mass_flow"),
    elementwise<of_factor, h::fanning_factor<D>>("fanning_factor"),
    elementwise<of_factor, h::transmission_factor<D>>("transmission_factor"),
    elementwise<of_darcy_pipe, h::darcy_head_loss<D>>("darcy_head_loss"),
    elementwise<of_hazen_pipe, h::hazen_williams_head_loss<D>>("hazen_williams_head_loss"),
    elementwise<of_hazen_loss, h::hazen_williams_flow<D>>("hazen_williams_flow"),
    elementwise<of_darcy_flow, h::hazen_williams_from_darcy<D>>("hazen_williams_from_darcy",
                                                                needs_flow),
    elementwise<of_hazen_flow, h::darcy_from_hazen_williams<D>>("darcy_from_hazen_williams"),
    elementwise<of_measurement, h::darcy_from_head_loss<D>>("darcy_from_head_loss", no_match),
    elementwise<of_measurement, h::hazen_williams_from_head_loss<D>>(
        "hazen_williams_from_head_loss", no_match),
    elementwise<of_fluid_measurement, h::roughness_from_head_loss<D>>(
        "roughness_from_head_loss",
        "no roughness gives this loss (Re below 4000, or less than a smooth pipe loses?)"),

    elementwise<of_diameter, sections::circle<D>>("hydraulic_diameter_circle"),
    elementwise<of_side, sections::square<D>>("hydraulic_diameter_square"),
    elementwise<of_rectangle, sections::rectangle<D>>("hydraulic_diameter_rectangle"),
    elementwise<of_channel, sections::open_channel<D>>("hydraulic_diameter_open_channel"),
    elementwise<of_side, sections::triangle<D>>("hydraulic_diameter_triangle"),
    elementwise<of_diameter, sections::circle<D>, 3>("section_circle"),
    elementwise<of_side, sections::square<D>, 3>("section_square"),
    elementwise<of_rectangle, sections::rectangle<D>, 3>("section_rectangle"),
    elementwise<of_channel, sections::open_channel<D>, 3>("section_open_channel"),
    elementwise<of_side, sections::triangle<D>, 3>("section_triangle"),
};

}  // namespace
}  // namespace detail
}  // namespace PIPEFRICTION_ISA

namespace kernels {

extern const Backend PIPEFRICTION_BACKEND;
constexpr Backend PIPEFRICTION_BACKEND{PIPEFRICTION_BACKEND_NAME, detail::width<detail::Floats>,
                                       detail::operations.data(), detail::operations.size()};

}  // namespace kernels
}  // namespace pipefriction
