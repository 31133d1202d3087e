#include <algorithm>
#include <exception>
#include <initializer_list>
#include <limits>

#include "kernels/dispatch.hpp"
#include "kernels/driver.hpp"
#include "kernels/model.hpp"
#include "pipefriction/pipefriction.h"

using namespace pipefriction::kernels;

struct pf_model {
  Spec spec;
};

namespace {

constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();

thread_local std::string last_error;

struct Defaults {
  const Operation& factor = find_operation("friction_factor");
  const Operation& gradient = find_operation("friction_factor_grad");
  Spec model = resolve(Options{});
  Spec colebrook = resolve_equation("colebrook");
};

// Null if there is no back end.
const Defaults* defaults() noexcept {
  try {
    static const Defaults shared;
    return &shared;
  } catch (const std::exception& error) {
    last_error = error.what();
    return nullptr;
  }
}

std::size_t fail(std::size_t count, std::initializer_list<double*> outputs) {
  for (double* output : outputs) {
    std::fill_n(output, count, not_a_number);
  }
  return count;
}

std::size_t run_arrays(const Operation& operation, const Spec& spec, std::size_t count,
                       std::initializer_list<const double*> arrays) {
  Operands operands{};
  std::transform(arrays.begin(), arrays.end(), operands.begin(), [](const double* array) {
    return Operand{reinterpret_cast<char*>(const_cast<double*>(array)), sizeof(double), false};
  });
  Report report;
  run(operation, spec, operands, count, report);
  if (report.faults() > 0) {
    last_error = report.message(operation);
  }
  return report.faults();
}

void run_one(const Operation& operation, const Spec& spec, const Point& inputs, double* outputs) {
  Report report;
  run_point(operation, spec, inputs, outputs, report);
  if (report.faults() > 0) {
    last_error = report.message(operation);
  }
}

double factor_at(const Operation& operation, const Spec& spec, double re, double r) {
  double factor = operation.plain_point(spec, re, r);
  if (factor < 0) {
    run_one(operation, spec, {re, r}, &factor);
  }
  return factor;
}

}  // namespace

double pf_friction_factor(double reynolds, double relative_roughness) {
  const Defaults* shared = defaults();
  return shared == nullptr ? not_a_number
                           : factor_at(shared->factor, shared->model, reynolds, relative_roughness);
}

double pf_colebrook(double reynolds, double relative_roughness) {
  const Defaults* shared = defaults();
  return shared == nullptr
             ? not_a_number
             : factor_at(shared->factor, shared->colebrook, reynolds, relative_roughness);
}

double pf_friction_factor_grad(double reynolds, double relative_roughness, double* df_dreynolds,
                               double* df_drelative_roughness) {
  const Defaults* shared = defaults();
  std::array<double, 3> results{not_a_number, not_a_number, not_a_number};
  if (shared != nullptr) {
    run_one(shared->gradient, shared->model, {reynolds, relative_roughness}, results.data());
  }
  *df_dreynolds = results[1];
  *df_drelative_roughness = results[2];
  return results[0];
}

pf_model* pf_model_create(const char* method, double rtol, const char* transition,
                          double reynolds_laminar, double reynolds_turbulent,
                          double roughness_constant, double viscous_constant, int threads) {
  const auto take = [](auto& option, auto given) {
    if (given != decltype(given){}) {
      option = given;
    }
  };
  try {
    Options options;
    take(options.method, method);
    take(options.rtol, rtol);
    take(options.transition, transition);
    take(options.reynolds_laminar, reynolds_laminar);
    take(options.reynolds_turbulent, reynolds_turbulent);
    take(options.roughness_constant, roughness_constant);
    take(options.viscous_constant, viscous_constant);
    take(options.threads, threads);
    return defaults() == nullptr ? nullptr : new pf_model{resolve(options)};
  } catch (const std::exception& error) {
    last_error = error.what();
    return nullptr;
  }
}

void pf_model_destroy(pf_model* model) { delete model; }

size_t pf_friction_factor_array(const pf_model* model, size_t count, const double* reynolds,
                                const double* relative_roughness, double* factor) {
  const Defaults* shared = defaults();
  if (shared == nullptr) {
    return fail(count, {factor});
  }
  return run_arrays(shared->factor, model == nullptr ? shared->model : model->spec, count,
                    {reynolds, relative_roughness, factor});
}

size_t pf_friction_factor_grad_array(const pf_model* model, size_t count, const double* reynolds,
                                     const double* relative_roughness, double* factor,
                                     double* df_dreynolds, double* df_drelative_roughness) {
  const Defaults* shared = defaults();
  if (shared == nullptr) {
    return fail(count, {factor, df_dreynolds, df_drelative_roughness});
  }
  return run_arrays(shared->gradient, model == nullptr ? shared->model : model->spec, count,
                    {reynolds, relative_roughness, factor, df_dreynolds, df_drelative_roughness});
}

const char* pf_simd_backend() { return defaults() == nullptr ? nullptr : active_backend().name; }

const char* pf_last_error() { return last_error.c_str(); }
