"""What a user says about a log plot: traces in tracks. Curves may be named, and found in a well later."""

from collections.abc import Iterable
from typing import Any

import attrs

from petrokit._base.errors import NotFoundError, PetrokitError
from petrokit._base.names import did_you_mean
from petrokit._models.result import Result
from petrokit._objects.curve import Curve
from petrokit._objects.well import Well
from petrokit._units.quantity import Quantity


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

    def __repr__(self) -> str:
        return f"<Trace {name_of(self)}>"


@attrs.frozen(eq=False, repr=False)
class Track(Result):
    """Traces that share a column. `width` is in ordinary tracks."""

    _traces: tuple[Trace, ...]
    _width: float = 1.0

    def __repr__(self) -> str:
        return f"<Track {', '.join(map(name_of, self._traces))}>"


@attrs.frozen(eq=False, repr=False)
class Layout(Result):
    """Tracks from left to right."""

    _tracks: tuple[Track, ...]

    def __repr__(self) -> str:
        return f"<Layout {' | '.join(', '.join(map(name_of, track._traces)) for track in self._tracks)}>"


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


def curve_of(trace: Trace, well: Well | None) -> Curve:
    """The trace's curve. A name is that of one of the well's curves, or `table.COLUMN`."""
    name = trace._curve
    if isinstance(name, Curve):
        return name
    if well is None:
        raise PetrokitError(f"'{name}' names a curve, so a well is needed. Call this on well.models.")
    prefix, dot, column = name.partition(".")
    if dot and name not in well:
        for known, table in well.tables.items():
            if known.casefold() == prefix.casefold():
                return table[column]
        raise NotFoundError(
            f"There is no table '{prefix}'.{did_you_mean(prefix, well.tables)} Give --table {prefix}=FILE."
        )
    return well[name]
