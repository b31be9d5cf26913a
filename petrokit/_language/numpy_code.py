"""A program written out as the numpy calls that it makes. It is for reading: petrokit never executes it."""

from collections import Counter
from typing import Any

import numpy as np

from petrokit._language.check.checked import Checked
from petrokit._language.run import boundary
from petrokit._language.run.model_call import call_model
from petrokit._language.run.over_zones import Reach
from petrokit._language.run.plan import needed_for
from petrokit._language.run.program import Node
from petrokit._units.unit import Unit

_FORMS = {
    "add": "({} + {})",
    "subtract": "({} - {})",
    "multiply": "({} * {})",
    "divide": "({} / {})",
    "negative": "(-{})",
    "less": "({} < {})",
    "less_equal": "({} <= {})",
    "greater": "({} > {})",
    "greater_equal": "({} >= {})",
    "equal": "({} == {})",
    "logical_and": "({} & {})",
    "logical_or": "({} | {})",
    "logical_not": "(~{})",
    "null_safe_power": "np.power({}, {})",
    "select": "np.where({0}, {2}, np.where({1}, {3}, np.nan))",
    "indicator": "np.where({0}, 1, np.where({1}, 0, np.nan))",
    "spread": "{}[{}]",
}


def numpy_code(checked: Checked) -> str:
    ends = [output[:3] for output in checked.outputs] + [report[:3] for report in checked.reports]
    nodes = needed_for(node for _, node, _ in ends)
    uses = Counter(argument for node in nodes for argument in node.arguments)
    texts: dict[Node, str] = {}
    named = {node: (name, unit) for name, node, unit in reversed(ends)}
    lines = ["# Infinite results become NaN, which is null."]
    for node in nodes:
        texts[node] = _text(node, [texts[argument] for argument in node.arguments])
        if node in named or (node.arguments and (uses[node] > 1 or len(texts[node]) > 70)):
            name, unit = named.get(node, (f"t{len(lines)}", None))
            lines.append(_line(name, _bare(texts[node], node), unit))
            texts[node] = name
    lines += [_line(name, texts[node], unit) for name, node, unit in ends if texts[node] != name]
    return "\n".join(lines)


def _line(name: str, text: str, unit: Unit | None) -> str:
    return f"{name} = {text}" + (f"  # {unit}" if unit and unit.symbol else "")


def _bare(text: str, node: Node) -> str:
    return text[1:-1] if text.startswith("(") and _FORMS.get(node.action, "").startswith("(") else text


def _text(node: Node, arguments: list[str]) -> str:
    if node.is_constant:
        return _constant(node.value)
    if isinstance(node.action, str):
        form = _FORMS.get(node.action)
        return form.format(*arguments) if form else f"np.{node.action}({', '.join(arguments)})"
    if node.action is boundary.curve_values:
        return f"well[{node.settings[0]!r}].values"
    if node.action is call_model:
        (call,) = node.settings
        named = [
            f"{passed.slot.name}={text}" for passed, text in zip(call.passed, arguments[1:], strict=True)
        ]
        return f"{call.entry.qualified_name}({', '.join(named)})"
    settings = [_constant(item) for item in node.settings if not isinstance(item, Reach) and item is not None]
    return f"{node.action.__name__}({', '.join([*arguments, *settings])})"


def _constant(value: Any) -> str:
    if isinstance(value, float):
        return repr(float(value)).replace("nan", "np.nan").replace("inf", "np.inf")
    return repr(
        bool(value) if isinstance(value, np.bool_) else value.symbol if isinstance(value, Unit) else value
    )
