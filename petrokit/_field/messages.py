"""What a run has to say of its wells: each thing once, with the wells that it holds for."""

import enum
import re
from collections.abc import Iterator, Sequence

from petrokit._base.errors import PetrokitError
from petrokit._base.names import listing
from petrokit._base.repeated_warnings import GUESSED_UNIT, Repeats, is_a_safe_guess
from petrokit._field.one_well import WellSummary
from petrokit._field.result import FieldRun
from petrokit._study import WellSource

_MOST_WELLS_NAMED = 12


class Kind(enum.IntEnum):
    """In the order in which they are told: first what most surely changes a result."""

    FAILURE = 0
    OF_FIELD = 1
    OF_SCRIPT = 2
    OF_FILES = 3
    SAFE_GUESS = 4
    NOTE = 5

    @property
    def label(self) -> str:
        return "error" if self is Kind.FAILURE else "note" if self >= Kind.SAFE_GUESS else "warning"


class Messages:
    """Gathers the wells' errors, warnings and notes. `earlier` are warnings from planning the run."""

    def __init__(
        self, sources: Sequence[WellSource], earlier: Sequence[str], names_a_lone_well: bool = False
    ) -> None:
        self._earlier, self._names_wells = earlier, names_a_lone_well or len(sources) > 1
        self._count, self._sources = len(sources), iter(sources)
        self._found = {kind: Repeats() for kind in Kind}

    def add(self, summary: WellSummary) -> None:
        """Takes the wells in their order."""
        files = [path.name for path in next(self._sources).files()]
        for kind, text in _said(summary):
            self._found[kind].add(summary.well, text, files)

    def lines(self, run: FieldRun | None = None) -> list[tuple[Kind, str]]:
        said = {kind: list(repeats) for kind, repeats in self._found.items()}
        said[Kind.SAFE_GUESS] = list(_units_together(self._found[Kind.SAFE_GUESS]))
        found = [(kind, self._named(wells) + text) for kind in Kind for text, wells in said[kind]]
        found += [(Kind.OF_FIELD, text) for text in (*self._earlier, *(run.warnings if run else ()))]
        return sorted(found, key=lambda line: line[0])

    def _named(self, wells: list[str]) -> str:
        if not self._names_wells:
            return ""
        if len(wells) == self._count > 3:
            return f"all {self._count:,} wells: "
        return f"{listing(wells, _MOST_WELLS_NAMED)}: "

    def refuse_warnings(self, run: FieldRun) -> None:
        """For a strict run. Notes pass."""
        if found := [text for kind, text in self.lines(run) if kind.label != "note"]:
            more = f" and {len(found) - 1:,} more" if len(found) > 1 else ""
            raise PetrokitError(f"The run is strict, and so fails on this{more}: {found[0]}")


def gravest_first(summary: WellSummary) -> list[str]:
    """A well's warnings, without the safe guesses."""
    said = sorted(_said(summary), key=lambda message: message[0])
    return [text for kind, text in said if kind in (Kind.OF_SCRIPT, Kind.OF_FILES)]


def _units_together(guesses: Repeats) -> Iterator[tuple[str, list[str]]]:
    """Guesses at units that the same wells made, as one message."""
    units: dict[tuple[str, ...], list[re.Match[str]]] = {}
    for text, wells in guesses:
        if guess := GUESSED_UNIT.fullmatch(text):
            units.setdefault(tuple(wells), []).append(guess)
        else:
            yield text, wells
    for own, found in units.items():
        each = ", ".join(f"{guess[1]} in {guess[2]}" for guess in found)
        together = f"These have no unit, so the one that their values fit is used: {each}."
        yield found[0][0] if len(found) == 1 else together, list(own)


def _said(summary: WellSummary) -> Iterator[tuple[Kind, str]]:
    if summary.is_outside:
        yield Kind.OF_FIELD, f"Left out. {summary.error}"
    elif summary.error:
        yield Kind.FAILURE, summary.error
    for place, text in enumerate(summary.warnings):
        own = Kind.OF_FILES if place < summary.of_reading else Kind.OF_SCRIPT
        yield Kind.SAFE_GUESS if is_a_safe_guess(text) else own, text
    yield from ((Kind.NOTE, text) for text in summary.notes)
