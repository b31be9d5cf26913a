"""What a table's rows of data have in common, by which they are told from titles and footers."""

from collections import Counter

from petrokit._files.numbers import is_null, is_number
from petrokit._files.tables.delimiters import Row


def has_number(row: Row) -> bool:
    return any(map(is_number, row.cells))


def is_word(cell: str) -> bool:
    """Neither a number, a limit such as <0.01, nor a way to write null."""
    return not (is_number(cell.lstrip("<>~ ")) or is_null(cell))


def count_filled(row: Row) -> int:
    return len(row.cells) - row.cells.count("")


class RowShape:
    """From a sample of the rows: their `width`, the columns `used`, and those that are mostly `numeric`."""

    def __init__(self, rows: list[Row]) -> None:
        most = max(5, min(200, 20_000 // max((len(row.cells) for row in rows[-3:]), default=1)))
        sample = [
            row.cells for row in rows[:: max(1, len(rows) // most)] if not row.comment and has_number(row)
        ]
        widths = Counter(map(len, sample))
        self.width = max(widths, key=lambda width: (widths[width], width), default=0)
        sample = [cells for cells in sample if len(cells) == self.width]
        columns = list(zip(*sample, strict=True))
        self.used = [n for n, cells in enumerate(columns) if any(cells)]
        self.numeric = [
            n for n in self.used if sum(map(is_number, columns[n])) >= max(1, sum(map(is_word, columns[n])))
        ]
        self.filled_width = self.used[-1] + 1 if self.used else 0

    def in_numeric(self, row: Row) -> list[str]:
        """The row's cells in the columns of numbers."""
        return [row.cells[n] for n in self.numeric if n < len(row.cells)]

    def is_data(self, row: Row) -> bool:
        cells = [cell for cell in self.in_numeric(row) if not is_null(cell)]
        words = sum(map(is_word, cells[:30]))
        return bool(cells) and not row.comment and not is_word(cells[0]) and words <= max(2, len(cells) / 2)

    def is_whole_data(self, row: Row) -> bool:
        """Data, and not a title with a figure in it, such as `KB,25.0` above a wider table."""
        return self.is_data(row) and (len(row.cells) >= self.filled_width or is_number(row.cells[0]))

    def cover(self, row: Row) -> int:
        """How many of the data's columns this row could be the headings of."""
        if any(row.cells[self.width + 30 :]):
            return 0
        return sum(n < len(row.cells) and bool(row.cells[n]) for n in self.used)
