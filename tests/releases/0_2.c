/* Calls all that release 0.2 offers, with its own copy of the option structs. It must print what it
   printed then. */
#include <pipefriction/pipefriction.h>
#include <stdio.h>

typedef struct {
  size_t size;
  const char *method, *transition;
  int threads;
  double rtol, laminar, turbulent, roughness_constant, viscous_constant, drag_factor;
} old_model_options;

typedef struct {
  size_t size;
  int acceleration;
  const pf_model* model;
  const double *roughness, *friction_factor, *efficiency, *loss_coefficient;
} old_pipes_options;

static double out[5][2];

static void show(size_t faults, int count) {
  printf("%d\n", (int)faults);
  for (int k = 0; k < count; ++k) printf("%.17g\n%.17g\n", out[k][0], out[k][1]);
}

int main(void) {
  const double re[] = {3e3, 1e6}, r[] = {1e-4, 1e-6}, diameter[] = {0.5, 0.3};
  const double length[] = {15e3, 8e3}, efficiency[] = {0.95, 1}, fittings[] = {0, 12};
  const double inlet[] = {70e5, 68e5}, outlet[] = {68e5, 1e5}, rise[] = {48, 0}, flow[] = {0, -9};
  const double zrt[] = {1.25e5, 1.25e5}, mu[] = {1.3e-5, 1.3e-5}, density[] = {50, 50};
  out[0][0] = pf_friction_factor(1e5, 1e-4);
  out[0][1] = pf_colebrook(1e5, 0);
  out[1][0] = pf_friction_factor_grad(1e5, 1e-3, &out[1][1], NULL);
  show(pf_simd_backend() == NULL, 2);

  pf_model* model = pf_model_create("hofer", 0, "linear", 2100, 5000, 0, 0, 2);
  show(pf_friction_factor_array(model, 2, re, r, out[0]), 1);
  pf_model_destroy(model);
  const old_model_options law = {sizeof law, "aga", "cubic", 1, 0, 2100, 4200, 0, 0, 0.95};
  model = pf_model_create_with((const void*)&law);
  show(pf_friction_factor_grad_array(model, 2, re, r, out[0], out[1], out[2]), 3);

  const old_pipes_options options = {sizeof options, 1, model, r, NULL, efficiency, fittings};
  pf_pipes* pipes = pf_pipes_create(2, diameter, length, (const void*)&options);
  show(pf_pressure_drop_and_slope(pipes, flow, density, mu, out[0], out[1]), 2);
  show(pf_gas_residual(pipes, inlet, outlet, flow, zrt, mu, rise, out[0], out[1], out[2], out[3],
                       out[4]),
       5);
  show(pf_gas_mass_flow_grad(pipes, inlet, outlet, zrt, mu, NULL, out[0], out[1], out[2], NULL), 3);
  pf_pipes_destroy(pipes);
  if (pf_pipes_create(2, diameter, flow, (const void*)&options) == NULL) puts(pf_last_error());
  pf_model_destroy(model);
  return 0;
}
