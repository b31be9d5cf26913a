"""Net sand counted by cut-offs and by sand proportion, beside the count from core."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Any

import attrs
import numpy as np

import petrokit as pk
from petrokit_logs.arguments import require
from petrokit_logs.core_calibration.apply_regression import (
    Regression,
    warn_of_missing,
    with_depths,
)
from petrokit_logs.core_calibration.depth_matching import Shift
from petrokit_logs.evaluation.net_pay import passes_cutoffs
from petrokit_logs.evaluation.zone_shares import WHOLE_WELL, zone_thicknesses
from petrokit_logs.interpolation import DEPTH_TOLERANCE, Sampler, metres
from petrokit_logs.thin_beds.core_description import Core, core_sand
from petrokit_logs.thin_beds.sand_proportion_fit import FractionLog, SandEquations, core_shift, predict_parn

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Length = Annotated[pk.Quantity, "m"]
Cutoff = Annotated[float, "v/v", pk.valid(0, 1)]

_METHODS = {
    "CUTOFF": "cut-offs",
    "CUTOFF_FILTERED": "cut-offs, DRDN filter",
    "PARN": "PARN",
    "PARN_FILTERED": "PARN, DRDN filter",
}
_CORED = " (cored)"


@attrs.frozen(eq=False, repr=False, kw_only=True)
class NetSand(pk.Result):
    """`zones` has a row for each interval and sampling. Each misfit is that method's count less the core's.

    A zone that is only partly cored has a second row, for the cored part. `basis` is vertical or measured.
    The single figures are the whole well's at the coarser sampling, with misfits over all of its core.
    """

    basis: str
    cutoff: Length
    cutoff_filtered: Length
    parn: Length
    parn_filtered: Length
    cutoff_misfit: Length | None = None
    cutoff_filtered_misfit: Length | None = None
    parn_misfit: Length | None = None
    parn_filtered_misfit: Length | None = None
    zones: pk.Table

    def draw(self, figure: "Figure") -> None:
        table = self.zones
        samplings, cored = table["SAMPLING"].values, "CORE" in table.columns
        usable = ~np.isnan(table["CORE"].values) if cored else np.ones(len(table), dtype=bool)
        bars = ({"CORE": "described beds"} if cored else {}) | _METHODS
        steps = list(dict.fromkeys(samplings))
        figure.set_size_inches(9, min(1.6 + 0.8 * usable.sum() / len(steps), 14))
        panels = figure.subplots(1, len(steps), sharex=True, sharey=True, squeeze=False)[0]
        for axes, step in zip(panels, steps, strict=True):
            rows = usable & (samplings == step)
            places = np.arange(rows.sum())
            for i, (column, label) in enumerate(bars.items()):
                colour = "0.25" if column == "CORE" else "C1" if "CUTOFF" in column else "C0"
                style: dict[str, Any] = {"color": colour, "alpha": 0.5 if "FILTERED" in column else 1}
                offset = 0.17 * (i - (len(bars) - 1) / 2)
                drawn = axes.barh(places + offset, table[column].values[rows], 0.16, label=label, **style)
                axes.bar_label(drawn, fmt="%.1f", fontsize="x-small", padding=2)
            axes.set_yticks(places, table["ZONE"].values[rows])
            axes.set_xlabel(f"Net sand, {self.basis} [{table['GROSS'].unit}]")
            axes.set_title(f"Sampled every {step:g} m", fontsize="medium")
            axes.margins(x=0.12, y=0.02)
            axes.grid(False, axis="y")
        panels[0].invert_yaxis()
        handles = panels[0].get_legend_handles_labels()
        figure.legend(*handles, loc="outside upper center", ncols=5, frameon=False)


@attrs.frozen
class _Counter:
    """Each method's share of sand at any depth, with the logs averaged in cells of one sampling."""

    logs: list[Sampler]  # density porosity, shale volume, porosity and DRDN
    equations: Regression
    sampling: float
    cutoffs: tuple[float, float]
    well: pk.Well

    def at(self, depth: pk.Array) -> pk.Array:
        centres = (np.floor((depth + DEPTH_TOLERANCE) / self.sampling) + 0.5) * self.sampling
        ends = self.logs[0].depth[[0, -1]]
        phid, vsh, porosity, drdn = (log.at(np.clip(centres, *ends), self.sampling) for log in self.logs)
        parn, without = predict_parn(self.equations, phid, vsh, depth, self.well)
        warn_of_missing(self.equations, without)
        net = passes_cutoffs(porosity - self.cutoffs[0], self.cutoffs[1] - vsh)
        shares = np.array([net, net * (drdn <= 0), parn, parn * (drdn <= 0)])
        # The methods are compared over the same rock.
        unknown = np.isnan(phid + vsh + porosity + drdn + parn) | (depth < ends[0]) | (depth > ends[1])
        return np.where(unknown, np.nan, shares)


def _on_depths(well: pk.Well, depth: pk.Array) -> pk.Well:
    """The well's zones and path on other depths."""
    curves = {}
    if well.survey is None and "TVD" in well:
        tvd = Sampler(well.depth.to("m").values, well["TVD"].to("m").values)
        curves["TVD"] = pk.Q(tvd.at(depth), "m")
    return pk.Well(well.name, pk.Q(depth, "m"), curves, zones=well.zones, survey=well.survey)


Row = tuple[str, float, float, float, pk.Array]  # interval, gross, unknown, core, each method


