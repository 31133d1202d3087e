"""The command for one gas pipe."""

import math
import sys
import warnings
from argparse import Namespace
from typing import Any, NamedTuple

from .. import AccelerationWarning, DomainWarning, Pipes, hydraulics
from . import fields, gas_units, output
from .fields import InputError
from .point import law_at, method_name

DEFAULTS = {
    "roughness": "0.045mm",
    "gravity": "0.6",
    "temperature": "15C",
    "z": "1",
    "viscosity": "0.011cP",
    "rise": "0m",
    "efficiency": "1",
    "method": "colebrook",
}
_FACTORS = {"weymouth": hydraulics.weymouth_factor, "spitzglass": hydraulics.spitzglass_factor}
_GAS_CONSTANT = 8.314462618  # J/(mol K)
_AIR = 0.0289647  # kg/mol
_GRAVITY = 9.80665  # m/s²


class _Options:
    """The options as typed, which remember the defaults that were taken."""

    def __init__(self, arguments: Namespace) -> None:
        self.given = arguments
        self.defaults: dict[str, str] = {}

    def __getitem__(self, name: str) -> tuple[str, str]:
        text = getattr(self.given, name)
        if text is None:
            text = self.defaults[name] = DEFAULTS[name]
        return f"--{name}", text

    def positive(self, name: str, units: dict[str, float], bare: str) -> float:
        return fields.positive(f"--{name}", fields.quantity(*self[name], units, bare))


class _Gas(NamedTuple):
    molar_mass: float
    temperature: float
    zrt: float
    viscosity: float


def _gas(options: _Options) -> _Gas:
    if options.given.molar_mass is None:
        molar_mass = _AIR * fields.number(*options["gravity"])
        fields.within("--gravity", molar_mass / _AIR, 0.01, 20, "between 0.01 and 20 (air is 1)")
    else:
        field = "--molar-mass"
        molar_mass = fields.quantity(
            field, options.given.molar_mass, gas_units.MOLAR_MASSES, "g/mol"
        )
        fields.within(field, 1e3 * molar_mass, 1, 1000, "between 1 and 1000 g/mol")
    temperature = gas_units.temperature(*options["temperature"]).value
    z = fields.within("--z", fields.number(*options["z"]), 0.01, 10, "between 0.01 and 10")
    viscosity = options.positive("viscosity", gas_units.VISCOSITIES, "Pa s")
    fields.within("--viscosity", viscosity, 0, 1e-3, "at most 0.001 Pa s for a gas (write cP?)")
    return _Gas(molar_mass, temperature, z * _GAS_CONSTANT * temperature / molar_mass, viscosity)


def _pipe(options: _Options) -> tuple[Pipes, str]:
    given = options.given
    diameter = fields.length("--diameter", given.diameter)
    method = options["method"][1].strip().lower()
    if method in _FACTORS:
        if given.roughness is not None:
            raise InputError("--roughness", f"{method} depends on the diameter alone")
        law = {"friction_factor": _FACTORS[method](diameter)}
    else:
        roughness = fields.quantity(*options["roughness"], fields.LENGTH_UNITS)
        fields.within("--roughness", roughness, 0, diameter, "between 0 and the diameter, in m")
        law = {"roughness": roughness, "model": method_name("--method", method)}
    efficiency = options.positive("efficiency", {"%": 0.01, "a fraction": 1}, "a fraction")
    fields.within("--efficiency", efficiency, 0, 2, "at most 2, or a percentage such as 95%")
    length = fields.length("--length", given.length)
    return Pipes(
        diameter, length, **law, efficiency=efficiency, acceleration=given.acceleration
    ), method


class _Base(NamedTuple):
    """The conditions at which a volume stands for a mass of ideal gas."""

    unit: str
    temperature: gas_units.Reading
    pressure: gas_units.Reading
    mass_flow: float
    """Of one unit, in kg/s."""


def _base(arguments: Namespace, unit: str, gas: _Gas) -> _Base:
    size, usual_temperature, usual_pressure = gas_units.STANDARD_FLOWS[unit]
    temperature = gas_units.temperature(
        "--base-temperature", arguments.base_temperature or usual_temperature
    )
    pressure = gas_units.pressure("--base-pressure", arguments.base_pressure or usual_pressure)
    density = pressure.value * gas.molar_mass / (_GAS_CONSTANT * temperature.value)
    return _Base(unit, temperature, pressure, size * density)


def _atmospheres(text: str | None, rise: float, gas: _Gas) -> tuple[float, float]:
    """The air's pressure at both ends. An isothermal pipe is as warm as the air around it."""
    if gas_units.is_gauge("--atmosphere", text):
        raise InputError("--atmosphere", "must be an absolute pressure")
    inlet = gas_units.ATMOSPHERE if text is None else gas_units.pressure("--atmosphere", text).value
    exponent = -_GRAVITY * rise * _AIR / (_GAS_CONSTANT * gas.temperature)
    return inlet, inlet * math.exp(min(exponent, 100))


