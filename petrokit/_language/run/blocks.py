"""Runs a stretch of operations block by block, so that what lies between them stays in the cache."""

import os
import threading
from collections.abc import Container, Mapping
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np

from petrokit._language.run.operations import OPERATIONS, Alarm, Operation, repair
from petrokit._language.run.program import Grid, Node, gives_truth
from petrokit._language.run.zoning import ByZone

BLOCK = 65_536
_THREADED_FROM = 4 * BLOCK
_LINE = 64
_scratch = threading.local()

Failure = tuple[Node, int, Any]  # the node, the first row of its block, and which rows of it failed


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _aligned(rows: int, kind: type) -> Any:
    """numpy aligns to 16 bytes, and wide vector stores are slower across a cache line."""
    size = np.dtype(kind).itemsize
    spare: Any = np.empty(rows + _LINE // size, kind)
    start = -spare.__array_interface__["data"][0] % _LINE // size
    return spare[start : start + rows]


def _buffer(number: int, kind: type) -> Any:
    pool: dict[Any, Any] = _scratch.__dict__
    if (number, kind) not in pool:
        pool[number, kind] = _aligned(BLOCK, kind)
    return pool[number, kind]


class Stage:
    """`kept` nodes get whole arrays; the others share a few buffers. `ranges` are plausible ones to watch."""

    def __init__(
        self, nodes: list[Node], kept: Container[Node], ranges: Mapping[Node, Any], shares_memory: bool = True
    ) -> None:
        self.nodes, self._shares_memory = nodes, shares_memory
        self.outputs = [node for node in nodes if node in kept]
        inside = set(nodes)
        self._inputs = list(dict.fromkeys(a for node in nodes for a in node.arguments if a not in inside))
        self._outputs = [(node, _kind(node)) for node in self.outputs]
        slots = {node: slot for slot, node in enumerate([*self._inputs, *self.outputs])}
        self._first_buffer = len(slots)
        self._buffers: list[type] = []
        self._steps = []
        last_use = {argument: node for node in nodes for argument in node.arguments}
        free: dict[type, list[int]] = {float: [], bool: []}
        for node in nodes:
            operation = OPERATIONS[node.action]
            spent = [a for a in set(node.arguments) if last_use[a] is node and slots[a] >= self._first_buffer]
            for argument in spent if operation.may_overwrite else ():
                free[_kind(argument)].append(slots[argument])
            if node not in slots:
                slots[node] = free[_kind(node)].pop() if free[_kind(node)] else self._new_buffer(_kind(node))
            for argument in () if operation.may_overwrite else spent:
                free[_kind(argument)].append(slots[argument])
            sources = [slots[argument] for argument in node.arguments]
            self._steps.append((node, operation, sources, slots[node], ranges.get(node)))

    def _new_buffer(self, kind: type) -> int:
        self._buffers.append(kind)
        return self._first_buffer + len(self._buffers) - 1

    def run(self, values: list[Any], rows: int, threads: int) -> tuple[list[Failure], set[Node]]:
        """Fills in `values`. Returns what failed, and the nodes that left their ranges."""
        # Short curves share one allocation, which the allocator keeps and hands back with no page faults.
        stride, count = rows + -rows % 8, sum(kind is float for _, kind in self._outputs)
        shares = self._shares_memory and rows <= BLOCK
        shared = iter(_aligned(count * stride, float).reshape(count, stride)) if shares else None
        for node, kind in self._outputs:
            values[node.index] = next(shared)[:rows] if shared and kind is float else np.empty(rows, kind)
        if rows < _THREADED_FROM or threads == 1:
            return self._run_rows(values, 0, rows)
        edges = np.linspace(0, rows, threads + 1).astype(int).tolist()
        with ThreadPoolExecutor(threads) as pool:
            parts = list(pool.map(self._run_rows, [values] * threads, edges, edges[1:]))
        return [failure for part in parts for failure in part[0]], set().union(*(part[1] for part in parts))

    def _run_rows(self, values: list[Any], first: int, last: int) -> tuple[list[Failure], set[Node]]:
        whole = [(values[node.index], node.grid is Grid.LOG) for node in self._inputs]
        whole += [(values[node.index], True) for node, _ in self._outputs]
        buffers = [_buffer(number, kind) for number, kind in enumerate(self._buffers)]
        failures: list[Failure] = []
        strayed: set[Node] = set()
        alarm = Alarm()
        with alarm.armed():
            for start in range(first, last, BLOCK):
                stop = min(start + BLOCK, last)
                slots = [value[start:stop] if is_log else value for value, is_log in whole]
                slots += [buffer[: stop - start] for buffer in buffers]
                for node, operation, sources, target, limits in self._steps:
                    arguments = [slots[source] for source in sources]
                    result = operation.function(*arguments, out=slots[target])
                    if alarm.rang:
                        if not operation.gives_truth:
                            failures.append((node, start, repair(operation, result, arguments)))
                        alarm.rang = False
                    if limits and (np.fmin.reduce(result) < limits[0] or np.fmax.reduce(result) > limits[1]):
                        strayed.add(node)
        return failures, strayed


class RepeatedStage(Stage):
    """For many runs on one block: the calls are bound once, to arrays that each run overwrites.

    Only the `changing` inputs are read again. Failed samples become null, but are not listed.
    """

    def __init__(self, nodes: list[Node], kept: Container[Node], changing: Container[Node]) -> None:
        super().__init__(nodes, kept, {})
        self._changing = changing
        self._calls: list[tuple[Operation, list[Any], Any]] = []

    def _bind(self, values: list[Any], rows: int) -> None:
        given = [values[node.index] for node in self._inputs]
        slots = [ByZone(v.values.copy()) if isinstance(v, ByZone) else np.array(v) for v in given]
        self._read = [
            (n.index, own) for n, own in zip(self._inputs, slots, strict=True) if n in self._changing
        ]
        self._written = [(node.index, _aligned(rows, kind)) for node, kind in self._outputs]
        slots += [own for _, own in self._written] + [_aligned(rows, kind) for kind in self._buffers]
        self._calls = [(op, [slots[n] for n in sources], slots[to]) for _, op, sources, to, _ in self._steps]

    def run(self, values: list[Any], rows: int, threads: int) -> tuple[list[Failure], set[Node]]:
        if rows > BLOCK:
            return super().run(values, rows, threads)
        if not self._calls:
            self._bind(values, rows)
        for index, own in self._read:
            if isinstance(own, ByZone):
                own.values[...] = values[index].values
            else:
                own[...] = values[index]
        alarm = Alarm()
        with alarm.armed():
            for operation, arguments, out in self._calls:
                operation.function(*arguments, out=out)
                if alarm.rang:
                    if not operation.gives_truth:
                        repair(operation, out, arguments)
                    alarm.rang = False
        for index, own in self._written:
            values[index] = own[:]  # a view, since a reader may freeze it
        return [], set()


def _kind(node: Node) -> type:
    return bool if gives_truth(node) else float
