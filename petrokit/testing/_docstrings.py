"""Checks a model's docstring, and runs its example."""

import doctest
import inspect
from collections.abc import Iterator
from typing import Any
from unittest import mock

import numpy as np

import petrokit
from petrokit._language.check.functions.catalogue import RESERVED
from petrokit._models.model import Model
from petrokit.testing._calls import Arguments

_Call = tuple[Model[..., Any], Arguments]


def docstring_faults(model: Model[..., Any]) -> Iterator[str]:
    """What the docstring lacks, each as an instruction."""
    lines = (inspect.getdoc(model.plain) or "").splitlines()
    if not lines or any(lines[1:2]):
        yield "start its docstring with a summary of one line, and then a blank line."
    for label, content in (("Range:", "where it holds"), ("Source:", "whose it is")):
        if not any(line.startswith(label) and line != label for line in lines):
            yield f"add a line that starts '{label}' and says {content}."
    if not any(line.startswith(">>>") for line in lines):
        yield f"add an example: >>> pk.models.{model.name}(...)"
    if model.name.upper() in (*RESERVED, "IF", "OPTIONAL"):
        yield "a function of the language has this name, so rename the model."


def run_example(model: Model[..., Any]) -> tuple[list[_Call], str]:
    """The calls of models that a docstring's example makes, and how it fails, if it does."""
    made: list[_Call] = []
    call = Model._call

    def recorded(called: Model[..., Any], given: Arguments) -> Any:
        result = call(called, given)
        made.append((called, dict(given)))
        return result

    names = {"pk": petrokit, "np": np, "__name__": "example"}
    said: list[str] = []
    try:
        example = doctest.DocTestParser().get_doctest(
            inspect.getdoc(model.plain) or "", names, model.name, None, 0
        )
    except ValueError as error:
        return [], str(error)
    options = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE | doctest.REPORT_ONLY_FIRST_FAILURE
    with mock.patch.object(Model, "_call", recorded):
        doctest.DocTestRunner(verbose=False, optionflags=options).run(example, out=said.append)
    return made, "".join(said).partition("Failed example:\n")[2].rstrip()
