"""The `pipefriction` command."""

import argparse
import io
import os
import re
import sys
import warnings
from collections.abc import Callable, Sequence
from typing import Any, NoReturn

from .. import DomainWarning, __version__, simd_backend
from .._trace import MAX_ITERATIONS, SCHEMES
from . import fields, gas, gas_units, point, studies
from .gas_options import DEFAULTS, MATERIALS
from .sections import DIMENSION_NAMES, DIMENSIONS

_EXAMPLES = {
    "factor": [
        "1e5 1e-4",
        "1e5 1e-4 --method haaland --fanning",
        "1e5 1e-4 --trace --plot steps.png",
    ],
    "pipe": [
        "--diameter 300mm --length 1km --roughness 0.045mm --flow 0.1",
        "--section rectangle --width 12in --height 6in --length 30m --velocity 2",
    ],
    "gas": [
        "--diameter 500mm --length 80km --inlet 70bara --outlet 55bara --z 0.88",
        "--diameter 16in --length 100mi --inlet 1300psia --flow 150MMscfd --method weymouth",
        "--length 30ft --inlet 7inH2O --outlet 6.5inH2O --flow 200cfh --roughness copper",
    ],
    "methods": ["--json"],
    "compare": ["haaland chen_1979 --reynolds 4000 1e8"],
    "moody": ["moody.png --mark 1e5 1e-4"],
    "zones": ["--tolerance 1% --plot zones.png"],
    "calculator": [""],
}


class _UsageError(Exception):
    pass


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise _UsageError(f"{message} (see {self.prog} --help)")


def _examples(*commands: str) -> str:
    lines = [
        f"  pipefriction {name} {rest}".rstrip() for name in commands for rest in _EXAMPLES[name]
    ]
    return "\n".join(["examples:", *lines])


def _command(
    commands: Any, name: str, run: Callable[[argparse.Namespace], None], summary: str
) -> Any:
    parser = commands.add_parser(
        name,
        help=summary,
        description=summary,
        epilog=_examples(name),
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.set_defaults(run=run)
    if name != "calculator":
        parser.add_argument("--json", action="store_true", help="print the result as JSON")
    return parser


def _model_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--method",
        default="auto",
        help="a name from `pipefriction methods` (default: exact Colebrook)",
    )
    parser.add_argument("--rtol", help="the relative error against Colebrook that is acceptable")


def _grid_options(parser: argparse.ArgumentParser, default_methods: str) -> None:
    parser.add_argument(
        "methods", nargs="*", default=[], metavar="METHOD", help=f"default: {default_methods}"
    )
    for flag, limits in (
        ("--reynolds", ["4000", "1e8"]),
        ("--relative-roughness", ["1e-6", "0.05"]),
    ):
        parser.add_argument(
            flag,
            nargs=2,
            metavar=("LOW", "HIGH"),
            default=limits,
            help=f"default: {' '.join(limits)}",
        )
    parser.add_argument(
        "--points", default="200", help=f"on each axis, at most {studies.MAX_POINTS} (default: 200)"
    )


def _add_factor(commands: Any) -> None:
    parser = _command(commands, "factor", point.factor, "the friction factor at one point")
    parser.add_argument("reynolds", metavar="RE", help="the Reynolds number")
    parser.add_argument(
        "relative_roughness",
        metavar="RELATIVE_ROUGHNESS",
        nargs="?",
        default="0",
        help="roughness over diameter (default: 0)",
    )
    _model_options(parser)
    parser.add_argument(
        "--fanning", action="store_true", help="print the Fanning factor, not Darcy's"
    )
    parser.add_argument(
        "--trace", action="store_true", help="print each step of Colebrook's iteration"
    )
    parser.add_argument("--plot", metavar="FILE", help="draw those steps")
    parser.add_argument(
        "--scheme",
        choices=SCHEMES,
        default="fixed_point",
        type=lambda text: text.lower().replace("-", "_"),
        help="of the iteration",
    )
    parser.add_argument(
        "--max-iterations",
        default="100",
        metavar="N",
        help=f"at most {MAX_ITERATIONS} (default: 100)",
    )
    parser.add_argument(
        "--tolerance-percent",
        default="1e-6",
        metavar="P",
        help="the change in f that ends it (default: 1e-6)",
    )


