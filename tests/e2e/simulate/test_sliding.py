"""Thresholds that the state slides along, only approaches, or is turned back from."""
import random
from math import exp, log, pi, sin

import pytest
from accuracy import every_method, near

seeds = pytest.mark.parametrize("seed", range(3))


def logistic(n, r, ceiling, time):
    return ceiling / (1 + (ceiling / n - 1) * exp(-r * time))


def arrival(n, r, ceiling, level):
    return log((ceiling / n - 1) / (ceiling / level - 1)) / r


@every_method
@pytest.mark.parametrize("seed, rate", enumerate([
    "if(n > level, most, 0)", "most * (n >= level)", "if(level > n, 0, most)",
    "if(open, most, 0)", "most * open^2", "most * floor(n / level)", "most * rule(n / level)",
    "if(n / 100 > level / 100, most * (1 + floor(time) / 9), 0)",
    "if(n > level and time < 99, most, 0)", "if(n <= level, 0, if(n > level, most, 0))",
    "if(log(n) > log(level), most * n / 20, 0)",
]))
def test_a_harvest_above_a_level_takes_the_surplus(patchflow, method, seed, rate):
    rng = random.Random(seed)
    r, level, most = rng.uniform(0.5, 1), rng.uniform(30, 70), 10 ** rng.uniform(1.5, 4)
    model = f"""
        parameters: {{level: {level}, most: {most}}}
        lookups: {{rule: {{points: [[0, 0], [1, 1]], between: step}}}}
        stocks: {{n: 10, catch: 0, days: 0}}
        variables: {{open: n > level}}
        flows:
          growth: {{to: n, rate: {r} * n * (1 - n / 100)}}
          harvest: {{from: n, to: catch, rate: "{rate}"}}
          fishing: {{to: days, rate: "if(2 * level < 2 * n, 1, 0)"}}
        run: {{stop: 20, every: 20, method: {method}, select: [n, catch, harvest, days]}}
    """
    surplus, held = r * level * (1 - level / 100), 20 - arrival(10, r, 100, level)
    result = patchflow.model(model)
    assert result.at(20, "n", "catch", "harvest") == near([level, surplus * held, surplus])
    assert result.err == ""
    if "floor(time)" not in rate and "log" not in rate:
        assert result.at(20, "days") == near(held * surplus / most)
    stock = patchflow.model(model, "--json", command="ledger").json()["stocks"]["n"]
    assert stock["flows"]["harvest"] == near(-surplus * held) and abs(stock["imbalance"]) < 1e-8


@every_method
def test_the_state_leaves_on_either_side_and_comes_back(patchflow, method):
    """The inflow is 1 + 2 sin t, and at most 2 is taken."""
    result = patchflow.model("""
        stocks: {n: {initial: 5, negative: allow}, dips: 0}
        flows:
          inflow: {to: n, rate: 1 + 2 * sin(time)}
          spill: {from: n, rate: "if(n > 5, 2, 0)"}
        events: {dip: {when: n < 5, set: {dips: dips + 1}}}
    """, "--stop", 6 * pi, "--every", pi / 6, "--method", method)
    gain = 2 * 3**0.5 - 2 * pi / 3
    for turn in 0, 2 * pi, 4 * pi:
        assert result.at(turn + pi / 6, "n") == near(5) or turn > 0
        assert result.at(turn + 5 * pi / 6, "n") > 5
    assert result.at(5 * pi / 6, "n") == near(5 + gain)
    assert result.at(6 * pi, "dips") == 3 and result.err == ""


@every_method
def test_a_level_that_moves(patchflow, method):
    result = patchflow.model("""
        stocks: {n: 5, taken: 0}
        variables: {level: 5 + sin(time), echo: "delay(level, 1)"}
        flows:
          inflow: {to: n, rate: 3}
          spill: {from: n, to: taken, rate: "if(n > echo, 10, 0)"}
    """, "--stop", 9, "--every", 9, "--method", method)
    assert result.at(9, "n", "taken") == near([5 + sin(8), 27 - sin(8)])


