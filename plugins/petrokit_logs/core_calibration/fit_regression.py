"""The general fit of core, or any curve, against logs."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated, Any

import attrs
import numpy as np
import numpy.typing as npt

import petrokit as pk
from petrokit_logs.arguments import require
from petrokit_logs.core_calibration.apply_regression import (
    Form,
    Grouping,
    Labels,
    Regression,
    Terms,
    groups_along,
    labels_of,
    on_one_grid,
    predict,
    with_depths,
    zone_labels,
)
from petrokit_logs.core_calibration.depth_matching import MaxShift, Shift, Window, best_shift, positive_only
from petrokit_logs.core_calibration.least_squares import Line, is_determined, regress, solve
from petrokit_logs.drawing import crossplot_axes, depth_axes, labelled, scatter_groups
from petrokit_logs.interpolation import DEPTH_TOLERANCE, Sampler, in_working_unit, metres

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure, SubFigure

_MAX_GROUPS = 50
_MAX_IN_LEGEND = 12
_POINTS_PER_TERM = 3  # the fewest for a group to have an equation of its own


@attrs.frozen(eq=False, repr=False, kw_only=True)
class Fit(Regression):
    """A regression and how well it does. The errors of a logarithmic fit are in decades.

    `coefficients` has the overall equation first and then each group's; the figures here are for each point
    predicted by its own group's. `points` holds the matched data, at log depth.
    """

    n: int
    r2: float
    rmse: pk.Quantity
    cv_rmse: pk.Quantity
    rmse_before: pk.Quantity | None
    shift: Annotated[pk.Quantity, "m"]
    coefficients: pk.Table
    points: pk.Table
    fitted: pk.Curve

    def draw(self, figure: "Figure") -> None:
        figure.set_size_inches(9, 5.5)
        draw_fit(self, figure)


def _is_pooled(curve: pk.Curve) -> bool:
    return curve.depth is not None and curve.depth.name == "POOLED_DEPTH"


def _draw_along_depth(fit: Fit, axes: "Axes", name: str) -> None:
    points, depth = fit.points, fit.points["DEPTH"]
    scatter_groups(axes, points["MEASURED"].values, depth.values, points["GROUP"].values)
    if fit.fitted.depth is not None:
        along = fit.fitted.depth.to(depth.unit).values
        shown = (along >= depth.values.min()) & (along <= depth.values.max())
        axes.plot(fit.fitted.values[shown], along[shown], color="0.15", linewidth=0.7, label="fit")
    depth_axes(axes, name, depth, fit._form.logarithmic)
    title = f"Points and fit (line), shifted {fit.shift:+.2f}"
    axes.set_title(title if fit.shift.magnitude else "Points and fit (line)", fontsize="medium")


def _draw_by_well(fit: Fit, axes: "Axes", name: str) -> None:
    """Wells share no depth, so a pooled fit shows its first log instead, where a well may stand apart."""
    form, points = fit._form, fit.points
    wells = points["WELL" if "WELL" in points.columns else "GROUP"].values
    scatter_groups(axes, points["LOG1"].values, points["MEASURED"].values, wells)
    scale = "log" if form.logarithmic else "linear"
    axes.set(xlabel=labelled(form.logs[0], form.units[0]), ylabel=name, yscale=scale)
    axes.set_title("Points by well", fontsize="medium")
    if 0 < len(axes.get_legend_handles_labels()[1]) <= _MAX_IN_LEGEND:
        axes.legend(fontsize="small")


def draw_fit(fit: Fit, figure: "Figure | SubFigure") -> None:
    """The points and the fit along depth, beside a crossplot of one against the other."""
    track, cross = figure.subplots(1, 2, width_ratios=[2, 3])
    form, points = fit._form, fit.points
    name = labelled(form.target, form.unit)
    measured, groups = points["MEASURED"].values, points["GROUP"].values
    (_draw_by_well if _is_pooled(fit.fitted) else _draw_along_depth)(fit, track, name)
    if "BEFORE" in points.columns:
        label = f"before: RMSE {fit.rmse_before:.3g}"
        cross.plot(points["BEFORE"].values, measured, "+", color="0.7", markersize=4, label=label, zorder=1)
    scatter_groups(cross, points["FITTED"].values, measured, groups)
    crossplot_axes(cross, f"Fitted {name}", f"Measured {name}", form.logarithmic)
    decades = " decades" if form.logarithmic else ""
    figures = f"n {fit.n:,}, R² {fit.r2:.2f}, RMSE {fit.rmse:.3g}, held out {fit.cv_rmse:.3g}{decades}"
    heading = fit.equation if form.by == "none" else f"On {', '.join(form.logs)}, by group"
    cross.set_title(f"{heading}\n{figures}", fontsize="medium")


@attrs.frozen
class _Points:
    """The target's points, at log depth and in depth order."""

    depth: pk.Array
    y: pk.Array
    group: Labels

    def where(self, rows: npt.NDArray[Any]) -> "_Points":
        return _Points(self.depth[rows], self.y[rows], self.group[rows])

    def binned(self, window: float) -> "_Points":
        """The mean of the points in each window. The windows do not overlap, nor straddle two groups."""
        if not len(self.y):
            return self
        names, codes = np.unique(self.group, return_inverse=True)
        cell = np.floor((self.depth - self.depth[0] + DEPTH_TOLERANCE) / window)
        _, first, bins = np.unique(cell * len(names) + codes, return_index=True, return_inverse=True)
        depth, y = (np.bincount(bins, values) / np.bincount(bins) for values in (self.depth, self.y))
        return _Points(depth, y, self.group[first]).where(np.argsort(depth, kind="stable"))


