"""A program: a graph of numpy calls, with constants folded and repeated work shared as it is built."""

import enum
from collections.abc import Callable, Hashable
from typing import Any

import numpy as np

from petrokit._language.errors import Span
from petrokit._language.run.operations import OPERATIONS, apply


class Grid(enum.IntEnum):
    """What a value has one number for. Combining two gives the later."""

    SINGLE = 0
    ZONE = 1
    LOG = 2
    TABLE = 3
    OTHER = 4  # known only when the program runs


class Node:
    """A constant, an operation, or a step: `action(frame, *arguments, *settings)` on whole values."""

    __slots__ = (
        "action",
        "arguments",
        "grid",
        "index",
        "is_constant",
        "is_fused",
        "settings",
        "span",
        "value",
    )

    def __init__(self, index: int, action: Any, arguments: "tuple[Node, ...]", grid: Grid) -> None:
        self.index, self.action, self.arguments, self.grid = index, action, arguments, grid
        self.settings: tuple[Any, ...] = ()
        self.value: Any = None
        self.is_constant = False
        self.is_fused = grid is Grid.LOG and isinstance(
            action, str
        )  # run block by block, with its neighbours
        self.span: Span | None = None

    def equals(self, number: float) -> bool:
        return self.is_constant and bool(self.value == number)


def cells(frame: Any) -> Any:
    return frame.sample_cells


class Program:
    def __init__(self) -> None:
        self.nodes: list[Node] = []
        self.span: Span | None = None  # the statement being compiled, for errors when it runs
        self.failed_constants: set[Node] = set()
        self._known: dict[Hashable, Node] = {}
        self.null, self.true, self.false = self.constant(np.nan), self.constant(True), self.constant(False)

    def _node(self, key: Hashable, action: Any, arguments: tuple[Node, ...], grid: Grid) -> Node:
        node = self._known.get(key)
        if node is None:
            node = self._known[key] = Node(len(self.nodes), action, arguments, grid)
            node.span = self.span
            self.nodes.append(node)
        return node

    def constant(self, value: Any, tag: Hashable = None) -> Node:
        if isinstance(value, bool | np.bool_):
            value, key = np.bool_(value), repr(bool(value))
        elif isinstance(value, int | float):
            value, key = np.float64(value), repr(float(value))
        else:
            key = repr(value) if isinstance(value, str) else str(id(value))
        node = self._node(("constant", key, tag), None, (), Grid.SINGLE)
        if not node.is_constant:
            node.value, node.is_constant = value, True
        return node

    def step(
        self, action: Callable[..., Any], grid: Grid, *arguments: Node, using: tuple[Any, ...] = ()
    ) -> Node:
        node = self._node((action, arguments, using), action, arguments, grid)
        node.settings = using
        return node

    def operation(self, name: str, *given: Node | float) -> Node:
        arguments = tuple(item if isinstance(item, Node) else self.constant(item) for item in given)
        if all(argument.is_constant for argument in arguments):
            value, failed = apply(name, [argument.value for argument in arguments])
            node = self.constant(value, (name, arguments) if failed else None)
            if failed:
                self.failed_constants.add(node)
            return node
        if (shortcut := self._shortcut(name, arguments)) is not None:
            return shortcut
        grid = max(argument.grid for argument in arguments)
        if grid is Grid.LOG:
            arguments = tuple(self.on_log(a) if a.grid is Grid.ZONE else a for a in arguments)
        if name in ("add", "multiply", "minimum", "maximum", "logical_and", "logical_or"):
            return self._node((name, frozenset(arguments)), name, arguments, grid)
        return self._node((name, arguments), name, arguments, grid)

    def on_log(self, zonal: Node) -> Node:
        arguments = (zonal, self.step(cells, Grid.LOG))
        return self._node(("spread", arguments), "spread", arguments, Grid.LOG)

    def _shortcut(self, name: str, arguments: tuple[Node, ...]) -> Node | None:
        first, last = arguments[0], arguments[-1]
        if name == "select" and first.is_constant and arguments[1].is_constant:
            return arguments[2] if first.value else last if arguments[1].value else self.null
        if name == "select" and arguments[2].equals(1) and last.equals(0):
            return self.operation("indicator", *arguments[:2])
        if name == "power" and first.equals(2):
            return self.operation("exp2", last)
        if name == "power" and first.is_constant and first.value > 1 and last.grid is Grid.LOG:
            return self.operation("exp", self.operation("multiply", last, np.log(first.value)))  # far quicker
        if name in ("minimum", "maximum") and first.grid is Grid.SINGLE and last.grid is Grid.LOG:
            return self.operation(name, last, first)
        if name in ("minimum", "maximum") and first.grid is Grid.LOG and last.grid is Grid.SINGLE:
            limits: tuple[Node | float, ...] = (-np.inf, last) if name == "minimum" else (last, np.inf)
            return self.operation("clip", first, *limits)  # numpy's is the quicker for one limit
        if name in ("add", "subtract") and last.equals(0):
            return first
        if name in ("multiply", "divide", "power") and last.equals(1):
            return first
        if name == "multiply" and first.equals(1):
            return last
        if name == "power" and last.equals(2):
            return self.operation("square", first)
        if name == "power" and last.equals(0.5):
            return self.operation("sqrt", first)
        if name in ("logical_and", "logical_or") and (first.is_constant or last.is_constant):
            fixed, other = (first, last) if first.is_constant else (last, first)
            return other if bool(fixed.value) == (name == "logical_and") else fixed
        return None


def gives_truth(node: Node) -> bool:
    if node.action == "spread":
        return node.arguments[0].action is truth_by_zone or gives_truth(node.arguments[0])
    return isinstance(node.action, str) and OPERATIONS[node.action].gives_truth


def truth_by_zone(frame: Any, zones: tuple[str, ...], wanted: bool) -> Any:
    return frame.zoning.in_zones(zones, wanted)
