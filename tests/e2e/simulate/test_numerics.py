"""Accuracy with default settings: crashes, forcing and stiffness."""
from math import comb, cos, exp, log, pi, sin, sqrt

import pytest
from accuracy import every_method, near

PATCH = """
    parameters: {unit: 1, alpha: 1.2}
    stocks: {x: 800 * unit, y: 2 * unit}
    parts:
      breeding: {use: reproduction, population: x, alpha: alpha}
      hunt: {use: predation, prey: x, predator: y, beta: 0.3 / unit, delta: 0.1 / unit}
      hunger: {use: starvation, population: y, gamma: 0.9}
"""


# Crashes. The references are SciPy's DOP853 or Radau on the logarithms, at a tolerance of 1e-13.

@every_method
@pytest.mark.parametrize("unit", [1, 1e-15, 1e15])
def test_a_crash_rebounds_on_time_in_any_unit(patchflow, method, unit):
    result = patchflow.model(PATCH, "--stop", 150, "--method", method, "--set", f"unit={unit}")
    assert result.at(60, "x", "y") == near([2.33257853e-08 * unit, 1.0773519e-21 * unit], rel=1e-3)
    assert result.at(150, "x", "y") == near([0.00290971628 * unit, 1.62349931e-25 * unit], rel=2e-3)


@every_method
def test_regions_joined_by_migration_crash_and_rebound_together(patchflow, method):
    patchflow.write("patch.yaml", PATCH)
    result = patchflow.model("""
        parts:
          a: {use: patch}
          b: {use: patch, alpha: 1, x.initial: 600, y.initial: 3}
          x_moves: {use: migration, a: a.x, b: b.x, mu: 0.05}
          y_moves: {use: migration, a: a.y, b: b.y, mu: 0.1}
    """, "--stop", 100, "--method", method)
    assert result.at(50, "a.x", "b.y") == near([4.33834861e-06, 7.67912334e-18], rel=1e-3)
    assert result.at(100, "a.x", "b.y") == near([0.0540287161, 0.0744748595], rel=1e-3)


@every_method
def test_stages_that_feed_each_other_crash_and_rebound(patchflow, method):
    """The young start empty and are fed, yet the whole must be followed down to 1e-35."""
    result = patchflow.model("""
        stocks: {young: 0, old: 1}
        variables: {fortune: 1.6 * (time - 10)}
        flows:
          births: {to: young, rate: old}
          ageing: {from: young, to: old, rate: young}
          old_age: {from: old, rate: old}
          young_luck: {to: young, rate: fortune * young}
          old_luck: {to: old, rate: fortune * old}
    """, "--stop", 20, "--method", method)
    assert result.at(10, "young", "old") == near([exp(-80) / 2] * 2, rel=1e-4)
    assert result.at(20, "young", "old") == near([0.5, 0.5], rel=1e-4)


def test_a_population_is_followed_after_its_supply_dries_up(patchflow):
    result = patchflow.model("""
        stocks: {n: 0}
        flows:
          arrivals:
            to: n
            rate: if(time < 1, 1, 0)
          change:
            to: n
            rate: if(time < 71, -n, n)
    """, "--stop", 141, "--every", 1)
    assert result.at(141, "n") == near(1 - exp(-1), rel=1e-4)


def test_one_small_stock_is_not_hidden_by_many_large_idle_ones(patchflow):
    result = patchflow.model("""
        tables: {others: {range: [1, 10000]}}
        stocks:
          idle: {for: i in others, initial: 1e12}
          n: 1e-12
        flows:
          seasons: {to: n, rate: 3 * cos(time) * n}
    """, "--stop", 50, "--select", "n")
    assert result.at(50, "n") == near(1e-12 * exp(3 * sin(50)), rel=1e-5)


