"""Each bundled component against a known result."""
from functools import partial
from math import exp, log, sqrt

import pytest
import yaml

near = partial(pytest.approx, rel=1e-6, abs=0)

SIGNED = {"average", "peak"}  # parameters that have no bounds


def logistic(start, r, capacity, time):
    return capacity / (1 + (capacity / start - 1) * exp(-r * time))


def test_every_component_is_documented_and_bounded(repository):
    files = sorted((repository / "components").glob("*.yaml"))
    assert files
    for file in files:
        component = yaml.safe_load(file.read_text())
        assert len(component["doc"].split(". ")[0]) <= 70, file.name
        assert all(port["doc"] for port in component["ports"].values()), file.name
        for name, parameter in component["parameters"].items():
            assert parameter["doc"] and ("min" in parameter or name in SIGNED), file.name
            assert parameter.get("unit", 1) == 1, file.name  # any other would tie it to a species
            assert set(parameter) <= {"value", "min", "max", "unit", "doc", "for"}, file.name


def test_every_component_passes_tests_of_its_own(patchflow, repository):
    names = sorted(file.stem for file in (repository / "components").glob("*.yaml"))
    result = patchflow("test", *names)
    assert result.err == ""
    assert {line.split()[1].rstrip(":") for line in result.out.splitlines()[:-1]} == set(names)


@pytest.mark.parametrize("part, expected", [
    ("use: reproduction, alpha: 0.3", 8 * exp(0.3 * 4)),
    ("use: starvation, gamma: 0.7", 8 * exp(-0.7 * 4)),
    ("use: harvesting, effort: 0.2", 8 * exp(-0.2 * 4)),
    ("use: disease, zeta: 0.05", 8 / (1 + 0.05 * 8 * 4)),
    ("use: logistic_growth, r: 0.9, K: 50", logistic(8, 0.9, 50, 4)),
    ("use: logistic_growth, r: 0.9, K: 3", logistic(8, 0.9, 3, 4)),
])
def test_one_population(patchflow, part, expected):
    result = patchflow.model(f"""
        stocks: {{n: 8}}
        parts:
          effect: {{population: n, {part}}}
        run: {{stop: 4}}
    """)
    assert result.at(4, "n") == near(expected)


@pytest.mark.parametrize("part, remaining", [
    ("use: migration, a: x, b: y, mu: 0.25", 50 + 40 * exp(-2 * 0.25 * 3)),
    ("use: migration, a: y, b: x, mu: 0.25", 50 + 40 * exp(-2 * 0.25 * 3)),
    ("use: dispersal, source: x, target: y, mu: 0.25", 90 * exp(-0.25 * 3)),
    ("use: maturation, juveniles: x, adults: y, rate: 0.4", 90 * exp(-0.4 * 3)),
    ("use: recovery, infected: x, recovered: y, gamma: 0.1", 90 * exp(-0.1 * 3)),
    ("use: infection, susceptible: x, infected: y, beta: 0.01", 100 - logistic(10, 1, 100, 3)),
])
def test_transfers_keep_the_total(patchflow, part, remaining):
    result = patchflow.model(f"""
        stocks: {{x: 90, y: 10}}
        parts:
          effect: {{{part}}}
        run: {{stop: 3}}
    """)
    assert result.at(3, "x") == near(remaining)
    assert sum(result.at(3, "x", "y")) == near(100, rel=1e-10)


@pytest.mark.parametrize("part, joined", [
    ("use: migration, a: x, b: y", [20 / 3, 16 / 3]),
    ("use: dispersal, source: x, target: y", [4, 8]),
])
def test_movement_counts_in_a_steady_start_only_when_asked(patchflow, part, joined):
    model = f"""
        stocks:
          x: {{steady: true}}
          y: {{steady: true}}
        flows:
          x_net: {{to: x, rate: 8 - x}}
          y_net: {{to: y, rate: 4 - y}}
        parts:
          link: {{{part}, mu: 1}}
        run: {{stop: 30}}
    """
    apart = patchflow.model(model)
    assert apart.at(0, "x", "y") == near([8, 4])
    assert apart.at(30, "x", "y") == near(joined)
    assert patchflow.model(model, "--set", "link.initially=true").at(0, "x", "y") == near(joined)


@pytest.mark.parametrize("part, time_to_reach", [
    ("use: predation", lambda x: log(40 / x) / 0.1),
    ("use: saturating_predation, handling: 0", lambda x: log(40 / x) / 0.1),
    ("use: saturating_predation, handling: 0.5", lambda x: log(40 / x) / 0.1 + 0.5 * (40 - x)),
    ("use: sigmoid_predation, handling: 0.5", lambda x: (1 / x - 1 / 40) / 0.1 + 0.5 * (40 - x)),
])
def test_functional_responses(patchflow, part, time_to_reach):
    """One predator takes the time that it spends searching plus the time it spends handling."""
    model = f"""
        stocks: {{x: 40, y: 1}}
        parts:
          hunt: {{{part}, prey: x, predator: y, beta: 0.1, delta: 0}}
        run: {{stop: 12}}
    """
    assert time_to_reach(patchflow.model(model).at(12, "x")) == near(12)
    prey, predators = patchflow.model(model, "--set", "hunt.delta=0.02").at(12, "x", "y")
    assert predators - 1 == near((40 - prey) * 0.02 / 0.1)


