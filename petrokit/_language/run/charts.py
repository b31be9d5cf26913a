"""Reads a chart at each sample."""

from typing import Any

import numpy as np

from petrokit._base.errors import PetrokitError, warn
from petrokit._base.names import counted
from petrokit._language.run.frame import Frame, Placed
from petrokit._language.run.zoning import ByZone
from petrokit._models.arguments import LARGEST_FRACTION


def look_up(frame: Frame, x: Any, xs: Any, ys: Any, holds_ends: bool, may_be_percent: bool) -> Any:
    """Linear between the chart's points. Beyond its ends the result is null, unless it `holds_ends`."""
    along, across = _points(*(getattr(points, "values", points) for points in (xs, ys)))
    if may_be_percent and along[-1] > LARGEST_FRACTION:
        raise PetrokitError(
            f"The chart runs to {along[-1]:g} with no unit, and is read at a fraction. "
            "If it is in percent, write [%] after its column."
        )
    values = np.asarray(getattr(x, "values", x))
    found = np.interp(values, along, across)
    slack = 1e-12 * np.abs(along).max()  # a sample on an end stays there, whatever its file's unit
    is_beyond = (values < along[0] - slack) | (values > along[-1] + slack)
    if not holds_ends and is_beyond.any():
        found = np.where(is_beyond, np.nan, found)
        warn(
            f"The chart does not reach {counted(int(is_beyond.sum()), 'value')}, which gave null. "
            "Give it more points, or hold its last ones with outside = 'ends'."
        )
    if isinstance(x, Placed):
        return x._replace(values=found)
    return ByZone(found) if isinstance(x, ByZone) else found[()]


def _points(along: Any, across: Any) -> tuple[Any, Any]:
    """The chart's whole points, with x rising."""
    if np.ndim(along) != 1 or np.shape(along) != np.shape(across):
        raise PetrokitError(f"The chart has {np.size(along)} values of x and {np.size(across)} of y.")
    is_whole = ~(np.isnan(along) | np.isnan(across))
    along, across = along[is_whole], across[is_whole]
    steps = np.diff(along)
    if not steps.size or not ((steps > 0).all() or (steps < 0).all()):
        raise PetrokitError("A chart needs two points or more, whose values of x only rise or only fall.")
    return (along, across) if steps[0] > 0 else (along[::-1], across[::-1])
