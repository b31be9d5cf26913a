"""The page that log plots are drawn on. Lengths are in inches, and heights are from the foot of the page."""

from typing import Any

from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

FONT_SIZE = 7.5  # points
LINE_HEIGHT = 1.25 * FONT_SIZE / 72
QUIET = "#555555"  # for notes


class Page:
    """Sizes a figure, and covers it with one set of axes in inches, for all the text and outlines."""

    def __init__(self, figure: Figure, width: float, height: float) -> None:
        self.figure, self.width, self.height = figure, width, height
        figure.set_layout_engine("none")
        figure.set_size_inches(width, height)
        self.axes = figure.add_axes((0, 0, 1, 1), xlim=(0, width), ylim=(0, height), label="page")
        self.axes.set_axis_off()

    def write(self, x: float, y: float, text: str, size: float = FONT_SIZE, **look: Any) -> None:
        if text:
            self.axes.text(x, y, text, size=size, **look)

    def rule(self, segments: Any, width: float, **look: Any) -> None:
        """Straight lines, each a pair of points. They are black unless `colors` says otherwise."""
        lines = LineCollection(segments, linewidths=width, **{"colors": "black"} | look)
        self.axes.add_collection(lines, autolim=False)

    def add_axes(self, left: float, bottom: float, width: float, height: float, **options: Any) -> Axes:
        """Bare axes under the page's text."""
        place = (left / self.width, bottom / self.height, width / self.width, height / self.height)
        axes: Axes = self.figure.add_axes(place, zorder=-1, autoscale_on=False, **options)
        axes.set_axis_off()
        return axes
