"""The script, with its messages and units at their lines."""

import hashlib
from typing import Any

from petrokit._language.diagnostics import Diagnosis, Diagnostic, line_and_column


def revision_of(text: str) -> str:
    """Names a text, so that an edit can say which one it rests on."""
    return hashlib.sha1(text.encode("utf-8", "replace"), usedforsecurity=False).hexdigest()


def script_view(name: str, text: str, diagnosis: Diagnosis) -> dict[str, Any]:
    """A place is a line and a column, both from 0."""

    def places(start: int, end: int) -> dict[str, Any]:
        return {"from": line_and_column(text, start), "to": line_and_column(text, end)}

    def message(found: Diagnostic) -> dict[str, Any]:
        return {
            "severity": found.severity,
            "text": found.message,
            "advice": found.advice,
            "fixes": [{"title": f.title, "text": f.text, **places(f.start, f.end)} for f in found.fixes],
            **(places(found.start, found.end) if found.end else {}),
        }

    units = [
        {
            "line": line_and_column(text, line.start)[0],
            "unit": line.unit,
            "fed": line.fed,
            "reading": line.reading,
        }
        for line in diagnosis.units
    ]
    return {
        "name": name,
        "text": text,
        "revision": revision_of(text),
        "messages": [message(found) for found in diagnosis.diagnostics],
        "units": units,
    }
