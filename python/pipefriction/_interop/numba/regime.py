"""flow_regime, which turns an operation's doubles into codes."""

from typing import Any

import numpy as np
from numba import extending
from numba.core import errors, types

from ... import _checks
from ..._regime import CLASSIFIERS, Regime, flow_regime


def _choose(reynolds: Any, relative_roughness: Any = 0.0, criterion: Any = "guzman_rojo") -> Any:
    name = getattr(criterion, "literal_value", getattr(criterion, "value", criterion))
    try:
        classify = CLASSIFIERS[_checks.choice("criterion", name, tuple(CLASSIFIERS))]
    except ValueError as error:
        raise errors.TypingError(f"{error}; only a constant is supported in numba") from None
    undefined = float(Regime.UNDEFINED)

    # numba compares these signatures with the one above, annotations included.
    def on_arrays(
        reynolds: Any, relative_roughness: Any = 0.0, criterion: Any = "guzman_rojo"
    ) -> Any:
        return np.fmax(classify(reynolds, relative_roughness), undefined).astype(np.int8)

    def on_numbers(
        reynolds: Any, relative_roughness: Any = 0.0, criterion: Any = "guzman_rojo"
    ) -> Any:
        return np.int8(np.fmax(classify(reynolds, relative_roughness), undefined))

    has_array = any(isinstance(x, types.Array) for x in (reynolds, relative_roughness))
    return on_arrays if has_array else on_numbers


extending.overload(flow_regime, prefer_literal=True)(_choose)
