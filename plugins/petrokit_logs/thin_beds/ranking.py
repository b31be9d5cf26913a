"""Which way of counting net sand a core supports, judged on rock that each fit did not see."""

from typing import TYPE_CHECKING, Annotated

import attrs
import numpy as np
import numpy.typing as npt

import petrokit as pk
from petrokit_logs.arguments import require
from petrokit_logs.core_calibration.apply_regression import Regression, with_depths
from petrokit_logs.core_calibration.depth_matching import Shift
from petrokit_logs.core_calibration.fit_regression import Fit, refit_without
from petrokit_logs.core_calibration.least_squares import FOLDS
from petrokit_logs.evaluation.net_pay import passes_cutoffs
from petrokit_logs.evaluation.zone_shares import zone_thicknesses
from petrokit_logs.interpolation import Sampler, metres
from petrokit_logs.thin_beds.core_description import Core, core_sand, row_thickness
from petrokit_logs.thin_beds.drdn_threshold import best_threshold
from petrokit_logs.thin_beds.net_sand import Cutoff
from petrokit_logs.thin_beds.sand_proportion_fit import FractionLog, SandEquations, core_shift, predict_parn

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Shares = dict[str, pk.Array]  # by method: the share of sand at each depth

_STRETCH = 2.0  # m; long enough that the logs' resolution and a small depth error hardly matter
_MIXED = (0.2, 0.8)  # net/gross
_FITTED = ("PARN", "PARN_FILTERED", "PARN_FITTED_FILTER", "CUTOFF_FITTED_FILTER", "DRDN_FITTED")
_OWN_COLUMNS = ("ZONE", "GROSS", "UNKNOWN", "CUTOFF", "CUTOFF_FILTERED", *_FITTED)


@attrs.frozen(eq=False, repr=False, kw_only=True)
class SandRanking(pk.Result):
    """`methods` lists the counts, best first, with their errors in net/gross. It is absent without core.

    ERROR is the mean absolute error over stretches of 2 m, MIXED_ERROR the same in those that are 20 to 80 %
    sand, and BIAS the error over the whole core. AS_GOOD_AS_BEST is yes within two standard errors.
    `zones` has every method's net sand in each zone, in the `basis` of thickness: vertical or measured.
    Its UNKNOWN is rock that one method or more could not count.
    """

    best: str | None = None
    error: Annotated[pk.Quantity, "v/v"] | None = None
    note: str
    basis: str
    methods: pk.Table | None = None
    zones: pk.Table

    def draw(self, figure: "Figure") -> None:
        figure.set_size_inches(9, 4)
        if self.methods is None:
            names = list(self.zones.columns)[3:]
            axes = figure.add_subplot(
                xlabel=f"Net sand in the well, {self.basis} [{self.zones['GROSS'].unit}]"
            )
            bars = axes.barh(names, [self.zones[name].values[-1] for name in names])
            axes.bar_label(bars, fmt="%.1f", fontsize="small", padding=2)
            axes.invert_yaxis()
            axes.grid(False, axis="y")
            return
        names = list(self.methods["METHOD"].values)
        colours = ["C0" if good == "yes" else "0.7" for good in self.methods["AS_GOOD_AS_BEST"].values]
        panels = figure.subplots(1, 2, sharey=True)
        labels = {"ERROR": "Error in net/gross, by 2 m", "BIAS": "Net/gross less the core's, overall"}
        for axes, (column, label) in zip(panels, labels.items(), strict=True):
            bars = axes.barh(names, self.methods[column].values, color=colours)
            axes.bar_label(bars, fmt="%.3f", fontsize="small", padding=2)
            axes.set_xlabel(label)
            axes.use_sticky_edges = column == "ERROR"
            axes.margins(x=0.2)
            axes.grid(False, axis="y")
        panels[0].invert_yaxis()
        figure.suptitle("On core left out of the fit; grey is clearly worse than the best", fontsize="medium")


@attrs.frozen
class _Logs:
    """All that the methods read, at some depths."""

    depth: pk.Array
    phid: pk.Array
    vsh: pk.Array
    porosity: pk.Array
    drdn: pk.Array
    others: Shares

    def at(self, depth: pk.Array) -> "_Logs":
        def read(log: pk.Array) -> pk.Array:
            return Sampler(self.depth, log).at(depth)

        others = {name: read(log) for name, log in self.others.items()}
        return _Logs(depth, read(self.phid), read(self.vsh), read(self.porosity), read(self.drdn), others)


