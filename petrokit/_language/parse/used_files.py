"""`use`: reads the other scripts that a script names, and keeps their functions and parameters."""

from pathlib import Path

from petrokit._base.errors import FileError
from petrokit._base.text_decoding import read_text
from petrokit._language import limits
from petrokit._language.errors import Fault, LimitFault, Source, Span
from petrokit._language.parse import tree
from petrokit._language.parse.parser import parse
from petrokit._models.result import SAVED_FORMAT, SAVED_HEADING


def read_script(path: Path) -> str:
    return read_text(path, limit=4 * limits.CHARACTERS)


class Reader:
    """`texts` holds every used file by its path, so that a compiled script never reads one again."""

    def __init__(self, texts: dict[str, str]) -> None:
        self.texts = texts
        self.faults: list[Fault] = []
        self._open: list[Path] = []
        self._done: set[Path] = set()
        self._characters = 0

    def statements(self, source: Source, folder: Path) -> list[tree.Statement]:
        self._characters += len(source.text)
        if self._characters > limits.CHARACTERS:
            message = f"A script, with all that it uses, may have at most {limits.CHARACTERS:,} characters."
            raise LimitFault(Span(source, 0, 1), message)
        joined: list[tree.Statement] = []
        for statement in parse(source, self.faults):
            try:
                joined += self._used(statement, folder) if isinstance(statement, tree.Use) else [statement]
            except LimitFault:
                raise
            except Fault as fault:
                self.faults.append(fault)
        return joined

    def _used(self, use: tree.Use, folder: Path) -> list[tree.Statement]:
        try:
            path = (folder / use.path.replace("\\", "/")).resolve()
        except (OSError, RuntimeError, ValueError):
            raise Fault(use.span, "This is not the name of a file.") from None
        if path.suffix.lower() != ".pk":
            raise Fault(use.span, "Only a .pk file can be used.")
        if path in self._open:
            raise Fault(use.span, f"{path.name} uses itself, directly or through another script.")
        if len(self._open) >= limits.USE_DEPTH:
            raise LimitFault(use.span, f"`use` may nest at most {limits.USE_DEPTH} deep.")
        if path in self._done:
            return []
        if str(path) not in self.texts:
            try:
                if path.exists() and not path.is_file():
                    raise FileError(f"{path} is not a file.")
                self.texts[str(path)] = read_script(path)
            except (FileError, OSError) as error:
                raise Fault(use.span, str(error), "The path is taken from the script's own folder.") from None
        source = Source(path.name, self.texts[str(path)])
        check_format(source)
        self._done.add(path)
        self._open.append(path)
        try:
            return _shared(self.statements(source, path.parent))
        finally:
            self._open.pop()


def check_format(source: Source) -> None:
    heading = source.text.partition("\n")[0].strip()
    if heading.startswith(SAVED_HEADING) and heading != f"{SAVED_HEADING}{SAVED_FORMAT}":
        raise Fault(
            Span(source, 0, len(heading)), "A newer petrokit saved this. Upgrade petrokit to read it."
        )


def _shared(statements: list[tree.Statement]) -> list[tree.Statement]:
    kept = _definitions(statements)
    left_behind = {
        node.target.name.upper()
        for node in tree.walk(statements)
        if isinstance(node, tree.Assignment) and node.kind != "param"
    }
    for node in tree.walk(kept):
        if isinstance(node, tree.Assignment) and node.kind == "param":
            for name in tree.walk(node.value):
                if isinstance(name, tree.Name) and name.name.upper() in left_behind:
                    raise Fault(
                        name.span,
                        f"`use` takes only functions and parameters, and this one needs {name.name}.",
                        f"Make {name.name} a param too.",
                    )
    return kept


def _definitions(statements: list[tree.Statement]) -> list[tree.Statement]:
    kept: list[tree.Statement] = []
    for statement in statements:
        if isinstance(statement, tree.ZoneBlock):
            if body := _definitions(statement.body):
                kept.append(statement._replace(body=body))
        elif not isinstance(statement, tree.IfBlock | tree.Assignment) or (
            isinstance(statement, tree.Assignment) and statement.kind == "param"
        ):
            kept.append(statement)
    return kept
