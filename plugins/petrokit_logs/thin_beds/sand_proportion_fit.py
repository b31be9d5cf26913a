"""The sand proportion fitted to a core description, at the logs' resolution and at the core's."""

from typing import TYPE_CHECKING, Annotated

import attrs
import numpy as np

import petrokit as pk
from petrokit_logs.arguments import require
from petrokit_logs.core_calibration.apply_regression import Regression
from petrokit_logs.core_calibration.depth_matching import MaxShift, Shift, Window
from petrokit_logs.core_calibration.fit_regression import Fit, draw_fit, fit_regression

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FractionLog = Annotated[pk.Curve, "v/v"]

_CEMENT_CUTOFF = 0.5


def core_sand(core: pk.Table) -> pk.Curve:
    """The share of each row of a core description that is net sand."""
    require(
        "SAND" in core.columns and core.depth is not None,
        "The core description needs a depth column and a column SAND: 1 for sandstone, 0 for other rock. "
        f"It has: {', '.join(core.columns)}.",
    )
    sand = _fractions(core["SAND"])
    if "CEMENT" in core.columns:
        cemented = _fractions(core["CEMENT"]) >= _CEMENT_CUTOFF - 1e-9  # a blank cell records no cement
        sand = np.where(cemented, 0, sand)
    return pk.Curve("PARN", sand, "v/v", depth=core.depth)


def _fractions(column: pk.Curve) -> pk.Array:
    values = column.to("v/v").values
    require(
        ~((values < 0) | (values > 1 + 1e-9)),
        f"The core's {column.name} must lie from 0 to 1. If it is in percent, head it '{column.name} [%]'.",
    )
    return values


@attrs.frozen(eq=False, repr=False, kw_only=True)
class SandEquations(pk.Result):
    """Regressions of sand proportion on density porosity and shale volume, at two samplings."""

    coarse: Regression
    fine: Regression
    _samplings: tuple[float, ...]

    def recipe(self) -> pk.Recipe:
        samplings = pk.Q(self._samplings, "m")
        return pk.Recipe("sand_equations", self.coarse.recipe(), self.fine.recipe(), samplings=samplings)


@attrs.frozen(eq=False, repr=False, kw_only=True)
class SandFit(SandEquations):
    """The same, with how well each fits the core."""

    coarse: Fit
    fine: Fit

    def draw(self, figure: "Figure") -> None:
        figure.set_size_inches(9, 10)
        grid = figure.add_gridspec(2, 1)
        for row, fit in enumerate((self.coarse, self.fine)):
            panel = figure.add_subfigure(grid[row])
            panel.suptitle(f"Sand in the core, sampled every {self._samplings[row]:g} m")
            draw_fit(fit, panel)


def _check_samplings(samplings: tuple[float, ...]) -> None:
    require(
        len(samplings) == 2 and samplings[0] >= samplings[1],
        "samplings is two lengths, the coarser first, such as {0.5 [m], 0.05 [m]}.",
    )


@pk.model
def sand_equations(
    coarse: Regression, fine: Regression, *, samplings: tuple[Window, ...] = (0.5, 0.05)
) -> SandEquations:
    """Sand-proportion equations from their regressions, as a saved `fit_sand_proportion` writes them.

    Each regression gives a fraction from density porosity and then shale volume.

    Range: that of the regressions.
    Source: the saved form of `fit_sand_proportion`.

    >>> terms = pk.models.regression_terms(0.83101, 0.75903, -1.07435)
    >>> oil = pk.models.regression(terms, target="PARN", unit="v/v", logs=["PHID", "VSH"], units=["v/v"] * 2)
    >>> pk.models.sand_equations(oil, oil).coarse.equation
    'PARN = 0.83101 + 0.75903 PHID - 1.0743 VSH'
    """
    _check_samplings(samplings)
    return SandEquations(coarse=coarse, fine=fine, samplings=samplings)


@pk.model
def fit_sand_proportion(
    phid: Annotated[FractionLog, pk.curve("PHID")],
    vsh: Annotated[FractionLog, pk.curve("VSH")],
    *,
    samplings: tuple[Window, ...] = (0.5, 0.05),
    shift: Shift = 0.0,
    max_shift: MaxShift | None = None,
    core: pk.Table,
    well: pk.Well,
) -> SandFit:
    """Fit the proportion of sand in a core to density porosity and shale volume, zone by zone.

    `core` has a row every 0.05 m or so: SAND is 1 for sandstone, and a CEMENT, if given, of
    50 % or more rules a row out. Its flag is averaged over each of the two `samplings` and regressed by
    `fit_regression`. The zones should be the fluid zones; with none, one equation serves the well. A depth
    shift is found at the coarser sampling and used for both.

    Range: laminated sand and shale, cored without gaps in the intervals that matter.
    Source: Franco Filho (2003).

    >>> depth = pk.Q(np.arange(100, 120, 0.05), "m")
    >>> shale = (1 + np.sin(depth.magnitude)) / 2
    >>> well = pk.Well("A", depth, tables={"core": pk.Table({"SAND": shale < 0.5}, depth)})
    >>> well.models.fit_sand_proportion(0.3 - 0.2 * shale**2, shale).coarse.n
    40
    """
    _check_samplings(samplings)
    sand, zoned = core_sand(core), bool(well.zones)
    logs = phid.renamed("PHID"), vsh.renamed("VSH")
    fit = fit_regression.plain
    coarse = fit(sand, *logs, by_zone=zoned, shift=shift, max_shift=max_shift, window=samplings[0], well=well)
    fine = fit(sand, *logs, by_zone=zoned, shift=coarse.shift.magnitude, window=samplings[1], well=well)
    return SandFit(coarse=coarse, fine=fine, samplings=samplings)
