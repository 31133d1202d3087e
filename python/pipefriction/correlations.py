"""Every published formula as printed: `name(reynolds, relative_roughness=0.0)`.

Each is an array function like `friction_factor`, but has no laminar branch of its own unless the
formula has one. Where a formula has no value, it gives NaN and a `DomainWarning`.
"""

from . import _compiled, _friction, _methods, _typing

_NOTES = {
    "guzman_rojo": "Konakov's law ignores roughness, so this selector is up to 27 % from\n"
    'Colebrook and jumps at Re^0.9 r = 31. method="auto" never picks it.',
    "papaevangelo_2010": "Every logarithm is to base 10.",
    "tsal_1989": "It jumps by 0.6 % at A = 0.018.",
}


def _describe_range(symbol: str, limits: tuple[float | None, float | None]) -> str:
    lowest, highest = limits
    if lowest is None:
        return f"none known for {symbol}"
    return f"{symbol} from {lowest:g}" + ("" if highest is None else f" to {highest:g}")


def _document(method: _methods.Method) -> str:
    paragraphs = [
        f"Return the Darcy friction factor after {method.source}.",
        "With r for the relative roughness and lg for log10:\n    "
        + method.formula.replace("; ", "\n    "),
        f"Published range: {_describe_range('Re', method.reynolds_range)}; "
        f"{_describe_range('r', method.roughness_range)}.\n"
        f"Worst error against Colebrook: {100 * method.worst_error:.3g} %,\n"
        f"on {method.error_grid}.",
        _NOTES.get(method.name),
    ]
    return "\n\n".join(filter(None, paragraphs))


__all__ = list(_methods.methods())

globals().update(
    {
        name: getattr(_friction, name, None)
        or _compiled.equation(__name__, name, _document(method))
        for name, method in _methods.methods().items()
    }
)


def __getattr__(name: str) -> _typing.Equation:
    """Any spelling that `method=` takes."""
    try:
        function: _typing.Equation = globals()[_methods.canonical_name(name)]
    except (KeyError, ValueError) as error:
        raise AttributeError(f"module {__name__!r} has no {name!r}: {error}") from None
    globals()[name] = function  # the search takes forty times as long as a call
    return function
