"""Lays out a log plot: fitted to a page, to scale on one long page, or to scale on sheets of paper."""

import math
from collections.abc import Callable
from functools import partial

from petrokit._base.errors import PetrokitError
from petrokit._objects.display import number
from petrokit._plots.content.depth_axis import PAPERS, inches_per_unit
from petrokit._plots.content.heading import Entry
from petrokit._plots.content.log_sheet import Sheet, sheet_facts
from petrokit._plots.content.scales import round_step
from petrokit._plots.drawing.log_frame import Frame, Widths, widths_of
from petrokit._plots.drawing.page import FONT_SIZE, LINE_HEIGHT, QUIET, Lettering, NewPage, Page
from petrokit._plots.drawing.text_fitting import fitted, width_of, wrapped

MARGIN = 0.12  # lengths are in inches
PAPER_MARGIN = 0.35  # printers cannot reach the edge
PAGE_HEIGHT = 11.0
TITLE_HEIGHT = 0.36
GAP = 0.09  # under the headers of a print to scale
_FOOT_HEIGHT = 0.22
_ENTRY_SIZE = 7  # points
_ENTRY_HEIGHT = 0.135
_MOST_PARAMETER_LINES = 16
_MOST_PAGES = 500

Placed = list[list[tuple[float, str, bool]]]  # lines of text, each a list of its pieces: left, text, is bold


def depth_step(sheet: Sheet) -> float:
    """Depth labels stand half an inch apart or more."""
    if sheet.scale is None:
        return round_step((sheet.base - sheet.top) / 22)
    return round_step(0.5 / inches_per_unit(sheet.index, sheet.scale))


def draw_sheet(sheet: Sheet, new_page: NewPage, widest: float = math.inf) -> Page:
    """The whole sheet on one page, which is as large as it needs. Tracks are narrowed towards `widest`."""
    widths = widths_of(sheet, depth_step(sheet), widest)
    room = max(widths.total, 5.0 if sheet.has_heading else 3.0)
    heading, notes = _heading(sheet, room, with_parameters=True), footnote(sheet.footnote, room)
    above, below = _height_above(sheet, widths, heading), foot_height(notes)
    body = max(PAGE_HEIGHT - above - below, 8.0) if sheet.scale is None else _length(sheet)
    page = new_page(room + 2 * MARGIN, above + body + below)
    _draw(page, sheet, widths, heading, notes, body, MARGIN, 0)
    return page


def paper_pages(sheet: Sheet) -> list[Callable[[NewPage], Page]]:
    """What draws each sheet of paper. Pages end at round depths, and all repeat the heading and headers."""
    assert sheet.paper is not None and sheet.scale is not None
    step, per_unit = depth_step(sheet), inches_per_unit(sheet.index, sheet.scale)
    (width, height), widths = _fitted_to_paper(sheet, step)
    room = width - 2 * PAPER_MARGIN
    notes = footnote(sheet.footnote, room)
    parts: list[tuple[float, float, Placed]] = []
    top = sheet.top
    while top < sheet.base - 1e-9:
        heading = _heading(sheet, room, with_parameters=not parts)
        spare = height - 2 * PAPER_MARGIN - _height_above(sheet, widths, heading) - foot_height(notes)
        base = top + spare / per_unit
        base = sheet.base if base >= sheet.base else math.floor(base / step + 1e-9) * step
        if base <= top:
            raise PetrokitError("The headers leave no room for logs on a page. Put fewer curves in a track.")
        if len(parts) == _MOST_PAGES:
            raise PetrokitError(f"The print has over {_MOST_PAGES} pages. Choose a smaller scale, or a zone.")
        parts.append((top, base, heading))
        top = base

    def draw(at: int, new_page: NewPage) -> Page:
        top, base, heading = parts[at]
        part, page = sheet.part(top, base), new_page(width, height)
        count = f", page {at + 1} of {len(parts)}"
        _draw(page, part, widths, heading, notes, _length(part), PAPER_MARGIN, PAPER_MARGIN, count)
        return page

    return [partial(draw, at) for at in range(len(parts))]


