"""Tries the fixes that a message offers, so that it offers none that would only lead to an error."""

from collections.abc import Callable, Sequence

from petrokit._language.errors import Fault, Fix, Source, Span, edited

# Each trial checks the whole script again, so there are limits.
_MOST_CHARACTERS = 20_000
_MOST_FAULTS = 5


def keep_fixes_that_run(
    groups: Sequence[Sequence[Fault]], source: Source, runs: Callable[[str], bool]
) -> None:
    """The faults of a group must be mended together, as a script's errors must. Each warning is a group."""
    if len(source.text) <= _MOST_CHARACTERS:
        for group in groups[:_MOST_FAULTS]:
            _sift(group, source, runs)


def _sift(faults: Sequence[Fault], source: Source, runs: Callable[[str], bool]) -> None:
    """A fix is tried with the first fix of each other fault. Where none of a fault's runs, all are kept."""
    offered = [[fix for fix in fault.fixes if isinstance(fix, Fix)] for fault in faults]
    if not all(offered) or len(faults) > _MOST_FAULTS or any(f.span.source is not source for f in faults):
        return
    whole = Span(source, 0, len(source.text))
    for fault, own in zip(faults, offered, strict=True):
        others = [edit for fixes in offered if fixes is not own for edit in fixes[0].options[0]]
        tried = [
            fix._replace(options=[edits for edits in fix.options if runs(edited(whole, [*edits, *others]))])
            if isinstance(fix, Fix)
            else fix
            for fix in fault.fixes
        ]
        if any(isinstance(fix, Fix) and fix.options for fix in tried):
            fault.fixes = [fix for fix in tried if not isinstance(fix, Fix) or fix.options]
