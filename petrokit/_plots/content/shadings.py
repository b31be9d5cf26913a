"""Turns a track's shadings into fills between its lines."""

from collections.abc import Iterable, Sequence

import attrs
import numpy as np

from petrokit._base.errors import NotFoundError, PetrokitError, UnitError
from petrokit._objects.curve import Curve
from petrokit._plots.content import colours
from petrokit._plots.content.curve_styles import Column, Fill, Line, columns_of, crossover_pair
from petrokit._plots.content.layout import Shading, Trace, Track
from petrokit._plots.content.patterns import Look
from petrokit._units.quantity import Quantity

_EDGES = {"left": 0.0, "right": 1.0}
_CROSSOVER = {"bulk density", "neutron porosity"}


def patterned_crossover(density: Curve | str, neutron: Curve | str) -> tuple[Shading, ...]:
    """For a print that may be read in grey, where the customary yellow and grey look alike."""
    return Shading(density, neutron, "left", "yellow", "dots"), Shading(density, neutron, "right", "grey")


def with_shaded_curves(traces: Sequence[Trace], shadings: Iterable[Shading]) -> list[Trace]:
    """The traces, and one for each curve that only a shading names."""
    traces = list(traces)
    for shading in shadings:
        for end in (shading._curve, shading._to):
            is_curve = isinstance(end, Curve) or (isinstance(end, str) and end.lower() not in _EDGES)
            if is_curve and not any(_is_same(trace._curve, end) for trace in traces):
                assert isinstance(end, Curve | str)
                traces.append(Trace(end))
    return traces


def _is_same(one: object, other: object) -> bool:
    """A script makes a new object each time that it names a curve, so names and values are compared."""
    if isinstance(one, Curve) and isinstance(other, Curve):
        return one.name == other.name and np.array_equal(one.values, other.values, not one.is_text)
    first, second = (item.name if isinstance(item, Curve) else str(item) for item in (one, other))
    return first.upper() == second.upper()


def _is_shaded(trace: Trace, track: Track) -> bool:
    return any(_is_same(trace._curve, end) for own in track._shadings for end in (own._curve, own._to))


def shaded_columns(track: Track, members: list[tuple[Trace, Line]]) -> list[Column]:
    """The track's columns. A shading of a curve that the well lacks is left out with it."""
    # The style that a shaded curve's family has by custom could shade it a second time.
    members = [
        (attrs.evolve(trace, style=trace._style or line.style) if _is_shaded(trace, track) else trace, line)
        for trace, line in members
    ]
    columns = list(columns_of(members, track._width))
    if not track._shadings or not members:
        return columns
    styled = {line.curve: line for line in columns[0].lines if columns[0].kind == "curves"}

    def line_of(end: Curve | str) -> Line:
        own = next((line for trace, line in members if _is_same(trace._curve, end)), None)
        if own is None:
            raise NotFoundError(str(end))
        if own.curve not in styled or own.curve.values.ndim > 1:
            raise PetrokitError(f"{own.curve.name} cannot be shaded: it has not one number at each depth.")
        return styled[own.curve]

    fills = []
    for shading in track._shadings:
        try:
            line, to = line_of(shading._curve), shading._to
            if isinstance(to, str) and to.lower() in _EDGES:
                end: Line | float = _EDGES[to.lower()]
            else:
                end = line_of(to) if isinstance(to, Curve | str) else _place_of(to, line)
        except NotFoundError:
            continue
        if isinstance(end, Line) and end.samples is not line.samples:
            raise PetrokitError(
                f"{line.curve.name} and {end.curve.name} need the same depths to shade between."
            )
        if (
            isinstance(end, Line)
            and {line.family, end.family} == _CROSSOVER
            and not crossover_pair((line, end))
        ):
            continue  # a neutron in counts, say, has no scale that overlies the density's
        colour = colours.SHADES.get(shading._color or "", line.colour)
        look = Look(colour, shading._pattern or "", alpha=0.9 if colour == colours.YELLOW else 0.45)
        fills.append(Fill(line, end, look, shading._side or ""))
    return [attrs.evolve(columns[0], fills=tuple(fills)), *columns[1:]]


def _place_of(value: Quantity, line: Line) -> float:
    """Where a value lies across the line's track. A bare number is in the unit that the line is shown in."""
    if np.ndim(value.magnitude) or not np.isfinite(value.magnitude):
        raise PetrokitError(
            f"{line.curve.name} is shaded to one value. To shade to a curve, leave out `value =`."
        )
    try:
        own = value.m_as(line.curve.unit) if value.unit else value.magnitude
    except UnitError as error:
        raise UnitError(f"The shading of {line.curve.name}: {error}") from None
    return float(np.clip(line.scale.place(np.asarray(own, dtype=float)), 0, 1))
