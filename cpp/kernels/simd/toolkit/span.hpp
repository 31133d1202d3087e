// The points that a kernel runs over: a block, or a single one. A kernel that is written for any
// Span serves both with the same arithmetic.
#pragma once

#include "kernels/simd/toolkit/elementary.hpp"

namespace pipefriction {
inline namespace PIPEFRICTION_ISA {
namespace detail {

struct Block {
  using Number = Doubles;
  using Values = Column<>;
  static constexpr std::size_t capacity = block_size;
  std::size_t count;
  unsigned repeated = 0;  // the inputs that are one number, one bit each

  // Room for `points`, in whole granules.
  static Block holding(std::size_t points) { return {(points + granule - 1) / granule * granule}; }

  // Calls body(number, index). Only the type of `number` matters.
  template <int Depth = 0, class Body>
  PIPEFRICTION_INLINE void each(Body body) const {
    in_bundles<Doubles, Depth>(count, body);
  }
};

struct Single {
  using Number = double;
  using Values = Column<double, 1>;
  static constexpr std::size_t capacity = 1;
  static constexpr std::size_t count = 1;
  static constexpr unsigned repeated = 0;

  static Single holding(std::size_t /*points*/) { return {}; }

  template <int Depth = 0, class Body>
  PIPEFRICTION_INLINE void each(Body body) const {
    body(0.0, std::size_t{0});
  }
};

// A kernel's outputs, which know whether a NaN was written.
template <class Span, std::size_t Count>
class Results {
 public:
  PIPEFRICTION_INLINE explicit Results(double* const* outputs) : columns_(outputs) {}

  template <class T>
  PIPEFRICTION_INLINE void write(std::size_t i, const std::array<T, Count>& values) {
    columns_.write(i, values);
    // A multiply-add tests two values at once. A false alarm, from 0 times infinity, does no harm.
    T sum = Count % 2 == 1 ? values[0] : values[0] + values[1 % Count];
    PIPEFRICTION_UNROLL
    for (std::size_t k = 2 - (Count % 2); k + 1 < Count; k += 2) {
      sum = mul_add(values[k], values[k + 1], sum);
    }
    sum_ = sum_ + fold(sum);
  }

  template <class T, class Valid>
  PIPEFRICTION_INLINE void write(std::size_t i, Valid valid, std::array<T, Count> values) {
    PIPEFRICTION_UNROLL
    for (T& value : values) {
      value = nan_unless(valid, value);
    }
    write(i, values);
  }

  [[nodiscard]] PIPEFRICTION_INLINE Findings findings() const {
    return any(is_nan(sum_)) ? nan_found : 0;
  }

 private:
  Columns<double, Count> columns_;
  typename Span::Number sum_{0.0};
};

// An operation is a type with `arguments`, `outputs` and run(span, spec, inputs, outputs).
template <class Op>
Findings block_kernel(const Spec& spec, const double* const* inputs, double* const* outputs,
                      std::size_t count, unsigned repeated) {
  return Op::run(Block{count, repeated}, spec, inputs, outputs);
}

template <class Number, std::size_t... Index>
PIPEFRICTION_INLINE auto one_apart(Number* values, std::index_sequence<Index...> /*indices*/) {
  return std::array{values + Index...};
}

// No loop, so that the compiler sees through the pointers.
template <std::size_t Count, class Number>
PIPEFRICTION_INLINE std::array<Number*, Count> one_apart(Number* values) {
  return one_apart(values, std::make_index_sequence<Count>());
}

template <class Op>
Findings point_kernel(const Spec& spec, const double* inputs, double* outputs) {
  return Op::run(Single{}, spec, one_apart<Op::arguments.size()>(inputs).data(),
                 one_apart<Op::outputs>(outputs).data());
}

template <class Op>
constexpr Operation operation(const char* name,
                              const char* no_value = "there is no finite result") {
  return {name,     Op::arguments.data(), Op::arguments.size(), Op::outputs,
          no_value, block_kernel<Op>,     point_kernel<Op>};
}

}  // namespace detail
}  // namespace PIPEFRICTION_ISA
}  // namespace pipefriction
