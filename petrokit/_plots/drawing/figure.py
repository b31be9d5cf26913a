"""The figure that every picture is drawn on: its style, and saving it."""

import base64
import html
import io
import math
import threading
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib import font_manager, rcsetup, style, ticker
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from petrokit._base.errors import FileError, warn
from petrokit._base.output import PathLike, whole_file
from petrokit._plots.content.colours import CYCLE

# For names in scripts that DejaVu lacks. Those that are installed are used.
_WIDE_FONTS = ("Noto Sans CJK SC", "Noto Sans CJK JP", "Microsoft YaHei", "PingFang SC", "Arial Unicode MS")
_INSTALLED = {font.name for font in font_manager.fontManager.ttflist}

_STYLE = {
    "axes.formatter.limits": (-5, 7),
    "axes.formatter.useoffset": False,  # a depth is read as it stands
    "axes.prop_cycle": rcsetup.cycler(color=CYCLE),
    "axes.axisbelow": True,
    "axes.titlesize": 10,
    "figure.titlesize": 11,
    "font.family": ["DejaVu Sans", *(name for name in _WIDE_FONTS if name in _INSTALLED)],
    "font.size": 9,
    "grid.color": "#d9d9d9",
    "grid.linewidth": 0.5,
    "legend.fontsize": 8,
    "legend.framealpha": 0.9,
    "lines.linewidth": 1.2,
    "pdf.fonttype": 42,
    "svg.hashsalt": "petrokit",
    "text.parse_math": False,  # names come from users' files
}
# No dates, so that the same picture is the same file.
_METADATA: dict[str, dict[str, None]] = {"png": {}, "svg": {"Date": None}, "pdf": {"CreationDate": None}}
DOTS_PER_INCH = 150
_DOTS_IN_HTML = 125  # to the inch, for a picture that HTML shows at 100
_LONGEST = {"png": 200, "svg": 4000, "pdf": 4000}  # inches; a longer PNG would fill the memory
_LONGEST_IN_ACROBAT = 200

_one_at_a_time = threading.RLock()  # matplotlib's settings are shared among threads


