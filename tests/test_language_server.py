"""`petrokit lsp`, as pygls's own client meets it over stdin and stdout."""

import asyncio
import sys

import pytest
from lsprotocol import types as lsp
from pygls.lsp.client import LanguageClient

import petrokit as pk
from small_wells import well_of

PLUGIN = '''
from typing import Annotated
import petrokit as pk
Log = Annotated[pk.Array, 'gAPI']
print("loading")

@pk.model
def own_model(log: Log) -> Log:
    """Twice the log."""
    return log * 2
'''


class Editor:
    def __init__(self, folder, loop):
        self.folder, self.run, self.client = folder, loop.run_until_complete, LanguageClient("test", "1")
        self.published = asyncio.Queue()
        self.client.feature(lsp.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)(lambda p: self.published.put_nowait(p))
        self.run(
            self.client.start_io(sys.executable, "-m", "petrokit", "lsp", "--plugin", str(folder / "own.py"))
        )
        self.ask("initialize", lsp.InitializeParams(lsp.ClientCapabilities()))
        self.tell("initialized", lsp.InitializedParams())

    def ask(self, method, params):
        async def asked():
            return await asyncio.wait_for(getattr(self.client, f"{method}_async")(params), 120)

        return self.run(asked())

    def tell(self, method, params):
        getattr(self.client, method)(params)

    def diagnostics(self):
        return list(self.run(asyncio.wait_for(self.published.get(), 120)).diagnostics)

    def open(self, text, name="field/script.pk"):
        """A | in the text is the cursor."""
        *above, line = text.partition("|")[0].split("\n")
        self.cursor = lsp.Position(len(above), len(line.encode("utf-16-le")) // 2)
        self.document = lsp.TextDocumentIdentifier((self.folder / name).as_uri())
        item = lsp.TextDocumentItem(self.document.uri, "pk", 1, text.replace("|", ""))
        self.tell("text_document_did_open", lsp.DidOpenTextDocumentParams(item))
        return self.diagnostics()

    def apply(self, edit):
        change = lsp.TextDocumentContentChangePartial(edit.range, edit.new_text)
        version = lsp.VersionedTextDocumentIdentifier(2, self.document.uri)
        self.tell("text_document_did_change", lsp.DidChangeTextDocumentParams(version, [change]))
        return self.diagnostics()

    def fixes(self):
        here = lsp.Range(self.cursor, self.cursor)
        found = self.ask(
            "text_document_code_action", lsp.CodeActionParams(self.document, here, lsp.CodeActionContext([]))
        )
        return [action.edit.changes[self.document.uri][0] for action in found]

    def hover(self, text):
        self.open(text)
        found = self.ask("text_document_hover", lsp.HoverParams(self.document, self.cursor))
        return found and found.contents.value

    def completions(self, text):
        self.open(text)
        found = self.ask("text_document_completion", lsp.CompletionParams(self.document, self.cursor))
        return {item.label: item.text_edit for item in found}


@pytest.fixture(scope="module")
def editor(tmp_path_factory):
    folder = tmp_path_factory.mktemp("editor")
    (folder / "own.py").write_text(PLUGIN)
    (field := folder / "field").mkdir()
    well_of(GR=[20, 70, 120], DEN=pk.Q([2300, 2400, 2500], "kg/m3"), NPHI=[0.1, 0.2, 0.3]).write(
        field / "a.las"
    )
    well_of(GR=[20, 70, 120], PEF=[2, 3, 4]).write(field / "b.las")
    (field / "tops.csv").write_text("zone,top [m]\nUpper Fm.,0\nLower,1\n")
    (field / "core.csv").write_text("DEPTH [m],CPOR [%]\n0.5,20\n1.5,10\n")
    (field / "study.toml").write_text(
        'format = 1\n[wells.A]\nlogs = "a.las"\ntops = "tops.csv"\ntables = { core = "core.csv" }\n'
        '[wells.B]\nlogs = "b.las"\n'
    )
    loop = asyncio.new_event_loop()
    editor = Editor(folder, loop)
    yield editor
    editor.ask("shutdown", None)
    editor.tell("exit", None)
    editor.run(editor.client.stop())
    loop.close()


def test_an_error_is_the_command_lines_own_at_its_place(editor):
    (found,) = editor.open("X = GR\r\nY = '🪨' = 'a' and RHOB + GR > 1\r\n", "alone.pk")
    with pytest.raises(pk.ScriptError) as error:
        pk.compile("Y = RHOB + GR > 1")
    assert found.message.splitlines()[0] in str(error.value)
    assert (found.severity, found.range.start.line, found.range.start.character) == (1, 1, 19)


@pytest.mark.parametrize("text", ["X = vsh_lin|eer(GR, 20, 120)", "X = NPHI > 3|0", "X = RHOB <| 1900"])
def test_each_fix_leaves_the_script_clean(editor, text):
    assert any(found.severity < 3 for found in editor.open(text))
    edit = editor.fixes()[0]
    assert [found.message for found in editor.apply(edit) if found.severity < 3] == []


def test_the_study_beside_the_script_knows_its_curves(editor):
    assert editor.open("X = DT", "alone.pk") == []
    assert "has no curve DT" in editor.open("X = DT")[0].message


def test_a_broken_study_is_named_and_the_script_still_checked(editor):
    (editor.folder / "broken").mkdir()
    (editor.folder / "broken" / "study.toml").write_text("format = 1\nwels = 3\n")
    error, warning = editor.open("X = RHOB + DT", "broken/script.pk")
    assert (error.severity, "wels" in warning.message) == (1, True)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("X = RH|OB", "RHOB enters in g/cm3.\nIn A it is DEN: kg/m3, bulk density."),
        ("let M = 2*RHOB\nY = M|", "M: g/cm3"),
        ("PHI|D = (2.65 - RHOB)/1.65", "Read as empirical, and fed RHOB in g/cm3."),
        ("X = sw_ar|chie(RT, PHIE, 0.1)", "Archie"),
        ("X = vsh_linear(GR, cle|an = 20, shale = 100)", "in gAPI"),
        ("X = mean(core.CP|OR)", "CPOR: %"),
        ("X = smo|oth(GR, 1 [m])", "smooth(x, window)"),
    ],
)
def test_hover(editor, text, expected):
    assert expected in editor.hover(text)


def test_a_comment_has_no_hover_and_no_completion(editor):
    assert (editor.hover("X = GR # G|R"), editor.completions("X = GR # G|")) == (None, {})


def test_completion_of_models_and_of_every_wells_curves(editor):
    found = editor.completions("let OWN = 1\nX = v|")
    assert {"vsh_linear", "own_model", "smooth", "DEN", "PEF", "core", "OWN"} <= set(found)
    assert (found["vsh_linear"].range.start.character, found["vsh_linear"].range.end.character) == (4, 5)


def test_completion_of_the_innermost_calls_arguments(editor):
    found = editor.completions("X = vsh_linear(smooth(GR, 1 [m]),\n  |")
    assert (found["clean"].new_text, "window" in found) == ("clean = ", False)


def test_completion_of_zones_and_columns(editor):
    found = editor.completions('zone "Up|"\nend')
    assert {name: edit.new_text for name, edit in found.items()} == {
        "Upper Fm.": '"Upper Fm."',
        "Lower": "Lower",
    }
    assert (found["Lower"].range.start.character, found["Lower"].range.end.character) == (5, 9)
    assert list(editor.completions("X = mean(core.|")) == ["DEPTH", "CPOR"]
