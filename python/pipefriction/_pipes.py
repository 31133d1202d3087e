"""Pressure drop and mass flow for a set of pipes."""

import math
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._interop import geometry as _geometry
from ._model import Model, model_for_core

# D^4 and its inverse must be doubles.
_DIAMETER_RANGE = (1e-50, 1e50)


def _check_geometry(labels: _geometry.Labels | None, *geometry: NDArray[np.float64]) -> None:
    def require(name: str, values: Any, good: Any, rule: str, hint: str = "") -> None:
        if not np.all(good):
            index = tuple(np.argwhere(~good)[0].tolist()) if values.ndim else ()
            place = f" at index {index[0] if len(index) == 1 else index}" if index else ""
            if labels is not None and (label := labels.of(index)):
                place += f", pipe {label}"
            raise ValueError(f"{name} must be {rule}, got {values[index]:g}{place}{hint}")

    diameter, length, roughness = np.broadcast_arrays(*geometry)
    require("diameter", diameter, diameter > 0, "positive")
    lowest, highest = _DIAMETER_RANGE
    plausible = (diameter >= lowest) & (diameter <= highest)
    require("diameter", diameter, plausible, f"between {lowest:g} and {highest:g}")
    require("length", length, (length >= 0) & (length <= highest), "at least 0 and finite")
    require("roughness", roughness, roughness >= 0, "at least 0")
    hint = " (roughness in mm against a diameter in m?)"
    require("roughness", roughness, roughness <= diameter, "at most the diameter", hint)


def _on_cache_line(shape: tuple[int, ...]) -> NDArray[np.float64]:
    """An empty array whose SIMD loads do not straddle cache lines."""
    size = math.prod(shape)
    spare = np.empty(size + 7)
    start = -spare.ctypes.data % 64 // 8
    return spare[start : start + size].reshape(shape)


def _prepare(model: Model, geometry: tuple[NDArray[np.float64], ...]) -> tuple[Any, ...]:
    shape = np.broadcast(*geometry).shape
    prepared = tuple(_on_cache_line(shape) for _ in range(3))
    _core.Function("pipe_geometry", model._spec)(*geometry, out=prepared)
    # One pipe stays Python floats, so that floats give floats.
    return prepared if shape else tuple(map(float, prepared))


def _bind(operation: str, model: Model, prepared: tuple[Any, ...], labels: Any) -> _core.Function:
    function = _core.Function(operation, model._spec, prepared=prepared, stacklevel=2)
    vars(function)["_labels"] = None if labels is None else labels.template
    return function


