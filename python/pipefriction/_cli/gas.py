"""The command for one gas pipe: reads the question, and prints the answer."""

import math
import sys
from argparse import Namespace
from typing import Any, NamedTuple

from .. import friction_factor
from . import fields, gas_units, output
from .fields import InputError
from .gas_options import Law, Options
from .gas_properties import AIR, GAS_CONSTANT, Gas, Properties
from .gas_solver import LONGEST, Line, Question, exit_pressure, inner_pressures
from .gas_units import FlowUnit, Reading
from .point import law_at

_TOO_FAST = "the gas leaves so fast that it may choke; add --acceleration"


class _Meter(NamedTuple):
    """A unit of flow, with the conditions at which its volume stands for a mass of ideal gas."""

    unit: FlowUnit
    mass_flow: float
    """Of one unit, in kg/s."""
    conditions: tuple[Reading, ...] = ()


def _unknown(options: Options) -> str:
    missing = [name for name in Line._fields if not options.has(name)]
    listed = " ".join(f"--{name}" for name in missing or Line._fields)
    if not missing:
        raise InputError("gas", f"leave out one of {listed}, and it is solved for")
    if len(missing) > 1:
        needed = "one of the arguments" if len(missing) == 2 else "all but one of"
        raise InputError("gas", f"{needed} {listed} is required; only one can be solved for")
    return missing[0]


class _Case:
    """The question as it was typed, in whose units the answer is given."""

    def __init__(self, options: Options) -> None:
        self.options, self.unknown, self.law = options, _unknown(options), Law(options)
        self.gas = Gas(options, self.law.own_viscosity)
        self.rise = fields.quantity(*options.take("rise"), fields.LENGTH_UNITS)
        diameter, length = self._size("diameter"), self._size("length")
        if self.unknown != "diameter":
            rule = "between 0 and the diameter, in m"
            fields.within("--roughness", self.law.roughness, 0, diameter, rule)
        longest = LONGEST if self.unknown == "length" else length
        fields.within(
            "--rise", abs(self.rise), 0, longest, "no more than the length, up or down, in m"
        )

        self.air = self._atmospheres()
        self.pressures = {end: self._pressure(end) for end in self.air if end != self.unknown}
        self.scale = next(iter(self.pressures.values()))
        self.is_american = self.scale.unit.startswith(("psi", "inH2O"))
        flow, self.typed = math.nan, []
        if self.unknown != "flow":
            number, unit = gas_units.flow(*options.take("flow"))
            self.typed.append(self._meter(unit))
            flow = number * self.typed[0].mass_flow
        if options.has("flow_unit"):
            self.typed.append(self._meter(gas_units.flow_unit(*options.take("flow_unit"))))
        usual = "cfh" if self.scale.unit == "inH2O" else "MMscfd" if self.is_american else "Nm3/h"
        volumes = [meter for meter in self.typed if meter.conditions]
        self.volume = volumes[-1] if volumes else self._meter(gas_units.flow_unit("", usual))
        inlet, outlet = (
            self.pressures[x].value if x in self.pressures else math.nan for x in self.air
        )
        self.line = Line(diameter, length, inlet, outlet, flow)
        self.asked = self.typed[-1] if options.has("flow_unit") else self.volume

    def _size(self, name: str) -> float:
        if name == self.unknown:
            return math.nan
        field, text = self.options.take(name)
        size, decimal = fields.length(field, text), fields.as_decimal(field, text)
        if name == "diameter" and decimal and fields.split_unit(field, decimal)[1] == "in":
            inches = size / fields.LENGTH_UNITS["in"]
            self.options.warnings.append(
                f"{field} {text.strip()} was taken as the bore, {inches:g} in; if it is a "
                "nominal size, give that pipe's inner diameter"
            )
        return size

    def _atmospheres(self) -> dict[str, float]:
        """The air's pressure at both ends. An isothermal pipe is as warm as the air around it."""
        typed = (self.options.given.atmosphere or "1atm").strip()
        inlet = gas_units.pressure("--atmosphere", typed + "a" * typed.endswith(("psi", "bar")))
        if inlet.is_gauge:
            raise InputError("--atmosphere", "must be an absolute pressure")
        exponent = -gas_units.GRAVITY * self.rise * AIR / (GAS_CONSTANT * self.gas.temperature)
        return {"inlet": inlet.value, "outlet": inlet.value * math.exp(min(exponent, 100))}

    def _pressure(self, end: str) -> Reading:
        field, text = self.options.take(end)
        reading = gas_units.pressure(field, text, self.air[end])
        if reading.is_bare and reading.value < gas_units.ATMOSPHERE:
            self.options.warnings.append(
                f"{field} {text.strip()} is absolute, and so below the atmosphere; for a gauge "
                f"pressure write {reading.unit}g, and to confirm it {reading.unit}a"
            )
        if self.gas.real:
            self.gas.real.checked_z(f"the {end}", reading.value, self.gas.temperature)
        return reading

    def _meter(self, unit: FlowUnit) -> _Meter:
        if unit.conditions is None:
            return _Meter(unit, unit.size)
        given, (temperature, pressure) = self.options.given, unit.conditions
        # A contract's base for the --flow in scf must not redefine the Nm3 of --flow-unit.
        if not self.typed or self.typed[0].unit.conditions in (None, unit.conditions):
            temperature = given.base_temperature or temperature
            pressure = given.base_pressure or pressure
        base = (
            gas_units.temperature("--base-temperature", temperature),
            gas_units.pressure("--base-pressure", pressure, self.air["inlet"]),
        )
        density = base[1].value * self.gas.molar_mass / (GAS_CONSTANT * base[0].value)
        return _Meter(unit, unit.size * density, base)

    def in_words(self, name: str, value: float, digits: int = 6) -> str:
        """The pressure at an end; or a flow, rounded down so that a limit can be typed back."""
        if name != "flow":
            scale = self.scale
            return f"{scale.shown(value, self.air[name]):.{digits}g} {scale.unit}" + (
                ", absolute" if scale.is_bare else ""
            )
        meter, in_si = (*self.typed, self.volume)[0], f"{_cut(value, digits)} kg/s"
        own = f"{_cut(value / meter.mass_flow, digits)} {meter.unit.name}"
        return in_si if own == in_si else f"{in_si} ({own})"


