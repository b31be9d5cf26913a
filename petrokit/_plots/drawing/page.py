"""What a log plot is drawn on. figure_page.py does it with matplotlib, and svg_page.py without.

Lengths on a page are in inches, with heights from its foot. Widths of lines and sizes of text are in points.
"""

from collections.abc import Callable, Sequence
from typing import Any, Literal, NamedTuple, Protocol

from petrokit._plots.content.outlines import Area
from petrokit._units.quantity import Array

FONT_SIZE = 7.5
LINE_HEIGHT = 1.25 * FONT_SIZE / 72
QUIET = "#555555"  # for notes
PATTERN_INK = "#333333"
# ColorBrewer's YlGnBu. Zero is pale yellow, so null, which is white, can be told from it.
ARRAY_COLOURS = (
    "#ffffd9",
    "#edf8b1",
    "#c7e9b4",
    "#7fcdbb",
    "#41b6c4",
    "#1d91c0",
    "#225ea8",
    "#253494",
    "#081d58",
)


class Pen(NamedTuple):
    """`dashes` are lengths on and off, in widths. With a `dot` size, points are marked, not joined."""

    colour: str = "#000000"
    width: float = 0.65
    dashes: tuple[float, ...] = ()
    dot: float = 0
    rim: float = 0  # of white round each dot
    square_ends: bool = False


class Lettering(NamedTuple):
    """How text is set about its place. Text that is `upright` reads upwards from there."""

    size: float = FONT_SIZE
    across: Literal["left", "center", "right"] = "left"
    up: Literal["baseline", "bottom", "center", "center_baseline"] = "baseline"
    bold: bool = False
    colour: str = "#000000"
    upright: bool = False
    spacing: float | None = None  # of its lines, where closer than usual


class Surface(Protocol):
    """A page, or a track on it. What has a higher `layer` lies on top."""

    def line(self, x: Array, y: Array, pen: Pen, layer: float = 2, label: str = "") -> None:
        """A null lifts the pen."""

    def rules(self, segments: Sequence[Any], pen: Pen, layer: float = 2) -> None:
        """Straight lines, each a list of points."""

    def paint(self, area: Area, layer: float = 1) -> None: ...

    def image(self, values: Array, box: tuple[float, float, float, float], ends: tuple[float, float]) -> None:
        """Rows from the top down, in a box of left, right, bottom and top. `ends` span ARRAY_COLOURS."""


class Page(Surface, Protocol):
    width: float
    height: float

    def write(self, x: float, y: float, text: str, lettering: Lettering) -> None: ...

    def track(
        self, box: tuple[float, float, float, float], depths: tuple[float, float], label: str
    ) -> Surface:
        """A box of left, bottom, width and height. It runs from 0 to 1 across, and between `depths` down."""


NewPage = Callable[[float, float], Page]  # from its width and height


def pattern_width(pattern: str) -> float:
    return 0.8 if pattern == "dots" else 0.4
