"""Jumps in rates, lookups, delays, stocks that run dry, and discrete steps."""
from functools import partial
from math import acos, cos, exp, factorial, log, pi, sin, sqrt

import pytest

near = partial(pytest.approx, rel=1e-6, abs=0)


def integral(patchflow, rate, stop, *arguments, lookup="{points: [[0, 0]]}", **options):
    """The integral of a rate from 0 to `stop`, with no row between to help the solver.

    The stock `clock` equals the time, so that the same jump can be made to depend on the state.
    """
    return patchflow.model(f"""
        lookups:
          f: {lookup}
        stocks:
          total: {{initial: 0, negative: allow}}
          clock: 0
        flows:
          ticks: {{to: clock, rate: 1}}
          input: {{to: total, rate: "{rate}"}}
    """, "--stop", stop, "--every", stop, *arguments, **options).at(stop, "total")


# Jumps

time_or_state = pytest.mark.parametrize("t", ["time", "clock"])


@time_or_state
@pytest.mark.parametrize("rate, stop, expected", [
    ("if(T > 700 and T < 700.001, 1000, 0)", 1000, 1),
    ("(T >= 3) * (T <= 3.01)", 1000, 0.01),
    ("if(T < 40, 0, if(T < 40.01, 100, 0))", 100, 1),
    ("if(abs(T - 61.3) < 0.005, 100, 0)", 100, 1),
    ("if((T - 61.3)^2 < 1e-4, 50, 0)", 100, 1),
    ("if(mod(T, 365) >= 200 and mod(T, 365) < 201, 1, 0)", 50 * 365, 50),
    ("mod(T, 1) < 1 / 365", 50, 50 / 365),
    ("T - floor(T) > 0.99", 50, 0.5),
    ("floor(T) == 37", 100, 1),
    ("floor(mod(T, 365)) == 100", 50 * 365, 50),
    ("sin(2 * pi * T) > 0.999", 50, 50 * acos(0.999) / pi),
    ("sin(2 * pi * T) > 0.5", 1000, 1000 / 3),
    ("floor(T)", 20.5, 190 + 10),
    ("ceil(T)", 20.5, 210 + 10.5),
    ("round(T)", 20.25, 190 + 15),
    ("floor(-T)", 3, -6),
    ("floor(T^2)", 2, 5 - sqrt(2) - sqrt(3)),
    ("mod(-T, 2)", 40.5, 40 + 0.875),
    ("T > 0", 2, 2),
    ("T <= 0", 2, 0),
])
def test_every_jump_is_located(patchflow, t, rate, stop, expected):
    assert integral(patchflow, rate.replace("T", t), stop) == near(expected, rel=1e-5, abs=1e-12)


@time_or_state
def test_a_short_pulse_made_of_corners_is_not_stepped_over(patchflow, t):
    assert integral(patchflow, f"max(0, 1 - 100 * abs({t} - 61.3))", 100) == near(0.01, rel=1e-5)


@pytest.mark.parametrize("method", ["auto", "dop853", "adams", "bdf"])
def test_a_narrow_band_of_the_state_behind_a_variable(patchflow, method):
    result = patchflow.model("""
        stocks: {n: 1, exposure: 0}
        variables: {inside: n > 50 and n < 50.01}
        flows:
          births: {to: n, rate: 0.1 * n}
          exposed: {to: exposure, rate: inside}
    """, "--stop", 100, "--method", method)
    assert result.at(100, "exposure") == near(10 * log(50.01 / 50), rel=1e-4)


def test_each_instance_has_its_own_pulse(patchflow):
    result = patchflow.model("""
        tables: {sites: {range: [1, 100]}}
        stocks:
          n: {for: s in sites, initial: 0}
        flows:
          pulse:
            for: s in sites
            to: n[s]
            rate: if(time > sqrt(s) and time < sqrt(s) + 0.001, 1000 * s, 0)
    """, "--stop", 20, "--every", 20)
    assert result.at(20, *(f"n[{s}]" for s in range(1, 101))) == near(list(range(1, 101)))


def test_a_row_at_a_jump_shows_what_the_expression_says(patchflow):
    result = patchflow.model("""
        stocks: {n: 0}
        variables: {after: time > 1, since: time >= 1, exactly: time == 1, year: floor(time)}
        flows:
          all: {to: n, rate: after + since + exactly + year}
    """, "--stop", 2, "--every", 1, "--select", "*")
    columns = [result.column(name) for name in ("after", "since", "exactly", "year")]
    assert columns == [[0, 0, 1], [0, 1, 1], [0, 1, 0], [0, 1, 2]]


def test_a_rate_that_switches_itself_off_rests_at_the_threshold(patchflow):
    result = patchflow.model("""
        stocks: {n: 3}
        flows:
          cull:
            from: n
            rate: if(n > 1, 1, 0)
    """, "--stop", 10)
    assert result.at(10, "n") == near(1)


