"""Steady starts: which root is taken, what is kept, and when there is none."""
from functools import partial
from math import exp, log, sqrt

import pytest

near = partial(pytest.approx, rel=1e-8, abs=0)


def single(patchflow, rate, keys="", **options):
    """Starts one steady stock whose net flow is the rate."""
    return patchflow.model(f"""
        stocks:
          voles: {{steady: true, {keys}}}
        flows:
          net: {{to: voles, rate: "{rate}"}}
        run: {{stop: 1e-6, every: 1}}
    """, **options)


THREE_ROOTS = "-voles * (voles - 0.9) * (voles - 5) * (voles - 20)"


@pytest.mark.parametrize("rate, guess, root", [
    (THREE_ROOTS, None, 0.9),
    (THREE_ROOTS, 1e-6, 0.9),
    (THREE_ROOTS, 4, 5),  # unstable
    (THREE_ROOTS, 8, 5),
    (THREE_ROOTS, 16, 20),  # near a turning point, where Newton's step overshoots
    (THREE_ROOTS, 1e4, 20),
    ("voles * (1 - voles / 1e12)", None, 1e12),
    ("voles * (1 - voles / 1e-12)", None, 1e-12),
    ("voles * (1 - voles / 40)", 0, 40),
    ("voles * (1 - voles / 40)", 20, 40),  # the derivative is zero at the guess
    ("1e-20 * voles * (1 - voles / 40)", 3, 40),
    ("1e9 * (7 - voles)", 3, 7),
    ("(voles + 0.1) * (30 - voles)", 0.01, 30),
    ("voles * (3 * exp(-voles / 10) - 1)", 500, 10 * log(3)),
    ("voles * log(25 / voles)", 1, 25),
    ("2 - sqrt(voles)", 100, 4),
    ("atan(6 - voles)", 50, 6),
    ("if(voles < 10, 5, 25 - 2 * voles)", 1, 12.5),
    ("3 - min(voles, 4)", 9, 3),
])
def test_the_positive_root_nearest_the_guess(patchflow, rate, guess, root):
    result = single(patchflow, rate, "" if guess is None else f"initial: {guess}")
    assert result.at(0, "voles") == near(root) and result.err == ""


@pytest.mark.parametrize("rate", ["-voles", "voles", "-voles^2", "-voles * (2 + voles)"])
def test_extinction_is_a_last_resort_and_gets_a_warning(patchflow, rate):
    result = single(patchflow, rate, "initial: 5")
    assert result.at(0, "voles") == 0 and result.says("warning", "voles")


@pytest.mark.parametrize("rate", [
    "2", "1e-30", "1 + voles^2", "-3 - voles", "exp(-voles)", "1 / (1 + voles)",
    "1e-6 + (voles - 3)^2", "if(voles < 3, 1, -1)",
])
def test_no_root_is_an_error(patchflow, rate):
    result = single(patchflow, rate, "initial: 2", status=3)
    assert result.says("voles") and result.rows() == []


@pytest.mark.parametrize("rate, guess, root", [
    ("-3 - voles", 1, -3), ("-voles", 1, 0), ("(voles + 2) * (9 - voles)", -1, -2),
])
def test_allow_lifts_the_sign_rule(patchflow, rate, guess, root):
    result = single(patchflow, rate, f"initial: {guess}, negative: allow")
    assert result.at(0, "voles") == near(root, abs=1e-12) and result.err == ""


RIVALS = """
    parameters: {on_owls: 0.5, on_hawks: 0.5}
    stocks:
      owls: {initial: 1, steady: true}
      hawks: {initial: 0.01, steady: true}
    flows:
      owl_growth: {to: owls, rate: owls * (1 - owls - on_owls * hawks)}
      hawk_growth: {to: hawks, rate: hawks * (1 - hawks - on_hawks * owls)}
    run: {stop: 1}
"""


def test_coexistence_is_taken_even_at_a_saddle(patchflow):
    result = patchflow.model(RIVALS, "--set", "on_owls=2", "--set", "on_hawks=3")
    assert result.at(0, "owls", "hawks") == near([0.2, 0.4]) and result.err == ""


