"""Sand in beds too thin for logs to resolve: its proportion (PARN), and two checks on that."""

from typing import TYPE_CHECKING, Annotated, Literal

import attrs
import numpy as np

import petrokit as pk
from petrokit_logs.arguments import (
    Fraction,
    Nphi,
    Phid,
    Proportion,
    Resistivity,
    Rhob,
    Rt,
    Vsh,
    floats,
    require,
)
from petrokit_logs.drawing import crossplot_axes, depth_axes, scatter_style, thinned

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Parn = Annotated[Proportion, pk.curve("PARN")]
Ohms = Annotated[pk.Array, "ohm.m"]

_MAX_UNSOLVABLE = 0.1  # scatter in PARN alone leaves a few per cent of the sand with no resistivity

# By sampling in metres and fluid zone: the constant, then the terms in density porosity and shale volume.
_PUBLISHED = {
    (0.5, "oil"): (0.83101, 0.75903, -1.07435),
    (0.5, "transition"): (0.42984, 1.87907, 0.2371),
    (0.5, "water"): (-0.14935, 3.87769, -0.39643),
    (0.05, "oil"): (0.88544, 0.42299, -0.87778),
    (0.05, "transition"): (0.39175, 1.88006, 0.28545),
    (0.05, "water"): (0.55272, 1.34683, -0.89467),
}


@pk.model
def parn_franco_filho(
    phid: Phid,
    vsh: Vsh,
    *,
    preset: Literal["oil", "transition", "water"],
    sampling: Annotated[float, "m"] = 0.5,
) -> Fraction:
    """The proportion of sand in laminated rock, by the equations published for one turbidite field.

    PARN = c0 + c1 phid + c2 vsh, limited to 0..1, with coefficients for each fluid zone and for a `sampling`
    of 0.5 or 0.05 m. In oil at 0.5 m it is 0.83101 + 0.75903 phid - 1.07435 vsh.

    Range: that field only (R² 0.55 to 0.86), with phid on a sandstone matrix. The transition equations rest
    on 27 points and give sand even in pure shale. Fit your own with `fit_sand_proportion`.
    Source: Franco Filho (2003).

    >>> pk.models.parn_franco_filho(0.2, 0.3, preset="oil")
    <0.660511 v/v>
    """
    key = round(sampling, 4), preset
    require(key in _PUBLISHED, f"The published equations are for 0.5 m and 0.05 m, not {sampling:g} m.")
    constant, by_porosity, by_shale = _PUBLISHED[key]
    return floats(np.clip(constant + by_porosity * phid + by_shale * vsh, 0, 1))


@pk.model
def drdn_separation(rhob: Rhob, nphi: Nphi) -> Annotated[pk.Array, ""]:
    """DRDN: the separation of the density and neutron curves, in divisions of the usual log track.

    (rhob - 2.00)/0.05 - (0.45 - nphi)/0.03. It is negative in sand. Where it is positive the rock is counted
    as shale, which removes the false sand that shoulder beds give.

    Range: liquid-filled sand and shale.
    Source: Franco Filho (2003).

    >>> pk.models.drdn_separation(2.30, 0.24)
    <-1>
    """
    return (rhob - 2.00) / 0.05 - (0.45 - nphi) / 0.03


@pk.model
def rt_laminated(parn: Parn, rsand: Resistivity, rshale: Resistivity) -> Ohms:
    """The resistivity along sand and shale laminae, which conduct in parallel.

    1/Rt = parn/rsand + (1 - parn)/rshale.

    Range: an induction log in a hole at right angles to the beds.
    Source: Poupon, Loy and Tixier (1954).

    >>> pk.models.rt_laminated(0.7, rsand=10, rshale=1.7)
    <4.05728 ohm.m>
    """
    return 1 / (parn / rsand + (1 - parn) / rshale)


@pk.model
def rsand_laminated(rt: Rt, parn: Parn, rshale: Resistivity) -> Ohms:
    """The resistivity of the sand laminae alone, from which Archie gives the sand's own saturation.

    `rt_laminated` solved for the sand: parn/(1/rt - (1 - parn)/rshale).

    Range: null where there is no sand, or where the shale alone would conduct more than the log shows. Small
    errors in parn or rshale grow large as that limit nears.
    Source: Poupon, Loy and Tixier (1954).

    >>> print(f"{pk.models.rsand_laminated(4.05728, 0.7, rshale=1.7):.3f}")
    10.000 ohm.m
    """
    conductance = 1 / rt - (1 - parn) / rshale
    if count := int(np.count_nonzero((conductance <= 0) & (parn > 0))):
        pk.warn(
            f"The sand's resistivity is null at {count:,} samples, where the shale alone would conduct more "
            "than the log shows. Check the shale's resistivity against a thick shale."
        )
    return np.where((conductance > 0) & (parn > 0), parn / conductance, np.nan)


