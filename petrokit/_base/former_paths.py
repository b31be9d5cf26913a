"""Lets old pickles load after a class has moved.

A pickle names each class by the module that it was in. When such a module is gone, importing it gives a
stand-in that holds the classes listed here. A class that leaves a module which still exists needs no line
here: import it in that module. tests/test_stored.py opens the pickles of every release.
"""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

# The former module: the present one, and the classes that users' pickles may name.
MOVED = {
    "petrokit._field.gathering": ("petrokit._field.result", ["FieldRun"]),
    "petrokit._language.tornado": ("petrokit._language.monte_carlo.tornado", ["Bar", "Tornado"]),
    "petrokit._language.totals": ("petrokit._language.field_totals", ["Sums"]),
    "petrokit._objects.curves": ("petrokit._objects.curve_lookup", ["Curves"]),
    "petrokit._plots.canvas": (
        "petrokit._plots.drawing.figure",
        ["Picture", "_PlainLogLabels", "_MinorLogLabels"],
    ),
    "petrokit._plots.columns": ("petrokit._plots.content.curve_styles", ["Column", "Line"]),
    "petrokit._plots.layout": ("petrokit._plots.content.layout", ["Layout", "Trace", "Track"]),
    "petrokit._plots.points": ("petrokit._plots.content.chart_series", ["Series"]),
    "petrokit._plots.scales": ("petrokit._plots.content.scales", ["Scale"]),
    "petrokit._plots.sheet": ("petrokit._plots.content.log_sheet", ["Sheet"]),
    "petrokit._plots.thinning": ("petrokit._plots.content.decimation", ["Samples"]),
}


class _FormerModules:
    """A finder and loader for Python's import system."""

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        # Loader is not subclassed, since importing importlib.abc would slow `import petrokit`.
        return ModuleSpec(name, self) if name in MOVED else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None  # asks for an ordinary empty module

    def exec_module(self, module: ModuleType) -> None:
        present, names = MOVED[module.__name__]
        for name in names:
            setattr(module, name, getattr(import_module(present), name))


def install() -> None:
    """The finder goes last, so it is asked only for modules that do not exist."""
    sys.meta_path.append(_FormerModules())
