"""The sand proportion fitted to a core description, at the logs' resolution and at the core's."""

from typing import TYPE_CHECKING, Annotated, Any

import attrs
import numpy as np

import petrokit as pk
from petrokit_logs.arguments import require
from petrokit_logs.core_calibration.apply_regression import Regression, predict, with_depths, zone_labels
from petrokit_logs.core_calibration.depth_matching import Shift, Window, best_shift
from petrokit_logs.core_calibration.fit_regression import Fit, draw_fit, fit_regression
from petrokit_logs.interpolation import Sampler, metres
from petrokit_logs.thin_beds.core_description import Core, core_sand
from petrokit_logs.thin_beds.drdn_threshold import best_threshold

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FractionLog = Annotated[pk.Curve, "v/v"]


@attrs.frozen(eq=False, repr=False, kw_only=True, getstate_setstate=False)
class SandEquations(pk.Result):
    """Regressions of sand proportion on density porosity and shale volume, at two samplings.

    `drdn_threshold`, if one was fitted, is the DRDN above which the core was more shale than sand.
    """

    coarse: Regression
    fine: Regression
    drdn_threshold: float | None = None
    _samplings: tuple[float, ...]

    def __getstate__(self) -> dict[str, Any]:
        return attrs.asdict(self, recurse=False)

    def __setstate__(self, state: dict[str, Any]) -> None:
        for name, value in {"drdn_threshold": None, **state}.items():  # pickles of version 0.1 lack it
            object.__setattr__(self, name, value)

    def recipe(self) -> pk.Recipe:
        samplings = pk.Q(self._samplings, "m")
        regressions = self.coarse.recipe(), self.fine.recipe()
        return pk.Recipe(
            "sand_equations", *regressions, samplings=samplings, drdn_threshold=self.drdn_threshold
        )


@attrs.frozen(eq=False, repr=False, kw_only=True, getstate_setstate=False)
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


def core_shift(equations: SandEquations, given: float | None) -> float:
    """The shift from core to log depth, in metres: that given, or that of a fit just made, or none."""
    if given is not None:
        return given
    return float(equations.coarse.shift.magnitude) if isinstance(equations.coarse, Fit) else 0.0


def predict_parn(
    equations: Regression, phid: pk.Array, vsh: pk.Array, depth: pk.Array, well: pk.Well
) -> tuple[pk.Array, list[str]]:
    """PARN at these depths, limited to 0..1, and the zones that had no equation of their own."""
    form = equations._form
    require(len(form.logs) == 2, "Each equation must be on density porosity and shale volume.")
    zones = zone_labels(well, depth) if form.by == "zone" else np.full(len(depth), "", dtype=object)
    x = [pk.Q(log, "v/v").m_as(unit) for log, unit in zip((phid, vsh), form.units, strict=True)]
    fitted, without = predict(equations, np.column_stack(x), zones, well)
    return np.clip(pk.Q(fitted, form.unit).m_as("v/v"), 0, 1), without


def _sampler(log: pk.Curve, well: pk.Well) -> Sampler:
    return Sampler(metres(with_depths([log], well)[0]), log.values)


def _check_samplings(samplings: tuple[float, ...]) -> None:
    require(
        len(samplings) == 2 and samplings[0] >= samplings[1],
        "samplings is two lengths, the coarser first, such as {0.5 [m], 0.05 [m]}.",
    )


@pk.model
def sand_equations(
    coarse: Regression,
    fine: Regression,
    *,
    samplings: tuple[Window, ...] = (0.5, 0.05),
    drdn_threshold: float | None = None,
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
    return SandEquations(coarse=coarse, fine=fine, drdn_threshold=drdn_threshold, samplings=samplings)


@pk.model
def fit_sand_proportion(
    phid: Annotated[FractionLog, pk.curve("PHID")],
    vsh: Annotated[FractionLog, pk.curve("VSH")],
    *,
    samplings: tuple[Window, ...] = (0.5, 0.05),
    shift: Shift = 0.0,
    max_shift: Annotated[float, "m", pk.valid(0, 100)] | None = None,
    gr: Annotated[pk.Curve, "gAPI"] | None = None,
    drdn: Annotated[pk.Curve, ""] | None = None,
    core: Core,
    well: pk.Well,
) -> SandFit:
    """Fit the proportion of sand in a core to density porosity and shale volume, zone by zone.

    `core` is a table as `describe_core` takes it, or that model's result. Its sand is averaged over each of
    the two `samplings` and regressed by `fit_regression`. The zones are best the fluid zones; with none, one
    equation serves the well. Given `drdn`, it also fits the threshold of the DRDN filter: the one that
    misnames the least core. A depth shift is sought within `max_shift`: the one that best sets the sand
    against low `gr` if that is given, which is safer in a short core; or else the one that fits best.

    Range: laminated sand and shale, cored without gaps in the intervals that matter.
    Source: Franco Filho (2003).

    >>> depth = pk.Q(np.arange(100, 120, 0.05), "m")
    >>> shale = (1 + np.sin(depth.magnitude)) / 2
    >>> well = pk.Well("A", depth, tables={"core": pk.Table({"SAND": shale < 0.5}, depth)})
    >>> well.models.fit_sand_proportion(0.3 - 0.2 * shale**2, shale).coarse.n
    40
    """
    _check_samplings(samplings)
    sand, zoned = core_sand(core, well), bool(well.zones)
    if sand is None:
        raise pk.PetrokitError(
            "The sand proportion is fitted to core, and the well has none. Give --table core=FILE; or, in an "
            "uncored well, --set FIT=FILE.pk with the fit that a cored well's run saved."
        )
    described = sand.values[~np.isnan(sand.values)]
    require(
        not max_shift or len(np.unique(described)) > 1,
        "The core is all one kind of rock, so no depth shift can be found. Check what counts as sand.",
    )
    logs = phid.renamed("PHID"), vsh.renamed("VSH")
    if gr is not None and max_shift:
        shift += best_shift(
            metres(sand) + shift, sand.values, [_sampler(gr, well)], max_shift, falling=True
        ).shift.magnitude
        max_shift = None
    fit = fit_regression.plain
    coarse = fit(
        sand, *logs, by_zone=zoned, shift=shift, max_shift=max_shift or None, window=samplings[0], well=well
    )
    fine = fit(sand, *logs, by_zone=zoned, shift=coarse.shift.magnitude, window=samplings[1], well=well)
    threshold = None
    if drdn is not None:
        at_core = _sampler(drdn, well).at(metres(sand) + coarse.shift.magnitude)
        threshold = best_threshold(at_core, sand.values)
    return SandFit(coarse=coarse, fine=fine, drdn_threshold=threshold, samplings=samplings)
