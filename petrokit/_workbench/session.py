"""One running workbench: what its tabs may ask of it, and what they are then shown.

Its methods are called one at a time. It knows nothing of the web, so all of it is tested with no browser.
"""

import math
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from petrokit._base.errors import NotFoundError, PetrokitError
from petrokit._field.plan import FieldPlan
from petrokit._language.diagnostics import Diagnosis
from petrokit._language.errors import Source
from petrokit._objects.depth_unit import readable_depth
from petrokit._objects.well import Well
from petrokit._plots.content.depth_axis import VerticalDepth, vertical_depth
from petrokit._study import WellSource
from petrokit._units.quantity import Q
from petrokit._workbench import gestures, jobs
from petrokit._workbench.documents import TYPING, Conflict, save_as_new
from petrokit._workbench.editing.encoding import clean
from petrokit._workbench.editing.numbers_with_units import Amount
from petrokit._workbench.gestures import Scope
from petrokit._workbench.interpretation import Attempt, Interpretation, Interpreter, failure, logs_alone
from petrokit._workbench.parameter_lines import Meetings
from petrokit._workbench.parameters import parameter_named
from petrokit._workbench.project import Project
from petrokit._workbench.views.arrays import Arrays
from petrokit._workbench.views.choices import Choices
from petrokit._workbench.views.layout import chosen_tracks
from petrokit._workbench.views.parameter_grid import Destinations
from petrokit._workbench.views.script import revision_of, script_view
from petrokit._workbench.views.summary import summary_view
from petrokit._workbench.views.well import well_view

_WELLS_KEPT = 4


class State(NamedTuple):
    """What a tab shows. `view` is JSON, and names the arrays that it needs."""

    view: dict[str, Any]
    arrays: dict[str, bytes]


