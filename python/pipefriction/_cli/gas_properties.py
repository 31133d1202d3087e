"""The gas: as the options give it, or from CoolProp, which is imported only for --gas."""

import math
import re
from typing import Any, NamedTuple

from .._installation import import_extra
from . import fields, gas_units
from .fields import InputError
from .gas_options import Options

GAS_CONSTANT = 8.314462618  # J/(mol K)
AIR = 0.0289647  # kg/mol
_TRADE_NAMES = {
    **{"c1": "Methane", "c2": "Ethane", "c3": "n-Propane", "steam": "Water"},
    **{"ic4": "IsoButane", "nc4": "n-Butane", "ic5": "Isopentane", "nc5": "n-Pentane"},
}


class Properties(NamedTuple):
    z: float
    zrt: float
    viscosity: float


class Gas:
    """--z and --viscosity, if they are given, stand before CoolProp's values."""

    def __init__(self, options: Options, own_viscosity: str | None) -> None:
        self.real = _RealGas(options.given.gas) if options.has("gas") else None
        if self.real:
            self.molar_mass = self.real.molar_mass
        elif options.has("molar_mass"):
            field, text = options.take("molar_mass")
            self.molar_mass = fields.quantity(field, text, gas_units.MOLAR_MASSES, "g/mol")
            fields.within(field, 1e3 * self.molar_mass, 1, 1000, "between 1 and 1000 g/mol")
        else:
            self.molar_mass = AIR * options.number("gravity", 0.01, 20, " (air is 1)")
        self.temperature = gas_units.temperature(*options.take("temperature")).value
        self._z = options.number("z", 0.01, 10) if options.has("z") or not self.real else None
        self._viscosity = None
        if options.has("viscosity") or own_viscosity or not self.real:
            field, text = options.take("viscosity", own_viscosity)
            self._viscosity = fields.positive(field, gas_units.viscosity(field, text))
            fields.within(
                field, self._viscosity, 0, 1e-3, "at most 0.001 Pa s for a gas (write cP?)"
            )

    def at(self, pressure: float) -> Properties:
        z, viscosity = self._z, self._viscosity
        if self.real:
            real_z = self.real.z(pressure, self.temperature)
            z, viscosity = z or real_z, viscosity or self.real.viscosity()
        assert z
        assert viscosity
        return Properties(z, z * GAS_CONSTANT * self.temperature / self.molar_mass, viscosity)


class _RealGas:
    def __init__(self, text: str) -> None:
        shares = _shares(text)
        self._library = import_extra("CoolProp.CoolProp", "gas")
        mixture: dict[str, float] = {}
        for typed, share in shares:
            name = self._fluid_named(typed)
            mixture[name] = mixture.get(name, 0) + share
        mixture = {name: share for name, share in mixture.items() if share}
        self.name = ", ".join(f"{name} {100 * share:.4g} %" for name, share in mixture.items())
        self._is_mixture = len(mixture) > 1
        try:
            self._state: Any = self._library.AbstractState("HEOS", "&".join(mixture))
            self._state.set_mole_fractions(list(mixture.values()))
        except ValueError as error:
            cause = str(error)
            for name in mixture:
                cause = cause.replace(self._library.get_fluid_param_string(name, "CAS"), name)
            raise InputError("--gas", f"CoolProp cannot mix these: {cause}") from None
        self.molar_mass: float = self._state.molar_mass()

    def _fluid_named(self, typed: str) -> str:
        def plain(name: str) -> str:
            return re.sub("^n-|[ _-]", "", re.sub("^i-", "iso", name.strip().lower()))

        known = dict(_TRADE_NAMES)
        for name in self._library.get_global_param_string("FluidsList").split(","):
            aliases = self._library.get_fluid_param_string(name, "aliases").split(",")
            known |= {plain(alias): name for alias in (*aliases, name) if alias}
        if plain(typed) in known:
            return known[plain(typed)]
        from difflib import get_close_matches

        nearest = dict.fromkeys(known[x] for x in get_close_matches(plain(typed), known, cutoff=0))
        raise InputError(
            "--gas",
            f"CoolProp has no {typed.strip()!r}; the nearest are {', '.join(nearest)}. "
            "Write a natural gas as methane=90%,ethane=6%,nitrogen=4%",
        )

    def z(self, pressure: float, temperature: float) -> float:
        """Takes the phase for granted: for a mixture, finding it takes up to a second."""
        if self._is_mixture:
            self._state.specify_phase(self._library.iphase_gas)
            try:
                self._state.update(self._library.PT_INPUTS, pressure, temperature)
                return float(self._state.compressibility_factor())
            except ValueError:
                pass  # a dense gas, or none
        return self.checked_z("the mean pressure", pressure, temperature)

    def checked_z(self, place: str, pressure: float, temperature: float) -> float:
        library, state = self._library, self._state
        there = f"at {place}, {pressure / 1e5:.6g} bara and {temperature:.5g} K"
        state.unspecify_phase()
        try:
            state.update(library.PT_INPUTS, pressure, temperature)
        except ValueError as error:
            raise InputError("--gas", f"CoolProp has no state {there}: {error}") from None
        if state.phase() == library.iphase_twophase:
            raise InputError("--gas", f"has two phases, gas and liquid, {there}")
        # CoolProp calls any dense mixture a liquid, even far above its critical temperature.
        is_dense = state.phase() in (library.iphase_liquid, library.iphase_supercritical_liquid)
        if is_dense and (temperature < state.T_reducing() or not self._is_mixture):
            raise InputError("--gas", f"is a liquid {there}")
        return float(state.compressibility_factor())

    def viscosity(self) -> float:
        """At the latest state."""
        try:
            value = float(self._state.viscosity())
        except ValueError:
            value = math.nan
        if not 0 < value < math.inf:
            raise InputError(
                "--gas", f"CoolProp has no viscosity for {self.name}; give --viscosity"
            )
        return value


def _shares(text: str) -> list[tuple[str, float]]:
    """Each component as typed, and its share of the moles."""
    parts = [
        fields.short("--gas", part.strip(" ,")).replace(":", "=").partition("=")
        for part in re.split(r"[,;] *(?=[A-Za-z])|(?<=%) (?=[A-Za-z])", text)
    ]
    if len(parts) == 1 and not parts[0][1]:
        return [(parts[0][0], 1.0)]
    if not all(sign for _, sign, _ in parts):
        raise InputError("--gas", "give each component a share, as in methane=80%,hydrogen=20%")
    shares = [fields.number("--gas", share.rstrip("% ")) for _, _, share in parts]
    total = sum(shares)
    whole = 100 if "%" in text or total > 2 else 1
    if min(shares) < 0 or not abs(total / whole - 1) <= 0.005:
        cause = f"the shares must be at least 0 and add up to {whole}, not to {total:g}"
        raise InputError("--gas", cause)
    return [(name, share / total) for (name, _, _), share in zip(parts, shares, strict=True)]
