"""What must hold of any model, tried on random ones. The seed is in each test's name."""
import json
import random
from functools import partial

import pytest

near = partial(pytest.approx, rel=1e-5, abs=0)
seeds = pytest.mark.parametrize("seed", range(10))

STOP = 4
# Rates per head of the stock that is drained: never negative, and bounded.
PER_HEAD = ["{k}", "{k} * {x} / (1 + {x})", "{k} * exp(-{x})", "{k} * (1 + sin(time + {x}))",
            "{k} / sqrt(1 + {x}^2)", "{k} * tanh({x})^2", "{k} * min({x}, 1)",
            "if(mod(time, 1) < 0.3, {k}, 0)"]


def closed_system(rng, unit=1):
    """Stocks, some empty, joined by flows with two ends."""
    names = [f"n{i}" for i in range(rng.randint(2, 9))]
    starts = [rng.uniform(0.1, 3) if i == 0 or rng.random() < 0.7 else 0 for i in range(len(names))]
    model = {"parameters": {}, "variables": {}, "flows": {}, "run": {"stop": STOP, "every": 1},
             "stocks": {name: {"initial": start * unit} for name, start in zip(names, starts)}}
    for i in range(2 * len(names)):
        source, target = rng.sample(names, 2)
        model["parameters"][f"k{i}"] = 10 ** rng.uniform(-1, 0.5)
        model["variables"][f"v{i}"] = rng.choice(PER_HEAD).format(
            k=f"k{i}", x=f"({rng.choice(names)} / {unit})")
        model["flows"][f"f{i}"] = {"from": source, "to": target, "rate": f"v{i} * {source}"}
    return model


def shuffled(node, rng):
    if not isinstance(node, dict):
        return node
    return {key: shuffled(node[key], rng) for key in rng.sample(list(node), len(node))}


def run(patchflow, model, *arguments, **options):
    return patchflow.model(json.dumps(model, indent=1), *arguments, **options)


def final(patchflow, model, *arguments):
    last = run(patchflow, model, *arguments).rows()[-1]
    return {name: float(value) for name, value in last.items() if name != "time"}


def assert_total_kept(result, model):
    total = sum(stock["initial"] for stock in model["stocks"].values())
    for row in result.rows():
        values = [float(row[name]) for name in model["stocks"]]
        assert min(values) >= 0 and sum(values) == near(total, rel=1e-9)


@seeds
@pytest.mark.parametrize("method", ["auto", "bdf", "euler --dt 0.01"])
def test_closed_systems_keep_their_totals(patchflow, seed, method):
    model = closed_system(random.Random(seed))
    assert_total_kept(run(patchflow, model, "--method", *method.split()), model)


@seeds
def test_totals_and_the_ledger_survive_dry_stocks_and_moves(patchflow, seed):
    rng = random.Random(seed)
    model = closed_system(rng)
    for stock in model["stocks"].values():
        stock["negative"] = "prevent"
    model["events"] = {}
    for i in range(4):
        ends = dict(zip(("from", "to"), rng.sample(list(model["stocks"]), 2)))
        model["flows"][f"pump{i}"] = {**ends, "rate": rng.uniform(-2, 2)}
        model["events"][f"lift{i}"] = {"every": rng.uniform(0.5, 2), "move": {**ends, "amount": 1}}
    assert_total_kept(run(patchflow, model, "--every", 0.05), model)
    for stock in run(patchflow, model, "--json", command="ledger").json()["stocks"].values():
        assert stock["start"] + sum(stock["flows"].values()) == near(stock["end"], abs=1e-5)


@seeds
def test_the_order_of_declarations_changes_nothing(patchflow, seed):
    rng = random.Random(seed)
    model = closed_system(rng)
    assert final(patchflow, shuffled(model, rng)) == near(final(patchflow, model))


@seeds
def test_the_unit_of_counting_changes_nothing(patchflow, seed):
    unit = 10.0 ** random.Random(seed).choice([-30, -9, 9, 30])
    plain = final(patchflow, closed_system(random.Random(seed)))
    scaled = final(patchflow, closed_system(random.Random(seed), unit))
    assert {name: value / unit for name, value in scaled.items()} == near(plain)


@seeds
def test_the_methods_agree(patchflow, seed):
    model = closed_system(random.Random(seed))
    adams, bdf = (final(patchflow, model, "--method", method) for method in ("adams", "bdf"))
    assert bdf == near(adams)


@seeds
def test_an_instance_among_many_behaves_as_it_does_alone(patchflow, seed):
    rng = random.Random(seed)
    model, count = closed_system(rng), rng.randint(2, 300)
    together = final(patchflow, {
        "components": {"cell": model},
        "tables": {"rows": {"range": [1, count]}},
        "parts": {"copy": {"use": "cell", "for": "i in rows",
                           "k0": "i / 100", "n0.initial": "sqrt(i)"}},
        "run": model["run"],
    })
    for i in rng.randint(1, count), count:
        alone = final(patchflow, model, "--set", f"k0={i / 100}", "--set", f"n0=sqrt({i})")
        assert {name: together[f"copy[{i}].{name}"] for name in alone} == near(alone)


def linear_solution(start, links):
    """The state at STOP under (source, target, rate) links, by Taylor series in short steps."""
    state = list(start)
    for _ in range(20 * STOP):
        term = list(state)
        for order in range(1, 20):
            change = [0] * len(state)
            for source, target, rate in links:
                change[source] -= rate * term[source]
                change[target] += rate * term[source]
            term = [value / 20 / order for value in change]
            state = [a + b for a, b in zip(state, term)]
    return state


@seeds
def test_linear_networks_match_the_matrix_exponential(patchflow, seed):
    rng = random.Random(seed)
    start = [rng.choice([0, 1e-6, 1, 1e6]) for _ in range(8)]
    links = [(*rng.sample(range(8), 2), rng.uniform(0, 2)) for _ in range(14)]
    found = final(patchflow, {
        "stocks": {f"n{i}": value for i, value in enumerate(start)},
        "parts": {f"link{i}": {"use": "dispersal", "source": f"n{a}", "target": f"n{b}", "mu": mu}
                  for i, (a, b, mu) in enumerate(links)},
        "run": {"stop": STOP},
    })
    assert list(found.values()) == near(linear_solution(start, links))


@seeds
def test_a_steady_start_finds_a_planted_coexistence(patchflow, seed):
    """A Lotka-Volterra community has one root with every species present, stable or not."""
    rng = random.Random(seed)
    root = {f"n{i}": 10 ** rng.uniform(-3, 3) for i in range(rng.randint(2, 8))}

    def growth():
        return " + ".join(f"{rng.uniform(-1, 1)} * ({name} / {x} - 1)" for name, x in root.items())

    result = run(patchflow, {
        "stocks": {name: {"steady": True} for name in root},
        "flows": {f"{name}_net": {"to": name, "rate": f"{name} * ({growth()})"} for name in root},
        "run": {"stop": 0.1},
    })
    assert {name: result.at(0, name) for name in root} == near(root, rel=1e-8) and result.err == ""
