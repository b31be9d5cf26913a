"""Setting and clearing one value in a table of parameters by well and zone."""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from petrokit._base.errors import PetrokitError
from petrokit._field.parameter_file import Entry, read_parameters
from petrokit._files import csv_rows
from petrokit._files.tables.delimiters import split_text
from petrokit._files.tables.headings import guarded, unguarded, well_heading
from petrokit._workbench.editing.numbers_with_units import Amount, as_amount, spelled
from petrokit._workbench.editing.read_back import CannotRewrite, read_as

EMPTY_TABLE = "well,zone\n"

Key = tuple[str, str, str]  # a well, a zone and a parameter, as the table spells them
Filler = Callable[[str], str]  # gives the table's text, with what it is given in one certain cell


class _Cell(NamedTuple):
    start: int
    end: int
    text: str  # without quotes and padding


class TableEditor:
    """Every edit is read back, and must change the one value and no other."""

    def __init__(self, name: str, text: str, known: Sequence[str]) -> None:
        self._name, self._text, self._known = name, text, known
        self._values = self._read(text) or {}
        grid = split_text(text, name)
        separator, cells = (
            grid.separator,
            (cell for row in grid.rows if not row.comment for cell in row.cells),
        )
        self._separator = separator if separator in (",", ";", "\t", "|") else ""
        self._has_decimal_commas = separator != "," and any(re.fullmatch(r"-?\d+,\d+", c) for c in cells)

    def set(self, key: Key, value: Amount | str | None) -> str:
        """The table's new text. None empties the cell."""
        others = {other: text for other, text in self._values.items() if other != key}
        for fill, old in self._own_cells(key) if key in self._values else self._new_cell(key, value):
            # The column may state a unit. A number put in the cell comes back with it.
            probed = self._read(fill("1")) or {}
            if key not in probed:
                continue
            cell = self._cell_for(value, old, probed[key])
            # Among semicolons 2.685 could be thousands, and 2.6850 could not.
            for text in map(fill, [cell, cell + "0"] if re.fullmatch(r"-?\d+[.,]\d{3}", cell) else [cell]):
                after = self._read(text)
                if after is not None and _holds(after.pop(key, None), value) and after == others:
                    return text
            if isinstance(value, str) and {k: v for k, v in probed.items() if k != key} == others:
                raise PetrokitError(
                    f"{self._name} would not read {value} as it is written. Put it in the script."
                )
        raise CannotRewrite("is laid out in a way that cannot be edited here")

    def _read(self, text: str) -> dict[Key, str] | None:
        entries = read_as(self._name, text, lambda path: read_parameters(path, self._known, True))
        return None if entries is None else {(e.well, e.zone, e.name): e.value for e in entries}

    def _cell_for(self, value: Amount | str | None, old: str, probed: str) -> str:
        if not isinstance(value, Amount):
            return self._quoted(value or "")
        own, column = as_amount(old.replace(",", ".")), as_amount(probed)
        if own is not None and own.unit:
            return self._quoted(value.in_place_of(old.replace(",", ".")))
        if column is not None and column.unit:
            text = spelled(value.in_unit(column.unit))
        else:
            text = str(value) if own is None else value.in_place_of("1")
        is_number = re.fullmatch(r"[-+.\de]+", text)
        return text.replace(".", ",") if self._has_decimal_commas and is_number else self._quoted(text)

    def _quoted(self, text: str) -> str:
        needs_quotes = '"' in text or (self._separator or " ") in text
        return '"' + text.replace('"', '""') + '"' if needs_quotes else text

    def _rows(self, text: str) -> list[list[_Cell]]:
        """The lines that hold cells. A cell that spans lines is misread, and then reading back refuses it."""
        mark = re.escape(self._separator)
        cell = rf'(?:^|(?<={mark})) *("(?:[^"]|"")*"|[^{mark}]*?) *(?={mark}|$)' if mark else r'("[^"]*"|\S+)'
        rows = []
        for line in re.finditer(r"^(?!\s*#).*\S.*$", text, re.MULTILINE):
            found = {match.start(): match for match in reversed(list(re.finditer(cell, line[0])))}
            rows.append(
                [
                    _Cell(line.start() + m.start(1), line.start() + m.end(1), _unquoted(m[1]))
                    for _, m in sorted(found.items())
                ]
            )
        return rows

    def _own_cells(self, key: Key) -> Iterator[tuple[Filler, str]]:
        """The cells that may hold the value, with their text."""
        value = self._values[key]
        amount = as_amount(value)
        for row in self._rows(self._text):
            names = {unguarded(cell.text).casefold() for cell in row}
            for cell in row if not key[1] or key[1].casefold() in names else ():
                own = as_amount(cell.text.replace(",", "."))
                if (own and amount and own.size == amount.size) or (cell.text and cell.text in value):
                    yield _filler(self._text, cell), cell.text

    def _new_cell(self, key: Key, value: Amount | str | None) -> Iterator[tuple[Filler, str]]:
        """The empty cell for the value, after adding the row and the columns that it needs."""
        text, (well, zone, name) = self._text, key
        start = next((at for at, row in enumerate(self._rows(text)) if _has_places(row)), None)
        if start is None or not self._separator:
            return
        roles = [_role(cell.text) for cell in self._rows(text)[start]]
        is_long = "value" in roles and "name" in roles
        wanted = {"well": well, "zone": zone, **({"name": name} if is_long else {})}
        target = "value" if is_long else name.casefold()
        unit = f" [{value.unit}]" if isinstance(value, Amount) and "[" in str(value) else ""
        headings = {role: role for role, given in wanted.items() if given} | {target: name + unit}
        for role, heading in headings.items():
            if role not in roles:
                text = self._with_column(text, start, heading)
                roles.append(role)
        for row in self._rows(text)[start + 1 :]:
            cells = dict(zip(roles, row, strict=False))
            if target in cells and all(_names(cells.get(role), given) for role, given in wanted.items()):
                yield _filler(text, cells[target]), ""
        # A star says "all wells" aloud, where a blank under a named well may look like a ditto.
        wanted["well"] = well or "*"
        new = self._separator.join(self._quoted(guarded(wanted.get(role, ""))) for role in roles)
        text = f"{text}{new}\n" if text.endswith("\n") else f"{text}\n{new}"
        yield _filler(text, self._rows(text)[-1][roles.index(target)]), ""

    def _with_column(self, text: str, start: int, heading: str) -> str:
        header, *body = self._rows(text)[start:]
        for row in reversed([header, *body]):
            end = row[-1].end
            added = self._separator * (len(header) + 1 - len(row))
            text = text[:end] + added + (self._quoted(heading) if row is header else "") + text[end:]
        return text