@every_method
def test_events_and_seasons_end_a_slide(patchflow, method):
    result = patchflow.model("""
        stocks: {n: 1, taken: 0, noted: 0}
        flows:
          inflow: {to: n, rate: 1}
          spill: {from: n, to: taken, rate: "if(n > 2, if(mod(time, 10) < 8, 3, 0), 0)"}
        events:
          note: {at: 3, set: {noted: spill}}
          crash: {at: 4, set: {n: 0}}
    """, "--stop", 12, "--every", 1, "--method", method)
    assert result.column("n") == near([1, 2, 2, 2, 0, 1, 2, 2, 2, 3, 4, 2, 2])
    assert result.at(12, "taken", "noted") == near([9, 1])


@every_method
def test_a_threshold_on_a_total_and_one_at_zero(patchflow, method):
    result = patchflow.model("""
        stocks: {a: 1, b: 1, tank: 1}
        flows:
          ga: {to: a, rate: 1}
          gb: {to: b, rate: 1}
          ca: {from: a, rate: "if(a + b > 4, 5 * a, 0)"}
          cb: {from: b, rate: "if(a + b > 4, 5 * b, 0)"}
          fill: {to: tank, rate: 0.3}
          draw: {from: tank, rate: "if(tank > 0, 1.3, 0)"}
    """, "--stop", 5, "--every", 5, "--method", method, "--select", "*")
    assert result.at(5, "a", "b", "ca", "tank", "draw") == near([2, 2, 1, 0, 0.3], abs=1e-12)


@every_method
@pytest.mark.parametrize("mixing", [0, 1e5])
def test_many_regions_slide_at_once(patchflow, method, mixing):
    """Each passes its surplus to the next, and its two halves may mix very fast."""
    if mixing and method in ("adams", "dop853"):
        return
    result = patchflow.model(f"""
        tables: {{sites: {{range: [1, 12]}}}}
        stocks:
          n: {{for: s in sites, initial: 1 + sin(s) / 2}}
          m: {{for: s in sites, initial: 1 + sin(s) / 2}}
        flows:
          gain: {{for: s in sites, to: "m[s]", rate: {mixing} > 0}}
          own: {{for: s in sites, to: "n[s]", rate: {mixing} == 0}}
          mix: {{for: s in sites, from: "m[s]", to: "n[s]", rate: "{mixing} * (m[s] - n[s])"}}
          on: {{for: s in sites if s < 12, from: "n[s]", to: "n[s + 1]",
               rate: "if(n[s] > 2, 50, 0)"}}
          off: {{from: "n[12]", rate: "if(n[12] > 2, 50, 0)"}}
    """, "--stop", 50, "--every", 50, "--method", method, "--select", "*", "--stats")
    assert result.at(50, "n[1]", "n[12]", "on[5]", "off") == near([2, 2, 5, 12], rel=1e-5)
    assert int(result.err.split("rate evaluations:")[1].split()[0]) < 30000


@every_method
def test_restocking_from_a_store_that_runs_out(patchflow, method):
    result = patchflow.model("""
        stocks: {n: 2, store: {initial: 1, negative: prevent}}
        flows:
          loss: {from: n, rate: 1}
          bred: {to: store, rate: "if(time < 4, 0.5, 2)"}
          restock: {from: store, to: n, rate: "if(n < 1, 10, 0)"}
    """, "--stop", 6, "--every", 1, "--method", method)
    assert result.column("n") == near([2, 1, 1, 1, 1, 1, 1])
    assert result.column("store") == near([1, 1.5, 1, 0.5, 0, 1, 2], abs=1e-7)


@seeds
@every_method
@pytest.mark.parametrize("test", [">", ">="])
def test_a_ceiling_that_is_only_approached_sets_nothing_off(patchflow, seed, method, test):
    rng = random.Random(seed)
    ceiling, r = 10 ** rng.uniform(-3, 6), rng.uniform(0.3, 3)
    result = patchflow.model(f"""
        parameters: {{K: {ceiling}}}
        stocks: {{n: K / 100, a: K, b: 0, m: 0, fired: 0, spent: 0}}
        flows:
          growth: {{to: n, rate: {r} * n * (1 - n / K)}}
          moving: {{from: a, to: b, rate: {r} * a}}
          follows: {{to: m, rate: n - m}}
          alarm: {{to: spent, rate: n {test} K}}
        events:
          cull: {{when: n {test} K or b {test} K or m {test} K, set: {{fired: fired + 1}}}}
    """, "--stop", 300, "--every", 300, "--method", method)
    assert result.at(300, "n", "fired", "spent") == near([ceiling, 0, 0])
    assert result.err == "" or result.says("cull")