@attrs.frozen(eq=False, repr=False, kw_only=True)
class SandCheck(pk.Result):
    """How 1 - PARN agrees with shale volume, and the rebuilt resistivity with the log (in decades).

    Each bias is the mean of the first less the second, and each R² is about the line of equality.
    """

    n: int
    vsh_bias: Annotated[pk.Quantity, "v/v"]
    vsh_rmse: Annotated[pk.Quantity, "v/v"]
    vsh_r2: float
    rt_bias: float
    rt_rmse: float
    rt_r2: float
    _depth: pk.Curve
    _pairs: pk.Array  # rows of vsh, 1 - parn, rt and rebuilt rt

    def draw(self, figure: "Figure") -> None:
        figure.set_size_inches(9, 7)
        axes = figure.subplot_mosaic([["track", "shale"], ["track", "rt"]])
        known = np.flatnonzero(~np.isnan(self._pairs).any(axis=0))
        span = slice(known[0], known[-1] + 1)
        for values, label in zip(self._pairs[2:], ("measured", "rebuilt from PARN"), strict=True):
            axes["track"].plot(values[span], self._depth.values[span], linewidth=0.8, label=label)
        depth_axes(axes["track"], "Resistivity [ohm.m]", self._depth, logarithmic=True)
        axes["track"].legend(fontsize="small")
        vsh, not_sand, rt, rebuilt = self._pairs[:, known[thinned(len(known))]]
        axes["shale"].scatter(vsh, not_sand, **scatter_style(self.n))
        crossplot_axes(axes["shale"], "Shale volume [v/v]", "1 - PARN [v/v]")
        axes["shale"].set_title(f"RMSE {self.vsh_rmse:.2f}, R² {self.vsh_r2:.2f}", fontsize="medium")
        axes["rt"].scatter(rt, rebuilt, **scatter_style(self.n))
        crossplot_axes(axes["rt"], "Measured Rt [ohm.m]", "Rebuilt Rt [ohm.m]", logarithmic=True)
        axes["rt"].set_title(f"RMSE {self.rt_rmse:.2f} decades, R² {self.rt_r2:.2f}", fontsize="medium")


@pk.model
def check_sand_proportion(
    parn: Parn, vsh: Vsh, rt: Rt, rsand: Resistivity, rshale: Resistivity, *, well: pk.Well
) -> SandCheck:
    """Two checks on a sand proportion that need no core.

    1 - parn should follow the shale volume; and resistivity rebuilt by `rt_laminated`, from the readings of
    thick sand and thick shale, should follow the induction log. `rsand` usually differs by fluid zone.

    Range: the first check is not independent where parn was fitted on vsh; the second is.
    Source: Franco Filho (2003).

    >>> well = pk.Well("A", pk.Q([100, 101, 102], "m"))
    >>> check = well.models.check_sand_proportion([0, 0.7, 1], [1, 0.3, 0], [1.7, 4.05728, 10], 10, 1.7)
    >>> round(check.rt_r2, 6)
    1.0
    """
    rows = [vsh, 1 - parn, np.where(rt > 0, rt, np.nan), rt_laminated.plain(parn, rsand, rshale)]
    require(
        all(row.shape in ((), (len(well),)) for row in rows),
        "check_sand_proportion takes curves of the whole well. Call it on the well.",
    )
    pairs = np.array([np.broadcast_to(row, len(well)) for row in rows])
    shale, not_sand, *resistivities = pairs[:, ~np.isnan(pairs).any(axis=0)]
    require(len(shale) >= 3, "There is nothing to check: parn, vsh, rt and rsand share under three depths.")
    sandy = (parn >= 0.2) & (rt * rshale > 0)
    unsolvable = sandy & (rt * (1 - parn) >= rshale)
    if sandy.any() and (share := float(unsolvable.sum() / sandy.sum())) > _MAX_UNSOLVABLE:
        pk.warn(
            f"In {share:.0%} of the sandy rock the shale alone would conduct more than the log shows, so the "
            "sand's resistivity and saturation are doubtful. Set the shale's resistivity from a thick shale."
        )
    measured, rebuilt = np.log10(resistivities)
    return SandCheck(
        n=len(shale),
        vsh_bias=pk.Q(np.mean(not_sand - shale), "v/v"),
        vsh_rmse=pk.Q(pk.rms(not_sand - shale), "v/v"),
        vsh_r2=pk.r_squared(shale, not_sand),
        rt_bias=float(np.mean(rebuilt - measured)),
        rt_rmse=pk.rms(rebuilt - measured),
        rt_r2=pk.r_squared(measured, rebuilt),
        depth=well.depth,
        pairs=pairs,
    )
