"""What the lines above a table say: the well, the null value, the depths' unit and the datum."""

import re
from collections.abc import Iterable, Sequence

from petrokit._base.errors import warn
from petrokit._files.frame import Column, TitleFacts
from petrokit._files.numbers import could_be_grouped, is_number, plain_number
from petrokit._files.tables.depth_headings import depth_heading, parse_depth_heading
from petrokit._objects.header import Header
from petrokit._units.quantity import Q, Quantity
from petrokit._units.spellings import is_blank, known_unit

# In these patterns a tab parts a line's cells.
_LENGTH = r"(m|met(?:er|re)s?|(?:us)?ft|feet|foot)(?:md|r?kb|tvd(?:ss)?)?(?![\w/])"
_VALUE = r"\s*([^\t]+?)(?=\t|\s{2}|\s+[a-z]+:|$)"
_NULL = re.compile(r"(?:null|missing|absent|undefined)(?: values?| data)?[a-z :=\t]{0,20}(-\d+\.?\d*)", re.I)
_WELL = re.compile(rf"(?:^|\t|\s{{2}})well(?:bore)?(?:[ _]?name)?(?:\s*[:=]|\t(?=[^\t]+$)){_VALUE}", re.I)
_WELL_WITHOUT_COLON = re.compile(r"well(?:bore)?(?: ?name)? +((?:[^\s:]+ )?[^\s:]*\d[^:\t]{0,20})", re.I)
_NUMBER = re.compile(r"\b(api|uwi)(?: ?(?:no\.?|number|#))?\s*[:=\t]\s*(\d[\w/-]{8,})", re.I)
_DEPTH_WORD = re.compile(r"\b(depths?|md|tvd|tvdss|tops|picks|markers|z)\b|^(length |all )?units?\b", re.I)
_MAP_WORD = re.compile(r"\b(d?x\W+(and )?d?y|xy|coordinates?|offsets?|horizontal|map)\b", re.I)
_UNIT = re.compile(rf"(?:\bin|\bare|\bunits?|[:=(\[\t,])\s*{_LENGTH}", re.I)
_HEIGHT = re.compile(rf"(?<![\w.,])([-+]?\d[\d.,]*)\s*[(\[]?{_LENGTH}", re.I)
_RIG = (
    r"\b(r?kb|kelly|rt|rotary|df|(drill|derrick|rig) floor|well datum"
    r"|(?<!seismic )datum elevation|(md|tvd|depth) reference)\b"
)


def well_named_in(line: str, *, needs_colon: bool = True) -> str:
    """The name in `Well: A-1`. Between blocks of rows, `Well A-1` is one too."""
    match = _WELL.search(line) or (None if needs_colon else _WELL_WITHOUT_COLON.fullmatch(line))
    return match[1].strip("\"' ") if match and not match[1].endswith(":") else ""


def title_header(lines: Sequence[str]) -> Header:
    """The well's name and numbers."""
    items = {match[1].upper(): match[2] for line in lines if (match := _NUMBER.search(line))}
    name = next(filter(None, map(well_named_in, lines)), "")
    return Header({"WELL": name, **items} if name else items)


def declared_null(lines: Sequence[str]) -> float | None:
    return next((float(match[1]) for line in lines if (match := _NULL.search(line))), None)


def title_facts(lines: Sequence[str], source: str) -> TitleFacts:
    on_the_map = [line for line in lines if _MAP_WORD.search(line)]
    in_depth = [line for line in lines if _DEPTH_WORD.search(line) and line not in on_the_map]
    datums = {str(height): height for line in lines if (height := _datum(line)) is not None}
    depth_units, map_units = _units(in_depth), _units(on_the_map)
    if len(depth_units) > 1:
        warn(f"{source}: its title lines give depths in both m and ft, so neither is relied on.")
    return TitleFacts(
        depth_unit=depth_units.pop() if len(depth_units) == 1 else "",
        map_unit=map_units.pop() if len(map_units) == 1 else "",
        depth_kind=_depth_kind(in_depth),
        angle_unit="rad" if any(re.search(r"\bangles?\b.*\bradians\b", line, re.I) for line in lines) else "",
        datum=next(iter(datums.values())) if len(datums) == 1 else None,
    )


def _units(lines: Iterable[str]) -> set[str]:
    """From `Depths in feet` or `Unit: m`. A line with a figure, as `Total depth (m): 3500`, is about that."""
    plain = [line for line in lines if not re.search(r"[:=\t@]\s*[-+]?\d", line)]
    return {parse_depth_heading(match[1]).unit for line in plain for match in _UNIT.finditer(line)}


def _depth_kind(lines: Sequence[str]) -> str:
    """TVD or TVDSS, if the titles say that of the depths and never speak of measured ones."""
    text = " ".join(line for line in lines if not re.search(r"\d|reference|datum", line, re.I))
    if re.search(r"\b(m|ft)?md\b|measured", text, re.I):
        return ""
    if re.search(r"tvd ?ss|sstvd|sub-?sea|elevations|below (mean )?sea", text, re.I):
        return "TVDSS"
    return "TVD" if re.search(r"tvd\b|vertical depth", text, re.I) else ""


def _datum(line: str) -> Quantity | None:
    """The rig's height above sea level. A bare `KB: 25 ft` is not taken, as it may be above the ground."""
    for label in re.finditer(_RIG, line, re.I):
        # The statement runs to the end of the first cell with a figure and its unit in it.
        rest = re.match(r"[^\d]*\d[^\t]*(\t(m|ft)\b)?", line[label.start() :])
        text = line[: label.start()].rpartition("\t")[2][-15:] + (rest[0] if rest else "")
        if "@" in text:  # as in `GL 3095 + KB 25 @ 3120.0usft`
            text = text.partition("@")[2]
        elif not re.search(r"elev|msl|\basl|sea level", text, re.I) or re.search(
            r"ground|\bgl\b", text, re.I
        ):
            continue
        if match := _HEIGHT.search(text):
            number, unit = match.groups()
        elif match := re.search(rf"[(\[]{_LENGTH}[)\]][\s:=]*(\d[\d.,]*)", text, re.I):
            unit, number = match.groups()
        else:
            continue
        if is_number(number):  # no rig floor is 3.012 ft up, so 3,012 has a thousands mark
            mark = "." if could_be_grouped(number) and len(number) == 5 else None
            return Q(float(plain_number(number, mark)), parse_depth_heading(unit).unit)
    return None


def apply_titles(facts: TitleFacts, columns: Sequence[Column], source: str) -> None:
    """Give the columns of depths what the titles say of them. A column's own heading wins."""
    # A title that speaks of TVDSS is explained by a column of it.
    is_explained = any(depth_heading(column).axis in ("vertical", "subsea") for column in columns)
    for column in columns:
        heading = depth_heading(column)
        is_count_rate = column.name == "SS"  # of a short-spaced detector
        if column.is_text or not heading.is_about_depth or heading.axis == "time" or is_count_rate:
            continue
        if facts.depth_kind and not heading.axis and not is_explained:
            column.description = f"{column.description} {facts.depth_kind}".strip()
        if facts.depth_unit and is_blank(column.unit) and not heading.unit:
            column.unit = facts.depth_unit
        elif facts.depth_unit and heading.unit not in ("", facts.depth_unit) and known_unit(column.unit, "m"):
            warn(
                f"{source}: its title gives depths in {facts.depth_unit}, but the heading of {column.name} "
                f"says {heading.unit}, which is used. If that is wrong, give --unit (units= in Python)."
            )
