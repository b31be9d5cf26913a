"""Matches a call's arguments to the parameters of a function or model."""

from collections.abc import Callable
from typing import NamedTuple

from petrokit._base.names import did_you_mean, nearest
from petrokit._language.check.rules.punctuation import split_numbers
from petrokit._language.errors import Fault
from petrokit._language.parse import tree
from petrokit._language.parse.syntax_errors import how_to_write

_FOR_ONE = {"MIN": "lowest(x)", "MAX": "highest(x)", "MEDIAN": "percentile(x, 50)"}


class Signature(NamedTuple):
    form: str
    fewest: int
    unnamed: int | None  # leading arguments that go by position alone; None for any number
    names: tuple[str, ...] = ()
    positional: int | None = None  # how many of `names` may go by position, if not all
    takes_more: bool = False


def arranged(
    call: tree.Call, signature: Signature, is_known: Callable[[tree.Name], bool] | None = None
) -> tuple[list[tree.Expression], dict[str, tree.Expression]]:
    """The arguments that have no name, and the others by their parameters' names."""
    function = call.function.name
    form = f"The form is: {function}({signature.form})"
    by_case = {name.casefold(): name for name in signature.names}
    placed: list[tree.Expression] = []
    named: dict[str, tree.Expression] = {}
    for label, value in call.arguments:
        if label is not None and label.name.casefold() in by_case:
            if by_case[label.name.casefold()] in named:
                raise Fault(label.span, f"{label.name} is given twice.")
            named[by_case[label.name.casefold()]] = value
            continue
        if label is not None:
            is_slip = (
                not is_known(label)
                if is_known
                else label.name.islower() and nearest(label.name, by_case, 1, 0.75)
            )
            if named or is_slip:
                hint = did_you_mean(label.name, signature.names)
                raise Fault(label.span, f"{function} has no argument {label.name}.{hint}", form)
            value = _as_comparison(label, value)
        if named:
            raise Fault(value.span, "An argument with no name cannot follow a named one.", form)
        placed.append(value)
    count = len(placed) if signature.unnamed is None else signature.unnamed
    by_position = signature.names[: signature.positional]
    first, later, rest = (
        placed[:count],
        placed[count : count + len(by_position)],
        placed[count + len(by_position) :],
    )
    if rest and not signature.takes_more:
        names = signature.names[len(by_position) :]
        fixes = [f"These are given by name: {', '.join(names)}."] if names else []
        for number in split_numbers(placed):
            fixes.append(f"A comma parts arguments, even in {number.text}. {how_to_write(number)}")
        raise Fault(rest[0].span, f"{function} is given too many arguments.", form, *fixes)
    for name, value in zip(by_position, later, strict=False):
        if name in named:
            raise Fault(value.span, f"{name} is given twice: by its place here, and by name.", form)
        named[name] = value
    required = signature.names[: max(0, signature.fewest - count)]
    if len(first) < (signature.fewest if signature.unnamed is None else count) or not named.keys() >= set(
        required
    ):
        other = _FOR_ONE.get(function.upper())
        raise Fault(
            call.span,
            f"{function} is given too few arguments.",
            form,
            *([f"For a zone's, write {other}."] if other else []),
        )
    return [*first, *rest], named


def _as_comparison(label: tree.Name, value: tree.Expression) -> tree.Expression:
    """`A = 1 and B` was parsed as the label A on `1 and B`: move the comparison to its own place."""
    span = label.span.to(value.span)
    if isinstance(value, tree.Chain) and value.operators[0] in ("and", "or"):
        return tree.Chain(
            span, value.operators, (_as_comparison(label, value.operands[0]), *value.operands[1:])
        )
    if isinstance(value, tree.Binary) and value.operator != "^":
        raise Fault(label.span, f"There is no argument {label.name}, and comparisons do not chain.")
    return tree.Binary(span, "=", label, value)
