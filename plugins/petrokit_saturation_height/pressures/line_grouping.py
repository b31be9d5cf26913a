"""The search for which test is on which line: a beam search over splits, joins and moved boundaries."""

from collections.abc import Iterable, Iterator
from itertools import combinations, groupby

import numpy as np

import petrokit as pk
from petrokit_saturation_height.arguments import Flags
from petrokit_saturation_height.pressures.contacts_and_barriers import Interpretation, interpret
from petrokit_saturation_height.pressures.robust_lines import Grouping, Lines, Tests, fit_lines

_BEAM = 2  # interpretations that are varied in each round
_SHORTLIST = 40  # of a round's groupings, that are interpreted in full
_PATIENCE = 2  # rounds with no gain before it stops, since some gains take two steps
_MOST_CUTS = 24  # tried along one line
_NEARBY = 5  # tests by which a boundary is moved each way
_MOST_CELLS = 20_000  # groupings times tests that are fitted at once
_MOST_TESTS_CUT = 120  # in a larger field, lines are cut only well by well
_NEGLIGIBLE = 8.0  # how far below the best score an interpretation no longer counts


def _tidied(grouping: Grouping) -> Grouping:
    """With lines numbered from the top down and none empty, so that equal groupings look equal."""
    order = list(dict.fromkeys(grouping.line.tolist()))
    number = np.zeros(len(grouping.kinds), dtype=np.intp)
    number[order] = range(len(order))
    kinds = [grouping.kinds[line] for line in order]
    firsts = {kind % 3: kind for kind in reversed(kinds)}
    renamed = tuple(kind % 3 + 3 * (kind != firsts[kind % 3]) for kind in kinds)
    return Grouping(number[grouping.line], renamed)


def _moved(grouping: Grouping, rows: Flags, line: int) -> Grouping:
    return Grouping(np.where(rows, line, grouping.line), grouping.kinds)


def _on_new_line(grouping: Grouping, rows: Flags, kind: int) -> Grouping:
    return Grouping(np.where(rows, len(grouping.kinds), grouping.line), (*grouping.kinds, kind))


