"""The example solver in bench/."""

import numpy as np
from numpy.testing import assert_allclose

from bench import gas_grid


def test_the_example_solver_converges_from_zero_flow():
    grid = gas_grid.make_grid()
    solution = gas_grid.solve(grid, gas_grid.smooth_law(grid))
    assert grid.pipes.diameter.size >= 10**4
    assert solution.iterations <= 10
    assert np.abs(grid.incidence.T @ solution.flow - grid.demand).max() <= 1e-10 * grid.demand.sum()
    flow = grid.pipes.mass_flow(
        grid.incidence @ solution.squared_drop, 1 / (2 * gas_grid.ZRT), gas_grid.VISCOSITY
    )
    assert_allclose(flow, solution.flow, atol=1e-9)
