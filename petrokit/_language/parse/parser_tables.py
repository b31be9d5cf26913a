"""Builds the parser. Working out its tables takes an eighth of `petrokit eval`, so they are kept.

They lie with this module's bytecode, and on the same terms: whoever can write there can change the code too,
nothing is written where Python is told to write no bytecode, and a folder that is read-only does no harm.
"""

import hashlib
import os
import sys
from contextlib import suppress
from functools import cache
from importlib.resources import files
from pathlib import Path

import lark

from petrokit._language.parse.build import Builder

_OPTIONS = {"parser": "lalr", "lexer": "basic", "start": ["clause", "unparsed"]}


@cache
def lark_parser() -> lark.Lark:
    grammar = files(__package__).joinpath("grammar.lark").read_text(encoding="utf-8")
    bytecode = __spec__.cached if __spec__ else None
    return parser_of(grammar, Path(bytecode) if bytecode else None, may_write=not sys.dont_write_bytecode)


def parser_of(grammar: str, bytecode: Path | None, may_write: bool) -> lark.Lark:
    digest = hashlib.sha256(f"{lark.__version__} {_OPTIONS} {grammar}".encode()).hexdigest()[:16]
    kept = bytecode and bytecode.with_suffix(f".{digest}.lark")
    if kept:
        with suppress(Exception), kept.open("rb") as stream:  # a damaged file can raise anything
            return lark.Lark.load(stream)
    parser = lark.Lark(grammar, transformer=Builder(), **_OPTIONS)
    if kept and may_write:
        _keep(parser, kept)
    return parser


def _keep(parser: lark.Lark, path: Path) -> None:
    """Under a name of its own until it is whole, since the workers of a field start together."""
    draft = path.with_suffix(f".{os.urandom(6).hex()}")
    with suppress(OSError):
        try:
            with draft.open("xb") as stream:
                parser.save(stream)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
