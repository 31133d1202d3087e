"""Release 0.2 ran this file with a folder's name, and left there a pickle and numba's cache.

Without a name it tells whether the cache was used. Editing `total` or moving its line outdates it.
"""

import os
import pickle
import sys
from pathlib import Path

os.environ |= {"NUMBA_CPU_NAME": "generic", "NUMBA_CPU_FEATURES": ""}
os.utime(__file__, (1e9, 1e9))  # the cache holds this time

import numba  # noqa: E402
import numpy as np  # noqa: E402
import pipefriction as pf  # noqa: E402

GLOBAL = pf.Pipes([0.2, 0.3], 90.0, friction_factor=0.02, acceleration=True)


@numba.njit(cache=True)
def total(pipes, model, flow):
    residual = pipes.gas_residual(9e5, 8e5, flow, 1.3e5, 1.1e-5, rise=3.0)[0]
    outlet = pipes.gas_outlet_pressure(9e5, flow, 1.3e5, 1.1e-5)
    frozen = GLOBAL.gas_mass_flow_grad(9e5, 8e5, 1.3e5, 1.1e-5)[0]
    return residual, outlet, frozen, model.grad(1e5 * flow, 1e-4)[1], pf.colebrook(1e5 * flow)


def objects():
    import pandas as pd
    import xarray as xr

    model = pf.Model(
        "colebrook",
        rtol=1e-5,
        transition="linear",
        reynolds_laminar=2100,
        reynolds_turbulent=4500,
        roughness_constant=3.71,
        viscous_constant=2.825,
        threads=2,
    )
    diameter = pd.Series([0.2, 0.3], pd.Index(["north", "south"], name="pipe"))
    terms = {"efficiency": [0.9, 0.95], "loss_coefficient": 4.0, "acceleration": True}
    pipes = pf.Pipes(diameter, [90.0, 50.0], 1e-5, model=model, **terms)
    return {
        "pandas": pipes,
        "xarray": pf.Pipes(90e-3, xr.DataArray(1e3 * diameter), friction_factor=0.02, **terms),
        "aga": pf.Pipes(0.2, 90.0, 1e-6, model=pf.Model("aga", drag_factor=0.93)),
        "model": model,
        "method": pipes.gas_mass_flow,
    }


if __name__ == "__main__":
    fittings = pf.Pipes([0.2, 0.3], 90.0, 1e-5, loss_coefficient=4.0, acceleration=True)
    for pipes in (fittings, pf.Pipes(0.2, 90.0, 1e-5)):
        arguments = pipes, pf.Model("haaland"), np.array([1.0, 2.0])
        np.testing.assert_array_equal(total(*arguments), total.py_func(*arguments))
    print(sum(total.stats.cache_hits.values()), "from the cache")
    if sys.argv[1:]:
        Path(sys.argv[1], "0_2.pickle").write_bytes(pickle.dumps(objects(), 4))
        for file in Path(__file__).with_name("__pycache__").glob("*.nb?"):
            file.rename(Path(sys.argv[1], file.name))
