"""Thicknesses, means, extremes and percentiles over all the wells of a pool, by zone name."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from petrokit._base.errors import warn
from petrokit._base.names import listing
from petrokit._language.pool.shared_steps import Part, SharedStep
from petrokit._language.run import over_zones
from petrokit._language.run.frame import Frame


def pool_figures(parts: Sequence[Part]) -> None:
    """Gives each well the field's figure for each of its zones, and for the whole."""
    by_zone: dict[str | None, list[Any]] = {}  # None is the whole field
    for part in parts:
        for zone, share in zip(_zones(part.frame), part.given, strict=True):
            by_zone.setdefault(zone, []).append(share)
    figures = {zone: _combined(parts[0].step, shares) for zone, shares in by_zone.items()}
    if parts[0].step.action is over_zones.total and not np.isnan(figures[None]):
        null = [part.frame.well.name for part in parts if np.isnan(part.given[-1])]
        if null:
            warn(f"The field's total leaves out the wells where it is null: {listing(null, 10)}.")
    for frame, step, _ in parts:
        own = [figures[zone] for zone in _zones(frame)]
        step.value = over_zones.zone_figures(frame, own, step.settings[0])


def _zones(frame: Frame) -> list[str | None]:
    return [*frame.zoning.names, None]


def zone_shares(frame: Frame, step: SharedStep, arguments: list[Any]) -> list[Any]:
    """What each zone and then the whole well adds: its own figure or, for a percentile, its samples."""
    reach, *settings = step.settings
    reach = reach._replace(whole_well=False)
    if step.action is over_zones.percentile:
        values, zones = over_zones.samples_by_zone(frame, arguments[0], reach, own_only=True)
        return [(values[rows], thickness) for rows, thickness in zones]
    return list(step.action(frame, *arguments, reach, *settings).values[: frame.zoning.whole + 1])


def _combined(step: SharedStep, shares: list[Any]) -> float:
    if step.action is over_zones.percentile:
        values, thickness = (np.concatenate(column) for column in zip(*shares, strict=True))
        return over_zones.weighted_percentile(values, thickness, step.settings[-1])
    known = [float(share) for share in shares if not np.isnan(share)]
    if not known:
        return np.nan
    if step.action is over_zones.extreme:
        return max(known) if step.settings[-1] else min(known)
    return sum(known)
