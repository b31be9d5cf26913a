"""Lets commands share a set of options by taking one dataclass, where typer wants a parameter for each."""

import functools
import inspect
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import is_dataclass
from typing import Any, TypeVar

from typer import Typer

Group = TypeVar("Group")


def with_option_groups(command: Callable[..., Any]) -> Callable[..., Any]:
    """Show typer the fields of each dataclass that `command` takes, and put the values back together."""

    @functools.wraps(command)
    def call(**values: Any) -> Any:
        return _call_with_groups(command, values)

    parameters = list(_single_options(command))
    call.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    call.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return call


def parse(group: type[Group], arguments: Sequence[str]) -> Group:
    """The group, read from the words of a command line."""

    def command(options: group) -> Group:  # type: ignore[valid-type]
        return options

    parser = Typer(add_completion=False)
    parser.command()(with_option_groups(command))
    parsed: Group = parser(arguments, standalone_mode=False)
    return parsed


def _single_options(taker: Callable[..., Any]) -> Iterator[inspect.Parameter]:
    """The parameters of a command or a group, with each group among them replaced by its fields."""
    for parameter in inspect.signature(taker).parameters.values():
        if _is_group(parameter):
            yield from _single_options(parameter.annotation)
        else:
            # By keyword, since a required option may follow another group's optional one.
            yield parameter.replace(kind=parameter.KEYWORD_ONLY)


def _call_with_groups(taker: Callable[..., Any], values: Mapping[str, Any]) -> Any:
    arguments = {
        name: _call_with_groups(parameter.annotation, values) if _is_group(parameter) else values[name]
        for name, parameter in inspect.signature(taker).parameters.items()
    }
    return taker(**arguments)


def _is_group(parameter: inspect.Parameter) -> bool:
    return is_dataclass(parameter.annotation)
