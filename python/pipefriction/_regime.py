"""The name of a flow's regime."""

from enum import IntEnum
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _checks
from ._compiled import compiled
from ._containers import kinds


class Regime(IntEnum):
    """What `flow_regime` returns. UNDEFINED stands where another function would give NaN."""

    UNDEFINED = 0
    LAMINAR = 1
    CRITICAL = 2
    SMOOTH = 3
    MIXED = 4
    ROUGH = 5


@compiled(__name__)
def regime_guzman_rojo(
    reynolds: ArrayLike, relative_roughness: ArrayLike, *, out: Any = None, where: ArrayLike = True
) -> Any: ...


@compiled(__name__)
def regime_chis(
    reynolds: ArrayLike, relative_roughness: ArrayLike, *, out: Any = None, where: ArrayLike = True
) -> Any: ...


CLASSIFIERS = {"guzman_rojo": regime_guzman_rojo, "chis": regime_chis}


def flow_regime(
    reynolds: ArrayLike, relative_roughness: ArrayLike = 0.0, *, criterion: str = "guzman_rojo"
) -> Any:
    """Return a `Regime`, or for arrays an int8 array of its values.

    "guzman_rojo": laminar up to Re = 2000, critical below 4000, then smooth up to
    Re^0.9 r = 31 and rough from 448. "chis": laminar below 2000, critical up to 3000, then smooth
    below Re1 and rough above Re2, which depend on the roughness.

    >>> pf.flow_regime(1e6, 1e-3)
    <Regime.MIXED: 4>
    """
    classify = CLASSIFIERS[_checks.choice("criterion", criterion, tuple(CLASSIFIERS))]
    codes = classify(reynolds, relative_roughness)
    if isinstance(codes, float | np.generic):
        return Regime(int(np.fmax(codes, Regime.UNDEFINED.value)))
    if kinds.is_polars(codes):
        from polars import Int8

        return codes.fill_nan(None).fill_null(Regime.UNDEFINED.value).cast(Int8)
    # pandas' NA passes through fmax, and no integer holds it.
    fill = getattr(codes, "fillna", partial(np.fmax, codes))
    return fill(Regime.UNDEFINED.value).astype(np.int8)
