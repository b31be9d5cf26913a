"""What every format's reader gives: plain columns, before nulls, names and units are settled."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import attrs
import numpy as np
import numpy.typing as npt

from petrokit._base.errors import FileError, PetrokitError, collect_warnings, warn
from petrokit._base.names import counted
from petrokit._objects.curve import Provenance
from petrokit._objects.header import Header
from petrokit._units.quantity import Quantity

MOST_BYTES = 2_000_000_000
MOST_TABLE_BYTES = 250_000_000  # cells cost more memory than a LAS block does
MOST_CELLS = 30_000_000
MOST_COLUMNS = 20_000
LONGEST_LINE = 1_000_000
MOST_HEADER_LINES = 100_000

Values = npt.NDArray[Any]


@attrs.define
class Column:
    name: str
    values: Values  # floats, or text as objects
    unit: str = ""
    description: str = ""
    position: str = ""  # of an array's element on its axis, such as '1.2 ms'
    axis: Quantity | None = None
    first_index: int = 1
    provenance: Provenance | None = None

    @property
    def is_text(self) -> bool:
        return bool(self.values.dtype == object)


@attrs.frozen
class TitleFacts:
    """What the lines above a table say of its columns. Empty where they say nothing."""

    depth_unit: str = ""
    depth_kind: str = ""  # TVD or TVDSS, where a bare `Depth` or `Top` is not measured depth
    map_unit: str = ""  # of offsets and coordinates
    angle_unit: str = ""
    datum: Quantity | None = None  # the height of depth zero above sea level


@attrs.define
class Frame:
    """Columns of one length: a LAS data set, a DLIS frame, a sheet."""

    source: str  # the file's name
    columns: list[Column]
    name: str = ""
    header: Header = attrs.field(factory=Header)
    indexed: bool = False  # the format says that the first column is the index
    named: bool = True  # false where the file has no headings
    null: float | None = None  # as declared
    other_nulls: bool = True  # whether to look for undeclared ones
    auxiliary: bool = False  # never the well's logs unless asked for
    titles: TitleFacts = TitleFacts()

    def __len__(self) -> int:
        return len(self.columns[0].values) if self.columns else 0

    def rows(self, keep: Values) -> "Frame":
        return attrs.evolve(self, columns=[attrs.evolve(c, values=c.values[keep]) for c in self.columns])


@attrs.frozen
class Options:
    skip_bad_rows: bool = False
    decimal: str | None = attrs.field(default=None)
    ragged: bool = False  # rows may leave out their last cells, as typed tops do
    columns: tuple[str, ...] = ()  # the names of the data's columns, as the user gives them

    @decimal.validator
    def _is_a_mark(self, _: object, mark: str | None) -> None:
        if mark not in (None, ".", ","):
            raise PetrokitError(f"The decimal mark is '.' or ',', not {mark!r}.")


@attrs.define
class BadRows:
    """Refuses a row that cannot be read, or counts it if the user chose to go on without such rows."""

    source: str
    skip: bool
    lines: list[int] = attrs.field(factory=list)

    def add(self, line: int, fault: str) -> None:
        if not self.skip:
            raise FileError(
                f"{self.source}, line {line}: {fault}. Mend the line, or keep only the good rows with "
                "--skip-bad-rows (skip_bad_rows=True in Python)."
            )
        self.lines.append(line)

    def report(self) -> None:
        if self.lines:
            count = counted(len(self.lines), "bad row")
            warn(f"{self.source}: left out {count}, the first at line {min(self.lines)}.")


def text_values(cells: Any) -> Values:
    """Text as an array of objects, which numpy would otherwise pad to the longest."""
    values = np.empty(len(cells), dtype=object)
    values[:] = cells
    return values


def check_width(count: int, source: str) -> None:
    if count > MOST_COLUMNS:
        raise FileError(f"{source} has {count:,} columns; the limit is {MOST_COLUMNS:,}. Export fewer.")


def check_cells(count: int, source: str) -> None:
    if count > MOST_CELLS:
        raise FileError(f"{source} has more than the limit of {MOST_CELLS:,} cells. Split it, or use LAS.")


def check_lines(text: str, source: str) -> None:
    """Refuses a line so long that reading it would be slow, without splitting the text to find it."""
    start = 0
    while len(text) - start > LONGEST_LINE:
        end = text.rfind("\n", start, start + LONGEST_LINE + 1)
        if end < 0:
            line = text.count("\n", 0, start) + 1
            raise FileError(
                f"{source}, line {line}: longer than the limit of {LONGEST_LINE:,} characters. "
                "Check that it is a well file with its line ends intact."
            )
        start = end + 1


@contextmanager
def library_faults(source: str, kind: str) -> Iterator[None]:
    """Other libraries raise anything at all on a damaged file."""
    try:
        yield
    except PetrokitError:
        raise
    except Exception as error:
        cause = " ".join(str(error).split())[:300] or type(error).__name__
        raise FileError(
            f"{source} cannot be read as {kind}: it is damaged or cut short ({cause}). Get a fresh copy."
        ) from error


@contextmanager
def deferred_warnings() -> Iterator[list[str]]:
    """Gather warnings, and pass them on once the block has ended well."""
    with collect_warnings() as found:
        yield found
    for message in found:
        warn(message)
