"""The depth index: what may serve as one, and the interval that each sample stands for."""

from typing import Any

import numpy as np
import pint

from petrokit._base.errors import PetrokitError, UnitError
from petrokit._objects.curve import Curve, certain_unit, derive
from petrokit._units.quantity import Array, Q, Quantity
from petrokit._units.spellings import parse_unit
from petrokit._units.unit import LENGTH, Unit

_GAP_RATIO = 10  # a step this many times both its neighbours is a stretch with no log
DEPTH_TOLERANCE = 1e-7  # metres; absorbs the rounding of a conversion


def as_depth(depth: Any) -> Curve:
    """A curve or a quantity as an index. An index has no `depth` of its own."""
    if isinstance(depth, pint.Quantity):
        depth = Curve("DEPTH", depth)
    if not isinstance(depth, Curve):
        raise UnitError("Depth needs its unit: give pk.Q(values, 'm') or a Curve.")
    if depth.values.ndim != 1:
        raise PetrokitError(f"The depth {depth.name} must have one value a row.")
    return depth if depth.depth is None else derive(depth, depth=None)


def length_unit(depth: Curve) -> Unit:
    """The unit of an index that is a depth. One that is a time or a row number is refused."""
    unit = certain_unit(depth)
    if unit.dimensions != LENGTH:
        raise UnitError(
            f"This needs depths, but the index {depth.name} is in {depth.unit or 'no unit'}. "
            f"If it is a depth, state its unit: --unit {depth.name}=m."
        )
    return unit


def metres(depth: Curve) -> Array:
    """The depths in metres, the unit in which zones, surveys and thicknesses are worked."""
    converted: Array = length_unit(depth).convert(depth.values, parse_unit("m"))
    return converted


def as_length(value: Any, what: str) -> Quantity:
    """A quantity that must be a length. `what` names it in the error."""
    if isinstance(value, Curve):
        value = value.quantity
    length = Q(value)
    if parse_unit(length.unit).dimensions != LENGTH:
        raise UnitError(f"{what} needs a unit of length, such as '25 m'; it has {length.unit or 'none'}.")
    return length


def sample_edges(depth: Array) -> tuple[Array, Array]:
    """The top and base of the interval centred on each sample, for depths in any order.

    An interval reaches halfway to each neighbour. At an end of the log, or beside a gap in it, it reaches
    half the step on its other side.
    """
    if len(depth) < 2:
        return depth, depth
    steps = np.diff(depth)
    if 0 < steps.max() <= _GAP_RATIO * steps.min():  # as most logs are: in order, with no gap
        halves = np.concatenate([steps[:1], steps, steps[-1:]]) / 2
        return depth - halves[:-1], depth + halves[1:]
    order = np.argsort(depth, kind="stable")
    ordered = depth[order]
    steps = np.diff(ordered)
    real = np.flatnonzero(steps > 0)  # repeated depths share one interval
    if not real.size:
        return depth, depth
    lengths = steps[real]
    before, after = np.r_[0, lengths[:-1]], np.r_[lengths[1:], 0]
    gap = (lengths > _GAP_RATIO * np.maximum(before, after)) & (len(lengths) > 1)
    down, up = np.zeros(len(depth)), np.zeros(len(depth))
    down[real] = np.where(gap, np.where(before > 0, before, after), lengths) / 2
    up[real + 1] = np.where(gap, np.where(after > 0, after, before), lengths) / 2
    up[0], down[-1] = down[real[0]], up[real[-1] + 1]
    tops, bases = np.empty(len(depth)), np.empty(len(depth))
    tops[order], bases[order] = ordered - up, ordered + down
    return tops, bases
