"""Exact zeros, large clocks, faint seeds and narrow pulses. The seed is in each test's name."""
import json
import random
from math import exp, factorial, pi, sin, sqrt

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


def test_an_uptake_that_saturates_at_once_does_not_crawl(patchflow):
    result = patchflow.model("""
        stocks: {a: 0, b: 1}
        flows:
          supply: {to: a, rate: 0.01}
          uptake: {from: a, to: b, rate: 2.5 * b * (1 - exp(-a / 1.1e-11))}
          deaths: {from: b, rate: 0.1 * b}
    """, "--stop", 512, "--max-steps", 20000)
    assert result.at(512, "b") == near(0.1)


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


# Each has the area beside it, in units of z.
PULSES = [("1 / (1 + {z}^40)", pi / 20 / sin(pi / 40)), ("max(0, 1 - abs({z}))", 1),
          ("max(0, min(1 + {z}, 1 - {z}))", 1), ("max(0, (1 - {z}) * (1 + {z}))", 4 / 3),
          ("exp(-{z}^2)", sqrt(pi)), ("1 - min(1, {z}^2)", 4 / 3), ("spike({z})", 1),
          ("tanh({z} + 1) - tanh({z} - 1)", 4), ("(1 + tanh({z})) * (1 - tanh({z}))", 2)]


@every_method
@pytest.mark.parametrize("variable", ["time", "x"])
@pytest.mark.parametrize("seed", range(len(PULSES)))
def test_a_narrow_pulse_of_any_form_is_not_stepped_over(patchflow, method, variable, seed):
    """x keeps pace with time, but not by a rate that shows it."""
    rng, (form, area) = random.Random(seed), PULSES[seed]
    centre, width = rng.uniform(2, 90), 10 ** rng.uniform(-5, -2)
    result = patchflow.model(f"""
        stocks: {{x: 1, n: {{initial: {width}, negative: allow}}}}
        lookups: {{spike: {{points: [[-1, 0], [0, 1], [1, 0]]}}}}
        variables: {{z: ({variable} - {centre}) / {width}}}
        flows:
          motion: {{to: x, rate: x / x}}
          gain: {{to: n, rate: "{form.format(z='z')}"}}
    """, "--stop", 100, "--method", method, "--stats")
    assert result.at(100, "n") == near(width * (1 + area), rel=1e-5)
    assert result.evaluations() < 50000


@every_method
@pytest.mark.parametrize("dose", ["wave * is_on", "if(is_on, wave, 0)", "2 * is_on * wave / 2"])
def test_a_fast_wave_that_is_switched_off_costs_no_steps(patchflow, method, dose):
    result = patchflow.model(f"""
        stocks: {{drug: 1}}
        variables: {{wave: sin(50 * pi * time), is_on: time < 0.01}}
        flows: {{dose: {{to: drug, rate: "{dose}"}}}}
    """, "--stop", 900, "--method", method, "--stats")
    assert result.at(900, "drug") == near(1 + 1 / (50 * pi)) and result.evaluations() < 20000


@every_method
@pytest.mark.parametrize("rate", ["1 - exp(-n)", "exp(n) - 1", "-1 + exp(n)", "log(1 + n)",
                                  "-log(1 - n)", "(1 - 2^(-n)) / log(2)", "expm1(n)", "log1p(n)"])
def test_a_difference_from_one_keeps_its_digits(patchflow, method, rate):
    result = patchflow.model(f"stocks: {{n: 1e-12}}\nflows: {{loss: {{from: n, rate: '{rate}'}}}}",
                             "--stop", 30, "--method", method)
    assert result.at(30, "n") == near(1e-12 * exp(-30), rel=1e-5)


