"""Plots as values that a script can report. Each holds its content, and names what draws it."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

import attrs

from petrokit._base.errors import PetrokitError
from petrokit._base.names import listing
from petrokit._base.output import PathLike
from petrokit._models.result import Result
from petrokit._objects.well import Well
from petrokit._plots.content.chart_series import Series, numeric_series, samples_by_well
from petrokit._plots.content.colours import GREY
from petrokit._plots.content.default_tracks import automatic_tracks
from petrokit._plots.content.layout import Trace, Track
from petrokit._plots.content.log_sheet import Sheet, View, plan_sheet
from petrokit._plots.content.panel import Panel
from petrokit._plots.content.pickling import with_new_fields_at_their_defaults

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from petrokit._plots.drawing.page import NewPage


class Plot(Result):
    """A result that is only its picture, which a notebook shows."""

    __slots__ = ()

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: .plot('name.png') saves it>"

    def _repr_html_(self) -> str:
        from petrokit._plots.drawing.figure import image_tag

        return image_tag(self.plot(), type(self).__name__)


@with_new_fields_at_their_defaults
@attrs.frozen(eq=False, repr=False)
class LogPlot(Plot):
    """Tracks against depth."""

    _sheet: Sheet
    _tracks: tuple[Track, ...] = ()  # those that it was planned from

    def draw(self, figure: "Figure") -> None:
        from petrokit._plots.drawing.log_print import draw_sheet

        _on_figure(partial(draw_sheet, self._sheet), figure)


def _on_figure(draw: Callable[["NewPage"], object], figure: "Figure") -> None:
    from petrokit._plots.drawing.figure_page import FigurePage

    draw(partial(FigurePage, figure))


def print_sheet(sheet: Sheet, path: PathLike | None) -> "Figure":
    """Draws a log plot, and saves it if there is a path. Of a print on paper, it gives the first page."""
    from petrokit._plots.drawing.figure import booklet
    from petrokit._plots.drawing.log_print import paper_pages

    if sheet.paper is None:
        return LogPlot(sheet).plot(path)
    return booklet([partial(_on_figure, draw) for draw in paper_pages(sheet)], path)


def print_panel(panel: Panel, path: PathLike | None) -> "Figure":
    from petrokit._plots.drawing.correlation_panel import draw_panel
    from petrokit._plots.drawing.figure import picture

    return picture(partial(_on_figure, partial(draw_panel, panel)), path)


@attrs.frozen(eq=False, repr=False)
class Crossplot(Plot):
    """One curve against another."""

    _x: Series
    _y: Series
    _color: Series | None
    _title: str

    def draw(self, figure: "Figure") -> None:
        from petrokit._plots.drawing.crossplot_and_histogram import draw_crossplot

        draw_crossplot(figure, self._x, self._y, self._color, self._title)


@attrs.frozen(eq=False, repr=False)
class Histogram(Plot):
    """A curve's values, zone by zone."""

    _series: Series
    _groups: tuple[tuple[str, str, Any], ...]  # name, colour, values
    _bins: int
    _title: str

    def draw(self, figure: "Figure") -> None:
        from petrokit._plots.drawing.crossplot_and_histogram import draw_histogram

        draw_histogram(figure, self._series, self._groups, self._bins, self._title)


def chart_of_wells(names: Sequence[str], wells: Sequence[Well], zone: str | None, title: str) -> Plot:
    """A histogram of one curve with a row for each well, or a crossplot of two that is coloured by well."""
    curves, labels = samples_by_well(names, wells, zone)
    series = [numeric_series(curve, Trace(curve)) for curve in curves]
    if zone is not None:
        title = ", ".join(filter(None, (title, zone)))
    if len(series) == 2:
        return Crossplot(series[0], series[1], labels, title)
    values = series[0].values
    rows = [(name, colour, values[labels.values == name]) for name, colour in (labels.classes or {}).items()]
    return Histogram(series[0], (*rows, ("All", GREY, values)), 50, title)


def log_plot_of(
    tracks: Sequence[Track],
    well: Well | None,
    top: Any = None,
    base: Any = None,
    title: str | None = None,
    view: View | None = None,
) -> LogPlot:
    """With no tracks, those that the well's families suggest, and a footnote of what they leave out."""
    if tracks:
        return LogPlot(plan_sheet(tracks, well, top, base, title, view), tuple(tracks))
    if well is None:
        raise PetrokitError("log_plot needs tracks, or a well to choose them from: well.models.log_plot().")
    if not (tracks := automatic_tracks(well)):
        raise PetrokitError(f"There is nothing to plot: {well.name or 'the well'} has no curve with values.")
    sheet = plan_sheet(tracks, well, top, base, title, view)
    shown = {line.curve.name for column in sheet.columns for line in column.lines}
    others = [curve.name for curve in well.curves.values() if curve.valid and curve.name not in shown]
    return LogPlot(sheet.with_note(f"Not shown: {listing(others, 24)}" if others else ""), tuple(tracks))
