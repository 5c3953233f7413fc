"""Events: when they fire, in what order, what they change, and when they never end."""
from functools import partial
from math import exp, log, pi, sqrt

import pytest

near = partial(pytest.approx, rel=1e-6, abs=0)


def firings(patchflow, trigger, *arguments):
    """How often an event fires from 0 to 10, and the sum of the times at which it does."""
    result = patchflow.model(f"""
        parameters: {{gap: 4}}
        stocks: {{count: 0, times: 0, clock: 0, decay: 1}}
        flows:
          ticks: {{to: clock, rate: 1}}
          loss: {{from: decay, rate: decay}}
        events:
          tally: {{{trigger}, set: {{count: count + 1, times: times + time}}}}
        run: {{stop: 10, every: 10}}
    """, *arguments)
    last = result.rows()[-1]
    return float(last["count"]), float(last["times"])


@pytest.mark.parametrize("trigger, times", [
    ("at: 3", [3]),
    ("at: [7, 2.5]", [2.5, 7]),
    ("at: [0, 10]", [0, 10]),
    ("at: [-1, 10.001]", []),
    ("at: [1e-12, 5, 5.000000001]", [1e-12, 5, 5.000000001]),
    ("at: [gap, gap / 8]", [0.5, 4]),
    ("every: 2.5", [2.5, 5, 7.5, 10]),
    ("every: gap, at: 0", [0, 4, 8]),
    ("every: gap, at: -3", [1, 5, 9]),
    ("every: 2, at: 3, until: 7", [3, 5, 7]),
    ("every: 2, until: 1", []),
    ("every: 0.1", [k / 10 for k in range(1, 101)]),
    ("every: 0.1, until: 0.3", [0.1, 0.2, 0.3]),
    ("every: 1 / 365", [k / 365 for k in range(1, 3651)]),
    ("when: time >= 0", [0]),
    ("when: time > 0", [0]),
    ("when: clock > 0", [0]),
    ("when: decay > 0.5", [0]),
    ("when: decay < 0.5", [log(2)]),
    ("when: decay < 0", []),
    ("when: time >= 10", [10]),
    ("when: time == gap", [4]),
    ("when: not clock < gap", [4]),
    ("when: clock > 2 and decay < 0.01", [log(100)]),
    ("when: clock > 2 or decay < 0.01", [2]),
    ("when: clock > 6 and clock < 6.00001", [6]),
    ("when: (clock - 6)^2 < 1e-4", [5.99]),
    ("when: sin(clock) > 0.5", [pi / 6, 13 * pi / 6]),
    ("when: sin(pi * time) < -0.5", [k + 1 / 6 for k in (1, 3, 5, 7, 9)]),
    ("when: 'mod(time, 3) > 2.999'", [2.999, 5.999, 8.999]),
])
def test_firing_times(patchflow, trigger, times):
    assert firings(patchflow, trigger) == near((len(times), sum(times)), abs=1e-9)


def test_times_follow_parameters_and_the_start(patchflow):
    assert firings(patchflow, "every: gap", "--set", "gap=3") == (3, 3 + 6 + 9)
    assert firings(patchflow, "every: gap", "--start", 1) == (2, 5 + 9)
    assert firings(patchflow, "at: [1, 6]", "--start", 5) == (1, 6)


def test_a_row_at_an_events_time_shows_the_state_after_it(patchflow):
    """In floating point 3 * 0.1 is above 0.3, and 3 * 0.7 below 2.1."""
    for period, every, stop in (0.1, 0.3, 3), (2.1, 0.7, 21):
        result = patchflow.model(f"""
            stocks: {{n: 0}}
            variables: {{twice: 2 * n}}
            events:
              add: {{every: {period}, set: {{n: n + 1}}}}
        """, "--stop", stop, "--every", every, "--select", "twice")
        times = result.column("time")
        assert len(times) == round(stop / every) + 1
        assert result.column("twice") == [2 * int(time / period + 1e-9) for time in times]


@pytest.mark.parametrize("method", ["auto", "dop853", "adams", "bdf"])
def test_doses_and_decay(patchflow, method):
    result = patchflow.model("""
        stocks: {n: 0}
        flows:
          loss: {from: n, rate: 0.5 * n}
        events:
          restock: {every: 1, set: {n: n + 20}}
    """, "--stop", 30.5, "--method", method)
    assert result.at(30.5, "n") == near(sum(20 * exp(-0.5 * (30.5 - k)) for k in range(1, 31)))


@pytest.mark.parametrize("unit", [1, 1e-25])
def test_a_threshold_fires_again_each_time_it_is_reached(patchflow, unit):
    result = patchflow.model(f"""
        parameters: {{unit: {unit}}}
        stocks: {{n: unit, culled: 0}}
        flows:
          births: {{to: n, rate: n}}
        events:
          cull: {{when: n >= 3 * unit, move: {{from: n, to: culled, amount: 2 * unit}}}}
    """, "--stop", 20)
    culls, since = divmod(20, log(3))
    assert result.at(20, "n", "culled") == near([exp(since) * unit, 2 * culls * unit], rel=1e-5)


