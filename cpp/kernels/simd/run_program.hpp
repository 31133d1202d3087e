// Runs a recorded formula: one tight loop for each kind of step.
#pragma once

#include "kernels/simd/forms.hpp"
#include "pipefriction/correlations/smooth.hpp"

namespace pipefriction {
inline namespace PIPEFRICTION_ISA {
namespace detail {

// A step's sources and target, over a Span.
template <class Span>
class StepLoop {
 public:
  PIPEFRICTION_INLINE StepLoop(Span span, const Step& step, double* const* columns)
      : span_(span), step_(step), columns_(columns) {}

  // Writes function(sources...) to the target.
  template <std::size_t... Index, class Function>
  PIPEFRICTION_INLINE void apply(Function function) const {
    const std::array<const double*, sizeof...(Index)> from{
        columns_[step_.sources[Index].column]...};
    const std::array scale{step_.sources[Index].scale...};
    const std::array offset{step_.sources[Index].offset...};
    double* const target = columns_[step_.target];
    span_.template each<pair_depth>([&](auto type, std::size_t i) {
      using T = decltype(type);
      put(target + i,
          function(mul_add(load<T>(from[Index] + i), T(scale[Index]), T(offset[Index]))...));
    });
  }

 private:
  Span span_;
  const Step& step_;
  double* const* columns_;
};

template <class T, class Condition>
PIPEFRICTION_INLINE T one_if(Condition condition) {
  return choose(condition, T(1), T(0));
}

// Returns false if a factor is negative or NaN.
template <class Span>
PIPEFRICTION_INLINE bool run_steps(Span span, const Program& program, double drag_factor,
                                   double* const* columns) {
  bool valid = true;
  for (const Step* step = program.begin; step != program.end; ++step) {
    const StepLoop<Span> loop(span, *step, columns);
    switch (step->code) {
      case Code::copy: {
        Mask<typename Span::Number> usable(true);
        loop.template apply<0>([&](auto x) {
          usable = usable && both(x >= decltype(x)(0));
          return x;
        });
        valid = valid && (step->target != first_result_column || all(usable));
        break;
      }
      case Code::ln:
        loop.template apply<0>([](auto x) { return own_ln(x); });
        break;
      case Code::exponential:
        loop.template apply<0>([](auto x) { return own_exponential(x); });
        break;
      case Code::square_root:
        loop.template apply<0>([](auto x) { return square_root(x); });
        break;
      case Code::fourth_root:
        loop.template apply<0>([](auto x) { return fourth_root(x); });
        break;
      case Code::smooth_root:
        loop.template apply<0>([](auto x) { return smooth_root(x); });
        break;
      case Code::inverse_square:
        loop.template apply<0>([](auto x) { return from_inverse_root(x); });
        break;
      case Code::drag_factor:
        loop.template apply<0>([&](auto x) { return decltype(x)(drag_factor); });
        break;
      case Code::sum:
        loop.template apply<0, 1>([](auto a, auto b) { return a + b; });
        break;
      case Code::product:
        loop.template apply<0, 1>([](auto a, auto b) { return a * b; });
        break;
      case Code::quotient:
        loop.template apply<0, 1>([](auto a, auto b) { return a / b; });
        break;
      case Code::less:
        loop.template apply<0, 1>([](auto a, auto b) { return one_if<decltype(a)>(a < b); });
        break;
      case Code::at_most:
        loop.template apply<0, 1>([](auto a, auto b) { return one_if<decltype(a)>(a <= b); });
        break;
      case Code::equal:
        loop.template apply<0, 1>([](auto a, auto b) { return one_if<decltype(a)>(a == b); });
        break;
      case Code::choose:
        loop.template apply<0, 1, 2>([](auto condition, auto yes, auto no) {
          return choose(condition > decltype(yes)(0), yes, no);
        });
        break;
    }
  }
  return valid;
}

inline constexpr Column<> zeros{};

// The inputs are only read, and a result that the program does not give may be null.
using FixedColumns = std::array<double*, first_work_column>;

PIPEFRICTION_INLINE FixedColumns fixed_columns(const double* reynolds, const double* roughness,
                                               const Slopes<double*>& f) {
  return {const_cast<double*>(reynolds),
          const_cast<double*>(roughness),
          const_cast<double*>(zeros.at()),
          f.factor,
          f.reynolds,
          f.roughness,
          f.mixed};
}

PIPEFRICTION_NOINLINE inline bool run_program(Block block, const Program& program,
                                              double drag_factor, const FixedColumns& fixed) {
  // A program with many columns takes the block in parts, and so stays in the L1 cache.
  constexpr std::size_t room = 8 * block_size;
  static_assert(room / (max_columns - first_work_column) >= granule);
  Column<double, room> work;
  std::size_t part = block_size;
  while (part * program.work_columns > room) {
    part /= 2;
  }
  std::array<double*, max_columns> columns;
  for (std::size_t k = 0; k < program.work_columns; ++k) {
    columns[first_work_column + k] = work.at(k * part);
  }
  bool valid = true;
  for (std::size_t start = 0; start < block.count; start += part) {
    for (std::size_t k = 0; k < first_work_column; ++k) {
      columns[k] = fixed[k] == nullptr ? nullptr : fixed[k] + start;
    }
    const Block span{block.count - start < part ? block.count - start : part};
    valid = run_steps(span, program, drag_factor, columns.data()) && valid;
  }
  return valid;
}

PIPEFRICTION_NOINLINE inline bool run_program(Single point, const Program& program,
                                              double drag_factor, const FixedColumns& fixed) {
  std::array<double, max_columns> work;
  std::array<double*, max_columns> columns;
  for (std::size_t k = 0; k < first_work_column; ++k) {
    columns[k] = fixed[k];
  }
  for (std::size_t k = first_work_column; k < first_work_column + program.work_columns; ++k) {
    columns[k] = &work[k];
  }
  return run_steps(point, program, drag_factor, columns.data());
}

}  // namespace detail
}  // namespace PIPEFRICTION_ISA
}  // namespace pipefriction
