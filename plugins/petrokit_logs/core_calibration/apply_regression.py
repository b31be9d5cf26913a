"""A regression as another well needs it: its equations, how they are saved, and how they are applied."""

import re
from collections.abc import Sequence
from typing import Annotated, Any, Literal

import attrs
import numpy as np
import numpy.typing as npt

import petrokit as pk
from petrokit_logs.arguments import require
from petrokit_logs.interpolation import Sampler, metres

Grouping = Literal["none", "zone", "curve"]
Labels = npt.NDArray[np.object_]

_MARGIN = 0.1  # of a log's fitted range, beyond which a sample counts as extrapolated


@attrs.frozen(eq=False, repr=False)
class Terms(pk.Result):
    """One equation's coefficients, the constant first. The overall equation's `group` is empty."""

    group: str
    _coefficients: tuple[float, ...]

    def recipe(self) -> pk.Recipe:
        return pk.Recipe("regression_terms", *self._coefficients, group=self.group or None)


@attrs.frozen(kw_only=True)
class Form:
    """What is predicted from what."""

    target: str
    unit: str
    logs: tuple[str, ...]
    units: tuple[str, ...]
    logarithmic: bool
    by: Grouping
    lowest: tuple[float, ...]
    highest: tuple[float, ...]

    def written(self, coefficients: Sequence[float]) -> str:
        left = f"log10 {self.target}" if self.logarithmic else self.target
        names = [f"({log})" if re.search(r"[-+/<>=]", log) else log for log in self.logs]
        slopes = zip(coefficients[1:], names, strict=True)
        right = "".join(f" {'-' if slope < 0 else '+'} {abs(slope):.5g} {log}" for slope, log in slopes)
        return f"{left} = {coefficients[0]:.5g}{right}"

    def predicted(self, values: pk.Array, depth: pk.Curve | None) -> pk.Curve:
        """In the target's family, but not under its name: added to a well, it must not replace the log."""
        return pk.Curve(self.target, values, self.unit, depth=depth).renamed(f"{self.target.upper()}_MODEL")


@attrs.frozen(eq=False, repr=False, kw_only=True)
class Regression(pk.Result):
    """Linear equations, overall and by group. `equation` shows them."""

    equation: str = attrs.field(init=False)
    _form: Form
    _terms: tuple[Terms, ...]

    def __attrs_post_init__(self) -> None:
        lines = []
        for terms in self._terms:
            line = self._form.written(terms._coefficients)
            lines.append(line if self._form.by == "none" else f"{terms.group or 'overall'}: {line}")
        object.__setattr__(self, "equation", "; ".join(lines))

    def recipe(self) -> pk.Recipe:
        form = {name: value for name, value in attrs.asdict(self._form).items() if value not in ((), [])}
        return pk.Recipe("regression", *(terms.recipe() for terms in self._terms), **form)


@pk.model
def regression_terms(*coefficients: float, group: str = "") -> Terms:
    """The coefficients of one equation in a `regression`: the constant, then one for each log.

    `group` names the zone or facies that it is for. With none, it is the overall equation.

    Range: any.
    Source: part of the saved form of `fit_regression`.

    >>> pk.models.regression_terms(0.83, 0.76, -1.07, group="Oil").group
    'Oil'
    """
    return Terms(group, coefficients)