def _fitted_to_paper(sheet: Sheet, step: float) -> tuple[tuple[float, float], Widths]:
    """Upright if the tracks can be narrowed to fit, and else on its side. The depth scale never changes."""
    upright = PAPERS[sheet.paper or "A4"]
    for size in (upright, upright[::-1]):
        room = size[0] - 2 * PAPER_MARGIN
        if (widths := widths_of(sheet, step, room)).total <= room:
            return size, widths
    raise PetrokitError(
        f"The {len(sheet.columns)} tracks do not fit across {sheet.paper}, even on its side. "
        "Choose fewer, or leave out the paper for one continuous page."
    )


def _length(sheet: Sheet) -> float:
    assert sheet.scale is not None
    return (sheet.base - sheet.top) * inches_per_unit(sheet.index, sheet.scale)


def footnote(text: str, room: float) -> list[str]:
    return wrapped(text, room, FONT_SIZE, 2 if text.startswith("Not shown") else 5) if text else []


def foot_height(notes: list[str]) -> float:
    return _FOOT_HEIGHT + len(notes) * LINE_HEIGHT + 0.05


def _height_above(sheet: Sheet, widths: Widths, heading: Placed) -> float:
    return TITLE_HEIGHT + len(heading) * _ENTRY_HEIGHT + widths.header + (GAP if sheet.scale else 0)


def _draw(
    page: Page,
    sheet: Sheet,
    widths: Widths,
    heading: Placed,
    notes: list[str],
    body: float,
    side: float,
    end: float,
    count: str = "",
) -> None:
    """`side` is the margin at the left and right, and `end` that at the head of the page."""
    unit = fitted(sheet.index.unit, 0.5, 8) + (f" {sheet.vertical.name}" if sheet.vertical else "")
    span = f"{number(sheet.top, 6)} to {number(sheet.base, 6)} {unit}{count}"
    y = page.height - end - TITLE_HEIGHT + 0.09
    write_title(page, side, y, sheet.title, span)
    for line in heading:
        y -= _ENTRY_HEIGHT
        for x, text, is_bold in line:
            page.write(side + x, y - 0.02, text, Lettering(_ENTRY_SIZE, bold=is_bold))
    top = page.height - end - _height_above(sheet, widths, heading)
    page.write(
        side, top - body - foot_height(notes) + 0.07, "\n".join(notes), Lettering(colour=QUIET, up="bottom")
    )
    Frame(page, sheet, widths, depth_step(sheet), side, top - body, top, GAP if sheet.scale else 0).draw()


def write_title(page: Page, side: float, y: float, title: str, at_right: str) -> None:
    room = page.width - 2 * side - width_of(at_right, 8) - 0.15
    page.write(side, y, fitted(title, room, 11, True), Lettering(11, bold=True))
    page.write(page.width - side, y, at_right, Lettering(8, across="right"))


def _heading(sheet: Sheet, room: float, with_parameters: bool) -> Placed:
    if not sheet.has_heading:
        return []
    parameters = _flowed(sheet.parameters if with_parameters else (), room)
    if len(parameters) > _MOST_PARAMETER_LINES:
        more = "More parameters than fit here: the report lists them all."
        parameters = [*parameters[: _MOST_PARAMETER_LINES - 1], [(0, more, False)]]
    return [*_flowed(tuple(sheet_facts(sheet)), room), *parameters]


def _flowed(entries: tuple[Entry, ...], room: float) -> Placed:
    """Each label in bold before its text, as many to a line as fit. A long text goes on below."""
    lines: Placed = []
    x = room
    for label, text in entries:
        label = fitted(label, room / 3, _ENTRY_SIZE, True)
        indent = width_of(label, _ENTRY_SIZE, True) + 0.04
        parts = wrapped(text, room - indent, _ENTRY_SIZE, 6)
        if x + indent + max(width_of(part, _ENTRY_SIZE) for part in parts) > room:
            lines.append([])
            x = 0
        lines[-1] += [(x, label, True), (x + indent, parts[0], False)]
        lines += [[(x + indent, part, False)] for part in parts[1:]]
        x += indent + width_of(parts[-1], _ENTRY_SIZE) + 0.16
    return lines
