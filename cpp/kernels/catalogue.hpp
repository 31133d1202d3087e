// The catalogue of methods, and the spellings of their names.
#pragma once

#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

namespace pipefriction::kernels {

// What a method is for. _methods.py names them in this order.
enum class Kind : std::uint8_t { solver, general, smooth, rough, gas, all_regime };

struct Method {
  const char* name;
  Kind kind;
  double worst_error;
  std::optional<double> lowest_reynolds;
  std::optional<double> highest_reynolds;
  std::optional<double> lowest_roughness;
  std::optional<double> highest_roughness;
  const char* source;
  const char* formula;
};

const std::vector<Method>& catalogue();

struct UnknownMethod : std::invalid_argument {
  using std::invalid_argument::invalid_argument;
};

// "auto" or the catalogue's name, for any accepted spelling. Throws UnknownMethod.
std::string canonical_method(const std::string& spelling);

// The size of the catalogue if no method has exactly this name.
std::size_t row_of(const std::string& name);

// In lower case, with `_` for `-` and for a space.
std::string normalized(std::string name);

}  // namespace pipefriction::kernels