@pk.model
def regression(
    *terms: Terms,
    target: str,
    unit: str,
    logs: tuple[str, ...],
    units: tuple[str, ...],
    logarithmic: bool = False,
    by: Grouping = "none",
    lowest: tuple[float, ...] = (),
    highest: tuple[float, ...] = (),
) -> Regression:
    """A regression from its coefficients, as a saved fit writes it. `apply_fit` evaluates it.

    The target in `unit`, or its log10, is c0 + c1 log1 + …, with each log in its entry of `units`.

    Range: `lowest` and `highest`, if given, are the span of each log in the data that were fitted.
    Source: the saved form of `fit_regression`.

    >>> line = pk.models.regression_terms(-1, 15)
    >>> pk.models.regression(line, target="K", unit="mD", logs=["PHIE"], units=["v/v"], logarithmic=True)
    Regression:
      equation: log10 K = -1 + 15 PHIE
    """
    require(terms and logs, "A regression needs at least one regression_terms(...) and one log.")
    require(
        all(len(one._coefficients) == len(logs) + 1 for one in terms),
        f"Each equation on {', '.join(logs)} needs {len(logs) + 1} coefficients, the constant first.",
    )
    require(
        len(units) == len(logs) and len(lowest) == len(highest) and len(lowest) in (0, len(logs)),
        "units, lowest and highest each need one entry for each log.",
    )
    groups = [one.group for one in terms]
    require(len(set(groups)) == len(groups), "Two equations are for the same group. Remove one.")
    require(by != "none" or groups == [""], "Equations with a group need by = 'zone' or by = 'curve'.")
    form = Form(
        target=target,
        unit=unit,
        logs=logs,
        units=units,
        logarithmic=logarithmic,
        by=by,
        lowest=lowest,
        highest=highest,
    )
    return Regression(form=form, terms=terms)


def labels_of(values: npt.NDArray[Any]) -> Labels:
    """Facies codes or names as text, with '' for null."""
    if values.dtype == object:
        return values
    codes, rows = np.unique(values, return_inverse=True)
    return np.array(["" if np.isnan(code) else f"{code + 0:.10g}" for code in codes], dtype=object)[rows]


def zone_labels(well: pk.Well | None, depth: pk.Array) -> Labels:
    """The zone at each depth. Where zones overlap, as a member and its formation do, the thinnest."""
    if well is None or not well.zones:
        raise pk.PetrokitError(
            "Equations by zone need a well with zones. Give --tops FILE; in Python, read the well with tops= "
            "and call the model through well.models."
        )
    known = ~np.isnan(depth)
    view = pk.Well("", pk.Q(depth[known], "m"), zones=well.zones)
    labels = np.full(len(depth), "", dtype=object)
    for zone in sorted(view.zones.values(), key=lambda zone: -zone.gross().magnitude):
        labels[np.flatnonzero(known)[zone.mask]] = zone.name
    return labels


def with_depths(curves: Sequence[pk.Curve], well: pk.Well | None) -> list[pk.Curve]:
    """A curve with no depths takes those of the well, or of another curve, that has as many rows."""
    indexes = [curve.depth for curve in curves if curve.depth is not None] + ([well.depth] if well else [])
    found = []
    for curve in curves:
        depth = curve.depth or next((index for index in indexes if len(index) == len(curve)), None)
        same = depth is curve.depth
        found.append(curve if same else pk.Curve(curve.name, curve, family=curve.family, depth=depth))
    return found


def _by_local_name(fit: Regression, well: pk.Well | None) -> dict[str, Terms]:
    """Each equation under the name that its zone has in this well."""
    exact = {terms.group: terms for terms in fit._terms}
    if fit._form.by != "zone" or well is None:
        return exact
    loose = {well.zones[name].name: terms for name, terms in exact.items() if name and name in well.zones}
    return loose | exact


def predict(fit: Regression, x: pk.Array, labels: Labels, well: pk.Well | None) -> tuple[pk.Array, list[str]]:
    """The target at each row of the logs, and the groups that had no equation of their own."""
    equations = _by_local_name(fit, well)
    y, without = np.full(len(x), np.nan), []
    for label in dict.fromkeys(labels[~np.isnan(x).any(axis=1)]):
        if fit._form.by != "none" and (not label or label not in equations):
            without.append(label or f"samples with no {'zone' if fit._form.by == 'zone' else 'group'}")
        if terms := equations.get(label) or equations.get(""):
            rows = labels == label
            y[rows] = terms._coefficients[0] + x[rows] @ terms._coefficients[1:]
    if fit._form.logarithmic:
        y = 10 ** np.where(y < 300, y, np.nan)
    return y, without


def warn_of_missing(fit: Regression, groups: list[str]) -> None:
    if groups:
        outcome = "The overall one is used" if any(not t.group for t in fit._terms) else "The result is null"
        pk.warn(f"The fit of {fit._form.target} has no equation for {', '.join(groups)}. {outcome} there.")