def _at_points(curve: pk.Curve, target: pk.Curve, log: pk.Curve, shift: float) -> npt.NDArray[Any]:
    """A flag or facies at the target's rows. One from the target's own table moves with it."""
    require(curve.values.ndim == 1, f"{curve.name} has an array at each depth. Give one value a depth.")
    if pk.same_depths(curve, target) and not (shift and pk.same_depths(curve, log)):
        return curve.values
    return Sampler(metres(curve), curve.values).nearest(metres(target) + shift)


def _cannot_fit_error(target: pk.Curve, logs: Sequence[pk.Curve], count: int) -> pk.PetrokitError:
    def span(curve: pk.Curve) -> str:
        depth = metres(curve)[~np.isnan(curve.values + metres(curve))]
        return f"{curve.name} " + (f"{depth.min():.6g} to {depth.max():.6g} m" if len(depth) else "nothing")

    if count >= len(logs) + 3:
        names = ", ".join(log.name for log in logs)
        return pk.PetrokitError(
            f"{target.name} cannot be fitted on {names}: at the points, a log is constant or follows from "
            "the others. Leave that log out."
        )
    return pk.PetrokitError(
        f"The fit of {target.name} needs {len(logs) + 3} points with every log present, and has {count}. "
        f"Cover: {'; '.join(map(span, [target, *logs]))}. Check the depths, their unit and `where`."
    )


def _enough_for_own_equation(x: pk.Array) -> bool:
    return len(x) >= _POINTS_PER_TERM * (x.shape[1] + 1) and is_determined(x)


def refit_without(fit: Fit, top: float, base: float) -> Regression:
    """The equations that a fit would have had without its points from `top` to `base`, in metres."""
    form, points = fit._form, fit.points
    depth = points["DEPTH"].to("m").values
    kept = (depth < top) | (depth > base)
    x = np.column_stack([points[f"LOG{i + 1}"].values[kept] for i in range(len(form.logs))])
    y, groups = points["MEASURED"].values[kept], points["GROUP"].values[kept]
    y = np.log10(y) if form.logarithmic else y
    terms = [Terms("", tuple(solve(x, y)))]
    for name in dict.fromkeys(groups):
        if name and _enough_for_own_equation(x[rows := groups == name]):
            terms.append(Terms(name, tuple(solve(x[rows], y[rows]))))
    return Regression(form=form, terms=tuple(terms))