@seeds
@pytest.mark.parametrize("method", ["auto", "bdf"])
def test_empty_stocks_pass_on_what_they_get_in_a_stiff_model(patchflow, seed, method):
    """A fast loop runs through a row of empty stocks, so half of what is left is in `deep`."""
    rng = random.Random(seed)
    speed, row = 10 ** rng.uniform(3, 6), [f"e{i}" for i in range(seed + 1)]
    model = {"stocks": {"shallow": 1.5, "deep": 0.5, "sold": 0,
                        **{name: {"initial": 0, "negative": "prevent"} for name in row}},
             "flows": {"diving": {"from": "shallow", "to": "e0", "rate": f"{speed} * shallow"},
                       "rising": {"from": "deep", "to": "shallow", "rate": f"{speed} * deep"},
                       "fishing": {"from": "shallow", "to": "sold", "rate": "0.1 * shallow"},
                       "dredging": {"from": "deep", "to": "sold", "rate": "0.1 * deep"}}}
    for name, after in zip(row, row[1:] + ["deep"]):
        demand = rng.uniform(2, 9) * speed
        model["flows"][f"{name}_out"] = {"from": name, "to": after, "rate": demand}
    result = run(patchflow, model, "--stop", 20, "--method", method, "--stats")
    assert result.at(20, "deep") == near(exp(-2)) and set(result.column(row[-1])) == {0}
    assert sum(result.at(20, *model["stocks"])) == near(2, rel=1e-14 * speed * 20)  # rounding
    assert result.evaluations() < 20000


@seeds
@every_method
def test_rows_change_no_digit(patchflow, seed, method):
    model, last, _ = chain(random.Random(seed), 0)
    model["run"]["stop"] *= 20
    ends = [run(patchflow, model, "--method", method, "--every", every).rows()[-1]
            for every in (model["run"]["stop"], model["run"]["stop"] / 997)]
    assert ends[0] == ends[1]


@pytest.mark.parametrize("command", ["run", "ledger", "lyapunov"])
def test_a_limit_of_steps_names_its_flag(patchflow, command):
    result = patchflow(command, "lotka_volterra", "--max-steps", 20, status=3)
    assert result.says("limit of 20 steps", "--max-steps")


@seeds
@pytest.mark.parametrize("method", ["auto", "bdf"])
@pytest.mark.parametrize("uptake", ["a / (a + K)", "1 - exp(-a / K)", "min(1, a / K)"])
def test_a_supply_that_outgrows_a_saturating_uptake_piles_up(patchflow, seed, method, uptake):
    """The uptake keeps pace until time 1, and is 1 from then on."""
    result = patchflow.model(f"""
        parameters: {{K: {10 ** random.Random(seed).uniform(-12, -9)}}}
        stocks: {{a: 0, b: 0}}
        flows: {{supply: {{to: a, rate: time}}, use: {{from: a, to: b, rate: "{uptake}"}}}}
    """, "--stop", 3, "--method", method)
    assert result.at(3, "a", "b") == near([2, 2.5], rel=1e-5)


@pytest.mark.parametrize("mixing", [738078.9436025696, 1e5 / 3, 2e6 / 7])
def test_symmetry_does_not_hide_stiffness_from_the_dense_output(patchflow, mixing):
    """The two depths stay equal, so the mixing cancels and both decay at 0.1."""
    result = patchflow.model(f"""
        stocks:
          shallow: 1
          deep: 1
          a: {{initial: 0, negative: prevent}}
          b: {{initial: 0, negative: prevent}}
          c: {{initial: 0, negative: prevent}}
        flows:
          diving: {{from: shallow, to: a, rate: {mixing} * shallow}}
          rising: {{from: deep, to: shallow, rate: {mixing} * deep}}
          fishing: {{from: shallow, rate: 0.1 * shallow}}
          dredging: {{from: deep, rate: 0.1 * deep}}
          ab: {{from: a, to: b, rate: 6373158.45976884}}
          bc: {{from: b, to: c, rate: 2768333.503462723}}
          sinking: {{from: c, to: deep, rate: 1914653.5149035142}}
        run: {{stop: 20, every: 0.5}}
    """)
    assert result.column("deep") == pytest.approx([exp(-k / 20) for k in range(41)], rel=1e-6)
