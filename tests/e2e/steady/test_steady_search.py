"""The steady start on equations that are hard for a root finder, against closed forms."""
import itertools
import math
import random
from fractions import Fraction

import pytest
from pytest import approx


def equations(rates, guesses, allow=(), prevent=()):
    """A model in which each stock is steady, and has the one-ended flows listed for it."""
    lines = ["run: {stop: 1e-30, every: 1e-30}", "stocks:"]
    for name, guess in zip(rates, guesses):
        rule = "allow" if name in allow else "prevent" if name in prevent else "error"
        lines.append(f"  {name}: {{initial: {guess!r}, steady: true, negative: {rule}}}")
    lines.append("flows:")
    for name, terms in rates.items():
        for k, term in enumerate([terms] if isinstance(terms, str) else terms):
            lines.append(f'  {name}_{k}: {{to: {name}, rate: "{term}"}}')
    return "\n".join(lines) + "\n"


def solve(patchflow, rates, guesses, warning=None, **rules):
    result = patchflow.model(equations(rates, guesses, **rules))
    assert result.says(warning) if warning else result.err == ""
    return [float(result.rows()[0][name]) for name in rates]


def close(values, rel=1e-10):
    return approx(values, rel=rel, abs=0)


@pytest.mark.parametrize("size", [1e-30, 1e-15, 1e-6, 1e6, 1e15, 1e30])
@pytest.mark.parametrize("rate", ["x * (1 - x / K)", "K - x", "K + x - 2 * x^2 / K",
                                  "x * (2 * K / (K + x) - 1)", "x * log(K / x)", "sqrt(K * x) - x"])
def test_a_guess_of_one_finds_a_root_of_any_size(patchflow, rate, size):
    assert solve(patchflow, {"x": rate.replace("K", repr(size))}, [1]) == close([size])


def test_stocks_of_very_different_sizes(patchflow):
    rates = {"r": ["0.1 * r", "-0.1e12 * r * f"], "f": ["0.4e-12 * r * f", "-0.4 * f"]}
    assert solve(patchflow, rates, [1, 1]) == close([1e12, 1e-12])


@pytest.mark.parametrize("unit", [1e-12, 1, 1e12])
@pytest.mark.parametrize("guess, root", [(0, 1), (0.1, 1), (2.4, 1), (2.6, 4), (6.4, 4), (6.6, 9),
                                         (1000, 9)])
def test_the_nearest_of_three_roots(patchflow, unit, guess, root):
    rate = "x * (1 - x / U) * (4 - x / U) * (9 - x / U)".replace("U", repr(unit))
    assert solve(patchflow, {"x": rate}, [guess * unit]) == close([root * unit])


@pytest.mark.parametrize("guess", [0.3, 1, 5])
def test_a_double_root_is_no_continuum(patchflow, guess):
    assert solve(patchflow, {"x": ["x * (2 - x)", "-1"]}, [guess]) == close([1], rel=1e-7)


@pytest.mark.parametrize("rates", [
    {"x": "1 - x / (1 + x)"}, {"x": ["1", "-x / (1 + x)"]}, {"x": ["1", "-tanh(x)"]},
    {"x": "exp(-x)"}, {"x": "1 / x"}, {"x": "1 + x^2"}, {"x": "-1 - x"},
    {"x": "if(x < 2, 1, -1)"}, {"x": ["1", "y - x"], "y": "x - y"},
    {"x": ["1", "y - x"], "y": ["x - y", "-y / (1 + y)"]},
], ids=str)
def test_no_root(patchflow, rates):
    result = patchflow.model(equations(rates, [1] * len(rates)), status=3)
    assert result.says("steady", "'x'", "will not balance")


def test_only_the_stock_at_fault_is_named(patchflow):
    rates = {"grass": "2 - grass", "hay": "grass", "mice": "-mice * grass"}
    result = patchflow.model(equations(rates, [3, 1, 1]), status=3)
    assert result.says("steady state: 'hay' will not balance")


@pytest.mark.parametrize("rates, guesses, root", [
    ({"x": "-3 - x"}, [1], [-3]),
    ({"x": "-x"}, [1], [0]),
    ({"x": "-x^3"}, [1], [0]),
    ({"x": "-1e15 - x"}, [0], [-1e15]),
    ({"x": "1e-15 - x - x^3"}, [1], [1e-15]),
    ({"x": "sin(x)"}, [-4.6], [-math.pi]),
    ({"x": "v", "v": "0.7 - 0.3 * x - 0.1 * v"}, [1, 1], [7 / 3, 0]),
], ids=str)
def test_stocks_that_may_be_negative(patchflow, rates, guesses, root):
    assert solve(patchflow, rates, guesses, allow=rates) == close(root)


