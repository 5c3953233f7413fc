"""Delays that are very short, of stocks that are empty, and that leave a residue."""
import random
from math import exp

import pytest
from accuracy import every_method, near

seeds = pytest.mark.parametrize("seed", range(4))


def evaluations(result):
    return int(result.err.split("rate evaluations:")[1].split()[0])


@every_method
@pytest.mark.parametrize("lag", [1e-30, 1e-9, 1e-6, 1e-4, 1e-2])
def test_a_short_lag_is_felt_and_does_not_crawl(patchflow, method, lag):
    """n' = n(t - lag) settles on exp(s t) / (s (1 + s lag)), where s = exp(-s lag)."""
    result = patchflow.model(f"""
        stocks: {{n: 1}}
        flows: {{births: {{to: n, rate: "delay(n, {lag})"}}}}
    """, "--stop", 30, "--every", 30, "--method", method, "--stats")
    s = 1
    for _ in range(50):
        s = exp(-s * lag)
    assert result.at(30, "n") == near(exp(30 * s) / (s * (1 + s * lag)), rel=1e-5)
    assert evaluations(result) < 50000


@seeds
@every_method
def test_a_lag_that_rests_at_zero_and_jumps_come_round(patchflow, seed, method):
    rng = random.Random(seed)
    turn, lag = rng.uniform(1, 2), 10 ** rng.uniform(-7, -3)
    result = patchflow.model(f"""
        stocks: {{n: 1, seen: 0, pulse: 0, late: 0}}
        flows:
          loss: {{from: n, rate: "delay(n, if(time < 9, 0, 1))"}}
          sees: {{to: seen, rate: "delay(time, max(0, time - {turn}))"}}
          echo: {{to: late, rate: "delay(pulse, {lag})"}}
        events: {{on: {{at: {turn}, set: {{pulse: 1000}}}}}}
    """, "--stop", 4, "--every", 4, "--method", method, "--stats")
    assert result.at(4, "n", "seen") == near([exp(-4), turn**2 / 2 + turn * (4 - turn)])
    assert result.at(4, "late") == near(1000 * (4 - turn - lag), rel=2e-8)
    assert evaluations(result) < 50000


@seeds
@every_method
def test_the_past_of_what_is_never_negative_is_not(patchflow, seed, method):
    rng = random.Random(seed)
    lag, power = rng.uniform(0.3, 1.5), rng.randint(0, 3)
    result = patchflow.model(f"""
        stocks: {{level: 0, below: 0}}
        flows:
          filling: {{to: level, rate: time^{power}}}
          arriving: {{to: below, rate: "sqrt(delay(level, {lag}))"}}
    """, "--stop", 3, "--every", 3, "--method", method)
    half = (power + 3) / 2
    assert result.at(3, "below") == near((3 - lag)**half / half / (power + 1)**0.5, rel=1e-5)


EPIDEMIC = """
    parameters: {beta: 0.6, days: 5, lost: 1}
    stocks: {well: 1000, sick: 0, immune: 0}
    flows:
      infection: {from: well, to: sick, rate: beta * well * sick / 1000}
      seeding: {from: well, to: sick, rate: "if(time > 0 and time < 1, 1, 0)"}
      recovery: {from: sick, to: immune, rate: "delay(infection + seeding, days)"}
    events:
      strain: {at: 150, move: {from: immune, to: well, amount: lost * immune}}
    run: {stop: 200}
"""


@seeds
@every_method
def test_a_residue_is_named_only_if_it_could_grow(patchflow, seed, method):
    rng = random.Random(seed)
    flags = ["--method", method, "--set", f"beta={rng.uniform(0.5, 0.9)}",
             "--set", f"days={rng.uniform(4, 6)}"]
    assert patchflow.model(EPIDEMIC, *flags).says("warning", "'sick'")
    assert patchflow.model(EPIDEMIC, *flags, "--set", "lost=0").err == ""


def test_a_crash_in_proportion_to_the_stock_leaves_no_residue(patchflow):
    result = patchflow.model("""
        stocks: {n: 0.1}
        flows: {growth: {to: n, rate: "3.5 * n * (1 - delay(n, 1))"}}
    """, "--stop", 30, "--every", 0.1)
    assert min(result.column("n")) < 1e-7 and result.err == ""


@every_method
@pytest.mark.parametrize("start, lag", [(1.7e9, 1e-4), (2460000.5, 1e-8)])
def test_a_short_lag_on_a_large_clock(patchflow, method, start, lag):
    """n' = -n(t - lag) decays at the rate 1 + lag, but for the square of the lag."""
    result = patchflow.model(f"""
        stocks: {{n: 1}}
        flows: {{deaths: {{from: n, rate: "delay(n, {lag})"}}}}
    """, "--start", start, "--stop", start + 10, "--every", 10, "--method", method, "--stats")
    assert result.at(start + 10, "n") == near(exp(-10 * (1 + lag)), rel=3e-5)
    assert evaluations(result) < 50000
