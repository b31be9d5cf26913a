"""A saturation-height model as another well needs it: its functions, how they are saved and applied."""

from typing import Annotated

import attrs
import numpy as np

import petrokit as pk
from petrokit_saturation_height.arguments import Names, Porosity, as_names, counted, listed, require
from petrokit_saturation_height.height_model.functions import (
    COEFFICIENTS,
    DEFAULTS,
    Coefficients,
    Form,
    Function,
)
from petrokit_saturation_height.rock_types import RockTypes, rock_type

Tvdss = Annotated[pk.Array, "m", pk.curve("TVDSS")]
AnyPermeability = Annotated[pk.Array, "mD", pk.curve("PERM"), pk.valid(0), pk.nullable]
DensityDifference = Annotated[float, "kg/m3", pk.valid(1, 1500)]
ReservoirTension = Annotated[float, "dyn/cm", pk.valid(0.1, 500)]
Positive = Annotated[float, pk.valid(0)]

_ABOVE, _BELOW = 1.5, 5.0  # times the greatest height that was fitted, and m under the least


@attrs.frozen(eq=False, repr=False)
class SaturationFunction(pk.Result):
    """One function's coefficients. The overall function's `group` is empty."""

    group: str
    _terms: Coefficients

    def recipe(self) -> pk.Recipe:
        terms = {name: pk.Q(x, "psi") if name == "entry_pressure" else x for name, x in self._terms.items()}
        return pk.Recipe("saturation_function", **terms, group=self.group or None)


@attrs.frozen(eq=False, repr=False, kw_only=True)
class SaturationHeight(pk.Result):
    """Sw against height, overall and by group. `equation` shows it, with H in m and k in mD."""

    function: str = attrs.field(init=False)
    equation: str = attrs.field(init=False)
    free_water_level: Annotated[pk.Quantity, "m"]
    _form: Form
    _functions: dict[str, Coefficients]  # by group
    _rock_types: RockTypes | None
    _heights: tuple[float, ...]  # the least and the greatest that were fitted, if known
    _can_be_saved: bool = True  # not if its heights were measured from a level that is only a guess

    def __attrs_post_init__(self) -> None:
        lines = [
            f"{group or 'overall'}: " * (set(self._functions) != {""}) + self._form.equation(terms)
            for group, terms in self._functions.items()
        ]
        object.__setattr__(self, "function", self._form.function)
        object.__setattr__(self, "equation", "; ".join(lines))

    def recipe(self) -> pk.Recipe:
        require(self._can_be_saved, "This fit has no free-water level. Give one, and fit it again.")
        return pk.Recipe(
            "saturation_height",
            self.function,
            *(SaturationFunction(group, terms).recipe() for group, terms in self._functions.items()),
            free_water_level=self.free_water_level if np.isfinite(self.free_water_level.magnitude) else None,
            density_difference=pk.Q(self._form.density_difference, "kg/m3"),
            tension=pk.Q(self._form.tension, "dyn/cm"),
            rock_types=self._rock_types and self._rock_types.recipe(),
            heights=pk.Q(self._heights, "m") if self._heights else None,
        )


def groups_of(
    types: RockTypes | None, by: pk.Curve | None, porosity: pk.Array, permeability: pk.Array
) -> Names:
    """Each sample's rock type or facies; '' where it has none."""
    require(types is None or by is None, "Give rock types or by, not both.")
    if types is not None:
        by = pk.Curve("ROCK_TYPE", np.ravel(rock_type.plain(types, porosity, permeability)))
    if by is None:
        return np.full(porosity.shape, "", dtype=object)
    require(len(by) == porosity.size, f"{by.name} has {len(by):,} values for {porosity.size:,} samples.")
    return as_names(by).reshape(porosity.shape)


def sw_by_group(
    form: Form, functions: dict[str, Coefficients], groups: Names, *height_and_rock: pk.Array
) -> pk.Array:
    """A group with no function of its own takes the overall one, or else is null."""
    sw = np.full(groups.shape, np.nan)
    for group in set(groups.ravel().tolist()):
        if terms := functions.get(group) or functions.get(""):
            rows = groups == group
            sw[rows] = form.sw(terms, *(values[rows] for values in height_and_rock))
    return sw


@pk.model
def saturation_function(
    *,
    a: Positive | None = None,
    b: float | None = None,
    g: Positive | None = None,
    entry_pressure: Annotated[float, "psi", pk.valid(0)] | None = None,
    permeability_exponent: float | None = None,
    porosity_exponent: float | None = None,
    swirr: Annotated[float, pk.valid(-5, 5)] | None = None,
    swirr_slope: float | None = None,
    group: str = "",
) -> SaturationFunction:
    """The coefficients of one function in a `saturation_height` model, which says what each means.

    `group` names the rock type or facies that it is for. With none, it is the overall function.

    Range: any.
    Source: part of the saved form of `fit_saturation_height`.

    >>> pk.models.saturation_function(a=0.3, b=0.8, swirr=0.1, group="2").group
    '2'
    """
    terms = {
        "a": a,
        "b": b,
        "g": g,
        "entry_pressure": entry_pressure,
        "permeability_exponent": permeability_exponent,
        "porosity_exponent": porosity_exponent,
        "swirr": swirr,
        "swirr_slope": swirr_slope,
    }
    return SaturationFunction(group, {name: value for name, value in terms.items() if value is not None})