@contextmanager
def _styled() -> Iterator[None]:
    """petrokit's style in place of the user's own settings, which are then put back."""
    with _one_at_a_time, style.context(["default", _STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from")  # the picture shows it as a box
        yield


class Picture(Figure):
    """A figure that pyplot knows nothing of, so it opens no window and needs no closing."""

    def draw(self, renderer: Any) -> None:
        with _styled():  # tick labels are made as late as this
            super().draw(renderer)

    def _repr_png_(self) -> bytes:
        return encoded(self, "png", dots_per_inch=100)


def picture(draw: Callable[[Figure], None], path: PathLike | None = None) -> Picture:
    """A new figure that `draw` has filled, saved if there is a path."""
    kind = None if path is None else _format_of(path)  # a wrong name is refused before the slow part
    with _styled():
        figure = Picture(layout="constrained")
        draw(figure)
        _label_log_axes_plainly(figure)
        if any(axes.get_aspect() != "auto" for axes in figure.axes):
            figure.draw_without_rendering()  # their titles can be clipped after a single pass of layout
    if path is not None and kind is not None:
        _check_size(figure, kind)
        data = encoded(figure, kind)
        with whole_file(path) as stream:
            stream.write(data)
    return figure


def booklet(pages: Sequence[Callable[[Figure], None]], path: PathLike | None) -> Picture:
    """Saves a PDF with a page for each drawing, holding one at a time. Gives the first."""
    from matplotlib.backends.backend_pdf import PdfPages

    if path is not None and _format_of(path) != "pdf":
        raise FileError(f"Only a PDF holds several pages. End the name of {path} with .pdf.")
    first = picture(pages[0])
    if path is not None:
        buffer = io.BytesIO()
        with _styled(), PdfPages(buffer, metadata=_METADATA["pdf"]) as document:
            for figure in chain([first], map(picture, pages[1:])):
                document.savefig(figure, dpi=DOTS_PER_INCH)
        with whole_file(path) as stream:
            stream.write(buffer.getvalue())
    return first


def _check_size(figure: Figure, kind: str) -> None:
    """A print to scale can be metres long."""
    longest = max(figure.get_size_inches())
    size, fix = (
        f"The print is {longest * 0.0254:.1f} m long",
        "a smaller scale, a zone, or --paper A4 in a PDF",
    )
    if longest > _LONGEST[kind]:
        raise FileError(f"{size}, which is too much for a {kind.upper()} file. Choose {fix}.")
    if kind == "pdf" and longest > _LONGEST_IN_ACROBAT:
        warn(f"{size}, and Acrobat cuts a page off at 5.08 m. To read it there, choose {fix}.")


def encoded(figure: Figure, kind: str, dots_per_inch: int = DOTS_PER_INCH) -> bytes:
    """The figure as the bytes of a png, svg or pdf file."""
    buffer = io.BytesIO()
    with _styled():
        figure.savefig(buffer, format=kind, dpi=dots_per_inch, metadata=_METADATA[kind])
    return buffer.getvalue()


def image_tag(figure: Figure, description: str) -> str:
    """The picture inside an HTML tag. 256 colours more than halve its size, and look the same."""
    # Straight on a canvas, since savefig would draw it twice: once for the layout, and once in earnest.
    canvas: Any = FigureCanvasAgg(figure)
    figure.set_dpi(_DOTS_IN_HTML)
    with _styled():
        canvas.draw()
    image = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
    small = image.quantize(256, Image.Quantize.FASTOCTREE)
    buffer = io.BytesIO()
    small.save(buffer, "png")
    width, height = (round(dots * 100 / _DOTS_IN_HTML) for dots in small.size)
    source = "data:image/png;base64," + base64.b64encode(buffer.getvalue()).decode("ascii")
    return f'<img alt="{html.escape(description)}" width="{width}" height="{height}" src="{source}">'


def _format_of(path: PathLike) -> str:
    kind = Path(path).suffix.lower().removeprefix(".")
    if kind not in _METADATA:
        raise FileError(f"Cannot save a picture as {path}. End the name with .png, .svg or .pdf.")
    return kind


class _PlainLogLabels(ticker.LogFormatter):
    """0.01, 1, 100. matplotlib's own labels are mathtext, which is switched off."""

    def _is_labelled(self, x: float) -> bool:
        return bool(super().__call__(x))

    def __call__(self, x: float, pos: int | None = None) -> str:
        if x and not self._is_labelled(x):
            return ""
        if not x or 1e-4 <= abs(x) < 1e6:
            return self.fix_minus(f"{x:g}")
        power = math.floor(math.log10(abs(x)) + 1e-9)
        lead = f"{x / 10.0**power:g}×".removeprefix("1×")
        return self.fix_minus(lead) + "10" + str(power).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))


class _MinorLogLabels(_PlainLogLabels):
    """Adds 2 and 5 where there is room, since two or three labels are too few to read a scale by."""

    def _is_labelled(self, x: float) -> bool:
        axis: Any = self.axis
        low, high = sorted(axis.get_view_interval())
        if low <= 0 or not 5 < high / low < 400:
            return super()._is_labelled(x)
        box, widest = (
            axis.axes.bbox,
            max(len(f"{10.0 ** math.floor(math.log10(end)):g}") for end in (low, high)),
        )
        dots, needed = (box.width, 0.3 + 0.25 * widest) if axis.axis_name == "x" else (box.height, 0.6)
        # Both `needed` and `room` are in inches a decade.
        room = dots / axis.axes.figure.dpi / math.log10(high / low)
        return f"{x:.0e}"[0] in "25" and room > needed


def _label_log_axes_plainly(figure: Figure) -> None:
    """On all the figure's axes, including those that a plugin drew."""
    pending: list[Any] = list(figure.axes)
    while pending:
        axes = pending.pop()
        pending += axes.child_axes
        for axis in (axes.xaxis, axes.yaxis):
            if isinstance(axis.get_major_formatter(), ticker.LogFormatterMathtext):
                axis.set_major_formatter(_PlainLogLabels())
            if isinstance(axis.get_minor_formatter(), ticker.LogFormatterMathtext):
                axis.set_minor_formatter(_MinorLogLabels(minor_thresholds=(1, 0.4)))
