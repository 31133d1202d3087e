// A number type that does no arithmetic, but records it as a Program.
#pragma once

#include <vector>

#include "kernels/program.hpp"
#include "pipefriction/detail/lanes.hpp"

namespace pipefriction::kernels {

class Recorder;

// Either a constant, or scale * (an input or an earlier step) + offset.
class Term {
 public:
  Term(double constant = 0) : source_{0, constant, zero_column} {}  // NOLINT: mixes with doubles

  static Term step(Code code, const Term& a, const Term& b = 0, const Term& c = 0);

  friend Term operator+(const Term& a, const Term& b);
  friend Term operator*(const Term& a, const Term& b);
  friend Term operator/(const Term& a, const Term& b);
  friend Term operator-(const Term& a) { return a * -1.0; }
  friend Term operator-(const Term& a, const Term& b) { return a + -b; }

  // Against a constant, the margin serves as the condition, and takes no step.
  friend Term operator<(const Term& a, const Term& b) {
    return b.is_constant() ? b - a : step(Code::less, a, b);
  }
  friend Term operator<=(const Term& a, const Term& b) { return step(Code::at_most, a, b); }
  friend Term operator>=(const Term& a, const Term& b) { return b <= a; }
  friend Term operator==(const Term& a, const Term& b) { return step(Code::equal, a, b); }
  friend Term operator||(const Term& a, const Term& b) { return step(Code::choose, a, a, b); }

 private:
  friend class Recorder;
  Term(Recorder* recorder, const Source& source) : recorder_(recorder), source_(source) {}
  [[nodiscard]] bool is_constant() const { return recorder_ == nullptr; }

  Recorder* recorder_ = nullptr;
  Source source_;
};

inline Term ln(const Term& x) { return Term::step(Code::ln, x); }
inline Term exponential(const Term& x) { return Term::step(Code::exponential, x); }
inline Term square_root(const Term& x) { return Term::step(Code::square_root, x); }
inline Term fourth_root(const Term& x) { return Term::step(Code::fourth_root, x); }
inline Term inverse_fourth_root(const Term& x) { return Term::step(Code::inverse_fourth_root, x); }
inline Term smooth_root(const Term& x) { return Term::step(Code::smooth_root, x); }
inline Term from_inverse_root(const Term& x) { return Term::step(Code::inverse_square, x); }
inline Term choose(const Term& condition, const Term& yes, const Term& no) {
  return Term::step(Code::choose, condition, yes, no);
}

class Recorder {
 public:
  Term input(std::size_t column) { return {this, {1, 0, column}}; }

  // The steps that `results` need, each on a column that is free at the time.
  std::vector<Step> finish(const std::vector<Term>& results, std::size_t& work_columns);

 private:
  friend class Term;
  // Until finish(), each step has a column of its own. A repeated step is recorded once.
  Term add(const Step& step);

  std::vector<Step> steps_;
};

}  // namespace pipefriction::kernels

template <>
struct pipefriction::detail::Lanes<pipefriction::kernels::Term> {
  using Scalar = double;
};
