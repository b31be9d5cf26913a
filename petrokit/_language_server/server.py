"""The protocol: documents and positions in, diagnostics, fixes, hovers and completions out."""

import contextlib
import re
import sys
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from lsprotocol import types as lsp
from pygls.lsp.server import LanguageServer
from pygls.uris import to_fs_path
from pygls.workspace import PositionCodec

from petrokit import __version__
from petrokit._base.errors import PetrokitError
from petrokit._language.diagnostics import Diagnosis, Diagnostic, diagnose_script
from petrokit._language.script import Script
from petrokit._language_server.cursor import cursor_at, name_at
from petrokit._language_server.names import meaning, suggestions
from petrokit._language_server.studies import KnownWells, Studies
from petrokit._objects.well import Well
from petrokit._study import Wells

_SEVERITIES = {
    "error": lsp.DiagnosticSeverity.Error,
    "warning": lsp.DiagnosticSeverity.Warning,
    "note": lsp.DiagnosticSeverity.Information,
}
_KINDS = {
    "argument": lsp.CompletionItemKind.Property,
    "defined": lsp.CompletionItemKind.Variable,
    "curve": lsp.CompletionItemKind.Field,
    "zone": lsp.CompletionItemKind.EnumMember,
    "function": lsp.CompletionItemKind.Function,
    "keyword": lsp.CompletionItemKind.Keyword,
}


class Document(NamedTuple):
    """An open script as last checked. Its text has `\\n` line ends, whatever the editor's are."""

    text: str
    diagnosis: Diagnosis
    well: Well | None
    known: KnownWells | None
    codec: PositionCodec  # editors count columns in UTF-16 units, unless they agree on another

    def position(self, offset: int) -> lsp.Position:
        before = self.text[self.text.rfind("\n", 0, offset) + 1 : offset]
        return lsp.Position(self.text.count("\n", 0, offset), self.codec.client_num_units(before))

    def range(self, start: int, end: int) -> lsp.Range:
        return lsp.Range(self.position(start), self.position(end))

    def offset(self, position: lsp.Position) -> int:
        *above, line = self.text.split("\n")[: position.line + 1]
        column = min(position.character, len(line))
        while self.codec.client_num_units(line[:column]) > position.character:
            column -= 1
        return sum(len(other) + 1 for other in above) + column

    def published(self, found: Diagnostic) -> lsp.Diagnostic:
        message = "\n".join([found.message, *found.advice])
        return lsp.Diagnostic(
            self.range(found.start, found.end), message, _SEVERITIES[found.severity], source="petrokit"
        )


def _checked(text: str, path: Path | None, studies: Studies, codec: PositionCodec) -> Document:
    # A blank stands for a byte order mark, so that the columns after it stay right.
    text = re.sub(r"\r\n?", "\n", text).replace("\ufeff", " ")
    script = Script(text, path.name if path else "script", path.parent if path else Path.cwd())
    known = well = request = None
    problems: tuple[Diagnostic, ...] = ()
    try:
        if (known := studies.of(path)) is not None:
            well, request = known.to_check(script, path)
    except (PetrokitError, OSError) as error:
        problems = (Diagnostic("warning", 0, 0, f"The script is checked with no well. {error}"),)
    diagnosis = diagnose_script(script, well, request)
    return Document(text, Diagnosis((*diagnosis.diagnostics, *problems), diagnosis.units), well, known, codec)


class Server(LanguageServer):
    def __init__(self, given: Callable[[], Wells] | None) -> None:
        super().__init__("petrokit", __version__)
        self.studies = Studies(given)
        self.documents: dict[str, Document] = {}

    def check(self, uri: str) -> None:
        source = self.workspace.get_text_document(uri)
        path = Path(to_fs_path(uri) or "") if uri.startswith("file:") else None
        document = self.documents[uri] = _checked(source.source, path, self.studies, source.position_codec)
        found = list(map(document.published, document.diagnosis.diagnostics))
        self.text_document_publish_diagnostics(lsp.PublishDiagnosticsParams(uri, found, source.version))


