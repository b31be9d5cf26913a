import shutil
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

from petrokit import PetrokitError
from petrokit._cli.app import app

SAVED = Path(__file__).parents[1] / "saved" / "studies"


@pytest.fixture
def files(tmp_path, monkeypatch):
    """Writes files in the current folder, which is a new one."""
    monkeypatch.chdir(tmp_path)

    def write(texts):
        for name, text in texts.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path

    return write


@pytest.fixture
def command(capsys):
    """Runs a command in this process, which is much quicker than starting one."""

    def run(*arguments, status=0):
        try:
            found = app(list(map(str, arguments)), standalone_mode=False) or 0
        except SystemExit as stop:
            found = stop.code
        except PetrokitError as error:
            found = 1
            print(f"error: {error}", file=sys.stderr)
        out, err = capsys.readouterr()
        assert found == status and "unexpectedly" not in err, err
        return SimpleNamespace(stdout=out, stderr=err)

    return run


@pytest.fixture
def study(files):
    """The stored sample of format 1, with its files."""
    folder = files(
        {
            "a.csv": "DEPTH [m],GR [gAPI],RES\n1000,10,2\n1001,20,4\n1002,30,6\n",
            "a_run2.csv": "DEPTH [m],GR [gAPI],RES [ohm.m]\n1003,40,8\n1004,50,10\n",
            "a_more.csv": "DEPTH [m],PHIE [v/v]\n1000,0.1\n1004,0.3\n",
            "a_survey.csv": "MD [m],INC,AZI\n0,60,90\n2000,60,90\n",
            "a_core.csv": "DEPTH [m],CPOR\n1001.2,18\n",
            "b.txt": "3000;60;1,5\n3001;70;2,5\n3002;80\n3003;90;3,5\n3004;100;4,5\n",
            "tops.csv": "well,zone,top [m]\nA-1,Upper,1000\nA-1,Lower,1002\nC-3,Upper,900\n",
            "my.pk": "param F = 1\nX2 = F*RT\nreport MOST = percentile(X2, 100)\n",
            "parameters.csv": "well,F\nA-1,2\nB-2,10\n",
        }
    )
    return shutil.copy(SAVED / "format_1.toml", folder / "study.toml")
