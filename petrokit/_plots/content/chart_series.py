"""The samples that a crossplot or a histogram shows."""

from collections.abc import Sequence
from typing import Any

import attrs
import numpy as np
import numpy.typing as npt

from petrokit._base.errors import PetrokitError, warn
from petrokit._objects.curve import Curve, derive, heading
from petrokit._objects.depth_grid import metres, sample_edges
from petrokit._objects.well import Well
from petrokit._objects.zone import Zone, zone_mask
from petrokit._plots.content import colours
from petrokit._plots.content.layout import Trace, curve_of
from petrokit._plots.content.scales import (
    UNIT_SCALE,
    Scale,
    as_shown,
    fitted_scale,
    is_depth,
    is_flag,
    stated_scale,
)

Mask = npt.NDArray[np.bool_]
_MOST_CLASSES = 60


@attrs.frozen(eq=False)
class Series:
    """One value a point: numbers on a scale, or the names of classes, each with its colour."""

    label: str
    values: npt.NDArray[Any]
    scale: Scale = UNIT_SCALE
    classes: dict[str, str] | None = None


def selected_samples(
    traces: Sequence[Trace], needed: int, where: Trace | None, owner: Well | Zone | None
) -> list[Curve]:
    """The traces' curves on common depths, cut to the samples that the chart shows.

    Those are where the first `needed` curves have values, `where` holds, and `owner` lies if it is a zone. A
    later curve, which only colours the points, may be null or text.
    """
    well = owner.well if isinstance(owner, Zone) else owner
    curves = [as_shown(curve_of(trace, well), trace) for trace in [*traces, *([where] if where else [])]]
    for position, curve in enumerate(curves):
        if curve.values.ndim > 1:
            raise PetrokitError(
                f"{curve.name} holds an array at each depth. Pick one element: {curve.name}[1]."
            )
        if curve.is_text and (position < needed or position == len(traces)):
            raise PetrokitError(f"{curve.name} holds text, and numbers are needed here.")
    sparsest = min(curves[:needed], key=len)  # logs are read at the plugs, never plugs along a log
    curves = [_at_depths_of(sparsest, curve) for curve in curves]
    keep = ~np.isnan([curve.values for curve in curves[:needed]]).any(axis=0)
    if where:
        flag = curves.pop()
        if flag.valid and not is_flag(derive(flag, family=None)):
            raise PetrokitError(
                f"where takes a flag or a condition such as VSH < 0.3, and {flag.name} is neither."
            )
        keep &= flag.values >= 0.5
    depth = sparsest.depth
    if isinstance(owner, Zone) and depth is not None:
        keep &= zone_mask(owner, metres(depth))
    kept = None if depth is None else derive(depth, values=depth.values[keep])
    return [derive(curve, values=curve.values[keep], depth=kept) for curve in curves]


def _at_depths_of(reference: Curve, curve: Curve) -> Curve:
    """A log at the depths of core plugs, say: the sample whose interval holds each."""
    if reference.depth is None or curve.depth is None or reference.depth is curve.depth:
        if len(curve) != len(reference):
            raise PetrokitError(
                f"{curve.name} has {len(curve):,} values and {reference.name} {len(reference):,}, "
                "with no depths to match them by. Take both from a well or a table."
            )
        return curve
    if reference.depth.unit == curve.depth.unit and np.array_equal(
        reference.depth.values, curve.depth.values, True
    ):
        return curve
    wanted, own = metres(reference.depth), metres(curve.depth)
    order = np.argsort(own, kind="stable")[: curve.depth.valid]
    values = np.full(len(wanted), "" if curve.is_text else np.nan, dtype=curve.values.dtype)
    if order.size:
        upper, lower = sample_edges(own[order])
        row = np.minimum(np.searchsorted(lower, wanted), len(order) - 1)
        held = (upper[row] <= wanted) & (wanted <= lower[row])
        values[held] = curve.values[order[row[held]]]
    return derive(curve, values=values, depth=reference.depth)


