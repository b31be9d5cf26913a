"""The customary colours and patterns of rocks and fluids. A pattern tells them apart on a grey print."""

import re
from typing import NamedTuple

from petrokit._plots.content import colours

Stroke = tuple[float, float, float, float]  # from x, y to x, y within a square tile of side 1
TILE = 0.125  # the tile's side on paper, in inches

_COURSES: tuple[Stroke, ...] = ((0, 0.25, 1, 0.25), (0, 0.75, 1, 0.75))
# A stroke of almost no length is a dot, since strokes have round ends.
PATTERNS: dict[str, tuple[Stroke, ...]] = {
    "dots": ((0.25, 0.25, 0.28, 0.25), (0.75, 0.75, 0.78, 0.75)),
    "dashes": ((0.05, 0.25, 0.5, 0.25), (0.5, 0.75, 0.95, 0.75)),
    "dots and dashes": ((0.05, 0.25, 0.5, 0.25), (0.75, 0.25, 0.78, 0.25), (0.25, 0.75, 0.28, 0.75)),
    "bricks": (*_COURSES, (0.25, 0.25, 0.25, 0.75), (0.75, 0.75, 0.75, 1.25)),
    "slanted bricks": (*_COURSES, (0.4, 0.25, 0.1, 0.75), (0.9, 0.75, 0.6, 1.25)),
    "waves": ((0.1, 0.55, 0.3, 0.4), (0.3, 0.4, 0.6, 0.6), (0.6, 0.6, 0.8, 0.45)),
    "diagonals": ((0, 1, 1, 0),),
    "crosses": ((0.25, 0.5, 0.75, 0.5), (0.5, 0.25, 0.5, 0.75)),
    "chevrons": ((0.25, 0.35, 0.5, 0.7), (0.5, 0.7, 0.75, 0.35)),
    # These stand for no rock, and so can mark any class.
    "uprights": ((0.5, 0, 0.5, 1),),
    "back diagonals": ((0, 0, 1, 1),),
    "lattice": ((0, 0, 1, 1), (0, 1, 1, 0)),
}


class Look(NamedTuple):
    """How an area is painted. `pattern` is a key of PATTERNS, or empty. `label` names it in a key."""

    colour: str
    pattern: str = ""
    label: str = ""
    alpha: float = 1.0


# Dark and light, so that the two differ in grey with no pattern, which a narrow band could not show.
HYDROCARBON = Look("#00734f", label="hydrocarbon")
WATER = Look("#9fd4f5", label="water")
MATRIX = Look("#fff6c2", label="matrix")  # plain, since dots would claim that it is sand

# Each rock's look, and the words and abbreviations that name it or its mineral.
_ROCKS = {
    Look("#ffe97a", "dots", "sandstone"): "sandstone sand sands sandstones sst ss sd quartz qtz",
    Look("#d9c79a", "dots and dashes", "siltstone"): "siltstone silt sltst slst slt",
    Look("#b3b3a6", "dashes", "shale"): "shale shales sh clay cl claystone clst mudstone mdst illite",
    Look("#b5c9bb", "waves", "marl"): "marl marlstone mrl",
    Look("#a9c4ee", "bricks", "limestone"): "limestone lime ls lst lmst calcite calc chalk chk",
    Look("#c3d0e6", "bricks", "carbonate"): "carbonate carb",
    Look("#dbb3de", "slanted bricks", "dolomite"): "dolomite dolo dol dolostone",
    Look("#f3c1c6", "diagonals", "anhydrite"): "anhydrite anhy anh gypsum",
    Look("#d8f0e6", "crosses", "salt"): "salt halite",
    Look("#f0b27a", "chevrons", "volcanic"): "tuff tf volcanic volcanics basalt",
    Look("#222222", "", "coal"): "coal lignite",
}
_ROCK_OF_WORD = {word: look for look, words in _ROCKS.items() for word in words.split()}


def rock_named(text: str) -> Look | None:
    """The rock that a description names: 'sandy mudstone' and 'SH.SLTY' are shale.

    Where it names several, as 'sand and shale' does, it is none of them.
    """
    words = re.findall(r"[a-z]+", text.casefold())
    if "." in text or text.count("-") > 1:  # a code, in which qualifiers follow the rock
        words = words[:1]
    rocks = {_ROCK_OF_WORD[word] for word in words if word in _ROCK_OF_WORD}
    return rocks.pop() if len(rocks) == 1 else None


def rock_of_volume(mnemonic: str) -> Look | None:
    """The rock that a curve such as VSH, VCALCITE or VOL_DOL is the volume of."""
    name = mnemonic.rpartition(".")[2].casefold()
    return rock_named(name) or rock_named(re.sub("^v(ol)?", "", name))


def look_of_class(index: int, label: str) -> Look:
    """For what has no customary look. Neighbours differ in both colour and pattern."""
    patterns = ("", "uprights", "back diagonals", "lattice")
    return Look(colours.of_class(index), patterns[index % len(patterns)], label, 0.5)
