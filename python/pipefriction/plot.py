"""Charts, drawn with matplotlib (the `plot` extra). Each takes `ax=` and returns it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from . import analysis as _analysis
from ._containers import geometry as _geometry
from ._installation import import_extra as _import_extra
from ._model import Model
from ._model import model_or_default as _model_or_default
from ._trace import Trace
from .analysis import _study

if TYPE_CHECKING:
    from matplotlib.axes import Axes
else:
    Axes = Any  # so that the hints resolve without matplotlib

__all__ = ["convergence", "error_map", "moody", "smooth_pipe_errors", "zone_map"]

_MOODY_ROUGHNESSES = (0, 1e-6, 1e-5, 5e-5, 2e-4, 5e-4, 1e-3, 2e-3, 5e-3, 0.01, 0.02, 0.05)
_CHIS_ROWS = (
    "blasius_1913",
    "mcadams_1954",
    "bhatti_shah_1987_1",
    "drew_1932",
    "nikuradse_smooth",
    "bhatti_shah_1987_2",
    "filonenko_1954",
    "colebrook_1939_explicit",
    "techo_1965",
)
_REYNOLDS = "Reynolds number"


def _new_axes(count: int = 1, size: tuple[float, float] = (8, 5.5)) -> Any:
    pyplot = _import_extra("matplotlib.pyplot", "plot")
    return pyplot.subplots(1, count, figsize=size, layout="constrained")[1]


def _map_axes(grid: _analysis.ErrorMap | _analysis.ZoneMap, ax: Axes | None) -> Axes:
    if min(grid.reynolds.size, grid.relative_roughness.size) < 2:
        raise ValueError("a map needs at least two points on each axis")
    ax = ax or _new_axes()
    ax.set(xscale="log", xlabel=_REYNOLDS, ylabel="relative roughness ε/D")
    positive = grid.relative_roughness[grid.relative_roughness > 0]
    if positive.size == grid.relative_roughness.size:
        ax.set_yscale("log")
    elif positive.size:
        ax.set_yscale("symlog", linthresh=positive.min())
    ax.set_xlim(grid.reynolds.min(), grid.reynolds.max())
    ax.set_ylim(grid.relative_roughness.min(), grid.relative_roughness.max())
    return ax


def _unmasked(values: Any) -> Any:
    return (
        np.ma.filled(values.astype(float), np.nan)
        if isinstance(values, np.ma.MaskedArray)
        else values
    )


def moody(
    reynolds: ArrayLike | None = None,
    relative_roughness: ArrayLike = 0.0,
    *,
    model: Model | str | None = None,
    curves: Sequence[float] = _MOODY_ROUGHNESSES,
    ax: Axes | None = None,
) -> Axes:
    """Draw the Moody chart of `model`, with one curve for each relative roughness in `curves`.

    `reynolds` and `relative_roughness` mark your own pipes; those without flow are left out.
    """
    model = _model_or_default(model)
    marks = np.empty((2, 0))
    if reynolds is not None:
        given = {"reynolds": reynolds, "relative_roughness": relative_roughness}
        re, r = _geometry.read({name: _unmasked(x) for name, x in given.items()})[0].values()
        marks = np.reshape(np.broadcast_arrays(re, model(re, r)), (2, -1))
        marks = marks[:, np.all(np.isfinite(marks) & (marks > 0), axis=0)]
    ax = ax or _new_axes()
    axis = np.geomspace(0.8 * marks[0].min(initial=750), 1.25 * marks[0].max(initial=8e7), 800)
    for roughness in curves:
        factor = model(axis, roughness)
        ax.loglog(axis, factor, color="C0", linewidth=1)
        label = f"{roughness:g}" if roughness else "smooth"
        ax.annotate(
            label,
            (axis[-1], factor[-1]),
            (4, 0 if roughness else -3),
            textcoords="offset points",
            va="center",
            fontsize=8,
        )
    if model.transition in ("cubic", "linear"):
        ax.axvspan(model.reynolds_laminar, model.reynolds_turbulent, color="0.92", zorder=0)
    if marks.size:
        ax.plot(*marks, "o", color="C3", markersize=4, label="pipes")
        ax.legend(loc="lower left")
    ax.set(xlim=(axis[0], axis[-1]), xlabel=_REYNOLDS, ylabel="Darcy friction factor")
    ax.set_title("Moody chart, by relative roughness ε/D")
    low, high = ax.get_ylim()
    ax.yaxis.set_major_formatter("{x:g}")
    ax.yaxis.set_minor_formatter("{x:g}" if high < 50 * low else "")
    ax.tick_params(axis="y", which="minor", labelsize=7)
    ax.grid(which="both", linewidth=0.3)
    return ax


def error_map(errors: _analysis.ErrorMap | _study.MethodLike, *, ax: Axes | None = None) -> Axes:
    """Draw the result of `analysis.error_map`, or a method's map on the default grid."""
    if not isinstance(errors, _analysis.ErrorMap):
        errors = _analysis.error_map(errors)
    ax = _map_axes(errors, ax)
    percent = np.ma.masked_invalid(100 * errors.error)
    limit = float(np.abs(percent.filled(0)).max()) or 1.0
    mesh = ax.pcolormesh(
        errors.reynolds,
        errors.relative_roughness,
        percent,
        cmap="RdBu_r",
        vmin=-limit,
        vmax=limit,
        rasterized=True,
    )
    ax.figure.colorbar(mesh, ax=ax, label="error in %")
    ax.set(title=f"{errors.method} against {errors.reference}", facecolor="0.7")
    return ax


