"""Dask's arrays and DataFrames. Nothing is computed here, and each result is a graph of its own."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from . import labels
from .call import Call, as_tuple, one_or_tuple
from .kinds import is_lazy, is_lazy_pandas, is_pandas
from .numbers import as_operand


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


def _each_output(
    call: Call,
    function: Callable[..., Any],
    inputs: Sequence[Any],
    out: Any,
    options: Sequence[dict[str, Any]],
) -> Any:
    leader = next(filter(is_lazy_pandas, inputs), None)
    leader = next(filter(is_lazy, inputs)) if leader is None else leader
    count = call.ufunc.nout
    results = []
    for index, target in enumerate(out if isinstance(out, tuple) else (out,) * count):
        single = _SingleOutput(function, index if count > 1 else None, call.ufunc.__name__)
        into = {} if target is None else {"out": (target,)}
        result = leader.__array_ufunc__(single, "__call__", *inputs, **options[index], **into)
        if result is NotImplemented:
            kinds = ", ".join(type(value).__name__ for value in inputs)
            raise TypeError(f"{call.ufunc.__name__}() cannot combine {kinds} lazily")
        results.append(result)
    return one_or_tuple(results)


def on_arrays(
    call: Call, inputs: Sequence[Any], dtype: np.dtype[Any], out: Any, options: dict[str, Any]
) -> Any:
    # Without the dtype, Dask would find it by calling us on uninitialised memory.
    every = [{**options, "dtype": dtype}] * call.ufunc.nout
    return _each_output(call, call.portable(), inputs, out, every)


@dataclass(frozen=True)
class _OnPartition:
    """Holds the arguments that are in memory, and gives each partition its rows of them."""

    function: Callable[..., Any]
    arguments: Sequence[tuple[str, Any]]
    """None stands for a lazy one. The last is `where`."""

    def __call__(self, *partitions: Any) -> Any:
        leader = max(partitions, key=lambda partition: partition.ndim)
        lazy = iter(partitions)
        *inputs, where = (
            next(lazy) if value is None else _rows_for(leader, name, value)
            for name, value in self.arguments
        )
        return self.function(*inputs, where=where)


def _rows_for(partition: Any, name: str, value: Any) -> Any:
    if not is_pandas(value) or value.ndim != partition.ndim:
        return value
    rows = labels.places(partition.index, value.index)
    if (rows >= 0).all():
        return value.iloc[rows].set_axis(partition.index).rename(_name_of(partition))
    if name != "the pipes":
        return value.reindex(partition.index)
    raise ValueError(f"the pipes have no single label {partition.index[rows < 0][0]!r}")


def _name_of(partition: Any) -> Any:
    return partition.name if partition.ndim == 1 else {}


def on_frames(call: Call, inputs: Sequence[Any], out: Any, where: Any) -> Any:
    """The pipes are the columns of a DataFrame, or the index of a Series."""
    import pandas as pd

    named = [*call.named(inputs), ("where", where)]
    lazy = [value for _, value in named if is_lazy(value)]
    by_rows = max(value.ndim for value in lazy) == 1
    pipes = None if call.labels is None else labels.indexes(call.labels)[-1]

    def held(name: str, value: Any) -> Any:
        if is_lazy(value):
            return None
        if is_pandas(value) or value is True:
            return value
        value = np.asarray(value) if name == "where" else as_operand(name, value)
        if not by_rows or np.ndim(value) == 0:
            return value
        if pipes is None or value.shape != (len(pipes),):
            raise TypeError(
                f"the rows of a Dask Series have no order to match {name} with; "
                "give pandas Series, so that they are matched by label"
            )
        return pd.Series(value, pipes)

    portable = call.portable(None if by_rows else call.labels)
    function = _OnPartition(portable, [(name, held(name, value)) for name, value in named])
    # Left to itself, Dask finds the result's type by calling us on made-up numbers.
    empty = [value._meta if is_lazy_pandas(value) else np.empty(0) for value in lazy]
    metas = as_tuple(function(*empty))
    return _each_output(call, function, lazy, out, [{"meta": meta} for meta in metas])
