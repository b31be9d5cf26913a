"""`petrokit models`."""

import textwrap
from itertools import groupby
from pathlib import Path

from petrokit._cli.console import show
from petrokit._models import reference
from petrokit._models.registry import REGISTRY, Entry, load_plugin_file
from petrokit._objects.display import text_table


def models_command(name: str | None, plugins: list[Path]) -> None:
    """Describes the model of exactly this name, or else lists those whose names hold it."""
    for path in plugins:
        load_plugin_file(path)
    wanted = (name or "").casefold()
    exact = [
        entry
        for entry in REGISTRY.entries()
        if wanted in (entry.model.name.casefold(), entry.qualified_name.casefold())
    ]
    similar = [entry for entry in REGISTRY.entries() if wanted in entry.qualified_name.casefold()]
    if exact or not similar:  # with no match at all, `get` raises the error that suggests a name
        show("\n\n".join(map(_described, exact or [REGISTRY.get(name or "")])))
        return
    for plugin, group in groupby(similar, lambda entry: f"{entry.plugin} {entry.version}".strip()):
        rows = [[f"  {entry.model.name}", reference.summary(entry)] for entry in group]
        show(text_table([plugin, ""], rows) + "\n")
    show("For one model's arguments, units and source: petrokit models NAME")


def _described(entry: Entry) -> str:
    text, example = reference.explanation(entry)
    call = reference.call_form(entry)
    parts = [
        f"{call}\nfrom {entry.plugin} {entry.version}".strip(),
        text,
        text_table(reference.ARGUMENT_HEADINGS, reference.argument_rows(entry)),
        "An argument shown with `= ...` must be given by name." if "= ..." in call else "",
        textwrap.fill(reference.returned(entry), 110),
        example,
    ]
    return "\n\n".join(filter(None, parts))
