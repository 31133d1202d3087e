"""The commands for one point and one pipe."""

import math
from argparse import Namespace
from typing import Any

import pipefriction as pf  # its plots load on first use

from .. import Model, Pipes, Regime, Trace, flow_regime, hydraulics, trace_colebrook
from .._methods import canonical_name, methods
from .._table import format_table
from .._trace import MAX_ITERATIONS
from . import fields, output
from .fields import InputError
from .sections import DIMENSION_NAMES, DIMENSIONS, section

_UNITS = {
    "hydraulic_diameter": "m",
    "velocity": "m/s",
    "density": "kg/m3",
    "viscosity": "Pa s",
    "head_loss": "m",
    "pressure_drop": "Pa",
}


def method_name(field: str, text: str) -> str:
    try:
        return canonical_name(fields.short(field, text))
    except ValueError as error:
        raise InputError(field, str(error)) from None


def read_model(arguments: Namespace) -> Model:
    method = method_name("--method", arguments.method)
    rtol = None if arguments.rtol is None else fields.number("--rtol", arguments.rtol)
    try:
        return Model(method, rtol=rtol)
    except ValueError as error:
        raise InputError("--rtol", str(error)) from None


def law_at(model: Model, reynolds: float) -> str:
    """The name of the law that gives f here."""
    all_regime = model.method != "auto" and methods()[model.method].all_regime
    if all_regime or reynolds >= model.reynolds_turbulent:
        return model.kernel
    if reynolds <= model.reynolds_laminar:
        return "laminar"
    return f"{model.transition} bridge from laminar to {model.kernel}"


def read_point(reynolds: str, roughness: str) -> tuple[float, float]:
    re = fields.number("RE", reynolds, large=True)
    r = fields.number("RELATIVE_ROUGHNESS", roughness)
    return (
        fields.within("RE", re, 0, math.inf, "at least 0"),
        fields.within("RELATIVE_ROUGHNESS", r, 0, 1, "between 0 and 1 (roughness over diameter)"),
    )


def _trace(arguments: Namespace, reynolds: float, roughness: float) -> Trace:
    limit = fields.whole("--max-iterations", arguments.max_iterations, 1, MAX_ITERATIONS)
    tolerance = fields.number("--tolerance-percent", arguments.tolerance_percent)
    fields.within("--tolerance-percent", tolerance, 0, math.inf, "at least 0")
    if not 0 < reynolds < math.inf:
        raise InputError("RE", "must be above 0 and finite to trace the iteration")
    return trace_colebrook(
        reynolds,
        roughness,
        scheme=arguments.scheme,
        max_iterations=limit,
        tolerance_percent=tolerance,
    )


def _print_trace(trace: Trace) -> None:
    steps = enumerate(zip(trace.factor, trace.change_percent, trace.elapsed, strict=True), 1)
    rows = [(str(i), f"{f:.12g}", f"{change:.3g}", f"{1e6 * t:.2f}") for i, (f, change, t) in steps]
    print("\nColebrook's iteration, which knows only turbulent flow:")
    print(format_table(("step", "Darcy f", "change %", "elapsed us"), rows))
    print(f"stopped by: {trace.stopped_by.replace('_', ' ')}")


def factor(arguments: Namespace) -> None:
    reynolds, roughness = read_point(arguments.reynolds, arguments.relative_roughness)
    model = read_model(arguments)
    darcy = model(reynolds, roughness)
    result: dict[str, Any] = {
        "friction_factor": hydraulics.fanning_factor(darcy) if arguments.fanning else darcy,
        "convention": "Fanning" if arguments.fanning else "Darcy",
        "regime": flow_regime(reynolds, roughness).name.lower(),
        "method": law_at(model, reynolds),
        "reynolds": reynolds,
        "relative_roughness": roughness,
    }
    wants_trace = arguments.trace or arguments.plot is not None
    trace = _trace(arguments, reynolds, roughness) if wants_trace else None
    if trace is not None and arguments.plot is not None:
        picture = output.Picture("--plot", arguments.plot, (11, 3.5))
        pf.plot.convergence(trace, ax=picture.figure.subplots(1, 3))
        picture.save()
    shown = trace if arguments.trace else None
    if arguments.json:
        output.print_json(result if shown is None else {**result, "trace": shown._asdict()})
        return
    output.print_fields(result, _UNITS)
    if shown is not None:
        _print_trace(shown)


