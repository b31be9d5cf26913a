"""Nothing is lost: saves, undo, and edits made elsewhere."""

import os
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import petrokit as pk
from petrokit._workbench.documents import TYPING, Conflict, Documents


@pytest.fixture
def script(tmp_path):
    (path := tmp_path / "a.pk").write_bytes(b"A = 1\r\nB = 2\n")
    return path


def opened(path):
    documents = Documents()
    documents.text(path)
    return documents


@given(st.lists(st.sampled_from(["edit", "new", "outside", "undo", "redo"]), max_size=10))
def test_undoing_everything_restores_the_bytes_and_redoing_it_the_last(tmp_path_factory, actions):
    folder = tmp_path_factory.mktemp("history")
    (script := folder / "a.pk").write_bytes(original := b"\xef\xbb\xbfA = 1\r\n")
    documents = opened(script)

    def files():
        return {path.name: path.read_bytes() for path in folder.iterdir()}

    for count, action in enumerate(actions):
        if action == "outside":
            script.write_bytes(f"C = {count}".encode())
            documents.refresh()
        elif action in ("edit", "new"):
            more = {folder / f"{count}.csv": "x"} if action == "new" else {}
            documents.change(action, {**more, script: f"A = {count}\nB = 2"})
        elif getattr(documents, f"next_{action}"):
            getattr(documents, action)()
    last, undone = files(), 0
    while documents.next_undo:
        documents.undo()
        undone += 1
    assert files() == {"a.pk": original}
    for _ in range(undone):
        documents.redo()
    assert files() == last


def test_a_burst_of_typing_is_one_step(script):
    documents = opened(script)
    documents.change("a drag", {script: "A = 5\nB = 2\n"})
    for text in ("A = 5\nB = 2\nC", "A = 5\nB = 2\nC = 3"):
        documents.change(TYPING, {script: text})
    assert (documents.undo(), script.read_bytes()) == (TYPING, b"A = 5\r\nB = 2\n")


def test_an_edit_not_yet_seen_is_never_overwritten(script):
    documents = opened(script)
    documents.change("mine", {script: "A = 2"})
    script.write_text("A = 3")
    for attempt in (lambda: documents.change("mine", {script: "A = 4"}), documents.undo):
        with pytest.raises(Conflict):
            attempt()
    assert script.read_text() == "A = 3"


def test_a_deleted_file_keeps_its_text_and_is_saved_again(script):
    documents = opened(script)
    script.unlink()
    assert documents.refresh() == [] and documents.text(script) == "A = 1\nB = 2\n"
    documents.change("mine", {script: documents.text(script)})
    assert script.read_bytes() == b"A = 1\r\nB = 2\n"


def test_a_step_is_saved_whole_or_not_at_all(script, monkeypatch):
    documents, replace = opened(script), Path.replace

    def full_disk(partial, target):
        if target.name == "b.csv":
            raise OSError(28, "No space left on device")
        return replace(partial, target)

    monkeypatch.setattr(Path, "replace", full_disk)
    with pytest.raises(pk.FileError, match="No space left"):
        documents.change("both", {script: "A = 9", script.with_name("b.csv"): "x"})
    assert list(script.parent.iterdir()) == [script] and script.read_bytes() == b"A = 1\r\nB = 2\n"
    assert documents.next_undo is None and documents.text(script) == "A = 1\nB = 2\n"


def test_a_read_only_file_is_left_alone(script):
    script.chmod(0o444)
    with pytest.raises(pk.FileError, match="read-only"):
        opened(script).change("mine", {script: "A = 2"})


@pytest.mark.skipif(os.name == "nt", reason="links and modes are POSIX's")
def test_a_link_stays_a_link_and_its_file_keeps_its_mode(script):
    script.chmod(0o640)
    (link := script.with_name("link.pk")).symlink_to(script)
    opened(link).change("mine", {link: "A = 2"})
    assert link.is_symlink() and script.read_text() == "A = 2" and script.stat().st_mode & 0o777 == 0o640
