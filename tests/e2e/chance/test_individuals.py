"""gillespie and leap against exact distributions. exact.py gives the rate of false alarms.

The first models are the kinds of the Discrete Stochastic Models Test Suite (Evans, Gillespie and
Wilkinson 2008, Bioinformatics 24:285).
"""
import math

import pytest
from exact import (assert_follows, assert_has_cdf, binomials, evolve, mapped, normal_cdf, poissons,
                   replicate)

LEAP = ("--method", "leap", "--dt")
both_methods = pytest.mark.parametrize("method", [(), (*LEAP, 0.002)], ids=["gillespie", "leap"])


def model(stocks, flows, stop=1, more=""):
    return (f"stocks: {{{stocks}}}\nflows: {{{flows}}}\n{more}\n"
            f"run: {{stop: {stop}, method: gillespie}}\n")


def immigration_death(size):
    return lambda n: [(4 * (n < 150), n + size), (n, n - 1)]


@both_methods
@pytest.mark.parametrize(
    "start, flows, jumps", [
        (10, "b: {to: n, rate: n}, d: {from: n, rate: 1.1 * n}", lambda n: [(n * (n < 100), n + 1),
                                                                            (1.1 * n, n - 1)]),
        (0, "i: {to: n, rate: 4}, d: {from: n, rate: n}", immigration_death(1)),
        (0, "i: {to: n, rate: 4, amount: 5}, d: {from: n, rate: n}", immigration_death(5)),
        (0, "i: {to: n, rate: 4, amount: 1.25}", lambda n: [(3 * (n < 50), n + 1),
                                                            (n < 50, n + 2)]),
        (4, "g: {to: n, rate: 2 * n, back: 2 * n * (n / 8)}", lambda n: [(2 * n * (n < 50), n + 1),
                                                                         (n * n / 4, n - 1)]),
        (9, "g: {to: n, rate: 3 - n}", lambda n: [(n - 3, n - 1)]),
        (3, "i: {to: n, rate: 2}, d: {from: n, rate: 4}", lambda n: [(2 * (n < 40), n + 1),
                                                                     (4 * (n > 0), n - 1)]),
    ],
    ids=["birth_death", "immigration", "batches", "fraction", "back", "negative_rate", "empty"])
def test_one_stock_follows_its_master_equation(patchflow, method, start, flows, jumps):
    result = replicate(patchflow,
                       model(f"n: {start}", flows),
                       *method,
                       count=2000 if method else 8000)
    assert_follows(result.column("n"), evolve({start: 1}, jumps, 1))


@both_methods
def test_dimerisation(patchflow, method):
    result = replicate(patchflow,
                       model(
                           "p: 30, d: 0", """
        binding: {to: d, rate: 0.05 * p * (p - 1) / 2, back: d},
        used: {from: p, with: binding, amount: 2}"""),
                       *method,
                       count=2000)
    assert {p + 2 * d for p, d in zip(result.column("p"), result.column("d"))} == {30}
    assert_follows(
        result.column("d"),
        evolve({0: 1}, lambda d: [(0.025 * (30 - 2 * d) * (29 - 2 * d), d + 1), (d, d - 1)], 1))


def test_timed_and_conditional_events(patchflow):
    flows, jumps = "i: {to: n, rate: 4}, d: {from: n, rate: n}", immigration_death(1)
    timed = replicate(patchflow, model("n: 0", flows, 2, "events: {e: {at: 1.5, set: {n: 2 * n}}}"))
    doubled = mapped(evolve({0: 1}, lambda n: [(4 * (n < 25), n + 1), (n, n - 1)], 1.5),
                     lambda n: 2 * n)
    assert_follows(timed.column("n"), evolve(doubled, jumps, 0.5))
    culled = replicate(patchflow, model("n: 0", flows, 2,
                                        "events: {e: {when: n > 4, set: {n: 1}}}"))
    assert_follows(culled.column("n"),
                   evolve({0: 1}, lambda n: [(4, n + 1 if n < 4 else 1), (n, n - 1)], 2))


