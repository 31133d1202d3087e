// The step from a user's options to a Spec.
#pragma once

#include <optional>
#include <string>

#include "kernels/catalogue.hpp"
#include "kernels/operation.hpp"

namespace pipefriction::kernels {

struct Options {
  std::string method = "auto";
  std::optional<double> rtol;
  std::string transition = "cubic";
  double reynolds_laminar = 2000;
  double reynolds_turbulent = 4000;
  double roughness_constant = 3.7;
  double viscous_constant = 2.51;
  int threads = 1;
  std::optional<double> drag_factor;
};

// Throws std::invalid_argument for a bad option.
Spec resolve(const Options& options);

// A method as printed, at every Re.
Spec resolve_equation(const std::string& method);

std::string kernel_name(const Spec& spec);

}  // namespace pipefriction::kernels
