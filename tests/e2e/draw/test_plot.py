"""Time series, maps, formats and mistakes. Curves are read back and compared with closed forms."""
import math
import shutil
import struct
import subprocess

import pytest
from conftest import REPOSITORY
from plots import Plot, draw, draw_model, near
from pytest import approx

MODELS = sorted(path.stem for path in REPOSITORY.glob("systems/*.yaml")
                if "\nsystem:" not in path.read_text())
DECAY = """
    doc: A drug is cleared. It does so slowly.
    parameters: {k: 1}
    stocks: {drug: {initial: 8, unit: mg}}
    flows: {loss: {from: drug, rate: k * drug}}
    run: {stop: 5}
"""
GRID = """
    tables: {cells: {grid: [%d, %d]}}
    stocks: {n: {for: c in cells, initial: 0}}
    flows: {gain: {for: c in cells, to: "n[c]", rate: "if(c.x == 7 and c.y == 3, 10, 1)"}}
    run: {stop: 10}
"""


@pytest.mark.parametrize("name", MODELS)
def test_every_bundled_system_is_tidy(patchflow, name):
    assert draw(patchflow, name, "--stop", 20).says(name)
    assert draw(patchflow, name, "--stop", 20, "--log").frames


def test_a_curve_lies_where_its_axes_say(patchflow):
    plot = draw_model(patchflow, DECAY, "--set", "k=0.5")
    assert {"model", "A drug is cleared. With k = 0.5.", "drug (mg)", "time"} <= set(plot.texts)
    points = plot.panel().points()
    assert (points[0][0], points[-1][0]) == approx((0, 5), abs=0.01)
    assert all(y == approx(8 * math.exp(-t / 2), abs=0.01) for t, y in points)


def test_a_log_axis_reaches_1e_33(patchflow):
    points = draw_model(patchflow, DECAY, "--log", "--stop", 80).panel(log="y").points()
    assert points[-1][1] < 1e-33
    assert all(math.log(y) == approx(math.log(8) - t, abs=0.1) for t, y in points)


def test_zeros_on_a_log_axis_are_gaps_with_a_note(patchflow):
    plot = draw_model(patchflow, """
        stocks: {n: 5}
        events: {cull: {at: 2, set: {n: 0}}, restock: {at: 3, set: {n: 50}}}
        run: {stop: 4}
    """, "--log")
    before, after = plot.panel(log="y").lines()
    assert before[-1] + after[0] == approx((2, 5, 3, 50), rel=0.01)
    assert plot.says("zero or less")


def test_a_peak_between_the_rows_is_drawn(patchflow):
    points = draw_model(patchflow, """
        stocks: {n: 0}
        flows: {gain: {to: n, rate: 1}}
        events: {cull: {at: 7.5, set: {n: 0}}}
        run: {stop: 10, every: 5}
    """).panel().points()
    assert near(points, 7.5, 7.5, 0.02) and near(points, 7.5, 0, 0.02)


@pytest.mark.parametrize("value", [0, 20, -3, 1e-33, 1e300])
def test_a_constant_is_a_level_line(patchflow, value):
    model = f"stocks: {{n: {{initial: {value}, negative: allow}}}}\nrun: {{stop: 1}}"
    (start, end), = draw_model(patchflow, model).panel().lines()
    assert start[1] == end[1] == approx(value, rel=0.002, abs=0 if value else 0.002)


def test_a_spike_survives_a_long_run(patchflow):
    result = patchflow.model("""
        stocks: {n: 0}
        flows: {step: {to: n, rate: "if(time == 65432, 9, mod(time, 2)) - n"}}
        run: {stop: 100000, method: euler, dt: 1}
    """, command="plot")
    assert len(result.out) < 30000
    time, peak = max(Plot(result.out).panel().points(), key=lambda point: point[1])
    assert (time, peak) == approx((65433, 9), rel=0.002)


def test_ten_thousand_series_become_bands(patchflow):
    result = patchflow.model("""
        tables: {k: {range: [0, 10000]}}
        stocks: {n: {for: i in k, initial: "if(i == 10000, 150, i / 100)"}}
        run: {stop: 1, every: 0.5}
    """, "--every", 0.5, command="plot")
    plot = Plot(result.out).check_tidy()
    assert len(result.out) < 10000 and plot.says("n: 10001 series")
    for label, ends in {"range": (0, 150), "middle 90%": (5, 95), "middle 50%": (25, 75),
                        "median": (50, 50)}.items():
        values = [y for _, y in plot.panel().points(label)]
        assert (min(values), max(values)) == approx(ends, abs=0.1)


def test_each_region_has_a_panel_and_each_species_a_colour(patchflow):
    plot = draw(patchflow, "four_regions", "--stop", 10)
    assert len(plot.frames) == 4 and {"r11", "r12", "r21", "r22"} <= set(plot.texts)
    assert len({plot.style_of(name)["stroke"] for name in ("rabbits", "foxes", "wolves")}) == 3
    assert plot.panel(2).points("foxes")[0] == approx((0, 10), abs=0.05)


def test_a_line_too_low_to_read_gets_its_own_panel(patchflow):
    plot = draw_model(patchflow, "stocks: {grass: 1e6, hawks: 3}\nrun: {stop: 1}")
    assert len(plot.frames) == 2 and plot.panel(1).points()[0][1] == approx(3, abs=0.01)


