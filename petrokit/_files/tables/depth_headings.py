"""What a heading says about depth, and which of a table's columns is the measured depth.

A heading is read word by word, with its unit and description, so that `Top (mTVDSS)`, `lsuBottomDepth` and
`Measured Depth, ft KB` need no entry of their own.
"""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Literal, NamedTuple

import numpy as np

from petrokit._base.errors import warn
from petrokit._files.frame import Column
from petrokit._units.spellings import is_blank, known_unit
from petrokit._units.unit import LENGTH

Axis = Literal["", "measured", "vertical", "subsea", "time", "thickness"]
Edge = Literal["", "top", "base"]

_VOCABULARY = {
    "depth": "depth depths dept dpth tdep profundidade profundidad profondeur prof tiefe teufe "
    "глубина глуб dybde diepte 深度",
    "measured": "md measured meas dmea mdepth ah ahd along",
    "vertical": "tvd tv vertical vert",
    "subsea": "ss subsea sea msl amsl bsl asl elev elevation altitude z",
    "time": "twt owt time",
    "thickness": "thickness thick thk isopach isochore tvt tst espessura espesor мощность",
    "top": "top tops topt topo tope start entry кровля",
    "base": "base bottom bot btm topb end stop exit подошва",
    "from": "from von",
    "to": "to bis",
    "rig": "kb rkb rt df brt bdf",
    "m": "m meter meters metre metres м",
    "ft": "ft feet foot usft",
    "shifted": "log elog wireline logger loggers shifted corrected corr adjusted",
    "source": "core plug sample driller drillers drilled survey station hole mid pick marker formation fm "
    "zone interval lsu gross actual",
    "filler": "of in below true sub level s",
}
_MEANINGS = {word: meaning for meaning, words in _VOCABULARY.items() for word in words.split()}
# Letters that mean something only on their own are not looked for inside a longer word.
_PART = re.compile("|".join(sorted(_MEANINGS.keys() - {"z", "s", "in"}, key=len, reverse=True)))
_WORD = re.compile(r"[^\W\d_]+|\d+")
_AXES: tuple[Axis, ...] = ("time", "thickness", "subsea", "vertical", "measured")
AXIS_IN_WORDS = {
    "vertical": "a vertical depth",
    "subsea": "a depth or height from sea level",
    "time": "a time",
    "thickness": "a thickness",
}


class DepthHeading(NamedTuple):
    """`axis` is what the column is measured along, and is empty for a bare `Depth` or `Top`."""

    axis: Axis
    edge: Edge
    unit: str  # m or ft, where one of the words is that
    meanings: frozenset[str]  # of all its words; see _VOCABULARY
    has_other_words: bool  # as `Water depth` and `Top Hugin` have

    @property
    def is_about_depth(self) -> bool:
        """Whether it names a depth, a top, a base or a thickness, and nothing else."""
        return not self.has_other_words and bool(self.axis or self.edge or "depth" in self.meanings)

    @property
    def may_be_measured(self) -> bool:
        return self.axis in ("", "measured")


def word_meanings(word: str) -> list[str]:
    """The meanings of a word's parts, as in TVDSS or TopMD. A part outside the vocabulary is 'other'."""
    if word == "mD":  # millidarcies
        return ["other"]
    folded = word.casefold()
    if folded in _MEANINGS:
        return [_MEANINGS[folded]]
    if "".join(parts := _PART.findall(folded)) == folded:
        return [_MEANINGS[part] for part in parts]
    humps = re.split(r"(?<=[a-z])(?=[A-Z])", word)
    return [meaning for hump in humps for meaning in word_meanings(hump)] if len(humps) > 1 else ["other"]


def _meanings(text: str) -> set[str]:
    text = re.sub(r"(?i)\be-log", "elog", text[:200])
    return {meaning for word in _WORD.findall(text) for meaning in word_meanings(word)}


@lru_cache(maxsize=4096)
def parse_depth_heading(name: str, unit: str = "", description: str = "") -> DepthHeading:
    said = _meanings(re.sub(r"_\d$", "", name))  # a second Depth is called Depth_2
    described = _meanings(description)
    if "other" in said and {"measured", "depth"} <= described and "other" not in described:
        said = described  # an unknown mnemonic under `Measured Depth`
    has_other_words = "other" in said
    if said & {"depth", "top", "base", "from", "to", *_AXES}:
        said |= _meanings(unit)
        if not said.intersection(_AXES):
            said |= described.intersection(_AXES)
        if not _edge(said):
            said |= described & {"top", "base"}
    axis: Axis = next((axis for axis in _AXES if axis in said), "")
    if axis == "subsea" and "measured" in said and "vertical" not in said:
        axis = "measured"  # along the hole, though from sea level
    length = "ft" if "ft" in said else "m" if "m" in said else ""
    return DepthHeading(axis, _edge(said), length, frozenset(said), has_other_words)


