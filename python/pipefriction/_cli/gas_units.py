"""The units that gas engineers type."""

import re
from typing import NamedTuple

from . import fields
from .fields import InputError

ATMOSPHERE = 101325.0
GRAVITY = 9.80665
_POUND, _INCH, _FOOT = 0.45359237, fields.LENGTH_UNITS["in"], fields.LENGTH_UNITS["ft"]

_TWO_SIDED = {
    **{"bar": 1e5, "mbar": 100.0, "psi": _POUND * GRAVITY / _INCH**2, "kg/cm2": 1e4 * GRAVITY},
    **{"Pa": 1.0, "hPa": 100.0, "kPa": 1e3, "MPa": 1e6},
}
_SI = ("Pa", "hPa", "kPa", "MPa")  # absolute even without an `a`
_HEIGHTS = {"in": _INCH, "m": 1.0, "cm": 1e-2, "mm": 1e-3}
_WATER_COLUMN = (
    r"""(in|inch|inches|i|"|''|\N{RIGHT DOUBLE QUOTATION MARK}|\N{PRIME}{2}|cm|mm|m)"""
    "(?:of)?(?:h2o|wc|wg|ws|aq|water(?:column)?)g?"
)
PRESSURE_HELP = "bara, barg, psia, psig, likewise mbar, kPa, MPa and kg/cm2; inH2O, mmH2O, atm"
# Each scale's step, and its zero, in K.
_TEMPERATURES = {"K": (1, 0), "C": (1, 273.15), "F": (5 / 9, 459.67 * 5 / 9), "R": (5 / 9, 0)}
_VISCOSITIES = {
    **{"Pa s": 1.0, "cP": 1e-3, "mPa s": 1e-3, "uPa s": 1e-6, "kg/m s": 1.0},
    **{"poise": 0.1, "uP": 1e-7},
    **{"lb/ft s": _POUND / _FOOT, "lb/ft h": _POUND / _FOOT / 3600},
}
MOLAR_MASSES = {"g/mol": 1e-3, "kg/kmol": 1e-3, "lb/lbmol": 1e-3, "kg/mol": 1.0}


class Reading(NamedTuple):
    value: float
    """In Pa or K, absolute."""
    unit: str
    step: float
    zero: float = 0.0

    @property
    def is_gauge(self) -> bool:
        return self.unit.endswith(("g", "H2O"))

    def shown(self, value: float, atmosphere: float | None = None) -> float:
        """Another absolute value in this unit; a gauge pressure is above `atmosphere`."""
        return (value - (atmosphere if atmosphere and self.is_gauge else self.zero)) / self.step

    @property
    def is_bare(self) -> bool:
        """Absolute, though it does not say so."""
        return self.unit in _SI


def _absolute(field: str, typed: float, unit: str, step: float, zero: float) -> Reading:
    if not typed * step + zero > 0:
        raise InputError(field, f"{typed:g} {unit} is not above absolute zero")
    return Reading(fields.positive(field, typed * step + zero), unit, step, zero)


def _number_and_unit(field: str, text: str, choices: str) -> tuple[float, str]:
    digits, unit = fields.split_unit(field, fields.as_decimal(field, text) or text)
    value = fields.number(field, digits)
    if unit is None:
        raise InputError(field, f"{text.strip()} needs a unit: {choices}")
    return value, unit


def pressure(field: str, text: str, atmosphere: float = ATMOSPHERE) -> Reading:
    """A gauge pressure is above `atmosphere`."""
    value, typed = _number_and_unit(field, text, PRESSURE_HELP)
    if column := re.fullmatch(_WATER_COLUMN, typed):
        height = column[1] if column[1] in _HEIGHTS else "in"
        return _absolute(field, value, height + "H2O", 1e3 * GRAVITY * _HEIGHTS[height], atmosphere)
    if typed == "atm":
        return _absolute(field, value, typed, ATMOSPHERE, 0)
    plain = typed.replace("abs", "a").replace("gauge", "g").replace("kgf", "kg")
    for base, step in _TWO_SIDED.items():
        side = plain.removeprefix(base.lower())
        if side == "" and base not in _SI:
            raise InputError(
                field, f"is {text.strip()} absolute or gauge? Write {base}a or {base}g"
            )
        if side in ("", "a", "g") and side != plain:
            return _absolute(field, value, base + side, step, atmosphere * (side == "g"))
    raise InputError(field, f"unknown unit {typed!r}; use {PRESSURE_HELP}")


def temperature(field: str, text: str) -> Reading:
    value, typed = _number_and_unit(field, text, ", ".join(_TEMPERATURES))
    unit = fields.spelled(field, typed, _TEMPERATURES)
    return _absolute(field, value, unit, *_TEMPERATURES[unit])