@pytest.mark.parametrize("rate, integral", [
    ("max(0, time - 4)", 0.5),
    ("0.2 + 0.2 * sin(2 * pi * time)", 1),
    ("if(mod(time, 1) < 0.25, 0.8, 0)", 1),
    ("1e4 * exp(-((time - 3) / 1e-4)^2) / sqrt(pi)", 1),
    ("season(time)", 1.25),
    ("1 / (1 + time)^2", 5 / 6),
    ("ratio(1, floor(time)) / 2", 25 / 24),
])
@pytest.mark.parametrize("smooth", ["", ", f: {to: grass, rate: 1}"], ids=["thinning", "integral"])
def test_rates_that_read_the_time(patchflow, rate, integral, smooth):
    result = replicate(
        patchflow,
        model("n: 20, grass: {initial: 0, continuous: true}",
              f'd: {{from: n, rate: "({rate}) * n"}}{smooth}', 5,
              "lookups: {season: {points: [[0, 0], [0.5, 0.5], [1, 0]], repeat: true}}"),
        count=100 if smooth else 3000)
    assert_follows(result.column("n"), binomials(20, math.exp(-integral)))


def test_rates_that_read_a_continuous_stock_or_a_delay(patchflow):
    result = replicate(patchflow,
                       model("n: 0, x: {initial: 6, continuous: true}",
                             "decay: {from: x, rate: x}, i: {to: n, rate: x}", 2),
                       count=1500)
    assert result.column("x") == pytest.approx([6 * math.exp(-2)] * 1500, rel=1e-6)
    assert_follows(result.column("n"), poissons(6 * (1 - math.exp(-2))))
    # The parent dies at once, but for one unit of time its past self has young.
    result = replicate(patchflow,
                       model("a: 1, n: 0",
                             'd: {from: a, rate: 1e9 * a}, i: {to: n, rate: "3 * delay(a, 1)"}', 2),
                       count=500)
    assert_follows(result.column("n"), poissons(3))


def test_a_continuous_stock_follows_the_counts(patchflow):
    result = replicate(patchflow,
                       model("n: 1, age: {initial: 0, continuous: true}",
                             "d: {from: n, rate: n}, f: {to: age, rate: n}", 50),
                       count=1500)
    assert_has_cdf(result.column("age"), lambda t: 1 - math.exp(-t))


@pytest.mark.parametrize("method", [(), (*LEAP, 1)], ids=["gillespie", "one_leap"])
def test_fates_compete_and_individuals_draw_their_branch(patchflow, method):
    result = replicate(
        patchflow,
        model(
            "n: 40, a: 0, b: 0, c: 0, seen: 0", """
        split: {from: n, to: {a: 0.25, b: rest}, rate: n},
        other: {from: n, to: c, rate: 0.5 * n},
        noted: {to: seen, with: split}"""), *method)
    gone = 1 - math.exp(-1.5)
    for name, chance in {"n": 1 - gone, "a": gone / 6, "b": gone / 2, "c": gone / 3}.items():
        assert_follows(result.column(name), binomials(40, chance))
    assert result.column("seen") == [a + b for a, b in zip(result.column("a"), result.column("b"))]


def test_a_landscape_with_a_shared_total(patchflow):
    """Each of 40 animals walks a ring of 30 patches and dies at 1; arrivals follow the total."""
    result = replicate(patchflow,
                       """
        tables: {sites: {range: [0, 29]}}
        stocks: {n: {for: s in sites, initial: "if(s == 0, 40, 0)"}, calls: 0}
        flows:
          walk: {for: s in sites, from: "n[s]", to: "n[mod(s + 1, 30)]", rate: "3 * n[s]"}
          die: {for: s in sites, from: "n[s]", rate: "n[s]"}
          call: {to: calls, rate: "if(sum(n[*]) == 40, 40, 0)"}
        run: {stop: 1, method: gillespie}
        """,
                       study='metrics: {third: {final: "n[3]"}, calls: {final: calls}}',
                       count=2000)
    assert_follows(result.column("third"), binomials(40, math.exp(-1) * poissons(3)[3]))
    assert_follows(result.column("calls"), {k: 0.5**(k + 1) for k in range(60)})


def test_every_patch_of_a_large_landscape_has_its_share_of_jumps(patchflow):
    result = patchflow.model("""
        tables: {sites: {range: [1, 5001]}}
        stocks: {n: {for: s in sites, initial: 0}}
        flows: {f: {for: s in sites, to: "n[s]", rate: 4, back: "n[s]"}}
        run: {stop: 2, every: 2, method: gillespie}""")
    counts = [float(value) for value in result.rows()[-1].values()][1:]
    assert_follows(counts, poissons(4 * (1 - math.exp(-2))))


