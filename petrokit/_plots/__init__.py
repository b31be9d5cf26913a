"""Pictures and the HTML report. matplotlib loads only when something is drawn.

models.py    the models by which a script asks for a plot
content/     what a plot holds
drawing/     how matplotlib draws that
results.py   joins each kind of content to its drawing
report/      report.html, styled by report.css
"""

import os
from typing import TYPE_CHECKING, Any

from petrokit._base.errors import PetrokitError, ScriptError
from petrokit._base.output import PathLike
from petrokit._models.result import Result
from petrokit._objects.survey import Survey
from petrokit._objects.well import Well
from petrokit._plots.content.layout import Layout, Track, as_tracks
from petrokit._plots.results import log_plot_of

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
) -> "Figure":
    """The log plot. `layout` is a layout, a template file, or a list of lists of curve names."""
    if isinstance(layout, str | os.PathLike):
        layout = _template(layout)
    return plot_result(log_plot_of(() if layout is None else as_tracks(layout), well, top, base, title), path)


def plot_survey(survey: Survey, path: PathLike | None = None) -> "Figure":
    """The well path in plan and in section."""
    from petrokit._plots.drawing.figure import picture
    from petrokit._plots.drawing.well_path import draw_path

    return picture(lambda figure: draw_path(figure, survey), path)


def _template(path: PathLike) -> Layout | Track:
    """The layout that a .pk file defines."""
    from petrokit._language.script import load

    try:
        layout = load(path)
    except ScriptError as error:
        hint = "A template has no well, so it names curves in single quotes: track('GR', 'CALI')."
        raise ScriptError(f"{error}\n\n{hint}") from None
    if not isinstance(layout, Layout | Track):
        raise PetrokitError(
            f"{path} holds no layout. A template is one line such as: "
            "param LAYOUT = log_layout(track('GR', 'CALI'), track('RT'))"
        )
    return layout
