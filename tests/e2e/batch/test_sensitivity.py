"""Sobol indices, against functions for which they are known exactly."""
import math

import pytest
from pytest import approx
from studies import run_study

MODEL = "parameters: {a: 0, b: 0, c: 0}\nstocks: {n: 1}\nrun: {stop: 1, method: euler, dt: 1}"


def analyse(patchflow, metrics, distribution, *flags, points="count: 2048, method: sobol",
            **options):
    paths = ", ".join(f"{name}: {{{distribution}}}" for name in "abc")
    sections = f"sample: {{{points}, parameters: {{{paths}}}}}\nmetrics: {metrics}"
    return run_study(patchflow, sections, *flags, model=MODEL, command="sensitivity", **options)


def check(indices, first, total):
    for kind, exact in (("first", first), ("total", total)):
        for name, value in zip("abc", exact):
            assert indices[name][kind] == approx(value, abs=0.025)
            assert indices[name][f"{kind}_low"] <= value <= indices[name][f"{kind}_high"]


def test_the_function_of_ishigami_and_homma(patchflow):
    result = analyse(patchflow, "{y: {final: sin(a) + 7 * sin(b)^2 + 0.1 * c^4 * sin(a)}}",
                     "uniform: [-pi, pi]", "--json")
    a, b, ac = (1 + 0.1 * math.pi ** 4 / 5) ** 2 / 2, 49 / 8, 0.01 * math.pi ** 8 * 8 / 225
    whole = a + b + ac
    check(result.json()["y"], [a / whole, b / whole, 0], [(a + ac) / whole, b / whole, ac / whole])


def test_sobols_g_function(patchflow):
    weights = (0, 1, 9)
    product = " * ".join(f"(abs(4 * {x} - 2) + {w}) / {1 + w}" for x, w in zip("abc", weights))
    result = analyse(patchflow, f"{{y: {{final: {product}}}}}", "uniform: [0, 1]", "--json")
    parts = [1 / (3 * (1 + w) ** 2) for w in weights]
    whole = math.prod(1 + part for part in parts) - 1
    check(result.json()["y"], [part / whole for part in parts],
          [part * (whole + 1) / (1 + part) / whole for part in parts])


def test_a_sum_far_from_zero_and_a_pure_interaction(patchflow):
    result = analyse(patchflow, "{sum: {final: 1e7 + a + 2 * b}, product: {final: a * c}}",
                     "normal: [0, 1]", "--json", points="count: 4096, method: sobol")
    check(result.json()["sum"], [0.2, 0.8, 0], [0.2, 0.8, 0])
    check(result.json()["product"], [0, 0, 0], [1, 0, 1])


def test_the_table_ranks_by_total(patchflow):
    result = analyse(patchflow, "{y: {final: a + 3 * b + 2 * c}, flat: {final: n}}",
                     "uniform: [0, 1]", points="count: 256, method: sobol")
    title, _, *rows = [line.split() for line in result.out.splitlines()[:5]]
    assert title[0] == "y:" and [row[0] for row in rows] == ["b", "c", "a"]
    assert [float(row[4]) for row in rows] == approx([9 / 14, 4 / 14, 1 / 14], abs=0.02)
    assert "flat: mean 1, and does not vary" in result.out


def test_the_solvers_own_error_gets_no_indices(patchflow):
    result = run_study(patchflow, """
        sample: {count: 128, parameters: {k: {uniform: [1, 2]}}}
        metrics: {constant: {final: n * exp(k)}}
    """, "--json", command="sensitivity")
    assert set(result.json()["constant"]["k"].values()) == {None}


def test_points_without_a_value_are_owned_up_to(patchflow):
    result = run_study(patchflow, "sample: {count: 128, parameters: {k: {uniform: [-1, 2]}}}",
                       command="sensitivity", status=4)
    assert result.says("'n' has no value at", "biases", "scenarios failed")


@pytest.mark.parametrize("sections, message", [
    ("sweep: {k: [1, 2]}", "needs a 'sample'"),
    ("sweep: {n0: [1, 2]}\nsample: {count: 8, parameters: {k: {uniform: [1, 2]}}}", "only what is"),
    ("sample: {count: 1e9, parameters: {k: {uniform: [1, 2]}}}", "limit of"),
])
def test_a_study_that_does_not_suit(patchflow, sections, message):
    assert run_study(patchflow, sections, command="sensitivity", status=1).says(message)