def test_the_risk_of_extinction_and_other_metrics(patchflow):
    result = replicate(patchflow,
                       model("n: 1", "d: {from: n, rate: n}", 2),
                       study="""metrics:
        {gone: {ever: n == 0}, when: {first: n == 0}, life: {integral: n}, least: {min: n}}""")
    assert_follows(result.column("gone"), binomials(1, 1 - math.exp(-2)))
    assert_has_cdf([float(row["when"]) for row in result.rows() if row["when"]], lambda t:
                   (1 - math.exp(-t)) / (1 - math.exp(-2)))
    for row in result.rows():
        assert float(row["life"]) == pytest.approx(float(row["when"] or 2))
        assert int(row["least"]) == 1 - int(row["gone"])


@pytest.mark.parametrize("count", [3e9, 8e15])
def test_large_counts_leap_with_the_binomial_spread(patchflow, count):
    result = replicate(patchflow,
                       model(f"n: {count}, dead: 0", "d: {from: n, to: dead, rate: log(2) * n}"),
                       *LEAP, 0.25)
    assert {int(row["n"]) + int(row["dead"]) for row in result.rows()} == {count}
    assert_has_cdf(result.column("n"), lambda n: normal_cdf((n - count / 2) / math.sqrt(count / 4)))


@pytest.mark.parametrize("method", [(), (*LEAP, 0.5)], ids=["gillespie", "leap"])
def test_the_ledger_is_exact(patchflow, method):
    stocks = patchflow.model(model(
        "a: 20, b: 0, grass: {initial: 50, continuous: true}", """
        i: {to: a, rate: 3, amount: 2.5}, m: {from: a, to: b, rate: a, back: b},
        dung: {to: grass, with: m, amount: 0.25}, rot: {from: grass, rate: 0.1 * grass},
        d: {from: b, rate: 5, amount: 3}""", 10),
                             *method,
                             "--json",
                             command="ledger").json()["stocks"]
    assert stocks["a"]["imbalance"] == stocks["b"]["imbalance"] == 0
    assert abs(stocks["grass"]["imbalance"]) < 1e-6


@both_methods
def test_a_run_without_rates_ends_at_once(patchflow, method):
    result = patchflow.model(model("n: 3", "d: {from: n, rate: 1}", "1e8"), *method)
    assert result.column("n")[-1] == 0


def test_too_many_jumps_are_told_early(patchflow):
    result = patchflow.model(model("n: 1e13", "d: {from: n, rate: n}"), status=3)
    assert result.says("too many", "method: leap")


@both_methods
def test_faults_are_named(patchflow, method):
    assert patchflow.model(model("n: 3", "d: {from: n, rate: 9 * n / (n - 1)}", 9),
                           *method,
                           status=3).says("'d' is inf")
    assert patchflow.model(model("n: 3", "i: {to: n, rate: 9, amount: 1e16}", 9), *method,
                           status=3).says("2^53")


def test_starts_and_events_are_rounded(patchflow):
    result = patchflow.model(
        model(
            "n: 2.6, m: 0", "", 2, """events:
        {halve: {at: 1, set: {n: n / 2}}, shift: {at: 2, move: {from: n, to: m, amount: 0.6}}}"""))
    assert result.says("starts at 2.6, which is rounded to 3", "'halve' gives 1.5")
    assert [result.at(t, "n", "m") for t in (0, 1, 2)] == [[3, 0], [2, 0], [1, 1]]


def test_a_moving_average_is_not_counted(patchflow):
    more = 'variables: {s: "smooth(n, 1)"}\nevents: {e: {at: 1, set: {n: 1}}}'
    result = patchflow.model(model("n: 0", "", 2, more), "--select", "s")
    assert result.at(2, "s") == pytest.approx(1 - math.exp(-1))


def test_a_steady_start_is_that_of_the_differential_equation(patchflow):
    result = patchflow.model(
        model("n: {steady: true}", "i: {to: n, rate: 40}, d: {from: n, rate: 2 * n}"))
    assert result.at(0, "n") == 20


