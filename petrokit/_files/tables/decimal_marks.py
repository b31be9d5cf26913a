"""Whether a table writes its decimals with a point or a comma."""

from collections.abc import Sequence

from petrokit._base.errors import FileError
from petrokit._files.numbers import could_be_grouped, decimal_mark


class DecimalMarks:
    """Settles whether 1,234 and 1.234 are a little over one or over a thousand, from the other cells."""

    def __init__(
        self,
        columns: Sequence[Sequence[str]],
        lines: list[int],
        separator: str,
        source: str,
        stated: str | None,
    ) -> None:
        self.columns, self.lines, self.source, self.stated = columns, lines, source, stated
        self.separator = separator
        self.proved: list[set[str | None]] = []  # for each column, the marks that its cells prove
        if separator == ";" or any("," in "".join(cells) for cells in columns):
            self.proved = [
                set(map(decimal_mark, cells[:: max(1, len(cells) // 2000)])) - {None} for cells in columns
            ]

    def of(self, number: int) -> str | None:
        """The decimal mark for this column's doubtful cells, or None if it has none."""
        if self.stated or not self.proved:
            return self.stated
        cells = self.columns[number]
        doubtful = [row for row, cell in enumerate(cells) if could_be_grouped(cell)]
        own, anywhere = self.proved[number], set().union(*self.proved)
        if not doubtful:
            return None
        if len(own) == 1:
            return next(iter(own))
        written = {cells[row][-4] for row in doubtful}
        if written == {"."} and "," not in anywhere and (anywhere or self.separator != ";"):
            return "."
        if written == {","} and (anywhere == {","} or (not anywhere and self.separator == ";")):
            return ","
        if written == {","} and anywhere == {"."} and self.separator == ",":
            return "."
        cell = cells[doubtful[0]]
        raise FileError(
            f"{self.source}, line {self.lines[doubtful[0]]}: {cell} could be {cell.replace(',', '.')} or "
            f"{cell[:-4] + cell[-3:]}. Save the file without thousands separators, "
            "or state the decimal mark: "
            "--decimal ',' or '.' (decimal= in Python)."
        )
