"""The open tabs: answers their requests one at a time, and keeps every one of them up to date."""

import asyncio
import logging
from collections.abc import Callable, Coroutine
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from petrokit._base.errors import PetrokitError
from petrokit._field.plan import FieldPlan
from petrokit._workbench import jobs
from petrokit._workbench.documents import Conflict
from petrokit._workbench.editing.encoding import clean
from petrokit._workbench.session import Session
from petrokit._workbench.views.choices import Choices, choices_from
from petrokit._workbench.views.script import revision_of

T = TypeVar("T")
Message = dict[str, Any]

_LOOK_EVERY = 0.4  # seconds, for edits made elsewhere


class Tab:
    def __init__(self, send: Callable[[Message | bytes], None]) -> None:
        self.send = send
        self.choices: Choices | None = None  # until it has said what it wants to see
        self.arrays: set[str] = set()  # those that it holds
        self.answered = 0  # the number of its last request
        self.is_behind = self.is_drawing = False


class Tabs:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._tabs: list[Tab] = []
        self.made: dict[str, Path] = {}  # reports and prints, by the names that the page fetches them by
        self._worker = ThreadPoolExecutor(1)  # the session's own thread
        self._slow_worker = ThreadPoolExecutor(1)  # matplotlib draws one picture at a time
        self._tasks: set[asyncio.Task[None]] = set()
        self._run: Message | None = None  # the field run's progress
        self._is_stopping = False

    def add(self, tab: Tab) -> None:
        self._tabs.append(tab)
        if self._run is not None:
            tab.send(self._run)

    def remove(self, tab: Tab) -> None:
        self._tabs.remove(tab)

    async def watch_files(self) -> None:
        while True:
            await asyncio.sleep(_LOOK_EVERY)
            if (notice := await self._in_turn(self._session.refresh)) is not None:
                if notice:
                    self._tell_all({"type": "notice", "text": notice})
                self._update(self._tabs)

    async def close(self) -> None:
        """A save that has begun is finished."""
        self._is_stopping = True
        self._slow_worker.shutdown(wait=False, cancel_futures=True)
        self._worker.shutdown(cancel_futures=True)

    async def answer(self, tab: Tab, request: Message) -> None:
        """Every request gets one reply, and then the tab gets a state that says which request it follows."""
        reply: Message = {"type": "reply", "id": request.get("id")}
        try:
            tab.choices = choices_from(request.get("choices", {}))
            reply |= await self._carry_out(tab, tab.choices, request)
        except Exception as error:
            reply |= {"error": _explained(error), "isConflict": isinstance(error, Conflict)}
        tab.answered = request["id"] if isinstance(request.get("id"), int) else tab.answered
        tab.send(reply)
        self._update([tab] if request.get("do") == "look" else self._tabs)

    async def _carry_out(self, tab: Tab, choices: Choices, request: Message) -> Message:
        session = self._session
        match request:
            case {"do": "look"}:
                return {}
            case {"do": "edit", "text": str(text), "base": str(base)}:
                return {"revision": await self._change(session.edit_script, text, base)}
            case {"do": "resolve", "text": str(text), "keepMine": bool(keep_mine)}:
                notice = await self._change(session.resolve_conflict, text, keep_mine)
                return {"notice": notice, "revision": revision_of(clean(text)) if keep_mine else ""}
            case {
                "do": "drag",
                "name": str(name),
                "zone": str() | None as zone,
                "size": int() | float() as size,
            }:
                units = str(request.get("unit", "")), str(request.get("reads", ""))
                return {
                    "notice": await self._change(session.drag_parameter, choices, name, zone, size, *units)
                }
            case {"do": "type", "name": str(name), "zone": str() | None as zone, "text": str(text)}:
                return {"notice": await self._change(session.type_parameter, choices, name, zone, text)}
            case {"do": "top", "along": int() | float() as along, "depth": int() | float() as depth}:
                return {"notice": await self._change(session.move_top, choices, along, depth)}
            case {"do": "undo" | "redo" as verb}:
                return {"notice": await self._change(session.undo if verb == "undo" else session.redo)}
            case {"do": "run"}:
                if self._run is not None and self._run["status"] == "running":
                    raise PetrokitError("A run is going on already.")
                plan = await self._in_turn(session.field_plan)
                self._is_stopping = False
                self._run = {"type": "run", "status": "running", "total": len(plan.sources), "wells": []}
                self._start(self._run_field(plan, self._run))
                return {}
            case {"do": "stop"}:
                self._is_stopping = True
                return {}
            case {"do": "print", "scale": str(scale)}:
                view = {key: request.get(key) or None for key in ("zone", "top", "base", "paper")}
                job = await self._in_turn(partial(session.print_job, choices, scale=scale, **view))
                self._start(self._print(tab, job))
                return {}
        raise PetrokitError("The page asked for something that this workbench does not know. Reload it.")

    async def _in_turn(self, work: Callable[..., T], *arguments: Any) -> T:
        return await asyncio.get_running_loop().run_in_executor(self._worker, work, *arguments)

    async def _change(self, work: Callable[..., T], *arguments: Any) -> T:
        """All tabs are updated after a change, so the watcher need not see the workbench's own saves."""

        def change() -> T:
            outcome = work(*arguments)
            self._session.refresh()
            return outcome

        return await self._in_turn(change)

    def _update(self, tabs: list[Tab]) -> None:
        for tab in tabs:
            tab.is_behind = True
            if not tab.is_drawing:
                tab.is_drawing = True
                self._start(self._draw(tab))

    async def _draw(self, tab: Tab) -> None:
        """Of several changes that come while a state is being made, only the last is drawn."""
        while tab.is_behind and tab.choices is not None:
            tab.is_behind, follows = False, tab.answered
            try:
                view, arrays = await self._in_turn(self._session.state, tab.choices)
                for key in arrays.keys() - tab.arrays:
                    tab.send(key.encode("ascii") + arrays[key])
                tab.arrays = set(arrays)
                tab.send({"type": "state", "follows": follows, "arrays": list(arrays), **view})
            except Exception as error:
                tab.send({"type": "failure", "follows": follows, "text": _explained(error)})
        tab.is_drawing = False

    async def _run_field(self, plan: FieldPlan, progress: Message) -> None:
        loop = asyncio.get_running_loop()

        def advance(well: Message) -> None:
            progress["wells"].append(well)
            self._tell_all(progress)

        def on_well(well: Message) -> None:
            if self._is_stopping:
                raise jobs.Stopped
            loop.call_soon_threadsafe(advance, well)

        self._tell_all(progress)
        try:
            warnings = await loop.run_in_executor(self._slow_worker, jobs.run_field, plan, on_well)
            assert plan.output is not None
            report = plan.output / "report.html"
            progress |= {"status": "done", "warnings": warnings, "folder": str(plan.output)}
            progress["report"] = self._offer(report) if report.is_file() else None
        except jobs.Stopped:
            progress["status"] = "stopped"
        except Exception as error:
            progress |= {"status": "failed", "error": _explained(error)}
        self._tell_all(progress)

    async def _print(self, tab: Tab, job: Callable[[], tuple[Path, list[str]]]) -> None:
        try:
            path, warnings = await asyncio.get_running_loop().run_in_executor(self._slow_worker, job)
            tab.send({"type": "print", "path": str(path), "link": self._offer(path), "warnings": warnings})
        except Exception as error:
            tab.send({"type": "print", "error": _explained(error)})

    def _offer(self, path: Path) -> str:
        name = f"made/{len(self.made)}{path.suffix}"
        self.made[name] = path
        return name

    def _tell_all(self, message: Message) -> None:
        for tab in self._tabs:
            tab.send(message)

    def _start(self, work: Coroutine[Any, Any, None]) -> None:
        task = asyncio.create_task(work)
        self._tasks.add(task)  # the loop alone would let it be collected
        task.add_done_callback(self._tasks.discard)


def _explained(error: Exception) -> str:
    """A fault of petrokit's or a plugin's must not end the session, whose undo history is in memory."""
    if isinstance(error, PetrokitError):
        return str(error)
    logging.getLogger(__name__).error("petrokit failed unexpectedly.", exc_info=error)
    return f"petrokit failed unexpectedly: {type(error).__name__}: {error}"