def _fit_groups(points: _Points, x: pk.Array) -> dict[str, tuple[npt.NDArray[np.bool_], Line]]:
    """Each group's rows and its line. The overall line comes first, under the name ''."""
    lines = {"": (np.ones(len(x), dtype=bool), regress(x, points.y))}
    names = [name for name in dict.fromkeys(points.group) if name]
    require(
        len(names) <= _MAX_GROUPS,
        f"`by` has {len(names):,} different values. Give facies codes or names, not a measurement.",
    )
    for name in names:
        rows = points.group == name
        if _enough_for_own_equation(x[rows]):
            lines[name] = rows, regress(x[rows], points.y[rows])
        else:
            pk.warn(
                f"{name} has too few different points ({rows.sum()}) for an equation of its own, "
                "so it takes the overall one."
            )
    return lines


def _coefficients(lines: dict[str, tuple[npt.NDArray[np.bool_], Line]], y: pk.Array, unit: str) -> pk.Table:
    columns: dict[str, Any] = {"GROUP": [name or "overall" for name in lines]}
    fits = [(y[rows], line) for rows, line in lines.values()]
    for i in range(len(fits[0][1].terms)):
        columns[f"C{i}"] = [line.terms[i] for _, line in fits]
        columns[f"C{i}_ERROR"] = [line.errors[i] for _, line in fits]
    columns["N"] = [len(own) for own, _ in fits]
    columns["R2"] = [pk.r_squared(own, line.fitted) for own, line in fits]
    columns["RMSE"] = pk.Q([pk.rms(own - line.fitted) for own, line in fits], unit)
    columns["CV_RMSE"] = pk.Q([pk.rms(own - line.held_out) for own, line in fits], unit)
    return pk.Table(columns)


@pk.model(pooled=True)
def fit_regression(
    target: pk.Curve,
    *logs: pk.Curve,
    logarithmic: bool = False,
    by: pk.Curve | None = None,
    by_zone: bool = False,
    where: pk.Curve | None = None,
    shift: Shift = 0.0,
    max_shift: MaxShift | None = None,
    window: Window | None = None,
    before: pk.Curve | None = None,
    well: pk.Well | None = None,
) -> Fit:
    """Fit core, or any curve, to logs by least squares: overall, by zone or by facies.

    target = c0 + c1 log1 + c2 log2 + …, or log10 of the target if `logarithmic`. `shift` is added to the
    target's depths; with `max_shift`, the best further shift within that reach is found and added too.
    `window` averages the target and the logs over that length. `before` is an earlier estimate of the target,
    whose error at the same points is reported. `cv_rmse` holds out each fifth of the depths in turn, and the
    coefficients' errors allow for correlated neighbours. `apply_fit` takes the result to another well.

    Range: a group needs three points for each coefficient, or it takes the overall equation.
    Source: ordinary least squares, with the standard errors of Newey and West (1987).

    >>> well = pk.Well("A", pk.Q([10, 11, 12, 13], "m"), {"PHIE": pk.Q([0.1, 0.2, 0.3, 0.2], "v/v")})
    >>> core = pk.Table({"CPERM": pk.Q([1, 10, 100, 1000], "mD")}, depth=pk.Q([10, 10.5, 11, 12.5], "m"))
    >>> pk.models.fit_regression(core["CPERM"], well["PHIE"], logarithmic=True).equation
    'log10 CPERM = -2 + 20 PHIE'
    """
    require(logs, "fit_regression needs the target and then at least one log.")
    require(by is None or not by_zone, "Give by or by_zone, not both.")
    require(len(target), f"{target.name} has no rows, so there is nothing to fit. Give a cored well or zone.")
    given = {"target": target, "by": by, "where": where, "before": before}
    named = {name: curve for name, curve in given.items() if curve is not None}
    placed = with_depths([*logs, *named.values()], well)
    named = dict(zip(named, placed[len(logs) :], strict=True))
    target, logs = in_working_unit(named["target"]), tuple(map(in_working_unit, placed[: len(logs)]))
    samplers = [Sampler(metres(log), log.values) for log in logs]
    y = np.log10(positive_only(target.name, target.values)) if logarithmic else target.values

    def chosen(shift: float) -> pk.Array:
        if where is None:
            return y
        flag = _at_points(named["where"].to(""), target, logs[0], shift)
        return np.where((flag != 0) & ~np.isnan(flag), y, np.nan)

    if max_shift is not None and _is_pooled(target):
        pk.warn(
            "max_shift finds one shift for all the wells. For each well's own, use find_shift beforehand."
        )
    if max_shift is not None:
        shift += best_shift(metres(target) + shift, chosen(shift), samplers, max_shift).shift.magnitude
    depth = metres(target) + shift
    group = zone_labels(well, depth) if by_zone else np.full(len(y), "", dtype=object)
    if by is not None:
        group = labels_of(_at_points(named["by"], target, logs[0], shift))
    points = _Points(depth, chosen(shift), group).where(np.argsort(depth, kind="stable"))
    points = points.where(~np.isnan(points.depth + points.y))
    points = points.binned(window) if window else points
    x = np.column_stack([sampler.at(points.depth, window) for sampler in samplers])
    known = ~np.isnan(x).any(axis=1)
    points, x = points.where(np.flatnonzero(known)), x[known]
    if not is_determined(x):
        raise _cannot_fit_error(target, logs, len(x))
    for log, sampler in zip(logs, samplers, strict=True):
        if not window and len(x) > 2 * len(np.unique(np.searchsorted(sampler.depth, points.depth))):
            pk.warn(f"{log.name} is far sparser than {target.name}. Give core first, or else give a window.")

    grouping: Grouping = "zone" if by_zone else "none" if by is None else "curve"
    form = Form(
        target=target.name,
        unit=target.unit,
        logs=tuple(log.name for log in logs),
        units=tuple(log.unit for log in logs),
        logarithmic=logarithmic,
        by=grouping,
        lowest=tuple(float(f"{end:.6g}") for end in x.min(axis=0)),
        highest=tuple(float(f"{end:.6g}") for end in x.max(axis=0)),
    )
    earlier = None
    if before is not None:
        values = named["before"].to(target.unit).values
        values = np.log10(np.where(values > 0, values, np.nan)) if logarithmic else values
        earlier = Sampler(metres(named["before"]), values).at(points.depth, window)
    return _result(
        form, points, x, earlier, shift, logs, groups_along(logs[0], grouping, named.get("by"), well)
    )