def test_a_thermostat_holds_its_level(patchflow):
    result = patchflow.model("""
        stocks: {n: 3}
        flows:
          thermostat:
            to: n
            rate: if(n > 1, -1, 1)
    """, "--stop", 10, "--every", 0.75)
    assert result.column("n") == near([3, 2.25, 1.5] + [1] * 12)


# Lookups

POINTS = "points: [[1, 4], [3, 8], [4, 2]]"


@pytest.mark.parametrize("options, expected", [
    ("", [4, 4, 4, 6, 8, 2, 2, 2]),
    ("between: linear, repeat: true", [6, 8, 4, 6, 8, 4, 6, 8]),
    ("between: step", [4, 4, 4, 4, 8, 2, 2, 2]),
    ("between: step, repeat: true", [4, 8, 4, 4, 8, 4, 4, 8]),
])
def test_lookup_values(patchflow, options, expected):
    result = patchflow.model(f"""
        lookups:
          f: {{{POINTS}, {options}}}
        variables: {{value: f(time)}}
        run: {{start: -1, stop: 6, every: 1, select: [value]}}
    """)
    assert result.column("value") == near(expected)


@time_or_state
@pytest.mark.parametrize("lookup, expected", [
    (POINTS, 4 + 12 + 5 + 2 * 96),
    (POINTS + ", repeat: true", 5 + 33 * 17),
    (POINTS + ", between: step, repeat: true", 8 + 33 * 16),
    ("points: [[0, 0], [70, 0], [70.01, 100], [70.02, 0]]", 1),
    ("points: [[0, 0], [70, 100], [70.01, 0]], between: step", 1),
    ("points: [[5, 3]]", 300),
])
def test_lookup_integrals(patchflow, t, lookup, expected):
    assert integral(patchflow, f"f({t})", 100, lookup=f"{{{lookup}}}") == near(expected, rel=1e-5)


def test_one_wet_day_in_a_record_from_a_spreadsheet(patchflow):
    days = "".join(f"{day};x;{'12,5' if day == 777 else 0}\r\n" for day in range(1000))
    patchflow.write("rain.csv", f"Day;Note;Rain mm\r\n{days}".encode("utf-8-sig"))
    lookup = "{file: rain.csv, x: day, y: rain_mm, between: step}"
    assert integral(patchflow, "f(time)", 1000, lookup=lookup) == near(12.5)


@pytest.mark.parametrize("rows, phrases", [
    ("2020-01-01,1\n2020-01-02,2\n", ["rain.csv:2:", "date"]),
    ("1,1\n2,wet\n", ["rain.csv:3:"]),
    ("1,1\n3,1\n2,1\n", ["rain.csv:4:"]),
])
def test_a_bad_record_is_refused_at_its_line(patchflow, rows, phrases):
    patchflow.write("rain.csv", "day,mm\n" + rows)
    model = "lookups:\n  rain: {file: rain.csv, x: day, y: mm}\nvariables: {wet: rain(time)}"
    assert patchflow.model(model, command="check", status=1).says(*phrases)


def test_a_part_takes_a_lookup_of_the_enclosing_component(patchflow):
    result = patchflow.model("""
        components:
          herd:
            lookups:
              room: {points: [[0, 1], [10, 0]]}
            stocks: {n: 5}
            flows:
              births: {to: n, rate: n * room(n)}
        lookups:
          wide: {points: [[0, 1], [100, 0]]}
        parts:
          penned: {use: herd}
          free: {use: herd, room: wide}
    """, "--stop", 3)
    assert result.at(3, "penned.n", "free.n") == near(
        [10 / (1 + exp(-3)), 100 / (1 + 19 * exp(-3))])


# Delays

def delayed_growth(time, tau):
    """The solution of n' = n(t - tau) with n = 1 before the start, by the method of steps."""
    return sum((time - (k - 1) * tau)**k / factorial(k) for k in range(int(time / tau) + 2))


DELAYED = """
    parameters: {tau: 1}
    stocks: {n: 1}
    flows:
      births:
        to: n
        rate: delay(n, tau)
    run: {stop: 6, every: 6}
"""


@pytest.mark.parametrize("method", ["auto", "dop853", "adams", "bdf"])
@pytest.mark.parametrize("tau", [0.05, 0.7, 10])
def test_delayed_growth(patchflow, method, tau):
    result = patchflow.model(DELAYED, "--set", f"tau={tau}", "--method", method)
    assert result.at(6, "n") == near(delayed_growth(6, tau), rel=2e-6)


def test_a_delay_is_as_accurate_as_the_tolerance(patchflow):
    result = patchflow.model(DELAYED, "--rtol", 1e-12)
    assert result.at(6, "n") == near(delayed_growth(6, 1), rel=1e-9)


