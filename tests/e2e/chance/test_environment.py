"""Random inputs and events by chance. exact.py gives the rate of false alarms."""
import math

import pytest
from exact import (assert_correlation, assert_follows, assert_has_cdf, binomials, evolve,
                   normal_cdf, poissons, replicate)

METHODS = [("auto", ), ("euler", "--dt", 0.25), ("gillespie", ), ("leap", "--dt", 0.25)]
each_method = pytest.mark.parametrize("method", METHODS, ids=lambda method: method[0])
CDFS = {
    "uniform: [2, 4]": lambda x: (x - 2) / 2,
    "loguniform: [1, 100]": lambda x: math.log10(x) / 2,
    "normal: [3, 2]": lambda x: normal_cdf((x - 3) / 2),
    "lognormal: [1, 0.5]": lambda x: normal_cdf(2 * (math.log(x) - 1)),
    "triangular: [0, 1, 1]": lambda x: x * x,
    "beta: [2, 3]": lambda x: 6 * x**2 - 8 * x**3 + 3 * x**4,
    "gamma: [2, 3]": lambda x: 1 - (1 + x / 3) * math.exp(-x / 3),
}


@pytest.mark.parametrize("distribution", CDFS)
def test_autocorrelation_leaves_the_distribution_as_stated(patchflow, distribution):
    result = replicate(patchflow,
                       f"""
        random: {{w: {{{distribution}, every: 1, autocorrelation: 0.8}}}}
        run: {{stop: 2.5, select: w}}""",
                       count=2000)
    assert_has_cdf(result.column("w"), CDFS[distribution])


@pytest.mark.parametrize("distribution", ["beta: [2, 3]", "gamma: [2, 3]"])
def test_a_latin_sample_has_one_point_in_each_stratum(patchflow, distribution):
    patchflow.write("model.yaml", "{parameters: {p: 1}, stocks: {n: 1}, run: {stop: 1}}")
    patchflow.write(
        "study.yaml",
        f"{{system: model, sample: {{count: 50, parameters: {{p: {{{distribution}}}}}}}}}")
    points = patchflow("batch", "study.yaml").column("p")
    assert sorted(int(50 * CDFS[distribution](p)) for p in points) == list(range(50))


def test_draws_are_correlated_in_time_and_held_between(patchflow):
    draws = patchflow.model("""
        random: {w: {normal: [0, 1], every: 1, autocorrelation: -0.6}, once: {uniform: [0, 1]}}
        run: {stop: 3999.5, every: 0.5, select: [w, once]}""")
    w = draws.column("w")
    assert w[::2] == w[1::2] and len(set(draws.column("once"))) == 1
    assert_correlation(w[:-2:2], w[2::2], -0.6)


@pytest.mark.parametrize("places, distances", [
    ("[{name: a, x: 0, y: 0}, {name: b, x: 30, y: 40}, {name: c, x: 0, y: 0}]", 50),
    ("[{name: a, lon: 179.5, lat: 0}, {name: b, lon: -179.5, lat: 0},"
     " {name: c, lon: 179.5, lat: 0}]",
     111.195),
],
                         ids=["plane", "globe"])
def test_draws_are_correlated_in_space(patchflow, places, distances):
    draws = patchflow.model(f"""
        tables: {{sites: {places}, kinds: [u, v]}}
        random: {{w: {{for: "s in sites, k in kinds", normal: [0, 1], every: 1, range: 100}}}}
        run: {{stop: 4000, every: 1, select: "w*"}}""")
    assert_correlation(draws.column("w[a][u]"), draws.column("w[b][u]"), math.exp(-distances / 100))
    assert_correlation(draws.column("w[a][u]"), draws.column("w[a][v]"), 0)
    assert_has_cdf(draws.column("w[b][v]"), normal_cdf)
    assert draws.column("w[c][u]") == pytest.approx(draws.column("w[a][u]"))


@each_method
def test_every_method_has_the_same_weather_and_the_same_fires(patchflow, method):
    model = """
        random: {w: {normal: [5, 1], every: 1}}
        stocks:
          start: {initial: w, continuous: true}
          sum: {initial: 0, continuous: true}
          fires: 0
        flows: {f: {to: sum, rate: w}}
        events: {fire: {rate: w / 5, set: {fires: fires + 1}}}
        run: {stop: 8, every: 1, select: [w, start, sum, fires]}"""
    plain, result = patchflow.model(model), patchflow.model(model, "--method", *method)
    w = plain.column("w")
    assert result.column("w") == w and result.column("fires") == plain.column("fires")
    assert result.at(8, "start", "sum") == pytest.approx([w[0], sum(w[:8])])


