"""Recognises a curve that has none of its family's mnemonics, by its name, unit and description together."""

import re
import tomllib
from functools import cache, lru_cache
from typing import NamedTuple

import attrs

from petrokit._units.families import Family, built_in_family, family_named
from petrokit._units.registry import unit_data
from petrokit._units.spellings import known_unit, parse_unit


class Recognised(NamedTuple):
    family: Family
    rank: int  # among the recognised curves of that family; the lowest is best


@attrs.frozen
class _Rule:
    """One family's entry in recognition.toml, which explains the fields."""

    family: Family
    names: list[str] = attrs.field(factory=list)
    pattern: str = ""
    words: str = ""
    unless: str = ""
    never: str = ""
    units: list[str] = attrs.field(factory=list)
    relative: list[str] = attrs.field(factory=list)

    def takes(self, unit: str) -> bool:
        parsed = known_unit(unit, self.family.unit)
        if parsed is None or not parsed.symbol:
            return False
        return parsed.symbol in self.units if self.units else parsed.fits(parse_unit(self.family.unit))


class _Rules(NamedTuple):
    by_family: dict[str, _Rule]
    suffix: re.Pattern[str]
    unless: str


@cache
def _rules() -> _Rules:
    table = tomllib.loads(unit_data("recognition.toml"))
    rules = {}
    for name, row in table["families"].items():
        family = family_named(name, with_plugins=False)
        assert family is not None, name
        rules[name] = _Rule(family, **row)
    # A run's number may follow directly, but not a two-letter name: DT1 is shear, and RT10 is shallow.
    suffix = re.compile(rf"(?:_(?:{'|'.join(table['suffixes'])}|\d)|(?<=[A-Z]{{3}})\d|(?<=^GR)\d)$")
    return _Rules(rules, suffix, table["unless"])


def _in_words(text: str) -> str:
    """`DeepRes (LWD)` as `deep res lwd`."""
    parted = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text[:200])
    return " ".join(re.findall(r"[^\W_]+", parted.lower()))


def _says(words: str, text: str) -> bool:
    return bool(words) and re.search(rf"\b(?:{words})\b", text) is not None


def _spellings(name: str) -> list[str]:
    """The name, the name with no signs (GAM(NAT) as GAMNAT), and what is left as each suffix is taken off."""
    stem = re.sub(r"[\W_]+", "_", name[:60].upper()).strip("_")
    found = [stem, stem.replace("_", "")]
    while (shorter := _rules().suffix.sub("", stem)) != stem:
        found.append(stem := shorter)
    return found


def _rank_by_name(rule: _Rule, name: str) -> int | None:
    spellings = _spellings(name)
    for spelling in spellings:
        if spelling in rule.names:
            return 1 + rule.names.index(spelling)
        if (family := built_in_family(spelling)) is not None:
            return 0 if family is rule.family else None
    return 1 + len(rule.names) if rule.pattern and re.fullmatch(rule.pattern, spellings[0]) else None


def _best_rule(rules: list[_Rule], name: str, description: str) -> Recognised | None:
    """Of rules that suit the unit, the one that the name and the description point to."""
    named = _in_words(name)
    # An equation, which petrokit writes as a computed curve's description, names its inputs and not itself.
    described = "" if "=" in description else _in_words(description).lstrip("0123456789 ")
    both = f"{named}; {described}"
    if _says(_rules().unless, both):
        return None
    rules = [rule for rule in rules if not (_says(rule.unless, both) or _says(rule.never, both))]
    in_words = [rule for rule in rules if _says(rule.words, named) or _says(rule.words, described)]
    for rule in in_words or rules:  # contractors reuse mnemonics, so words outrank them
        if (rank := _rank_by_name(rule, name)) is not None:
            return Recognised(rule.family, rank)
    return Recognised(in_words[0].family, 2 + len(in_words[0].names)) if in_words else None


@lru_cache(maxsize=4096)
def recognise(name: str, unit: str, description: str) -> Recognised | None:
    """The family of a curve whose unit suits it, and whose name or description says that it is one.

    >>> from petrokit._units.recognition import recognise
    >>> recognise("C1", "in", "").family.name, recognise("C1", "ppm", "Methane")
    ('caliper', None)
    """
    if not unit:
        return None
    return _best_rule([rule for rule in _rules().by_family.values() if rule.takes(unit)], name, description)


@lru_cache(maxsize=4096)
def recognise_by_name(name: str, description: str) -> Recognised | None:
    """The family that the name or the description suggests, whatever the unit."""
    return _best_rule(list(_rules().by_family.values()), name, description)


def is_relative_scale(family: Family, unit: str) -> bool:
    """Whether the unit measures what the family does, though it does not convert: uR/h for a gamma ray."""
    rule = _rules().by_family.get(family.name)
    return rule is not None and unit in rule.relative


def is_overruled(family: Family, description: str) -> bool:
    """Whether the description shows that a mnemonic means something else here, as VS for vertical section."""
    rule = _rules().by_family.get(family.name) if description else None
    return rule is not None and _says(rule.never, _in_words(description))


def suits_unit(family: Family, unit: str) -> bool:
    """Whether a curve of this family could be in this unit."""
    rule = _rules().by_family.get(family.name, _Rule(family))
    return rule.takes(unit) or unit in rule.relative
