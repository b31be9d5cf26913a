"""Picks to intervals: following the hole down, through tops, bases and formations that are met again."""

import math
import re
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from petrokit._base.errors import warn
from petrokit._base.names import listing

_EDGE = re.compile(r"(?:(top|base)[ _](?:of )?)?(.+?)(?:[ _](top|base))?", re.IGNORECASE | re.DOTALL)


class Pick(NamedTuple):
    """A row of a tops file, or the interval that comes of it."""

    name: str  # empty where the rock below belongs to no zone
    top: float
    base: float = math.nan
    absent: bool = False  # marks a place but has no rock of its own
    faulted: bool = False
    rank: int = 0  # a group's is above a formation's, so that its formations do not end it
    is_surface: bool = False  # starts a zone, though it is called a base


def name_and_edge(label: str) -> tuple[str, str]:
    """`Hugin Base` is Hugin and base. The edge is empty if the label has none."""
    match = _EDGE.fullmatch(label) if len(label) < 200 else None
    return (match[2], (match[1] or match[3] or "").lower()) if match else (label, "")


def _without_top(label: str) -> str:
    name, edge = name_and_edge(label)
    return name if edge == "top" else label


def _key(pick: Pick) -> str:
    return name_and_edge(pick.name)[0].casefold()


def _is_base(pick: Pick) -> bool:
    """A row with a base of its own is an interval, whatever it is called."""
    return name_and_edge(pick.name)[1] == "base" and math.isnan(pick.base) and not pick.is_surface


def intervals(picks: list[Pick], bottom: float, source: str) -> list[Pick]:
    """Each zone runs to its base, else to the next pick. Of picks at one depth, the last has the rock."""
    says_top = sum(name_and_edge(pick.name)[1] == "top" for pick in picks) > len(picks) / 3
    if says_top:
        picks = [pick._replace(name=_without_top(pick.name)) for pick in picks]
    picks = sorted(picks, key=lambda pick: (pick.top, not pick.absent))
    entries = list(_entries(_without_lone_bases(picks, says_top, source), source))
    found = []
    ends: dict[int, float] = {}  # for each rank, the next pick below that ends a zone of that rank
    ranks = {pick.rank for pick in entries}
    for pick in reversed(entries):
        if pick.name:
            end = ends.get(pick.rank, max(bottom, pick.top))
            found.append(pick._replace(base=end) if math.isnan(pick.base) else pick)
        ends |= {rank: pick.top for rank in ranks if rank <= pick.rank or not pick.name}
    return found[::-1]


def _without_lone_bases(picks: list[Pick], says_top: bool, source: str) -> list[Pick]:
    """A base with no top ends the zone above it. Only a surface such as `Base Tertiary` also starts one."""
    topped = {_key(pick) for pick in picks if not _is_base(pick)}
    lone = [pick for pick in picks if _is_base(pick) and _key(pick) not in topped]
    surfaces = [pick for pick in lone if not says_top and pick.name.casefold().startswith("base")]
    if surfaces:
        names = listing(dict.fromkeys(pick.name for pick in surfaces), 8)
        warn(f"{source}: there is no top for {names}, so a zone of that name holds the rock below that base.")
    if dropped := [pick for pick in lone if pick not in surfaces]:
        names = listing(dict.fromkeys(f"{pick.name} at {pick.top:g}" for pick in dropped), 8)
        warn(f"{source}: there is no top for {names}, so no zone. The zone above runs down to it.")
    return [pick._replace(is_surface=True) if pick in surfaces else pick for pick in picks]


def _entries(picks: list[Pick], source: str) -> Iterator[Pick]:
    """The picks at which the hole enters a zone, or with no name leaves all zones."""
    inside = ""  # the zone that the hole is in
    left_by_base: dict[str, Pick] = {}  # each zone's own top pick, once the hole has left through its base
    tops_seen: dict[str, Pick] = {}
    over: dict[str, Pick | None] = {}  # the zone from which each was first entered
    climbing = False
    for depth, group in groupby(picks, key=lambda pick: pick.top):
        here = list(group)
        tops = [pick for pick in here if not _is_base(pick)]
        bases = [_key(pick) for pick in here if _is_base(pick)]
        again = [key for key in bases if key in left_by_base and key != inside]
        if again and all(_key(pick) == inside for pick in tops):
            # Meeting the base of a zone that lies above, from the rock below it, is climbing into that zone.
            tops, climbing = [left_by_base.pop(again[0])._replace(top=depth)], True
            warn(
                f"{source}: at {depth:g} the well meets the base of {tops[0].name} again, from below, "
                f"so it is taken to be back in {tops[0].name}."
            )
        elif climbing and [_key(pick) for pick in here] == [inside] and tops and not tops[0].faulted:
            above = over[inside]  # it climbs on, out through the top
            tops = [above._replace(top=depth) if above else Pick("", depth)]
        else:
            climbing = False
            tops_seen |= {_key(pick): pick for pick in tops if _key(pick) not in tops_seen}
            left_by_base |= {key: tops_seen[key] for key in bases if key in tops_seen}
        if len(bases) == 1 and len(tops) > 1 and bases[0] != inside:
            # A top and a base at one depth: that zone has pinched out, and the other has the rock.
            tops.sort(key=lambda pick: _key(pick) != bases[0])
        for pick in tops:
            over.setdefault(_key(pick), tops_seen.get(inside))
            yield pick
        if not tops:
            yield Pick("", depth)
        inside = _key(tops[-1]) if tops else ""
