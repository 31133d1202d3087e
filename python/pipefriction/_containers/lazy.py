"""Builds Dask's graphs. Nothing is computed here, and each result is a graph of its own."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from .kinds import is_lazy, is_lazy_pandas


@dataclass(frozen=True)
class _SingleOutput:
    """Stands in for the ufunc in a Dask graph, which must pickle and takes only one output."""

    function: Callable[..., Any]
    index: int | None
    label: str

    nout = 1
    signature = None

    @property
    def __name__(self) -> str:
        return self.label

    def __call__(self, *inputs: Any, **options: Any) -> Any:
        if self.index is None:
            return self.function(*inputs, **options)
        # With `where`, Dask hands over the one output to start from.
        out = options.pop("out", None)
        if out is None:
            return self.function(*inputs, **options)[self.index]
        np.copyto(out, self.function(*inputs)[self.index], **options)
        return out


def each_output(
    ufunc: np.ufunc,
    function: Callable[..., Any],
    inputs: Sequence[Any],
    out: Any,
    options: Sequence[dict[str, Any]],
) -> list[Any]:
    leader = next(filter(is_lazy_pandas, inputs), None)
    leader = next(filter(is_lazy, inputs)) if leader is None else leader
    count = ufunc.nout
    results = []
    for index, target in enumerate(out if isinstance(out, tuple) else (out,) * count):
        single = _SingleOutput(function, index if count > 1 else None, ufunc.__name__)
        into = {} if target is None else {"out": (target,)}
        result = leader.__array_ufunc__(single, "__call__", *inputs, **options[index], **into)
        if result is NotImplemented:
            kinds = ", ".join(type(value).__name__ for value in inputs)
            raise TypeError(f"{ufunc.__name__}() cannot combine {kinds} lazily")
        results.append(result)
    return results
