// Prepared pipes, and the pipe equation on them.
#include <memory>
#include <vector>

#include "c_interface/common.hpp"

using namespace pipefriction::c_interface;

struct pf_pipes {
  Spec spec;
  std::size_t count;
  std::array<std::vector<double>, 4> prepared;

  // The quadratic term is last, and stays empty if it is all 0.
  [[nodiscard]] Operand column(std::size_t k) const {
    return array_or(prepared[k].empty() ? nullptr : prepared[k].data(), zero);
  }
};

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

std::size_t without_pipes() {
  set_error("pipes is NULL");
  return 1;
}

// `Own` are the operands of the caller's inputs.
template <class... Own>
std::size_t on_pipes(const Operation& operation, const pf_pipes& pipes,
                     std::initializer_list<double*> outputs, Own... own) {
  return run_arrays(operation, pipes.spec, pipes.count,
                    {own..., pipes.column(0), pipes.column(1), pipes.column(2), pipes.column(3)},
                    outputs);
}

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
    run_arrays(geometry, pipes->spec, count,
               {array_of(diameter), array_of(length), array_or(given.roughness, zero),
                array_or(given.friction_factor, zero), array_or(given.efficiency, full_efficiency),
                array_or(given.loss_coefficient, zero)},
               {reynolds_scale.data(), resistance.data(), roughness.data(), quadratic.data()});
    if (std::all_of(quadratic.begin(), quadratic.end(), [](double x) { return x == 0; })) {
      quadratic = std::vector<double>();
    }
    pipes->spec.terms = {!quadratic.empty(), has_factor, given.acceleration != 0};
    return pipes.release();
  });
}

void pf_pipes_destroy(pf_pipes* pipes) { delete pipes; }

size_t pf_pressure_drop_and_slope(const pf_pipes* pipes, const double* mass_flow,
                                  const double* density, const double* viscosity,
                                  double* pressure_drop, double* d_dmass_flow) {
  return pipes == nullptr ? without_pipes()
                          : on_pipes(defaults()->drop, *pipes, {pressure_drop, d_dmass_flow},
                                     array_of(mass_flow), array_of(density), array_of(viscosity));
}

size_t pf_gas_residual(const pf_pipes* pipes, const double* inlet_pressure,
                       const double* outlet_pressure, const double* mass_flow, const double* zrt,
                       const double* viscosity, const double* rise, double* residual,
                       double* d_dinlet, double* d_doutlet, double* d_dmass_flow, double* d_dzrt) {
  return pipes == nullptr
             ? without_pipes()
             : on_pipes(defaults()->residual, *pipes,
                        {residual, d_dinlet, d_doutlet, d_dmass_flow, d_dzrt},
                        array_of(inlet_pressure), array_of(outlet_pressure), array_of(mass_flow),
                        array_of(zrt), array_of(viscosity), array_or(rise, zero));
}

size_t pf_gas_mass_flow_grad(const pf_pipes* pipes, const double* inlet_pressure,
                             const double* outlet_pressure, const double* zrt,
                             const double* viscosity, const double* rise, double* mass_flow,
                             double* d_dinlet, double* d_doutlet, double* d_dzrt) {
  return pipes == nullptr
             ? without_pipes()
             : on_pipes(defaults()->gas_flow, *pipes, {mass_flow, d_dinlet, d_doutlet, d_dzrt},
                        array_of(inlet_pressure), array_of(outlet_pressure), array_of(zrt),
                        array_of(viscosity), array_or(rise, zero));
}
