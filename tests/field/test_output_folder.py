"""The output folder: whose files may be replaced, and that what is in it belongs together."""

import shutil
import threading
import zipfile
from pathlib import Path

import attrs
import pytest

import petrokit as pk
from petrokit._field import workers
from small_wells import well_of
from stored import RELEASES

FIT = "X = 2*GR\nreport M = mean(X)\nreport {} = fit_regression(RHOB, GR)\n"


@pytest.fixture(autouse=True)
def project(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in "ab":
        well = well_of(GR=[10, 20, 35, 40], RHOB=[2.1, 2.2, 2.3, 2.45])
        attrs.evolve(well, name=name.upper()).write(f"wells/{name}.csv")
    Path("s.pk").write_text(FIT.format("FIT"))


def run(output="out", wells="wells/*.csv", script="s.pk", html=False, **options):
    return pk.run_field(script, wells, output, html=html, **options)


def contents(folder):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir() if path.is_file()}


@pytest.mark.parametrize("after_a_run", [False, True])
def test_users_own_las_beside_the_input_is_never_replaced(after_a_run):
    if after_a_run:
        run("wells", "wells/b.csv")
    pk.compile("Y = GR").run(well_of(GR=[1, 2])).well.write("wells/a.las")  # by petrokit, but not by a run
    before = contents("wells")
    with pytest.raises(pk.FileError, match=r"a\.las was not written by a run"):
        run("wells")
    assert contents("wells") == before


@pytest.mark.parametrize("name", ["report.csv", "report.html"])
def test_users_own_report_is_never_replaced(name):
    Path("out").mkdir()
    Path("out", name).write_text("mine")
    with pytest.raises(pk.FileError, match="was not written by a run"):
        run(html=True)
    assert [path.name for path in Path("out").iterdir()] == [name]


@pytest.mark.parametrize("name", ["a.FIT.pk", "a.FIT.points.csv"])
def test_users_file_in_a_results_place_fails_that_well_whole(name):
    Path("out").mkdir()
    for own in (name, "report.html"):
        Path("out", own).write_text("mine")
    assert "was not written by a run" in run().failures["a.csv"]
    found = contents("out")
    assert found[name] == found["report.html"] == b"mine" and "a.las" not in found and "b.las" in found


@pytest.mark.parametrize("name", ["a.las", "a.FIT.pk", "report.csv"])
def test_edited_output_is_kept_beside_the_new_one(name):
    run()
    fresh = contents("out")
    Path("out", name).write_text("my edits")
    with pytest.warns(pk.PetrokitWarning, match=f"kept as {name}.kept"):
        run()
    assert contents("out") == fresh | {f"{name}.kept": b"my edits"}
    run(strict=True)


def test_an_earlier_output_that_is_now_an_input_is_not_replaced():
    run()
    with pytest.raises(pk.FileError, match="is an input"):
        run(wells="out/a.las")


def test_second_run_into_a_busy_folder_is_refused(monkeypatch):
    summaries, inside, may_go_on = workers.summaries, threading.Event(), threading.Event()

    def held(*arguments):
        inside.set()
        may_go_on.wait(120)
        return summaries(*arguments)

    monkeypatch.setattr(workers, "summaries", held)
    first = threading.Thread(target=run)
    first.start()
    try:
        assert inside.wait(120)
        with pytest.raises(pk.FileError, match="Another run is writing"):
            run(script="X = 3*GR")
    finally:
        may_go_on.set()
        first.join()
    assert pk.read("out/a.las")["X"].values[0] == 20
    assert not run().failures


def test_rerun_without_html_takes_the_old_report_away():
    run(script="report M = mean(GR)", wells="wells/a.csv", html=True)
    assert Path("out/report.html").exists()
    run(script="report M = mean(2*GR)", wells="wells/a.csv")
    assert not list(Path("out").rglob("*.html"))


def test_stopped_run_leaves_no_old_report_beside_its_new_wells(monkeypatch):
    run()
    summaries = workers.summaries

    def stopped(*arguments):
        yield next(summaries(*arguments))
        raise KeyboardInterrupt

    monkeypatch.setattr(workers, "summaries", stopped)
    with pytest.raises(KeyboardInterrupt):
        run(script="X = 3*GR")
    assert "report.csv" not in contents("out")