def test_draws_go_by_name(patchflow):
    one = patchflow.model(
        "{random: {w: {normal: [0, 1], every: 1}}, run: {stop: 3, every: 1, select: w}}")
    two = patchflow.model(
        """{random: {v: {normal: [0, 1], every: 0.3}, w: {normal: [0, 1], every: 1}},
                              run: {stop: 3, every: 1, select: w}}""")
    assert one.out == two.out


def test_draws_follow_the_calendar(patchflow):
    result = patchflow.model("""
        random: {w: {normal: [0, 1], every: 1 month}}
        run: {unit: day, start: 2024-01-01, stop: 2024-03-31, every: 1, select: w}""")
    w = result.column("w")
    assert [day for day in range(1, len(w)) if w[day] != w[day - 1]] == [31, 60]


@each_method
def test_events_by_chance_are_poisson(patchflow, method):
    result = replicate(patchflow,
                       """
        stocks: {n: 0, late: 0}
        events:
          often: {rate: 6, until: 1, set: {n: n + 1}}
          later: {rate: "if(time < 1, 0, 3)", set: {late: late + 1}}
        run: {stop: 2}""",
                       "--method",
                       *method,
                       count=300)
    assert_follows(result.column("n"), poissons(6))
    assert_follows(result.column("late"), poissons(3))


def test_the_rate_of_an_event_may_follow_the_stocks(patchflow):
    result = replicate(patchflow,
                       """
        stocks: {fuel: 1, burnt: 0}
        flows: {f: {to: fuel, rate: fuel}}
        events: {fire: {rate: fuel, set: {burnt: 1}}}
        run: {stop: 4}""",
                       study="metrics: {when: {first: burnt > 0}}",
                       count=800)
    assert_has_cdf(result.column("when"), lambda t: 1 - math.exp(1 - math.exp(t)))
    result = replicate(
        patchflow, """
        stocks: {n: 0}
        flows: {f: {to: n, rate: 5}}
        events: {crash: {rate: 0.3 * n, set: {n: 0}}}
        run: {stop: 2, method: gillespie}""")
    assert_follows(result.column("n"),
                   evolve({0: 1}, lambda n: [(5 * (n < 50), n + 1), (0.3 * n, 0)], 2))


def test_individuals_feel_a_random_input_through_a_part(patchflow):
    result = replicate(
        patchflow, """
        random: {w: {uniform: [0, 1], every: 1}}
        stocks: {n: 1}
        parts: {dying: {use: starvation, population: n, gamma: w}}
        run: {stop: 2, method: gillespie}""")
    assert_follows(result.column("n"), binomials(1, (1 - math.exp(-1))**2))


@pytest.mark.parametrize("command", ["equilibria", "lyapunov", "export"])
@pytest.mark.parametrize("chance, cause", [
    ("run: {stop: 1, method: gillespie}", "the method gillespie"),
    ("run: {stop: 1}\nrandom: {w: {normal: [0, 1]}}", "'w' is a random input"),
    ("run: {stop: 1}\nevents: {e: {rate: 1, set: {n: 1}}}", "'e' fires by chance"),
],
                         ids=["method", "input", "event"])
def test_analyses_refuse_chance_by_name(patchflow, command, chance, cause):
    model = "stocks: {n: 1}\nflows: {d: {from: n, rate: n}}\n" + chance
    assert patchflow.model(model, command=command, status=1).says(cause)


@pytest.mark.parametrize("entry, message", [
    ("random: {w: {every: 1}}", "needs a distribution"),
    ("random: {w: {normal: [0, 1], uniform: [0, 1]}}", "cannot have both"),
    ("random: {w: {normal: [0]}}", "a list of 2 numbers"),
    ("random: {w: {normal: [0, -1]}}", "standard deviation"),
    ("random: {w: {beta: [0, 1]}}", "a and b"),
    ("random: {w: {normal: [n, 1]}}", "must be constant"),
    ("random: {w: {normal: [0, 1], every: 0}}", "above 0"),
    ("random: {w: {normal: [0, 1], every: 1, autocorrelation: 2}}", "from -1 to 1"),
    ("random: {w: {normal: [0, 1], autocorrelation: 0.5}}", "needs 'every'"),
    ("random: {w: {normal: [0, 1], range: 5}}", "rows that have places"),
    ("events: {e: {rate: 1, at: 1, set: {n: 1}}}", "both 'rate' and 'at'"),
])
def test_mistakes_are_found_before_the_run(patchflow, entry, message):
    assert patchflow.model("stocks: {n: 1}\nrun: {stop: 1}\n" + entry, command="check",
                           status=1).says(message)


def test_a_negative_rate_stops_the_run(patchflow):
    model = "{stocks: {n: 1}, events: {e: {rate: 1 - time, set: {n: 1}}}, run: {stop: 2}}"
    assert patchflow.model(model, status=3).says("the rate of the event 'e' is -")
