"""Pictures and the HTML report. matplotlib loads only when something is drawn.

models.py    the models by which a script asks for a plot
content/     what a plot holds
drawing/     how that is drawn: by matplotlib, or for the report's logs as SVG
results.py   joins each kind of content to its drawing
report/      report.html, styled by report.css
"""

import os
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from petrokit._base.output import PathLike
from petrokit._models.result import Result
from petrokit._objects.survey import Survey
from petrokit._objects.well import Well
from petrokit._plots.content.layout import as_tracks, asks_for_heading
from petrokit._plots.content.log_sheet import View
from petrokit._plots.content.panel import plan_panel
from petrokit._plots.content.templates import read_template
from petrokit._plots.content.well_paths import plan_of_paths
from petrokit._plots.results import log_plot_of, print_panel, print_sheet

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def plot_result(result: Result, path: PathLike | None = None) -> "Figure":
    """The picture that a result draws of itself, saved as PNG, SVG or PDF if there is a path."""
    from petrokit._plots.drawing.figure import picture

    return picture(result.draw, path)


def plot_well(
    well: Well,
    path: PathLike | None = None,
    *,
    top: Any = None,
    base: Any = None,
    layout: Any = None,
    title: str | None = None,
    zone: str | None = None,
    depth: str | None = None,
    scale: float | str | None = None,
    paper: str | None = None,
) -> "Figure":
    """The log plot. `layout` is a layout, a template, or a list of lists of curve names.

    `depth` is 'MD', 'TVD' or 'TVDSS', and `top` and `base` are in it. `scale` is 200 for 1:200, or '5 in' to
    100 ft. `paper`, 'A4' or 'Letter', cuts a print to scale into the pages of a PDF.
    """
    layout = read_template(layout) if isinstance(layout, str | os.PathLike) else layout
    view = View(depth=depth, zone=zone, scale=scale, paper=paper, heading=asks_for_heading(layout))
    plot = log_plot_of(() if layout is None else as_tracks(layout), well, top, base, title, view)
    return print_sheet(plot._sheet, path)


def plot_wells(
    wells: Iterable[Well] | Mapping[str, Well],
    path: PathLike | None = None,
    *,
    layout: Any = None,
    flatten: str | None = None,
    top: Any = None,
    base: Any = None,
    zone: str | None = None,
    depth: str | None = None,
    scale: float | str | None = None,
    title: str | None = None,
) -> "Figure":
    """A correlation panel: the wells or a study side by side, with the same tracks, and their tops joined.

    They hang on `depth`, which is TVDSS if all have it, or else MD. `flatten` names a zone on whose top they
    are levelled; `top` and `base` are then distances below it. The rest is as for `Well.plot`.

    >>> gamma = {"GR": pk.Q([90, 30, 60], "gAPI")}
    >>> wells = [pk.Well(name, pk.Q([1000, 1001, 1002], "m"), gamma) for name in ("A-1", "A-2")]
    >>> figure = pk.plot_wells(wells, layout=["GR"])
    """
    layout = read_template(layout) if isinstance(layout, str | os.PathLike) else layout
    panel = plan_panel(
        list(wells.values() if isinstance(wells, Mapping) else wells),
        None if layout is None else as_tracks(layout),
        View(depth=depth, zone=zone, scale=scale),
        flatten=flatten,
        top=top,
        base=base,
        title=getattr(wells, "name", "") if title is None else title,
    )
    return print_panel(panel, path)


def plot_paths(wells: Sequence[Well], path: PathLike | None = None, title: str = "") -> "Figure":
    """The paths of several wells in plan."""
    from petrokit._plots.drawing.figure import picture
    from petrokit._plots.drawing.well_path import draw_plan

    plan = plan_of_paths(wells)
    return picture(lambda figure: draw_plan(figure, plan, title), path)


def plot_survey(survey: Survey, path: PathLike | None = None) -> "Figure":
    """The well path in plan and in section."""
    from petrokit._plots.drawing.figure import picture
    from petrokit._plots.drawing.well_path import draw_path

    return picture(lambda figure: draw_path(figure, survey), path)