def _changed(ls: Server, params: lsp.DidOpenTextDocumentParams | lsp.DidChangeTextDocumentParams) -> None:
    ls.check(params.text_document.uri)


def _saved(ls: Server, params: lsp.DidSaveTextDocumentParams) -> None:
    for uri in ls.documents:  # another script may `use` this one
        ls.check(uri)


def _closed(ls: Server, params: lsp.DidCloseTextDocumentParams) -> None:
    ls.documents.pop(params.text_document.uri, None)
    ls.text_document_publish_diagnostics(lsp.PublishDiagnosticsParams(params.text_document.uri, []))


def _fixes(ls: Server, params: lsp.CodeActionParams) -> list[lsp.CodeAction]:
    uri = params.text_document.uri
    if (document := ls.documents.get(uri)) is None:
        return []
    return [
        lsp.CodeAction(
            fix.title,
            lsp.CodeActionKind.QuickFix,
            [shown],
            edit=lsp.WorkspaceEdit({uri: [lsp.TextEdit(document.range(fix.start, fix.end), fix.text)]}),
        )
        for found in document.diagnosis.diagnostics
        if (shown := document.published(found)).range.start.line <= params.range.end.line
        and shown.range.end.line >= params.range.start.line
        for fix in found.fixes
    ]


def _hover(ls: Server, params: lsp.HoverParams) -> lsp.Hover | None:
    document = ls.documents.get(params.text_document.uri)
    if document is None or (name := name_at(document.text, document.offset(params.position))) is None:
        return None
    text = meaning(document.text, *name, document.diagnosis.units, document.well)
    # In a fence, a table keeps its columns, and a well's or a curve's name cannot become a link.
    fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", text))])
    shown = lsp.MarkupContent(lsp.MarkupKind.Markdown, f"{fence}text\n{text}\n{fence}")
    return lsp.Hover(shown, document.range(*name)) if text else None


def _completions(ls: Server, params: lsp.CompletionParams) -> list[lsp.CompletionItem]:
    if (document := ls.documents.get(params.text_document.uri)) is None:
        return []
    offset = document.offset(params.position)
    cursor = cursor_at(document.text, offset)
    is_quoted = document.text[cursor.start : offset].startswith('"')
    is_closed = (
        is_quoted and document.text[offset : offset + 1] == '"'
    )  # by the editor, as the first was typed
    typed = document.range(cursor.start, offset + is_closed)
    found = suggestions(cursor, document.diagnosis.units, document.known.for_names if document.known else [])
    return [
        lsp.CompletionItem(
            item.label,
            kind=_KINDS[item.kind],
            detail=item.detail,
            documentation=item.documentation or None,
            sort_text=f"{place:05}",
            filter_text=f'"{item.label}"' if is_quoted else item.label,
            text_edit=lsp.TextEdit(typed, item.text),
        )
        for place, item in enumerate(found)
    ]


def serve(given: Callable[[], Wells] | None) -> None:
    """Answers on stdin and stdout until the editor says to exit."""
    server = Server(given)
    server.feature(lsp.TEXT_DOCUMENT_DID_OPEN)(_changed)
    server.feature(lsp.TEXT_DOCUMENT_DID_CHANGE)(_changed)
    server.feature(lsp.TEXT_DOCUMENT_DID_SAVE)(_saved)
    server.feature(lsp.TEXT_DOCUMENT_DID_CLOSE)(_closed)
    server.feature(lsp.TEXT_DOCUMENT_HOVER)(_hover)
    server.feature(lsp.TEXT_DOCUMENT_CODE_ACTION, lsp.CodeActionOptions([lsp.CodeActionKind.QuickFix]))(
        _fixes
    )
    server.feature(lsp.TEXT_DOCUMENT_COMPLETION, lsp.CompletionOptions([".", "(", '"']))(_completions)
    protocol = sys.stdout.buffer
    with contextlib.redirect_stdout(sys.stderr):  # a plugin that prints must not break a message
        server.start_io(sys.stdin.buffer, protocol)
