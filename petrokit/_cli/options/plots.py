"""The options of `petrokit plot`."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

from typer import Option

from petrokit._cli.options.forms import option

_Output = Annotated[Path, Option("-o", "--output", metavar="FILE", help="A .png, .svg or .pdf file.")]
_Top = Annotated[str | None, option("--top", "DEPTH", "Where to start: 3100, or '3100 m'.")]
_Base = Annotated[str | None, option("--base", "DEPTH", "Where to end.")]
_Zone = Annotated[str | None, option("--zone", "NAME", "Plot this zone only.")]
_Tracks = Annotated[list[str] | None, option("--track", "A,B", "The curves of one track.")]
_Layout = Annotated[Path | None, option("--layout", "FILE.pk", "A template, or cpi for an interpretation.")]
_Scale = Annotated[str | None, option("--scale", "RATIO", "True scale: 200, 500, or 5in (to 100 ft).")]
_Paper = Annotated[str | None, option("--paper", "SIZE", "Cut a print to scale into A4 or Letter pages.")]
_Depth = Annotated[str | None, option("--depth", "KIND", "The depth down the plot: MD, TVD or TVDSS.")]
_Flatten = Annotated[str | None, option("--flatten", "ZONE", "Level the wells of a panel on this top.")]
_Crossplot = Annotated[str | None, option("--crossplot", "X,Y", "Draw a crossplot, coloured by well.")]
_Histogram = Annotated[str | None, option("--histogram", "CURVE", "Draw a histogram for each well.")]
_Paths = Annotated[bool, Option("--paths", help="Draw the wells' paths in plan.")]


@dataclass(frozen=True, kw_only=True)
class PlotOptions:
    output: _Output
    top: _Top = None
    base: _Base = None
    zone: _Zone = None
    tracks: _Tracks = None
    layout: _Layout = None
    scale: _Scale = None
    paper: _Paper = None
    depth: _Depth = None
    flatten: _Flatten = None
    crossplot: _Crossplot = None
    histogram: _Histogram = None
    paths: _Paths = False
