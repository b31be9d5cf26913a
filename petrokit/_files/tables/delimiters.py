"""Text to rows of cells, whatever parts them."""

import csv
import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice, pairwise
from types import MappingProxyType
from typing import NamedTuple

from petrokit._base.errors import FileError
from petrokit._files.frame import check_width
from petrokit._files.numbers import is_number

BLANKS, _WIDE_BLANKS = " ", "  "
RULED, SHEET = "fixed", "cells"  # in a separator's place, for fixed-width text and for a workbook
_SEPARATORS = ("\t", ";", "|", ",", BLANKS, _WIDE_BLANKS)
_COMMENT = re.compile(r"\s*(?:#(?!N/A|DIV/0|VALUE!|REF!|NUM!)|%|//)+ ?")
_WORD = re.compile(r"""(?:"([^"]*+)"|'([^']*+)'|((?:[^\s(\[]|\([^()]*+\)|\[[^\[\]]*+\]|[(\[])++))""")


class Row(NamedTuple):
    line: int
    cells: list[str]
    comment: bool = False
    # In a workbook, the text of each merged cell that reaches in from a row above or from the left.
    merged_above: Mapping[int, str] = MappingProxyType({})
    merged_left: Mapping[int, str] = MappingProxyType({})

    def with_merged_cells(self) -> "Row":
        """With a cell that is merged down several rows written out in this one."""
        if not self.merged_above:
            return self
        return self._replace(cells=[self.merged_above.get(n, cell) for n, cell in enumerate(self.cells)])


class Grid(NamedTuple):
    """Rows with something in them. Where blanks part the cells, a missing one cannot be placed."""

    rows: list[Row]
    separator: str
    lines: Sequence[str] = ()  # as written, where blanks part the cells
    # Where the file has just one row of headings and shows which columns are text, as petrokit's own do.
    text_columns: frozenset[int] | None = None
    unsaved_formulas: Sequence[tuple[int, str]] = ()  # the line and the name of each such cell

    def text_of(self, row: Row) -> str:
        """A title's words, with a tab between its cells."""
        text = _uncommented(self.lines[row.line - 1])[0] if self.lines else "\t".join(filter(None, row.cells))
        return text.strip()[:2000]


