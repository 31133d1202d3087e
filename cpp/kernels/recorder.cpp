#include "kernels/recorder.hpp"

#include <algorithm>
#include <stdexcept>

namespace pipefriction::kernels {
namespace {

bool same_source(const Source& a, const Source& b) {
  return a.column == b.column && a.scale == b.scale && a.offset == b.offset;
}

}  // namespace

Term Term::step(Code code, const Term& a, const Term& b, const Term& c) {
  for (const Term* term : {&a, &b, &c}) {
    if (!term->is_constant()) {
      return term->recorder_->add({code, 0, {a.source_, b.source_, c.source_}});
    }
  }
  throw std::logic_error("a formula takes a function of a constant; write its value instead");
}

Term operator+(const Term& a, const Term& b) {
  if (b.is_constant()) {
    return {a.recorder_, {a.source_.scale, a.source_.offset + b.source_.offset, a.source_.column}};
  }
  return a.is_constant() ? b + a : Term::step(Code::sum, a, b);
}

Term operator*(const Term& a, const Term& b) {
  if (b.is_constant()) {
    const double factor = b.source_.offset;
    return {a.recorder_, {a.source_.scale * factor, a.source_.offset * factor, a.source_.column}};
  }
  return a.is_constant() ? b * a : Term::step(Code::product, a, b);
}

Term operator/(const Term& a, const Term& b) {
  if (b.is_constant()) {
    return a * (1 / b.source_.offset);
  }
  // The slope of ln Re in ln Re.
  if (a.source_.column == b.source_.column && a.source_.offset == 0 && b.source_.offset == 0) {
    return a.source_.scale / b.source_.scale;
  }
  return Term::step(Code::quotient, a, b);
}

Term Recorder::add(const Step& step) {
  const auto known = std::find_if(steps_.begin(), steps_.end(), [&](const Step& other) {
    return other.code == step.code &&
           std::equal(step.sources.begin(), step.sources.end(), other.sources.begin(), same_source);
  });
  if (known != steps_.end()) {
    return input(known->target);
  }
  steps_.push_back({step.code, first_work_column + steps_.size(), step.sources});
  return input(steps_.back().target);
}

// The divider leaves room for a sum, so that takes in a quotient that no later step reads.
static void absorb_quotient(Step& step, const std::vector<Step>& steps,
                            const std::vector<std::size_t>& place) {
  for (std::size_t k = 0; k < 2 && step.code == Code::sum; ++k) {
    const Source term = step.sources[k];
    if (term.column >= first_work_column && place[term.column] == 0 &&
        steps[term.column - first_work_column].code == Code::quotient) {
      const auto& parts = steps[term.column - first_work_column].sources;
      step = {Code::quotient_sum,
              step.target,
              {parts[0], parts[1], step.sources[1 - k]},
              term.scale,
              term.offset};
    }
  }
}

std::vector<Step> Recorder::finish(const std::vector<Term>& results, std::size_t& work_columns) {
  const std::size_t columns = first_work_column + steps_.size();
  for (std::size_t k = 0; k < results.size(); ++k) {
    steps_.push_back({Code::copy,
                      first_result_column + k,
                      {results[k].source_, Term().source_, Term().source_}});
  }

  // Backwards, the first reader of a column is its last, and a step that has none is dropped.
  // place[column] is where a live column is kept, and 0 otherwise.
  std::vector<std::size_t> place(columns, 0);
  std::vector<std::size_t> spare;
  std::vector<Step> kept;
  work_columns = 0;
  for (auto step = steps_.rbegin(); step != steps_.rend(); ++step) {
    if (step->target >= first_work_column) {
      step->target = place[step->target];
      if (step->target == 0) {
        continue;
      }
      spare.push_back(step->target);
    }
    if (results.size() == 1) {  // with slopes, others read a quotient too
      absorb_quotient(*step, steps_, place);
    }
    for (Source& source : step->sources) {
      if (source.column < first_work_column) {
        continue;
      }
      if (place[source.column] == 0) {
        if (spare.empty()) {
          spare.push_back(first_work_column + work_columns++);
        }
        place[source.column] = spare.back();
        spare.pop_back();
      }
      source.column = place[source.column];
    }
    kept.push_back(*step);
  }
  if (first_work_column + work_columns > max_columns) {
    throw std::logic_error("a formula needs more than max_columns");
  }
  if (results.size() == 1 && kept.size() > 1 && can_finish(kept[1].code)) {
    const Source& factor = kept[0].sources[0];
    kept[1] = {kept[1].code, first_result_column, kept[1].sources, factor.scale, factor.offset};
    kept.erase(kept.begin());
  }
  return {kept.rbegin(), kept.rend()};
}

}  // namespace pipefriction::kernels
