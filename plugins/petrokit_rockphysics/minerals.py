"""Mineral presets, and the Material that holds the moduli of a mineral, a mixture or a dry frame."""

import difflib
from typing import Annotated, Any

import attrs
import numpy as np

import petrokit as pk
from petrokit_rockphysics.arguments import Density, Modulus
from petrokit_rockphysics.log_arrays import broadcast_logs

_CARMICHAEL = "Carmichael (1989), Practical Handbook of Physical Properties of Rocks and Minerals"
_HANDBOOK = "Mavko, Mukerji and Dvorkin, The Rock Physics Handbook, table of mineral moduli"
_AVSETH = "as used for Well 2 of Avseth, Mukerji and Mavko (2005), Quantitative Seismic Interpretation"

# Bulk modulus and shear modulus in GPa, density in g/cm3.
_ROCK_NAMES = {
    "shale": "clay",
    "sand": "quartz",
    "sandstone": "quartz",
    "limestone": "calcite",
    "salt": "halite",
}
_PRESETS = {
    "quartz": (37.0, 44.0, 2.65, _CARMICHAEL),
    "clay": (15.0, 5.0, 2.81, _AVSETH),
    "calcite": (76.8, 32.0, 2.71, _HANDBOOK),
    "dolomite": (94.9, 45.0, 2.87, _HANDBOOK),
    "feldspar": (37.5, 15.0, 2.62, _HANDBOOK),
    "plagioclase": (75.6, 25.6, 2.63, _HANDBOOK),
    "anhydrite": (56.1, 29.1, 2.98, _HANDBOOK),
    "halite": (24.8, 14.9, 2.16, _HANDBOOK),
    "pyrite": (147.4, 132.5, 4.93, _HANDBOOK),
    "siderite": (123.7, 51.0, 3.96, _HANDBOOK),
}


@attrs.frozen(eq=False, repr=False)
class Material(pk.Result):
    """A mineral, a mixture or a dry frame."""

    name: str
    bulk_modulus: Annotated[pk.Quantity, "GPa"]
    shear_modulus: Annotated[pk.Quantity, "GPa"]
    density: Annotated[pk.Quantity, "g/cm3"] | None = None
    source: str | None = None


def material(name: str, bulk: Any, shear: Any, density: Any = None, source: str | None = None) -> Material:
    """Each sample has both moduli or neither."""
    bulk, shear = broadcast_logs(bulk, shear)
    missing = np.isnan(bulk + shear)
    moduli = (pk.Q(np.where(missing, np.nan, np.maximum(modulus, 0)), "GPa") for modulus in (bulk, shear))
    return Material(
        name, next(moduli), next(moduli), None if density is None else pk.Q(density, "g/cm3"), source
    )


@pk.model(on=pk.Rock, pooled=False)
def mineral(
    name: str,
    *,
    bulk_modulus: Modulus | None = None,
    shear_modulus: Modulus | None = None,
    density: Density | None = None,
) -> Material:
    """A mineral's moduli and density: a preset, a preset with changes, or your own.

    The presets are quartz, clay, calcite, dolomite, feldspar, plagioclase, anhydrite, halite, pyrite and
    siderite. Any other name needs all three values.

    Range: isotropic averages. Clays differ severalfold, so calibrate theirs.
    Source: each preset's `source`: mostly the table in Mavko, Mukerji and Dvorkin, The Rock Physics Handbook.

    >>> pk.models.mineral("calcite").bulk_modulus
    <76.8 GPa>
    """
    given = [bulk_modulus, shear_modulus, density]
    preset = _PRESETS.get(name.casefold())
    if all(value is not None for value in given):
        return material(name, bulk_modulus, shear_modulus, density)
    if preset is None:
        meant = _ROCK_NAMES.get(name.casefold(), name.casefold())
        near = "".join(f" Did you mean {m}?" for m in difflib.get_close_matches(meant, _PRESETS, 1))
        raise pk.PetrokitError(
            f"There is no mineral preset '{name}'.{near} There are: {', '.join(_PRESETS)}. For another, give "
            "mineral(name, bulk_modulus=, shear_modulus=, density=) all three values."
        )
    bulk, shear, rho = (usual if own is None else own for own, usual in zip(given, preset[:3], strict=True))
    source = preset[3] if all(value is None for value in given) else f"{preset[3]}, with changes"
    return material(name.casefold(), bulk, shear, rho, source)
