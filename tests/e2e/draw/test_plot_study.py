"""Pictures of studies of a stock that grows at a constant rate, so that all is known."""
import pytest
from plots import Plot, draw
from pytest import approx


@pytest.fixture
def study(patchflow):
    patchflow.write("ramp.yaml", """
        parameters: {a: 1, b: 0}
        stocks: {n: {initial: b, unit: kg}}
        flows: {gain: {to: n, rate: a}}
        run: {stop: 10, every: 1}
    """)
    return lambda sections: patchflow.write("study.yaml", "system: ramp\n" + sections).name


def test_a_few_scenarios_are_overlaid(patchflow, study):
    plot = draw(patchflow, study("scenarios: {low: {b: 1}, high: {b: 5}}\nsweep: {a: [1, 2.5]}"))
    assert {"study", "n (kg)"} <= set(plot.texts)
    assert plot.panel().points("low, a = 1")[-1] == approx((10, 11), abs=0.02)
    assert plot.panel().points("high, a = 2.5")[-1] == approx((10, 30), abs=0.02)


def test_many_scenarios_give_quantile_bands(patchflow, study):
    plot = draw(patchflow, study("sweep: {a: {from: 0, to: 1, count: 41}}"))
    assert plot.says("Over 41 scenarios")
    for label, ends in {"range": (0, 10), "middle 90%": (0.5, 9.5), "middle 50%": (2.5, 7.5),
                        "median": (5, 5)}.items():
        values = [y for t, y in plot.panel().points(label) if t > 9.99]
        assert (min(values), max(values)) == approx(ends, abs=0.02)


@pytest.mark.parametrize("levels", ["{from: 1, to: 8, count: 8}", "{from: 8, to: 1, count: 8}"])
def test_a_sweep_of_two_gives_a_heat_map(patchflow, study, levels):
    name = study(f"sweep: {{a: {levels}, b: [0, 10, 20]}}\n"
                 "metrics: {closeness: {final: -abs(a - 3) - abs(b - 20)}}")
    plot = draw(patchflow, name)
    assert {"a", "b", "closeness"} <= set(plot.texts)
    assert plot.panel().brightest() == [approx((3, 20), abs=0.02)]
    assert draw(patchflow, name, "--series").says("median")


def test_failed_scenarios_are_counted(patchflow, study):
    result = patchflow("plot", study("set: {b: 4}\nsweep: {a: [1, -1]}"), status=4)
    plot = Plot(result.out).check_tidy()
    assert result.says("falls below zero") and plot.says("Of 2 scenarios 1 failed")
    assert plot.panel().points("a = -1")[-1][0] < 4.01
    assert patchflow("plot", study("sweep: {a: [-1, -2]}"), status=3).says("every scenario failed")


def test_many_columns_are_shown_by_their_mean(patchflow):
    patchflow.write("row.yaml", """
        parameters: {a: 1}
        tables: {k: {range: [1, 99]}}
        stocks: {n: {for: i in k, initial: a * i}}
        run: {stop: 1}
    """)
    patchflow.write("study.yaml", "system: row\nsweep: {a: [1, 2]}")
    plot = draw(patchflow, "study.yaml")
    assert plot.says("mean of n[*]")
    assert plot.panel().points("a = 2")[0][1] == approx(100, abs=0.1)


def test_the_bundled_study(patchflow):
    plot = draw(patchflow, "fox_migration", "--stop", 50)
    assert len(plot.frames) == 12 and {"fox_migration", "fox_mu = 0.02"} <= set(plot.texts)


def test_the_study_is_not_overwritten(patchflow, study):
    (patchflow.folder / "link.svg").symlink_to(study("sweep: {a: [1, 2]}"))
    assert patchflow("plot", "study.yaml", "-o", "link.svg", status=1).says("would replace")
