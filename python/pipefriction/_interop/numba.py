"""Makes the scalar functions callable inside @njit. numba finds `register` by its entry point."""

from collections.abc import Callable
from typing import Any

from .. import _core, _friction


def register() -> None:
    from llvmlite import binding
    from numba import extending, types

    # Compiled code calls these by name, not by address, so it can be cached on disk.
    for name, address in _core.c_addresses().items():
        binding.add_symbol(name, address)

    def teach(function: Any, call: Any) -> None:
        # numba compares the two signatures, annotations included.
        def implementation(reynolds: Any, relative_roughness: Any = 0.0) -> Any:
            return call(float(reynolds), float(relative_roughness))

        def choose(reynolds: Any, relative_roughness: Any = 0.0) -> Callable[..., Any] | None:
            numbers = (types.Integer, types.Float, types.Omitted, float)
            scalars = isinstance(reynolds, numbers) and isinstance(relative_roughness, numbers)
            return implementation if scalars else None

        extending.overload(function)(choose)

    signature = types.float64(types.float64, types.float64)
    teach(_friction.friction_factor, types.ExternalFunction("pf_friction_factor", signature))
    teach(_friction.colebrook, types.ExternalFunction("pf_colebrook", signature))
    teach(_friction.friction_factor_grad, extending.intrinsic(_gradient))


def _gradient(typing_context: Any, reynolds: Any, relative_roughness: Any) -> Any:
    """Call pf_friction_factor_grad with two slots on the stack, and return a tuple."""
    from llvmlite import ir
    from numba import types
    from numba.core import cgutils

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        double = ir.DoubleType()
        slots = [cgutils.alloca_once(builder, double) for _ in range(2)]
        prototype = ir.FunctionType(double, [double, double, *(slot.type for slot in slots)])
        callee = cgutils.get_or_insert_function(
            builder.module, prototype, "pf_friction_factor_grad"
        )
        factor = builder.call(callee, [*arguments, *slots])
        return context.make_tuple(
            builder, signature.return_type, [factor, *map(builder.load, slots)]
        )

    return types.UniTuple(types.float64, 3)(types.float64, types.float64), generate
