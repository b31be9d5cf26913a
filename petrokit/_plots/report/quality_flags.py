"""What the quality checks find in a well's logs: narrow red columns beside their tracks, and a table."""

from collections.abc import Sequence

import attrs
import numpy as np

from petrokit._language.outcome import Run
from petrokit._models.quality import Finding, inspect_well
from petrokit._objects.curve import Curve
from petrokit._objects.depth_unit import readable_figure
from petrokit._objects.display import rounded
from petrokit._objects.well import Well
from petrokit._plots.content.layout import Trace, Track, name_of
from petrokit._plots.report.markup import Markup, joined, table, tag

_MOST_COLUMNS = 12  # in one plot


def findings_of(run: Run) -> tuple[Sequence[Finding], Sequence[str]]:
    """Those in the logs that the script was given, and what kept any check from running."""
    outputs = {name.upper() for name in run.outputs}
    logs = [curve for curve in run.well.curves.values() if curve.name.upper() not in outputs]
    if not logs:
        return (), ()
    inspection = inspect_well(attrs.evolve(run.well, curves=logs))
    return inspection.findings, inspection.obstacles


def with_quality_flags(
    tracks: Sequence[Track], findings: Sequence[Finding], well: Well, top: float | None, base: float | None
) -> list[Track]:
    """After each track, a column for each problem that its curves have between these depths."""
    seen = [f for f in findings if top is None or base is None or (f.base > top and f.top < base)]
    flagged: list[Track] = []
    room = _MOST_COLUMNS
    for track in tracks:
        names = set(map(name_of, track._traces))
        problems: dict[str, list[Finding]] = {}
        for finding in (finding for finding in seen if finding.curve in names):
            problems.setdefault(finding.problem, []).append(finding)
        flags = [_flag(problem, found, well) for problem, found in problems.items()][:room]
        flagged += [track, *(Track((Trace(flag, color="red"),), 0.75) for flag in flags)]
        room -= len(flags)
    return flagged


def _flag(problem: str, findings: list[Finding], well: Well) -> Curve:
    depth = well.depth.values
    # A depth is flagged where more of the findings have begun than have ended.
    begun = np.searchsorted(np.sort([finding.top for finding in findings]) - 1e-4, depth)
    ended = np.searchsorted(np.sort([finding.base for finding in findings]) + 1e-4, depth)
    curves = ", ".join(dict.fromkeys(finding.curve for finding in findings))
    return Curve(f"{problem}: {curves}", begun > ended, depth=well.depth)


def quality_table(findings: Sequence[Finding], obstacles: Sequence[str], well: Well) -> Markup:
    """A row for each problem of each curve."""
    groups: dict[tuple[str, str], list[Finding]] = {}
    for finding in findings:
        groups.setdefault((finding.curve, finding.problem), []).append(finding)
    unit = readable_figure(1.0, well.depth.unit)[1]

    def length(value: float) -> str:
        return rounded(*readable_figure(value, well.depth.unit))

    lines = [
        [
            *key,
            str(len(found)),
            length(sum(finding.base - finding.top for finding in found)),
            length(min(finding.top for finding in found)),
            length(max(finding.base for finding in found)),
        ]
        for key, found in groups.items()
    ]
    ends = [f"{name} [{unit}]" if unit else name for name in ("length", "first at", "last at")]
    note = "A flag removes nothing unless the script does. The command petrokit qc lists each place."
    parts = (
        [table(["curve", "problem", "places", *ends], lines), tag("p", note, kind="facts")] if lines else []
    )
    return joined([*parts, *(tag("p", text, kind="facts") for text in obstacles)])
