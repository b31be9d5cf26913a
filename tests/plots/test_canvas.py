import os
import subprocess
import sys
from itertools import combinations
from xml.etree import ElementTree

import attrs
import matplotlib
import numpy as np
import pytest

import petrokit as pk
from petrokit._plots.content import colours
from plots.pictures import label_faults, well_of, words


@attrs.frozen(eq=False, repr=False)
class Decay(pk.Result):
    label: str = "$x^$"

    def draw(self, figure):
        axes = figure.add_subplot(title=self.label)
        axes.loglog([1e-6, 1e-3], [0.01, 100])
        if self.label == "fail":
            raise RuntimeError("no picture")


@pytest.mark.parametrize(("name", "start"), [("a.png", b"\x89PNG"), ("a.SVG", b"<?xml"), ("a.pdf", b"%PDF")])
def test_the_same_picture_is_the_same_file(tmp_path, name, start):
    well = well_of(GR=pk.Q([30, 90, 60], "gAPI"))
    well.plot(tmp_path / name)
    well.plot(tmp_path / "again" / name)
    assert (tmp_path / name).read_bytes().startswith(start)
    assert (tmp_path / name).read_bytes() == (tmp_path / "again" / name).read_bytes()


def test_another_format_is_refused(tmp_path):
    with pytest.raises(pk.FileError, match=r"\.png, \.svg or \.pdf"):
        Decay().plot(tmp_path / "well.las")
    assert not list(tmp_path.iterdir())


def test_a_failed_picture_leaves_the_old_file(tmp_path):
    (tmp_path / "a.png").write_bytes(b"old")
    with pytest.raises(RuntimeError):
        Decay("fail").plot(tmp_path / "a.png")
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [b"old"]


def test_dollars_stay_text_and_log_axes_have_plain_labels():
    figure = Decay().plot()
    assert label_faults(figure) == []
    assert {"$x^$", "10⁻⁶", "0.001", "0.1", "100"} <= set(words(figure))
    assert figure._repr_png_().startswith(b"\x89PNG")


def test_titles_over_axes_of_fixed_shape_are_not_clipped():
    class Discs(pk.Result):
        def draw(self, figure):
            figure.set_size_inches(9, 3.8)
            for axes in figure.subplots(1, 3, subplot_kw={"projection": "polar"}):
                axes.set(
                    xticks=np.radians([0, 90, 180, 270]), xticklabels=list("ENWS"), yticks=[], title="Vp"
                )
                figure.colorbar(axes.scatter([0, 1], [0, 1], c=[1, 2]), location="bottom", label="m/s")
            figure.supxlabel("Lower hemisphere")

    assert label_faults(Discs().plot()) == []


def test_names_cannot_break_an_svg(tmp_path):
    name = "--><script>\x01$x^$"
    well_of(name=name, **{name: [1.0, 2.0]}).plot(tmp_path / "a.svg")
    assert not [node for node in ElementTree.parse(tmp_path / "a.svg").iter() if node.tag.endswith("script")]


def test_the_users_settings_neither_change_nor_matter(tmp_path):
    Decay().plot(tmp_path / "plain.png")
    with matplotlib.rc_context({"text.usetex": True, "font.size": 30, "savefig.bbox": "tight"}):
        before = dict.copy(matplotlib.rcParams)
        Decay().plot(tmp_path / "theirs.png")
        assert dict.copy(matplotlib.rcParams) == before
    assert (tmp_path / "plain.png").read_bytes() == (tmp_path / "theirs.png").read_bytes()


def test_matplotlib_loads_late_and_no_window_system_ever_does(tmp_path):
    program = """
import sys
import petrokit as pk, petrokit._plots.models, petrokit._plots.report
well = pk.Well("A", pk.Q([1, 2], "m"), {"GR": pk.Q([30, 90], "gAPI")})
plot = well.models.log_plot()
assert "matplotlib" not in sys.modules
plot.plot("a.png")
assert not {"matplotlib.pyplot", "tkinter"} & set(sys.modules)
"""
    settings = os.environ | {"MPLBACKEND": "TkAgg"}
    done = subprocess.run([sys.executable, "-c", program], cwd=tmp_path, env=settings, capture_output=True)
    assert (done.returncode, done.stderr) == (0, b"")


# Machado, Oliveira and Fernandes (2009), at full severity, on linear RGB.
SIGHT = {
    "normal": np.eye(3),
    "protanopia": [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
    "deuteranopia": [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
    "tritanopia": [[1.256, -0.077, -0.179], [-0.078, 0.931, 0.148], [0.005, 0.691, 0.304]],
}


def least_difference(shades, sight):
    """The least CIE 1976 distance between any two."""
    rgb = matplotlib.colors.to_rgba_array(shades)[:, :3]
    linear = np.where(rgb > 0.04045, ((rgb + 0.055) / 1.055) ** 2.4, rgb / 12.92)
    to_xyz = np.array([[0.4124, 0.3576, 0.1805], [0.2126, 0.7152, 0.0722], [0.0193, 0.1192, 0.9505]])
    xyz = np.clip(linear @ np.transpose(sight), 0, 1) @ to_xyz.T / to_xyz.sum(axis=1)
    x, y, z = np.where(xyz > 0.008856, np.cbrt(xyz), 7.787 * xyz + 16 / 116).T
    lab = np.column_stack([116 * y - 16, 500 * (x - y), 200 * (y - z)])
    return min(np.linalg.norm(first - second) for first, second in combinations(lab, 2))


@pytest.mark.parametrize("sight", SIGHT)
def test_colours_stay_apart_for_colour_blind_readers(sight):
    assert least_difference(colours.CYCLE, SIGHT[sight]) > 10


def test_the_same_measure_fails_matplotlibs_own_colours():
    assert least_difference(list(matplotlib.colors.TABLEAU_COLORS)[:8], SIGHT["protanopia"]) < 10
