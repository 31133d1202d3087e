// Prepared pipes, and the pipe equation on them.
#include <memory>
#include <vector>

#include "c_interface/common.hpp"

using namespace pipefriction::c_interface;

namespace {

constexpr double full_efficiency = 1;

[[noreturn]] void refuse(const Argument& argument, const char* rule, double value,
                         std::size_t pipe) {
  const bool has_hint = value > argument.highest && argument.hint_above != nullptr;
  throw std::invalid_argument(std::string(argument.name) + " must be " + rule + ", got " +
                              format_number(value) + " at index " + std::to_string(pipe) +
                              (has_hint ? std::string(" (") + argument.hint_above + ")" : ""));
}

// `columns` are in the order of the operation's inputs, and null where they are not given.
void check_pipes(const Operation& geometry, std::size_t count,
                 const std::array<const double*, 6>& columns) {
  const auto [diameter, length, roughness, friction_factor, efficiency, loss_coefficient] = columns;
  if (count > 0 && (diameter == nullptr || length == nullptr)) {
    throw std::invalid_argument("diameter and length must not be NULL");
  }
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t k = 0; k < columns.size(); ++k) {
      const Argument& argument = geometry.arguments[k];
      if (columns[k] != nullptr &&
          !(columns[k][i] >= argument.lowest && columns[k][i] <= argument.highest)) {
        refuse(argument, argument.requirement, columns[k][i], i);
      }
    }
    if (roughness != nullptr && roughness[i] > diameter[i]) {
      refuse(geometry.arguments[2], "at most the diameter", roughness[i], i);
    }
    if (friction_factor != nullptr && friction_factor[i] == 0) {
      refuse(geometry.arguments[3], geometry.arguments[3].requirement, 0, i);
    }
  }
}

// Serves the C function of this name by the operation that follows its "pf_". `arrays` are its
// other arguments, and `known` keeps the look-up.
std::size_t on_pipes(std::atomic<const Operation*>& known, const char* function,
                     const pf_pipes* pipes, std::initializer_list<const double*> arrays) {
  if (pipes == nullptr) {
    return without_pipes();
  }
  const Operation& operation = find_operation(known, function + std::strlen("pf_"));
  return run_arrays({operation, pipes->spec, pipes->count, pipes}, arrays.begin());
}

#define ON_PIPES(...)                         \
  static std::atomic<const Operation*> known; \
  return on_pipes(known, __func__, pipes, {__VA_ARGS__})

}  // namespace

pf_pipes* pf_pipes_create(size_t count, const double* diameter, const double* length,
                          const pf_pipes_options* options) {
  return created([&] {
    const QuietArithmetic quiet;
    const pf_pipes_options given = read_options(options, &pf_pipes_options::loss_coefficient);
    const bool has_factor = given.friction_factor != nullptr;
    if (has_factor == (given.roughness != nullptr)) {
      throw std::invalid_argument("give exactly one of roughness and friction_factor");
    }
    if (has_factor && given.model != nullptr) {
      throw std::invalid_argument(
          "a given friction_factor holds at every flow, and takes no model");
    }
    const Operation& geometry = defaults()->geometry;
    check_pipes(geometry, count,
                {diameter, length, given.roughness, given.friction_factor, given.efficiency,
                 given.loss_coefficient});

    auto pipes = std::make_unique<pf_pipes>(
        pf_pipes{given.model == nullptr ? defaults()->model : given.model->spec, count, {}});
    pipes->prepared.fill(std::vector<double>(count));
    auto& [reynolds_scale, resistance, roughness, quadratic] = pipes->prepared;
    Report unread;
    run(geometry, pipes->spec,
        {array_of(diameter), array_of(length), array_or(given.roughness, zero),
         array_or(given.friction_factor, zero), array_or(given.efficiency, full_efficiency),
         array_or(given.loss_coefficient, zero), array_of(reynolds_scale.data()),
         array_of(resistance.data()), array_of(roughness.data()), array_of(quadratic.data())},
        count, unread);
    if (std::all_of(quadratic.begin(), quadratic.end(), [](double x) { return x == 0; })) {
      quadratic = std::vector<double>();
    }
    pipes->spec.terms = {!quadratic.empty(), has_factor, given.acceleration != 0};
    return pipes.release();
  });
}

void pf_pipes_destroy(pf_pipes* pipes) { delete pipes; }

size_t pf_pipes_count(const pf_pipes* pipes) { return pipes == nullptr ? 0 : pipes->count; }

size_t pf_pressure_drop_and_slope(const pf_pipes* pipes, const double* mass_flow,
                                  const double* density, const double* viscosity,
                                  double* pressure_drop, double* d_dmass_flow) {
  ON_PIPES(mass_flow, density, viscosity, pressure_drop, d_dmass_flow);
}

size_t pf_gas_residual(const pf_pipes* pipes, const double* inlet_pressure,
                       const double* outlet_pressure, const double* mass_flow, const double* zrt,
                       const double* viscosity, const double* rise, double* residual,
                       double* d_dinlet, double* d_doutlet, double* d_dmass_flow, double* d_dzrt) {
  ON_PIPES(inlet_pressure, outlet_pressure, mass_flow, zrt, viscosity, rise, residual, d_dinlet,
           d_doutlet, d_dmass_flow, d_dzrt);
}

size_t pf_gas_mass_flow_grad(const pf_pipes* pipes, const double* inlet_pressure,
                             const double* outlet_pressure, const double* zrt,
                             const double* viscosity, const double* rise, double* mass_flow,
                             double* d_dinlet, double* d_doutlet, double* d_dzrt) {
  ON_PIPES(inlet_pressure, outlet_pressure, zrt, viscosity, rise, mass_flow, d_dinlet, d_doutlet,
           d_dzrt);
}

size_t pf_mass_flow_and_slope(const pf_pipes* pipes, const double* pressure_drop,
                              const double* density, const double* viscosity, double* mass_flow,
                              double* d_dpressure_drop) {
  ON_PIPES(pressure_drop, density, viscosity, mass_flow, d_dpressure_drop);
}

size_t pf_resistances(const pf_pipes* pipes, const double* mass_flow, const double* viscosity,
                      double* linear, double* quadratic) {
  ON_PIPES(mass_flow, viscosity, linear, quadratic);
}

size_t pf_flow_state(const pf_pipes* pipes, const double* mass_flow, const double* density,
                     const double* viscosity, double* reynolds, double* friction_factor,
                     double* velocity) {
  ON_PIPES(mass_flow, density, viscosity, reynolds, friction_factor, velocity);
}

size_t pf_gas_inlet_pressure(const pf_pipes* pipes, const double* outlet_pressure,
                             const double* mass_flow, const double* zrt, const double* viscosity,
                             const double* rise, double* inlet_pressure) {
  ON_PIPES(outlet_pressure, mass_flow, zrt, viscosity, rise, inlet_pressure);
}

size_t pf_gas_outlet_pressure(const pf_pipes* pipes, const double* inlet_pressure,
                              const double* mass_flow, const double* zrt, const double* viscosity,
                              const double* rise, double* outlet_pressure) {
  ON_PIPES(inlet_pressure, mass_flow, zrt, viscosity, rise, outlet_pressure);
}
