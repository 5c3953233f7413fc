"""Runs that cannot go on, and must say so."""
from math import isfinite

import pytest
from accuracy import every_method, near


@every_method
def test_blow_up_names_the_stock_and_keeps_the_rows_before_it(patchflow, method):
    result = patchflow.model("""
        stocks: {calm: 1, locusts: 0.25}
        flows:
          swarm: {to: locusts, rate: 2 * locusts^3}
    """, "--stop", 6, "--every", 1.5, "--method", method, status=3)
    assert result.says("locusts") and result.column("time") == [0, 1.5, 3]
    assert result.at(3, "locusts") == near(0.5, rel=1e-5)


def test_overflow_is_a_failure(patchflow):
    result = patchflow.model("stocks: {mice: 1}\nflows: {births: {to: mice, rate: mice}}",
                             "--stop", 1000, status=3)
    assert result.says("mice") and all(map(isfinite, result.column("mice")))


@pytest.mark.parametrize("rate, last", [
    ("sqrt(2.5 - time)", 2), ("asin(time / 2.5)", 2), ("(2.5 - time)^0.5", 2),
    ("min(1, sqrt(2.5 - time))", 2), ("max(sqrt(2.5 - time), 1)", 2),
    ("1 / empty", 0), ("empty / empty", 0), ("-log(empty)", 0),
])
def test_a_rate_that_is_no_number_stops_the_run(patchflow, rate, last):
    result = patchflow.model(f"""
        stocks: {{n: 1, empty: 0}}
        flows:
          fine: {{to: n, rate: 1}}
          broken: {{to: n, rate: "{rate}"}}
    """, "--stop", 5, "--every", 1, status=3)
    assert result.says("broken") and max(result.column("time"), default=0) == last
    assert all(map(isfinite, result.column("n")))


def test_the_root_of_a_truly_negative_stock_is_no_number(patchflow):
    result = patchflow.model("""
        stocks:
          balance: {initial: 1, negative: allow}
          n: 0
        flows:
          spending: {from: balance, rate: 1}
          broken: {to: n, rate: sqrt(balance)}
    """, "--stop", 5, status=3)
    assert result.says("broken")


@pytest.mark.parametrize("unit", [1, 1e-20])
def test_a_negative_stock_names_its_time_and_drains(patchflow, unit):
    result = patchflow.model(f"""
        parameters: {{unit: {unit}}}
        stocks: {{herring: 9 * unit, market: 1}}
        flows:
          trawl: {{from: herring, to: market, rate: 3 * unit}}
          seals: {{to: herring, rate: -unit}}
    """, "--stop", 5, "--every", 1, status=3)
    assert result.says("herring", "trawl", "seals", "2.25")
    assert result.column("herring") == near([9 * unit, 5 * unit, unit])


def test_a_dip_below_zero_between_rows_is_caught(patchflow):
    result = patchflow.model("""
        stocks: {water: 0.99}
        flows:
          net: {to: water, rate: 2 * (time - 1)}
    """, "--stop", 10, "--every", 10, status=3)
    assert result.says("water")


def test_draining_an_empty_stock_fails_at_once(patchflow):
    model = "stocks: {well: 0}\nflows: {pump: {from: well, rate: 1e-9}}"
    result = patchflow.model(model, "--stop", 1, status=3)
    assert result.says("well", "pump") and len(result.rows()) <= 1


def test_emptying_a_stock_exactly_is_no_error(patchflow):
    model = "stocks: {well: 0.3}\nflows: {pump: {from: well, rate: 0.1}}"
    assert 0 <= patchflow.model(model, "--stop", 3).at(3, "well") < 1e-9


@every_method
@pytest.mark.parametrize("rate, when", [
    ("1 / (1.3 - time)^2", "1.3"), ("1 / (1 - time)", "1"), ("tan(time)", "1.5708"),
    ("1 / abs(1.3 - clock)", "1.3"), ("n / (1.7 - time)", "1.7"), ("1e-3 / (time - 2)", "2"),
])
def test_a_pole_is_not_crossed(patchflow, method, rate, when):
    result = patchflow.model(f"""
        stocks: {{clock: 0, n: {{initial: 1, negative: allow}}}}
        flows:
          ticks: {{to: clock, rate: 1}}
          surge: {{to: n, rate: "{rate}"}}
    """, "--stop", 3, "--every", 0.35, "--method", method, status=3)
    assert result.says("surge", f"at time {when} ") and result.column("time")[-1] < float(when)
