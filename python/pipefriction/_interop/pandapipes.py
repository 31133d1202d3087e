"""pandapipes' two friction functions, with its own parameter names, for any `Model`."""

import sys
import warnings
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from .. import _core
from .._model import Model, overrides_call

# pandapipes multiplies the factor by the flow, so it must stay finite. Its own Jacobian takes no
# flow to be smaller than this (kg/s).
_SMALLEST_FLOW = 1e-8
_ELEMENT_COLUMN = 1  # of its table of branches
_PIPES_NAMED = 3


class _State(NamedTuple):
    reynolds: Any
    per_flow: Any
    """Re over the mass flow."""
    roughness: Any
    is_pipe: Any
    """Valves, pumps and compressors are branches of no length, on which friction does nothing."""

    @classmethod
    def of(cls, m: Any, eta: Any, d: Any, k: Any, lengths: Any, area: Any) -> "_State":
        with np.errstate(all="ignore"):
            per_flow = d / (eta * area)
            reynolds = np.maximum(np.abs(m), _SMALLEST_FLOW) * per_flow
            return cls(reynolds, per_flow, np.where(lengths == 0, 0.0, k / d), lengths != 0)


def _silent(operation: str, model: Model) -> _core.Function:
    return _core.Function(operation, model._spec, silent=True)


def _takes_laminar(model: Model, state: _State, factor: Any) -> Any:
    """Where a turbulent formula has no value for want of flow, as in an idle pipe."""
    creeping = (state.reynolds > 0) & (state.reynolds <= model.reynolds_laminar)
    return ~np.isfinite(factor) & creeping & (state.roughness >= 0) & (state.roughness <= 1)


class Friction:
    def __init__(self, current_model: Callable[[], Model]) -> None:
        self._current_model = current_model

    def calc_lambda(
        self,
        m: Any,
        eta: Any,
        d: Any,
        k: Any,
        gas_mode: Any,
        friction_model: Any,
        lengths: Any,
        options: Any,
        area: Any,
    ) -> tuple[Any, Any]:
        model, state = self._current_model(), _State.of(m, eta, d, k, lengths, area)
        law = model if overrides_call(model) else _silent("friction_factor", model)
        factor = law(state.reynolds, state.roughness)
        if not np.isfinite(factor).all():
            with np.errstate(all="ignore"):
                factor = np.where(_takes_laminar(model, state, factor), 64 / state.reynolds, factor)
            factor[~state.is_pipe & ~np.isfinite(factor)] = 0.0
            # A NaN flow or viscosity means that pandapipes has diverged, which it says itself.
            faulty = np.flatnonzero(~np.isfinite(factor) & ~np.isnan(m + eta))
            if faulty.size:
                causes = [
                    _cause(model, state, eta[i], d[i], k[i], i) for i in faulty[:_PIPES_NAMED]
                ]
                _warn(sys._getframe(1).f_locals, faulty, causes)
        return factor, np.abs(m) * state.per_flow

    def calc_der_lambda(
        self,
        m: Any,
        eta: Any,
        d: Any,
        k: Any,
        friction_model: Any,
        lambda_pipe: Any,
        area: Any,
        re: Any,
        lengths: Any,
    ) -> Any:
        model, state = self._current_model(), _State.of(m, eta, d, k, lengths, area)
        own = type(model).grad is Model.grad
        law = _silent("friction_factor_grad", model) if own else model.grad
        factor, slope, _ = law(state.reynolds, state.roughness)
        with np.errstate(all="ignore"):
            slope = np.where(_takes_laminar(model, state, factor), -64 / state.reynolds**2, slope)
            slope = slope * state.per_flow * np.sign(m)
        return np.where(state.is_pipe & np.isfinite(slope), slope, 0.0)


def _cause(model: Model, state: _State, viscosity: float, d: float, k: float, i: int) -> str:
    if not 0 < viscosity < np.inf:
        return f"the fluid's viscosity there is {viscosity:g} Pa s"
    if not 0 < d < np.inf:
        return f"its diameter is {1e3 * d:g} mm"
    if k > d:
        return f"its roughness of {1e3 * k:g} mm is above its diameter of {1e3 * d:g} mm"
    if not k >= 0:
        return f"its roughness is {1e3 * k:g} mm"
    return f"{model.kernel} has no value at Re = {state.reynolds[i]:g} and r = {k / d:g}"


def _warn(caller: dict[str, Any], rows: Any, causes: list[str]) -> None:
    """pandapipes passes bare columns, so the pipes' identities come from the calling frame."""
    branches = caller.get("branch_pit_slice", caller.get("branch_pit"))
    lines = []
    for row, cause in zip(rows, causes, strict=False):
        if branches is None:
            lines.append(f"branch {row}: {cause}")
            continue
        index = int(branches[row, _ELEMENT_COLUMN])
        name = caller["net"].pipe["name"].get(index)
        lines.append(f"pipe {index}{f' ({name!r})' if isinstance(name, str) else ''}: {cause}")
    count = (
        "1 friction factor is NaN" if rows.size == 1 else f"{rows.size} friction factors are NaN"
    )
    warnings.warn("; ".join([*dict.fromkeys(lines), count]), _core.DomainWarning, stacklevel=3)
