import json
import re
from pathlib import Path

import pytest

import petrokit as pk
from petrokit._language.check.functions.catalogue import BUILT_INS
from petrokit._language.parse import tokens
from small_wells import uniform_well

EXTENSION = Path(__file__).parents[1] / "docs" / "editors" / "petrokit-pk"
GRAMMAR = json.loads((EXTENSION / "pk.tmLanguage.json").read_text(encoding="utf-8"))
RULES = {rule["name"].removesuffix(".pk"): rule["match"] for rule in GRAMMAR["patterns"]}


def words(scope):
    return set(re.search(r"\\b\((.*?)\)\\b", RULES[scope])[1].split("|"))


def coloured(line):
    """As TextMate reads a line: the earliest match wins, and then the earliest rule."""
    position = 0
    while found := [
        (m, name) for name, rule in RULES.items() if (m := re.compile(rule).search(line, position))
    ]:
        match, scope = min(found, key=lambda pair: pair[0].start())
        yield match[0], scope.partition(".")[0]
        position = match.end()


def test_the_keywords_are_the_languages():
    keywords = {*tokens._STARTERS, *tokens._EDGES, *tokens._OPERATORS, "not"}
    assert words("keyword.control") | words("keyword.operator.word") == keywords


def test_the_built_in_functions_are_the_languages():
    assert words("support.function.builtin") == {"optional", *map(str.lower, BUILT_INS)}


@pytest.mark.parametrize("word", sorted(words("constant.language")))
def test_each_constant_needs_no_curve(word):
    assert not pk.compile(f"X = {word}").run(uniform_well()).inputs


def test_a_line_is_coloured_by_its_parts():
    assert list(coloured("LET T2 [in] = Max(f(1e-3), 'if # it''s') # end")) == [
        ("LET", "keyword"),
        ("[in]", "support"),
        ("=", "keyword"),
        ("Max", "support"),
        ("f", "entity"),
        ("1e-3", "constant"),
        ("'if # it''s'", "string"),
        ("# end", "comment"),
    ]


def test_the_manifest_names_its_files():
    given = json.loads((EXTENSION / "package.json").read_text(encoding="utf-8"))["contributes"]
    (language,), (grammar,) = given["languages"], given["grammars"]
    assert json.loads((EXTENSION / grammar["path"]).read_bytes())["scopeName"] == grammar["scopeName"]
    assert json.loads((EXTENSION / language["configuration"]).read_bytes())["comments"]["lineComment"] == "#"
