"""A page of logs as SVG text, for the report. It stays sharp when enlarged, and is quick to make."""

import base64
import html
import io
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from petrokit._plots.content.outlines import Area
from petrokit._plots.content.patterns import PATTERNS, TILE
from petrokit._plots.drawing.page import (
    ARRAY_COLOURS,
    PATTERN_INK,
    Lettering,
    NewPage,
    Pen,
    Surface,
    pattern_width,
)
from petrokit._units.quantity import Array

_UNITS = 360  # to the inch. Coordinates are whole numbers of them, which keeps the text short.
_POINT = _UNITS / 72
_FONTS = "DejaVu Sans,Verdana,sans-serif"  # labels are fitted to the first, and the second is as wide
_ANCHORS = {"left": "start", "center": "middle", "right": "end"}

Box = tuple[float, float, float, float]


class _SvgSurface:
    """`origin` and `stretch` turn its own coordinates into the SVG's, whose y runs down."""

    def __init__(self, origin: tuple[float, float], stretch: tuple[float, float], patterns: set[str]) -> None:
        self._origin, self._stretch, self._patterns = origin, stretch, patterns
        self._elements: list[tuple[float, str]] = []

    def content(self) -> str:
        return "".join(text for _, text in sorted(self._elements, key=lambda element: element[0]))

    def _placed(self, points: Any) -> Any:
        return np.rint(np.asarray(points) * self._stretch + self._origin).astype(np.int64)

    def _path(self, points: Any, starts: Any) -> str:
        """Each step is given from the point before. Those that go nowhere are left out."""
        steps = np.diff(self._placed(points), axis=0, prepend=[[0, 0]])
        is_start = np.zeros(len(steps), dtype=bool)
        is_start[starts] = True
        kept = is_start | steps.any(axis=1)
        # After a move, further pairs are lines.
        form = "".join(np.where(is_start[kept], "m%d %d", " %d %d").tolist())
        return (form % tuple(steps[kept].ravel().tolist())).replace(" -", "-")

    def _stroke(self, path: str, pen: Pen, layer: float) -> None:
        width = pen.width * _POINT
        dashes = " ".join(f"{length * width:.1f}" for length in pen.dashes)
        look = f' stroke-dasharray="{dashes}"' * bool(dashes) + ' stroke-linecap="square"' * pen.square_ends
        self._elements.append(
            (layer, f'<path d="{path}" stroke="{pen.colour}" stroke-width="{width:.1f}"{look}/>')
        )

    def line(self, x: Array, y: Array, pen: Pen, layer: float = 2, label: str = "") -> None:
        present = ~np.isnan(x + y)
        points = np.column_stack([x, y])[present]
        if pen.dot:
            look = f'fill="{pen.colour}" stroke="#fff" stroke-width="{pen.rim * _POINT:.1f}"'
            radius = (pen.dot if pen.rim else pen.dot + 1) * _POINT / 2
            dots = "".join(f'<circle cx="{a}" cy="{b}" r="{radius:.1f}"/>' for a, b in self._placed(points))
            self._elements.append((layer, f"<g {look}>{dots}</g>"))
        elif len(points):
            self._stroke(self._path(points, np.r_[True, ~present[:-1]][present]), pen, layer)

    def rules(self, segments: Sequence[Any], pen: Pen, layer: float = 2) -> None:
        if len(segments):
            starts = np.cumsum([0, *map(len, segments[:-1])])
            self._stroke(self._path(np.concatenate(segments), starts), pen, layer)

    def paint(self, area: Area, layer: float = 1) -> None:
        path, look = self._path(area.corners, area.starts), area.look
        self._elements.append((layer, f'<path d="{path}" fill="{look.colour}" fill-opacity="{look.alpha}"/>'))
        if look.pattern:
            self._patterns.add(look.pattern)
            self._elements.append((layer, f'<path d="{path}" fill="url(#{_pattern_id(look.pattern)})"/>'))

    def image(self, values: Array, box: Box, ends: tuple[float, float]) -> None:
        from PIL import Image

        shades = np.array([list(bytes.fromhex(colour[1:])) for colour in ARRAY_COLOURS])
        channels = [np.interp(np.nan_to_num(values), np.linspace(*ends, len(shades)), c) for c in shades.T]
        buffer = io.BytesIO()
        Image.fromarray(np.dstack([*channels, 255 * ~np.isnan(values)]).astype(np.uint8)).save(buffer, "png")
        (left, top), (right, bottom) = self._placed([(box[0], box[3]), (box[1], box[2])])
        place = (
            f'x="{left}" y="{top}" width="{right - left}" height="{bottom - top}" preserveAspectRatio="none"'
        )
        source = "data:image/png;base64," + base64.b64encode(buffer.getvalue()).decode("ascii")
        self._elements.append((0.8, f'<image {place} href="{source}"/>'))


