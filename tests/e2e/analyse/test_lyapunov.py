"""lyapunov, against published spectra and closed forms."""
import math

import pytest
from pytest import approx


def spectrum(patchflow, model, *flags):
    name = model if "\n" not in model else patchflow.write("model.yaml", model)
    return patchflow("lyapunov", name, "--json", *flags).json()


def test_four_competitors_are_chaotic(patchflow):
    """Vano and others (2006)."""
    found = spectrum(patchflow, "chaos", "--stop", 20000)
    assert found["exponents"] == approx([0.0203, 0, -0.2748, -1.0289], abs=0.004)
    assert found["dimension"] == approx(2.074, abs=0.02)
    assert all(0 < each < 0.004 for each in found["uncertainties"])


def test_the_exponents_of_lorenz_sum_to_its_divergence(patchflow):
    found = spectrum(patchflow, """
        stocks:
          x: {initial: 1, negative: allow}
          y: {initial: 1, negative: allow}
          z: {initial: 20, negative: allow}
        flows:
          dx: {to: x, rate: 10 * (y - x)}
          dy: {to: y, rate: x * (28 - z) - y}
          dz: {to: z, rate: x * y - 8 / 3 * z}
    """, "--stop", 300)
    assert sum(found["exponents"]) == approx(-10 - 1 - 8 / 3, rel=1e-5)
    assert found["exponents"][:2] == approx([0.9056, 0], abs=0.06)


def test_the_full_logistic_map_doubles_errors(patchflow):
    found = spectrum(patchflow, "logistic_map", "--set", "m=4", "--stop", 20000)
    assert found["exponents"] == approx([math.log(2)], abs=0.002)


def test_at_rest_they_are_the_eigenvalues_even_if_stiff(patchflow):
    found = spectrum(patchflow, """
        stocks: {slow: 3, fast: 1}
        flows:
          a: {to: slow, rate: 1 - slow}
          b: {to: fast, rate: 1e4 * (slow - fast)}
        run: {stop: 100}
    """)
    assert found["exponents"] == approx([-1, -1e4], rel=1e-4)
    assert found["dimension"] == 0


def test_a_cycle_has_one_zero_exponent(patchflow):
    text = patchflow("lyapunov", "rosenzweig_macarthur", "--stop", 3000).out
    assert text.count("cannot be told from zero") == 1 and "dimension: 1\n" in text


def test_a_trajectory_that_fails_gives_no_number(patchflow):
    model = "stocks: {n: 1}\nflows: {f: {to: n, rate: n^2}}\nrun: {stop: 5}\n"
    result = patchflow.model(model, command="lyapunov", status=3)
    assert result.says("blows up") and result.out == ""


def test_a_stiff_cycle_is_not_called_chaos(patchflow):
    result = patchflow.model("""
        stocks:
          x: {initial: 1, negative: allow}
          y: {initial: 1, negative: allow}
        flows:
          dx: {to: x, rate: y}
          dy: {to: y, rate: 100 * (1 - x^2) * y - x}
    """, "--stop", 30000, command="lyapunov")
    assert "this is chaos" not in result.out
    assert "as on a cycle" in result.out or result.says("none is zero", "--rtol")


def test_crashes_that_deepen_end_with_a_reason(patchflow):
    assert patchflow("lyapunov", "omnivores", status=3).says("too low to be followed", "--stop")


@pytest.mark.parametrize("stop", [80, 100, 200])
def test_growth_without_bound_is_named(patchflow, stop):
    result = patchflow("lyapunov", "sharks", "--stop", stop)
    assert result.says("'blacktip'", "without bound") and "cycle" not in result.out


def test_a_jump_in_the_rates_leaves_a_cycle_neutral(patchflow):
    """The speed round the unit circle jumps to a third once a turn. Were that not allowed for, the
    first exponent would be log(3) over the period."""
    found = spectrum(patchflow, """
        stocks:
          x: {initial: 0.5, negative: allow}
          y: {initial: 0.5, negative: allow}
        variables: {speed: "if(y > 0, 2 - x, 3)", pull: 1 - x^2 - y^2}
        flows:
          dx: {to: x, rate: pull * x - speed * y}
          dy: {to: y, rate: pull * y + speed * x}
    """, "--stop", 1000)
    assert found["exponents"] == approx([0, -2], abs=0.005)


def test_lyapunov_refuses_a_stock_that_runs_empty(patchflow):
    result = patchflow.model("""
        stocks: {hay: {initial: 1, negative: prevent}}
        flows: {eating: {from: hay, rate: 1}}
    """, "--stop", 10, command="lyapunov", status=1)
    assert result.says("'hay' is empty")
