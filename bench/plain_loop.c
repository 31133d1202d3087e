/* A user's loop over pipes, which gcc may vectorise. */
#include <math.h>
#include <pipefriction/pipefriction.h>

void drops(size_t count, const double* flow, const double* diameter, const double* length,
           const double* roughness, double* restrict drop) {
  const double density = 0.8, viscosity = 1.1e-5;
  for (size_t i = 0; i < count; ++i) {
    const double inverse = 1 / diameter[i], square = inverse * inverse;
    const double re = fabs(flow[i]) * inverse * (4 / (M_PI * viscosity));
    const double f = pf_friction_factor(re, roughness[i] * inverse);
    drop[i] = f * length[i] * flow[i] * fabs(flow[i]) * square * square * inverse *
              (8 / (M_PI * M_PI * density));
  }
}
