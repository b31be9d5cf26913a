"""A laboratory's capillary curves, corrected, as throat sizes and as height in the reservoir."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated, Any, Literal

import attrs
import numpy as np

import petrokit as pk
from petrokit_saturation_height.arguments import counted, listed, require
from petrokit_saturation_height.capillary import equations
from petrokit_saturation_height.capillary.closure import entry_pressure, without_closure
from petrokit_saturation_height.capillary.equations import MERCURY, PASCALS_PER_PSI, Fluids
from petrokit_saturation_height.capillary.laboratory_fluids import stated_laboratory
from petrokit_saturation_height.capillary.laboratory_tables import Plug, laboratory_of, read_plugs

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_LEVEL = 0.025  # the most that Sw falls as the pressure doubles, once a curve has levelled off
_DRY = 0.02  # mercury drives out a vacuum, so it can pass any irreducible saturation
_LEAST_APEX = 0.02  # of the pores: below this, what is left of the closure could pass for the apex
_MOST_DRAWN = 150


def has_levelled_off(pressure: pk.Array, sw: pk.Array) -> bool:
    """Whether the curve ends at an irreducible saturation."""
    earlier = np.interp(np.log(pressure[-1] / 2), np.log(pressure), sw)
    return bool(earlier - sw[-1] <= min(_LEVEL, (1 - sw[-1]) / 10) and sw[-1] > _DRY)


def not_irreducible(names: list[str], count: int) -> str:
    return f"{len(names)} of {counted(count, 'plug')} never reach an irreducible saturation ({listed(names)})"


def plug_colours(plugs: Sequence[Plug], figure: "Figure", axes: Any) -> list[Any]:
    """A colour for each plug by its permeability, with a colour bar beside `axes`."""
    from matplotlib.cm import ScalarMappable
    from matplotlib.colors import LogNorm

    known = [plug.permeability for plug in plugs if np.isfinite(plug.permeability)]
    if len(set(known)) < 2:
        return [f"C{number % 10}" for number in range(len(plugs))]
    scale = ScalarMappable(LogNorm(min(known), max(known)), "viridis")
    figure.colorbar(scale, ax=axes, label="Permeability [mD]")
    return [scale.to_rgba(np.array([p.permeability]))[0] if p.permeability > 0 else "0.6" for p in plugs]


@attrs.frozen(eq=False, repr=False, kw_only=True)
class CapillaryCurves(pk.Result):
    """`n` plugs' drainage curves. `fluids` says what the laboratory is taken to have used, and why.

    `plugs` has a row a plug: the closure taken off, the throat radius at 35 % mercury, Swanson's
    permeability, and SWIRR, which is null unless the curve levels off. `points` has the corrected curves.
    """

    n: int
    fluids: str
    plugs: pk.Table
    points: pk.Table
    _curves: tuple[Plug, ...]

    def draw(self, figure: "Figure") -> None:
        """The curves as height in the reservoir, and as the spread of throat sizes."""
        figure.set_size_inches(10, 4.8)
        drainage, sizes = figure.subplots(1, 2)
        shown = self._curves[:: 1 + self.n // _MOST_DRAWN]
        for plug, colour in zip(shown, plug_colours(shown, figure, sizes), strict=True):
            own = self.points["PLUG"].values == plug.name
            drainage.plot(plug.sw, self.points["HEIGHT"].values[own], color=colour, linewidth=0.9)
            radius, share = (self.points[name].values[own] for name in ("THROAT_RADIUS", "PORES_PER_DECADE"))
            sizes.plot(radius, share, color=colour, linewidth=0.9)
        drainage.set(xlim=(0, 1.02), yscale="log", xlabel="Sw [v/v]", ylabel="Height above free water [m]")
        sizes.set(xscale="log", xlabel="Throat radius [µm]", ylabel="Share of the pores, a decade of radius")


def _radius(pressure: pk.Array) -> pk.Array:
    return equations.throat_radius.plain(pressure * PASCALS_PER_PSI / 1000)


def _pores_per_decade(plug: Plug) -> pk.Array:
    decades, half = np.log10(plug.pressure), 0.05
    ahead, behind = (np.interp(decades + step, decades, plug.filled) for step in (half, -half))
    return np.asarray((ahead - behind) / (2 * half))


def _r35(plug: Plug) -> float:
    filled = np.maximum.accumulate(plug.filled)
    return float(_radius(np.exp(np.interp(0.35, filled, np.log(plug.pressure), np.nan, np.nan))))


def _swanson(plug: Plug) -> float:
    apex = np.argmax(np.where(plug.filled >= _LEAST_APEX, plug.filled / plug.pressure, 0))
    if apex in (0, len(plug.filled) - 1):  # the curve does not show its apex
        return np.nan
    return float(equations.perm_swanson.plain(plug.porosity * plug.filled[apex], plug.pressure[apex]))


def plug_columns(plugs: Sequence[Plug]) -> dict[str, Any]:
    return {
        "PLUG": [plug.name for plug in plugs],
        "POROSITY": pk.Q([plug.porosity for plug in plugs], "v/v"),
        "PERMEABILITY": pk.Q([plug.permeability for plug in plugs], "mD"),
    }


@pk.model(pooled=True)
def capillary_curves(
    capillary: pk.Table,
    *,
    fluids: Fluids | None = None,
    laboratory_tension: Annotated[float, "dyn/cm", pk.valid(0.1, 500)] | None = None,
    closure: Literal["auto", "none"] = "auto",
    closure_pressure: Annotated[float, "psi", pk.valid(0)] | None = None,
    tension: Annotated[float, "dyn/cm", pk.valid(0.1, 500)] = 26.0,
    density_difference: Annotated[float, "kg/m3", pk.valid(1, 1500)] = 300.0,
    pressure: str | None = None,
    saturation: str | None = None,
    plugs: pk.Table | None = None,
) -> CapillaryCurves:
    """Capillary curves from a laboratory's table, corrected for closure and converted to the reservoir.

    The table has a row a point or a column a plug. Its columns are found by their headings, or named by
    `pressure` and `saturation`. Saturation may be the water's or the mercury's, or a bulk volume. `plugs`
    gives porosity and permeability by name, if the table does not. The laboratory's `fluids`, or their σ cos
    θ, are needed unless the table shows them. From a mercury curve, what entered before the first steep rise,
    or before `closure_pressure`, is taken off. Heights are for the reservoir's σ cos θ, `tension`, and its
    water's density less the hydrocarbon's.

    Range: first drainage; points after the highest pressure are left out.
    Source: Purcell (1949); Washburn (1921); Swanson (1981).

    >>> table = pk.Table({"PC": pk.Q([5, 10, 20, 40, 80], "psi"), "SW": pk.Q([100, 60, 30, 21, 20], "%")})
    >>> pk.models.capillary_curves(table, fluids="air-brine").plugs["SWIRR"].values
    array([0.2])
    """
    require(len(capillary), "The table of capillary pressures has no rows for this well.")
    laboratory = stated_laboratory(fluids, laboratory_tension) or laboratory_of(capillary, pressure)
    curves = read_plugs(capillary, plugs, pressure, saturation, laboratory)
    if closure_pressure is not None:
        curves = [without_closure(plug, closure_pressure * MERCURY / plug.tension) for plug in curves]
    elif laboratory.is_mercury and closure == "auto":
        curves = [without_closure(plug, entry_pressure(plug)) for plug in curves]

    mercury = np.concatenate([plug.pressure for plug in curves])
    reservoir = equations.capillary_pressure_reservoir.plain(mercury, MERCURY, tension)
    height = equations.height_above_free_water.plain(
        reservoir * PASCALS_PER_PSI, np.array(density_difference)
    )
    swirr = [plug.sw[-1] if has_levelled_off(plug.pressure, plug.sw) else np.nan for plug in curves]
    figures = {
        "CLOSURE": pk.Q([plug.closure for plug in curves], "v/v"),
        "R35": pk.Q([_r35(plug) for plug in curves], "um"),
        "PERM_SWANSON": pk.Q([_swanson(plug) for plug in curves], "mD"),
        "LOWEST_SW": pk.Q([plug.sw.min() for plug in curves], "v/v"),
        "SWIRR": pk.Q(swirr, "v/v"),
    }
    points = {
        "PLUG": [plug.name for plug in curves for _ in plug.pressure],
        "PC_LABORATORY": pk.Q(
            np.concatenate([plug.pressure * plug.tension for plug in curves]) / MERCURY, "psi"
        ),
        "PC_RESERVOIR": pk.Q(reservoir, "psi"),
        "HEIGHT": pk.Q(height, "m"),
        "SW": pk.Q(np.concatenate([plug.sw for plug in curves]), "v/v"),
        "THROAT_RADIUS": pk.Q(_radius(mercury), "um"),
        "PORES_PER_DECADE": np.concatenate([_pores_per_decade(plug) for plug in curves]),
    }
    return CapillaryCurves(
        n=len(curves),
        fluids=laboratory.basis,
        plugs=pk.Table(plug_columns(curves) | figures),
        points=pk.Table(points),
        curves=tuple(curves),
    )