def test_values_within_an_event_are_read_before_any_is_set(patchflow):
    result = patchflow.model("""
        stocks: {a: 1, b: 2, c: 0}
        variables: {total: a + b}
        events:
          swap: {at: 1, set: {a: b, b: 10 * a, c: total}}
    """, "--stop", 1)
    assert result.at(1, "a", "b", "c") == [2, 10, 3]


def test_simultaneous_events_fire_in_order_each_seeing_the_one_before(patchflow):
    result = patchflow.model("""
        stocks: {digits: 0}
        variables: {shifted: 10 * digits}
        events:
          z: {at: 2, set: {digits: shifted + 1}}
          m: {when: time >= 2, set: {digits: shifted + 2}}
          a: {every: 2, set: {digits: shifted + 3}}
    """, "--stop", 3, "--every", 1)
    assert result.column("digits") == [0, 0, 123, 123]


def test_times_that_differ_only_by_rounding_are_simultaneous(patchflow):
    result = patchflow.model("""
        stocks: {n: 0}
        events:
          add: {every: 0.1, until: 0.35, set: {n: n + 1}}
          scale: {at: 0.3, set: {n: 10 * n}}
    """, "--stop", 1)
    assert result.at(1, "n") == 30


def test_one_event_sets_off_another_at_the_same_instant(patchflow):
    result = patchflow.model("""
        stocks: {deer: 100, reserve: 50, alarms: 0}
        events:
          alarm: {when: reserve < 30, set: {alarms: alarms + 1}}
          rescue: {when: deer < 10, move: {from: reserve, to: deer, amount: 25}}
          winter: {at: 4, set: {deer: 5}}
    """, "--stop", 4)
    assert result.at(4, "deer", "reserve", "alarms") == [30, 25, 1]


def test_a_condition_that_stays_true_does_not_fire_again(patchflow):
    result = patchflow.model("""
        stocks: {n: 5, alarms: 0}
        events:
          alarm: {when: n < 10, set: {alarms: alarms + 1}}
          nudge: {every: 1, set: {n: n + 0.1}}
          lift: {at: 5.5, set: {n: 20}}
          drop: {at: 7.5, set: {n: 1}}
    """, "--stop", 10, "--every", 1)
    assert result.column("alarms") == [1] * 8 + [2] * 3


def test_an_event_changes_the_branch_that_a_rate_takes(patchflow):
    result = patchflow.model("""
        stocks: {open: 0, n: 0}
        flows:
          entry:
            to: n
            rate: if(open > 0.5, 2, 0)
        events:
          opening: {at: 1, set: {open: 1}}
          closing: {when: n >= 5, set: {open: 0}}
    """, "--stop", 10, "--every", 1)
    assert result.column("n") == near([0, 0, 2, 4] + [5] * 7)


def test_a_tiny_release_into_an_empty_stock_is_followed(patchflow):
    result = patchflow.model("""
        stocks: {n: 1e6}
        flows:
          births: {to: n, rate: n}
        events:
          eradication: {at: 1, set: {n: 0}}
          stowaway: {at: 10, set: {n: 1e-20}}
    """, "--stop", 50)
    assert result.at(9, "n") == 0 and result.at(50, "n") == near(1e-20 * exp(40), rel=1e-5)


