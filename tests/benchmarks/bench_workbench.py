"""A drag on Volve's F-12 against `petrokit run` with its report; and zooming a log of 300,000 samples."""

import os
import shutil
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from harness import Ratio, best_of
from interpretation import synthetic_well

sys.path.append(str(Path(__file__).parents[1]))
from workbench_browser import NoBrowser, Page, chromium, workbench

VOLVE = Path(os.environ.get("PETROKIT_DATA", Path(__file__).parents[3] / "shared" / "data")) / "volve"
HUGIN = "Hugin Fm. VOLVE"
STUDY = """\
format = 1
script = "quicklook"
parameters = "parameters.csv"
tops = "picks.dat"

[wells."15/9-F-12"]
logs = ["F12_logs.las"]
survey = "F12_survey.txt"
units = { RD = "ohm.m", RS = "ohm.m", "tops.MD" = "m" }
"""
ROWS, FRAME = 300_000, 1 / 30

# Reading a pixel makes the browser finish its painting.
FINISH = "document.getElementById('curves').getContext('2d').getImageData(0, 0, 1, 1)"
TIME_A_DRAG = f"""
window.taken = new Promise((resolve) => {{
  addEventListener('pointerup', (event) => {{
    const done = () => resolve(({FINISH}, performance.now() - event.timeStamp));
    addEventListener('curvesdrawn', done, {{once: true}});
  }}, {{once: true, capture: true}});
}});"""
TIME_ZOOMING = f"""
const {{view}} = tracks, times = [];
view.show(-1e9, 1e9);
while (view.base - view.top > 2) {{
  const start = performance.now();
  view.zoom(0.9, view.top + 0.3 * (view.base - view.top));
  tracks.paint();
  {FINISH};
  times.push(performance.now() - start);
  await new Promise(requestAnimationFrame);
}}
return times;"""


def _drag(browser, folder):
    for name in ("F12_logs.las", "F12_survey.txt", "picks.dat"):
        shutil.copy(VOLVE / name, folder)
    (folder / "study.toml").write_text(STUDY)
    (folder / "parameters.csv").write_text("well,zone\n")
    times = []
    with workbench("study.toml", cwd=folder) as address:
        page = Page(browser, address)
        page.choose("#zone", HUGIN)
        for value in (15, 30, 20, 35, 25, 40, 22):
            curve, old, depth = page.line("GR_CLEAN", HUGIN)
            page.run(TIME_A_DRAG)
            page.hold(page.point(curve, old, depth), end := page.point(curve, value, depth))
            page.mouse("mouseReleased", *end)
            times.append(page.run("return window.taken") / 1000)  # polling would take a core from the work
            page.settle()
        shown = float(page.text("#headline strong").split()[0])
    command = [sys.executable, "-m", "petrokit", "run", "study.toml", "-o", "out", "--force"]
    seconds = best_of(3, lambda: subprocess.run(command, cwd=folder, check=True, capture_output=True))[0]
    rows = (line.split(",") for line in (folder / "out" / "report.csv").read_text().splitlines())
    assert round(next(float(row[3]) for row in rows if row[1:3] == [HUGIN, "NET_PAY"]), 1) == shown
    task = "Workbench, F-12: from the end of a drag to redrawn curves (median of 7)"
    yield Ratio(task, "petrokit run with its report", statistics.median(times), seconds, 0.1)


def _zoom(browser, folder):
    synthetic_well(ROWS).write(folder / "long.las")
    with workbench("long.las", cwd=folder) as address:
        times = sorted(Page(browser, address).run(TIME_ZOOMING))
    task = f"Workbench: one frame of a zoom at {ROWS:,} samples, with no GPU"
    for which, share, target in (("median", 0.5, 1), ("95th percentile", 0.95, 2)):
        yield Ratio(
            f"{task} ({which})", "a frame at 30 Hz", times[int(share * len(times))] / 1000, FRAME, target
        )


def run():
    try:
        with chromium(1920, 1080) as browser:
            for part in (_drag, _zoom):
                if part is _drag and not VOLVE.is_dir():
                    print(
                        "The drag is left out: set PETROKIT_DATA to the public well files.", file=sys.stderr
                    )
                    continue
                with tempfile.TemporaryDirectory() as folder:
                    yield from part(browser, Path(folder))
    except NoBrowser as reason:
        print(f"The workbench is left out: {reason}.", file=sys.stderr)
