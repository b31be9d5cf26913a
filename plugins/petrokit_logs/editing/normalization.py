"""Bringing a log to the level that it has in a reference well, or across the field."""

from collections.abc import Iterator, Sequence
from typing import Annotated, Literal

import attrs
import numpy as np

import petrokit as pk
from petrokit_logs.editing.repairs import Edited, edited, from_plotted, is_set
from petrokit_logs.quality.log_arrays import Mask, as_plotted, numbers

Percent = Annotated[float, "", pk.valid(0, 45)]
Where = Annotated[pk.Array | None, "", pk.nullable]

_WHOLE_WELL = "ALL"
_FEWEST_SAMPLES = 20
_BETWEEN_WELLS = 50_000.0  # m; in a pooled run, the wells lie 100 km apart on one index
_USUAL_GAIN = (0.5, 2.0)


@attrs.frozen(eq=False, repr=False)
class LogLevels(pk.Result):
    """A log's low percentile, median and high percentile in each zone. The zone ALL is the whole well."""

    percent: float
    levels: pk.Table

    def recipe(self) -> pk.Recipe:
        columns = {name: self.levels[name].quantity for name in ("low", "middle", "high")}
        return pk.Recipe(
            "stated_levels", zones=list(self.levels["zone"].values), **columns, percent=self.percent
        )


def _result(zones: Sequence[str], rows: pk.Array, unit: str, percent: float) -> LogLevels:
    columns = [pk.Curve(name, rows[:, i], unit) for i, name in enumerate(("low", "middle", "high"))]
    return LogLevels(percent=percent, levels=pk.Table([pk.Curve("zone", list(zones)), *columns]))


def _percentiles(values: pk.Array, percent: float) -> pk.Array | None:
    present = values[~np.isnan(values)]
    return np.percentile(present, [percent, 50, 100 - percent]) if len(present) >= _FEWEST_SAMPLES else None


def _chosen(log: pk.Curve, where: pk.Array | None, well: pk.Well) -> pk.Array:
    """The values that set the levels, with nulls for the rest."""
    if len(log) != len(well):
        raise pk.PetrokitError(f"{log.name} is not on the depths of the well. Give a log of the whole well.")
    return numbers(log) if where is None else np.where(is_set(where, log), numbers(log), np.nan)


def _wells_in(well: pk.Well) -> list[slice]:
    """The rows of each well of a pooled run. In any other run, there is one."""
    if well.depth.name != "POOLED_DEPTH":
        return [slice(None)]
    edges = [0, *(np.flatnonzero(np.abs(np.diff(well.depth.values)) > _BETWEEN_WELLS) + 1), len(well)]
    return list(map(slice, edges, edges[1:]))


@pk.model(pooled=True)
def log_levels(
    log: pk.Curve,
    by: Literal["zone", "well"] = "zone",
    percent: Percent = 5.0,
    where: Where = None,
    *,
    well: pk.Well,
) -> LogLevels:
    """The levels of a log that `normalize` brings other wells to: its P5, median and P95 in each zone.

    Run on a reference well, they are that well's. With --pool they are the median of the wells' own, so one
    odd well does not move them. With no zones, or `by = 'well'`, there is one set for the whole well.

    Range: a zone needs 20 samples.
    Source: two-point normalization, as is usual for a gamma ray.

    >>> well = pk.Well("A-1", pk.Q(np.arange(101), "m"), {"GR": pk.Q(np.arange(20, 121), "gAPI")})
    >>> well.models.log_levels("GR").levels["high"].values
    array([115.])
    """
    values, wells = _chosen(log, where, well), _wells_in(well)
    masks = {zone.name: zone.mask for zone in well.zones.values()} if by == "zone" else {}
    found = {}
    for name, mask in (masks or {_WHOLE_WELL: np.ones(len(well), dtype=bool)}).items():
        each = [
            levels
            for rows in wells
            if (levels := _percentiles(values[rows][mask[rows]], percent)) is not None
        ]
        if each:
            found[name] = [float(f"{level:.6g}") for level in np.median(each, axis=0)]  # to read, once saved
    if not found:
        raise pk.PetrokitError(
            f"{log.name} has under {_FEWEST_SAMPLES} samples in every zone: too few for its levels."
        )
    return _result(list(found), np.array(list(found.values())), log.unit, percent)


