"""Fluid: a composition, a state, and the name of the equations that give its properties."""

from collections.abc import Mapping
from functools import cached_property, partial
from typing import TYPE_CHECKING, Annotated, Any, cast

import attrs
import numpy as np

from petrokit._base.errors import PetrokitError
from petrokit._objects.curve import Curve
from petrokit._objects.materials import display, inputs, named_models, provenance
from petrokit._units.quantity import Q, Quantity, at_depths, with_origin

if TYPE_CHECKING:
    import pandas

    from petrokit._models.known import FluidModels

_GIVES = ("density", "bulk_modulus")
# Stands in for the state while a composition is checked.
_ANY_STATE = {"pressure": Q(np.nan, "MPa"), "temperature": Q(np.nan, "degC")}


@attrs.frozen(init=False, eq=False, repr=False, slots=False)
class Fluid:
    """A pore fluid, at one depth or along a log. Start from `brine`, `oil`, `gas`, `fixed` or `mixture`.

    `Fluid(model, **composition)` uses any installed equation of state: a model that takes `pressure`,
    `temperature` and the composition, and returns `Fluid.fixed(...)`. `pressure` is always pore pressure.

    >>> brine = pk.Fluid.brine(salinity=pk.Q("50000 ppm"))
    >>> brine.at(pressure=pk.Q("30 MPa"), temperature=pk.Q(80, "degC")).velocity
    <1656.39 m/s>
    """

    name: str
    model: str | None  # None where the properties are given outright
    composition: Mapping[str, Any]
    parts: Mapping["Fluid", Quantity]  # a mixture's fluids and their saturations
    pressure: Annotated[Quantity, "MPa"] | None
    temperature: Annotated[Quantity, "degC"] | None
    depth: Curve | None

    def __init__(self, model: str, *, name: str = "", **composition: Any) -> None:
        state = {key: composition.pop(key, None) for key in _ANY_STATE}
        depth = inputs.common_depth(composition.values())
        composition = inputs.copied_parameters(composition)
        named_models.check_call(model, _ANY_STATE, composition)
        self.__attrs_init__(name or model, model, composition, {}, None, None, depth)
        vars(self).update(vars(self.at(**state)))  # the class is frozen, and `at` checks the state

    @classmethod
    def brine(cls, salinity: Any, *, model: str = "brine_batzle_wang", **more: Any) -> "Fluid":
        """Water with this weight fraction of NaCl, such as `pk.Q("110000 ppm")`, or this much in g/L."""
        return cls(model, **{"name": "brine", "salinity": salinity, **more})

    @classmethod
    def oil(
        cls,
        api: Any,
        *,
        gas_oil_ratio: Any = None,
        gas_gravity: Any = None,
        model: str = "oil_batzle_wang",
        **more: Any,
    ) -> "Fluid":
        """Oil of this API gravity: dead, or live with a gas-oil ratio (L/L unless it has a unit)."""
        gas = {"gas_oil_ratio": gas_oil_ratio, "gas_gravity": gas_gravity}
        return cls(model, **{"name": "oil", "api": api, **gas, **more})

    @classmethod
    def gas(cls, gas_gravity: Any, *, model: str = "gas_batzle_wang", **more: Any) -> "Fluid":
        """Hydrocarbon gas of this density relative to air; methane is 0.56."""
        return cls(model, **{"name": "gas", "gas_gravity": gas_gravity, **more})

    @classmethod
    def fixed(cls, *, density: Any, bulk_modulus: Any, name: str = "fluid") -> "Fluid":
        """A fluid whose properties are known, and do not change with pressure or temperature."""
        properties = {
            "density": inputs.checked_quantity(density, "g/cm3", f"The density of {name}", high=5),
            "bulk_modulus": inputs.checked_quantity(
                bulk_modulus, "GPa", f"The bulk modulus of {name}", high=50
            ),
        }
        return _from_fields(
            name, None, properties, {}, None, None, inputs.common_depth([density, bulk_modulus])
        )

    @classmethod
    def mixture(
        cls, saturations: Mapping["Fluid", Any], *, model: str = "mixture_wood", name: str = "", **more: Any
    ) -> "Fluid":
        """Fluids that share the pores: `{brine: well["SW"], oil: "rest"}`. `patchiness=` is from 0 to 1."""
        if not isinstance(saturations, Mapping) or not all(isinstance(key, Fluid) for key in saturations):
            raise PetrokitError("Give a mixture its fluids and saturations: {brine: 0.3, oil: 'rest'}.")
        state = {key: more.pop(key, None) for key in _ANY_STATE}
        fluids, given = [fluid.at(**state) for fluid in saturations], list(saturations.values())
        depth = inputs.common_depth([*fluids, *given, *more.values()])
        shares = inputs.volume_fractions(given, [fluid.name for fluid in fluids], "saturations")
        options = inputs.copied_parameters(more)
        named_models.check_call(model, {"fluids": fluids, "saturations": shares}, options)
        parts = dict(zip(fluids, shares, strict=True))
        mixed = _from_fields(
            name or " + ".join(f.name for f in fluids), model, options, parts, None, None, depth
        )
        return mixed.at(**{key: _shared_state(fluids, key) for key in _ANY_STATE})

    def at(self, pressure: Any = None, temperature: Any = None) -> "Fluid":
        """The fluid at this pore pressure and temperature. One that is not given stays as it was."""
        depth = inputs.common_depth([self, pressure, temperature])
        if pressure is not None:
            pressure = inputs.checked_quantity(pressure, "MPa", "Pore pressure")
        if temperature is not None:
            temperature = inputs.checked_quantity(temperature, "degC", "Temperature", low=-273.15)
        return _from_fields(
            self.name,
            self.model,
            self.composition,
            {fluid.at(pressure, temperature): share for fluid, share in self.parts.items()},
            self.pressure if pressure is None else pressure,
            self.temperature if temperature is None else temperature,
            depth,
        )

    @cached_property
    def _rows(self) -> int | None:
        """The number of samples. None for a fluid at one depth."""
        logs = [self.pressure, self.temperature, *self.composition.values(), *self.parts.values()]
        return inputs.count_rows([*logs, *self.parts])

    @property
    def _lacking(self) -> list[str]:
        """The parts of the state that the equations need and do not have."""
        if self.parts:
            return list(dict.fromkeys(key for fluid in self.parts for key in fluid._lacking))
        unset = [key for key in _ANY_STATE if getattr(self, key) is None]
        return [key for key in unset if self.model and named_models.takes(self.model, key)]

    @cached_property
    def _properties(self) -> Mapping[str, Quantity]:
        """Density and bulk modulus, computed when first asked for, since the state may be given later."""
        if self.model is None:
            return self.composition
        if self._lacking:
            raise PetrokitError(
                f"The {self.name} has no {' or '.join(self._lacking)}. Give its state: "
                ".at(pressure=pk.Q('20 MPa'), temperature=pk.Q(80, 'degC')), or fluid_at(...) in a script."
            )
        offered: dict[str, Any] = {"pressure": self.pressure, "temperature": self.temperature}
        if self.parts:
            offered |= {"fluids": list(self.parts), "saturations": list(self.parts.values())}
        result = named_models.run_model(self.model, _GIVES, offered, self.composition)
        return {name: getattr(result, name) for name in _GIVES}

    def _labelled(self, value: Quantity, name: str) -> Quantity:
        """A property, with the depths and the provenance that a curve made of it will have."""
        return with_origin(at_depths(value, self.depth), partial(provenance.of_fluid, self, name))

    @property
    def density(self) -> Annotated[Quantity, "g/cm3"]:
        return self._labelled(self._properties["density"].to("g/cm3"), "density")

    @property
    def bulk_modulus(self) -> Annotated[Quantity, "GPa"]:
        return self._labelled(self._properties["bulk_modulus"].to("GPa"), "bulk_modulus")

    @property
    def velocity(self) -> Annotated[Quantity, "m/s"]:
        moduli = {"bulk_modulus": self.bulk_modulus, "shear_modulus": Q(0, "GPa"), "density": self.density}
        return self._labelled(named_models.run_model("elastic_from_moduli", ["vp"], moduli).vp, "velocity")

    @property
    def models(self) -> "FluidModels":
        """The models declared on a Fluid, with this one's composition, state and properties supplied."""
        from petrokit._models.namespace import Models

        return cast("FluidModels", Models(self))

    def _listed(self, properties: bool) -> dict[str, Any]:
        """What a table of the fluid shows: saturations, composition, state and, if asked, properties."""
        listed: dict[str, Any] = {}
        for fluid, share in self.parts.items():
            label = f"{fluid.name}_saturation"
            listed[f"{label}_{len(listed) + 1}" if label in listed else label] = share
        listed |= {**self.composition, "pressure": self.pressure, "temperature": self.temperature}
        if properties:
            listed |= {name: getattr(self, name) for name in (*_GIVES, "velocity")}
        return listed

    def to_pandas(self) -> "pandas.DataFrame":
        """Composition, state and properties, one row a sample, with their units in `.attrs["units"]`."""
        return display.as_table(self._listed(True), self.depth).to_pandas()

    def __repr__(self) -> str:
        listed = self._listed(False).items()
        shown = ", ".join(
            f"{name} {display.value_or_range(value)}" for name, value in listed if value is not None
        )
        rows = f", {self._rows:,} samples" if self._rows else ""
        return f"<Fluid {self.name}{rows}{': ' if shown else ''}{shown}>"

    def _repr_html_(self) -> str:
        return display.as_html({"model": self.model, **self._listed(not self._lacking)}, f"Fluid {self.name}")

    # The composition reads as attributes: brine.salinity. Type checkers would take any name for one.
    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any:
            composition = vars(self).get("composition", {})
            if name not in composition:
                raise AttributeError(f"'Fluid' object has no attribute '{name}'", name=name, obj=self)
            return composition[name]


def _from_fields(*fields: Any) -> Fluid:
    """A fluid from fields that are already checked, in the order of the class's."""
    fluid = object.__new__(Fluid)
    fluid.__attrs_init__(*fields)
    return fluid


def _shared_state(fluids: list[Fluid], key: str) -> Quantity | None:
    """The pressure or the temperature of those fluids that have one. They must agree."""
    states: list[Quantity] = [state for fluid in fluids if (state := getattr(fluid, key)) is not None]
    if not all(np.allclose(state.magnitude, states[0].magnitude, equal_nan=True) for state in states):
        raise PetrokitError(
            f"The fluids of a mixture are at one {key}, but these are at "
            f"{' and '.join(map(display.value_or_range, states))}. Mix them first, and then give the state."
        )
    return states[0] if states else None
