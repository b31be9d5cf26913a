"""Names in messages: suggestions for mistyped ones, lists and counts."""

import difflib
from collections.abc import Iterable


def nearest(name: str, choices: Iterable[str], count: int = 3, cutoff: float = 0.6) -> list[str]:
    """The choices most like the name, the best first, ignoring case."""
    by_folded = {choice.casefold(): choice for choice in choices}
    # The name is cut short, since the time to match grows with the square of its length.
    found = difflib.get_close_matches(name[:100].casefold(), by_folded, count, cutoff)
    return [by_folded[match] for match in found]


def did_you_mean(name: str, choices: Iterable[str]) -> str:
    """A sentence that starts with a space, or nothing where no choice is near."""
    found = nearest(name, choices)
    return f" Did you mean {' or '.join(found)}?" if found else ""


def listing(names: Iterable[str], most: int = 30) -> str:
    """'GR, RHOB and 12 more', or 'none'."""
    names = list(names)
    more = f" and {len(names) - most} more" if len(names) > most else ""
    return (", ".join(names[:most]) or "none") + more


def counted(count: int, noun: str) -> str:
    """'1 well', or '1,200 wells'."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
