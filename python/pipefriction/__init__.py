"""The Darcy friction factor: exact, smooth from zero flow upward, with derivatives."""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

from . import _core
from ._core import AccelerationWarning, DomainWarning
from ._friction import (
    colebrook,
    colebrook_lambertw,
    colebrook_newton,
    friction_factor,
    friction_factor_grad,
)
from ._installation import get_include, simd_backend
from ._methods import Method, methods
from ._model import Model
from ._pipes import Pipes
from ._regime import Regime, flow_regime
from ._trace import Trace, trace_colebrook

__version__ = _core.version

__all__ = [
    "AccelerationWarning",
    "DomainWarning",
    "Method",
    "Model",
    "Pipes",
    "Regime",
    "Trace",
    "colebrook",
    "colebrook_lambertw",
    "colebrook_newton",
    "flow_regime",
    "friction_factor",
    "friction_factor_grad",
    "get_include",
    "methods",
    "simd_backend",
    "trace_colebrook",
]

_SUBMODULES = ("analysis", "correlations", "hydraulics", "pandapipes", "plot", "symbolic")

if _TYPE_CHECKING:
    from . import analysis as analysis
    from . import correlations as correlations
    from . import hydraulics as hydraulics
    from . import pandapipes as pandapipes
    from . import plot as plot
    from . import symbolic as symbolic
else:

    def __getattr__(name: str) -> object:
        if name in _SUBMODULES:
            return _import_module(f"{__name__}.{name}")
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *_SUBMODULES})


# Pickles name classes by module, and only this one is promised to stay.
for _class in (Method, Model, Pipes, Regime, Trace):
    _class.__module__ = __name__
