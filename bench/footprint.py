"""Memory, and the time to import."""

import statistics
import subprocess
import sys

from .timing import TARGET_HEADER, Rows, at_most, print_table

_MEMORY_SCRIPT = """
import numpy as np, pipefriction as pf
def peak():
    return next(int(line.split()[1]) for line in open("/proc/self/status") if "VmHWM" in line)
re, r, out = np.full(10**7, 1e5), np.full(10**7, 1e-4), np.ones(10**7)
def work(n):
    pf.friction_factor(re[:n * n], r[:n * n], out=out[:n * n])
    pf.friction_factor(re[:n, None], r[:n], out=out[:n * n].reshape(n, n))
work(100)
before = peak()
work(3162)
print((peak() - before) / 1024)
"""
_IMPORT_SCRIPT = (
    "import numpy, time; start = time.perf_counter(); import pipefriction; "
    "print(1e3 * (time.perf_counter() - start))"
)


def _measure(script: str) -> float:
    return float(subprocess.check_output([sys.executable, "-c", script]))


def _footprint() -> Rows:
    yield at_most(
        "growth of peak memory in MiB, 1e7 points with `out=`, also broadcast",
        _measure(_MEMORY_SCRIPT),
        0.5,
    )
    yield at_most(
        "import after NumPy, in ms",
        statistics.median(_measure(_IMPORT_SCRIPT) for _ in range(7)),
        30,
    )


def run() -> None:
    print_table("Footprint", TARGET_HEADER, _footprint())