def test_events_in_loops_and_components_act_through_ports(patchflow):
    result = patchflow.model("""
        components:
          cull:
            ports: [herd]
            parameters: {limit: 2}
            events:
              shoot: {when: herd >= limit, set: {herd: 1}}
        tables: {sites: {range: [1, 60]}}
        stocks:
          n: {for: s in sites, initial: 1}
          gifts: {for: s in sites, initial: 0}
        parts:
          growth: {use: reproduction, for: s in sites, population: "n[s]", alpha: 1}
          control: {use: cull, for: s in sites, herd: "n[s]", limit: "2 + floor(s / 3) / 7"}
        events:
          gift:
            for: s in sites if s > 1
            at: s / 10
            set:
              gifts[s]: s
    """, "--stop", 3, "--every", 3)
    for s in range(1, 61):
        expected = [exp(3 % log(2 + s // 3 / 7)), s if 1 < s <= 30 else 0]
        assert result.at(3, f"n[{s}]", f"gifts[{s}]") == near(expected)


def test_the_ledger_has_each_event(patchflow):
    ledger = patchflow.model("""
        stocks:
          pen: {initial: 100, unit: boar}
          wood: {initial: 0, unit: boar}
        events:
          gift: {at: 0, set: {pen: pen + 8}}
          escape: {every: 1, move: {from: pen, to: wood, amount: 10}}
          cull: {at: 3, set: {wood: wood / 3}}
    """, "--stop", 3, "--json", command="ledger").json()
    pen, wood, boar = ledger["stocks"]["pen"], ledger["stocks"]["wood"], ledger["units"]["boar"]
    assert (pen["start"], pen["flows"], pen["end"]) == (100, {"gift": 8, "escape": -30}, 78)
    assert wood["flows"] == {"escape": 30, "cull": -20}
    assert (boar["sources"], abs(boar["sinks"]), boar["end"], boar["imbalance"]) == (8, 20, 88, 0)


OVERDRAWN = """
    stocks: {pen: 3, wood: 0}
    events:
      release: {at: 2, move: {from: pen, to: wood, amount: 5}}
    run: {stop: 4, every: 1}
"""


def test_moving_more_than_there_is_follows_the_stocks_rule(patchflow):
    failed = patchflow.model(OVERDRAWN, status=3)
    assert failed.says("pen", "release") and failed.column("pen") == [3, 3]
    for rule, expected in ("prevent", [0, 3]), ("allow", [-2, 5]):
        result = patchflow.model(OVERDRAWN, "--set", f"pen.negative={rule}")
        assert result.at(4, "pen", "wood") == expected


@pytest.mark.parametrize("value", ["-1", "0 / 0", "1 / (n - 1)"])
def test_setting_an_impossible_value_stops_the_run(patchflow, value):
    result = patchflow.model(f"""
        stocks: {{n: 1}}
        events:
          mishap: {{at: 1, set: {{n: {value}}}}}
    """, "--stop", 1, status=3)
    assert result.says("mishap") and set(result.column("n")) == {1}


def test_an_endless_chain_names_its_events(patchflow):
    result = patchflow.model("""
        stocks: {n: 1}
        events:
          spark: {at: 2, set: {n: 3}}
          ping: {when: n > 2, set: {n: 0}}
          pong: {when: n < 0.5, set: {n: 3}}
    """, "--stop", 5, "--every", 1, status=3)
    assert result.says("ping", "pong") and result.column("time") == [0, 1]


def test_a_long_chain_that_ends_is_no_error(patchflow):
    result = patchflow.model("""
        tables: {row: {range: [1, 300]}}
        stocks:
          down: {for: d in row, initial: d == 300}
        events:
          topple:
            for: d in row if d < 300
            when: down[d + 1] > 0.5
            set:
              down[d]: 1
    """, "--stop", 1, "--every", 1)
    assert result.at(0, "down[1]") == 1


def test_bounces_are_exact_and_their_pile_up_is_an_error(patchflow):
    """A ball that keeps half its speed has bounced infinitely often by 3 sqrt(2)."""
    result = patchflow.model("""
        stocks:
          height: {initial: 1, negative: allow}
          speed: {initial: 0, negative: allow}
        flows:
          motion: {to: height, rate: speed}
          gravity: {from: speed, rate: 1}
        events:
          bounce: {when: height <= 0 and speed < 0, set: {speed: -speed / 2}}
    """, "--stop", 10, "--every", 1, status=3)
    flight = 3 - 2 * sqrt(2)
    assert result.at(3, "height") == near(sqrt(2) / 4 * flight - flight**2 / 2, rel=1e-5)
    assert result.says("bounce") and result.column("time")[-1] == 4


def test_an_event_that_chatters_is_named(patchflow):
    result = patchflow.model("""
        stocks: {n: 2}
        flows:
          loss: {from: n, rate: 1}
        events:
          top_up: {when: n < 1, set: {n: 1}}
    """, "--stop", 5, status=3)
    assert result.says("top_up")


def test_euler_fires_at_a_stop_that_lies_between_steps(patchflow):
    result = patchflow.model("""
        stocks: {n: 0}
        flows: {gain: {to: n, rate: 1}}
        events: {last: {at: 10, set: {n: 2 * n}}}
        run: {stop: 10, every: 10, method: euler, dt: 0.3}
    """)
    assert result.at(10, "n") == pytest.approx(20, rel=1e-12)


@pytest.mark.parametrize("kept", [0.05, 0.2, 0.5, 0.8, 0.98])
def test_a_bouncing_ball_does_not_fall_through_the_floor(patchflow, kept):
    result = patchflow.model(f"""
        stocks:
          h: {{initial: 1, negative: allow}}
          v: {{initial: 0, negative: allow}}
        flows:
          rise: {{to: h, rate: v}}
          gravity: {{from: v, rate: 2}}
        events: {{bounce: {{when: h <= 0, set: {{v: -{kept} * v}}}}}}
        run: {{stop: 500}}
    """, status=3)
    assert result.says("'bounce'", "ever faster")
    when = float(result.err.split("at time ")[1].split()[0])
    assert when == pytest.approx((1 + kept) / (1 - kept), rel=1e-3)


def test_a_burst_after_a_quiet_spell_is_not_endless(patchflow):
    result = patchflow.model("""
        stocks: {bucket: 0, tips: 0}
        flows: {rain: {to: bucket, rate: "100 * exp(-(mod(time, 365) - 180)^2)"}}
        events: {tip: {when: bucket >= 0.2, set: {bucket: 0, tips: tips + 1}}}
        run: {stop: 1095, every: 1095}
    """)
    assert result.at(1095, "tips") == 2658  # 3 storms of 100 sqrt(pi), in buckets of 0.2
