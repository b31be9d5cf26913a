"""The options that commands share, in groups. A field added to a group is an option of all that take it."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from petrokit._base.errors import FileError, PetrokitError

if TYPE_CHECKING:
    from petrokit._language.script import Request
    from petrokit._objects.well import Well


def _option(flag: str, metavar: str, text: str) -> Any:
    return Option(flag, metavar=metavar, help=text, show_default=False)


WellFile = Annotated[Path, Argument(metavar="WELL", help="A LAS, DLIS, LIS, CSV, xlsx or JSON file.")]
ScriptName = Annotated[str, Argument(metavar="SCRIPT", help="A .pk file, or a shipped script's name.")]
Plugins = Annotated[list[Path] | None, _option("--plugin", "FILE.py", "A Python file that declares models.")]

_Tops = Annotated[Path | None, _option("--tops", "FILE", "Zone names and their tops.")]
_Survey = Annotated[Path | None, _option("--survey", "FILE", "The well's path: MD, inclination and azimuth.")]
_Datum = Annotated[
    str | None, _option("--datum", "LENGTH", "The height of depth zero above sea level: '25 m'.")
]
_Tables = Annotated[list[str] | None, _option("--table", "NAME=FILE", "Point data, such as core=plugs.csv.")]
_Merge = Annotated[list[Path] | None, _option("--with", "FILE", "More curves of the same well.")]
_Units = Annotated[list[str] | None, _option("--unit", "MNEMONIC=UNIT", "State or correct a curve's unit.")]
_Name = Annotated[str | None, _option("--name", "NAME", "The well's name, in place of its file's.")]
_Frame = Annotated[str | None, _option("--frame", "NAME", "The frame or sheet to read, or its number.")]
_Decimal = Annotated[
    str | None, _option("--decimal", "MARK", "The decimal mark, . or , where it is in doubt.")
]
_SkipBadRows = Annotated[
    bool, Option("--skip-bad-rows", help="Leave out rows with too few or too many values.")
]
_Columns = Annotated[
    str | None, _option("--columns", "A,B,C", "The data's columns in order, where a LAS header is wrong.")
]
_DepthUnit = Annotated[str | None, _option("--depth-unit", "UNIT", "Convert the well's depths, to m or ft.")]


@dataclass(frozen=True, kw_only=True)
class WellOptions:
    """How to read a well, and what to read with it."""

    tops: _Tops = None
    survey: _Survey = None
    datum: _Datum = None
    tables: _Tables = None
    merge: _Merge = None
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
            "tables": _pairs("--table", self.tables),
            "units": _pairs("--unit", self.units),
            "merge": self.merge or (),
            "skip_bad_rows": self.skip_bad_rows,
            "columns": self.columns or (),
            "depth_unit": self.depth_unit,
        }

    def read(self, path: Path) -> "Well":
        from petrokit._files import read

        return read(path, **self.for_read())

    def refuse_as_output(self, output: Path, well: Path) -> None:
        """Raises if writing `output` would destroy the well's file, or one read with it."""
        from petrokit._field.well_files import ReadOptions

        inputs = ReadOptions(self.for_read()).files(well)
        if output.exists() and any(path.exists() and output.samefile(path) for path in inputs):
            raise FileError(f"{output} is an input, and would be overwritten. Choose another name.")


_Settings = Annotated[
    list[str] | None, _option("--set", "NAME=VALUE", "Override a param: 'RHO_F=900 kg/m3'.")
]
_Maps = Annotated[list[str] | None, _option("--map", "NAME=MNEMONIC", "Use this curve for a script's name.")]


@dataclass(frozen=True, kw_only=True)
class ScriptOptions:
    """What a script is given beside its well."""

    settings: _Settings = None
    mapping: _Maps = None
    plugins: Plugins = None

    def request(self) -> "Request":
        from petrokit._language.script import Request

        return Request(
            forced=_pairs("--set", self.settings), well_wide={}, mapping=_pairs("--map", self.mapping)
        )


@dataclass(frozen=True, kw_only=True)
class RunOptions:
    """The whole of `petrokit run`'s command line, which `petrokit demo` gives too."""

    script: ScriptName
    output: Annotated[Path, Option("-o", "--output", metavar="DIR", help="The folder for the results.")]
    wells: Annotated[list[Path] | None, Argument(metavar="[WELL...]", help="Files, folders or patterns.")] = (
        None
    )
    well_options: WellOptions
    script_options: ScriptOptions
    parameter_table: Annotated[
        Path | None, Option("--parameter-table", metavar="FILE", help="Parameters by well and zone.")
    ] = None
    samples: Annotated[
        int, Option(metavar="N", help="Draw the distributions N times.", show_default=False)
    ] = 0
    seed: Annotated[int, Option(metavar="S", help="The seed of the draws.")] = 0
    curves: Annotated[
        list[str] | None, Option(metavar="A,B", help="Outputs that get P10, P50 and P90 curves.")
    ] = None
    jobs: Annotated[int | None, Option(metavar="N", help="Local processes; one a core unless given.")] = None
    scheduler: Annotated[str | None, Option(metavar="ADDRESS", help="Run on this Dask cluster.")] = None
    html: Annotated[bool, Option("--html/--no-html", help="Whether to write report.html.")] = True


def _pairs(flag: str, items: Iterable[str] | None) -> dict[str, str]:
    """The NAME=VALUE items of a repeated option, by name."""
    found: dict[str, str] = {}
    for item in items or ():
        name, _, value = (part.strip() for part in item.partition("="))
        if not name or not value:
            raise PetrokitError(
                f"{flag} takes NAME=VALUE, but was given '{item}'. Quote it if it has spaces."
            )
        if any(name.casefold() == other.casefold() for other in found):
            raise PetrokitError(f"{flag} gives {name} twice. Keep one.")
        found[name] = value
    return found
