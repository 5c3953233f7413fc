"""Accuracy where a stock starts at zero or comes to it."""
from math import exp, factorial

import pytest
from accuracy import every_method, near


@every_method
@pytest.mark.parametrize("unit", [1, 1e-20, 1e20])
def test_a_chain_that_starts_empty_fills_in_any_unit(patchflow, method, unit):
    result = patchflow.model(f"""
        stocks: {{a: 0, b: 0, c: 0}}
        flows:
          supply: {{to: a, rate: {unit}}}
          first: {{from: a, to: b, rate: a}}
          second: {{from: b, to: c, rate: b}}
          third: {{from: c, rate: c}}
    """, "--stop", 5, "--method", method)
    for time in 0.1, 5:
        erlang = [1 - sum(exp(-time) * time**k / factorial(k) for k in range(n)) for n in (1, 2, 3)]
        assert result.at(time, "a", "b", "c") == near([unit * x for x in erlang], rel=1e-5)


@pytest.mark.parametrize("source", ["", "from: mainland,"])
@pytest.mark.parametrize("stop", [100, 36500])
def test_a_stock_that_began_empty_is_followed_through_a_crash(patchflow, source, stop):
    result = patchflow.model(f"""
        stocks: {{mainland: 1e6, n: 0}}
        flows:
          arrival: {{{source} to: n, rate: "if(time < 1, 1, 0)"}}
          loss: {{from: n, rate: "if(time < 41, n, if(time < 81, -n, 0))"}}
    """, "--stop", stop, "--every", 100)
    assert result.at(100, "n") == near(1 - exp(-1))


@pytest.mark.parametrize("link", ["", "stray: {from: big, to: n, rate: 0}"])
def test_a_seeded_stock_is_not_judged_by_a_large_one(patchflow, link):
    result = patchflow.model(f"""
        stocks: {{n: 0, big: 1e12}}
        flows:
          growth: {{to: n, rate: n}}
          {link}
        events: {{seed: {{at: 10, set: {{n: 1e-12}}}}}}
    """, "--stop", 30, "--every", 30)
    assert result.at(30, "n") == near(1e-12 * exp(20))


def test_a_fine_atol_lets_an_empty_stock_fill_late(patchflow):
    result = patchflow.model("""
        stocks: {fish: 1e6, landed: 0}
        flows: {catch: {from: fish, to: landed, rate: "if(time > 50, 0.1 * fish, 0)"}}
    """, "--stop", 100, "--every", 100, "--atol", 1e-9)
    assert result.at(100, "landed") == near(1e6 * (1 - exp(-5)))


@every_method
def test_noise_left_in_a_dying_stage_is_not_an_error(patchflow, method):
    result = patchflow.model("""
        stocks: {young: 0, adults: 10}
        flows:
          births: {to: young, rate: "if(time > 0, 0.1 * adults, 0)"}
          early_deaths: {from: young, rate: 0.2 * young}
          maturing: {from: young, to: adults, rate: "delay(births, 2) * exp(-0.4)"}
          deaths: {from: adults, rate: adults}
    """, "--stop", 300, "--every", 2, "--method", method)
    assert result.at(2, "young") == near((exp(-0.4) - exp(-2)) / 0.8)
    assert 0 <= result.at(300, "young") < 1e-9


@pytest.mark.parametrize("start, opening", [(0, 0), (0, 20), (2000, 5.7)])
@pytest.mark.parametrize("passing", ["", 'from: "x[i]",'])
@every_method
def test_a_long_empty_chain_fills_from_nothing(patchflow, method, passing, start, opening):
    """The last of n stages follows the distribution function of a sum of n exponentials."""
    result = patchflow.model(f"""
        tables: {{stages: {{range: [1, 40]}}}}
        stocks: {{x: {{for: i in stages, initial: 0}}}}
        flows:
          feed: {{to: "x[1]", rate: "if(time >= {start + opening}, 1, 0)"}}
          gain: {{for: i in stages if i < 40, {passing} to: "x[i + 1]", rate: "x[i]"}}
          loss: {{for: i in stages if i >= {40 if passing else 1}, from: "x[i]", rate: "x[i]"}}
    """, "--start", start, "--stop", start + opening + 40, "--method", method)
    expected = 1 - sum(exp(-40) * 40**k / factorial(k) for k in range(40))
    assert result.column("x[40]")[-1] == near(expected, rel=1e-5)


