// Makes an Operation of any function of batches.
#pragma once

#include <tuple>

#include "kernels/simd/arguments.hpp"
#include "kernels/simd/forms.hpp"
#include "pipefriction/detail/sections.hpp"

namespace pipefriction {
inline namespace PIPEFRICTION_ISA {
namespace detail {

inline std::array<Doubles, 1> as_outputs(Doubles value) { return {value}; }
inline std::array<Doubles, 3> as_outputs(const std::array<Doubles, 3>& values) { return values; }
inline std::array<Doubles, 3> as_outputs(const sections::Section<Doubles>& section) {
  return {section.hydraulic_diameter, section.area, section.laminar_constant};
}

// Keeps the first `Count` of the formula's results.
template <const auto& Arguments, auto Formula, std::size_t Count>
bool elementwise_kernel(const Spec& /*spec*/, const double* const* inputs, double* const* outputs,
                        std::size_t count) {
  const Outputs<double, Count> results(outputs);
  Mask<Doubles> nan(false);
  for (std::size_t i = 0; i < count; i += width<Doubles>) {
    auto x = load_inputs<Arguments.size()>(inputs, i);
    for (Doubles& value : x) {
      value = value + 0.0;  // -0.0 becomes 0
    }
    const auto every = as_outputs(std::apply(Formula, x));
    std::array<Doubles, Count> kept{};
    for (std::size_t k = 0; k < Count; ++k) {
      kept[k] = every[k];
    }
    nan = results.write_valid(i, in_domain<Arguments, Arguments.size()>(x), kept) || nan;
  }
  return any(nan);
}

template <const auto& Arguments, auto Formula, std::size_t Count = 1>
constexpr Operation elementwise(const char* name,
                                const char* no_value = "there is no finite result") {
  return {name,  Arguments.data(), Arguments.size(),
          Count, no_value,         elementwise_kernel<Arguments, Formula, Count>};
}

}  // namespace detail
}  // namespace PIPEFRICTION_ISA
}  // namespace pipefriction
