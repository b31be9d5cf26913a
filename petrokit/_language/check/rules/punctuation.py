"""Text that parses, but not as a reader of other languages would take it."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from petrokit._language.check.context import Context
from petrokit._language.check.rules.rule import Script, rule
from petrokit._language.errors import Span
from petrokit._language.parse import tree
from petrokit._language.parse.syntax_errors import how_to_write


@rule(Script, "warns", "SXO = 0.5; SW = SXO = 1")
def chained_assignment(context: Context, place: Script) -> None:
    """A = B = 1 compares B with 1, as in IP. In Python and C it assigns both."""
    for node in tree.assignments(place.statements):
        match node:
            case tree.Assignment(span, _, target, _, tree.Binary(_, "=", tree.Name() as left, right)):
                if "==" not in Span(span.source, left.span.end, right.span.start).text:
                    first, second, value = target.span.brief, left.span.brief, right.span.brief
                    context.doubt(
                        span,
                        f"This sets {first} to 1 where {second} is {value}, and to 0 elsewhere.",
                        f"To assign both, write: {second} = {value}; {first} = {second}",
                        f"For the test, write: {first} = ({second} = {value})",
                    )


def split_numbers(values: Sequence[tree.Expression]) -> Iterator[Span]:
    """Where a comma between two of these stands inside what looks like one number: 10,000 or 2,65."""
    gaps = [Span(a.span.source, a.span.end, b.span.start) for a, b in pairwise(values)]
    others_are_spaced = any(gap.text != "," for gap in gaps)
    for gap, (first, second) in zip(gaps, pairwise(values), strict=True):
        before = re.search(r"(?<![\w.])\d{1,3}$", first.span.text[-5:])
        after = re.match(r"\d+", second.span.text[:20])
        if gap.text == "," and before and after:
            is_padded = len(after[0]) > 1 and after[0].startswith("0")  # no one writes 000 by itself
            if is_padded or (others_are_spaced and len(after[0]) == 3 and before[0] != "0"):
                yield Span(gap.source, gap.start - len(before[0]), gap.end + len(after[0]))


@rule(Script, "warns", "X = MAX(10,000*PHIE, 1)")
def comma_in_a_number(context: Context, place: Script) -> None:
    texts = {statement.span.source.text for statement in place.statements}
    if not any(re.search(r",(?<=\d,)\d", text) for text in texts):
        return  # as in most scripts, which are spared the walk
    for node in tree.walk(place.statements):
        if isinstance(node, tree.Call | tree.Items):
            values = node.items if isinstance(node, tree.Items) else [item.value for item in node.arguments]
            for number in split_numbers(values):
                message = f"{number.text} is read as two numbers, since a comma parts arguments."
                context.doubt(
                    number, message, how_to_write(number), "If they are two, put a space after the comma"
                )