class SvgPage(_SvgSurface):
    def __init__(self, width: float, height: float) -> None:
        super().__init__((0, height * _UNITS), (_UNITS, -_UNITS), set())
        self.width, self.height = width, height
        self._tracks: list[tuple[str, _SvgSurface]] = []

    def write(self, x: float, y: float, text: str, lettering: Lettering) -> None:
        lines, size = text.split("\n"), lettering.size * _POINT
        pitch = size * (lettering.spacing or 1.2)
        # From the place to the last line's baseline, by the proportions of the font.
        drops = {
            "bottom": -0.22,
            "center": 0.27 + (len(lines) - 1) * pitch / size / 2,
            "center_baseline": 0.36,
        }
        left, down = self._placed((x, y))
        last, look = down + size * drops.get(lettering.up, 0), f'text-anchor="{_ANCHORS[lettering.across]}"'
        if lettering.upright:
            last, look = down + 0.27 * size, f'transform="rotate(-90 {left} {down})"'
        look += f' font-size="{size:.1f}" fill="{lettering.colour}"' + ' font-weight="bold"' * lettering.bold
        for above, line in enumerate(reversed(lines) if text else ()):
            shown = html.escape("".join(c if c.isprintable() else " " for c in line))
            self._elements.append(
                (3, f'<text x="{left}" y="{last - above * pitch:.0f}" {look}>{shown}</text>')
            )

    def track(self, box: Box, depths: tuple[float, float], label: str) -> Surface:
        left, bottom, width, height = (length * _UNITS for length in box)
        stretch = height / (depths[1] - depths[0])
        surface = _SvgSurface((0, -depths[0] * stretch), (width, stretch), self._patterns)
        # A nested svg element clips what it holds.
        top = self.height * _UNITS - bottom - height
        self._tracks.append(
            (f'x="{left:.1f}" y="{top:.1f}" width="{width:.1f}" height="{height:.1f}"', surface)
        )
        return surface

    def text(self) -> str:
        return (
            '<svg xmlns="http://www.w3.org/2000/svg" '
            f'width="{self.width:.3f}in" height="{self.height:.3f}in" '
            f'viewBox="0 0 {self.width * _UNITS:.0f} {self.height * _UNITS:.0f}" fill="none" '
            f'stroke-linejoin="round" font-family="{_FONTS}"><rect width="100%" height="100%" fill="#fff"/>'
            + "".join(map(_pattern, sorted(self._patterns)))
            + "".join(f"<svg {place}>{surface.content()}</svg>" for place, surface in self._tracks)
            + f"{self.content()}</svg>"
        )


def _pattern_id(name: str) -> str:
    return name.replace(" ", "-")


def _pattern(name: str) -> str:
    """A stroke that runs out of the tile is drawn again where it comes back in."""
    side = TILE * _UNITS
    path = "".join(
        f"M{x0 * side:.1f} {(lift - y0) * side:.1f} {x1 * side:.1f} {(lift - y1) * side:.1f}"
        for x0, y0, x1, y1 in PATTERNS[name]
        for lift in (1, 2)
    )
    return (
        f'<pattern id="{_pattern_id(name)}" width="{side}" height="{side}" patternUnits="userSpaceOnUse">'
        f'<path d="{path}" stroke="{PATTERN_INK}" stroke-width="{pattern_width(name) * _POINT}" '
        'stroke-linecap="round"/></pattern>'
    )


def svg_tag(draw: Callable[[NewPage], Any], description: str) -> str:
    """The page that `draw` makes, inside an HTML tag."""
    page = draw(SvgPage)
    size = f' width="{round(page.width * 100)}" height="{round(page.height * 100)}"'
    return svg_image(page.text(), description, size)


def svg_image(text: str, description: str, size: str = "") -> str:
    """SVG text as an HTML image. A browser runs nothing that is in an image."""
    source = "data:image/svg+xml;base64," + base64.b64encode(text.encode("utf-8")).decode("ascii")
    return f'<img alt="{html.escape(description)}"{size} src="{source}">'
