import argparse
import platform
from importlib.metadata import version
from pathlib import Path

import pipefriction as pf

from . import (
    algorithms,
    catalogue,
    compiled,
    given_factor,
    peers,
    simulators,
    sizes,
    summary,
    targets,
    transient,
)

PARTS = {
    "summary": summary,
    "targets": targets,
    "algorithms": algorithms,
    "sizes": sizes,
    "catalogue": catalogue,
    "compiled": compiled,
    "simulators": simulators,
    "given_factor": given_factor,
    "transient": transient,
}


def _processor() -> str:
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    names = (line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    return next(names, platform.machine())


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m bench")
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(PARTS)}; all by default")
    parser.add_argument("--picture", type=Path, metavar="FILE", help="draw the summary")
    arguments = parser.parse_args()
    chosen = arguments.parts or PARTS
    if unknown := set(chosen) - set(PARTS):
        parser.error(f"unknown part: {', '.join(unknown)}")
    versions = ", ".join(
        f"{name} {version(name)}" for name in ("numpy", "numba", "fluids", "pandapipes")
    )
    print(
        f"{_processor()}, back end {pf.simd_backend()}, libmvec's `{peers.libmvec_clamond()[1]}`."
    )
    print(f"Python {platform.python_version()}, {versions}.")
    for name in chosen:
        PARTS[name].run(*[arguments.picture] if name == "summary" else [])


main()