def test_decay_past_the_smallest_number_ends_quietly(patchflow):
    result = patchflow.model("stocks: {n: 1}\nflows: {loss: {from: n, rate: n}}", "--stop", 2000)
    assert result.at(200, "n") == near(exp(-200), rel=1e-4)
    assert 0 <= min(result.column("n")) and result.at(2000, "n") < 1e-200 and result.err == ""


@every_method
def test_an_absent_species_stays_absent(patchflow, method):
    result = patchflow.model(PATCH, "--set", "y=0", "--stop", 10, "--method", method)
    assert set(result.column("y")) == {0} and result.at(10, "x") == near(800 * exp(12), rel=1e-5)


# Units, signs and forcing

@pytest.mark.parametrize("second", [1e-9, 1, 1e9])
def test_time_may_be_counted_in_any_unit(patchflow, second):
    result = patchflow.model(f"""
        stocks: {{a: 1, b: 0}}
        flows:
          decay: {{from: a, to: b, rate: a / {second}}}
    """, "--stop", 3 * second)
    assert result.at(3 * second, "a", "b") == near([exp(-3), 1 - exp(-3)])


@every_method
def test_a_stock_that_may_be_negative_crosses_zero(patchflow, method):
    result = patchflow.model("""
        stocks:
          x: {initial: 0, negative: allow}
          v: {initial: 1e-12, negative: allow}
        flows:
          motion: {to: x, rate: v}
          spring: {from: v, rate: x}
    """, "--stop", 30, "--method", method)
    assert result.column("x") == near([1e-12 * sin(t) for t in result.column("time")], abs=1e-17)


def test_a_resting_model_notices_smooth_forcing_between_distant_rows(patchflow):
    result = patchflow.model("""
        stocks: {n: 0}
        flows:
          seasons: {to: n, rate: sin(pi * time)^2}
    """, "--stop", 100, "--every", 100)
    assert result.at(100, "n") == near(50, rel=1e-5)


@pytest.mark.parametrize("pulse, stop, total", [
    ("sin(pi * time)^20", 1000, 1000 * comb(20, 10) / 2**20),
    ("exp(-((mod(time, 1) - 0.5) / 0.05)^2)", 500, 500 * 0.05 * sqrt(pi)),
    ("exp(-((time - 7.3) / 1e-4)^2)", 1000, 1e-4 * sqrt(pi)),
    ("exp(-((age - 7.3) / 1e-4)^2)", 1000, 1e-4 * sqrt(pi)),
    ("2^(-((time - 7.3) / 1e-3)^2)", 1000, 1e-3 * sqrt(pi / log(2))),
    ("1 / cosh(1000 * (time - 70.3))^2", 1000, 2e-3),
    ("tanh(1000 * (time - 70.3)) - tanh(1000 * (time - 70.4))", 1000, 0.2),
])
def test_a_smooth_pulse_is_not_stepped_over(patchflow, pulse, stop, total):
    result = patchflow.model(f"""
        stocks: {{n: {total:e}, age: 0}}
        flows:
          gain: {{to: n, rate: "{pulse}"}}
          ageing: {{to: age, rate: 1}}
    """, "--stop", stop, "--every", stop)
    assert result.at(stop, "n") == near(2 * total, rel=1e-4)


def test_a_cycle_that_is_switched_off_costs_no_steps(patchflow):
    result = patchflow.model("""
        stocks: {n: 1}
        flows: {gain: {to: n, rate: "if(time < 1, 1 + sin(2 * pi * 365 * time), 0)"}}
    """, "--stop", 100, "--stats")
    assert result.at(100, "n") == near(2, rel=1e-4)
    assert int(result.err.split("dop853 (")[1].split()[0]) < 100 * 365