def _cut(value: float, digits: int) -> str:
    mantissa, _, exponent = f"{value:.15e}".partition("e")
    kept = mantissa[: digits + 1 + (value < 0)]
    return f"{float(f'{kept}e{exponent}' if exponent else mantissa):.{digits}g}"


def _warn_about_the_answer(case: _Case, line: Line, result: dict[str, Any]) -> None:
    warnings, smooth = case.options.warnings, friction_factor(result["reynolds"], transition="step")
    if case.unknown == "flow" and line.flow < 0:
        warnings.append("the flow is negative: the gas runs from the outlet to the inlet")
    if case.unknown == "outlet" and case.scale.is_gauge and line.outlet < case.air["outlet"]:
        warnings.append("the outlet is below the atmosphere, so this flow needs suction")
    is_judged = result["reynolds"] > 4000 and not case.options.has("friction_factor")
    if is_judged and result["friction_factor"] < 0.8 * smooth:
        warnings.append(
            f"{case.law.name} is out of its range: its f is {result['friction_factor']:.3g}, and "
            f"even a smooth pipe has {smooth:.3g} at this Reynolds number"
        )


def _speed_warning(case: _Case, line: Line, gas: Properties) -> str:
    pipe = case.law.pipe(line.diameter, line.length, acceleration=True)
    ends = (line.inlet, 0.0) if line.flow >= 0 else (0.0, line.outlet)
    most = pipe.gas_mass_flow(*ends, gas.zrt, gas.viscosity, rise=case.rise)
    if abs(line.flow) <= abs(most := most * case.law.flow_efficiency):
        return _TOO_FAST
    return f"this pipe chokes at {case.in_words('flow', most)}; add --acceleration"


def _warn_about_z(case: _Case, line: Line, properties: Properties) -> None:
    gas, warnings = case.gas, case.options.warnings
    if gas.real:
        inner = inner_pressures(line, case.law, properties.zrt)
        ends = [
            gas.real.checked_z(f"the {end}", pressure, gas.temperature)
            for end, pressure in zip(case.air, inner, strict=True)
        ]
        gas.real.checked_z("the middle", math.hypot(*inner) / math.sqrt(2), gas.temperature)
        if max(ends) > 1.1 * min(ends):
            warnings.append(
                f"Z is {ends[0]:.3f} at the inlet and {ends[1]:.3f} at the outlet, so one mean Z "
                "is rough; solve the line in sections"
            )
    elif not case.options.has("z") and max(line.inlet, line.outlet) > 10e5:
        warnings.append(
            "above 10 bar the default Z of 1 is rough: for methane at 70 bar it gives 6 % too "
            "little flow; give --z or --gas"
        )