def test_births_that_replace_deaths_keep_the_total(patchflow):
    rates = {"s": ["0.02 * (s + i + r)", "-0.0005 * s * i", "-0.02 * s"],
             "i": ["0.0005 * s * i", "-0.1 * i", "-0.02 * i"], "r": ["0.1 * i", "-0.02 * r"]}
    assert solve(patchflow, rates, [1000, 0, 0]) == close([240, 760 / 6, 3800 / 6])
    assert solve(patchflow, rates, [199, 1, 0], "'i' and 'r' start extinct") == close([200, 0, 0])


def test_weighted_totals(patchflow):
    dimer = {"a": ["-2 * a^2", "2 * b"], "b": ["a^2", "-b"]}
    assert solve(patchflow, dimer, [10, 0]) == close([2, 4])
    binding = {"e": "c - e * s", "s": "c - e * s", "c": "e * s - c"}
    assert solve(patchflow, binding, [8, 9, 0]) == close([2, 3, 6])


def test_a_slow_leak_is_no_conserved_total(patchflow):
    rates = {"a": ["b - a", "2e-8"], "b": ["a - b", "-1e-8 * b"]}
    assert solve(patchflow, rates, [50, 50]) == close([2, 2], rel=1e-6)


def test_a_continuum_names_the_stocks_that_are_free(patchflow):
    rates = {"x": "x * (6 - x * y)", "y": "y * (6 - x * y) * (1 + z)", "z": "x * y - z"}
    x, y, z = solve(patchflow, rates, [2, 2, 2], "'x' and 'y' can rest at a continuum")
    assert [x * y, z] == close([6, 6]) and 2 < x < 3


def test_a_stable_root_beats_a_nearer_one(patchflow):
    rates = {"prey": "prey * (prey - 1) * (5 - prey) - prey * hunter",
             "hunter": "hunter * (prey - 10)"}
    prey, hunter = solve(patchflow, rates, [2.9, 0.001], "'hunter' starts extinct")
    assert (prey, hunter) == (approx(5, rel=1e-10), 0)


def test_an_unstable_root_is_better_than_none(patchflow):
    assert solve(patchflow, {"x": "x"}, [1], "'x' starts extinct") == [0]


def test_a_neutral_root_beats_an_unstable_one(patchflow):
    rates = {"r": "r * (0.1 - 0.02 * f)", "f": "f * (0.02 * r - 0.4)", "w": "w * (0.01 * f - 1)"}
    assert solve(patchflow, rates, [1, 1, 1], "'w' starts extinct") == close([20, 5, 0])


def solve_exactly(matrix, right):
    """Gauss-Jordan elimination in fractions, for a matrix whose leading minors are not zero."""
    rows = [[*map(Fraction, row), Fraction(b)] for row, b in zip(matrix, right)]
    for k in range(len(rows)):
        pivot = [cell / rows[k][k] for cell in rows[k]]
        rows = [pivot if i == k else [a - row[k] * b for a, b in zip(row, pivot)]
                for i, row in enumerate(rows)]
    return [row[-1] for row in rows]


@pytest.mark.parametrize("seed", range(12))
def test_the_one_stable_state_of_a_random_food_web(patchflow, seed):
    """A matrix with a positive symmetric part has one state that nobody can invade."""
    chance, count = random.Random(seed), 3 + seed
    names = [f"n{i}" for i in range(count)]
    matrix = [[chance.randint(1, 3) * (i == j) for j in range(count)] for i in range(count)]
    for i, j in itertools.combinations(range(count), 2):
        matrix[i][j] = chance.randint(-9, 9)
        matrix[j][i] = -matrix[i][j]
    root = [chance.choice([0, chance.randint(1, 50)]) * (i > 0) for i in range(count)]
    growth = [sum(a * x for a, x in zip(row, root)) - (not own) * chance.randint(1, 9)
              for row, own in zip(matrix, root)]
    assert min(solve_exactly(matrix, growth)) < 0
    rates = {name: [f"{r} * {name}"] + [f"{-a} * {name} * {other}" for a, other in zip(row, names)]
             for name, row, r in zip(names, matrix, growth)}
    assert solve(patchflow, rates, [1] * count, "extinct") == close(root)