def _dimensions(arguments: Namespace) -> list[float]:
    needed = DIMENSIONS[arguments.section]
    listed = " and ".join(f"--{name}" for name in needed)
    for name in DIMENSION_NAMES:
        if name not in needed and getattr(arguments, name) is not None:
            raise InputError(f"--{name}", f"--section {arguments.section} takes {listed}")
    for name in needed:
        if getattr(arguments, name) is None:
            raise InputError(
                f"--{name}", f"is missing; --section {arguments.section} takes {listed}"
            )
    return [fields.length(f"--{name}", getattr(arguments, name)) for name in needed]


def _velocity(arguments: Namespace, area: float, density: float) -> float:
    if arguments.flow is not None:
        field, per_velocity = "--flow", area
        value = fields.quantity(field, arguments.flow, fields.FLOW_UNITS, "m3/s")
    elif arguments.mass_flow is not None:
        field, per_velocity = "--mass-flow", area * density
        value = fields.quantity(field, arguments.mass_flow, {"kg/s": 1, "kg/h": 1 / 3600}, "kg/s")
    else:
        field, per_velocity = "--velocity", 1.0
        value = fields.quantity(field, arguments.velocity, {"m/s": 1}, "m/s")
    if value != 0:
        fields.within(field, abs(value), 1e-30, 1e30, "0, or between 1e-30 and 1e30 in size")
    return value / per_velocity


def pipe(arguments: Namespace) -> None:
    duct = section(arguments.section, _dimensions(arguments))
    diameter = duct.hydraulic_diameter
    roughness = fields.quantity("--roughness", arguments.roughness, fields.LENGTH_UNITS)
    relative_roughness = duct.relative_roughness("--roughness", roughness)
    length = fields.length("--length", arguments.length)
    density = fields.positive("--density", fields.number("--density", arguments.density))
    viscosity = fields.positive("--viscosity", fields.number("--viscosity", arguments.viscosity))
    velocity = _velocity(arguments, duct.area, density)
    model = read_model(arguments)

    # The round pipe of the hydraulic diameter, at the same velocity, stands in for the section.
    round_pipe = section("circle", [diameter])
    flow = velocity * round_pipe.area
    reynolds = hydraulics.reynolds_from_velocity(velocity, diameter, density, viscosity)
    regime = flow_regime(reynolds, relative_roughness)
    shape, note = 1.0, None
    if arguments.section != "circle" and regime is Regime.LAMINAR:
        shape = duct.laminar_constant / round_pipe.laminar_constant
        note = f"laminar flow in this section has f = {duct.laminar_constant:.4g}/Re"
    elif arguments.section != "circle" and regime is Regime.CRITICAL:
        note = "f is that of a round pipe; this section's own laminar constant cannot be used here"
    darcy = shape * model(reynolds, relative_roughness)
    pipes = Pipes(diameter, length, roughness, model=model)

    result = {
        "hydraulic_diameter": diameter,
        "velocity": velocity,
        "density": density,
        "viscosity": viscosity,
        "reynolds": reynolds,
        "relative_roughness": relative_roughness,
        "regime": regime.name.lower(),
        "method": law_at(model, reynolds),
        "friction_factor": darcy,
        "head_loss": hydraulics.darcy_head_loss(darcy, flow, diameter, length),
        "pressure_drop": shape * pipes.pressure_drop(density * flow, density, viscosity),
        "hazen_williams_c": hydraulics.hazen_williams_from_darcy(darcy, flow, diameter)
        if flow
        else None,
        "note": note,
    }
    if arguments.json:
        output.print_json(result)
    else:
        output.print_fields(result, _UNITS)