def test_what_the_script_no_longer_writes_goes_and_another_scripts_is_pointed_out():
    run()
    Path("s.pk").write_text(FIT.format("LINE"))
    assert not run().warnings
    assert not list(Path("out").glob("*.FIT.*"))
    Path("other.pk").write_text("X = 3*GR")
    (warning,) = run(script="other.pk", wells="wells/a.csv").warnings
    assert "7 files of earlier runs" in warning and "a.LINE.pk" in warning and "b.las" in warning
    assert isinstance(pk.load("out/a.LINE.pk"), pk.Result)


def test_other_wells_of_the_same_settings_stay_without_a_warning_but_a_failed_wells_are_named():
    run()
    assert not run(wells="wells/a.csv").warnings and Path("out/b.las").exists()
    Path("wells/b.csv").write_bytes(b"\x00\x01" * 100)
    assert "b.las" in run().warnings[0]


def test_copied_folder_is_checked_for_its_own_files():
    run()
    shutil.copytree("out", "copy", copy_function=shutil.copy)
    Path("copy/a.las").unlink()
    untouched = Path("copy/b.las").stat().st_mtime_ns
    run("copy", strict=True)
    assert contents("copy") == contents("out") and Path("copy/b.las").stat().st_mtime_ns == untouched


def test_folder_copied_without_its_records_can_be_run_into():
    run()
    shutil.copytree("out", "copy", ignore=shutil.ignore_patterns(".*"))
    assert not run("copy").failures
    assert {name: data for name, data in contents("copy").items() if ".kept" not in name} == contents("out")


def test_worker_with_a_file_system_of_its_own_fails(monkeypatch):
    summaries = workers.summaries

    def elsewhere(job, *arguments):
        own = attrs.evolve(job.folder, path=Path("other_machine/out").absolute())
        return summaries(attrs.evolve(job, folder=own), *arguments)

    monkeypatch.setattr(workers, "summaries", elsewhere)
    result = run()
    assert not result.wells and "must share a file system" in result.failures["a.csv"]
    assert not Path("out").exists() and not Path("other_machine").exists()


def test_well_whose_files_do_not_arrive_fails(monkeypatch):
    summaries = workers.summaries

    def lossy(*arguments):
        for summary in summaries(*arguments):
            Path("out/a.las").unlink(missing_ok=True)
            yield summary

    monkeypatch.setattr(workers, "summaries", lossy)
    assert list(run().failures) == ["a"]


def test_force_runs_every_well_again():
    def stamps():
        return {path.stat().st_mtime_ns for path in Path("out").glob("*.las")}

    run()
    first = stamps()
    run()
    assert stamps() == first
    run(force=True)
    assert not stamps() & first


def test_record_cannot_name_a_file_outside_the_folder():
    run()
    shutil.copy("out/a.FIT.pk", "mine.pk")
    record = Path("out/.petrokit/a.json")
    record.write_text(record.read_text().replace("a.FIT.pk", "../mine.pk"))
    assert not run(force=True).failures and Path("mine.pk").exists()


def test_folder_of_the_first_release_with_its_report_and_a_failed_well(tmp_path):
    """As `petrokit run s.pk wells -o out` left it, after a second run in which b.las was damaged."""
    with zipfile.ZipFile(RELEASES.parent / "folders" / "0.1.0.zip") as archive:
        archive.extractall("old")
    before = contents("old/out")
    assert sorted(before) == ["a.las", "b.las", "report.csv", "report.html"]
    Path("old/s.pk").write_text("X = 3*GR")
    assert not run("old/out", "old/wells", "old/s.pk").failures
    after = contents("old/out")
    # That release had dropped its record of b, so nothing shows that b.las was not edited.
    assert sorted(after) == ["a.las", "b.las", "b.las.kept", "report.csv"]
    assert after["b.las.kept"] == before["b.las"]
    assert [pk.read(f"old/out/{name}.las")["X"].values[0] for name in "ab"] == [30, 30]