def _cuts(depth: pk.Array) -> pk.Array:
    """Depths between tests, with two tests or more on each side."""
    between = np.unique(((depth[1:-2] + depth[2:-1]) / 2)[depth[1:-2] < depth[2:-1]])
    return between[:: len(between) // _MOST_CUTS + 1]


def _splits(tests: Tests, grouping: Grouping) -> Iterator[Grouping]:
    """A line cut in two at a depth, with any fluid on either side; and a well given a line of its own."""
    is_large_field = len(tests) > _MOST_TESTS_CUT and np.ptp(tests.well) > 0
    for line, kind in enumerate(grouping.kinds):
        own = grouping.line == line
        others = [fluid for fluid in range(3) if fluid != kind % 3]
        for cut in () if is_large_field else _cuts(tests.depth[own]):
            for new in (kind, *others, (kind + 3) % 6):
                yield _on_new_line(grouping, own & (tests.depth > cut), new)
            for new in others:
                yield _on_new_line(grouping, own & (tests.depth < cut), new)
        if len(wells := np.unique(tests.well[own])) > 1:
            yield from (_on_new_line(grouping, own & (tests.well == well), kind) for well in wells)


def _lines_of_bad_tests(tests: Tests, lines: Lines) -> Iterator[Grouping]:
    """Neighbouring tests that are all off their line may be a compartment of their own."""
    grouping = lines.grouping
    for well in np.unique(tests.well):
        rows = np.flatnonzero(tests.well == well)
        for (is_kept, line), alike in groupby(rows, lambda row: (lines.kept[row], grouping.line[row])):
            run = np.isin(np.arange(len(tests)), list(alike))
            if not is_kept and run.sum() > 1:
                below = (grouping.line == line) & (tests.well == well) & (tests.depth > tests.depth[run][-1])
                parted = _on_new_line(grouping, below, grouping.kinds[line])
                yield from (_on_new_line(parted, run, fluid) for fluid in range(3))


def _relabellings(grouping: Grouping) -> Iterator[Grouping]:
    """Two lines joined; and another fluid for one line, or for all the lines of a kind."""
    for first, second in combinations(range(len(grouping.kinds)), 2):
        yield _moved(grouping, grouping.line == second, first)
        yield _moved(grouping, grouping.line == first, second)
    for line, kind in enumerate(grouping.kinds):
        for new in range(6):
            yield grouping._replace(kinds=(*grouping.kinds[:line], new, *grouping.kinds[line + 1 :]))
            yield grouping._replace(kinds=tuple(new if old == kind else old for old in grouping.kinds))


def _moved_boundaries(tests: Tests, found: Interpretation) -> Iterator[Grouping]:
    """Each boundary a few tests up or down; and the tests around it given to the fluid that lies between."""
    grouping = found.lines.grouping
    for boundary in found.boundaries:
        both = np.isin(grouping.line, (boundary.upper, boundary.lower))
        depths = np.unique(tests.depth[both])
        at = int(np.searchsorted(depths, boundary.base))
        nearby = depths[max(at - _NEARBY, 1) : at + _NEARBY + 1]
        for cut in nearby:
            yield _moved(_moved(grouping, both, boundary.upper), both & (tests.depth >= cut), boundary.lower)
        if found.lines.fluid(boundary.lower) - found.lines.fluid(boundary.upper) == 2:
            for top, base in combinations(nearby, 2):
                if top <= boundary.base and base >= boundary.top:
                    yield _on_new_line(grouping, both & (tests.depth >= top) & (tests.depth <= base), 1)


def _is_in_one_piece(tests: Tests, grouping: Grouping) -> bool:
    """Whether no line stops and starts again down a well."""
    pieces = (tests.well * len(grouping.kinds) + grouping.line)[np.argsort(tests.well, kind="stable")]
    return bool(np.count_nonzero(pieces[1:] != pieces[:-1]) + 1 == len(set(pieces.tolist())))


def _rough_score(lines: Lines) -> float:
    """A quick stand-in for the score: a contact costs about 1, and a barrier about 5."""
    kinds = lines.grouping.kinds
    return lines.log_evidence - 5 * len(kinds) + 4 * len({kind % 3 for kind in kinds})


def _each_well_alone(tests: Tests) -> Grouping:
    line = np.zeros(len(tests), dtype=np.intp)
    kinds: tuple[int, ...] = ()
    for well in np.unique(tests.well):
        own = group_into_lines(tests.only(tests.well == well))[0].lines.grouping
        line[tests.well == well] = own.line + len(kinds)
        kinds += own.kinds
    return Grouping(line, kinds)


def group_into_lines(tests: Tests) -> list[Interpretation]:
    """The interpretations that are likely enough to count, the best first."""
    tried: set[tuple[bytes, tuple[int, ...]]] = set()
    # Groupings that differ only in where their bad tests are put are one interpretation.
    found: dict[tuple[bytes, tuple[int, ...]], Interpretation] = {}

    def consider(groupings: Iterable[Grouping]) -> None:
        new = []
        for grouping in map(_tidied, groupings):
            if (key := (grouping.line.tobytes(), grouping.kinds)) not in tried:
                tried.add(key)
                new += [grouping] if _is_in_one_piece(tests, grouping) else []
        size = _MOST_CELLS // len(tests) + 1
        fits = [lines for at in range(0, len(new), size) for lines in fit_lines(tests, new[at : at + size])]
        hopeless = max((_rough_score(one.lines) for one in ranked()[:1]), default=-np.inf) - 1.5 * _NEGLIGIBLE
        for place, lines in enumerate(sorted(fits, key=_rough_score, reverse=True)[:_SHORTLIST]):
            if np.isfinite(lines.log_evidence) and (place < _BEAM or _rough_score(lines) > hopeless):
                one = interpret(tests, lines)
                key = np.where(lines.kept, lines.grouping.line, -1).tobytes(), lines.grouping.kinds
                if key not in found or one.score > found[key].score:
                    found[key] = one

    def ranked() -> list[Interpretation]:
        return sorted(found.values(), key=lambda one: -one.score)

    consider(Grouping(np.zeros(len(tests), dtype=np.intp), (fluid,)) for fluid in range(3))
    if len(np.unique(tests.well)) > 1:
        consider([_each_well_alone(tests)])
    varied: set[Interpretation] = set()
    idle = 0
    while idle < _PATIENCE:
        best = ranked()[0].score
        for one in [one for one in ranked() if one not in varied][:_BEAM]:
            varied.add(one)
            grouping = one.lines.grouping
            changes = _splits(tests, grouping), _relabellings(grouping), _moved_boundaries(tests, one)
            consider(new for change in (*changes, _lines_of_bad_tests(tests, one.lines)) for new in change)
        idle = idle + 1 if ranked()[0].score <= best else 0
    return [one for one in ranked() if one.score > best - _NEGLIGIBLE]