@attrs.frozen
class _Methods:
    """The counts, each as a share of sand at every depth."""

    porosity_cutoff: float
    vsh_cutoff: float
    well: pk.Well

    def shares(self, logs: _Logs, equations: Regression, threshold: float | None) -> Shares:
        parn, _ = predict_parn(equations, logs.phid, logs.vsh, logs.depth, self.well)
        cutoff = passes_cutoffs(logs.porosity - self.porosity_cutoff, self.vsh_cutoff - logs.vsh)
        kept = passes_cutoffs(-logs.drdn)
        shares = {
            "CUTOFF": cutoff,
            "CUTOFF_FILTERED": cutoff * kept,
            "PARN": parn,
            "PARN_FILTERED": parn * kept,
        }
        if threshold is not None:
            kept = passes_cutoffs(threshold - logs.drdn)
            shares |= {
                "CUTOFF_FITTED_FILTER": cutoff * kept,
                "PARN_FITTED_FILTER": parn * kept,
                "DRDN_FITTED": kept,
            }
        return logs.others | shares


def _held_out(
    methods: _Methods, equations: SandEquations, logs: _Logs, sand: pk.Array, stretch: npt.NDArray[np.intp]
) -> Shares:
    """Each fifth of the core as the methods count it when they are fitted to the other four."""
    fit = equations.coarse
    if not isinstance(fit, Fit):  # saved from another well, so all of this core is left out
        return methods.shares(logs, fit, equations.drdn_threshold)
    shares: Shares = {}
    reach = equations._samplings[0] / 2  # a point of the fit is the mean of core this far either side of it
    for block in np.array_split(np.arange(stretch.max() + 1), FOLDS):
        rows = np.isin(stretch, block)
        refit = refit_without(fit, logs.depth[rows].min() - reach, logs.depth[rows].max() + reach)
        threshold = (
            None if equations.drdn_threshold is None else best_threshold(logs.drdn[~rows], sand[~rows])
        )
        for name, share in methods.shares(logs, refit, threshold).items():
            shares.setdefault(name, np.full(len(sand), np.nan))[rows] = share[rows]
    return shares


def _scores(shares: Shares, sand: pk.Array, thickness: pk.Array, stretch: npt.NDArray[np.intp]) -> pk.Table:
    described = np.bincount(stretch, thickness)
    weights = described / described.sum()
    in_core = np.bincount(stretch, thickness * sand) / described
    errors = (
        np.array([np.bincount(stretch, thickness * share) / described for share in shares.values()]) - in_core
    )
    order = np.argsort(np.abs(errors) @ weights, kind="stable")
    names, errors = np.array(list(shares))[order], errors[order]
    sizes = np.abs(errors)
    # All methods meet the same stretches, so each is set against the best one stretch by stretch.
    behind = sizes - sizes[0]
    lag = behind @ weights
    standard_error = np.sqrt((behind - lag[:, None]) ** 2 @ weights**2 / (1 - weights @ weights))
    mixed = (described >= _STRETCH / 2) & (in_core >= _MIXED[0]) & (in_core <= _MIXED[1])
    return pk.Table(
        {
            "METHOD": names,
            "FITTED": ["yes" if name in _FITTED else "no" for name in names],
            "ERROR": pk.Q((sizes @ weights).round(4), "v/v"),
            "MIXED_ERROR": pk.Q((sizes[:, mixed].sum(axis=1) / mixed.sum()).round(4), "v/v"),
            "BIAS": pk.Q((errors @ weights).round(4) + 0, "v/v"),
            "AS_GOOD_AS_BEST": np.where(lag <= 2 * standard_error + 1e-9, "yes", "no"),
        }
    )


def _net_by_zone(shares: Shares, well: pk.Well, vertical: bool) -> pk.Table:
    zones, gross, thicknesses = zip(*zone_thicknesses(well, vertical), strict=True)
    known = ~np.isnan(list(shares.values())).any(axis=0)
    lengths = {"GROSS": np.array(gross)}
    lengths["UNKNOWN"] = np.maximum(lengths["GROSS"] - [np.nansum(h[known]) for h in thicknesses], 0)
    for name, share in shares.items():
        counted = [(share * h)[h > 0] for h in thicknesses]
        lengths[name] = np.array([np.nan if np.isnan(net).all() else np.nansum(net) for net in counted])
    columns = {name: pk.Q(values.round(3), "m").to(well.depth.unit) for name, values in lengths.items()}
    return pk.Table({"ZONE": list(zones), **columns})


