"""The parser's tables are kept with the bytecode, and a fault there costs only time."""

from importlib.resources import files

import lark
import pytest

from petrokit._language.errors import Source
from petrokit._language.parse import parser
from petrokit._language.parse.parser_tables import parser_of

GRAMMAR = files("petrokit._language.parse").joinpath("grammar.lark").read_text(encoding="utf-8")
SOURCE = Source("s", "param A = 2 [m]\nif GR > 3 then X = -f(GR, b = 'c')^2 end\nY = (1 +\nZ = 2 3")


def parsed_by(built, monkeypatch):
    monkeypatch.setattr(parser, "lark_parser", lambda: built)
    faults = []
    return parser.parse(SOURCE, faults), [fault.args for fault in faults]


def test_kept_tables_parse_as_fresh_ones_do(tmp_path, monkeypatch):
    fresh = parser_of(GRAMMAR, tmp_path / "a.pyc", may_write=True)
    monkeypatch.setattr(lark.Lark, "__init__", lambda *_, **__: pytest.fail("It was built again."))
    kept = parser_of(GRAMMAR, tmp_path / "a.pyc", may_write=True)
    statements, faults = parsed_by(kept, monkeypatch)
    assert statements and faults
    assert (statements, faults) == parsed_by(fresh, monkeypatch)


def test_damaged_tables_are_replaced_and_another_grammar_has_its_own(tmp_path):
    parser_of(GRAMMAR, tmp_path / "a.pyc", may_write=True)
    (kept,) = tmp_path.iterdir()
    kept.write_bytes(kept.read_bytes()[:500])
    parser_of(GRAMMAR, tmp_path / "a.pyc", may_write=True)
    assert kept.stat().st_size > 500
    parser_of(GRAMMAR + "\n// changed\n", tmp_path / "a.pyc", may_write=True)
    assert len(list(tmp_path.iterdir())) == 2


@pytest.mark.parametrize(("place", "may_write"), [("a.pyc", False), ("missing/a.pyc", True)])
def test_it_does_without_where_it_may_not_or_cannot_write(tmp_path, monkeypatch, place, may_write):
    assert parsed_by(parser_of(GRAMMAR, tmp_path / place, may_write), monkeypatch)[0]
    assert not list(tmp_path.iterdir())
