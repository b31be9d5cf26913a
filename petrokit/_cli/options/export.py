"""The options of `petrokit export`."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Option

from petrokit._base.errors import PetrokitError
from petrokit._base.names import listing
from petrokit._cli.options.forms import option, pairs
from petrokit._cli.options.scripts import ScriptOptions
from petrokit._cli.options.wells import WellFiles, WellOptions

if TYPE_CHECKING:
    from petrokit._study.geomodel.blocking import Layering
    from petrokit._study.geomodel.logs import Choices
    from petrokit._units.quantity import Quantity

_MOST_LAYERS = 10_000

_Words = list[str] | None


@dataclass(frozen=True, kw_only=True)
class ExportOptions:
    """The whole of its command line."""

    wells: WellFiles
    output: Annotated[Path, Option("-o", "--output", metavar="DIR", help="The folder for the files.")]
    formats: Annotated[_Words, option("--format", "las,csv,rms", "Which to write; all unless given.")] = None
    curves: Annotated[_Words, option("--curves", "A,B", "Which to write; the script's unless given.")] = None
    step: Annotated[str | None, option("--step", "LENGTH", "Sample at this step: '0.5 m'.")] = None
    block: Annotated[bool, Option("--block", help="Average over each zone.")] = False
    layers: Annotated[
        str | None, option("--layers", "N|LENGTH", "Average over N layers a zone, or layers this thick.")
    ] = None
    averages: Annotated[
        _Words, option("--average", "CURVE=MEAN", "arithmetic, geometric, harmonic, majority, or a weight.")
    ] = None
    net: Annotated[str | None, option("--net", "FLAG", "Average properties where this flag holds.")] = None
    coverage: Annotated[
        float | None, option("--coverage", "SHARE", "The least of a block that a curve must cover; 0.5.")
    ] = None
    script: Annotated[str | None, option("--script", "SCRIPT", "Run this, in place of the study's.")] = None
    no_script: Annotated[bool, Option("--no-script", help="Export the curves as they are read.")] = False
    parameter_table: Annotated[
        Path | None, option("--parameter-table", "FILE", "Parameters by well and zone.")
    ] = None
    script_options: ScriptOptions
    well_options: WellOptions

    def wanted_formats(self) -> list[str]:
        from petrokit._study.geomodel.logs import EXTENSIONS

        wanted = [word.lower() for word in _listed(self.formats)] or list(EXTENSIONS)
        if unknown := [word for word in wanted if word not in EXTENSIONS]:
            raise PetrokitError(f"--format takes {listing(EXTENSIONS)}, and not {listing(unknown)}.")
        return wanted

    def choices(self) -> "Choices":
        from petrokit._study.geomodel.logs import Choices

        layering = self._layering()
        if layering is not None and self.step is not None:
            raise PetrokitError("Give --step to sample, or --block or --layers to average, but not both.")
        if layering is None and (self.averages or self.net or self.coverage is not None):
            raise PetrokitError(
                "--average, --net and --coverage are for blocks. Give --block or --layers too."
            )
        if self.coverage is not None and not 0 <= self.coverage <= 1:
            raise PetrokitError(f"--coverage is a share from 0 to 1, and not {self.coverage:g}.")
        return Choices(
            curves=list(dict.fromkeys(name.upper() for name in _listed(self.curves))),
            step=None if self.step is None else _length(self.step, "--step takes"),
            layering=layering,
            averages={name.upper(): mean for name, mean in pairs("--average", self.averages).items()},
            net=self.net or "",
            coverage=0.5 if self.coverage is None else self.coverage,
        )

    def _layering(self) -> "Layering | None":
        from petrokit._study.geomodel.blocking import Layering

        if self.layers is None:
            return Layering() if self.block else None
        if self.layers.isdecimal() and len(self.layers) < 9 and 1 <= int(self.layers) <= _MOST_LAYERS:
            return Layering(count=int(self.layers))
        thickness = _length(self.layers, f"--layers takes a count from 1 to {_MOST_LAYERS:,}, or")
        return Layering(thickness=float(thickness.m_as("m")))


def _listed(given: _Words) -> list[str]:
    return [word.strip() for words in given or () for word in words.split(",") if word.strip()]


def _length(text: str, takes: str) -> "Quantity":
    from petrokit._objects.depth_grid import as_length

    try:
        length = as_length(text, takes)
    except PetrokitError:
        length = None
    if length is None or not 0.001 <= length.m_as("m") < 1e5:
        raise PetrokitError(f"{takes} a length with its unit, such as '0.5 m', and not '{text}'.")
    return length
