"""Matches the labels of one axis with those of another."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._checks import warn
from .kinds import is_pandas


def indexes(value: Any) -> list[Any]:
    """A pandas Index for each axis of a Series, DataFrame or DataArray; None where it has none."""
    if is_pandas(value):
        return list(value.axes)
    return [getattr(value, "indexes", {}).get(dim) for dim in value.dims]


def places(wanted: Any, among: Any) -> NDArray[np.intp]:
    """Where each wanted label is; -1 if it is missing, or cannot be told from another."""
    if wanted.equals(among):
        return np.arange(len(wanted))
    if among.is_unique and among.nlevels == wanted.nlevels:
        return np.asarray(among.get_indexer(wanted))
    return np.full(len(wanted), -1)


def is_reordering(given: Any, reference: Any) -> bool:
    same_size = len(given) == len(reference)
    return same_size and reference.is_unique and bool((places(reference, given) >= 0).all())


def order_for(name: str, given: Any, reference: Any, owner: str) -> NDArray[np.intp] | None:
    """What to take from `given` to get the order of `reference`; None to take it as it is."""
    if given is None or reference is None or given.equals(reference):
        return None
    if is_reordering(given, reference):
        return places(reference, given)
    warn_by_position(name, given, reference, owner)
    return None


def warn_by_position(name: str, given: Any, reference: Any, owner: str) -> None:
    difference = (
        f"the labels of {name} ({_few(given)}) are not those of {owner} ({_few(reference)})"
    )
    if len(given) != len(reference) and 1 not in (len(given), len(reference)):
        raise ValueError(f"{difference}, and {len(given)} do not broadcast with {len(reference)}")
    if not (given.is_unique and reference.is_unique):
        difference += " in their order, and some repeat"
    warn(f"{difference}, so they are matched by position; pass plain arrays if you mean that")


def _few(index: Any) -> str:
    return ", ".join(map(repr, index[:3].tolist())) + (", ..." if len(index) > 3 else "")
