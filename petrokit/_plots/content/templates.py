"""Layouts that are kept in .pk files: the user's own, and those that come with petrokit."""

from functools import cache
from pathlib import Path

from petrokit._base.errors import FileError, PetrokitError, ScriptError
from petrokit._base.output import PathLike
from petrokit._plots.content.layout import Layout, Track

_SHIPPED = {"cpi": Path(__file__).with_name("cpi.pk")}


@cache
def shipped_template(name: str) -> Layout:
    layout = read_template(_SHIPPED[name])
    assert isinstance(layout, Layout)
    return layout


def read_template(path: PathLike) -> Layout | Track:
    """The layout that a .pk file defines, or a shipped one by its name where there is no such file."""
    from petrokit._language.script import load

    if not Path(path).is_file():
        if (name := str(path).lower().removesuffix(".pk")) in _SHIPPED:
            return shipped_template(name)
        raise FileError(f"There is no template {path}. Give a .pk file, or one of: {', '.join(_SHIPPED)}.")
    try:
        layout = load(path)
    except ScriptError as error:
        hint = "A template has no well, so it names curves in single quotes: track('GR', 'CALI')."
        raise ScriptError(f"{error}\n\n{hint}") from None
    if not isinstance(layout, Layout | Track):
        raise PetrokitError(
            f"{path} holds no layout. A template is one line such as: "
            "param LAYOUT = log_layout(track('GR', 'CALI'), track('RT'))"
        )
    return layout