@pk.model
def saturation_height(
    function: Function,
    *functions: SaturationFunction,
    free_water_level: Annotated[float, "m"] | None = None,
    density_difference: DensityDifference = 300.0,
    tension: ReservoirTension = 26.0,
    rock_types: RockTypes | None = None,
    heights: tuple[Annotated[float, "m"], ...] = (),
) -> SaturationHeight:
    """A saturation-height model from its coefficients, as a saved fit writes it. `sw_from_height` applies it.

    At H m above the free-water level, Pc = Δρ g H. Cuddy's function is φ Sw = a H^b. The others are Sw =
    Swirr + (1 - Swirr) Swn, with Swirr = swirr + swirr_slope log10 k in mD. Swn is a J^-b for Leverett, with
    σ cos θ as `tension`; (Pe/Pc)^b for Brooks-Corey; and 1 - exp(-g/log10(Pc/Pe)) for Thomeer. Pe is
    entry_pressure (k/100)^permeability_exponent (φ/0.2)^porosity_exponent, whose exponents are -0.5 and 0.5
    unless given.

    Range: drainage. `heights`, if given, are the least and the greatest that were fitted.
    Source: Leverett (1941); Brooks and Corey (1964); Thomeer (1960); Cuddy and others (1993).

    >>> pk.models.saturation_height("cuddy", pk.models.saturation_function(a=0.2, b=-0.5)).equation
    'φ Sw = 0.2 H^-0.5'
    """
    require(functions, "A saturation-height model needs at least one saturation_function(...).")
    require(len(heights) in (0, 2), "heights takes two: the least and the greatest.")
    names, by_group = COEFFICIENTS[function], {}
    for one in functions:
        terms = DEFAULTS | dict(one._terms)
        require(
            set(one._terms) <= set(names) <= set(terms),
            f"The {function} function takes {', '.join(names)}, "
            f"but was given {', '.join(one._terms) or 'none'}.",
        )
        require(
            terms.get("b", 0) * (-1 if function == "cuddy" else 1) >= 0,
            f"With b = {terms.get('b')}, Sw would rise with height. Give it the other sign.",
        )
        require(one.group not in by_group, "Two functions are for the same group. Remove one.")
        by_group[one.group] = {name: terms[name] for name in names}
    return SaturationHeight(
        free_water_level=pk.Q(np.nan if free_water_level is None else free_water_level, "m"),
        form=Form(function, density_difference, tension),
        functions=dict(by_group),
        rock_types=rock_types,
        heights=heights,
    )


@pk.model
def sw_from_height(
    model: SaturationHeight,
    tvdss: Tvdss,
    porosity: Porosity,
    permeability: AnyPermeability | None = None,
    *,
    free_water_level: Annotated[pk.Array, "m", pk.nullable] | None = None,
    by: Annotated[pk.Curve, pk.nullable] | None = None,
) -> Annotated[pk.Array, "v/v"]:
    """Water saturation from a saturation-height model, in any well. It is 1 below the free-water level.

    `free_water_level` replaces the model's own, and may differ by zone. A model fitted by facies needs that
    curve as `by`; one with rock types finds each sample's own. Cuddy's function needs no permeability.

    Range: it warns of heights well outside those that were fitted.
    Source: see `saturation_height`.

    >>> model = pk.models.saturation_height("cuddy", pk.models.saturation_function(a=0.2, b=-0.5))
    >>> pk.models.sw_from_height(model, pk.Q(2000, "m"), 0.2, free_water_level=pk.Q(2025, "m"))
    <0.2 v/v>
    """
    level = np.asarray(np.nan if free_water_level is None else free_water_level)
    level = np.where(np.isnan(level), model.free_water_level.m_as("m"), level)
    if np.isnan(level).all():
        pk.warn("There is no free-water level, so Sw from height is null. Give one, as TVDSS.")
    flow = np.asarray(np.nan if permeability is None else permeability)
    require(
        np.isfinite(flow).any()
        or not np.any(porosity > 0)
        or (model.function == "cuddy" and not model._rock_types),
        f"This {model.function} model needs a permeability. Where there is none, fit Cuddy's function.",
    )
    is_by_facies = model._rock_types is None and set(model._functions) != {""}
    require(by is not None or not is_by_facies, "This model is by facies or zone. Give that curve as by.")
    height, porosity, flow = np.broadcast_arrays(level - tvdss, porosity, flow)
    groups = groups_of(model._rock_types, by if is_by_facies else None, porosity, flow)
    in_column = (height > 0) & (porosity > 0)
    if is_by_facies and (lacking := set(groups[in_column].tolist()) - {"", *model._functions}):
        outcome = "The overall one is used" if "" in model._functions else "Sw is null"
        pk.warn(f"The model has no function for {listed(sorted(lacking))}. {outcome} there.")
    if model._heights:
        low, high = model._heights
        beyond = height[in_column & ((height < low - _BELOW) | (height > _ABOVE * high))]
        if len(beyond):
            pk.warn(
                f"Sw is extrapolated at {counted(len(beyond), 'sample')}, {beyond.min():.0f} to "
                f"{beyond.max():.0f} m above free water. The model was fitted from {low:.0f} to {high:.0f} m."
            )
    if np.any(level * tvdss < 0) and not np.any(level * tvdss > 0):
        pk.warn("The free-water level and TVDSS differ in sign. Both must grow downwards.")
    return sw_by_group(model._form, model._functions, groups, height, porosity, flow)