def _on_well(curves: list[pk.Curve], well: pk.Well) -> _Logs:
    """Density porosity, shale volume, porosity, DRDN and then the other counts, at the well's depths."""
    depth = well.depth.to("m").values
    phid, vsh, porosity, drdn, *rest = (
        Sampler(metres(c), c.values).at(depth) for c in with_depths(curves, well)
    )
    others: Shares = {}
    for curve, share in zip(curves[4:], rest, strict=True):
        require(
            curve.name.upper() not in (*map(str.upper, others), *_OWN_COLUMNS),
            f"The ranking already has a column called {curve.name}. Give that curve another name.",
        )
        require(
            ~(np.abs(share - 0.5) > 0.5 + 1e-9), f"{curve.name} is no share of sand: it must lie from 0 to 1."
        )
        if not np.isnan(share).all():
            others[curve.name] = share
    return _Logs(depth, phid, vsh, porosity, drdn, others)


@pk.model
def rank_net_sand(
    equations: SandEquations,
    phid: Annotated[FractionLog, pk.curve("PHID")],
    vsh: Annotated[FractionLog, pk.curve("VSH")],
    porosity: Annotated[FractionLog, pk.curve("PHIE")],
    drdn: Annotated[pk.Curve, "", pk.curve("DRDN")],
    *others: FractionLog,
    porosity_cutoff: Cutoff = 0.15,
    vsh_cutoff: Cutoff = 0.5,
    shift: Shift | None = None,
    core: Core | None = None,
    well: pk.Well,
) -> SandRanking:
    """Rank the counts of net sand by their error on core that was left out of the fit.

    The counts are cut-offs and PARN, each unfiltered, filtered at a DRDN of zero, and filtered at the fitted
    threshold; that threshold alone; and any `others`, which are curves of sand fraction made without core.
    With a fit just made, each fifth of the core is predicted from the other four. Saved equations are taken
    to be another well's, and are tested as they stand. `core` and `shift` are as for `compare_net_sand`.

    Range: it needs about 10 m of core. The depth shift is found on all the core, and the winner's error is a
    little flattered by its having won.
    Source: cross-validation in blocks.

    >>> depth = pk.Q(np.arange(100, 120, 0.05), "m")
    >>> shale = (1 + np.sin(depth.magnitude)) / 2
    >>> well = pk.Well("A", depth, tables={"core": pk.Table({"SAND": 1 - shale}, depth)})
    >>> phid, drdn = 0.3 - 0.2 * shale**2, 8 * shale - 2
    >>> fit = well.models.fit_sand_proportion(phid, shale, drdn=drdn)
    >>> well.models.rank_net_sand(fit, phid, shale, phid, drdn).best
    'PARN'
    """
    logs = _on_well([phid, vsh, porosity, drdn, *others], well)
    methods, vertical = _Methods(porosity_cutoff, vsh_cutoff, well), "TVD" in well
    zones = _net_by_zone(methods.shares(logs, equations.coarse, equations.drdn_threshold), well, vertical)
    basis = "vertical" if vertical else "measured"
    described = core_sand(core, well)
    if described is None:
        return SandRanking(note="no core, so no ranking", basis=basis, zones=zones)

    depth = metres(described) + core_shift(equations, shift)
    sand, thickness = described.values, row_thickness(depth)
    rows = np.flatnonzero(~np.isnan(sand + depth) & (thickness > 0))
    # The methods are compared over the same rock.
    in_sample = methods.shares(logs.at(depth[rows]), equations.coarse, equations.drdn_threshold)
    rows = rows[~np.isnan(list(in_sample.values())).any(axis=0)]
    depth, sand, thickness = depth[rows], sand[rows], thickness[rows]
    cells, stretch = np.unique((depth - depth.min(initial=np.inf)) // _STRETCH, return_inverse=True)
    if len(cells) < FOLDS:
        note = f"only {thickness.sum():.1f} m of core has every log, which is too little for a ranking"
        return SandRanking(note=note, basis=basis, zones=zones)

    table = _scores(_held_out(methods, equations, logs.at(depth), sand, stretch), sand, thickness, stretch)
    rivals = int((table["AS_GOOD_AS_BEST"].values == "yes").sum()) - 1
    return SandRanking(
        best=str(table["METHOD"].values[0]),
        error=pk.Q(table["ERROR"].values[0], "v/v"),
        note=f"on {thickness.sum():.1f} m of core, {rivals} of the other {len(table) - 1} are about as good",
        basis=basis,
        methods=table,
        zones=zones,
    )