def _logged_rows(counter: _Counter, vertical: bool) -> Iterator[Row]:
    """The counts in each zone and in the whole log."""
    step, depth = counter.sampling, counter.logs[0].depth
    first, last = np.floor((depth[[0, -1]] + [DEPTH_TOLERANCE, -DEPTH_TOLERANCE]) / step)
    require(last - first < 5e6, f"A sampling of {step:g} m is too fine for so long a log. Use a coarser one.")
    cells = (np.arange(first, last + 1) + 0.5) * step
    shares = counter.at(np.clip(cells, depth[0], depth[-1]))
    logged = pk.Zone("logged", pk.Q(depth[0], "m"), pk.Q(depth[-1], "m"))
    grid = _on_depths(counter.well, cells)
    intervals = list(zone_thicknesses(grid, vertical))[:-1]
    whole = next(zone_thicknesses(grid.with_zones([logged]), vertical))
    for zone, gross, h in [*intervals, (WHOLE_WELL, *whole[1:])]:
        known = ~np.isnan(shares[0] + h)
        yield zone, gross, max(gross - h[known].sum(), 0), np.nan, shares[:, known] @ h[known]


def _cored_rows(counter: _Counter, vertical: bool, sand: pk.Curve, shift: float) -> Iterator[Row]:
    """The same over just the rock that the core describes, with the core's own count."""
    rows = ~np.isnan(metres(sand))
    depth, flag = metres(sand)[rows] + shift, sand.values[rows]
    shares = counter.at(depth)
    for zone, _, h in zone_thicknesses(_on_depths(counter.well, depth), vertical):
        known = ~np.isnan(shares[0] + h + flag)
        yield zone, h[known].sum(), 0, flag[known] @ h[known], shares[:, known] @ h[known]


def _rows(counter: _Counter, vertical: bool, sand: pk.Curve | None, shift: float) -> Iterator[Row]:
    """A row for each interval, and a second for its cored part where that is not all of it."""
    cored = {} if sand is None else {row[0]: row for row in _cored_rows(counter, vertical, sand, shift)}
    for whole in _logged_rows(counter, vertical):
        zone, gross = whole[:2]
        part = cored.get(zone)
        if part and part[1] > 0.99 * gross:
            yield zone, gross, max(gross - part[1], 0), *part[3:]
            continue
        yield whole
        if part and part[1] > 0.01 * min(gross, 10):
            yield zone + _CORED, *part[1:]


@pk.model
def compare_net_sand(
    equations: SandEquations,
    phid: Annotated[FractionLog, pk.curve("PHID")],
    vsh: Annotated[FractionLog, pk.curve("VSH")],
    porosity: Annotated[FractionLog, pk.curve("PHIE")],
    drdn: Annotated[pk.Curve, "", pk.curve("DRDN")],
    porosity_cutoff: Cutoff = 0.15,
    vsh_cutoff: Cutoff = 0.5,
    *,
    shift: Shift | None = None,
    core: Core | None = None,
    well: pk.Well,
) -> NetSand:
    """Net sand by zone: from core, from cut-offs and from PARN, with and without the DRDN filter.

    At each of the equations' two samplings the logs are averaged in cells that long. Cut-offs count a cell
    whole or not at all; PARN counts its fitted share, limited to 0..1; the filter drops cells with drdn > 0.
    `core` is as for `fit_sand_proportion` and may be absent. Its `shift` is by default the one found by a fit
    just made, or else zero. Thickness is vertical if the well's path is known.

    Range: give the unfiltered logs. Errors in the well that was fitted flatter PARN; judge it in another.
    Source: Franco Filho (2003).

    >>> terms = pk.models.regression_terms(1, 0, -1)
    >>> line = pk.models.regression(terms, target="PARN", unit="v/v", logs=["PHID", "VSH"], units=["v/v"] * 2)
    >>> well = pk.Well("A", pk.Q([100, 110], "m"))
    >>> logs = [0.2, 0.2], [0.3, 0.3], [0.2, 0.2], [-1, -1]
    >>> table = well.models.compare_net_sand(pk.models.sand_equations(line, line), *logs).zones
    >>> table["CUTOFF"].values, table["PARN"].values
    (array([10., 10.]), array([7., 7.]))
    """
    logs = [Sampler(metres(log), log.values) for log in with_depths([phid, vsh, porosity, drdn], well)]
    shift, vertical, sand = core_shift(equations, shift), "TVD" in well, core_sand(core, well)
    rows: list[Row] = []
    samplings: list[float] = []
    for regression, sampling in zip((equations.coarse, equations.fine), equations._samplings, strict=True):
        counter = _Counter(logs, regression, sampling, (porosity_cutoff, vsh_cutoff), well)
        rows += list(_rows(counter, vertical, sand, shift))
        samplings += [sampling] * (len(rows) - len(samplings))
    zones, gross, unknown, in_core, counts = (np.array(column) for column in zip(*rows, strict=True))
    lengths = {"GROSS": gross, "UNKNOWN": unknown, "CORE": in_core} | dict(
        zip(_METHODS, counts.T, strict=True)
    )
    if not np.isnan(in_core).all():
        lengths |= {f"{name}_MISFIT": lengths[name] - in_core for name in _METHODS}
    else:
        del lengths["CORE"]
        if sand is not None:
            pk.warn(
                "The core does not overlap the logs, so there is no misfit. Check its depths and their unit."
            )
    columns = {name: pk.Q(values.round(3) + 0, "m").to(well.depth.unit) for name, values in lengths.items()}
    table = pk.Table({"ZONE": zones, "SAMPLING": pk.Q(samplings, "m"), **columns})
    whole = int(np.argmax(zones == WHOLE_WELL))
    cored = whole + 1 if WHOLE_WELL + _CORED in zones else whole  # the cored part's row follows
    figures = {
        name.lower(): pk.Q(round(values[cored if "MISFIT" in name else whole], 3) + 0, "m")
        for name, values in lengths.items()
        if name.removesuffix("_MISFIT") in _METHODS
    }
    return NetSand(basis="vertical" if vertical else "measured", zones=table, **figures)
