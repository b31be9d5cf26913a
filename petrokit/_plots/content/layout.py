"""What a user says about a log plot: traces in tracks. Curves may be named, and found in a well later."""

from collections.abc import Iterable
from typing import Any

import attrs

from petrokit._base.errors import PetrokitError
from petrokit._models.result import Result
from petrokit._objects.curve import Curve
from petrokit._objects.well import Well
from petrokit._plots.content.curve_names import find_curve
from petrokit._plots.content.pickling import with_new_fields_at_their_defaults
from petrokit._units.quantity import Quantity


@with_new_fields_at_their_defaults
@attrs.frozen(eq=False, repr=False)
class Trace(Result):
    """A curve, or its name, and how to draw it. What is None follows from the curve's family."""

    _curve: Curve | str
    _left: Quantity | None = None
    _right: Quantity | None = None
    _log: bool | None = None
    _color: str | None = None
    _style: str | None = None
    _band: tuple[Curve, Curve] | None = None  # the low and high case
    _wrap: bool = False
    _pattern: str | None = None  # in a volume track

    def __repr__(self) -> str:
        return f"<Trace {name_of(self)}>"


@attrs.frozen(eq=False, repr=False)
class Shading(Result):
    """The area from a curve to an edge of its track ('left' or 'right'), to a value or to another curve."""

    _curve: Curve | str
    _to: Curve | str | Quantity
    _side: str | None = None  # only where the curve lies on this side
    _color: str | None = None
    _pattern: str | None = None

    def __repr__(self) -> str:
        return f"<Shading of {name_of(Trace(self._curve))}>"


@with_new_fields_at_their_defaults
@attrs.frozen(eq=False, repr=False)
class Track(Result):
    """Traces that share a column. `width` is in ordinary tracks."""

    _traces: tuple[Trace, ...]
    _width: float = 1.0
    _shadings: tuple[Shading, ...] = ()
    _optional: bool = False  # what the well lacks is left out with no warning

    def __repr__(self) -> str:
        return f"<Track {', '.join(map(name_of, self._traces))}>"


@attrs.frozen(eq=False, repr=False)
class VolumeTrack(Track):
    """Its traces are the solids, and then the porosity and the saturation, where it has those."""

    _porosity: Trace | None = None
    _saturation: Trace | None = None
    _rest: str = "matrix"


@attrs.frozen(eq=False, repr=False)
class IntervalTrack(Track):
    """It has no traces, but reads a table. With no `column`, it reads every table of intervals."""

    _column: str | None = None
    _only: str | None = None

    def __repr__(self) -> str:
        return f"<Track {self._column or 'of intervals'}>"


@with_new_fields_at_their_defaults
@attrs.frozen(eq=False, repr=False)
class Layout(Result):
    """Tracks from left to right."""

    _tracks: tuple[Track, ...]
    _heading: bool = False

    def __repr__(self) -> str:
        return f"<Layout {' | '.join(repr(track)[len('<Track ') : -1] for track in self._tracks)}>"


def name_of(trace: Trace) -> str:
    """The mnemonic of the trace's curve."""
    return trace._curve if isinstance(trace._curve, str) else trace._curve.name


def as_trace(given: Any) -> Trace:
    if isinstance(given, Trace):
        return given
    if isinstance(given, Curve | str):
        return Trace(given)
    raise PetrokitError(f"A track holds curves, their names or trace(...), not {type(given).__name__}.")


def as_tracks(given: Any) -> tuple[Track, ...]:
    """From a layout, a track, or a list in which a curve, a name or a list of them stands for a track."""
    if isinstance(given, Layout):
        return given._tracks
    if isinstance(given, Track):
        return (given,)
    if not isinstance(given, list | tuple):
        raise PetrokitError(
            f"A layout is log_layout(...), a template file or a list such as [['GR', 'CALI'], ['RT']], "
            f"not {type(given).__name__}."
        )
    tracks: list[Track] = []
    for item in given:
        if isinstance(item, Layout | Track):
            tracks += as_tracks(item)
        else:
            members: Iterable[Any] = item if isinstance(item, list | tuple) else [item]
            tracks.append(Track(tuple(map(as_trace, members))))
    return tuple(tracks)


def asks_for_heading(given: Any) -> bool:
    """Whether what `as_tracks` was given is, or holds, a layout with a heading."""
    items = given if isinstance(given, list | tuple) else [given]
    return any(isinstance(item, Layout) and item._heading for item in items)


def curve_of(trace: Trace, well: Well | None) -> Curve:
    return find_curve(trace._curve, well)