def test_tolerance_buys_accuracy_and_rows_do_not_change_it(patchflow):
    model = "stocks: {n: 1}\nflows: {seasons: {to: n, rate: cos(time) * n}}\nrun: {stop: 20}"
    for every in 20, 0.01:
        tight = patchflow.model(model, "--rtol", 1e-12, "--every", every)
        assert tight.at(20, "n") == near(exp(sin(20)), rel=1e-9)
    for loose in ["--rtol", 1e-4], ["--atol", 1e-4]:
        result = patchflow.model(model, *loose, "--method", "adams")
        assert 1e-8 < abs(result.at(20, "n") - exp(sin(20))) < 0.05


# Stiffness

@pytest.mark.parametrize("method", ["auto", "bdf"])
def test_van_der_pol(patchflow, method):
    result = patchflow.model("""
        stocks:
          x: {initial: 2, negative: allow}
          v: {initial: 0, negative: allow}
        flows:
          motion: {to: x, rate: v}
          force: {to: v, rate: 1000 * (1 - x^2) * v - x}
    """, "--stop", 2000, "--method", method)
    # SciPy's Radau at a tolerance of 1e-12
    assert result.at(2000, "x", "v") == near([1.70616773, -0.000892809701], rel=1e-4)


def test_a_problem_that_turns_stiff_and_back(patchflow):
    """Prothero and Robinson's test: the solution is 2 + cos(t) however hard it is pulled there."""
    result = patchflow.model("""
        stocks: {n: 3}
        variables: {pull: 1e9 * exp(-((time - 50) / 5)^2)}
        flows:
          change: {to: n, rate: pull * (2 + cos(time) - n) - sin(time)}
    """, "--stop", 100)
    assert result.column("n") == near([2 + cos(t) for t in result.column("time")], rel=1e-5)


@pytest.mark.parametrize("method", ["auto", "bdf"])
def test_a_large_stiff_landscape(patchflow, method):
    """Mixing so fast that 400 cells decline as one, at their mean death rate."""
    result = patchflow.model("""
        tables:
          cells: {grid: [20, 20]}
          edges: {neighbours: cells}
        stocks:
          n: {for: c in cells, initial: c.x}
        parts:
          loss: {use: starvation, for: c in cells, population: "n[c]", gamma: c.y / 100}
          mixing: {use: migration, for: e in edges, a: "n[e.from]", b: "n[e.to]", mu: 1e7}
    """, "--stop", 10, "--every", 10, "--method", method)
    assert result.at(10, "n[1_1]", "n[20_20]") == near([10.5 * exp(-1.05)] * 2, rel=1e-5)


RIPPLE = """
    parameters: {side: 40, mu: 1}
    tables:
      cells: {grid: [side, side]}
      edges: {neighbours: cells}
    stocks:
      n: {for: c in cells, initial: 2 + cos(pi * (c.x - 0.5) / side)}
    variables: {total: "sum(n[*])"}
    parts:
      mixing: {use: migration, for: e in edges, a: "n[e.from]", b: "n[e.to]", mu: mu}
    run: {stop: 1, every: 1, select: ["n[1_1]", total]}
"""


def corner_of_ripple(side, mu):
    """The cosine is an eigenvector of the grid, and fades at its own rate."""
    return 2 + cos(pi / 2 / side) * exp(-mu * (2 - 2 * cos(pi / side)))


def test_iteration_is_accurate_and_conserves(patchflow):
    result = patchflow.model(RIPPLE, "--set", "mu=300", "--method", "bdf", "--stats")
    assert result.says("GMRES")
    assert result.at(1, "n[1_1]") == near(corner_of_ripple(40, 300))
    assert result.at(1, "total") == near(2 * 40**2, rel=1e-12)


@pytest.mark.parametrize("method", ["adams", "bdf"])
def test_threads_within_a_run_change_no_byte(patchflow, method):
    one, two, three = (patchflow.model(RIPPLE, "--set", "side=140", "--method", method,
                                       "--select", "n[*]", "--jobs", jobs) for jobs in (1, 2, 3))
    assert one.out == two.out == three.out
    assert one.at(1, "n[1_1]") == near(corner_of_ripple(140, 1))