def test_no_delay_is_the_present(patchflow):
    assert patchflow.model(DELAYED, "--set", "tau=0").at(6, "n") == near(exp(6))


@time_or_state
@pytest.mark.parametrize("rate, expected", [
    ("delay(T + 2, 3)", 20 + 7**2 / 2),
    ("delay(cos(T), 1.5)", 1.5 + sin(8.5)),
    ("delay(sin(20 * T), 4) + 1", 10 + (1 - cos(120)) / 20),
    ("delay(delay(T, 1), 2)", 7**2 / 2),
    ("delay(T, 1) - delay(T, 8)", (81 - 4) / 2),
    ("delay(if(T > 2 and T < 2.001, 1000, 0), 5)", 1),
    ("if(delay(T, 5) > 2 and delay(T, 5) < 2.001, 1000, 0)", 1),
])
def test_delayed_expressions(patchflow, t, rate, expected):
    assert integral(patchflow, rate.replace("T", t), 10) == near(expected, rel=1e-5)


def test_a_delay_replays_an_event(patchflow):
    result = patchflow.model("""
        stocks: {eggs: 0, chicks: 0}
        variables:
          ripe: delay(eggs, 3)
        flows:
          hatching: {to: chicks, rate: ripe}
        events:
          laid: {at: 101.99, set: {eggs: 50}}
          gone: {at: 102.01, set: {eggs: 0}}
    """, "--start", 100, "--stop", 110, "--every", 1, "--select", "*")
    assert result.column("ripe") == near([0] * 5 + [50] + [0] * 5)
    assert result.at(110, "chicks") == near(1)


def test_each_instance_has_its_own_delay(patchflow):
    patchflow.write("herd.yaml", DELAYED)
    result = patchflow.model("""
        tables: {herds: {range: [1, 5]}}
        parts:
          herd: {use: herd, for: h in herds, tau: h / 3}
    """, "--stop", 4)
    for h in range(1, 6):
        assert result.at(4, f"herd[{h}].n") == near(delayed_growth(4, h / 3))


# Stocks that run dry

SHARED = """
    stocks:
      pond: {initial: 6, negative: prevent}
      farm: 0
      town: 0
    flows:
      spring: {to: pond, rate: 1}
      irrigation: {from: pond, to: farm, rate: 3}
      mains: {from: town, to: pond, rate: -1}
    run: {stop: 10, every: 1}
"""


@pytest.mark.parametrize("method", ["auto", "dop853", "adams", "bdf"])
def test_the_drains_of_an_empty_stock_share_what_comes_in(patchflow, method):
    result = patchflow.model(SHARED, "--select", "*", "--method", method)
    assert result.at(10, "pond", "farm", "town") == near([0, 6 + 6, 2 + 2], abs=1e-9)
    assert result.at(1, "irrigation", "mains") == [3, -1]
    assert result.at(5, "irrigation", "mains") == near([0.75, -0.25])


def test_the_ledger_has_what_really_moved(patchflow):
    pond = patchflow.model(SHARED, "--json", command="ledger").json()["stocks"]["pond"]
    assert pond["flows"] == near({"spring": 10, "irrigation": -12, "mains": -4})
    assert abs(pond["imbalance"]) < 1e-7


def test_a_flow_that_reads_a_limited_flow_gets_what_really_moved(patchflow):
    result = patchflow.model("""
        stocks:
          hay: {initial: 4, negative: prevent}
          sheep: 0
        flows:
          eaten: {from: hay, rate: 2}
          gain: {to: sheep, rate: 0.1 * eaten}
    """, "--stop", 10)
    assert result.at(10, "sheep") == near(0.4)


@pytest.mark.parametrize("unit", [1, 1e-15])
def test_a_chain_of_empty_stocks_passes_on_only_its_supply(patchflow, unit):
    result = patchflow.model(f"""
        parameters: {{unit: {unit}}}
        tables: {{pools: {{range: [1, 30]}}}}
        stocks:
          pool: {{for: p in pools, initial: unit, negative: prevent}}
          sea: 0
        flows:
          outlet: {{from: "pool[1]", to: sea, rate: 40 * unit}}
          falls:
            for: p in pools if p > 1
            from: pool[p]
            to: pool[p - 1]
            rate: (40 - p) * unit
          spring: {{to: "pool[30]", rate: unit / 2}}
    """, "--stop", 10, "--every", 0.5)
    assert result.at(10, "sea") == near(35 * unit)
    for row in result.rows():
        time, *stocks = map(float, row.values())
        assert min(stocks) >= 0 and sum(stocks) == near((30 + time / 2) * unit, rel=1e-9)