def fresh_table(entries: Sequence[Entry], key: Key, value: Amount | str | None) -> str:
    """A new table of these entries, with the one value set."""
    values = {(entry.well, entry.zone, entry.name): entry.value for entry in entries}
    values[key] = "" if value is None else str(value)
    rows = [(well or "*", zone, name, text) for (well, zone, name), text in values.items() if text]
    return csv_rows([("well", "zone", "name", "value"), *rows])


def _filler(text: str, cell: _Cell) -> Filler:
    return lambda new: text[: cell.start] + new + text[cell.end :]


def _unquoted(cell: str) -> str:
    return cell[1:-1].replace('""', '"') if len(cell) > 1 and cell[0] == cell[-1] == '"' else cell


def _role(heading: str) -> str:
    """well, zone, name or value, or else the heading without its unit."""
    key = re.sub(r"\s*[\[(].*", "", heading).casefold()
    if re.fullmatch(r"(zone|formation)[ _]?(name)?", key):
        return "zone"
    return "name" if key in ("name", "parameter") else "well" if well_heading(key) == "name" else key


def _has_places(row: list[_Cell]) -> bool:
    return any(_role(cell.text) in ("well", "zone") for cell in row)


def _names(cell: _Cell | None, name: str) -> bool:
    text = "" if cell is None else unguarded(cell.text)
    return text == name or (not name and text.casefold() in ("*", "all"))


def _holds(read: str | None, wanted: Amount | str | None) -> bool:
    if not isinstance(wanted, Amount):
        return read == wanted or (read is not None and wanted is not None and wanted in read)
    amount = as_amount(read or "")
    return amount is not None and amount.size == float(
        spelled(wanted.in_unit(amount.unit or wanted.bare_unit or wanted.unit))
    )
