// What a back end offers: operations on blocks of points. Plain data, shared by every
// instruction set.
#pragma once

#include <cstddef>
#include <cstdint>

#include "pipefriction/detail/options.hpp"

namespace pipefriction::kernels {

// Kernels work on at most this many points at once, so that their stages meet in the L1 cache.
inline constexpr std::size_t block_size = 256;
inline constexpr std::size_t max_inputs = 8;
inline constexpr std::size_t max_outputs = 3;

// How far the tuned Colebrook kernel runs.
enum class Cut : std::uint8_t { exact, single, estimate };

// A model with its options resolved.
struct Spec {
  Transition transition;
  ColebrookConstants constants;
  std::size_t method;  // row of the catalogue
  bool solves_colebrook;
  Cut cut;
  bool floats_suffice;  // float arithmetic stays within 1e-6
  // The Reynolds numbers that the tuned kernel serves; an empty range for other methods.
  double fast_lowest;
  double fast_highest;
  int threads;
};

struct Argument {
  const char* name;
  double lowest;
  double highest;
  const char* requirement;  // completes "<name> must be"
  const char* hint_below;   // the likely slip, or null
  const char* hint_above;
};

// `count` is a multiple of the back end's granule, and outputs overlap no input. A bad element
// gives NaN. Returns false only if no output is NaN.
template <class Number>
using Kernel = bool (*)(const Spec&, const Number* const* inputs, Number* const* outputs,
                        std::size_t count);

// A shortcut for one point with two inputs. Returns false if the point needs the full kernel.
using PointKernel = bool (*)(const Spec&, double, double, double* outputs);

struct Operation {
  const char* name;
  const Argument* arguments;
  std::size_t inputs;
  std::size_t outputs;
  const char* no_value;  // explains a NaN from valid input
  Kernel<double> kernel;
  Kernel<float> float_kernel = nullptr;  // usable if the Spec says that floats suffice
  PointKernel point = nullptr;
};

struct Backend {
  const char* name;
  std::size_t granule;
  const Operation* operations;
  std::size_t operation_count;
};

}  // namespace pipefriction::kernels
