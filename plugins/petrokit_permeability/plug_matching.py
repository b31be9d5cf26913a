"""Logs read at core plugs, by the depth matching that all of petrokit shares."""

import petrokit as pk
from petrokit_permeability.arguments import Flags


def same_rows(first: pk.Curve, second: pk.Curve) -> bool:
    """Whether two curves pair off row by row: of one length, and on the same depths if both know theirs."""
    if len(first) != len(second):
        return False
    return first.depth is None or second.depth is None or pk.same_depths(first, second)


def require_same_rows(*curves: pk.Curve) -> None:
    for other in curves[1:]:
        if not same_rows(curves[0], other):
            raise pk.PetrokitError(
                f"{curves[0].name} and {other.name} are on different depths. Take both from one source."
            )


def plug_depths(plugs: pk.Curve, used: Flags, shift: float) -> pk.Curve | None:
    """The log depths of the plugs that were used. With no shift, the depth need not have a unit."""
    if plugs.depth is None:
        return None
    moved = pk.Q(shift, "m").m_as(plugs.depth.unit) if shift else 0
    return pk.Curve(plugs.depth.name, plugs.depth.values[used] + moved, plugs.depth.unit)


def at_plugs(log: pk.Curve, plugs: pk.Curve, shift: float = 0.0, window: float | None = None) -> pk.Curve:
    """The log at each plug. `shift`, in m, is added to the plugs' depths."""
    if same_rows(log, plugs) and not shift and window is None:
        return log
    for curve in (log, plugs):
        if curve.depth is None:
            raise pk.PetrokitError(
                f"{curve.name} does not know its depths, so {log.name} cannot be matched to {plugs.name}. "
                "Take it from a well or a table, or give it one row for each plug."
            )
    length = None if window is None else pk.Q(window, "m")
    matched = pk.models.match_depths(log, plugs, shift=pk.Q(shift, "m"), window=length)
    return pk.Curve(log.name, matched, depth=plugs.depth, axis=log.axis)
