"""The options of the gas command, and the pipe that they describe."""

from argparse import Namespace
from collections.abc import Callable

from .. import Model, Pipes, hydraulics
from . import fields
from .fields import InputError
from .point import method_name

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
_BINDER, _PLASTIC = "Binder (1973), as eFunda quotes it", "the top of CAE Tool's range for plastic"
# The roughness of new pipe in mm, and its source.
MATERIALS = {
    "steel": (0.045, _BINDER),
    "PE": (0.007, _PLASTIC),
    "PVC": (0.007, _PLASTIC),
    "copper": (0.0015, _BINDER),
    "brass": (0.0015, _BINDER),
    "cast iron": (0.26, _BINDER),
    "asphalted cast iron": (0.12, _BINDER),
    "galvanized": (0.15, _BINDER),
    "wrought iron": (0.045, _BINDER),
}
_OTHER_NAMES = {
    **dict.fromkeys(("carbonsteel", "commercialsteel"), "steel"),
    **dict.fromkeys(("polyethylene", "hdpe", "mdpe", "plastic"), "pe"),
    **dict.fromkeys(("galvanizediron", "galvanizedsteel"), "galvanized"),
}
_FACTORS = {"weymouth": hydraulics.weymouth_factor, "spitzglass": hydraulics.spitzglass_factor}
_PANHANDLE_VISCOSITY = "7e-6lb/ft-s"
_EFFICIENCY_ON_THE_FLOW = ("panhandle_a", "panhandle_b", "igt", "mueller")


class Options:
    """The options as typed, with the defaults that were taken and the warnings that they earn."""

    def __init__(self, arguments: Namespace) -> None:
        self.given = arguments
        self.defaults: dict[str, str] = {}
        self.warnings: list[str] = []

    def has(self, name: str) -> bool:
        return getattr(self.given, name) is not None

    def take(self, name: str, default: str | None = None) -> tuple[str, str]:
        """The flag, and its text."""
        text = getattr(self.given, name)
        if text is None:
            text = self.defaults[name] = default or DEFAULTS[name]
        return "--" + name.replace("_", "-"), text

    def number(self, name: str, lowest: float, highest: float, hint: str = "") -> float:
        field, text = self.take(name)
        rule = f"between {lowest:g} and {highest:g}{hint}"
        return fields.within(field, fields.number(field, text), lowest, highest, rule)

    def fraction(self, name: str, highest: float) -> float:
        field, text = self.take(name)
        value = fields.quantity(field, text, {"%": 0.01, "a fraction": 1}, "a fraction")
        rule = f"at most {highest:g}, or a percentage such as 95%"
        return fields.within(field, fields.positive(field, value), 0, highest, rule)

    def ignore(self, name: str, reason: str) -> None:
        if self.has(name):
            self.warnings.append(f"{self.take(name)[0]} is ignored: {reason}")


class Law:
    """All that makes a pipe but its diameter and its length."""

    def __init__(self, options: Options) -> None:
        self.model: Model | None = None
        self.roughness = 0.0
        self.material: str | None = None
        self._factor: Callable[[float], float] | None = None
        if options.has("friction_factor"):
            factor = options.number("friction_factor", 1e-6, 1e6)
            self.name, self._factor = "a given friction factor", lambda _: factor
            options.ignore("method", "--friction-factor holds at every flow")
        else:
            self.name = options.take("method")[1].strip().lower()
            self._factor = _FACTORS.get(self.name)
        if self._factor is None:
            self._choose_model(options)
        else:
            options.ignore("roughness", f"{self.name} depends on no roughness")
            if options.has("viscosity"):
                options.warnings.append(f"with {self.name}, --viscosity changes only Re")
        if self.name != "aga":
            options.ignore("drag_factor", "only --method aga has one")

        self.efficiency = self.flow_efficiency = 1.0
        if options.has("flow_efficiency"):
            self.flow_efficiency = options.fraction("flow_efficiency", 2)
        else:
            self.efficiency = options.fraction("efficiency", 2)
        if self.efficiency != 1 and self.name in _EFFICIENCY_ON_THE_FLOW:
            options.warnings.append(
                f"the textbooks' E of {self.name} multiplies the flow, and is --flow-efficiency; "
                "--efficiency multiplies the transmission factor"
            )
        has_fittings = options.has("loss_coefficient")
        self.loss_coefficient = options.number("loss_coefficient", 0, 1e12) if has_fittings else 0.0
        self.acceleration: bool = options.given.acceleration
        self.own_viscosity = _PANHANDLE_VISCOSITY if self.name.startswith("panhandle") else None

    def _choose_model(self, options: Options) -> None:
        self.name = method_name("--method", self.name)
        has_drag = self.name == "aga" and options.has("drag_factor")
        drag_factor = options.fraction("drag_factor", 1) if has_drag else None
        self.model = model = Model(self.name, drag_factor=drag_factor)
        self.roughness, self.material = _roughness(*options.take("roughness"))
        if model(1e7, 1e-5) == model(1e7, 1e-2):
            options.ignore("roughness", f"{self.name} depends on no roughness")
            self.roughness, self.material = 0.0, None

    def pipe(self, diameter: float, length: float, acceleration: bool = False) -> Pipes:
        return Pipes(
            diameter,
            length,
            None if self._factor else self.roughness,
            model=self.model,
            friction_factor=self._factor(diameter) if self._factor else None,
            efficiency=self.efficiency,
            loss_coefficient=self.loss_coefficient,
            acceleration=self.acceleration or acceleration,
        )


def _roughness(field: str, text: str) -> tuple[float, str | None]:
    """In m; and for a material, its name and source."""
    if not fields.short(field, text).strip()[:1].isalpha():
        roughness = fields.quantity(field, text, fields.LENGTH_UNITS)
        return fields.within(field, roughness, 0, 1e30, "between 0 and the diameter, in m"), None
    typed = "".join(filter(str.isalpha, text.lower())).replace("ised", "ized")
    for name, (millimetres, source) in MATERIALS.items():
        if name.lower().replace(" ", "") == _OTHER_NAMES.get(typed, typed):
            return 1e-3 * millimetres, f"{millimetres:g} mm for new {name}: {source}"
    raise InputError(field, f"{text.strip()!r} is no length, and none of {', '.join(MATERIALS)}")
