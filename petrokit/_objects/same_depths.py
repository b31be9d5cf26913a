"""Whether two logs pair off sample by sample."""

import numpy as np

from petrokit._base.errors import PetrokitError
from petrokit._objects.curve import Curve

_ROUNDING = 1e-6  # in the first depth's unit; absorbs a conversion between feet and metres


def depths_equal(first: Curve, second: Curve) -> bool:
    """Whether two depth curves hold the same depths in the same order, whatever their units."""
    if first is second:
        return True
    if len(first) != len(second):
        return False
    other = second if second.unit == first.unit else second.to(first.unit)
    return bool(np.allclose(first.values, other.values, rtol=0, atol=_ROUNDING, equal_nan=True))


def same_depths(first: Curve, second: Curve) -> bool:
    """Whether two logs or core columns are at the same depths, row for row, whatever their depth units.

    Depths may differ by a millionth of their unit, and a null depth matches a null. A curve that does not
    know its depths is refused.

    >>> gr = pk.Curve("GR", [40, 90], "gAPI", depth=pk.Curve("DEPT", [30.48, 60.96], "m"))
    >>> rt = pk.Curve("RT", [20, 2], "ohm.m", depth=pk.Curve("DEPT", [100, 200], "ft"))
    >>> pk.same_depths(gr, rt)
    True
    """
    return depths_equal(_depth_of(first), _depth_of(second))


def _depth_of(curve: Curve) -> Curve:
    if not isinstance(curve, Curve):
        raise PetrokitError(f"same_depths takes two curves, but got {type(curve).__name__}.")
    if curve.depth is None:
        raise PetrokitError(
            f"{curve.name} has no depths. Take it from a well or from a table with a depth column, "
            "or compute it with well.models."
        )
    return curve.depth
