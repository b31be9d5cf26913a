"""The public surface, one promise a line. `python tests/surface.py` adds new ones to surface.txt.

Each line is worded so that a compatible addition, such as an optional argument, changes no existing one.
"""

import inspect
import tomllib
from pathlib import Path

import attrs
import typer

import petrokit as pk
import petrokit.testing
from petrokit._cli.app import app
from petrokit._field.result import FieldRun
from petrokit._language.check.functions.catalogue import BUILT_INS
from petrokit._language.outcome import Parameter, Row, Run
from petrokit._language.parse import tokens, tree
from petrokit._language.script import Script, open_script, shipped_scripts
from petrokit._models.model import Model
from petrokit._models.registry import REGISTRY
from petrokit._models.result import SAVED_FORMAT, SAVED_HEADING
from petrokit._models.signature import REQUIRED, fields_of
from petrokit._objects.curve import Provenance
from petrokit._objects.curve_lookup import Curves
from petrokit._objects.header import Header, HeaderLine
from petrokit._objects.zone import Zones
from petrokit._units.registry import unit_data
from petrokit._units.spellings import parse_unit

RECORD = Path(__file__).with_name("surface.txt")
RETURNED = [Script, Run, FieldRun, Row, Parameter, Provenance, Curves, Zones, Header, HeaderLine, Model]


def of_function(label, function):
    parameters = [p for p in inspect.signature(function).parameters.values() if p.name not in ("self", "cls")]
    gathering = (inspect.Parameter.VAR_POSITIONAL, inspect.Parameter.VAR_KEYWORD)
    required = [p.name for p in parameters if p.default is p.empty and p.kind not in gathering]
    yield f"{label} requires {required}"
    for place, parameter in enumerate(parameters):
        way = (
            "by name" if parameter.kind in (parameter.KEYWORD_ONLY, parameter.VAR_KEYWORD) else f"at {place}"
        )
        is_plain = isinstance(parameter.default, str | int | float | tuple | None)
        yield f"{label}({parameter.name}) {way}" + (f" = {parameter.default!r}" if is_plain else "")


def of_class(cls):
    fields = (
        [field.name for field in attrs.fields(cls)] if attrs.has(cls) else list(getattr(cls, "_fields", ()))
    )
    own = [name for base in cls.__mro__ if base.__module__.startswith("petrokit") for name in vars(base)]
    for name in dict.fromkeys([*fields, *own]):
        member = getattr(cls, name, None)
        if not name.startswith("_"):
            yield f"{cls.__name__}.{name}"
            if inspect.isfunction(member) or inspect.ismethod(member):
                yield from of_function(f"{cls.__name__}.{name}", member)


def python_names():
    for module in (pk, petrokit.testing):
        for name in module.__all__:
            item = getattr(module, name)
            yield f"{module.__name__}.{name}"
            is_class = inspect.isclass(item) and item.__module__.startswith("petrokit")
            if is_class and issubclass(item, Exception):
                yield from (f"{name} is a {base.__name__}" for base in item.__mro__[1:-3])
            elif is_class:
                yield from of_class(item)
                yield from of_function(name, item.__init__) if item not in (pk.Quantity, pk.Result) else ()
            elif inspect.isfunction(item):
                yield from of_function(name, item)
    for cls in RETURNED:
        yield from of_class(cls)


def of_slot(slot):
    return f"{slot.kind.name.lower()}{' list' * slot.is_list}" + (
        "" if slot.unit is None else f" [{slot.unit}]"
    )


def models():
    results = []
    for entry in REGISTRY.entries():
        if entry.first_party:
            label, slots = f"model {entry.qualified_name}", entry.model._parameters
            yield f"{label} requires {[slot.name for slot in slots if slot.default is REQUIRED]}"
            yield f"{label} gives {of_slot(entry.model._returns)}"
            yield from (f"{label} on {kind.__name__}" for kind in entry.model.on)
            for place, slot in enumerate(slots):
                default = "" if slot.default is REQUIRED else f" = {slot.default!r}"
                way = "by name" if slot.is_keyword_only else f"at {place}"
                yield f"{label}({slot.name}) {way}, {of_slot(slot)}{default}"
                yield from (f"{label}({slot.name}) may be {choice}" for choice in slot.choices)
                yield from [f"{label}({slot.name}) from {slot.curve}"] * bool(slot.curve)
            results += entry.model._returns.classes
    for cls in results:  # grows as nested results are met
        for name, slot in fields_of(cls).items():
            yield f"{cls.__name__}.{name} is {of_slot(slot)}"
            results += [inner for inner in slot.classes if inner not in results]
        yield from (line for line in of_class(cls) if line.partition(".")[2] not in fields_of(cls))


def commands():
    for name, command in typer.main.get_command(app).commands.items():
        arguments = [param for param in command.params if not param.opts[0].startswith("-")]
        yield f"petrokit {name} requires {[param.opts[0] for param in command.params if param.required]}"
        yield from (
            f"petrokit {name} argument {place}: {param.name}" for place, param in enumerate(arguments)
        )
        for param in command.params:
            yield from (
                f"petrokit {name} {flag}" for flag in (*param.opts, *param.secondary_opts) if flag[0] == "-"
            )


def language():
    yield from (f"keyword {word}" for word in (*tokens._STARTERS, *tokens._EDGES, *tokens._OPERATORS))
    for name, function in BUILT_INS.items():
        yield f"function {name} requires {function.fewest}"
        yield from (
            f"function {name}({label}) at {(function.unnamed or 0) + n}"
            for n, label in enumerate(function.names)
        )
    for name in shipped_scripts():
        for node in tree.walk(open_script(name)._statements):
            if isinstance(node, tree.Assignment) and node.kind != "let":
                yield f"script {name} {node.kind} {node.target.name}"
    yield f"saved {SAVED_HEADING}{SAVED_FORMAT}"
    yield f"report.csv {','.join(Row._fields)}"


def units():
    for symbol, (_, *spellings) in tomllib.loads(unit_data("spellings.toml"))["units"].items():
        yield f"unit {symbol} is {parse_unit(symbol).scale:.9g}"
        yield from (f"unit {symbol} spelled {spelling}" for spelling in spellings)
    for name, family in tomllib.loads(unit_data("families.toml")).items():
        yield from (
            f"family {name} [{family['unit']}] at {n}: {mnemonic}"
            for n, mnemonic in enumerate(family["mnemonics"])
        )


def present():
    return {*python_names(), *models(), *commands(), *language(), *units()}


def recorded():
    return set(RECORD.read_text(encoding="utf-8").splitlines())


if __name__ == "__main__":
    RECORD.write_text(
        "".join(f"{line}\n" for line in sorted(recorded() | present())), encoding="utf-8", newline="\n"
    )
