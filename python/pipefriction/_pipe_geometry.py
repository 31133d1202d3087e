"""Checks the arrays that describe a set of pipes, and prepares them for the kernels."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._compiled import DEFAULT_SPEC
from ._interop import geometry

# In the order of the operation's inputs. To it, a friction factor of 0 means that none is given.
DEFAULTS = {
    "diameter": math.nan,
    "length": math.nan,
    "roughness": 0.0,
    "friction_factor": 0.0,
    "efficiency": 1.0,
    "loss_coefficient": 0.0,
}
_PREPARE = _core.Function("pipe_geometry", DEFAULT_SPEC)


# Each argument's lowest and highest value, those in words, and the likely slip above them.
_RULES = {row[0]: row[1:] for row in _core.describe("pipe_geometry")[0]}


class Geometry(NamedTuple):
    values: Mapping[str, Any]
    """What was given, in SI and in one order: floats, or frozen arrays."""
    labels: geometry.Labels | None
    prepared: tuple[Any, ...]
    """Floats for one pipe, so that floats give floats."""
    has_quadratic: bool


def prepare(given: dict[str, Any]) -> Geometry:
    """`given` has the diameter, the length, and any others of `DEFAULTS`."""
    if _is_one_good_pipe(given):
        prepared = _PREPARE(*{**DEFAULTS, **given}.values())
        return Geometry(given, None, prepared, prepared[-1] > 0)

    arrays, labels = geometry.read(given)
    shape = np.broadcast(*arrays.values()).shape
    _check(arrays, shape, labels)
    *columns, quadratic = _PREPARE(
        *{**DEFAULTS, **arrays}.values(), out=tuple(_on_cache_line(shape) for _ in range(4))
    )
    has_quadratic = bool(quadratic.any())
    prepared = (*columns, quadratic if has_quadratic else 0.0)
    return Geometry(
        arrays, labels, prepared if shape else tuple(map(float, prepared)), has_quadratic
    )


def take(whole: Geometry, index: Any) -> dict[str, Any]:
    """Return the arguments of `Pipes` for the pipes at a NumPy index."""
    shape = np.shape(whole.prepared[0])
    given = {
        name: np.broadcast_to(value, shape)[index] if np.ndim(value) or not shape else float(value)
        for name, value in whole.values.items()
    }
    if whole.labels is not None and (kept := whole.labels.at(index, shape)) is not None:
        given[whole.labels.argument] = kept
    return given


def _is_one_good_pipe(given: dict[str, Any]) -> bool:
    """NumPy would take a hundred times as long to tell."""
    for name, value in given.items():
        lowest, highest, _, _ = _RULES[name]
        if type(value) not in (float, int, np.float64) or not lowest <= value <= highest:
            return False
    return bool(
        given.get("roughness", 0) <= given["diameter"] and given.get("friction_factor") != 0
    )


def _check(
    arrays: Mapping[str, NDArray[np.float64]],
    shape: tuple[int, ...],
    labels: geometry.Labels | None,
) -> None:
    def require(name: str, good: Any, rule: str, hint_above: str = "") -> None:
        if good.all():
            return
        index = tuple(np.argwhere(~np.broadcast_to(good, shape))[0].tolist()) if shape else ()
        place = f" at index {index[0] if len(index) == 1 else index}" if index else ""
        if labels is not None and (label := labels.of(index)):
            place += f", pipe {label}"
        value = np.broadcast_to(arrays[name], shape)[index]
        raise ValueError(
            f"{name} must be {rule}, got {value:g}{place}{hint_above * int(value > 0)}"
        )

    if 0 in shape:
        return
    require("diameter", arrays["diameter"] > 0, "positive")
    if "friction_factor" in arrays:
        require("friction_factor", arrays["friction_factor"] > 0, "positive and finite")
    for name, values in arrays.items():
        lowest, highest, words, hint = _RULES[name]
        require(name, (values >= lowest) & (values <= highest), words, f" ({hint})" if hint else "")
    if "roughness" in arrays:
        fits = arrays["roughness"] <= arrays["diameter"]
        hint = " (roughness in mm against a diameter in m?)"
        require("roughness", fits, "at most the diameter", hint)


def _on_cache_line(shape: tuple[int, ...]) -> NDArray[np.float64]:
    """An empty array whose SIMD loads do not straddle cache lines."""
    size = math.prod(shape)
    spare = np.empty(size + 7)
    start = -spare.ctypes.data % 64 // 8
    return spare[start : start + size].reshape(shape)
