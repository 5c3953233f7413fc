"""Scenarios that are solved together still each get their own start."""
import itertools

import pytest
from pytest import approx
from studies import run_study

# At rest, n = (feed * scale + joined * move * other) / (1 + joined * move).
POND = """
    parameters:
      feed: 1
      scale: 1
      move: 1
      joined: 0
      rests: 1
      pool: 2
      guess: 7
      spare: {value: 1, max: 100}
    variables: {supply: feed * scale}
    stocks:
      n: {initial: guess, steady: rests}
      other: {initial: "if(initializing, 0, pool)"}
      twice: {initial: 2 * n + spare}
    flows:
      birth: {to: n, rate: supply}
      death: {from: n, rate: n}
      moves: {from: other, to: n, rate: "if(initializing and not joined, 0, move) * (other - n)"}
    run: {stop: 1}
"""
DEFAULTS = {"feed": 1, "scale": 1, "move": 1, "joined": 0, "rests": 1, "pool": 2, "guess": 7}


def twice(spare, feed, scale, move, joined, rests, pool, guess):
    rest = (feed * scale + joined * move * pool) / (1 + joined * move)
    return 2 * (rest if rests else guess) + spare


@pytest.mark.parametrize("settings, sweep", [
    ({}, {"move": [1, 2], "scale": [1, 3]}),
    ({}, {"joined": [0, 1], "move": [1, 3]}),
    ({"joined": 1}, {"pool": [2, 5], "move": [0, 3]}),
    ({}, {"rests": [1, 0], "guess": [3, 4]}),
])
def test_a_steady_start_is_shared_only_where_it_is_the_same(patchflow, settings, sweep):
    sweep = {"spare": list(range(33)), **sweep}
    result = run_study(patchflow, f"set: {settings}\nsweep: {sweep}", model=POND)
    assert result.column("twice") == approx([
        twice(**{**DEFAULTS, **settings, **dict(zip(sweep, values))})
        for values in itertools.product(*sweep.values())], rel=1e-9)


@pytest.mark.parametrize("bad, reason", [(101, "at most 100"), (-9, "below zero")])
def test_a_scenario_that_shares_a_start_is_checked_all_the_same(patchflow, bad, reason):
    spares = [bad if i == 5 else i for i in range(64)]
    model = POND.replace("guess: 7", "guess: 1")
    rows = run_study(patchflow, f"sweep: {{spare: {spares}}}", model=model, status=4).rows()
    assert reason in rows.pop(5)["status"]
    assert [float(row["twice"]) for row in rows] == approx([2 + i for i in range(64) if i != 5])
