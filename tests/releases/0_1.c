/* The example of release 0.1, which every later one must build and run. */
#include <pipefriction/pipefriction.h>
#include <stdio.h>

int main(void) {
  const double reynolds[] = {1e3, 1e5, -1}, roughness[] = {1e-4, 1e-4, 1e-4};
  double f[3];
  /* The modified Colebrook equation. NULL and 0 are the defaults. */
  pf_model* model = pf_model_create(NULL, 0, NULL, 0, 0, 0, 2.825, 0);
  if (model == NULL) {
    puts(pf_last_error());
    return 1;
  }
  const size_t bad = pf_friction_factor_array(model, 3, reynolds, roughness, f);
  printf("%f %f %f\n", f[0], f[1], f[2]);
  if (bad > 0) puts(pf_last_error());
  pf_model_destroy(model);
  return 0;
}