def test_without_coexistence_the_stable_survivor_beats_the_nearer_one(patchflow):
    result = patchflow.model(RIVALS, "--set", "on_owls=1.5")
    assert result.at(0, "owls", "hawks") == near([0, 1])
    assert result.says("warning", "owls") and "hawks" not in result.err


def test_a_continuum_gives_a_warning_and_a_root_near_the_guess(patchflow):
    result = patchflow.model(RIVALS, "--set", "on_owls=1", "--set", "on_hawks=1",
                             "--set", "owls=0.7", "--set", "hawks=0.4")
    owls, hawks = result.at(0, "owls", "hawks")
    assert owls + hawks == near(1) and owls == near(0.65, abs=0.06) and result.says("warning")


@pytest.mark.parametrize("guess", [1e-6, 1, 1e6])
def test_three_species_coexist_from_any_guess(patchflow, guess):
    guesses = [f"--set={name}={guess}" for name in ("rabbits", "foxes", "wolves")]
    result = patchflow("run", "three_tier_disease", "--set", "steady_state=1",
                       "--stop", 1, *guesses)
    assert result.at(0, "rabbits", "foxes", "wolves") == near([400 / 17, 35 / 17, 30 / 17])


def test_a_food_chain_loses_only_the_level_that_it_cannot_feed(patchflow):
    result = patchflow.model("""
        stocks:
          grass: {steady: true}
          hares: {steady: true}
          lynx: {steady: true}
        parts:
          renewal: {use: logistic_growth, population: grass, r: 1, K: 10}
          grazing: {use: predation, prey: grass, predator: hares, beta: 0.2, delta: 0.1}
          hunting: {use: predation, prey: hares, predator: lynx, beta: 0.1, delta: 0.01}
          hare_loss: {use: starvation, population: hares, gamma: 0.4}
          lynx_loss: {use: starvation, population: lynx, gamma: 0.5}
        run: {stop: 1}
    """)
    assert result.at(0, "grass", "hares", "lynx") == near([4, 3, 0])
    assert result.says("warning", "lynx") and "hares" not in result.err


def test_the_other_stocks_stay_at_initial_and_time_at_the_start(patchflow):
    result = patchflow.model("""
        parameters: {settle: 2}
        stocks:
          food: 6
          birds: {initial: 1, steady: settle > 1}
          nests: {initial: 1, steady: settle > 2}
        flows:
          spoiling: {from: food, rate: food}
          net: {to: birds, rate: food * time - birds}
          building: {to: nests, rate: 5 - nests}
        run: {start: 3, stop: 4}
    """)
    assert result.at(3, "food", "birds", "nests") == near([6, 18, 1])


def test_initializing_is_true_only_during_the_solve(patchflow):
    result = patchflow.model("""
        stocks:
          n: {steady: true}
        variables:
          supply: if(initializing, 2, 10)
        flows:
          net: {to: n, rate: supply - n}
    """, "--stop", 1, "--select", "*")
    assert result.at(0, "n", "supply") == near([2, 10])
    assert result.at(1, "n") == near(10 - 8 * exp(-1), rel=1e-6)


def test_a_delay_and_a_lookup_take_part_in_the_solve(patchflow):
    result = patchflow.model("""
        lookups:
          births: {points: [[0, 12], [10, 2]]}
        stocks:
          n: {steady: true}
        flows:
          net:
            to: n
            rate: births(n) - 0.5 * delay(n, 1)
    """, "--stop", 5)
    assert result.at(0, "n") == near(8) and result.at(5, "n") == near(8)


def test_an_event_at_the_start_follows_the_solve(patchflow):
    result = patchflow.model("""
        stocks:
          n: {steady: true}
        flows:
          net: {to: n, rate: 8 - n}
        events:
          shock: {at: 0, set: {n: n / 2}}
    """, "--stop", 1)
    assert result.at(0, "n") == near(4)