@pytest.mark.parametrize("method", [(), ("--method", "euler", "--dt", 1e-5)], ids=["auto", "euler"])
def test_flow_keys_in_a_differential_equation(patchflow, method):
    result = patchflow.model(
        """
        stocks: {a: 9, b: 0, c: 0, d: 0}
        flows:
          move: {from: a, to: b, rate: a, back: 2 * b, amount: 0.5}
          second: {to: c, with: move, amount: 4}
          third: {to: d, with: second}
        run: {stop: 1}
        """, *method)
    b = 3 * (1 - math.exp(-1.5))
    assert result.at(1, "b", "c", "d") == pytest.approx([b, 8 * b, 2 * b], rel=1e-4)


def test_gross_flows_cost_what_their_net_does_and_a_new_rate_replaces_them(patchflow):
    text = patchflow.model("""
        components: {plain: {extends: logistic_growth, flows: {growth: {rate: r * population}}}}
        stocks: {a: 1, b: 2}
        parts:
          grow: {use: logistic_growth, population: a, r: 1, K: 5}
          own: {use: plain, population: b, r: 1, K: 5}
          path: {use: migration, a: a, b: b, mu: 1}
        """,
                           command="equations").out
    assert "grow.growth = grow.r * a * (1 - a / grow.K)\n" in text
    assert "own.growth = own.r * b\n" in text
    assert " * (a - b)\n" in text


@pytest.mark.parametrize("flows, message", [
    ("f: {to: n, with: f}", "depends on itself"),
    ("f: {to: n, with: g, amount: 2}, g: {to: n, with: f, amount: 2}", "depends on itself"),
    ("f: {to: n, with: n}", "flow"),
    ("f: {to: n, rate: 1}, g: {to: n, with: f, rate: 1}", "both 'with' and 'rate'"),
    ("f: {to: n, rate: 1, back: m}", "'m'"),
])
def test_mistakes_in_flow_keys(patchflow, flows, message):
    assert patchflow.model(model("n: 1", flows), status=1).says(message)


@both_methods
def test_a_flow_out_of_an_empty_stock_reads_zero(patchflow, method):
    """Each of the 3 is taken after a wait of 1/5, so the quota's integral has the mean 3."""
    result = replicate(patchflow, model("n: 3", "quota: {from: n, rate: 5}", 9), *method, count=400,
                       study="metrics: {last: {final: quota}, taken: {integral: quota}}")
    assert set(result.column("last")) == {0}
    assert sum(result.column("taken")) / 400 == pytest.approx(3, abs=4.9 * math.sqrt(3 / 400))


@both_methods
def test_so_do_a_split_flow_and_those_that_go_with_one(patchflow, method):
    result = patchflow.model(model("n: 3, m: 3, a: 0, b: 0", """
        split: {from: n, to: {a: 0.5, b: rest}, rate: 5},
        pairs: {from: m, rate: 5, amount: 2}, seen: {to: a, with: pairs}""", 9),
                             *method, "--select", "split", "--select", "seen")
    assert list(result.at(0, "split", "seen")) == [5, 5]
    assert list(result.at(9, "split", "seen")) == [0, 0]


def test_a_long_leap_makes_no_product_without_its_reactants(patchflow):
    result = replicate(patchflow, model("a: 10, b: 3, c: 0, lost: 0, p: 31, d: 0", """
        meet: {from: a, to: c, rate: a * b}, used: {from: b, with: meet},
        loss: {from: b, to: lost, rate: b},
        pair: {from: p, rate: p * (p - 1), amount: 2}, made: {to: d, with: pair}""", 2),
                       *LEAP, 0.5, count=200)
    assert {sum(row) for row in zip(*map(result.column, ("b", "c", "lost")))} == {3}
    assert set(zip(result.column("p"), result.column("d"))) == {(1, 15)}


def test_a_condition_that_stays_at_its_threshold_never_holds(patchflow):
    result = replicate(patchflow, model("n: 1", "d: {from: n, rate: n}", 2), count=100,
                       study="metrics: {late: {ever: n > 0 and time > 1}, end: {first: n == 0}}")
    for row in result.rows():
        assert float(row["late"]) == (float(row["end"] or 2) > 1)


@pytest.mark.parametrize("together", ["", ", together: true"])
def test_an_event_may_fire_many_times_in_a_leap(patchflow, together):
    events = ("tables: {sites: {range: [1, 1]}}\n"
              f"events: {{e: {{for: s in sites, rate: 3, set: {{n: n + 1}}{together}}}}}")
    result = replicate(patchflow, model("n: 0", "", 1, events), *LEAP, 1, count=500)
    assert "warning" not in result.err
    assert_follows(result.column("n"), poissons(3))