def _add_pipe(commands: Any) -> None:
    parser = _command(commands, "pipe", point.pipe, "the losses of one pipe, duct or channel")
    parser.add_argument(
        "--section",
        choices=DIMENSIONS,
        default="circle",
        type=lambda text: text.lower().replace("_", "-"),
        help="default: circle",
    )
    lengths = parser.add_argument_group(
        f"lengths, each with a unit ({', '.join(fields.LENGTH_UNITS)})"
    )
    for name in DIMENSION_NAMES:
        shapes = [shape for shape, names in DIMENSIONS.items() if name in names]
        lengths.add_argument(f"--{name}", help=f"for {' and '.join(shapes)}")
    lengths.add_argument("--length", required=True)
    lengths.add_argument("--roughness", default="0", help="absolute (default: smooth)")
    flow = parser.add_mutually_exclusive_group(required=True)
    flow.add_argument("--flow", help=f"in m3/s, or with a unit ({', '.join(fields.FLOW_UNITS)})")
    flow.add_argument("--mass-flow", help="in kg/s, or with a unit (kg/s, kg/h)")
    flow.add_argument("--velocity", help="in m/s")
    parser.add_argument(
        "--density", default="998.2", help="in kg/m3 (default: 998.2, water at 20 C)"
    )
    parser.add_argument(
        "--viscosity",
        default="0.001002",
        help="dynamic, in Pa s (default: 0.001002, water at 20 C)",
    )
    _model_options(parser)


def _add_gas(commands: Any) -> None:
    summary = "the flow, either pressure, the diameter or the length of one gas pipe"
    parser = _command(commands, "gas", gas.gas, summary)

    def add(group: Any, name: str, words: str) -> None:
        default = f" (default: {DEFAULTS[name]})" if name in DEFAULTS else ""
        group.add_argument(f"--{name}", help=(words + default).replace("%", "%%"))

    line = parser.add_argument_group("the line: leave out one, and it is solved for")
    add(line, "diameter", "inner, with a unit: 500mm, 12in")
    add(line, "length", "80km, 100mi")
    add(line, "inlet", gas_units.PRESSURE_HELP)
    add(line, "outlet", "likewise")
    add(line, "flow", gas_units.FLOW_HELP)

    pipe = parser.add_argument_group("the pipe")
    add(pipe, "roughness", f"a length, or a material: {', '.join(MATERIALS)}")
    add(pipe, "rise", "of the outlet above the inlet")
    add(pipe, "loss-coefficient", "K, the sum of the fittings'")
    add(pipe, "method", "weymouth, spitzglass, or a name from `pipefriction methods`")
    add(pipe, "friction-factor", "a Darcy f that holds at every flow, in place of a method")
    add(pipe, "drag-factor", "of --method aga (default: 0.96)")
    efficiency = pipe.add_mutually_exclusive_group()
    add(efficiency, "efficiency", "multiplies the transmission factor 2/sqrt(f)")
    add(efficiency, "flow-efficiency", "the textbooks' E, which multiplies the flow")
    pipe.add_argument(
        "--acceleration", action="store_true", help="include it, so that gas can choke"
    )

    fluid = parser.add_argument_group("the gas")
    weight = fluid.add_mutually_exclusive_group()
    add(weight, "gravity", "relative to air")
    add(weight, "molar-mass", "in g/mol")
    add(weight, "gas", "from CoolProp: methane, or by moles methane=80%,hydrogen=20%")
    add(fluid, "temperature", "in K, C, F or R")
    add(fluid, "z", "the mean compressibility factor")
    add(fluid, "viscosity", "in Pa s, or with a unit; the Panhandle laws have their own")

    units = parser.add_argument_group("units")
    add(units, "flow-unit", "of the result")
    add(units, "atmosphere", "the air's pressure at the inlet (default: 1atm)")
    add(units, "base-temperature", "default: 60F for cubic feet, 0C for Nm3, 15C for Sm3")
    add(units, "base-pressure", "default: one standard atmosphere")


