"""Solves one gas pipe for any one of its five quantities."""

import math
import warnings
from collections.abc import Callable
from typing import NamedTuple

from .. import AccelerationWarning, DomainWarning, hydraulics
from .fields import InputError
from .gas_options import Law
from .gas_properties import Gas, Properties

LONGEST, _SHORTEST, _WIDEST = 1e12, 1e-9, 1e4  # m


class Line(NamedTuple):
    """In SI. The unknown is NaN."""

    diameter: float
    length: float
    inlet: float
    outlet: float
    flow: float

    @property
    def area(self) -> float:
        return math.pi / 4 * self.diameter**2


class Answer(NamedTuple):
    line: Line
    refusal: InputError | None = None
    """With one, `line` is the nearest that has an answer."""


def exit_pressure(line: Line, law: Law, zrt: float) -> float:
    """The downstream pressure, or that at which the gas reaches sqrt(zrt), on any slope."""
    critical = abs(line.flow) * math.sqrt(zrt) / line.area if law.acceleration else 0
    return max(line.outlet if line.flow >= 0 else line.inlet, critical)


def inner_pressures(line: Line, law: Law, zrt: float) -> tuple[float, float]:
    """Just inside the inlet and the outlet."""
    leaving = exit_pressure(line, law, zrt)
    return (line.inlet, leaving) if line.flow >= 0 else (leaving, line.outlet)


def _boundary(holds: Callable[[float], bool], good: float, bad: float) -> float:
    """The last positive number, on the way from `good` to `bad`, for which `holds`."""
    for _ in range(70):
        middle = math.sqrt(good * bad)
        good, bad = (middle, bad) if holds(middle) else (good, middle)
    return good


class Question(NamedTuple):
    line: Line
    rise: float
    law: Law
    in_words: Callable[[str, float], str]
    """Shows a flow or a pressure as the user typed it."""

    def solve(self, gas: Gas) -> tuple[Line, Properties]:
        """The gas is taken at the mean pressure, which may depend on the answer."""
        known = [x for x in (self.line.inlet, self.line.outlet) if not math.isnan(x)]
        mean = hydraulics.mean_pressure(known[0], known[-1])
        properties = gas.at(mean)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", DomainWarning)
            warnings.simplefilter("ignore", AccelerationWarning)
            for _ in range(200):
                line, refusal = self._solve_with(properties)
                if not all(map(math.isfinite, line)):
                    raise refusal or InputError("--method", f"{self.law.name} has no value here")
                mean = hydraulics.mean_pressure(*inner_pressures(line, self.law, properties.zrt))
                before, properties = properties, gas.at(mean)
                if all(abs(a / b - 1) < 1e-12 for a, b in zip(before, properties, strict=True)):
                    if refusal:
                        raise refusal
                    return line, before
        raise InputError("--gas", "its properties and the pressures do not settle; give --z")

    def _solve_with(self, gas: Properties) -> Answer:
        if math.isnan(self.line.flow):
            return Answer(self._carrying(self.line, gas))
        if math.isnan(self.line.diameter) or math.isnan(self.line.length):
            return self._size("diameter" if math.isnan(self.line.diameter) else "length", gas)
        return self._pressure("inlet" if math.isnan(self.line.inlet) else "outlet", gas)

    def _carrying(self, line: Line, gas: Properties) -> Line:
        """The line with the flow that its pressures drive."""
        pipe = self.law.pipe(line.diameter, line.length)
        flow = pipe.gas_mass_flow(line.inlet, line.outlet, gas.zrt, gas.viscosity, rise=self.rise)
        return line._replace(flow=self.law.flow_efficiency * flow)

    def _other_end(self, unknown: str, flow: float, gas: Properties, chokes: bool = False) -> Line:
        line, pipe = self.line, self.law.pipe(self.line.diameter, self.line.length, chokes)
        state = (flow / self.law.flow_efficiency, gas.zrt, gas.viscosity)
        if unknown == "inlet":
            return line._replace(
                flow=flow, inlet=pipe.gas_inlet_pressure(line.outlet, *state, rise=self.rise)
            )
        return line._replace(
            flow=flow, outlet=pipe.gas_outlet_pressure(line.inlet, *state, rise=self.rise)
        )

    def _pressure(self, unknown: str, gas: Properties) -> Answer:
        flow = self.line.flow
        line = self._other_end(unknown, flow, gas)
        if not math.isnan(getattr(line, unknown)) or flow == 0:
            return Answer(line)

        def with_share(share: float) -> Line:
            return self._other_end(unknown, share * flow, gas, chokes=True)

        nearest = with_share(
            _boundary(lambda x: not math.isnan(getattr(with_share(x), unknown)), 1e-60, 1)
        )
        known, most = (
            "outlet" if unknown == "inlet" else "inlet",
            self.in_words("flow", nearest.flow),
        )
        cause = f"the {known} pressure drives at most {most} before the gas chokes"
        if unknown == "outlet" and flow < 0:
            cause = (
                f"would choke before it reached the inlet, where at most {most} arrives at this "
                "pressure; swap the two ends to find the pressure that drives more"
            )
        return Answer(nearest, InputError("--flow", cause))

    def _size(self, unknown: str, gas: Properties) -> Answer:
        def sized(size: float) -> Line:
            return self._carrying(self.line._replace(**{unknown: size}), gas)

        flow = self.line.flow
        if flow == 0:
            raise InputError("--flow", f"must not be 0 to find the {unknown}: still gas fits any")
        # The sizes that carry the most and the least.
        most, least = max(abs(self.rise), _SHORTEST), LONGEST
        if unknown == "diameter":
            most, least = _WIDEST, max(self.law.roughness, _SHORTEST)
        best, worst = sized(most), sized(least)
        if not worst.flow * flow > 0:
            pipe = self.law.pipe(worst.diameter, worst.length)
            still = pipe.gas_outlet_pressure(
                worst.inlet, 0.0, gas.zrt, gas.viscosity, rise=self.rise
            )
            cause = f"must be {'below' if flow > 0 else 'above'} {self.in_words('outlet', still)}"
            return Answer(worst, InputError("--outlet", f"{cause} for the gas to flow this way"))
        if best.flow / flow < 1 - 1e-9:
            limit = f"the {'widest' if unknown == 'diameter' else 'shortest'} pipe ({most:.3g} m)"
            limit = "a pipe of no length" if most == _SHORTEST else limit
            cause = f"even {limit} carries at most {self.in_words('flow', best.flow)}"
            return Answer(best, InputError("--flow", cause))
        line = sized(_boundary(lambda size: sized(size).flow / flow >= 1, most, least))
        if not abs(line.flow / flow - 1) < 1e-9:
            nearest = f"{getattr(line, unknown):.6g} m carries {self.in_words('flow', line.flow)}"
            cause = f"no {unknown} gives just this flow by {self.law.name}; the nearest, {nearest}"
            return Answer(line, InputError("--flow", cause))
        return Answer(line._replace(flow=flow))