class Session:
    def __init__(self, project: Project, options: Sequence[str] = ()) -> None:
        """`options` are the command's own, to be repeated in the command that the page offers."""
        self.project, self._options = project, options
        self._interpreters: dict[str, Interpreter] = {}
        self._signature = project.signature()

    def refresh(self) -> str | None:
        """Takes up what other programs wrote. None if nothing changed, or else what to tell the user."""
        edited, signature = self.project.documents.refresh(), self.project.signature()
        has_changed, self._signature = signature != self._signature, signature
        if edited:
            return f"Took up an outside edit of {', '.join(path.name for path in edited)}."
        return "" if has_changed else None

    def state(self, choices: Choices) -> State:
        project, arrays = self.project, Arrays()
        text = project.script_text
        view: dict[str, Any] = {"undo": project.documents.next_undo, "redo": project.documents.next_redo}
        diagnosis = Diagnosis((), ())
        try:
            wells, source = project.wells(), self._source(choices)
            view |= {
                "study": wells.name,
                "wells": [{"id": other.stem, "name": other.name} for other in wells.sources],
                "well": source.stem,
                "command": jobs.command_line(project, self._options),
            }
            diagnosis, result = self._attempt(source)
            view |= self._well_view(source, result, choices, arrays)
            doubts = [*project.warnings, *project.well(source).warnings]
            doubts += project.entries(result.script)[1] if result else ()
            view["fileWarnings"] = list(dict.fromkeys(doubts))
        except PetrokitError as error:
            view["noTracks"] = str(error)
        view["script"] = script_view(project.script_path.name, text, diagnosis)
        return State(view, arrays.by_key)

    def _well_view(
        self, source: WellSource, fresh: Interpretation | None, choices: Choices, arrays: Arrays
    ) -> dict[str, Any]:
        project, interpreter = self.project, self._interpreter(source)
        well = project.well(source)
        if fresh is not None:
            interpreter.show(fresh)
        result = interpreter.last_good or logs_alone(well, project.script_path)
        zone = choices.zone if choices.zone in result.masks else None
        table, has_many = project.table_path, len(project.wells().sources) > 1
        destinations = Destinations(
            project.script_path.name,
            table.name if table else "a new table",
            self._scope(choices),
            has_many,
        )
        has_choice = has_many and not project.is_anothers_table
        return {
            "wellName": well.name,
            "zone": zone,
            "isStale": fresh is None,
            "hasResult": interpreter.last_good is not None,
            "scope": destinations.scope if has_choice else None,
            "summary": summary_view(result, zone, interpreter.before_last_edit, interpreter.at_opening),
            **well_view(result, zone, choices, interpreter.inspection(well).findings, destinations, arrays),
        }

    def edit_script(self, text: str, base: str) -> str:
        """Saves typed text, errors and all, if it rests on the revision `base`. Gives its own revision."""
        self.project.documents.refresh()
        current, text = self.project.script_text, clean(text)
        if base != revision_of(current) and text != current:
            raise Conflict(f"{self.project.script_path.name} was changed elsewhere while you typed.")
        self.project.documents.change(TYPING, {self.project.script_path: text})
        return revision_of(text)

    def resolve_conflict(self, text: str, keep_mine: bool) -> str:
        """Whichever text is not kept is saved beside the script."""
        project, path = self.project, self.project.script_path
        project.documents.refresh()
        other = save_as_new(
            path.with_stem(f"{path.stem}_conflict"), project.script_text if keep_mine else text
        )
        if keep_mine:
            project.documents.change("keeping this page's text", {path: text})
        return f"The other version is saved as {other.name}."

    def drag_parameter(
        self, choices: Choices, name: str, zone: str | None, size: float, unit: str, reads: str
    ) -> str:
        """The line was let go at `size`, in `unit`. A parameter with no unit is read in the unit `reads`."""
        source, result = self._current(choices)
        parameter = parameter_named(result, name)
        if not math.isfinite(size):
            raise PetrokitError(f"{name} cannot be {size}.")
        value = parameter.amount(Amount(size, unit).in_unit(parameter.unit or reads))
        scope = self._scope(choices)
        return self._apply(
            source, gestures.set_parameter(self.project, result, parameter, zone, value, scope)
        )

    def type_parameter(self, choices: Choices, name: str, zone: str | None, text: str) -> str:
        source, result = self._current(choices)
        parameter = parameter_named(result, name)
        value, scope = gestures.typed_value(parameter, text), self._scope(choices)
        return self._apply(
            source, gestures.set_parameter(self.project, result, parameter, zone, value, scope)
        )

    def move_top(self, choices: Choices, along: float, depth: float) -> str:
        """Moves the boundary that is at `along` in the well to `depth` on the page's axis."""
        self.project.documents.refresh()
        source = self._source(choices)
        change = gestures.move_top(
            self.project, source, along, _along(self.project.well(source), choices, depth)
        )
        self.project.documents.change(change.label, change.texts)
        return change.notice

    def undo(self) -> str:
        self._refuse_if_edited()
        return f"Undid {self.project.documents.undo()}."

    def redo(self) -> str:
        self._refuse_if_edited()
        return f"Redid {self.project.documents.redo()}."

    def field_plan(self) -> FieldPlan:
        """A fault of one well's does not stop the others, so the script need not run on the one in view."""
        self.project.documents.refresh()
        return jobs.field_plan(self.project, self.project.script(self.project.script_text))

    def print_job(self, choices: Choices, **view: Any) -> Callable[[], tuple[Path, list[str]]]:
        """Draws the tracks as they are now, whenever it is called."""
        source, result = self._current(choices)
        tracks = chosen_tracks(result, Meetings(result).lines(), choices)
        depth = choices.depth if _path(result.run.well, choices) else None
        return partial(
            jobs.make_print, self.project.folder, source.stem, result.run.well, tracks, depth=depth, **view
        )

    def _refuse_if_edited(self) -> None:
        """The step that the user meant is no longer the last."""
        if edited := self.project.documents.refresh():
            raise Conflict(f"{edited[0].name} has just been edited elsewhere. Look at that first.")

    def _source(self, choices: Choices) -> WellSource:
        sources = self.project.wells().sources
        return next((source for source in sources if source.stem == choices.well), sources[0])

    def _scope(self, choices: Choices) -> Scope:
        """In a study of several wells, a pick on one well's logs is that well's, unless the user says not."""
        project, has_many = self.project, len(self.project.wells().sources) > 1
        if project.is_anothers_table:  # a column for this script would stop the study's own
            return Scope.ALL
        if has_many and choices.scope in list(Scope):
            return Scope(choices.scope)
        is_per_well = project.table_path is not None or (has_many and project.arguments.study is not None)
        return Scope.WELL if is_per_well else Scope.ALL

    def _interpreter(self, source: WellSource) -> Interpreter:
        kept = self._interpreters
        kept[source.stem] = kept.pop(source.stem) if source.stem in kept else Interpreter()
        for stem in list(kept)[:-_WELLS_KEPT]:
            del kept[stem]
        return kept[source.stem]

    def _attempt(self, source: WellSource, change: gestures.Change | None = None) -> Attempt:
        """The well as the files stand, or as they would after the change."""
        project = self.project
        text = (change.texts if change else {}).get(project.script_path, project.script_text)
        well = project.well(source)
        try:
            script = project.script(text)
            # The table is checked against the script's parameters, which a slip may hide.
            known = () if script._faults else project.entries(script)[0]
        except PetrokitError as error:
            found = failure(error, Source(project.script_path.name, text))
            return Attempt(Diagnosis((found,), ()), None)
        entries = known if change is None or change.entries is None else change.entries
        mapping = source.mapping_with(project.arguments.mapping)
        return self._interpreter(source).attempt(script, well, entries, mapping)

    def _current(self, choices: Choices) -> tuple[WellSource, Interpretation]:
        self.project.documents.refresh()
        source = self._source(choices)
        if (result := self._attempt(source).result) is None:
            raise PetrokitError("The script has an error. Mend that first.")
        return source, result

    def _apply(self, source: WellSource, change: gestures.Change) -> str:
        """A change that would stop the script from running is not saved."""
        diagnosis, result = self._attempt(source, change)
        if result is None:
            error = next(found for found in diagnosis.diagnostics if found.severity == "error")
            raise PetrokitError(" ".join([f"Not saved, {change.label}: {error.message}", *error.advice]))
        self.project.documents.change(change.label, change.texts)
        return change.notice


def _path(well: Well, choices: Choices) -> VerticalDepth | None:
    is_vertical = choices.depth in ("TVD", "TVDSS")
    return vertical_depth(well, readable_depth(well.depth), choices.depth) if is_vertical else None


def _along(well: Well, choices: Choices, depth: float) -> float:
    """A depth on the page's axis, as one along the hole in the well's unit."""
    if (path := _path(well, choices)) is not None:
        depth = float(path.first_reached(np.array([depth]))[0])
    if not math.isfinite(depth):
        raise NotFoundError("The well does not reach that depth.")
    return float(Q(depth, readable_depth(well.depth).unit).m_as(well.depth.unit))
