"""The five cross-sections, and their dimensions."""

from collections.abc import Sequence
from typing import NamedTuple

from .. import _core
from .._compiled import DEFAULT_SPEC
from .fields import InputError

DIMENSIONS = {
    "circle": ("diameter",),
    "square": ("side",),
    "rectangle": ("width", "height"),
    "open-channel": ("depth", "width"),
    "triangle": ("side",),
}
DIMENSION_NAMES = tuple(dict.fromkeys(name for names in DIMENSIONS.values() for name in names))


class Section(NamedTuple):
    hydraulic_diameter: float
    area: float
    laminar_constant: float

    def relative_roughness(self, field: str, roughness: float) -> float:
        if roughness < 0:
            raise InputError(field, "must be at least 0")
        if roughness > self.hydraulic_diameter:
            raise InputError(field, "is larger than the hydraulic diameter; check the units")
        return roughness / self.hydraulic_diameter


def section(shape: str, dimensions: Sequence[float]) -> Section:
    return Section(*_core.Function(f"section_{shape.replace('-', '_')}", DEFAULT_SPEC)(*dimensions))