@pytest.mark.parametrize("unit", [1, 1e-12, 1e12])
def test_each_conserved_total_keeps_its_own_value(patchflow, unit):
    result = patchflow.model(f"""
        stocks:
          s: {{initial: 99, steady: true}}
          i: {{initial: 1, steady: true}}
          r: {{initial: 0, steady: true}}
          left: {{initial: 8 * {unit}, steady: true}}
          right: {{initial: 0, steady: true}}
        parts:
          spread: {{use: infection, susceptible: s, infected: i, beta: 0.01}}
          healing: {{use: recovery, infected: i, recovered: r, gamma: 0.4}}
          waning: {{use: maturation, juveniles: r, adults: s, rate: 0.1}}
          mixing: {{use: migration, a: left, b: right, mu: 1, initially: true}}
    """, "--stop", 1)
    assert result.at(0, "s", "i", "r", "left", "right") == near([40, 12, 48, 4 * unit, 4 * unit])
    assert result.err == ""


def test_an_infection_too_weak_to_persist_leaves_the_total_susceptible(patchflow):
    result = patchflow.model("""
        stocks:
          well: {initial: 20, steady: true}
          sick: {initial: 10, steady: true}
        parts:
          spread: {use: infection, susceptible: well, infected: sick, beta: 0.01}
          healing: {use: recovery, infected: sick, recovered: well, gamma: 0.4}
    """, "--stop", 1)
    assert result.at(0, "well", "sick") == near([30, 0]) and result.says("warning", "sick")


def test_exchange_with_a_fixed_stock_conserves_nothing(patchflow):
    result = patchflow.model("""
        stocks:
          sea: 50
          bay: {initial: 1, steady: true}
          creek: {initial: 1, steady: true}
        parts:
          mouth: {use: migration, a: sea, b: bay, mu: 1, initially: true}
          inlet: {use: migration, a: bay, b: creek, mu: 0.01, initially: true}
    """, "--stop", 1)
    assert result.at(0, "sea", "bay", "creek") == near([50, 50, 50])


def test_a_source_that_is_switched_off_leaves_the_total_conserved(patchflow):
    result = patchflow.model("""
        stocks:
          a: {initial: 9, steady: true}
          b: {initial: 3, steady: true}
        flows:
          there: {from: a, to: b, rate: a^2}
          back: {from: b, to: a, rate: b}
        parts:
          idle: {use: harvesting, population: a, effort: 0}
    """, "--stop", 1)
    assert result.at(0, "a", "b") == near([3, 9])


def test_a_stock_that_nothing_moves_keeps_its_guess(patchflow):
    result = patchflow.model("stocks:\n  rocks: {initial: 7, steady: true}", "--stop", 1)
    assert result.at(0, "rocks") == 7


MANY = """
    parameters: {trickle: 0, odd_capacity: 3}
    tables:
      sites: {range: [1, 3000]}
    stocks:
      n: {for: s in sites, steady: true}
    flows:
      net:
        for: s in sites
        to: n[s]
        rate: if(s == 1234, trickle + 1e-12 * n[s] * (odd_capacity - n[s]), n[s] * (1 - n[s]))
    run: {stop: 1, every: 1}
"""


def test_one_slow_stock_is_not_hidden_by_thousands_at_rest(patchflow):
    assert patchflow.model(MANY).at(0, "n[1233]", "n[1234]") == near([1, 3])


def test_one_extinction_spares_the_rest(patchflow):
    result = patchflow.model(MANY, "--set", "odd_capacity=-1")
    assert result.at(0, "n[1233]", "n[1234]") == near([1, 0]) and result.says("warning", "n[1234]")


def test_one_stock_that_will_not_balance_is_named_alone(patchflow):
    result = patchflow.model(MANY, "--set", "trickle=-1e-10", status=3)
    assert result.says("n[1234]") and "n[1]" not in result.err


def test_a_source_and_a_sink_joined_by_dispersal(patchflow):
    result = patchflow.model("""
        stocks:
          good: {steady: true}
          poor: {steady: true}
        parts:
          renewal: {use: logistic_growth, population: good, r: 1, K: 100}
          loss: {use: starvation, population: poor, gamma: 0.2}
          crowding: {use: disease, population: poor, zeta: 0.01}
          spill: {use: dispersal, source: good, target: poor, mu: 0.25, initially: true}
    """, "--stop", 1)
    assert result.at(0, "good", "poor") == near([75, -10 + sqrt(100 + 1875)])