def numeric_series(curve: Curve, trace: Trace) -> Series:
    """The curve on a scale that is fitted to its values, but for the edges that the trace states."""
    log = bool(curve.family and curve.family.log) if trace._log is None else trace._log
    return Series(heading(curve), curve.values, stated_scale(curve, trace, fitted_scale(curve.values, log)))


def colour_series(curve: Curve, trace: Trace) -> Series:
    """Text and flags colour by class, and anything else along a scale."""
    if not curve.is_text and not is_flag(curve):
        return numeric_series(curve, trace)
    names = (
        curve.values
        if curve.is_text
        else np.select([curve.values >= 0.5, curve.values < 0.5], ["yes", "no"], "")
    )
    classes = {str(name): colours.of_class(at) for at, name in enumerate(sorted(set(names) - {""}))}
    return Series(curve.name, names, classes=classes)


def class_masks(curve: Curve) -> list[tuple[str, str, Mask]]:
    """The name, colour and samples of each value of a text curve or a flag."""
    series = colour_series(curve, Trace(curve))
    if series.classes is None or len(series.classes) > _MOST_CLASSES:
        raise PetrokitError(
            f"by takes a flag, or text with up to {_MOST_CLASSES} values, which {curve.name} is not."
        )
    return [(name, colour, series.values == name) for name, colour in series.classes.items()]


def samples_by_well(
    names: Sequence[str], wells: Sequence[Well], zone: str | None
) -> tuple[list[Curve], Series]:
    """The named curves of the wells end to end, in the first well's units, and each sample's well.

    A well that lacks a curve or the zone is left out, with a warning.
    """
    traces, parts, reasons = list(map(Trace, names)), list[tuple[str, list[Curve]]](), []
    for well in wells:
        try:
            curves = selected_samples(traces, len(traces), None, well if zone is None else well.zones[zone])
            if parts:
                pairs = zip(curves, parts[0][1], strict=True)
                curves = [own if own.unit == first.unit else own.to(first.unit) for own, first in pairs]
            parts.append((well.name, curves))
        except PetrokitError as error:
            reasons.append(f"{well.name} is left out. {error}")
    if not parts:
        raise PetrokitError(f"There is nothing to plot. {reasons[0]}")
    for reason in reasons:
        warn(reason)
    joined = [
        derive(
            first, name=name, values=np.concatenate([curves[at].values for _, curves in parts]), depth=None
        )
        for at, (name, first) in enumerate(zip(names, parts[0][1], strict=True))
    ]
    labels = np.repeat([name for name, _ in parts], [len(curves[0]) for _, curves in parts])
    # A well keeps its colour whichever others are left out.
    classes = {well.name: colours.of_class(at) for at, well in enumerate(wells) if well.name in dict(parts)}
    return joined, Series("Well", labels, classes=classes)


def zone_masks(curve: Curve, owner: Well | Zone | None) -> list[tuple[str, str, Mask]]:
    """The name, colour and samples of each zone that has any."""
    if not isinstance(owner, Well) or not owner.zones or curve.depth is None or not is_depth(curve.depth):
        return []
    depth = metres(curve.depth)
    zones = enumerate(owner.zones.values())
    masks = [(zone.name, colours.of_class(at), zone_mask(zone, depth)) for at, zone in zones]
    return [entry for entry in masks if entry[2].any()]


def zone_series(curve: Curve, owner: Well | Zone | None) -> Series | None:
    """The zone of each of the curve's samples, to colour by. None if it lies in no zone."""
    masks = zone_masks(curve, owner)
    names = np.full(len(curve), "", dtype=object)
    # Where zones nest, the smaller one names the sample.
    for name, _, mask in sorted(masks, key=lambda entry: -entry[2].sum()):
        names[mask] = name
    return Series("Zone", names, classes={name: colour for name, colour, _ in masks}) if masks else None


def title_of(owner: Well | Zone | None) -> str:
    if isinstance(owner, Zone):
        return f"{owner.well.name}, {owner.name}"
    return "" if owner is None else owner.name
