"""A LAS data block. Plain stretches go through numpy; odd ones are read line by line."""

import csv
import re
from collections.abc import Iterator, Sequence
from itertools import accumulate

import attrs
import numpy as np

from petrokit._base.errors import warn
from petrokit._base.names import counted
from petrokit._files.frame import BadRows, Values, text_values
from petrokit._files.las.header import Section
from petrokit._files.las.number_parsing import read_decimals
from petrokit._files.numbers import is_null, is_number, spelled, to_number, to_numbers
from petrokit._units.quantity import Array

_CHUNK = 1 << 17
_QUOTED = re.compile(r'"((?:[^"]|"")*+)"|(\S+)')
_RUN_ON_JOINT = re.compile(r"(?<=[\d*])(?=-[\d.])|(?<=\d)(?=\*)|(?<=\*)(?=\d)")
_TWO_NUMBERS = re.compile(r"\d\s+[-+.]?\d")

Lines = tuple[Sequence[int], str]  # their numbers and their text


class WrongWidth(Exception):
    """The rows agree with each other, but not with the number of curves."""

    def __init__(self, width: int, line: int) -> None:
        super().__init__(f"the rows have {counted(width, 'value')}")
        self.width, self.line = width, line


@attrs.define
class DataSection:
    """Reads one data section. `text_columns` are those that are declared to be text."""

    section: Section
    names: list[str]
    text_columns: set[int]
    delimiter: str | None
    wrapped: bool
    null: float | None
    bad: BadRows
    _words: dict[int, list[tuple[int, str]]] = attrs.field(factory=dict)  # by column: line and word
    _cells: dict[int, dict[int, Sequence[str]]] = attrs.field(factory=dict)  # by column and first row
    _run_on_lines: list[int] = attrs.field(factory=list)

    def read(self) -> list[Values]:
        """Each column's values: numbers, or text where it is declared or mostly words."""
        self._detect_delimiter_and_wrap()
        parts = (self.wrapped and self._evenly_wrapped_parts()) or self._parts()
        table = np.empty((len(self.names), sum(map(len, parts))))
        if parts:
            np.concatenate([part.T for part in parts], axis=1, out=table)
        if self._run_on_lines:
            warn(
                f"{self.bad.source}: numbers run together in {counted(len(self._run_on_lines), 'row')}, "
                f"the first at line {self._run_on_lines[0]}. "
                "They were parted by the layout of the other rows."
            )
        return [self._finished_column(index, values) for index, values in enumerate(table)]

    def _parts(self) -> list[Array]:
        """The rows of each chunk."""
        parts, rows = [], 0
        for numbers, text in self._unwrapped_chunks() if self.wrapped else self._chunks():
            part = self._read_with_numpy(text)
            parts.append(self._read_line_by_line(numbers, text.split("\n"), rows) if part is None else part)
            rows += len(parts[-1])
        return parts

    def _evenly_wrapped_parts(self) -> list[Array] | None:
        """The same, if every depth stands alone on a line and takes as many lines of plain numbers."""
        if self.delimiter or self.text_columns:
            return None
        lines: list[str] = []
        parts, height, width = [], 0, len(self.names)
        for _, text in self._chunks():
            lines += filter(str.strip, text.split("\n"))
            if not height:
                totals = list(accumulate(len(line.split()) for line in lines[:width]))
                if width not in totals:
                    return None
                height = totals.index(width) + 1
            if whole := len(lines) - len(lines) % height:
                records = (" ".join(lines[first : first + height]) for first in range(0, whole, height))
                part = read_decimals("\n".join(records), width)
                if part is None or any(len(line.split()) != 1 for line in lines[:whole:height]):
                    return None
                parts.append(part)
                del lines[:whole]
        return None if lines else parts

    def _chunks(self) -> Iterator[Lines]:
        """Whole lines, a chunk at a time, so that one odd line slows only its own chunk."""
        text, start, line = self.section.text, self.section.start, self.section.first_line
        while start < self.section.end:
            end = text.find("\n", start + _CHUNK, self.section.end)
            end = self.section.end if end < 0 else end
            chunk = text[start:end]
            following = line + _line_count(chunk)
            yield range(line, following), chunk
            start, line = end + 1, following

    def _detect_delimiter_and_wrap(self) -> None:
        """The rows themselves outrank DLM and WRAP, which are often missing or wrong."""
        first = list(filter(_holds_data, next(self._chunks(), ((), ""))[1].split("\n", 500)[:500]))[:2]
        width = len(self.names)
        if not first or width == 1:
            return
        bare = re.sub(r'"[^"]*"', "text", first[0])
        if self.delimiter is None or self.delimiter not in bare:
            for mark in (";", ","):
                if bare.count(mark) in (width - 1, width) and not _TWO_NUMBERS.search(bare):
                    self.delimiter = mark
                    break
            else:
                self.delimiter = self.delimiter if self.wrapped else None
        counts = [len(_split(line, self.delimiter)) for line in first]
        if counts[0] == width:
            self.wrapped = False
        elif counts[0] == 1 and 1 < counts[-1] < width:
            self.wrapped = True

    def _unwrapped_chunks(self) -> Iterator[Lines]:
        """The chunks of a wrapped file, with each depth's lines joined into one."""
        width, joint = len(self.names), self.delimiter or " "
        record: list[str] = []
        count = start = last_count = last_number = 0
        index_alone = None
        for numbers, text in self._chunks():
            starts, records = [], []
            for number, line in zip(numbers, text.split("\n"), strict=True):
                if not _holds_data(line):
                    continue
                line = line.strip().removesuffix(joint)
                found = len(_split(line, self.delimiter))
                if self.delimiter is None and _RUN_ON_JOINT.search(line):
                    found = len(_split_at_signs(_split(line, None)))
                index_alone = found == 1 if index_alone is None else index_alone
                if count >= width and (found == 1 or not index_alone):
                    starts.append(start)
                    records.append(joint.join(record))
                    record, count = [], 0
                elif count >= width and last_count == 1:  # a short record has taken the next one's index
                    starts.append(start)
                    records.append(joint.join(record[:-1]))
                    record, count, start = record[-1:], 1, last_number
                start = start if record else number
                record.append(line)
                count, last_count, last_number = count + found, found, number
            if records:
                yield starts, "\n".join(records)
        yield [start], joint.join(record)

    def _read_with_numpy(self, text: str) -> Array | None:
        """The rows, if all are plain numbers of the right count. Otherwise None."""
        if self.text_columns:
            return None
        if self.delimiter is None and (short := read_decimals(text, len(self.names))) is not None:
            return short
        if not any(map(_holds_data, lines := text.split("\n"))):
            return None
        try:
            values = np.loadtxt(lines, delimiter=self.delimiter, ndmin=2, comments=None)
        except ValueError:
            return None
        return values if values.shape[1] == len(self.names) else None

    def _read_line_by_line(self, numbers: Sequence[int], lines: list[str], first_row: int) -> Array:
        """A chunk that has words, run-on numbers or bad rows. `first_row` counts the rows before it."""
        width = len(self.names)
        found = [
            (n, self._cells_of(line)) for n, line in zip(numbers, lines, strict=True) if _holds_data(line)
        ]
        if (
            not first_row
            and found
            and not self.text_columns
            and not any(map(_is_number_or_null, found[0][1]))
        ):
            found = found[1:] if _is_heading(found[0][1], self.names) else found
        whole = [cells for _, cells in found if len(cells) == width][:50]
        rows, kept = [], []
        for number, cells in found:
            if (
                len(cells) < width
                and len(parted := _split_by_decimals(_split_at_signs(cells), whole)) == width
            ):
                cells = parted
                self._run_on_lines.append(number)
            if len(cells) == width:
                rows.append(cells)
                kept.append(number)
            elif not first_row and len(found) > 1 and {len(row) for _, row in found[:50]} == {len(cells)}:
                raise WrongWidth(len(cells), number)
            else:
                cut = " (is the file cut short?)" if number == found[-1][0] and len(cells) < width else ""
                self.bad.add(number, f"{counted(len(cells), 'value')} for {counted(width, 'curve')}{cut}")
        values = np.empty((len(rows), width))
        for index, column in enumerate(zip(*rows, strict=True)):
            values[:, index], words = to_numbers(column)
            if words or index in self.text_columns:
                self._cells.setdefault(index, {})[first_row] = column
                self._words.setdefault(index, []).extend((kept[row], column[row]) for row in words)
        return values

    def _cells_of(self, line: str) -> list[str]:
        """A line's cells, allowing for empty ones between tabs, and for a remark after the last."""
        width = len(self.names)
        cells = _split(line, self.delimiter)
        if len(cells) != width and self.delimiter is None and len(tabbed := _split(line, "\t")) == width:
            return cells if any(map(_TWO_NUMBERS.search, tabbed)) else tabbed
        if len(cells) > width and (cells[width].startswith("#") or not any(cells[width:])):
            return cells[:width]
        return cells

    def _finished_column(self, index: int, values: Array) -> Values:
        """A few words among numbers are null. A column that is mostly words is text, as it was written."""
        words = self._words.get(index, [])
        if not words and index not in self.text_columns:
            return values
        if index not in self.text_columns and len(words) < np.count_nonzero(
            ~np.isnan(values) & (values != self.null)
        ):
            warn(
                f"{self.bad.source}: {self.names[index]} has {counted(len(words), 'word')} among its "
                "numbers, "
                f"now null. The first is '{words[0][1][:40]}' at line {words[0][0]}."
            )
            return values
        cells = text_values([spelled(value) for value in values.tolist()])
        for row, written in self._cells.get(index, {}).items():
            cells[row : row + len(written)] = written
        cells[values == self.null] = ""
        return cells