def viscosity(field: str, text: str) -> float:
    """In Pa s, which is also the unit of a bare number."""
    digits, unit = fields.split_unit(field, text)
    plain = re.sub("[-/](?=[sh])|(?<=lb)m|(?<=s)ec$|(?<=h)r$", "", unit or "pas")
    return fields.number(field, digits) * _VISCOSITIES[fields.spelled(field, plain, _VISCOSITIES)]


class _Base(NamedTuple):
    name: str
    size: float
    """In kg, or in m³."""
    noun: str
    multipliers: dict[str, float]
    conditions: tuple[str, str] | None = None


# To the American trade M is a thousand, and to the metric one a million.
_AMERICAN = {"": 1, "k": 1e3, "M": 1e3, "MM": 1e6, "B": 1e9}
_METRIC = {"": 1, "k": 1e3, "M": 1e6, "MM": 1e6}
_BASES = (
    _Base("kg", 1, "kg", {"": 1}),
    _Base("g", 1e-3, "grams", {"": 1}),
    _Base("t", 1e3, "tonnes", {"": 1, "k": 1e3}),
    _Base("lb", _POUND, "lb", {"": 1, "k": 1e3}),
    _Base("scf", _FOOT**3, "cubic feet", _AMERICAN, ("60F", "14.696psia")),
    _Base("cf", _FOOT**3, "cubic feet", _AMERICAN, ("60F", "14.696psia")),
    _Base("Nm3", 1, "m3", _METRIC, ("0C", "1.01325bara")),
    _Base("Sm3", 1, "m3", _METRIC, ("15C", "1.01325bara")),
    # Mscm is a thousand in some countries and a million in others, and so is left out.
    _Base("scm", 1, "m3", {"": 1, "k": 1e3, "MM": 1e6}, ("15C", "1.01325bara")),
    _Base("cm", 1, "m3", {"m": 1e6}, ("15C", "1.01325bara")),
)
_PERIODS = {
    "s": (1, "a second", "s|secs?|seconds?"),
    "min": (60, "a minute", "mins?|minutes?|(?<=cf)m|(?<=cf/)m"),
    "h": (3600, "an hour", "h|hrs?|hours?"),
    "d": (86400, "a day", "d|days?"),
}
_AMOUNTS = {1: "", 1e3: "thousand ", 1e6: "million ", 1e9: "billion "}
FLOW_HELP = (
    "kg, t, lb, scf, cf, Nm3 or Sm3 in a period from s to day, as in t/day, cfh, MMscfd, Nm3/h, "
    "MSm3/d or mcmd"
)


class FlowUnit(NamedTuple):
    name: str
    size: float
    """In kg/s, or in m³/s at the base conditions."""
    meaning: str
    conditions: tuple[str, str] | None
    """The usual base temperature and pressure; None for a mass."""


def flow_unit(field: str, text: str) -> FlowUnit:
    """A multiplier, a base and a period."""
    typed = fields.split_unit(field, "1 " + text)[1] or text
    plain = re.sub("(?<=lb)[ms](?=/)|(?<=t)onnes?", "", typed).replace("ft3", "cf")
    for base in _BASES:
        for multiplier, times in base.multipliers.items():
            stem = multiplier + base.name
            if not plain.startswith(stem.lower()):
                continue
            for period, (seconds, words, spellings) in _PERIODS.items():
                if re.compile(f"(?:/|per|p)?(?:{spellings})").fullmatch(plain, len(stem)):
                    name = stem + (period[0] if base.name.endswith(("cf", "cm")) else f"/{period}")
                    meaning = f"{_AMOUNTS[times]}{base.noun} {words}"
                    return FlowUnit(name, times * base.size / seconds, meaning, base.conditions)
    if bare := re.fullmatch("([km]?)(m3/.*)", plain):
        normal, standard = (f"{bare[1].replace('m', 'M')}{base}{bare[2]}" for base in "NS")
        raise InputError(field, f"at which conditions? Write {normal} (0 C) or {standard} (15 C)")
    if plain.startswith("mscm"):
        raise InputError(field, f"is the M of {typed} a thousand or a million? Write kSm3 or MSm3")
    raise InputError(field, f"unknown unit {typed!r}; use {FLOW_HELP}")


def flow(field: str, text: str) -> tuple[float, FlowUnit]:
    """In its own unit: a volume means a mass only once the gas is known."""
    digits, unit = fields.split_unit(field, text)
    value = fields.number(field, digits)
    if value != 0:
        fields.within(field, abs(value), 1e-30, 1e30, "0, or between 1e-30 and 1e30 in size")
        if unit is None:
            raise InputError(field, f"{text.strip()} needs a unit: {FLOW_HELP}")
    return value, flow_unit(field, unit or "kg/s")