def test_schaefer_yield_is_greatest_at_half_the_growth_rate(patchflow):
    patchflow.write("fishery.yaml", """
        stocks: {cod: 100}
        parts:
          renewal: {use: logistic_growth, population: cod, r: 0.8, K: 500}
          fleet: {use: harvesting, population: cod}
        run: {stop: 150, select: [fleet.catch]}
    """)
    for effort, catch in (0.3, 93.75), (0.4, 0.8 * 500 / 4), (0.5, 93.75):
        result = patchflow("run", "fishery.yaml", "--set", f"fleet.effort={effort}")
        assert result.at(150, "fleet.catch") == near(catch)


@pytest.mark.parametrize("start, end", [(19.9, 0), (20.1, 100), (150, 100)])
def test_allee_threshold_divides_extinction_from_recovery(patchflow, start, end):
    result = patchflow.model(f"""
        stocks: {{n: {start}}}
        parts:
          renewal: {{use: allee_growth, population: n, r: 0.5, K: 100, threshold: 20}}
        run: {{stop: 100, every: 0.5}}
    """)

    def clock(n):  # the integral of dn / growth, by partial fractions
        return (-log(n) + 1.25 * log(abs(n - 20)) - 0.25 * log(abs(100 - n))) / 0.5

    assert clock(result.at(0.5, "n")) - clock(start) == near(0.5, rel=1e-3)
    assert result.at(100, "n") == near(end, abs=1e-9)


PAIR = """
    stocks: {x: 10, y: 10}
    parts:
      x_growth: {use: logistic_growth, population: x, r: 1, K: 100}
      y_growth: {use: logistic_growth, population: y, r: 1, K: 100}
      pair: {use: %s, a: x, b: y, on_a: 0.005, on_b: 0.002}
    run: {stop: 100}
"""


def test_weak_competitors_coexist_and_a_strong_one_excludes(patchflow):
    model = PAIR % "competition"
    assert patchflow.model(model).at(100, "x", "y") == near([50 / 0.9, 80 / 0.9])
    strong = patchflow.model(model, "--set", "pair.on_a=0.02")
    assert strong.at(100, "x", "y") == near([0, 100], abs=1e-9)


def test_mutualists_exceed_their_capacities(patchflow):
    assert patchflow.model(PAIR % "mutualism").at(100, "x", "y") == near([150 / 0.9, 120 / 0.9])


def test_handling_time_bounds_strong_mutualists(patchflow):
    strong = ["--set", "pair.on_a=0.02", "--set", "pair.on_b=0.02"]
    patchflow.model(PAIR % "mutualism", *strong, status=3)
    bounded = patchflow.model(PAIR % "mutualism", *strong, "--set", "pair.handling=1")
    root = 75 + sqrt(75**2 + 5000)  # of 1 - n / 100 + n / (50 + n)
    assert bounded.at(100, "x", "y") == near([root, root])


def test_infection_and_recovery_obey_the_final_size_relation(patchflow):
    result = patchflow.model("""
        stocks: {s: 999, i: 1, r: 0}
        parts:
          spread: {use: infection, susceptible: s, infected: i, beta: 0.0006}
          healing: {use: recovery, infected: i, recovered: r, gamma: 0.25}
        run: {stop: 400}
    """)
    escaped, recovered = result.at(400, "s", "r")
    assert recovered > 500
    assert log(999 / escaped) == near(0.0006 / 0.25 * (1000 - escaped))


def test_parasites_regulate_their_host_at_anderson_and_mays_equilibrium(patchflow):
    result = patchflow.model("""
        stocks: {hosts: 20, worms: 50}
        parts:
          breeding: {use: reproduction, population: hosts, alpha: 3}
          ageing: {use: starvation, population: hosts, gamma: 1}
          worm_loss: {use: starvation, population: worms, gamma: 0.1 + 1}
          burden:
            use: parasitism
            host: hosts
            parasite: worms
            virulence: 0.5
            fecundity: 6
            half_saturation: 10
            k: 2
        run: {stop: 200}
    """)
    loss = 0.1 + 1 + 0.5 + (3 - 1) * (2 + 1) / 2
    hosts = 10 * loss / (6 - loss)
    assert result.at(200, "hosts", "worms") == near([hosts, hosts * (3 - 1) / 0.5])
