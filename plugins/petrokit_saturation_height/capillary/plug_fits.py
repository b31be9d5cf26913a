"""A capillary function fitted to each plug by itself."""

from typing import TYPE_CHECKING, Annotated, Any, Literal, NamedTuple

import attrs
import numpy as np

import petrokit as pk
from petrokit_saturation_height.arguments import counted, listed, require
from petrokit_saturation_height.capillary import equations
from petrokit_saturation_height.capillary.curves import (
    CapillaryCurves,
    has_levelled_off,
    not_irreducible,
    plug_colours,
    plug_columns,
)
from petrokit_saturation_height.capillary.laboratory_tables import Plug
from petrokit_saturation_height.capillary.thomeer import MOST_SYSTEMS, fit_thomeer

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_DRAWN = 30
_MOST_EXTRAPOLATED = 0.1  # in Sw, from the last point down to the asymptote
_UNITS = {"BV": "v/v", "SHARE": "v/v", "PD": "psi", "PERM_THOMEER": "mD", "SWIRR": "v/v", "PE": "psi"}


class _Fitted(NamedTuple):
    plug: Plug
    filled: pk.Array
    figures: dict[str, float]


@attrs.frozen(eq=False, repr=False, kw_only=True)
class PlugFits(pk.Result):
    """`plugs` has each plug's coefficients, with pressures as mercury's. `rmse` is the error in Sw."""

    function: str
    n: int
    rmse: Annotated[pk.Quantity, "v/v"]
    plugs: pk.Table
    _fits: tuple[_Fitted, ...]

    def draw(self, figure: "Figure") -> None:
        """The plugs' points and their fits."""
        figure.set_size_inches(7.5, 5.5)
        axes, shown = figure.subplots(), self._fits[:: 1 + self.n // _MOST_DRAWN]
        for fit, colour in zip(shown, plug_colours([fit.plug for fit in shown], figure, axes), strict=True):
            axes.plot(1 - fit.plug.filled, fit.plug.pressure, "o", color=colour, markersize=2)
            axes.plot(1 - fit.filled, fit.plug.pressure, color=colour, linewidth=0.8)
        axes.set(yscale="log", xlabel="Sw [v/v]", ylabel="Capillary pressure, as mercury's [psi]")
        name = self.function.replace("_", "-").title()
        axes.set_title(
            f"{name}: {len(shown)} of {counted(self.n, 'plug')}, RMSE {self.rmse:.2g}", fontsize="medium"
        )


def _thomeer(plug: Plug, count: int | None) -> _Fitted:
    require(np.count_nonzero(plug.filled > 0) > 3 * (count or 1), "too few points")
    systems = fit_thomeer(plug, count)
    share, entry, g = (
        np.pad(values, (0, MOST_SYSTEMS - len(values)), constant_values=np.nan)
        for values in (systems.share, 10**systems.log_entry, systems.g)
    )
    figures = {"PORE_SYSTEMS": float(len(systems.g))}
    for n in range(MOST_SYSTEMS):
        own = {"SHARE": share[n], "BV": share[n] * plug.porosity, "PD": entry[n], "G": g[n]}
        figures |= {f"{name}{n + 1}": value for name, value in own.items()}
    figures["PERM_THOMEER"] = float(equations.perm_thomeer.plain(share[0] * plug.porosity, entry[0], g[0]))
    return _Fitted(plug, systems.filled(plug.pressure), figures)


def _power_law(plug: Plug, as_leverett: bool) -> _Fitted:
    """For one plug, Leverett's a J^-b is Brooks and Corey's function, with a = J(Pe)^λ and b = λ."""
    fit = pk.models.fit_brooks_corey(pk.Q(plug.pressure, "psi"), plug.sw, quiet=True)
    swi, entry = fit.swi.m_as("v/v"), fit.entry_pressure.m_as("psi")
    filled = (1 - swi) * (1 - np.minimum(entry / plug.pressure, 1) ** fit.exponent)
    is_irreducible = has_levelled_off(plug.pressure, plug.sw) and plug.sw.min() - swi <= _MOST_EXTRAPOLATED
    figures = {"PE": entry, "LAMBDA": fit.exponent}
    if as_leverett:
        rock = np.array(plug.porosity), np.array(plug.permeability)
        j = equations.leverett_j.plain(entry * equations.PASCALS_PER_PSI, *rock, equations.MERCURY)
        require(np.isfinite(j), "no porosity or permeability")
        figures = {"A": float(j**fit.exponent), "B": fit.exponent}
    return _Fitted(plug, filled, {**figures, "SWIRR": swi if is_irreducible else np.nan})


@pk.model(pooled=True)
def fit_capillary_curves(
    curves: CapillaryCurves,
    function: Literal["thomeer", "brooks_corey", "leverett"] = "thomeer",
    *,
    pore_systems: Annotated[int, pk.valid(1, MOST_SYSTEMS)] | None = None,
) -> PlugFits:
    """Thomeer's, Brooks and Corey's or Leverett's function, fitted to each plug.

    Thomeer gives BV, PD and G for each pore system, with its SHARE of the pores, and Thomeer's permeability.
    Unless `pore_systems` is given, a further system is kept only if it cuts the misfit by much. Brooks-Corey
    gives PE and LAMBDA, and Leverett A and B. Their SWIRR is null for a plug that does not level off.

    Range: least squares on saturation, over the whole of each curve.
    Source: Thomeer (1960); Brooks and Corey (1964); Leverett (1941).

    >>> pressure = pk.Q(np.geomspace(2, 5000, 40), "psi")
    >>> mercury = pk.models.bulk_volume_thomeer(pressure, 0.9, pk.Q(10, "psi"), 0.3)
    >>> curves = pk.models.capillary_curves(pk.Table({"PC": pressure, "SHG": mercury}))
    >>> pk.models.fit_capillary_curves(curves).plugs["G1"].values.round(2)
    array([0.3])
    """
    require(pore_systems is None or function == "thomeer", "Only Thomeer's function has pore systems.")
    fits, unfitted = [], []
    for plug in curves._curves:
        try:
            is_thomeer = function == "thomeer"
            fits.append(
                _thomeer(plug, pore_systems) if is_thomeer else _power_law(plug, function == "leverett")
            )
        except pk.PetrokitError:
            unfitted.append(plug.name)
    needs = "more drained points than coefficients" + ", a porosity and a permeability" * (
        function == "leverett"
    )
    require(fits, f"No plug can be fitted: each needs {needs}.")
    if unfitted:
        pk.warn(f"Left out {counted(len(unfitted), 'plug')} ({listed(unfitted)}): each needs {needs}.")
    if open_ended := [fit.plug.name for fit in fits if np.isnan(fit.figures.get("SWIRR", 0))]:
        pk.warn(f"{not_irreducible(open_ended, len(fits))}, so their SWIRR is null.")
    errors = [fit.filled - fit.plug.filled for fit in fits]
    columns: dict[str, Any] = plug_columns([fit.plug for fit in fits])
    for name in fits[0].figures:
        columns[name] = pk.Q([fit.figures[name] for fit in fits], _UNITS.get(name.rstrip("123"), ""))
    columns["RMSE"] = pk.Q([pk.rms(own) for own in errors], "v/v")
    return PlugFits(
        function=function,
        n=len(fits),
        rmse=pk.Q(pk.rms(np.concatenate(errors)), "v/v"),
        plugs=pk.Table(columns),
        fits=tuple(fits),
    )