@pytest.mark.parametrize("sites, kinds", [(1, 9), (2, 12), (9, 2), (24, 8), (25, 3), (3, 30)])
def test_any_mix_of_long_names_is_tidy(patchflow, sites, kinds):
    names = ", ".join(f"a rather long name for Северный хребет {i}" for i in range(sites))
    plot = draw_model(patchflow, f"""
        tables: {{sites: [{names}], kinds: {{range: [1, {kinds}]}}}}
        stocks:
          a_long_name_for_a_population:
            for: s in sites, k in kinds
            initial: k * 1.5e-33
        run: {{start: 1990, stop: 2020}}
    """, "--every", 10)
    assert 1 <= len(plot.frames) <= 24


def test_names_stay_text(patchflow):
    plot = draw_model(patchflow, """
        doc: "<script>alert(1)</script> ]]> \\a."
        tables: {sites: ["<i>Hill & Dale", 'Say "hi"']}
        stocks: {n: {for: s in sites, initial: 1, unit: "</text>"}}
        run: {stop: 1}
    """, "--title", "<b>&amp;")
    assert {"<b>&amp;", "n[<i>Hill & Dale]", 'n[Say "hi"]', "n (</text>)"} <= set(plot.texts)
    assert draw(patchflow, "model.yaml").says("<script>alert(1)</script> ]]>")
    assert not draw(patchflow, "model.yaml", "--title", "none").says("script")


def test_a_run_that_fails_is_drawn_that_far_and_replaces_nothing(patchflow):
    patchflow.write("out.svg", "kept")
    result = patchflow.model("""
        stocks: {n: 6}
        flows: {loss: {from: n, rate: 2}}
        run: {stop: 10}
    """, "-o", "out.svg", command="plot", status=3)
    assert result.says("falls below zero", "out.partial.svg") and result.text("out.svg") == "kept"
    plot = Plot(result.text("out.partial.svg")).check_tidy()
    assert plot.says("The run failed") and plot.panel().points()[-1] == approx((3, 0), abs=0.01)


def test_a_grid_is_drawn_as_maps(patchflow):
    plot = draw_model(patchflow, GRID % (9, 5))
    assert [text for text in plot.texts if "time" in text] == [f"time {t}" for t in range(0, 11, 2)]
    assert draw(patchflow, "model.yaml", "--series").says("45 series")


@pytest.mark.parametrize("times", ["4.321", "4.321,0.0017,0"])
def test_a_map_shows_its_time_and_places(patchflow, times):
    plot = draw_model(patchflow, GRID % (9, 5), "--map", times)
    assert plot.says("time 4.321") and "40" in plot.texts and "50" not in plot.texts
    assert plot.panel(len(plot.frames) - 1).brightest() == [approx((7, 3), abs=0.01)]


def test_a_large_grid_keeps_its_peak(patchflow):
    plot = draw_model(patchflow, GRID % (700, 5), "--map", 10)
    assert plot.says("Each tile covers") and near(plot.panel().brightest(), 7, 3, 1.1)


def test_sites_are_dots_at_their_coordinates(patchflow):
    patchflow.write("sites.csv", "name,X,Y,n\na,0.5,10,1\nb,4.2,13,9\nc,7,11.5,4\n")
    panel = draw_model(patchflow, """
        tables: {sites: sites.csv}
        stocks: {n: {for: s in sites, initial: s.n}}
        run: {stop: 1}
    """, "--map", 1).panel()
    brightest = next(each for each in panel.plot.elements if each.get("stroke") == "#fde725")
    panel.marks = [brightest]
    assert panel.points()[0] == approx((4.2, 13), abs=0.01)


@pytest.mark.parametrize("arguments, status, message", [
    (["sharks", "-o", "a.jpg"], 2, ".svg, .png or .pdf"),
    (["sharks", "--phase", "blacktip"], 2, "two names"),
    (["sharks", "--phase", "blacktip,whitetp"], 1, "did you mean 'whitetip'"),
    (["sharks", "--phase", "blacktip,whitetip", "--map", "1"], 2, "different pictures"),
    (["sharks", "--map", "1"], 1, "columns x and y"),
    (["invasion_wave", "--map", "soon"], 2, "needs times"),
    (["invasion_wave", "--map", "500"], 1, "outside the run"),
    (["invasion_wave", "--map", ",".join(map(str, range(25)))], 1, "at most 24"),
    (["fox_migration", "--map", "1"], 1, "this is a study"),
])
def test_a_mistake_is_explained_and_writes_nothing(patchflow, arguments, status, message):
    assert patchflow("plot", "-o", "a.svg", *arguments, status=status).says(message)
    assert not list(patchflow.folder.iterdir())


def draw_with_cairo(patchflow, need, name):
    patchflow.write("model.yaml", DECAY)
    result = patchflow("plot", "model.yaml", "-o", name, status=None)
    need("PNG and PDF need" not in result.err, "cairo")
    assert result.status == 0, result.err
    return patchflow.folder / name


def test_a_png_has_the_shape_of_the_svg(patchflow, need):
    data = draw_with_cairo(patchflow, need, "decay.PNG").read_bytes()
    svg = draw(patchflow, "model.yaml").root
    assert data.startswith(b"\x89PNG\r\n\x1a\n") and data.endswith(b"IEND\xaeB`\x82")
    assert struct.unpack(">II", data[16:24]) == approx(
        (2.5 * float(svg.get("width")), 2.5 * float(svg.get("height"))), abs=1)


def test_a_pdf_has_real_text(patchflow, need):
    path = draw_with_cairo(patchflow, need, "decay.pdf")
    reader = need(shutil.which("pdftotext"), "pdftotext")
    assert "A drug is cleared." in subprocess.check_output([reader, path, "-"], text=True)
