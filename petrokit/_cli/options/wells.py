"""The options of every command that reads a well."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from petrokit._cli.options.forms import option, pairs

if TYPE_CHECKING:
    from petrokit._objects.well import Well
    from petrokit._study import Wells


WellFile = Annotated[
    Path, Argument(metavar="WELL", help="A LAS, DLIS, LIS, CSV, xlsx or JSON file, or a study.")
]
WellFiles = Annotated[list[Path], Argument(metavar="WELL...", help="Files, folders, patterns or a study.")]

_Picked = Annotated[list[str] | None, option("--well", "NAME", "Only this well of a study or a table.")]
_Tops = Annotated[Path | None, option("--tops", "FILE", "Zone names and their tops.")]
_Survey = Annotated[Path | None, option("--survey", "FILE", "The well's path: MD, inclination and azimuth.")]
_Datum = Annotated[
    str | None, option("--datum", "LENGTH", "The height of depth zero above sea level: '25 m'.")
]
_Tables = Annotated[list[str] | None, option("--table", "NAME=FILE", "Point data, such as core=plugs.csv.")]
_Merge = Annotated[list[Path] | None, option("--with", "FILE", "More curves of the same well.")]
_Splice = Annotated[list[Path] | None, option("--splice", "FILE", "Another logging run of the same well.")]
_Units = Annotated[list[str] | None, option("--unit", "MNEMONIC=UNIT", "State or correct a curve's unit.")]
_Name = Annotated[str | None, option("--name", "NAME", "The well's name, in place of its file's.")]
_Frame = Annotated[str | None, option("--frame", "NAME", "The frame or sheet to read, or its number.")]
_Decimal = Annotated[
    str | None, option("--decimal", "MARK", "The decimal mark, . or , where it is in doubt.")
]
_SkipBadRows = Annotated[
    bool, Option("--skip-bad-rows", help="Leave out rows with too few or too many values.")
]
_Columns = Annotated[
    str | None, option("--columns", "A,B,C", "The data's columns in order, where a LAS header is wrong.")
]
_DepthUnit = Annotated[str | None, option("--depth-unit", "UNIT", "Convert the well's depths, to m or ft.")]


@dataclass(frozen=True, kw_only=True)
class WellOptions:
    """How to read a well, and what to read with it."""

    picked: _Picked = None
    tops: _Tops = None
    survey: _Survey = None
    datum: _Datum = None
    tables: _Tables = None
    merge: _Merge = None
    splice: _Splice = None
    units: _Units = None
    name: _Name = None
    frame: _Frame = None
    decimal: _Decimal = None
    skip_bad_rows: _SkipBadRows = False
    columns: _Columns = None
    depth_unit: _DepthUnit = None

    def for_read(self) -> dict[str, Any]:
        """The keyword arguments of `pk.read`."""
        return {
            "tops": self.tops,
            "survey": self.survey,
            "datum": self.datum,
            "name": self.name,
            "frame": self.frame,
            "decimal": self.decimal,
            "tables": pairs("--table", self.tables),
            "units": pairs("--unit", self.units),
            "merge": self.merge or (),
            "splice": self.splice or (),
            "skip_bad_rows": self.skip_bad_rows,
            "columns": self.columns or (),
            "depth_unit": self.depth_unit,
        }

    def find(self, paths: Path | Iterable[Path]) -> "Wells":
        """The wells that the WELL arguments and these options name, none yet read."""
        from petrokit._study import find_wells

        return find_wells(paths, self.for_read(), self.picked or ())

    def read(self, path: Path) -> "Well":
        """The one well that the WELL argument names, with its study's `map` applied."""
        return self.find(path).one().read_mapped()

    def refuse_as_output(self, output: Path, well: Path) -> None:
        """Raises if writing `output` would destroy the well's file, or one read with it."""
        self.find(well).refuse_as_output(output)