TANKS = """
    parameters: {supply: 1}
    stocks:
      tank: {initial: 5, steady: true, negative: prevent}
      trough: {initial: 5, steady: true, negative: prevent}
      pond: {steady: true}
    flows:
      rain: {to: tank, rate: supply}
      pump: {from: tank, to: trough, rate: 3}
      leak: {from: tank, rate: tank}
      drain: {from: trough, to: pond, rate: 4}
      seepage: {from: pond, rate: 0.1 * pond^2}
    run: {stop: 1}
"""


def test_an_empty_stock_passes_on_only_what_it_gets(patchflow):
    names = ("tank", "trough", "pond")
    assert patchflow.model(TANKS).at(0, *names) == close([0, 0, math.sqrt(10)])
    assert patchflow.model(TANKS, "--set", "supply=5").at(0, *names) == close([2, 0, math.sqrt(30)])


def test_an_empty_stock_that_is_not_steady_limits_its_flows(patchflow):
    result = patchflow.model(TANKS, "--set", "tank.steady=false", "--set", "tank.initial=0")
    assert result.at(0, "pond") == close(math.sqrt(10))


FEEDBACK = """
    parameters: {gain: 0.5}
    stocks:
      lake: {steady: true}
      source: {initial: 1 + gain * lake}
    flows:
      feed: {to: lake, rate: source}
      loss: {from: lake, rate: lake}
    run: {stop: 1}
"""


def test_an_initial_value_that_feeds_back(patchflow):
    assert patchflow.model(FEEDBACK).at(0, "lake", "source") == close([2, 2])
    assert patchflow.model(FEEDBACK, "--set", "gain=1", status=3).says("steady", "'source'")


def test_dependence_through_a_condition(patchflow):
    rates = {"a": "if(b > 1000, 7, 2) - a", "b": "5000 - b"}
    assert solve(patchflow, rates, [1, 1]) == close([7, 5000])


def chain(count, flows, initial="1"):
    return f"""
        tables:
          cells: {{range: [1, {count}]}}
        stocks:
          n: {{for: c in cells, initial: "{initial}", steady: true}}
        variables:
          all: sum(n[*])
        flows: {{{flows}}}
        run: {{stop: 1e-30, every: 1e-30}}
    """


def first_row(result):
    return [float(value) for value in result.rows()[0].values()][1:]


def test_a_total_over_a_long_chain(patchflow):
    moves = ('moves: {for: c in cells if c > 1, from: "n[c]", to: "n[c - 1]", '
             'rate: "n[c] - n[c - 1]"}')
    result = patchflow.model(chain(3000, moves, "if(c == 1, 6000, 0)"))
    assert first_row(result) == close([2] * 3000, rel=1e-8) and result.err == ""


def test_every_cell_reads_the_sum_of_all(patchflow):
    growth = ('growth: {for: c in cells, to: "n[c]", '
              'rate: "n[c] * (1 + c / 5000 - n[c] - all / 5000)"}')
    mean = (1 + 5001 / 10000) / 2
    result = patchflow.model(chain(5000, growth))
    assert first_row(result) == close([1 + c / 5000 - mean for c in range(1, 5001)])


def test_many_die_out_in_one_large_group(patchflow):
    """Of 1000 competitors the best 500 survive, and their total is 500.5."""
    growth = ('growth: {for: c in cells, to: "n[c]", '
              'rate: "n[c] * (c - n[c] * 125000 / 500.5 - all)"}')
    result = patchflow.model(chain(1000, growth))
    assert first_row(result) == close([max(0, c - 500.5) * 500.5 / 125000 for c in range(1, 1001)])
    assert result.says("'n[1]', 'n[2]'", "and 495 more") and result.err.count("warning") == 1


def test_a_tail_that_falls_by_200_decades(patchflow):
    flows = """feed: {to: "n[1]", rate: 10},
        loss: {for: c in cells, from: "n[c]", rate: "9 * n[c]"},
          last: {from: "n[200]", rate: "n[200]"},
          moves: {for: c in cells if c > 1, from: "n[c - 1]", to: "n[c]", rate: "n[c - 1]"}"""
    result = patchflow.model(chain(200, flows))
    assert first_row(result) == close([10.0**-k for k in range(200)]) and result.err == ""
