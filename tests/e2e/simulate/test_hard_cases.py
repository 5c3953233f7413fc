"""Exact zeros, large clocks and faint seeds, on random models. The seed is in each test's name."""
import json
import random
from math import exp, factorial, pi, sqrt

import pytest
from accuracy import every_method, near

seeds = pytest.mark.parametrize("seed", range(4))


def run(patchflow, model, *arguments, **options):
    return patchflow.model(json.dumps(model), *arguments, **options)


def invaded_soil(rng, pools, weed):
    """A stiff ring of pools, stirred by a weed that only weeds make."""
    names = [f"p{i}" for i in range(pools)]
    stocks = [("weed", weed), ("seeds", 0), *((name, rng.choice([0, 1, 30])) for name in names[1:]),
              ("p0", 10)]
    rng.shuffle(stocks)
    flows = {"shedding": {"to": "seeds", "rate": "3 * weed"},
             "sprouting": {"from": "seeds", "to": "weed", "rate": "seeds / (1 + weed)"},
             "rotting": {"from": "weed", "to": "p1", "rate": "0.2 * weed"},
             "uptake": {"from": "p2", "to": "weed", "rate": "min(p2, 0.1 * weed)"}}
    for i, name in enumerate(names):
        speed, other = 10 ** rng.uniform(0, 3.5), names[i - 1]
        flows[f"in{i}"] = {"from": other, "to": name, "rate": f"{speed} * {other} * (1 + weed)"}
        flows[f"out{i}"] = {"from": name, "to": other, "rate": f"{speed} * {name}"}
    return {"stocks": dict(stocks), "flows": flows, "run": {"stop": 200, "every": 50}}


@seeds
@pytest.mark.parametrize("method", ["auto", "bdf"])
@pytest.mark.parametrize("atol", [[], ["--atol", 1e-6]])
@pytest.mark.parametrize("pools", [4, 60])
def test_a_population_that_is_absent_or_eradicated_stays_so(patchflow, seed, method, atol, pools):
    model = invaded_soil(random.Random(seed), pools, weed=seed % 2)
    model["events"] = {"spraying": {"at": 1, "set": {"weed": 0, "seeds": 0}}}
    result = run(patchflow, model, "--method", method, "--stats", *atol)
    assert set(result.column("weed")[1:] + result.column("seeds")) == {0}
    assert "warning" not in result.err and result.evaluations() < 100000


@every_method
def test_an_absent_population_has_no_flows_in_the_ledger(patchflow, method):
    model = invaded_soil(random.Random(1), 4, weed=0)
    ledger = run(patchflow, model, "--json", "--method", method, "--stop", 20, command="ledger")
    weed = ledger.json()["stocks"]["weed"]
    assert {weed["end"], *weed["flows"].values()} == {0}


def test_an_absent_population_stays_so_in_a_pack(patchflow):
    patchflow.write("soil.yaml", json.dumps(invaded_soil(random.Random(2), 4, weed=0)))
    result = patchflow.model("""
        system: soil.yaml
        sweep: {p0: [1, 2, 3, 4, 5, 6, 7, 8], weed: [0, 1]}
        metrics: {most: {max: weed}}
    """, "--method", "bdf", "--atol", 1e-9, command="batch")
    assert sorted(most > 0 for most in result.column("most")) == [False] * 8 + [True] * 8


def test_an_absent_population_stays_so_under_gmres(patchflow):
    result = patchflow.model("""
        tables: {cells: {grid: [34, 34]}, edges: {neighbours: cells}}
        stocks: {weed: 0, n: {for: c in cells, initial: c.x}}
        flows: {uptake: {from: "n[1_1]", to: weed, rate: "weed * n[1_1]"}}
        parts:
          mixing: {use: migration, for: e in edges, a: "n[e.from]", b: "n[e.to]", mu: 300}
    """, "--stop", 1, "--method", "bdf", "--atol", 1e-6, "--select", "weed", "--stats")
    assert result.says("GMRES") and set(result.column("weed")) == {0}