def on_one_grid(logs: Sequence[pk.Curve]) -> pk.Array:
    """The logs as columns on the first one's depths."""
    first, columns = logs[0], []
    for log in logs:
        alike = log.depth is first.depth and len(log) == len(first)
        if alike or pk.same_depths(log, first):
            columns.append(log.values)
        else:
            columns.append(Sampler(metres(log), log.values).at(metres(first)))
    return np.column_stack(columns)


def groups_along(log: pk.Curve, grouping: Grouping, by: pk.Curve | None, well: pk.Well | None) -> Labels:
    """The name of the zone or facies at each of the log's depths; '' where there is none."""
    if grouping == "zone":
        return zone_labels(well, metres(log))
    if by is None:
        return np.full(len(log), "", dtype=object)
    if by.depth is log.depth and len(by) == len(log):
        return labels_of(by.values)
    return labels_of(Sampler(metres(by), by.values).nearest(metres(log)))


def _check_logs(form: Form, logs: Sequence[pk.Curve]) -> None:
    """Refuse logs that are too few, too many, or plainly in another order than the fit's."""
    wanted, given = [name.upper() for name in form.logs], [log.name.upper() for log in logs]
    misplaced = any(name != own and name in wanted for name, own in zip(given, wanted, strict=False))
    if len(given) != len(wanted) or (misplaced and len(set(given)) == len(given)):
        raise pk.PetrokitError(
            f"The fit of {form.target} takes {', '.join(form.logs)}, in that order, "
            f"but was given {', '.join(log.name for log in logs) or 'no log'}."
        )
    for log in logs:
        require(log.values.ndim == 1, f"{log.name} has an array at each depth. Give one value a depth.")


@pk.model
def apply_fit(
    fit: Regression,
    *logs: pk.Curve,
    by: pk.Curve | None = None,
    where: Annotated[pk.Curve, ""] | None = None,
    well: pk.Well | None = None,
) -> pk.Curve:
    """A fit's prediction along this well, which need not be the one it was fitted in.

    Give the logs in the order of the fit; they are converted to its units. A fit by facies needs the facies
    curve as `by`. A zone or facies with no equation of its own takes the overall one, with a warning. A
    logarithmic fit predicts the geometric mean. The result is null wherever `where` is not true.

    Range: it warns where a log lies over a tenth of its span outside the data that were fitted.
    Source: see `fit_regression`.

    >>> line = pk.models.regression_terms(-1, 15)
    >>> fit = pk.models.regression(line, target="K", unit="mD", logs="PHIE", units="v/v", logarithmic=True)
    >>> pk.models.apply_fit(fit, pk.Curve("PHIE", [20], "%")).quantity
    <[100.] mD>
    """
    form = fit._form
    _check_logs(form, logs)
    require(by is not None or form.by != "curve", f"The fit of {form.target} is by facies. Give by = FACIES.")
    require(by is None or form.by == "curve", f"The fit of {form.target} is not by facies. Leave out by.")
    placed = with_depths([*logs, *([] if by is None else [by])], well)
    x = on_one_grid([log.to(unit) for log, unit in zip(placed, form.units, strict=False)])
    if where is not None:
        flag = groups_along(placed[0], "curve", with_depths([placed[0], where], well)[1], well)
        x[(flag == "0") | (flag == "")] = np.nan
    y, without = predict(fit, x, groups_along(placed[0], form.by, by and placed[-1], well), well)
    warn_of_missing(fit, without)
    for name, column, low, high in zip(form.logs, x.T, form.lowest, form.highest, strict=False):
        margin = _MARGIN * (high - low)
        if count := int(np.count_nonzero((column < low - margin) | (column > high + margin))):
            pk.warn(
                f"The fit of {form.target} is extrapolated at {count:,} of {len(x):,} samples, "
                f"where {name} is well outside the {low:.3g} to {high:.3g} that it was fitted on."
            )
    return form.predicted(y, placed[0].depth)