def _outlet_for(pipes: Pipes, inlet: float, flow: float, gas: _Gas, rise: float) -> float:
    state = (gas.zrt, gas.viscosity)
    try:
        return float(pipes.gas_outlet_pressure(inlet, flow, *state, rise=rise))
    except DomainWarning:
        if flow < 0:
            raise InputError("--flow", "would choke before it reached the inlet") from None
        law = {
            n: getattr(pipes, n) for n in ("roughness", "model", "friction_factor", "efficiency")
        }
        choking = Pipes(pipes.diameter, pipes.length, **law, acceleration=True)
        most = choking.gas_mass_flow(inlet, 0.0, *state, rise=rise)
        cause = f"the inlet pressure drives at most {most:.6g} kg/s before the gas chokes"
        raise InputError("--flow", cause) from None


def _exit_pressure(pipes: Pipes, ends: tuple[float, float], flow: float, gas: _Gas) -> float:
    """The downstream pressure, or that at which the gas reaches sqrt(zrt), on any slope."""
    critical = abs(flow) * math.sqrt(gas.zrt) / (math.pi / 4 * float(pipes.diameter) ** 2)
    return max(ends[flow >= 0], critical if pipes.acceleration else 0)


def _solve(options: _Options) -> tuple[dict[str, Any], _Base, str]:
    """The result in SI, the base conditions, and the unit for the pressures."""
    arguments = options.given
    (pipes, method), gas = _pipe(options), _gas(options)
    length = float(pipes.length)
    rise = fields.quantity(*options["rise"], fields.LENGTH_UNITS)
    fields.within("--rise", abs(rise), 0, length, "no more than the length, in m")
    air = _atmospheres(arguments.atmosphere, rise, gas)
    inlet, unit = gas_units.pressure("--inlet", arguments.inlet, air[0])
    typed = None if arguments.flow is None else gas_units.flow("--flow", arguments.flow)
    is_volume = typed is not None and typed.unit in gas_units.STANDARD_FLOWS
    usual = "MMscfd" if unit.startswith("psi") else "Nm3/h"
    base = _base(arguments, typed.unit if typed and is_volume else usual, gas)

    if typed is None:
        outlet = gas_units.pressure("--outlet", arguments.outlet, air[1]).value
        flow = pipes.gas_mass_flow(inlet, outlet, gas.zrt, gas.viscosity, rise=rise)
    else:
        flow = typed.value * (base.mass_flow if is_volume else gas_units.MASS_FLOWS[typed.unit])
        outlet = _outlet_for(pipes, inlet, flow, gas, rise)
    leaving = _exit_pressure(pipes, (inlet, outlet), flow, gas)

    diameter = float(pipes.diameter)
    reynolds = hydraulics.reynolds_from_mass_flow(flow, diameter, gas.viscosity)
    has_law = pipes.model is not None
    factor = pipes.model(reynolds, pipes.roughness / diameter) if has_law else pipes.friction_factor
    result = {
        "inlet_pressure": inlet,
        "outlet_pressure": outlet,
        "choked_at": None if leaving in (inlet, outlet) else leaving,
        "mass_flow": flow,
        "standard_flow": flow / base.mass_flow,
        "reynolds": reynolds,
        "method": law_at(pipes.model, reynolds) if has_law else method,
        "friction_factor": float(factor),
        "exit_speed": abs(flow) * gas.zrt / (math.pi / 4 * diameter**2 * leaving)
        if leaving
        else math.inf,
        "zrt": gas.zrt,
        "acceleration": pipes.acceleration,
        "inlet_atmosphere": air[0],
        "outlet_atmosphere": air[1],
    }
    return result, base, unit


def gas(arguments: Namespace) -> None:
    options = _Options(arguments)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", AccelerationWarning)
        result, base, unit = _solve(options)
    warning = None
    if any(item.category is AccelerationWarning for item in caught):
        warning = "the gas leaves so fast that it may choke; add --acceleration"
        print("pipefriction: warning:", warning, file=sys.stderr)

    if arguments.json:
        conditions = {
            "base_temperature": base.temperature.value,
            "base_pressure": base.pressure.value,
        }
        extra = {"standard_flow_unit": base.unit, "defaults": options.defaults, "warning": warning}
        output.print_json({**result, **conditions, **extra})
        return
    air = result.pop("inlet_atmosphere"), result.pop("outlet_atmosphere")
    ends = {"inlet_pressure": 0, "outlet_pressure": 1, "choked_at": int(result["mass_flow"] >= 0)}
    pressures = {name: air[end] for name, end in ends.items() if result[name] is not None}
    atmosphere = f"{air[0] / 1e5:.6g} bara"
    if air[0] != air[1]:
        atmosphere += f" at the inlet, {air[1] / 1e5:.6g} bara at the outlet"
    text = {
        **result,
        **{name: gas_units.in_unit(result[name], unit, x) for name, x in pressures.items()},
        "acceleration": "included" if result["acceleration"] else "left out",
        "base_conditions": ", ".join(
            f"{gas_units.in_unit(*reading):.6g} {reading.unit}"
            for reading in (base.temperature, base.pressure)
        ),
        "atmosphere": atmosphere
        if any(
            map(gas_units.is_gauge, ("--inlet", "--outlet"), (arguments.inlet, arguments.outlet))
        )
        else None,
        "defaults": " ".join(f"--{name} {value}" for name, value in options.defaults.items())
        or None,
    }
    shown = unit if unit not in ("Pa", "kPa", "MPa") else f"{unit}, absolute"
    units = {"mass_flow": "kg/s", "standard_flow": base.unit, "exit_speed": "m/s", "zrt": "J/kg"}
    output.print_fields(text, {**units, **dict.fromkeys(pressures, shown)}, digits=7)
