"""The units that gas engineers type."""

from typing import NamedTuple

from . import fields
from .fields import InputError

ATMOSPHERE = 101325.0
_POUND = 0.45359237
_PSI = _POUND * 9.80665 / 0.0254**2
_CUBIC_FOOT = 0.3048**3
_DAY = 86400


class Scale(NamedTuple):
    size: float
    zero: float = 0.0


_TWO_SIDED = {"bar": 1e5, "mbar": 100.0, "psi": _PSI, "kPa": 1e3, "MPa": 1e6}
PRESSURES = {
    **{f"{name}a": Scale(size) for name, size in _TWO_SIDED.items()},
    **{f"{name}g": Scale(size, ATMOSPHERE) for name, size in _TWO_SIDED.items()},
    **{"Pa": Scale(1), "kPa": Scale(1e3), "MPa": Scale(1e6), "atm": Scale(ATMOSPHERE)},
}
TEMPERATURES = {
    "K": Scale(1),
    "C": Scale(1, 273.15),
    "F": Scale(5 / 9, 459.67 * 5 / 9),
    "R": Scale(5 / 9),
}
VISCOSITIES = {"Pa s": 1.0, "cP": 1e-3, "mPa s": 1e-3, "uPa s": 1e-6, "lb/ft s": _POUND / 0.3048}
MOLAR_MASSES = {"g/mol": 1e-3, "kg/kmol": 1e-3, "lb/lbmol": 1e-3, "kg/mol": 1.0}
MASS_FLOWS = {"kg/s": 1.0, "kg/h": 1 / 3600, "t/h": 1 / 3.6, "lb/s": _POUND, "lb/h": _POUND / 3600}


class StandardFlow(NamedTuple):
    size: float
    """In m³/s at the base conditions."""
    temperature: str
    pressure: str


_AMERICAN, _NORMAL, _STANDARD = ("60F", "14.696psia"), ("0C", "1.01325bara"), ("15C", "1.01325bara")
_PERIODS = {"d": _DAY, "h": 3600, "s": 1}
STANDARD_FLOWS = {
    "MMscfd": StandardFlow(1e6 * _CUBIC_FOOT / _DAY, *_AMERICAN),
    "Mscfd": StandardFlow(1e3 * _CUBIC_FOOT / _DAY, *_AMERICAN),
    "scfd": StandardFlow(_CUBIC_FOOT / _DAY, *_AMERICAN),
    "scfh": StandardFlow(_CUBIC_FOOT / 3600, *_AMERICAN),
    "scfm": StandardFlow(_CUBIC_FOOT / 60, *_AMERICAN),
    **{f"Nm3/{period}": StandardFlow(1 / time, *_NORMAL) for period, time in _PERIODS.items()},
    **{f"Sm3/{period}": StandardFlow(1 / time, *_STANDARD) for period, time in _PERIODS.items()},
}
WORDS = {
    unit.lower()
    for units in (
        PRESSURES,
        _TWO_SIDED,
        TEMPERATURES,
        VISCOSITIES,
        MOLAR_MASSES,
        MASS_FLOWS,
        STANDARD_FLOWS,
    )
    for unit in units
} | {"°c", "°f", "°r", "mmscf/d"}


class Reading(NamedTuple):
    value: float
    unit: str


def _zero(scale: Scale, unit: str, atmosphere: float) -> float:
    return atmosphere if unit in PRESSURES and scale.zero else scale.zero


def _on_scale(
    field: str, digits: str, unit: str | None, scales: dict[str, Scale], atmosphere: float = 0.0
) -> Reading:
    value = fields.number(field, digits)
    if unit is None:
        raise InputError(field, f"{digits.strip()} needs a unit: {', '.join(scales)}")
    unit = fields.spelled(field, unit, scales)
    absolute = value * scales[unit].size + _zero(scales[unit], unit, atmosphere)
    if not absolute > 0:
        raise InputError(field, f"{value:g} {unit} is not above absolute zero")
    return Reading(fields.positive(field, absolute), unit)


def pressure(field: str, text: str, atmosphere: float = ATMOSPHERE) -> Reading:
    """In Pa, absolute. A gauge pressure is above `atmosphere`."""
    digits, unit = fields.split_unit(field, text)
    if unit in ("bar", "mbar", "psi"):
        raise InputError(field, f"is {text.strip()} absolute or gauge? Write {unit}a or {unit}g")
    plain = unit and unit.replace("abs", "a").replace("gauge", "g")
    return _on_scale(field, digits, plain, PRESSURES, atmosphere)


def is_gauge(field: str, text: str | None) -> bool:
    return text is not None and PRESSURES[pressure(field, text, 1e30).unit].zero > 0


def in_unit(value: float, unit: str, atmosphere: float = ATMOSPHERE) -> float:
    scale = {**PRESSURES, **TEMPERATURES}[unit]
    return (value - _zero(scale, unit, atmosphere)) / scale.size


def temperature(field: str, text: str) -> Reading:
    """In K."""
    return _on_scale(field, *fields.split_unit(field, text), TEMPERATURES)


def flow(field: str, text: str) -> Reading:
    """In its own unit: a volume means a mass only once the gas is known."""
    digits, unit = fields.split_unit(field, text)
    value = fields.number(field, digits)
    known = [*MASS_FLOWS, *STANDARD_FLOWS]
    if unit is None and value != 0:
        raise InputError(field, f"{text.strip()} needs a unit: {', '.join(known)}")
    if unit is not None and unit.startswith("m3/"):
        raise InputError(field, f"at which conditions? Write N{unit} (0 C) or S{unit} (15 C)")
    if value != 0:
        fields.within(field, abs(value), 1e-30, 1e30, "0, or between 1e-30 and 1e30 in size")
    plain = (unit or "kg/s").replace("scf/", "scf").replace("/hr", "/h").replace("/day", "/d")
    return Reading(value, fields.spelled(field, plain, known))
