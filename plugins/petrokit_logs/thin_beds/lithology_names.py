"""Which of a core description's lithology names are sand."""

import difflib
import re
from collections.abc import Collection

import numpy as np

import petrokit as pk

SAND, OTHER, NO_CORE = 1.0, 0.0, np.nan

# Nouns only: a sandy mudstone is a mudstone, and a shaly sandstone a sandstone.
_SAND_WORDS = frozenset(["sand", "sandstone", "sst", "ss", "sd", "arenite", "arkose", "greywacke"])
_OTHER_WORDS = frozenset(
    [
        *("shale", "sh", "mud", "mudstone", "mudrock", "mdst", "clay", "claystone", "clst"),
        *("silt", "siltstone", "slst", "sltst", "marl", "limestone", "lst", "ls", "chalk", "dolomite"),
        *("dolostone", "coal", "anhydrite", "halite", "salt", "chert", "tuff"),
    ]
)
# A sandstone with one of these may or may not be net, and only the user can say.
_DOUBTFUL_WORDS = frozenset(
    ["cemented", "cement", "tight", "non", "not", "no", "interbedded", "heterolithic"]
)
_NO_CORE = frozenset(
    [
        *("", "nc", "nr", "no core", "no recovery", "not recovered", "not cored", "not described", "no data"),
        *("core loss", "lost core", "lost", "missing", "missing core", "gap", "unknown", "preserved"),
    ]
)
# Thomas Martin's public descriptions of turbidite core: sandstone that is plain, oil-stained, bad or
# clay-prone, then sandy mudstone and mudstone. So short a code is trusted only among its fellows.
_TURBIDITE_CODES = {"s": SAND, "os": SAND, "bs": SAND, "is": SAND, "ih": OTHER, "sh": OTHER}
_MAX_LISTED = 20


def _words(name: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", name.casefold()))


def _recognise(words: str) -> float | None:
    """What a name says by itself; None if it is unknown, or names both sand and other rock."""
    # In 'clay-rich sandstone' and 'silt prone sand', the first noun only describes the second.
    nouns = re.sub(r"\w+ (rich|prone|bearing|free|poor)\b", "", words).split()
    singular = {*nouns, *(noun.removesuffix("s") for noun in nouns)}
    sand, other = bool(singular & _SAND_WORDS), bool(singular & _OTHER_WORDS)
    if sand == other or (sand and singular & _DOUBTFUL_WORDS):
        return None
    return SAND if sand else OTHER


def _listed(names: Collection[str]) -> str:
    shown = ", ".join(f"'{name}'" for name in list(names)[:_MAX_LISTED])
    return shown + (f" and {len(names) - _MAX_LISTED} more" if len(names) > _MAX_LISTED else "")


def _as_listed(rocks: dict[str, str], sand_names: str) -> dict[str, float]:
    listed = {_words(name) for name in sand_names.split(";" if ";" in sand_names else ",")} - {""}
    if rocks and listed.isdisjoint(rocks.values()):
        raise pk.PetrokitError(
            f"The core has none of the sand names {_listed(sorted(listed))}. It has {_listed(rocks)}. "
            "Part names with commas, or with semicolons if a name has a comma in it."
        )
    # One list serves a whole field, so a name that this core lacks is a fault only if it looks misspelt.
    unlisted = [words for words in rocks.values() if words not in listed]
    for absent in sorted(listed.difference(rocks.values())):
        if near := difflib.get_close_matches(absent, unlisted, 1, 0.85):
            pk.warn(
                f"The core has no '{absent}'. Its '{near[0]}' is not counted as sand; check the spelling."
            )
    plain_sands = [name for name, words in rocks.items() if _recognise(words) == SAND]
    if plain_sands and not any(_recognise(words) == SAND for words in listed):
        pk.warn(f"Only the listed names count as sand, which leaves out {_listed(plain_sands)}.")
    return {name: SAND if words in listed else OTHER for name, words in rocks.items()}


def _by_meaning(rocks: dict[str, str]) -> dict[str, float]:
    if set(rocks.values()) <= set(_TURBIDITE_CODES):
        return {name: _TURBIDITE_CODES[words] for name, words in rocks.items()}
    known = {name: share for name, words in rocks.items() if (share := _recognise(words)) is not None}
    if unknown := [name for name in rocks if name not in known]:
        raise pk.PetrokitError(
            f"It is not plain whether the core's {_listed(unknown)} should count as sand. List every name "
            'that should: --set "SAND_NAMES=NAME, NAME", or sand_names= in describe_core. '
            f"The core has {_listed(rocks)}. A column SAND of 1 and 0 would serve too."
        )
    return known


def classify(names: Collection[str], sand_names: str) -> dict[str, float]:
    """SAND, OTHER or NO_CORE for each name: by the user's list of sands if there is one, else by meaning."""
    rocks = {name: _words(name) for name in names if _words(name) not in _NO_CORE}
    shares = _as_listed(rocks, sand_names) if sand_names.strip() else _by_meaning(rocks)
    return {name: shares.get(name, NO_CORE) for name in names}