def _edge(said: set[str]) -> Edge:
    if said & {"top", "base"}:
        return "base" if "base" in said else "top"
    if said & {"rig", "subsea"}:  # `Depth from KB`
        return ""
    return "top" if "from" in said else "base" if "to" in said else ""


def depth_heading(column: Column) -> DepthHeading:
    return parse_depth_heading(column.name, column.unit, column.description)


def names_a_depth(heading: DepthHeading) -> bool:
    """Whether it is the depth of a point: not a top or a base, and not only TVD."""
    is_depth = "depth" in heading.meanings or heading.axis == "measured"
    return is_depth and heading.is_about_depth and not heading.edge


def depth_column(columns: Sequence[Column]) -> Column | None:
    """The column of measured depth. Failing that, one called just Depth, whatever else is said of it."""
    numbers = [column for column in columns if column.values.ndim == 1 and not column.is_text]
    depths = [
        column
        for column in numbers
        if names_a_depth(parse_depth_heading(column.name, "", "")) or names_a_depth(depth_heading(column))
        if parse_depth_heading(column.name).may_be_measured and not _is_permeability(column)
    ]
    depths.sort(key=_doubtfulness)
    if len(depths) > 1 and _is_the_measured_one(depths[1], depths[0]):
        return depths[1]
    return depths[0] if depths else None


def _doubtfulness(column: Column) -> tuple[bool, bool, bool, bool]:
    heading = depth_heading(column)
    return (
        not heading.may_be_measured,
        bool(heading.edge),
        "subsea" in heading.meanings,
        bool(heading.meanings & {"shifted", "source"}),
    )


def _is_permeability(column: Column) -> bool:
    """A column called MD holds millidarcies if its unit says so, or if its values leap about as they do."""
    if column.name.casefold() != "md":
        return False
    if not is_blank(column.unit):
        unit = known_unit(column.unit, "m")
        return unit is not None and unit.dimensions != LENGTH
    values = column.values[column.values > 0]
    leaps = np.diff(np.log10(values))
    return bool(min(np.sum(leaps > 0.5), np.sum(leaps < -0.5)) > len(values) / 6)


def _is_the_measured_one(second: Column, first: Column) -> bool:
    """Of Depth and MD side by side, the values tell which is along the hole: MD is never the shorter."""
    if _doubtfulness(second) != _doubtfulness(first) or first.unit not in ("", second.unit):
        return False
    known = (first.values > -999) | (second.values > 0)
    longer = (second.values - np.abs(first.values))[known & np.isfinite(first.values + second.values)]
    axes = depth_heading(first).axis, depth_heading(second).axis
    if axes == ("", "measured"):
        return bool(len(longer) and longer.min() > -0.1 and longer.max() > 1)
    return axes == ("measured", "") and bool(len(longer) and np.median(longer) > 1)  # that MD is mD


def warn_of_doubtful_depth(depth: Column, columns: Sequence[Column], source: str) -> None:
    """Say so if the file gives reason to think that `depth` is not the logs' measured depth."""
    heading = depth_heading(depth)
    fix = "Give the file a column of measured depth, called MD."
    valid = depth.values[np.isfinite(depth.values)]
    if not heading.may_be_measured:
        warn(f"{source}: {depth.name} is {AXIS_IN_WORDS[heading.axis]}, and is the only depth. {fix}")
    elif "subsea" in heading.meanings:
        warn(f"{source}: {depth.name} counts from sea level, but logs count from the rig. It is not shifted.")
    elif len(valid) and (valid < 0).all():
        warn(f"{source}: {depth.name} is negative, like an elevation, but is taken as measured depth. {fix}")
    elif "shifted" not in heading.meanings:
        for other in columns:
            if names_a_depth(its := depth_heading(other)) and "shifted" in its.meanings:
                warn(
                    f"{source}: {depth.name} is taken as the depth, and not {other.name}. "
                    "To use that one, make it the only column whose heading says depth."
                )