def _result(
    form: Form,
    points: _Points,
    x: pk.Array,
    earlier: pk.Array | None,
    shift: float,
    logs: Sequence[pk.Curve],
    groups: Labels,
) -> Fit:
    """Fit the matched points, and gather the equations, their errors and the prediction along the logs."""
    lines, y = _fit_groups(points, x), points.y
    fitted, held_out = np.empty(len(y)), np.empty(len(y))
    for rows, line in lines.values():
        fitted[rows], held_out[rows] = line.fitted, line.held_out
    terms = tuple(Terms(name, tuple(map(float, line.terms))) for name, (_, line) in lines.items())
    error_unit = "" if form.logarithmic else _unit_of_differences(form.unit)
    columns = {"MEASURED": y, "FITTED": fitted, "HELD_OUT": held_out}
    rmse_before = None
    if earlier is not None:
        columns["BEFORE"] = earlier
        present = ~np.isnan(earlier)
        rmse_before = pk.Q(pk.rms((y - earlier)[present]), error_unit)
        if not present.all():
            pk.warn(f"rmse_before of {form.target} covers only {present.sum():,} of the {len(y):,} points.")
    shown = {name: pk.Q(10**v if form.logarithmic else v, form.unit) for name, v in columns.items()}
    shown |= {f"LOG{i + 1}": pk.Q(x[:, i], unit) for i, unit in enumerate(form.units)}
    index = logs[0].depth
    along, _ = predict(Regression(form=form, terms=terms), on_one_grid(logs), groups, None)
    return Fit(
        form=form,
        terms=terms,
        n=len(y),
        r2=pk.r_squared(y, fitted),
        rmse=pk.Q(pk.rms(y - fitted), error_unit),
        cv_rmse=pk.Q(pk.rms(y - held_out), error_unit),
        rmse_before=rmse_before,
        shift=pk.Q(shift, "m"),
        coefficients=_coefficients(lines, y, error_unit),
        points=pk.Table(
            {"GROUP": points.group.astype(str), **shown},
            pk.Q(points.depth, "m").to(index.unit if index else "m"),
        ),
        fitted=form.predicted(along, index),
    )


def _unit_of_differences(unit: str) -> str:
    return {"degC": "delta_degC", "degF": "delta_degF", "psig": "psi", "barg": "bar"}.get(unit, unit)
