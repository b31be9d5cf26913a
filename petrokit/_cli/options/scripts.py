"""The options of the commands that run or check a script."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from petrokit._base.errors import PetrokitError
from petrokit._cli.options.forms import option, pairs
from petrokit._cli.options.wells import WellOptions

if TYPE_CHECKING:
    from petrokit._language.script import Request


ScriptName = Annotated[str, Argument(metavar="SCRIPT", help="A .pk file, or a shipped script's name.")]
Plugins = Annotated[list[Path] | None, option("--plugin", "FILE.py", "A Python file that declares models.")]

_Settings = Annotated[
    list[str] | None,
    option("--set", "NAME=VALUE", "Override a param: 'RHO_F=900 kg/m3', or Hugin:RW=0.03 in one zone."),
]
_Maps = Annotated[list[str] | None, option("--map", "NAME=MNEMONIC", "Use this curve for a script's name.")]


@dataclass(frozen=True, kw_only=True)
class ScriptOptions:
    """What a script is given beside its well."""

    settings: _Settings = None
    mapping: _Maps = None
    plugins: Plugins = None

    def request(self) -> "Request":
        from petrokit._language.script import Request

        forced = pairs("--set", self.settings)
        for label in forced:
            zone, dot, name = label.rpartition(".")
            if dot and ":" not in label:
                raise PetrokitError(f"To set a parameter in one zone, write --set '{zone}:{name}=...'.")
        return Request(forced=forced, well_wide={}, mapping=pairs("--map", self.mapping))


@dataclass(frozen=True, kw_only=True)
class RunOptions:
    """The whole of `petrokit run`'s command line, which `petrokit demo` gives too."""

    script: Annotated[
        str,
        Argument(
            metavar="[SCRIPT]", help="A .pk file, or a shipped script's name. A study may name its own."
        ),
    ]
    output: Annotated[Path, Option("-o", "--output", metavar="DIR", help="The folder for the results.")]
    wells: Annotated[
        list[Path] | None, Argument(metavar="[WELL...]", help="Files, folders, patterns or a study.")
    ] = None
    well_options: WellOptions
    script_options: ScriptOptions
    parameter_table: Annotated[
        Path | None, Option("--parameter-table", metavar="FILE", help="Parameters by well and zone.")
    ] = None
    zones: Annotated[
        list[str] | None, option("--zone", "NAME", "Run only this zone. Repeat it for more.")
    ] = None
    top: Annotated[str | None, option("--top", "DEPTH", "Run only from here down: 3100, or '3100 m'.")] = None
    base: Annotated[str | None, option("--base", "DEPTH", "Run only down to here.")] = None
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
    pool: Annotated[bool, Option("--pool", help="Run once on all the wells together, to fit the field.")] = (
        False
    )
    force: Annotated[bool, Option("--force", help="Run every well again, even if nothing has changed.")] = (
        False
    )
    strict: Annotated[bool, Option("--strict", help="Fail if there is any warning.")] = False