@every_method
@pytest.mark.parametrize("stock, rate, test, flags", [
    ("5", "-x", "x <= 0", ["--stop", 1000]),
    ("{initial: -5, negative: allow}", "-x", "x >= 0", []),
    ("{initial: 5, negative: allow}", "-x", "x < 0", ["--atol", 1e-6]),
    ("1", "5 + sin(time) + cos(time) - x", "x >= 5 + sin(time)", []),
])
def test_zero_or_a_moving_level_is_only_approached(patchflow, method, stock, rate, test, flags):
    """In each the gap to the threshold shrinks as exp(-time)."""
    result = patchflow.model(f"""
        stocks: {{x: {stock}, fired: 0}}
        flows: {{change: {{to: x, rate: {rate}}}}}
        events: {{alarm: {{when: {test}, set: {{fired: 1}}}}}}
        run: {{stop: 200, every: 200}}
    """, "--method", method, *flags)
    assert result.at(1000 if "--stop" in flags else 200, "fired") == 0
    assert result.err == "" or result.says("alarm")


@every_method
def test_a_large_stock_that_moves_steadily_crosses(patchflow, method):
    result = patchflow.model("""
        stocks: {clock: 1.7e9, at: 0, open: 0}
        flows:
          ticks: {to: clock, rate: 1}
          opens: {to: open, rate: "mod(clock, 10) < 1"}
        events: {alarm: {when: clock > 1.7e9 + 55, set: {at: time}}}
    """, "--stop", 100, "--method", method)
    assert result.at(100, "at", "open") == near([55, 10], rel=1e-4) and result.err == ""


@every_method
def test_a_threshold_just_short_of_the_ceiling_is_crossed(patchflow, method):
    result = patchflow.model("""
        stocks: {n: 1, at: 0}
        flows: {growth: {to: n, rate: n * (1 - n / 100)}}
        events: {full: {when: n > 99.99, set: {at: time}}}
    """, "--stop", 50, "--method", method)
    assert result.at(50, "at") == near(arrival(1, 1, 100, 99.99), rel=1e-3) and result.err == ""


@every_method
@pytest.mark.parametrize("kept", [0.001, 0.015, 0.99])
def test_no_ball_falls_through_the_floor(patchflow, method, kept):
    result = patchflow.model(f"""
        stocks: {{h: {{initial: 1, negative: allow}}, v: {{initial: 0, negative: allow}}}}
        flows:
          rise: {{to: h, rate: v}}
          gravity: {{from: v, rate: 2}}
        events: {{bounce: {{when: h <= 0, set: {{v: -{kept} * v}}}}}}
    """, "--stop", 500, "--method", method, status=3)
    when = float(result.err.split("error: at time ")[1].split()[0])
    assert result.says("'bounce'") and when == near((1 + kept) / (1 - kept), rel=1e-2)


@seeds
@pytest.mark.parametrize("method", ["auto", "adams", "bdf", "euler --dt 0.1"])
def test_an_event_refills_a_stock_that_is_overdrawn(patchflow, seed, method):
    rate = random.Random(seed).uniform(1, 3)
    result = patchflow.model(f"""
        stocks: {{n: 2, orders: 0, fading: 1, alarms: 0}}
        flows:
          use: {{from: n, rate: {rate}}}
          loss: {{from: fading, rate: 9 * fading}}
        events:
          order: {{when: n < 0, set: {{n: n + 2, orders: orders + 1}}}}
          alarm: {{when: fading < 0, set: {{alarms: 1}}}}
    """, "--stop", 10, "--every", 0.25, "--method", *method.split())
    orders, used = divmod(10 * rate, 2)
    assert result.at(10, "n", "orders", "alarms") == near([2 - used, orders, 0], abs=1e-7)


@pytest.mark.parametrize("method", ["auto", "bdf", "euler --dt 0.3"])
def test_an_event_that_refills_nothing_does_not_hide_an_overdraft(patchflow, method):
    result = patchflow.model("""
        stocks: {n: 2, alarms: 0}
        flows: {use: {from: n, rate: 1}}
        events: {alarm: {when: n < 0, set: {alarms: 1}}}
    """, "--stop", 10, "--method", *method.split(), status=3)
    assert result.says("at time 2 ", "'n' falls below zero")