def _line_count(text: str) -> int:
    return (
        int(np.count_nonzero(np.frombuffer(text.encode(), np.uint8) == ord("\n"))) + 1
    )  # str.count is slower


def _holds_data(line: str) -> bool:
    return line.lstrip(" \t,;\x0c")[:1] not in ("", "#")


def _is_number_or_null(cell: str) -> bool:
    return is_number(cell) or is_null(cell)


def _is_heading(cells: list[str], names: list[str]) -> bool:
    """Whether the row repeats the curves' names, which may be cut to four letters."""
    return cells[0].upper()[:4] == names[0].upper()[:4]


def _split(line: str, delimiter: str | None) -> list[str]:
    if delimiter is None:
        if '"' not in line:
            return line.split()
        return [bare or quoted.replace('""', '"') for quoted, bare in _QUOTED.findall(line)]
    if '"' in line:
        try:
            return [
                cell.strip() for cell in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
            ]
        except csv.Error:
            pass
    return [cell.strip() for cell in line.split(delimiter)]


def _split_at_signs(cells: list[str]) -> list[str]:
    """Numbers that run together at a minus sign or a field of stars. A date is left whole."""
    parted: list[str] = []
    for cell in cells:
        parts = _RUN_ON_JOINT.split(cell)
        numeric = "." in cell and all(_is_number_or_null(part.replace(".", "")) for part in parts)
        parted.extend(parts if numeric else [cell])
    return parted


def _split_by_decimals(cells: list[str], whole: list[list[str]]) -> list[str]:
    """Part 7.020101130.188 where every whole row gives that column the same number of decimals."""
    parted: list[str] = []
    for cell in cells:
        while whole and cell.count(".") > 1 and len(parted) < len(whole[0]):
            decimals = {len(row[len(parted)].partition(".")[2]) for row in whole}
            cut = cell.find(".") + 1 + min(decimals)
            if len(decimals) > 1 or to_number(cell[:cut]) is None or not cell[cut : cut + 1].isdigit():
                break
            parted.append(cell[:cut])
            cell = cell[cut:]
        parted.append(cell)
    return parted
