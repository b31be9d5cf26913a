"""The cumulative volume track: solids stacked from the left, and the pores from the right."""

import attrs
import numpy as np

from petrokit._base.errors import PetrokitError
from petrokit._objects.curve import Curve, derive
from petrokit._plots.content import colours, patterns
from petrokit._plots.content.curve_names import fractions
from petrokit._plots.content.curve_styles import Column, Fill, Line
from petrokit._plots.content.layout import Trace, VolumeTrack
from petrokit._plots.content.patterns import Look
from petrokit._units.quantity import Array

_LARGEST_FRACTION = 1.5  # a median above this is in percent, or is no volume


def volume_column(track: VolumeTrack, members: list[tuple[Trace, Line]]) -> Column | None:
    """None where an optional track lacks a curve without which its picture would mislead."""
    by_trace = dict[Trace | None, Line](members)
    porosity, saturation = (by_trace.get(trace) for trace in (track._porosity, track._saturation))
    solids = [(trace, line) for trace, line in members if trace not in (track._porosity, track._saturation)]
    first = members[0][1]
    if any(line.samples is not first.samples for _, line in members):
        raise PetrokitError(
            "The curves of a volume track must be on the same depths. Take them from one well."
        )
    if porosity is None and (track._optional or not solids):
        return None
    whole = np.ones(len(first.curve))
    pores = 0 * whole if porosity is None else _volume(porosity.curve)
    stack = np.cumsum([0 * whole, *(_volume(line.curve) for _, line in solids)], axis=0)
    # A total porosity counts the water in shale, and so does a shale volume, so the two can exceed the whole.
    # The pores stay true, and the solids shrink in proportion.
    total, room = np.fmax.reduce(stack), np.where(np.isnan(pores), 1, 1 - pores)
    stack *= np.minimum(room / np.maximum(total, 1e-12), 1)
    parts = [(_look(at, *solid), stack[at], stack[at + 1]) for at, solid in enumerate(solids)]
    if np.any(1 - pores - stack[-1] > 0.005):
        rest = patterns.rock_named(track._rest) or patterns.MATRIX
        parts.append((rest._replace(label=track._rest), stack[-1], 1 - pores))
    if porosity is not None and saturation is not None:
        water = pores * np.where(pores == 0, 1, _volume(saturation.curve))
        parts += [(patterns.HYDROCARBON, 1 - pores, 1 - water), (patterns.WATER, 1 - water, whole)]
    elif porosity is not None:
        parts.append((patterns.WATER._replace(colour="#ffffff", label="pores"), 1 - pores, whole))

    def edge(look: Look, values: Array) -> Line:
        return attrs.evolve(first, curve=derive(first.curve, name=look.label, values=values), style="line")

    fills = tuple(Fill(edge(look, right), edge(look, left), look) for look, left, right in parts)
    title = ", ".join(line.curve.name for _, line in members)
    return Column("volumes", (), track._width, fills=fills, title=title)


def _volume(curve: Curve) -> Array:
    if curve.is_text or curve.values.ndim > 1:
        raise PetrokitError(f"A volume track takes one number at each depth, which {curve.name} has not.")
    values = fractions(curve)
    if curve.valid and np.nanmedian(values) > _LARGEST_FRACTION:
        raise PetrokitError(
            f"{curve.name} is too large for a volume. If it is in percent, give --unit {curve.name}=%."
        )
    return np.clip(values, 0, 1)


def _look(position: int, trace: Trace, line: Line) -> Look:
    """The customary look of the rock that the curve's name stands for, but for what the trace states."""
    look = patterns.rock_of_volume(line.curve.name) or patterns.look_of_class(position, line.curve.name)
    return look._replace(
        colour=colours.NAMED[trace._color] if trace._color else look.colour,
        alpha=0.5 if trace._color else look.alpha,
        pattern=trace._pattern or look.pattern,
    )