def _add_studies(commands: Any) -> None:
    _command(commands, "methods", studies.list_methods, "the published formulas and their errors")

    parser = _command(
        commands, "compare", studies.compare, "the errors and times of formulas on a grid"
    )
    _grid_options(parser, "all")
    parser.add_argument(
        "--reference", default="colebrook", metavar="METHOD", help="default: colebrook"
    )

    parser = _command(commands, "moody", studies.moody, "draw the Moody chart")
    parser.add_argument(
        "file", metavar="FILE", nargs="?", default="moody.png", help="default: moody.png"
    )
    parser.add_argument(
        "--mark",
        nargs=2,
        action="append",
        default=[],
        metavar=("RE", "RELATIVE_ROUGHNESS"),
        help="a pipe to mark; may be repeated",
    )
    _model_options(parser)

    parser = _command(
        commands, "zones", studies.zones, "where each formula is the cheapest within a tolerance"
    )
    _grid_options(parser, "the four of Gama et al.")
    parser.add_argument(
        "--tolerance", default="1%", help="a fraction or a percentage (default: 1%%)"
    )
    parser.add_argument("--plot", metavar="FILE", help="draw the map")


def _open_window(_: argparse.Namespace) -> None:
    try:
        from .window import open_window
    except ImportError as error:
        if "tk" not in f"{error.name} {error}".lower():
            raise
        raise fields.InputError(
            "calculator", "this Python has no Tk (on Debian: apt install python3-tk)"
        ) from None
    open_window()


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="pipefriction",
        description="The Darcy friction factor, and the losses of a pipe.",
        epilog=_examples(*_EXAMPLES),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument(
        "--version", action="version", version=f"pipefriction {__version__} ({simd_backend()})"
    )
    commands = parser.add_subparsers(metavar="COMMAND", required=True)
    _add_factor(commands)
    _add_pipe(commands)
    _add_gas(commands)
    _add_studies(commands)
    _command(commands, "calculator", _open_window, "open a window that shows the iteration")
    return parser


def _rejoin(words: Sequence[str]) -> list[str]:
    """Mend what the shell split: `100 000` and `300 mm`. Keep `-1e5` from passing for a flag."""
    joined: list[str] = []
    two_values = -3
    for word in words:
        last = joined[-1] if joined else ""
        # After a flag with LOW and HIGH, `100 500` is both; `100 000` still cannot be.
        digits = r"0[0-9]{2}" if len(joined) == two_values + 2 else r"[0-9]{3}"
        group = re.fullmatch(r" ?-?[1-9][0-9]{0,2}( [0-9]{3})*", last) and re.fullmatch(
            digits + r"([.,][0-9]+)?([A-Za-z]+3?(/[a-z]+)?)?", word
        )
        unit = re.search("[0-9]$", last) and word.lower() in {
            *fields.LENGTH_UNITS,
            *fields.FLOW_UNITS,
            *fields.SYNONYMS,
            *("kg/s", "kg/h"),
            "m/s",
            "%",
        }
        # `gas` has only flags, so all the words after one are its value: `7 in w.c.`, `cast iron`.
        goes_on = joined[:1] == ["gas"] and len(joined) > 1 and not re.fullmatch("-[a-z-]+", last)
        unit = unit or (goes_on and not word.startswith("-"))
        # The value of one of these may be followed by RE.
        before_re = joined[-2:-1] in (["--max-iterations"], ["--tolerance-percent"], ["--rtol"])
        if ((group and not before_re) or unit) and len(last) <= fields.LONGEST:
            joined[-1] += " " + word
        else:
            two_values = len(joined) if word == "--reynolds" else two_values
            joined.append(" " + word if re.match(r"-([0-9.,]|inf)", word) else word)
    return joined


def main(words: Sequence[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # authors' names, on an ASCII terminal
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("error", DomainWarning)
            arguments = _parser().parse_args(_rejoin(sys.argv[1:] if words is None else words))
            arguments.run(arguments)
            sys.stdout.flush()
    except (_UsageError, fields.InputError, DomainWarning, ModuleNotFoundError) as error:
        line = " ".join(str(error).split())
        if len(line) > 2 * fields.LONGEST:  # argparse and the system echo what they refuse
            line = f"{line[: fields.LONGEST // 2]} ... {line[-fields.LONGEST :]}"
        print("pipefriction:", line, file=sys.stderr)
        return 2
    except BrokenPipeError:
        # The reader has gone; keep Python from complaining when it flushes on exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except KeyboardInterrupt:
        return 130
    return 0