@every_method
def test_a_hard_start_leaves_no_slack_behind(patchflow, method):
    """So late, time is too coarse for the first steps into the empty stages."""
    result = patchflow.model("""
        tables: {stages: {range: [1, 8]}}
        stocks: {x: {for: i in stages, initial: i == 1}}
        flows:
          gain: {for: i in stages if i < 8, to: "x[i + 1]", rate: "8 * x[i]"}
          loss: {for: i in stages, from: "x[i]", rate: "8 * x[i]"}
    """, "--start", 2000, "--stop", 2030, "--method", method)
    assert result.at(2030, "x[1]", "x[8]") == near(
        [exp(-240), exp(-240) * 240**7 / factorial(7)], rel=1e-4)


@pytest.mark.parametrize("negative", ["error", "prevent"])
@pytest.mark.parametrize("rate", ["a^0.1", "a^(1/3)", "3 * a^0.4", "a / (a + 1e-9)"])
@every_method
def test_a_stock_that_empties_in_finite_time_gives_only_what_it_had(patchflow, method, rate,
                                                                    negative):
    result = patchflow.model(f"""
        stocks: {{a: {{initial: 1, negative: {negative}}}, b: 0}}
        flows: {{drain: {{from: a, to: b, rate: "{rate}"}}}}
        events: {{refill: {{every: 10, until: 2095, set: {{a: 1}}}}}}
    """, "--start", 2000, "--stop", 2100, "--method", method)
    assert result.at(2100, "b") == near(10)


def test_an_uptake_that_outruns_its_supply_is_found_to_be_stiff(patchflow):
    result = patchflow.model("""
        stocks: {a: 1, b: 0}
        flows:
          uptake: {from: a, to: b, rate: "4 * min(1, a / 1e-9)"}
          supply: {to: a, rate: 0.001}
        events: {refill: {every: 10, until: 45, set: {a: a + 1}}}
    """, "--stop", 50, "--stats")
    assert result.at(50, "b") == near(5.05) and result.says("bdf")


def test_stages_that_die_out_together_give_no_warning(patchflow):
    result = patchflow.model("""
        stocks: {exposed: 1, ill: 0}
        flows:
          infection: {to: exposed, rate: 0.05 * ill}
          onset: {from: exposed, to: ill, rate: exposed}
          recovery: {from: ill, rate: 0.2 * ill}
    """, "--stop", 10000)
    assert result.at(10000, "ill") < 1e-280 and not result.err


def test_a_trickle_into_an_empty_patch_founds_a_population_on_time(patchflow):
    result = patchflow.model("""
        stocks: {mainland: 1e6, island: 0}
        flows:
          strays: {from: mainland, to: island, rate: 1e-30 * mainland}
          births: {to: island, rate: island}
    """, "--stop", 60)
    assert result.at(60, "island") == near(1e-24 * exp(60), rel=1e-4)


# Noise around zero

@every_method
@pytest.mark.parametrize("tolerance", [[], ["--atol", 1e-6]])
def test_noise_around_zero_is_neither_negative_nor_nan(patchflow, method, tolerance):
    result = patchflow.model("""
        stocks: {tank: 4, pool: 0, n: 1}
        variables: {root: sqrt(n) + tank^0.3}
        flows:
          leak: {from: tank, to: pool, rate: 2 * sqrt(tank)}
          deaths: {from: n, rate: 5 * n + n^1.5}
    """, "--stop", 50, "--method", method, "--select", "*", *tolerance)
    assert result.at(1, "tank") == near(1, rel=1e-4) and result.at(50, "pool") == near(4, rel=1e-4)
    assert all(0 <= float(cell) < 100 for row in result.rows() for cell in row.values())