class Pipes:
    """Circular pipes whose geometry is checked and prepared once. SI units throughout.

    `diameter`, `length` and the absolute `roughness` are in m and broadcast together. Every method
    is an array function whose arguments broadcast against them, so a matrix of scenarios works on
    a row of pipes. `viscosity` is dynamic (Pa s), `zrt` is Z R T = p/rho (J/kg), pressures are
    absolute (Pa), and `rise` is the outlet's height above the inlet (m).

    >>> pipes = pf.Pipes(diameter=0.1, length=100.0, roughness=4.5e-5)
    >>> round(pipes.pressure_drop(mass_flow=10.0, density=998.0, viscosity=1e-3))
    15839
    """

    def __init__(
        self,
        diameter: ArrayLike,
        length: ArrayLike,
        roughness: ArrayLike,
        *,
        model: Model | str | None = None,
    ) -> None:
        self._model = model_for_core(model)
        arrays, self._labels = _geometry.read(
            {"diameter": diameter, "length": length, "roughness": roughness}
        )
        self._geometry = tuple(arrays.values())
        _check_geometry(self._labels, *self._geometry)
        prepared = _prepare(self._model, self._geometry)
        bind = partial(_bind, model=self._model, prepared=prepared, labels=self._labels)
        self._shape: tuple[int, ...] = np.shape(prepared[0])
        self._pressure_drop = bind("pressure_drop")
        self._drop_and_slope = bind("pressure_drop_and_slope")
        self._mass_flow = bind("mass_flow")
        self._squared_drop_and_slope = bind("squared_pressure_drop_and_slope")
        self._outlet_pressure = bind("gas_outlet_pressure")
        self._gas_mass_flow = bind("gas_mass_flow")

    @property
    def diameter(self) -> NDArray[np.float64]:
        return self._geometry[0]

    @property
    def length(self) -> NDArray[np.float64]:
        return self._geometry[1]

    @property
    def roughness(self) -> NDArray[np.float64]:
        return self._geometry[2]

    @property
    def model(self) -> Model:
        return self._model

    def pressure_drop(
        self,
        mass_flow: ArrayLike,
        density: ArrayLike,
        viscosity: ArrayLike,
        out: Any = None,
        *,
        where: ArrayLike = True,
    ) -> Any:
        """Return the frictional drop in Pa, with the sign of the flow (kg/s)."""
        return self._pressure_drop(mass_flow, density, viscosity, out, where=where)

    def pressure_drop_and_slope(
        self,
        mass_flow: ArrayLike,
        density: ArrayLike,
        viscosity: ArrayLike,
        out: Any = None,
        *,
        where: ArrayLike = True,
    ) -> Any:
        """Return `(dp, d dp / d mass_flow)`. At zero flow the slope is the laminar one."""
        return self._drop_and_slope(mass_flow, density, viscosity, out, where=where)

    def mass_flow(
        self,
        pressure_drop: ArrayLike,
        density: ArrayLike,
        viscosity: ArrayLike,
        out: Any = None,
        *,
        where: ArrayLike = True,
    ) -> Any:
        """Return the flow that gives a drop: the inverse of `pressure_drop`.

        A drop inside a jump, such as that of `transition="step"`, gives the flow at the jump.
        """
        return self._mass_flow(pressure_drop, density, viscosity, out, where=where)

    def squared_pressure_drop_and_slope(
        self,
        mass_flow: ArrayLike,
        zrt: ArrayLike,
        viscosity: ArrayLike,
        out: Any = None,
        *,
        where: ArrayLike = True,
    ) -> Any:
        """Return p_in² - p_out² in Pa² and its slope in the flow, for level isothermal gas."""
        return self._squared_drop_and_slope(mass_flow, zrt, viscosity, out, where=where)

    def gas_outlet_pressure(
        self,
        inlet_pressure: ArrayLike,
        mass_flow: ArrayLike,
        zrt: ArrayLike,
        viscosity: ArrayLike,
        *,
        rise: ArrayLike = 0.0,
        out: Any = None,
        where: ArrayLike = True,
    ) -> Any:
        """Return the outlet pressure of isothermal gas, without the acceleration term.

        A flow that the inlet pressure cannot drive gives NaN and a `DomainWarning`.
        """
        return self._outlet_pressure(
            inlet_pressure, mass_flow, zrt, viscosity, rise, out, where=where
        )

    def gas_mass_flow(
        self,
        inlet_pressure: ArrayLike,
        outlet_pressure: ArrayLike,
        zrt: ArrayLike,
        viscosity: ArrayLike,
        *,
        rise: ArrayLike = 0.0,
        out: Any = None,
        where: ArrayLike = True,
    ) -> Any:
        """Return the flow between two pressures: the inverse of `gas_outlet_pressure`."""
        return self._gas_mass_flow(
            inlet_pressure, outlet_pressure, zrt, viscosity, rise, out, where=where
        )

    def __reduce__(self) -> tuple[Any, ...]:
        given: dict[str, Any] = dict(
            zip(("diameter", "length", "roughness"), self._geometry, strict=True)
        )
        if self._labels is not None:
            given[self._labels.argument] = self._labels.template
        return partial(type(self), model=self._model), tuple(given.values())

    def __repr__(self) -> str:
        return f"<Pipes of shape {self._shape} with {self._model!r}>"