def test_a_signed_stock_that_settles_at_zero_does_not_crawl(patchflow):
    result = patchflow.model("""
        stocks: {x: 3, v: {initial: 0, negative: allow}}
        flows: {motion: {to: x, rate: v}, force: {to: v, rate: 14 - 7 * x - v}}
    """, "--stop", 3000, "--method", "bdf", "--stats")
    assert result.at(3000, "x") == near(2) and result.evaluations() < 10000


def chain(rng, start):
    """The last of the empty stages follows Poisson's law, and a tank empties by Torricelli's."""
    count, speed = rng.randint(2, 30), 2 ** rng.randint(0, 5)
    model = {"stocks": {"tank": 1, "spilt": 0, **{f"x{i}": int(i == 0) for i in range(count + 1)}},
             "flows": {"leak": {"from": "tank", "to": "spilt", "rate": f"{speed} * sqrt(tank)"}},
             "run": {"start": start, "stop": start + count / speed, "every": 1 / speed}}
    for i in range(count + 1):
        model["flows"][f"f{i}"] = {"from": f"x{i}", "rate": f"{speed} * x{i}",
                                   **({"to": f"x{i + 1}"} if i < count else {})}
    return model, f"x{count}", exp(-count) * count**count / factorial(count)


@seeds
@every_method
@pytest.mark.parametrize("start", [2000, 2460000, 1.7e9, -1e11])
def test_a_large_clock_costs_no_accuracy(patchflow, seed, method, start):
    model, last, expected = chain(random.Random(seed), start)
    result = run(patchflow, model, "--method", method)
    assert result.column(last)[-1] == near(expected, rel=3e-6)
    assert result.column("spilt")[1:3] == near([0.75, 1]) and result.err == ""


@every_method
def test_a_late_event_and_a_rate_that_reads_a_large_clock(patchflow, method):
    result = patchflow.model("""
        stocks: {n: 0, total: 0}
        flows:
          deaths: {from: n, rate: 3 * n}
          ramp: {to: total, rate: "if(time > 1.7e9, (time - 1.7e9)^2, 0)"}
        events: {release: {at: 1.7e9, set: {n: 1}}}
    """, "--stop", 1700000003, "--every", 1700000003, "--method", method, "--stats")
    assert [result.column(name)[-1] for name in ("n", "total")] == near([exp(-9), 9], rel=3e-6)
    assert result.evaluations() < 30000


@every_method
@pytest.mark.parametrize("start", [2000, 1.7e9])
def test_a_pole_is_not_crossed_between_two_ticks_of_a_large_clock(patchflow, method, start):
    result = patchflow.model(f"""
        stocks: {{n: {{initial: 1, negative: allow}}}}
        flows: {{surge: {{to: n, rate: 1e-3 / (time - {start} - 1.3)}}}}
    """, "--start", start, "--stop", start + 3, "--method", method, status=3)
    assert result.says("surge")


@seeds
@every_method
@pytest.mark.parametrize("stages", [0, 12])
@pytest.mark.parametrize("pulse, weight", [
    ("exp(-(time - 30)^2)", sqrt(pi) * exp(0.25)), ("max(0, clock - 30)", 1)])
def test_a_faint_late_seed_is_followed(patchflow, seed, method, stages, pulse, weight):
    """Even beside a long chain that is filling. The clock is a stock that others act on."""
    faintness = 10 ** -random.Random(seed).uniform(15, 80)
    model = {"stocks": {"m": 1e6, "i": 0, "clock": 0, **{f"x{k}": 0 for k in range(stages)}},
             "flows": {"seeding": {"from": "m", "to": "i", "rate": f"{faintness} * {pulse}"},
                       "births": {"to": "i", "rate": "i"},
                       "ticks": {"to": "clock", "rate": "m / m"}}}
    for k in range(stages):
        source = f"x{k - 1}" if k else "m"
        model["flows"][f"f{k}"] = {"from": source, "to": f"x{k}", "rate": f"0.01 * {source}"}
    result = run(patchflow, model, "--stop", 60, "--method", method)
    assert result.at(60, "i") == near(faintness * weight * exp(30), rel=1e-4) and result.err == ""
