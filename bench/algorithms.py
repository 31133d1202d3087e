"""The other solvers, the pipe equation and its inverses, on arrays and on floats."""

import math
from collections.abc import Iterator

import fluids
import numpy as np
import pipefriction as pf

from tests.reference import log_uniform

from . import peers, workloads
from .timing import TARGET_HEADER, Race, at_least, at_most, call, print_table

Rows = Iterator[tuple[str, ...]]

_POINTS = 10**4
_DENSITY, _VISCOSITY, _ZRT = 0.8, 1.1e-5, 1.4e5


def _outputs(count: int) -> tuple[np.ndarray, ...]:
    return tuple(np.empty(_POINTS) for _ in range(count))


def _solvers() -> Rows:
    points = workloads.turbulent(_POINTS)
    names = ("colebrook", "colebrook_newton", "colebrook_lambertw")
    timers = {name: peers.ours(getattr(pf, name), *points).timer for name in names}
    ratio = Race({**timers, "fluids": peers.with_fluids_numba(*points).timer}).ratio
    yield at_least("fluids' numba Clamond / `colebrook`", ratio("fluids", "colebrook"), 8)
    for name in names[1:]:
        yield at_most(f"`{name}` / `colebrook`", ratio(name, "colebrook"), 3.5)


def _pipes() -> Rows:
    rng = np.random.default_rng(3)
    diameter, length = log_uniform(rng, 0.05, 1, _POINTS), log_uniform(rng, 10, 1e4, _POINTS)
    geometry = (diameter, length, diameter * log_uniform(rng, 1e-6, 1e-2, _POINTS))
    unit_flow = np.pi / 4 * diameter * _VISCOSITY * rng.choice([-1, 1], _POINTS)
    shuffled, turbulent = (
        unit_flow * log_uniform(rng, *x, _POINTS) for x in ((100, 1e5), (4e3, 1e6))
    )
    fluid = (_DENSITY, _VISCOSITY)

    cases = {
        "shuffled regimes": ({}, 2.5),
        "with `hofer_1973`": ({"model": "hofer_1973"}, 5),
        "with a loss coefficient": ({"loss_coefficient": rng.uniform(1, 20, _POINTS)}, 5),
    }
    for label, (options, target) in cases.items():
        pipes = pf.Pipes(*geometry, **options)
        drop = pipes.pressure_drop(shuffled, *fluid)
        ratio = Race(
            {
                "forward": call(pipes.pressure_drop_and_slope, shuffled, *fluid, _outputs(2)),
                "inverse": call(pipes.mass_flow, drop, *fluid, _outputs(1)),
            }
        ).ratio
        yield at_most(
            f"`mass_flow` / `pressure_drop_and_slope`, {label}", ratio("inverse", "forward"), target
        )

    pipes, gas = pf.Pipes(*geometry), (_ZRT, _VISCOSITY)
    inlet, rise = rng.uniform(40e5, 70e5, _POINTS), length * rng.uniform(-0.05, 0.05, _POINTS)
    for label, flow in (("shuffled regimes", shuffled), ("turbulent", turbulent)):
        outlet = pipes.gas_outlet_pressure(inlet, flow, *gas, rise=rise)
        ratio = Race(
            {
                "forward": call(pipes.pressure_drop_and_slope, flow, *fluid, _outputs(2)),
                "gas_residual": call(
                    pipes.gas_residual, inlet, outlet, flow, *gas, rise=rise, out=_outputs(5)
                ),
                "gas_mass_flow_grad": call(
                    pipes.gas_mass_flow_grad, inlet, outlet, *gas, rise=rise, out=_outputs(4)
                ),
            }
        ).ratio
        for name, target in (("gas_residual", 2), ("gas_mass_flow_grad", 3.5)):
            what = f"`{name}` with `rise` / `pressure_drop_and_slope`, {label}"
            yield at_most(what, ratio(name, "forward"), target)


def _floats() -> Rows:
    pipe = pf.Pipes(0.1, 100.0, 1e-4)
    calls = {
        "`colebrook_newton`": (call(pf.colebrook_newton, 1e5, 1e-4), 3.5),
        "`colebrook_lambertw`": (call(pf.colebrook_lambertw, 1e5, 1e-4), 3.5),
        "`friction_factor` with `rtol=1e-3`": (call(pf.friction_factor, 1e5, 1e-4, rtol=1e-3), 3),
        "`pressure_drop_and_slope`": (call(pipe.pressure_drop_and_slope, 10.0, 998.0, 1e-3), 4),
        "`gas_mass_flow`": (call(pipe.gas_mass_flow, 5e5, 4.9e5, _ZRT, _VISCOSITY), 5),
        "`hydraulics.pressure_drop`": (
            call(pf.hydraulics.pressure_drop, 10.0, 0.1, 100.0, 1e-4, 998.0, 1e-3),
            3,
        ),
    }
    others = {
        "pow": call(math.pow, 1e5, 1e-4),
        "Pipes": call(pf.Pipes, 0.1, 100.0, 1e-4),
        "fluids": call(fluids.one_phase_dP, 10.0, 998.0, 1e-3, 0.1, 1e-4, 100.0),
    }
    ratio = Race({**others, **{name: timer for name, (timer, _) in calls.items()}}).ratio
    for name, (_, target) in calls.items():
        yield at_most(f"{name} on floats / `math.pow`", ratio(name, "pow"), target)
    yield at_most(
        "`Pipes(0.1, 100.0, 1e-4)` / fluids' `one_phase_dP`", ratio("Pipes", "fluids"), 10
    )


def run() -> None:
    print_table("Solvers and pipes, 10,000 points", TARGET_HEADER, [*_solvers(), *_pipes()])
    print_table("Single points", TARGET_HEADER, _floats())
