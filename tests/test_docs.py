"""The examples in the manual and in docstrings run, and the manual's links lead somewhere."""

import contextlib
import doctest
import importlib
import pkgutil
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import petrokit as pk
import petrokit_demo
from petrokit._cli.app import app
from petrokit._language.check.functions.catalogue import BUILT_INS
from petrokit._language.script import shipped_scripts

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
# tests/install follows plugins.md, and the examples in models.md are the docstrings' own.
RUNNABLE = [page for page in PAGES if page.name not in ("plugins.md", "models.md")]
BLOCK = re.compile(r"^```(\w+)\n(.*?)^```", re.MULTILINE | re.DOTALL)
PACKAGES = ["petrokit", *(path.name for path in sorted((ROOT / "plugins").glob("petrokit_*")))]

# A page runs in a process of its own, since it may add models and families.
RUNNER = """
import sys, warnings
import petrokit
from petrokit._cli.app import app

warnings.simplefilter("ignore", petrokit.PetrokitWarning)

def command(arguments):
    status = app(arguments + ["--jobs", "1"] * (arguments[0] == "run"), standalone_mode=False)
    assert not status, arguments
"""


@pytest.fixture(scope="module")
def demo_data(tmp_path_factory):
    folder = tmp_path_factory.mktemp("demo")
    petrokit_demo.write_field(folder)
    return folder


def steps(page):
    for language, text in BLOCK.findall(page.read_text(encoding="utf-8")):
        if language == "python":
            yield f"exec(compile({text!r}, {page.name!r}, 'exec'), names)"
        elif language == "sh":
            lines = [shlex.split(line, comments=True) for line in text.replace("\\\n", " ").splitlines()]
            yield from (f"command({words[1:]!r})" for words in lines if words[:1] == ["petrokit"])
        elif language == "pk":
            if named := re.match(r"# (\S+\.pk)\b", text):
                yield f"open({named[1]!r}, 'w', encoding='utf-8').write({text!r})"
            yield f"petrokit.compile({text!r})"


@pytest.mark.parametrize("page", [page for page in RUNNABLE if any(steps(page))], ids=lambda page: page.name)
def test_examples_run(page, demo_data, tmp_path):
    shutil.copytree(demo_data, tmp_path / "petrokit-demo" / "data")
    program = tmp_path / "page.py"
    program.write_text("\n".join([RUNNER, "names = {'__name__': 'page'}", *steps(page)]), encoding="utf-8")
    done = subprocess.run(
        [sys.executable, "-X", "utf8", program], cwd=tmp_path, capture_output=True, encoding="utf-8"
    )
    assert done.returncode == 0, done.stderr[-3000:]


def anchors(page):
    headings = re.findall(r"^#+ (.*)", BLOCK.sub("", page.read_text(encoding="utf-8")), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for link in re.findall(r"\]\((?!https?:)([^)\s]+)\)", BLOCK.sub("", page.read_text(encoding="utf-8"))):
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        assert target.exists() and (not anchor or anchor in anchors(target)), link


def test_readme_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []


def test_manual_names_every_function_script_and_option():
    import typer

    language = (ROOT / "docs" / "language.md").read_text(encoding="utf-8").upper()
    assert [name for name in BUILT_INS if f"`{name}" not in language] == []
    manual = "".join(page.read_text(encoding="utf-8") for page in PAGES)
    commands = typer.main.get_command(app).commands.values()
    options = [param.secondary_opts or param.opts for command in commands for param in command.params]
    assert [
        flags for flags in options if flags[0].startswith("-") and not any(f in manual for f in flags)
    ] == []
    assert [name for name in shipped_scripts() if f"`{name}`" not in manual] == []


def test_refusals_and_errors_in_the_manual_are_the_real_ones():
    language = (ROOT / "docs" / "language.md").read_text(encoding="utf-8")
    rows = language.partition("| refused | why | write |")[2].partition("\n\n")[0].splitlines()[2:]
    lines = [line for row in rows for line in re.findall(r"`([^`]+)`", row.split("|")[1])]
    assert len(lines) > 10
    for line in lines:
        with pytest.raises(pk.ScriptError):
            pk.compile(line)
    blocks = dict(BLOCK.findall((ROOT / "docs" / "tutorial-scripts.md").read_text(encoding="utf-8")))
    with pytest.raises(pk.ScriptError) as error:
        pk.compile(blocks["pk"].replace("PHIE >= 0.1", "PHIE >= 10"))
    assert f"error: {error.value}\n" == blocks["text"].replace("pay.pk", "script")


@pytest.mark.parametrize("package", PACKAGES)
def test_docstring_examples(package, tmp_path):
    top = importlib.import_module(package)
    names = [module.name for module in pkgutil.walk_packages(top.__path__, f"{package}.")]
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
    with contextlib.chdir(tmp_path):
        for module in [top, *map(importlib.import_module, names)]:
            for test in doctest.DocTestFinder().find(module, globs={"pk": pk, "np": np}):
                runner.run(test)
    assert runner.failures == 0
    assert runner.tries or package == "petrokit_demo"
