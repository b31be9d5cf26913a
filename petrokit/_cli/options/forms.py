"""The forms that options take: a flag with a value, and a repeated NAME=VALUE."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from typer import Option

from petrokit._base.errors import PetrokitError

if TYPE_CHECKING:
    pass


def option(flag: str, metavar: str, text: str) -> Any:
    return Option(flag, metavar=metavar, help=text, show_default=False)


def pairs(flag: str, items: Iterable[str] | None) -> dict[str, str]:
    """The NAME=VALUE items of a repeated option, by name."""
    found: dict[str, str] = {}
    for item in items or ():
        name, _, value = (part.strip() for part in item.partition("="))
        if not name or not value:
            raise PetrokitError(
                f"{flag} takes NAME=VALUE, but was given '{item}'. Quote it if it has spaces."
            )
        if any(name.casefold() == other.casefold() for other in found):
            raise PetrokitError(f"{flag} gives {name} twice. Keep one.")
        found[name] = value
    return found
