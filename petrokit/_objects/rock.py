"""Rock: minerals, porosity, a dry frame and a pore fluid, with the names of the equations that join them."""

from collections.abc import Mapping
from functools import cached_property, partial
from typing import TYPE_CHECKING, Annotated, Any, cast

import attrs

from petrokit._base.errors import PetrokitError, UnitError
from petrokit._objects.curve import Curve
from petrokit._objects.fluid import Fluid
from petrokit._objects.materials import display, inputs, named_models, provenance
from petrokit._units.quantity import Quantity, at_depths, with_origin
from petrokit._units.spellings import known_unit, parse_unit

if TYPE_CHECKING:
    import pandas

    from petrokit._models.known import RockModels

_MODULI = ("bulk_modulus", "shear_modulus")
_MATERIAL = (*_MODULI, "density")
_LISTED = (
    *("vp", "vs", "density", *_MODULI, "dry_bulk_modulus", "dry_shear_modulus"),
    *("p_impedance", "s_impedance", "vp_vs", "poisson_ratio", "lame_lambda"),
)


@attrs.frozen(init=False, eq=False, repr=False, slots=False)
class Rock:
    """A porous rock, at one depth or along a log. `Rock.from_logs` starts from measured velocities.

    `minerals` is a preset's name, or names (or `pk.models.mineral(...)`) with their shares of the solid:
    `{"clay": vsh, "quartz": "rest"}`. Three models, picked by name, give the properties: `mixing` averages
    the minerals, `frame` gives the dry rock and takes any further keywords, and `substitution` adds the
    fluid.

    >>> water = pk.Fluid.fixed(density=pk.Q("1 g/cm3"), bulk_modulus=pk.Q("2.25 GPa"))
    >>> pk.Rock("quartz", porosity=0.2, fluid=water, critical_porosity=0.4).dry_bulk_modulus
    <18.5 GPa>
    """

    minerals: Mapping[Any, Quantity]
    porosity: Annotated[Quantity, "v/v"]
    fluid: Fluid
    effective_pressure: Annotated[Quantity, "MPa"] | None
    sensitivity: Any  # how the frame answers a change of effective pressure
    mixing: str
    frame: str
    substitution: str
    parameters: Mapping[str, Any]
    depth: Curve | None

    def __init__(
        self,
        minerals: Any,
        porosity: Any,
        fluid: Fluid,
        *,
        effective_pressure: Any = None,
        sensitivity: Any = None,
        mixing: str = "moduli_hill",
        frame: str = "frame_nur",
        substitution: str = "elastic_gassmann",
        **parameters: Any,
    ) -> None:
        if isinstance(minerals, list | tuple | set):
            raise PetrokitError("Give the minerals with their shares: {'clay': 0.2, 'quartz': 'rest'}.")
        given = minerals if isinstance(minerals, Mapping) else {minerals: 1}
        kinds = [_mineral(kind) for kind in given]
        moduli = [getattr(kind, name) for kind in kinds for name in _MATERIAL]
        logs = [*given.values(), *moduli, porosity, _fluid(fluid), effective_pressure, *parameters.values()]
        depth = inputs.common_depth(logs)
        shares = inputs.volume_fractions(
            list(given.values()), [kind.name for kind in kinds], "mineral fractions"
        )
        self.__attrs_init__(
            dict(zip(kinds, shares, strict=True)),
            inputs.checked_quantity(porosity, "v/v", "Porosity", high=1),
            fluid,
            None if effective_pressure is None else _effective(effective_pressure),
            sensitivity,
            mixing,
            frame,
            substitution,
            inputs.copied_parameters(parameters),
            depth,
        )
        _ = self._wet  # a mistake shows here, and not at some later use

    @classmethod
    def from_logs(
        cls, vp: Any, vs: Any, rhob: Any, *, minerals: Any, porosity: Any, fluid: Fluid, **more: Any
    ) -> "Rock":
        """The rock whose dry frame explains these logs, measured with `fluid` in the pores."""
        for name, log in (("vp", vp), ("vs", vs)):
            if (unit := known_unit(getattr(log, "unit", ""))) and unit.fits(parse_unit("us/ft")):
                raise UnitError(f"{name} is a slowness, in {unit}. Give its inverse: 1 / curve.quantity.")
        logs = {"frame": "frame_from_logs", "vp": vp, "vs": vs, "rhob": rhob, "logged_fluid": fluid}
        return cls(minerals, porosity, fluid, **{**logs, **more})

    def with_fluid(self, fluid: Fluid) -> "Rock":
        """The same frame with another pore fluid, which takes any state it lacks from the present one."""
        unset = [key for key in ("pressure", "temperature") if getattr(_fluid(fluid), key) is None]
        fluid = fluid.at(**{key: getattr(self.fluid, key) for key in unset})
        same_frame = not named_models.takes(self.frame, "fluid")
        return self._changed(same_frame, fluid=fluid, depth=inputs.common_depth([self, fluid]))

    def at(self, *, effective_pressure: Any, sensitivity: Any = None, model: str = "frame_macbeth") -> "Rock":
        """The rock at another effective pressure. The fluid keeps its own; a `scenario` changes both.

        `model` scales the present frame by the `sensitivity`, given here or to the rock. With none, the frame
        must itself depend on pressure.
        """
        depth = inputs.common_depth([self, effective_pressure])
        changes: dict[str, Any] = {"effective_pressure": _effective(effective_pressure), "depth": depth}
        sensitivity = self.sensitivity if sensitivity is None else sensitivity
        if sensitivity is not None:
            parameters = {"rock": self, "sensitivity": sensitivity}
            changes |= {"frame": model, "sensitivity": sensitivity, "parameters": parameters}
        elif not named_models.takes(self.frame, "effective_pressure"):
            raise PetrokitError(
                f"The frame of this rock ({self.frame}) does not depend on pressure. Give sensitivity=, from "
                "fit_macbeth, calibrate_pressure or sensitivity_macbeth."
            )
        return self._changed(False, **changes)

    def _changed(self, same_frame: bool, **changes: Any) -> "Rock":
        """A copy with other fields, which keeps the mineral mix and, if `same_frame`, the dry moduli."""
        rock = object.__new__(Rock)
        rock.__attrs_init__(**{name: getattr(self, name) for name in attrs.fields_dict(Rock)} | changes)
        vars(rock).update({"_solid": self._solid, **({"_dry": self._dry} if same_frame else {})})
        _ = rock._wet
        return rock

    @cached_property
    def _solid(self) -> Any:
        """The minerals as one material, by the `mixing` model."""
        parts = {"parts": list(self.minerals), "fractions": list(self.minerals.values())}
        return named_models.run_model(self.mixing, _MATERIAL, parts)

    @property
    def _offered(self) -> dict[str, Any]:
        """What the frame and substitution models may ask for, by the names of their arguments."""
        own = {name: getattr(self, name) for name in ("porosity", "fluid", "effective_pressure")}
        return own | {f"mineral_{name}": getattr(self._solid, name) for name in _MATERIAL}

    @cached_property
    def _dry(self) -> Any:
        """The moduli of the empty frame, by the `frame` model."""
        return named_models.run_model(self.frame, _MODULI, self._offered, self.parameters)

    @cached_property
    def _wet(self) -> Any:
        """The elastic properties with the fluid in the pores, by the `substitution` model."""
        dry = {f"dry_{name}": getattr(self._dry, name, None) for name in _MATERIAL}
        wet = named_models.run_model(self.substitution, _MATERIAL, self._offered | dry)
        return named_models.run_model(
            "elastic_from_moduli", [], {name: getattr(wet, name) for name in _MATERIAL}
        )

    @property
    def _rows(self) -> int | None:
        return inputs.count_rows([self.vp, self.effective_pressure, self.fluid])

    def _read(self, source: Any, name: str, unit: str, prefix: str = "") -> Quantity:
        """A property of the solid, dry or wet rock, in `unit` and on the rock's depths."""
        value = at_depths(getattr(source, name).to(unit), self.depth)
        return with_origin(value, partial(provenance.of_rock, self, prefix + name))

    @property
    def mineral_bulk_modulus(self) -> Annotated[Quantity, "GPa"]:
        return self._read(self._solid, "bulk_modulus", "GPa", "mineral_")

    @property
    def mineral_shear_modulus(self) -> Annotated[Quantity, "GPa"]:
        return self._read(self._solid, "shear_modulus", "GPa", "mineral_")

    @property
    def mineral_density(self) -> Annotated[Quantity, "g/cm3"]:
        return self._read(self._solid, "density", "g/cm3", "mineral_")

    @property
    def dry_bulk_modulus(self) -> Annotated[Quantity, "GPa"]:
        return self._read(self._dry, "bulk_modulus", "GPa", "dry_")

    @property
    def dry_shear_modulus(self) -> Annotated[Quantity, "GPa"]:
        return self._read(self._dry, "shear_modulus", "GPa", "dry_")

    @property
    def bulk_modulus(self) -> Annotated[Quantity, "GPa"]:
        return self._read(self._wet, "bulk_modulus", "GPa")

    @property
    def shear_modulus(self) -> Annotated[Quantity, "GPa"]:
        return self._read(self._wet, "shear_modulus", "GPa")

    @property
    def density(self) -> Annotated[Quantity, "g/cm3"]:
        return self._read(self._wet, "density", "g/cm3")

    @property
    def vp(self) -> Annotated[Quantity, "m/s"]:
        return self._read(self._wet, "vp", "m/s")

    @property
    def vs(self) -> Annotated[Quantity, "m/s"]:
        return self._read(self._wet, "vs", "m/s")

    @property
    def p_impedance(self) -> Annotated[Quantity, "Mrayl"]:
        return self._read(self._wet, "p_impedance", "Mrayl")

    @property
    def s_impedance(self) -> Annotated[Quantity, "Mrayl"]:
        return self._read(self._wet, "s_impedance", "Mrayl")

    @property
    def vp_vs(self) -> Annotated[Quantity, ""]:
        return self._read(self._wet, "vp_vs", "")

    @property
    def poisson_ratio(self) -> Annotated[Quantity, ""]:
        return self._read(self._wet, "poisson_ratio", "")

    @property
    def lame_lambda(self) -> Annotated[Quantity, "GPa"]:
        return self._read(self._wet, "lame_lambda", "GPa")

    @property
    def models(self) -> "RockModels":
        """The models declared on a Rock, with this one's composition and properties supplied."""
        from petrokit._models.namespace import Models

        return cast("RockModels", Models(self))

    def _listed(self) -> dict[str, Any]:
        listed: dict[str, Any] = {}
        for kind, share in self.minerals.items():
            label = f"{kind.name}_fraction"
            listed[f"{label}_{len(listed) + 1}" if label in listed else label] = share
        return listed | {name: getattr(self, name) for name in ("porosity", "effective_pressure", *_LISTED)}

    def to_pandas(self) -> "pandas.DataFrame":
        """Composition and properties, one row a sample, with their units in `.attrs["units"]`."""
        return display.as_table(self._listed(), self.depth).to_pandas()

    def __repr__(self) -> str:
        solid = " + ".join(kind.name for kind in self.minerals)
        rows = f", {self._rows:,} samples" if self._rows else ""
        shown = [
            f"{name} {display.value_or_range(getattr(self, name))}" for name in ("porosity", *_LISTED[:3])
        ]
        return f"<Rock of {solid} with {self.fluid.name}{rows}: {', '.join(shown)}>"

    def _repr_html_(self) -> str:
        names = {"fluid": self.fluid.name, "models": f"{self.mixing}, {self.frame}, {self.substitution}"}
        return display.as_html(names | self._listed(), "Rock")


def _effective(pressure: Any) -> Quantity:
    return inputs.checked_quantity(pressure, "MPa", "Effective pressure")


def _fluid(fluid: Any) -> Fluid:
    if not isinstance(fluid, Fluid):
        raise PetrokitError(f"The pore fluid must be a pk.Fluid, such as pk.Fluid.brine(...), not {fluid!r}.")
    return fluid


def _mineral(kind: Any) -> Any:
    if isinstance(kind, str):
        return named_models.run_model("mineral", _MATERIAL, {"name": kind})
    if not all(hasattr(kind, name) for name in ("name", *_MATERIAL)) or isinstance(kind, Rock):
        raise PetrokitError(f"A mineral is a preset's name or pk.models.mineral(...), not {kind!r}.")
    return kind