def split_text(text: str, source: str) -> Grid:
    """Cut the text at the separator that gives the most rows of one width."""
    lines = text.split("\n")
    _join_petrel_headings(lines)
    if stated := re.fullmatch(r'"?sep=(.)"?\s*', lines[0], re.IGNORECASE):  # Excel's own hint
        return Grid(list(_rows(["", *lines[1:]], stated[1], source)), stated[1])
    if spans := _ruled_spans(lines[:300]):
        return Grid(list(_cut(lines, spans)), RULED, lines)
    filled = [line for line in lines if line.strip()]
    sample = filled if len(filled) <= 120 else filled[:60] + filled[60 :: len(filled) // 60]
    sample = [line[:20_000] for line in sample]
    scores = {separator: _score(sample, separator) for separator in _SEPARATORS}
    separator = max(scores, key=lambda separator: scores[separator][0])
    width = scores[separator][1]
    if not width:  # no numbers, or one column
        separator = next((mark for mark in _SEPARATORS[:4] if filled and mark in filled[0]), "\t")
    if separator in (BLANKS, _WIDE_BLANKS):  # they may lie within cells, as in `2650 kg/m3`
        marks = (separator, *_SEPARATORS[:4])
        separator = next((mark for mark in marks if _parts_every_line(sample, mark)), separator)
    if separator in (BLANKS, _WIDE_BLANKS):
        return Grid(_blank_separated(lines, separator, width, source), BLANKS, lines)
    return Grid(list(_rows(lines, separator, source)), separator)


def _uncommented(line: str) -> tuple[str, bool]:
    marker = _COMMENT.match(line)
    return (line[marker.end() :], True) if marker else (line, False)


def _score(sample: list[str], separator: str) -> tuple[float, int]:
    """How many lines this separator cuts into the same number of sensible cells, and that number."""
    rows = [_split(_uncommented(line)[0], separator) for line in sample]
    sound = [
        len(row) > 1 and any(map(is_number, row[:30])) and not any(map(_is_run, row[:30])) for row in rows
    ]
    widths = Counter(len(row) for row, good in zip(rows, sound, strict=True) if good)
    if not widths:
        return 0, 0
    width = max(widths, key=lambda width: (widths[width], width))
    headed = any(len(row) == width and not any(map(is_number, row[:2])) for row in rows[: sound.index(True)])
    ragged = 0.0 if separator.isspace() else 0.9 * (widths.total() - widths[width])
    return widths[width] + ragged + 1.5 * headed, width


def _parts_every_line(sample: list[str], mark: str) -> bool:
    """Whether the mark cuts a row of headings, and each row below, into the same number of single values."""
    rows = [_split(line, mark) for line in sample if not _COMMENT.match(line)]
    if len(rows) < 2 or len(rows[0]) < 2 or not all(rows[0]) or any(map(is_number, rows[0])):
        return False
    return all(len(row) == len(rows[0]) and not any(map(_is_run, row[:30])) for row in rows)


def _is_run(cell: str) -> bool:
    """Whether the cell is several numbers, which the true separator would have parted."""
    parts = re.split(r"[\s;|]+", cell)
    return len(parts) > 1 and not is_number(cell) and all(map(is_number, parts))


def _split(line: str, separator: str) -> list[str]:
    if separator == BLANKS:
        return _words(line)
    if separator == _WIDE_BLANKS:
        return [cell.strip("\"' ") for cell in re.split(r"\s{2,}|\t", line.strip())]
    try:
        return [
            cell.strip() for cell in next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
        ]
    except csv.Error:
        return [line]


def _words(line: str) -> list[str]:
    """Words, where quotes hold one together and a unit in brackets stays with its name."""
    if not re.search(r"""["'(\[]""", line):
        return line.split()
    words = ["".join(parts).strip() for parts in _WORD.findall(line)]
    if all(word.startswith(("(", "[")) for word in words):
        return words
    joined: list[str] = []
    for word in words:
        if joined and word.startswith(("(", "[")):
            joined[-1] += " " + word
        else:
            joined.append(word)
    return joined


def _rows(lines: list[str], separator: str, source: str) -> Iterator[Row]:
    number, comment = 1, None

    def feed() -> Iterator[str]:
        nonlocal comment
        for own, line in enumerate(lines, 1):
            # Only a row's first line can be a comment; its others lie within quotes.
            if own == number and not line[:1].isdigit() and (marker := _COMMENT.match(line)):
                comment, line = _split(line[marker.end() :].lstrip(" \t"), separator), ""
            yield line + "\n"

    reader = csv.reader(feed(), delimiter=separator, skipinitialspace=separator != " ")
    try:
        for written in reader:
            if reader.line_num == len(lines) and written and written[-1].endswith("\n"):
                raise FileError(
                    f"{source}, line {number}: a quotation mark is never closed. Close or remove it."
                )
            cells = comment or [cell.strip() for cell in written]
            check_width(len(cells), source)
            if any(cells) and not (cells[0][:3] in ("---", "===") and _is_rule("".join(cells))):
                yield Row(number, cells, comment is not None)
            number, comment = reader.line_num + 1, None
    except csv.Error as error:
        raise FileError(f"{source}, line {number}: {error}. Look for a stray quotation mark.") from None


def _is_rule(line: str) -> bool:
    return not line.strip("-=_+| \t") and any(mark * 3 in line for mark in "-=_")


def _join_petrel_headings(lines: list[str]) -> None:
    """Petrel lists the headings one to a line, between two marks. Put them on the last of those lines."""
    head = [line.strip() for line in lines[:500]]
    if "BEGIN HEADER" in head and "END HEADER" in head[head.index("BEGIN HEADER") :]:
        start = head.index("BEGIN HEADER")
        end = head.index("END HEADER", start)
        names = " ".join(f'"{name.rpartition(",")[2]}"' for name in head[start + 1 : end])
        titles = [line if line.startswith("#") else "" for line in head[:end]]
        titles[start] = "# null: -999"  # which Petrel writes for whatever is not set
        lines[: end + 1] = [*titles, names]


def _blank_separated(lines: list[str], separator: str, width: int, source: str) -> list[Row]:
    check_width(width, source)
    heading, *below = (_words(_uncommented(line)[0]) for line in islice(filter(str.strip, lines), 50))
    if not any(map(is_number, heading)) and {len(_name_joined(row, len(heading))) for row in below} == {
        len(heading)
    }:
        width = len(heading)
    rows = []
    for number, line in enumerate(lines, 1):
        text, comment = _uncommented(line)
        if not text.strip() or _is_rule(text):
            continue
        cells = _split(text, separator)
        if len(cells) != width:
            others = (_split(text, _WIDE_BLANKS), _words(text), _name_joined(_words(text), width))
            cells = next((other for other in others if len(other) == width), cells)
            if len(cells) > width and len(others[0]) == 1 and 3 * sum(map(is_number, cells)) < len(cells):
                cells = [text.strip()]  # a sentence
        rows.append(Row(number, cells, comment))
    return _headings_aligned(_aligned(rows, lines, width), lines, width)


def _name_joined(words: list[str], width: int) -> list[str]:
    """`Hugin Fm 3126`: the extra words belong to the name."""
    extra = len(words) - width
    if (
        extra < 1
        or is_number(words[0])
        or not is_number(words[-1])
        or any(map(is_number, words[1 : extra + 1]))
    ):
        return words
    return [" ".join(words[: extra + 1]), *words[extra + 1 :]]


def _aligned(rows: list[Row], lines: list[str], width: int) -> list[Row]:
    """Where rows have blank fields but the columns stand in line, place each cell by its position."""
    data = [row for row in rows if not row.comment and any(map(is_number, row.cells[:3]))]
    widest = max((len(row.cells) for row in data), default=0)
    if all(len(row.cells) == width for row in data) or widest > 100:
        return rows
    spans: list[tuple[int, int]] = []
    for row in [row for row in data if len(row.cells) == widest][:200]:
        found = [match.span() for match in re.finditer(r"\S+", lines[row.line - 1])]
        if len(found) != widest or "\t" in lines[row.line - 1]:
            return rows
        spans = [(min(a, c), max(b, d)) for (a, b), (c, d) in zip(found, spans or found, strict=True)]
    if not spans or any(after[0] - before[1] < 1 for before, after in pairwise(spans)):
        return rows
    if all(after[0] - before[1] == 1 for before, after in pairwise(spans)):
        return rows  # single blanks line up by chance

    def placed(row: Row) -> Row:
        cells = [""] * widest
        for word in re.finditer(r"\S+", lines[row.line - 1]):
            under = [n for n, (start, end) in enumerate(spans) if word.start() < end and start < word.end()]
            if len(under) != 1 or cells[under[0]]:
                return row
            cells[under[0]] = word[0]
        return row._replace(cells=cells) if row.line < len(lines) else row  # the last may be cut short

    return [placed(row) if len(row.cells) < widest and not row.comment else row for row in rows]


def _headings_aligned(rows: list[Row], lines: list[str], width: int) -> list[Row]:
    """Put the words of a row of headings that has gaps over the columns that they stand above."""
    full = (at for at, row in enumerate(rows[:1000]) if len(row.cells) == width and not row.comment)
    start = next((at for at in full if 2 * sum(map(is_number, rows[at].cells)) >= width), 0)
    if not start or "\t" in (first := lines[rows[start].line - 1]) or "  " not in first.strip():
        return rows
    spans = [word.span() for word in re.finditer(r"\S+", first)]
    for at in reversed(range(max(0, start - 4), start) if len(spans) == width else ()):
        written = lines[rows[at].line - 1]
        line = _uncommented(written)[0].rjust(len(written))  # with blanks for a comment mark
        if re.search(r"[:=\t]", line) or any(map(is_number, rows[at].cells)):
            break
        phrases = list(re.finditer(r"\S+(?: \S+)*", line))
        places = [_nearest_column(phrase.span(), spans) for phrase in phrases]
        if len(set(places)) == len(places) and -1 not in places and (len(places) > 1 or places[0] > 0):
            placed = {place: phrase[0] for place, phrase in zip(places, phrases, strict=True)}
            rows[at] = rows[at]._replace(cells=[placed.get(n, "") for n in range(width)])
    return rows


def _nearest_column(phrase: tuple[int, int], spans: list[tuple[int, int]]) -> int:
    """The column that the phrase stands over, or -1 if it is over several or far from all."""
    gaps = [max(start - phrase[1], phrase[0] - end) for start, end in spans]  # negative where they overlap
    return gaps.index(min(gaps)) if min(gaps) < 4 and sum(gap < 0 for gap in gaps) < 2 else -1


def _ruled_spans(lines: list[str]) -> list[tuple[int, int]]:
    """The columns that a rule of dashes under the headings marks out."""
    for above, line, below in zip(lines, lines[1:], lines[2:], strict=False):
        if len(line) < 2000 and re.fullmatch(r" *[-=]{2,}+(?: +[-=]{2,}+)+ *", line):
            spans = [match.span() for match in re.finditer(r"\S+", line)]
            if _fits(above, spans) and _fits(below, spans) and "\t" not in below:
                return spans
    return []


def _fits(line: str, spans: list[tuple[int, int]]) -> bool:
    gutters = [(0, spans[0][0]), *((before[1], after[0]) for before, after in pairwise(spans))]
    return not line[: spans[0][0]].strip() and all(
        " " in line[start:end].ljust(end - start) for start, end in gutters[1:]
    )


def _cut(lines: list[str], spans: list[tuple[int, int]]) -> Iterator[Row]:
    for number, line in enumerate(lines, 1):
        if not line.strip() or _is_rule(line):
            continue
        if _COMMENT.match(line) or not _fits(line, spans):
            yield Row(number, [_uncommented(line)[0].strip()], bool(_COMMENT.match(line)))
            continue
        padded = line.ljust(spans[-1][1])
        cuts = [0, *(padded.index(" ", before[1]) for before in spans[:-1]), len(padded)]
        yield Row(number, [padded[start:end].strip() for start, end in pairwise(cuts)])