@pk.model(pooled=False)
def stated_levels(
    zones: Sequence[str], low: pk.Quantity, middle: pk.Quantity, high: pk.Quantity, percent: Percent = 5.0
) -> LogLevels:
    """Levels for `normalize` that you state, one of each for each zone. A saved `log_levels` is written so.

    Range: the zone 'ALL' stands for the whole well.
    Source: your own reference.

    >>> low, middle, high = pk.Q([[20], [70], [120]], "gAPI")
    >>> pk.models.stated_levels(["ALL"], low, middle, high).levels["middle"].values
    array([70.])
    """
    columns = [np.atleast_1d(level.m_as(low.unit)) for level in (low, middle, high)]
    if any(column.shape != (len(zones),) for column in columns) or not np.all(np.diff(columns, axis=0) >= 0):
        raise pk.PetrokitError("Give one low, middle and high for each zone, in that order of size.")
    return _result(zones, np.column_stack(columns), low.unit, percent)


def _targets(log: pk.Curve, reference: LogLevels, well: pk.Well) -> Iterator[tuple[str, Mask, pk.Array]]:
    """Each zone that the well shares with the reference: its name, its samples and the levels wanted."""
    try:
        rows = np.column_stack(
            [reference.levels[name].to(log.unit).values for name in ("low", "middle", "high")]
        )
    except pk.UnitError:
        unit = reference.levels["low"].unit or "no unit"
        raise pk.UnitError(
            f"The levels are in {unit}, and {log.name} in {log.unit}. Give this log's own levels."
        ) from None
    for name, levels in zip(reference.levels["zone"].values, rows, strict=True):
        if name == _WHOLE_WELL:
            yield "the well", np.ones(len(well), dtype=bool), levels
        elif name in well.zones:
            yield well.zones[name].name, well.zones[name].mask, levels


@pk.model
def normalize(
    log: pk.Curve,
    reference: LogLevels,
    method: Literal["stretch", "shift"] = "stretch",
    where: Where = None,
    *,
    well: pk.Well,
) -> Edited:
    """The log brought, zone by zone, to the levels that `log_levels` found in a reference well or the field.

    'stretch' matches the low and high percentiles, as suits a gamma ray. 'shift' matches the median, as suits
    a density, neutron or sonic. `where` picks the samples that are compared, and all are corrected. Outside
    the reference's zones the result is null, since no correction is known there.

    Range: it takes out real differences in the rock too. A gain outside 0.5 to 2 gives a warning.
    Source: two-point normalization. A resistivity is normalized as its logarithm.

    >>> key = pk.Well("A-1", pk.Q(np.arange(101), "m"), {"GR": pk.Q(np.arange(20, 121), "gAPI")})
    >>> hot = key.with_curves(GR=1.3 * key["GR"].quantity)
    >>> hot.models.normalize("GR", key.models.log_levels("GR")).values[[0, -1]].round(6)
    array([ 20., 120.])
    """
    chosen, values = as_plotted(log, _chosen(log, where, well)), as_plotted(log, log.values)
    result, doubtful = np.full(len(log), np.nan), []
    if not log.valid:
        return edited(log, result)
    targets = list(_targets(log, reference, well))
    if not targets:
        zones = ", ".join(reference.levels["zone"].values[:6])
        raise pk.PetrokitError(
            f"{well.name} has none of the reference's zones ({zones}). "
            "Give its tops, or take the levels with by = 'well'."
        )
    for name, mask, levels in targets:
        own, wanted = _percentiles(chosen[mask], reference.percent), as_plotted(log, levels)
        if own is None or (method == "stretch" and own[2] <= own[0]):
            continue
        gain, anchor = ((wanted[2] - wanted[0]) / (own[2] - own[0]), 0) if method == "stretch" else (1.0, 1)
        result[mask] = wanted[anchor] + gain * (values[mask] - own[anchor])
        if not _USUAL_GAIN[0] <= gain <= _USUAL_GAIN[1]:
            doubtful.append(f"{gain:.2g} in {name}")
    if doubtful:
        pk.warn(
            f"normalize: {log.name} is stretched by {', '.join(doubtful)}, which is more than a tool is ever "
            "out. The rock probably differs from the reference's. Try method = 'shift'."
        )
    lost = np.isnan(result) & ~np.isnan(values)
    if skipped := [name for name, mask, _ in targets if lost[mask].any()]:
        pk.warn(
            f"normalize: {log.name} is null in {', '.join(skipped)}, where it has too few different readings."
        )
    return edited(log, from_plotted(log, result))
