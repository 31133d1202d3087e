"""Lets pandapipes take its friction factors and their slopes from a `Model`."""

import inspect
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from types import ModuleType
from typing import Any, NamedTuple

from ._installation import import_extra as _import_extra
from ._interop.pandapipes import Friction as _Friction
from ._model import Model
from ._model import model_or_default as _model_or_default

__all__ = ["use"]

_KNOWN_VERSIONS = ("0.14", "0.15", "0.16")
_REPLACED = ("calc_lambda", "calc_der_lambda")


class _Block(NamedTuple):
    model: Model
    thread: int


class _Patch:
    """In place from the first open block until the last one closes, in whatever order they do."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._open: dict[object, _Block] = {}
        self._entered: ContextVar[tuple[object, ...]] = ContextVar("blocks", default=())
        self._originals: dict[str, Any] = {}
        self._latest = _model_or_default(None)
        self._friction = _Friction(self._current_model)

    @contextmanager
    def applied(self, module: ModuleType, version: str, model: Model) -> Iterator[None]:
        key = object()
        with self._lock:
            if not self._open:
                self._replace(module, version)
            self._open[key] = _Block(model, threading.get_ident())
            self._latest = model
            self._entered.set((*(k for k in self._entered.get() if k in self._open), key))
        try:
            yield
        finally:
            with self._lock:
                del self._open[key]
                if not self._open:
                    vars(module).update(self._originals)

    def _replace(self, module: ModuleType, version: str) -> None:
        originals = {name: getattr(module, name, None) for name in _REPLACED}
        for name, original in originals.items():
            expected = list(inspect.signature(getattr(self._friction, name)).parameters)
            if not callable(original) or list(inspect.signature(original).parameters) != expected:
                raise RuntimeError(
                    f"pandapipes {version} has no {name}({', '.join(expected)}) to replace"
                )
        self._originals = originals
        vars(module).update({name: getattr(self._friction, name) for name in _REPLACED})

    def _current_model(self) -> Model:
        """That of the caller's innermost block. A thread with none shares the latest."""
        with self._lock:
            blocks = dict(self._open)
        for key in reversed(self._entered.get()):
            if key in blocks:
                return blocks[key].model
        innermost = {block.thread: block.model for block in blocks.values()}
        model = next(reversed(blocks.values())).model if blocks else self._latest
        if len(set(innermost.values())) > 1:
            warnings.warn(
                f"other threads use several models, and this one gets the latest, {model!r}; "
                "open a pipefriction.pandapipes.use block in it",
                stacklevel=3,
            )
        return model


_PATCH = _Patch()


@contextmanager
def use(model: Model | str | None = None) -> Iterator[Model]:
    """Make every `pandapipes.pipeflow` in the block use `model`, whatever its `friction_model`.

    pandapipes has no plug-in point, so this replaces two of its functions until the last block
    closes. Each thread or task gets the model of its own innermost block; one without a block gets
    that of the latest. A version that has not been tested is a `RuntimeError`.
    """
    model = _model_or_default(model)
    version = _import_extra("pandapipes", "pandapipes").__version__
    if ".".join(version.split(".")[:2]) not in _KNOWN_VERSIONS:
        known = ", ".join(_KNOWN_VERSIONS)
        raise RuntimeError(f"pandapipes {version} is not supported; the known versions are {known}")
    module = _import_extra("pandapipes.pf.derivative_calculation", "pandapipes")
    with _PATCH.applied(module, version, model):
        yield model
