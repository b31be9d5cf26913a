"""Draws a correlation panel. Lengths are in inches."""

import attrs
import numpy as np

from petrokit._plots.content import colours
from petrokit._plots.content.depth_axis import inches_per_unit
from petrokit._plots.content.outlines import Area
from petrokit._plots.content.panel import Panel, Tie
from petrokit._plots.content.patterns import Look
from petrokit._plots.drawing import log_print
from petrokit._plots.drawing.log_frame import Frame, widths_of
from petrokit._plots.drawing.log_print import GAP, MARGIN, TITLE_HEIGHT
from petrokit._plots.drawing.page import QUIET, Lettering, NewPage, Page, Pen, Surface
from petrokit._plots.drawing.text_fitting import fitted, width_of

_BETWEEN = 0.45  # wells
_NAME_HEIGHT = 0.24
_DATUM = Pen("#8c1c00", 1.6)  # dark, so that it stands out in grey too


def panel_width(panel: Panel) -> float:
    step = log_print.depth_step(panel.sheets[0])
    across = sum(widths_of(sheet, step).total + _BETWEEN for sheet in panel.sheets) - _BETWEEN
    return max(across, width_of(panel.caption, 8) + 1.5)


def draw_panel(panel: Panel, new_page: NewPage, least_width: float = 0) -> Page:
    first = panel.sheets[0]
    step = log_print.depth_step(first)
    widths = [widths_of(sheet, step) for sheet in panel.sheets]
    header = max(own.header for own in widths)
    room = max(panel_width(panel), least_width)
    notes = log_print.footnote(panel.footnote, room)
    above, below = TITLE_HEIGHT + _NAME_HEIGHT + header + GAP, log_print.foot_height(notes)
    span = first.base - first.top
    body = 8.0 if first.scale is None else span * inches_per_unit(first.index, first.scale)
    page = new_page(room + 2 * MARGIN, above + body + below)
    log_print.write_title(page, MARGIN, page.height - TITLE_HEIGHT + 0.09, panel.title, panel.caption)
    page.write(MARGIN, 0.07, "\n".join(notes), Lettering(colour=QUIET, up="bottom"))
    depths = first.top - panel.datums[0], first.base - panel.datums[0]
    left = MARGIN
    for at, (sheet, own) in enumerate(zip(panel.sheets, widths, strict=True)):
        name = fitted(sheet.title, own.total, 9, True)
        page.write(
            left + own.total / 2, below + body + GAP + header + 0.07, name, Lettering(9, "center", bold=True)
        )
        frame = Frame(page, sheet, attrs.evolve(own, header=header), step, left, below, below + body, GAP)
        frame.draw()
        start, left = left + sum(own.depths) + own.zones, frame.left + _BETWEEN
        is_last = at == len(panel.ties)
        if not is_last:
            gap = page.track((frame.left, below, _BETWEEN, body), depths, f"tops after {sheet.title}")
            _draw_ties(gap, panel.ties[at], sheet.zone_order)
        if panel.is_flattened and depths[0] <= 0 <= depths[1]:  # it skips the columns that hold text
            y = frame.y(panel.datums[at])
            page.rules([[(start, y), (frame.left if is_last else left, y)]], _DATUM)
    return page


def _draw_ties(gap: Surface, ties: tuple[Tie, ...], order: tuple[str, ...]) -> None:
    for name, left, right in ties:
        corners = np.array([(0, left[0]), (1, right[0]), (1, right[1]), (0, left[1])])
        gap.paint(Area(corners, np.array([0]), Look(colours.of_class(order.index(name)), alpha=0.25)))
    gap.rules([[(0, left[0]), (1, right[0])] for _, left, right in ties], Pen(width=0.6))
