"""The cost of one call: on Python floats, and on a few points."""

import math

import fluids
import numpy as np
import pipefriction as pf

from . import workloads
from .timing import TARGET_HEADER, Race, Rows, at_most, call, print_table


def _friction_factor() -> Rows:
    sixteen = workloads.turbulent(16)
    ratio = Race(
        {
            "floats": call(pf.friction_factor, 1e5, 1e-4),
            "pow": call(math.pow, 1e5, 1e-4),
            "sixteen": call(pf.friction_factor, *sixteen),
            "add": call(np.add, *sixteen),
        }
    ).ratio
    yield at_most("two Python floats / `math.pow`", ratio("floats", "pow"), 2)
    yield at_most("16 points / `np.add`", ratio("sixteen", "add"), 1.5)


def _others() -> Rows:
    pipe = pf.Pipes(0.1, 100.0, 1e-4)
    calls = {
        "`colebrook_newton`": (call(pf.colebrook_newton, 1e5, 1e-4), 3.5),
        "`colebrook_lambertw`": (call(pf.colebrook_lambertw, 1e5, 1e-4), 3.5),
        "`friction_factor` with `rtol=1e-3`": (call(pf.friction_factor, 1e5, 1e-4, rtol=1e-3), 3),
        "`pressure_drop_and_slope`": (call(pipe.pressure_drop_and_slope, 10.0, 998.0, 1e-3), 4),
        "`gas_mass_flow`": (call(pipe.gas_mass_flow, 5e5, 4.9e5, 1.4e5, 1.1e-5), 5),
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
    print_table("One call", TARGET_HEADER, [*_friction_factor(), *_others()])