def zone_map(zones: _analysis.ZoneMap, *, ax: Axes | None = None) -> Axes:
    """Draw the result of `analysis.zone_map`."""
    ax = _map_axes(zones, ax)
    from matplotlib import colormaps, colors, patches

    shown = [index for index in np.unique(zones.zone).tolist() if index >= 0]
    palette = colormaps["tab10" if len(shown) <= 10 else "tab20"]
    colours = ["0.85"] + ["white"] * len(zones.candidates)
    legend = []
    shares = zones.shares
    for place, index in enumerate(shown):
        name = zones.candidates[index]
        colours[index + 1] = colors.to_hex(palette(place % palette.N))
        legend.append(patches.Patch(color=colours[index + 1], label=f"{name} ({shares[name]:.1%})"))
    if np.any(zones.zone < 0):
        legend.append(patches.Patch(color=colours[0], label="none within the tolerance"))
    ax.pcolormesh(
        zones.reynolds,
        zones.relative_roughness,
        zones.zone,
        cmap=colors.ListedColormap(colours),
        vmin=-1.5,
        vmax=len(zones.candidates) - 0.5,
        rasterized=True,
    )
    ax.legend(handles=legend, loc="upper right", framealpha=0.95)
    ax.set_title(f"The cheapest formula within {100 * zones.tolerance:g} %")
    return ax


def smooth_pipe_errors(
    methods: _study.Methods = _CHIS_ROWS,
    reynolds: ArrayLike | None = None,
    *,
    reference: _study.MethodLike = "goudar_sonnad_2003",
    ax: Axes | None = None,
) -> Axes:
    """Draw each method's error on a smooth pipe; by default the nine that Chis compares."""
    laws = _study.resolve_all(methods)
    curves = {
        label: _analysis.error_map(law, reynolds, 0.0, reference=reference)
        for label, law in laws.items()
    }
    ax = ax or _new_axes()
    for label, curve in curves.items():
        ax.semilogx(curve.reynolds, 100 * curve.error[0], label=label)
    ax.set(xlabel=_REYNOLDS, ylabel="error in %", title=f"Smooth pipes, against {curve.reference}")
    ax.grid(linewidth=0.3)
    ax.legend(fontsize=8)
    return ax


def convergence(trace: Trace, *, ax: Sequence[Axes] | None = None) -> Sequence[Axes]:
    """Draw f, its change and the elapsed time against the iteration, on three axes."""
    axes: Sequence[Axes] = _new_axes(3, (11, 3.5)) if ax is None else ax
    if np.shape(np.array(axes, dtype=object)) != (3,):
        raise ValueError("ax must be three axes")
    steps = np.arange(1, len(trace.factor) + 1)
    columns = {
        "friction factor": trace.factor,
        "change in %": trace.change_percent,
        "elapsed time in µs": 1e6 * np.array(trace.elapsed),
    }
    for panel, (label, values) in zip(axes, columns.items(), strict=True):
        panel.plot(steps, values, marker="o" if steps.size <= 100 else "", markersize=4)
        panel.set(xlabel="iteration", ylabel=label)
        panel.locator_params(axis="x", integer=True)
        panel.grid(linewidth=0.3)
    if any(trace.change_percent):
        axes[1].set_yscale("log", nonpositive="mask")
    return axes