def _result(case: _Case, line: Line, properties: Properties) -> dict[str, Any]:
    """In SI, but for the standard flow."""
    law, leaving = case.law, exit_pressure(line, case.law, properties.zrt)
    pipe = law.pipe(line.diameter, line.length)
    reynolds, factor, _ = pipe.flow_state(line.flow, 1.0, properties.viscosity)
    return {
        "inlet_pressure": line.inlet,
        "outlet_pressure": line.outlet,
        "choked_at": None if leaving in (line.inlet, line.outlet) else leaving,
        "mass_flow": line.flow,
        "standard_flow": line.flow / case.volume.mass_flow,
        "reynolds": reynolds,
        "method": law.name if law.model is None else law_at(law.model, reynolds),
        "friction_factor": factor,
        "exit_speed": abs(line.flow) * properties.zrt / (line.area * leaving)
        if leaving
        else math.inf,
        "zrt": properties.zrt,
        "acceleration": law.acceleration,
    }


def _print_text(case: _Case, line: Line, properties: Properties, result: dict[str, Any]) -> None:
    text: dict[str, Any] = {}
    if case.unknown in ("diameter", "length"):
        size, unit = getattr(line, case.unknown), "in" if case.unknown == "diameter" else "ft"
        other = f" ({size / fields.LENGTH_UNITS[unit]:.7g} {unit})" if case.is_american else ""
        text[case.unknown] = f"{size:.7g} m{other}"
    text |= result
    ends = {"inlet_pressure": "inlet", "outlet_pressure": "outlet"}
    for name, end in {**ends, "choked_at": "outlet" if line.flow >= 0 else "inlet"}.items():
        text[name] = None if result[name] is None else case.in_words(end, result[name], 7)
    mass = _Meter(gas_units.flow_unit("", "kg/s"), 1) if case.asked.conditions else case.asked
    text["mass_flow"] = f"{line.flow / mass.mass_flow:.7g} {mass.unit.name}"
    text["acceleration"] = "included" if result["acceleration"] else "left out"
    text["roughness"] = case.law.material
    if case.gas.real:
        text["gas"], text["molar_mass"] = case.gas.real.name, 1e3 * case.gas.molar_mass
        text["z"], text["viscosity"] = properties.z, properties.viscosity

    meanings = {m.unit.name: m.unit.meaning for m in case.typed if m.unit.name != "kg/s"}
    text["understood"] = "; ".join(f"{name} as {words}" for name, words in meanings.items()) or None
    bases = {
        ", ".join(f"{x.shown(x.value):.6g} {x.unit}" for x in meter.conditions): meter.unit.name
        for meter in (*case.typed, case.volume)
        if meter.conditions
    }
    listed = [f"{words} for {name}" for words, name in bases.items()] if len(bases) > 1 else bases
    text["base_conditions"] = "; ".join(listed)
    if any(reading.is_gauge for reading in case.pressures.values()):
        inlet, outlet = (f"{x / 1e5:.6g} bara" for x in case.air.values())
        text["atmosphere"] = f"{inlet} at the inlet, {outlet} at the outlet" if case.rise else inlet
    defaults = case.options.defaults.items()
    text["defaults"] = " ".join(f"--{name} {value}" for name, value in defaults) or None
    units = {"standard_flow": case.volume.unit.name, "exit_speed": "m/s", "zrt": "J/kg"}
    units |= {"molar_mass": "g/mol", "viscosity": "Pa s"}
    output.print_fields(text, units, digits=7)


def gas(arguments: Namespace) -> None:
    case = _Case(Options(arguments))
    line, properties = Question(case.line, case.rise, case.law, case.in_words).solve(case.gas)
    result, warnings = _result(case, line, properties), case.options.warnings
    _warn_about_z(case, line, properties)
    _warn_about_the_answer(case, line, result)
    is_fast = not case.law.acceleration and result["exit_speed"] > 0.3 * math.sqrt(properties.zrt)
    if is_fast:
        warnings.append(_speed_warning(case, line, properties))
    for warning in warnings:
        print("pipefriction: warning:", warning, file=sys.stderr)
    if not arguments.json:
        _print_text(case, line, properties, result)
        return
    output.print_json(
        {
            **result,
            "diameter": line.diameter,
            "length": line.length,
            "roughness": None if case.law.model is None else case.law.roughness,
            "molar_mass": case.gas.molar_mass,
            "z": properties.z,
            "viscosity": properties.viscosity,
            "flow": line.flow / case.asked.mass_flow,
            "flow_unit": case.asked.unit.name,
            "inlet_atmosphere": case.air["inlet"],
            "outlet_atmosphere": case.air["outlet"],
            "base_temperature": case.volume.conditions[0].value,
            "base_pressure": case.volume.conditions[1].value,
            "standard_flow_unit": case.volume.unit.name,
            "defaults": case.options.defaults,
            "warning": _TOO_FAST if is_fast else None,
            "warnings": warnings,
        }
    )