@pytest.mark.parametrize("supply", [0, 0.5])
def test_a_ring_of_empty_stocks_makes_nothing_from_nothing(patchflow, supply):
    result = patchflow.model(f"""
        stocks:
          a: {{initial: 0, negative: prevent}}
          b: {{initial: 0, negative: prevent}}
          out: 0
        flows:
          feed: {{to: a, rate: {supply}}}
          there: {{from: a, to: b, rate: 100}}
          back: {{from: b, to: a, rate: 99}}
          leak: {{from: b, to: out, rate: 2}}
    """, "--stop", 10)
    assert result.at(10, "a", "b", "out") == near([0, 0, 10 * supply], abs=1e-9)


def test_an_empty_stock_refills_when_a_smooth_supply_outgrows_demand(patchflow):
    result = patchflow.model("""
        stocks:
          lake: {initial: 0, negative: prevent}
          used: 0
        flows:
          rain: {to: lake, rate: 1 - cos(time)}
          use: {from: lake, to: used, rate: 1.5}
    """, "--stop", 21 * pi, "--every", pi)
    level = sin(2 * pi / 3) - pi / 6  # gained since the rain passed 1.5, at 2 pi / 3
    assert result.column("lake") == near([0, level] * 11, rel=1e-5, abs=1e-9)
    assert result.at(21 * pi, "used") == near(21 * pi - level)


# Discrete steps

def test_euler_updates_every_stock_from_the_same_state(patchflow):
    result = patchflow.model("""
        stocks: {young: 1, old: 0}
        flows:
          maturing: {from: young, to: old, rate: young}
          births: {to: young, rate: old}
        run: {stop: 10, every: 1, method: euler, dt: 1}
    """)
    assert result.column("old") == [0, 1, 1, 2, 3, 5, 8, 13, 21, 34, 55]


@pytest.mark.parametrize("dt", [0.1, 0.25, 1])
def test_euler_takes_whole_steps_and_reads_time_at_their_start(patchflow, dt):
    assert integral(patchflow, "time", 3, "--method", "euler", "--dt", dt) == near(
        3 * (3 - dt) / 2, rel=1e-11)


def test_euler_rows_do_not_change_the_steps(patchflow):
    model = "stocks: {n: 1}\nflows: {births: {to: n, rate: n}}\nrun: {method: euler, dt: 1}"
    for rows in [], ["--every", 4], ["--every", 0.3]:
        assert patchflow.model(model, "--stop", 8, *rows).at(8, "n") == 256


def test_euler_with_a_delay_an_event_and_the_ledger(patchflow):
    model = """
        stocks: {n: 1}
        flows:
          births:
            to: n
            rate: delay(n, 2)
        events:
          cull: {when: n > 8, set: {n: 5}}
        run: {stop: 6, every: 1, method: euler, dt: 1}
    """
    assert patchflow.model(model).column("n") == [1, 2, 3, 4, 6, 5, 5]
    stock = patchflow.model(model, "--json", command="ledger").json()["stocks"]["n"]
    assert stock["flows"] == {"births": 12, "cull": -8}


def test_euler_keeps_the_rules_on_negative_stocks(patchflow):
    model = """
        stocks: {barn: 5, fed: 0}
        flows:
          ration: {from: barn, to: fed, rate: 2}
        run: {stop: 4, every: 1, method: euler, dt: 1}
    """
    failed = patchflow.model(model, status=3)
    assert failed.says("barn", "ration") and failed.column("barn") == [5, 3, 1]
    limited = patchflow.model(model, "--set", "barn.negative=prevent")
    assert limited.column("barn") == [5, 3, 1, 0, 0] and limited.column("fed") == [0, 2, 4, 5, 5]


def test_a_delay_of_whole_steps_is_exact(patchflow):
    result = patchflow.model("""
        stocks: {s: 0}
        variables: {late: "delay(if(time >= 0.3, 0.7, 0), 0.3)"}
        flows: {f: {to: s, rate: "if(late > 0, 10, 0)"}}
        run: {stop: 1, every: 0.1, method: euler, dt: 0.1, select: [late, s]}
    """)
    assert result.column("late") == [0] * 6 + [0.7] * 5 and result.at(1, "s") == 4


@pytest.mark.parametrize("flags", [(), ("--method", "euler", "--dt", 0.5)])
def test_the_past_of_an_empty_stocks_outflow_is_what_it_could_give(patchflow, flags):
    result = patchflow.model("""
        stocks: {hay: {initial: 0, negative: prevent}, dung: 0}
        flows:
          mowing: {to: hay, rate: 1}
          eating: {from: hay, rate: 10}
          dropping: {to: dung, rate: "delay(eating, 2)"}
    """, "--stop", 4, "--every", 1, *flags)
    assert result.column("dung") == pytest.approx([0, 1, 2, 3, 4])
