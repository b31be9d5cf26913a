"""Table: named columns with units, such as core plugs, pressure points or a workflow's figures."""

from typing import TYPE_CHECKING, Any

import attrs

from petrokit._base.names import counted, listing
from petrokit._base.output import PathLike
from petrokit._objects.curve import Curve, heading
from petrokit._objects.curve_lookup import Curves, CurvesLike, as_curves
from petrokit._objects.depth_grid import as_depth
from petrokit._objects.display import html_table, number, text_table
from petrokit._units.quantity import Quantity

if TYPE_CHECKING:
    import pandas

_ROWS_SHOWN = 60


@attrs.frozen(init=False, eq=False, repr=False)
class Table:
    """Columns of one length. Each is a `Curve`, and knows its row's `depth` where the table has one.

    >>> print(pk.Table({"PLUG": ["a", "b"], "CPOR": pk.Q([18.5, 22], "%")}, depth=pk.Q([3850, 3851], "m")))
    DEPTH [m]  PLUG  CPOR [%]
         3850  a         18.5
         3851  b           22
    """

    columns: Curves
    depth: Curve | None

    def __init__(self, columns: CurvesLike, depth: Curve | Quantity | None = None) -> None:
        index = None if depth is None else as_depth(depth)
        self.__attrs_init__(Curves(as_curves(columns), index), index)

    def __getitem__(self, name: str) -> Curve:
        if self.depth is not None and name not in self.columns and self._names_depth(name):
            return self.depth
        return self.columns[name]

    def __contains__(self, name: str) -> bool:
        return self.columns.find(name) is not None or self._names_depth(name)

    def _names_depth(self, name: str) -> bool:
        return self.depth is not None and str(name).upper() in ("DEPTH", self.depth.name.upper())

    def __len__(self) -> int:
        return next(map(len, all_columns(self)), 0)

    def write(self, path: PathLike) -> None:
        """Write CSV or xlsx, by the file's extension."""
        from petrokit._files import write_table

        write_table(self, path)

    def to_pandas(self) -> "pandas.DataFrame":
        from petrokit._files import to_pandas

        return to_pandas(self)

    def __repr__(self) -> str:
        return f"<Table of {counted(len(self), 'row')}: {listing(map(heading, all_columns(self)))}>"

    def __str__(self) -> str:
        more = f"\n... {len(self):,} rows in all" if len(self) > _ROWS_SHOWN else ""
        return text_table(*cells(self, _ROWS_SHOWN)) + more

    def _repr_html_(self) -> str:
        return html_table(*cells(self, _ROWS_SHOWN), caption=counted(len(self), "row"))


def all_columns(table: Table) -> list[Curve]:
    """The depth, if there is one, and then the columns."""
    return [*([] if table.depth is None else [table.depth]), *table.columns.values()]


def cells(table: Table, most: int | None = None) -> tuple[list[str], list[list[str]]]:
    """Headings and rows as text to read."""

    def cell(column: Curve, value: Any) -> str:
        if column.values.ndim > 1:
            return f"({len(value)} values)"
        return number(value, 7 if column is table.depth else 5)

    columns = all_columns(table)
    rows = range(min(len(table), most or len(table)))
    return list(map(heading, columns)), [[cell(c, c.values[row]) for c in columns] for row in rows]
