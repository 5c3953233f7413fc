"""Fits against closed forms, NIST's certified values and the textbook densities."""
import math
import random
import signal
import time
from statistics import NormalDist

import pytest

POOL = """
    parameters: {k: 0.1, j: 1}
    stocks: {n: 100}
    flows: {loss: {from: n, rate: k * j * n}}
"""
SEEN = "for: d in seen, time: d.t, data: d.y"


def write(patchflow, observe, estimate, rows, model=POOL, more="", header="t,y"):
    patchflow.write("model.yaml", model)
    patchflow.write("seen.csv", "\n".join([header, *(",".join(map(str, row)) for row in rows)]))
    patchflow.write("fit.yaml", f"system: model\ntables: {{seen: seen.csv}}\n"
                    f"observe:\n  y: {{{observe}}}\nestimate: {{{estimate}}}\n{more}")


def fit(patchflow, *flags, **options):
    return patchflow("fit", "fit.yaml", "--json", "--starts", 6, *flags, **options)


def values(result, key="value"):
    return [each[key] for each in result.json()["estimates"].values()]


def test_box_bod_has_nist_s_certified_values(patchflow):
    write(patchflow, f"{SEEN}, model: used", "b1: {min: 0}, b2: {min: 0}",
          zip([1, 2, 3, 5, 7, 10], [109, 149, 149, 191, 213, 224]), """
        parameters: {b1: 1, b2: 1}
        stocks: {left: b1, used: 0}
        flows: {decay: {from: left, to: used, rate: b2 * left}}
    """)
    result = fit(patchflow)
    assert values(result)[:2] == pytest.approx([213.80940889, 0.54723748542], rel=1e-5)
    assert values(result, "se")[:2] == pytest.approx([12.354515176, 0.10455993237], rel=1e-4)


COUNTS = list(enumerate([71, 40, 52, 18, 27, 8, 15, 4], 1))
DENSITIES = {
    "error: normal": lambda y, m, s: NormalDist(m, s).pdf(y),
    "error: lognormal": lambda y, m, s: NormalDist(math.log(m), s).pdf(math.log(y)) / y,
    "error: poisson": lambda y, m: m ** y * math.exp(-m) / math.factorial(y),
    "error: negative_binomial": lambda y, m, s: (
        math.gamma(y + s) / math.gamma(s) / math.factorial(y)
        * (s / (s + m)) ** s * (m / (s + m)) ** y),
    "error: binomial, trials: 100":
        lambda y, m: math.comb(100, y) * (m / 100) ** y * (1 - m / 100) ** (100 - y),
}


@pytest.mark.parametrize("error", DENSITIES)
def test_each_error_is_at_the_maximum_of_its_density(patchflow, error):
    def loglik(k, *spread):
        return sum(math.log(DENSITIES[error](y, 100 * math.exp(-k * t), *spread))
                   for t, y in COUNTS)

    model = "n / 100" if "trials" in error else "n"
    write(patchflow, f"{SEEN}, model: {model}, {error}", "k: [0.01, 2]", COUNTS)
    result = fit(patchflow)
    best = values(result)
    assert result.json()["loglik"] == pytest.approx(loglik(*best), abs=1e-6)
    for i, value in enumerate(best):
        for factor in (0.9999, 1.0001):
            assert loglik(*best[:i], value * factor, *best[i + 1:]) < loglik(*best)


def poisson(rng, mean):
    count = 0
    while (mean := mean - rng.expovariate(1)) > 0:
        count += 1
    return count


DRAWS = {
    "error: normal": lambda rng, m: rng.gauss(m, 3),
    "error: lognormal": lambda rng, m: rng.lognormvariate(math.log(m), 0.2),
    "error: poisson": poisson,
    "error: negative_binomial": lambda rng, m: poisson(rng, rng.gammavariate(8, m / 8)),
    "error: binomial, trials: 100": lambda rng, m: sum(rng.random() < m / 100 for _ in range(100)),
}


@pytest.mark.parametrize("error", DRAWS)
def test_intervals_cover_the_truth(patchflow, error):
    """200 sites are as many trials. Of them 95% +- 3 standard deviations are covered."""
    rng = random.Random(1)
    rows = [(site, t, DRAWS[error](rng, 100 * math.exp(-0.2 * t)))
            for site in range(1, 201) for t in range(1, 9)]
    model = "n[d.site] / 100" if "trials" in error else "n[d.site]"
    write(patchflow, f"{SEEN}, model: '{model}', {error}", "'k[*]': {min: 0.01, each: true}", rows,
          """
        tables: {sites: {range: [1, 200]}}
        parameters: {k: {for: s in sites, value: 0.3}}
        stocks: {n: {for: s in sites, initial: 100}}
        flows: {loss: {for: s in sites, from: 'n[s]', rate: 'k[s] * n[s]'}}
    """, header="site,t,y")
    result = fit(patchflow, "--starts", 1)
    ends = list(zip(values(result, "low"), values(result, "high")))[:200]
    assert 181 <= sum(low < 0.2 < high for low, high in ends) <= 199


def test_totals_between_dates(patchflow):
    rows = [(f"2024-03-0{t}", f"2024-03-0{t + 1}", 100 * (0.5 ** (t - 1) - 0.5 ** t))
            for t in range(1, 6)]
    write(patchflow, f"{SEEN}, since: d.a, model: loss, sd: 1", "k: [0.01, 2]", rows,
          more="run: {start: 2024-03-01, unit: day}", header="a,t,y")
    assert values(fit(patchflow, "-o", "fitted.yaml")) == pytest.approx([math.log(2)], rel=1e-6)
    assert patchflow("run", "fitted.yaml").column("n")[-1] == pytest.approx(100 / 32, rel=1e-5)


def test_sites_with_gaps_give_a_model_elsewhere_and_draws_for_a_study(patchflow):
    patchflow.write("pool.yaml", POOL)
    rows = [("Upper", 1, 40), ("Low Lying", 2, 5), ("Upper", 2, "NA"), ("Upper", 3, 10),
            ("Low Lying", "", ""), ("Low Lying", 1, 10)]
    write(patchflow, f"{SEEN}, model: 'q * pond[d.site].n', error: lognormal, sd: 0.1",
          "'pond[*].k': [0.01, 2], 'pond[*].n': {min: 1, max: 1000, each: true}", rows, """
        tables: {sites: [Upper, Low Lying]}
        parts: {pond: {use: pool, for: s in sites}}
    """, "parameters: {q: 0.5}\nset: {'pond[*].j': 2}", "site,t,y")
    (patchflow.folder / "out").mkdir()
    result = fit(patchflow, "-o", "out/fitted.yaml", "--posterior", "draws.csv", "--draws", 20)
    assert values(result) == pytest.approx([math.log(2) / 2, 160, 40], rel=1e-6)
    assert (result.json()["observations"], result.json()["skipped"]) == (4, 2)
    assert patchflow("run", "out/fitted.yaml").at(3, "pond[Upper].n", "pond[Low Lying].n") == (
        pytest.approx([20, 5], rel=1e-5))
    patchflow.write("study.yaml", "system: out/fitted.yaml\ntable: draws.csv")
    assert len(patchflow("batch", "study.yaml").rows()) == 80
    assert "pond[Low Lying].n" in patchflow("plot", "fit.yaml").out


def test_a_normal_mean_has_its_profile_and_its_conjugate_posterior(patchflow):
    rows = [(1, 3), (2, 5), (3, 4), (4, 8)]
    write(patchflow, f"{SEEN}, model: j, sd: 2", "j: {prior: {normal: [1, 1]}}", rows)
    result = fit(patchflow, "--profile", "--posterior", "draws.csv")
    sd = math.sqrt(0.5)
    assert [values(result, key)[0] for key in ("value", "se", "low", "high")] == pytest.approx(
        [3, sd, 3 - 1.959964 * sd, 3 + 1.959964 * sd], rel=1e-4)
    posterior = result.json()["posterior"]["j"]
    assert [posterior["mean"], posterior["sd"]] == pytest.approx([3, sd], abs=0.06)
    assert posterior["rhat"] < 1.01 and posterior["ess"] > 800
    assert result.header("draws.csv") == [".chain", ".iteration", ".draw", "j"]


def test_a_bounded_chance_has_a_beta_posterior(patchflow):
    write(patchflow, f"{SEEN}, model: j, error: binomial, trials: 5", "j: [0, 1]", [(1, 1)])
    posterior = fit(patchflow, "--posterior", "draws.csv").json()["posterior"]["j"]
    assert [posterior["mean"], posterior["sd"]] == pytest.approx(
        [2 / 7, math.sqrt(10 / 392)], abs=0.015)


def test_a_threshold_is_found_by_differences(patchflow):
    rows = [(t, 10 * math.exp(0.3 * (t % (math.log(2.3) / 0.3)))) for t in range(1, 8)]
    write(patchflow, f"{SEEN}, model: n, sd: 0.3", "r: [0.28, 0.32], top: [22, 24]", rows, """
        parameters: {r: 0.29, top: 22.5}
        stocks: {n: 10}
        flows: {births: {to: n, rate: r * n}}
        events: {cull: {when: n > top, set: {n: 10}}}
    """)
    result = fit(patchflow)
    assert values(result) == pytest.approx([0.3, 23], rel=1e-6)
    assert result.says("the time of an event", "central differences")


def test_warnings_name_the_estimates(patchflow):
    rows = [(1, 50), (2, 25), (3, 12.5)]
    write(patchflow, f"{SEEN}, model: n, sd: 1", "k: [0.01, 10], j: [0.01, 10]", rows)
    result = fit(patchflow)
    assert result.says("'k', 'j' cannot be told apart") and values(result, "se") == [None, None]
    write(patchflow, f"{SEEN}, model: n, sd: 1", "k: [0.01, 0.5]", rows)
    assert fit(patchflow).says("'k' is on its bound of 0.5")


def test_failing_starts_are_counted_until_all_fail(patchflow):
    model = "parameters: {k: 0.1}\nstocks: {n: 1}\nflows: {up: {to: n, rate: k * n^2}}"
    write(patchflow, f"{SEEN}, model: n, sd: 1", "k: [0.01, 10]", [(1, 1.25), (4, 5)], model)
    result = fit(patchflow)
    assert values(result) == pytest.approx([0.2], rel=1e-5) and result.json()["failed_starts"] > 0
    write(patchflow, f"{SEEN}, model: n, sd: 1", "k: [1, 10]", [(4, 5)], model)
    assert fit(patchflow, status=3).says("every start failed", "commonest cause", "'n'")


@pytest.mark.parametrize("observe, estimate, more, phrases", [
    ("", "k: [2, 1]", "", ["fit.yaml:5:", "not below its 'max'"]),
    ("", "k: {min: 1, max: 2, start: 3}", "", ["fit.yaml:5:", "outside its bounds"]),
    ("", "n: [-1, 2]", "", ["fit.yaml:5:", "beyond its own"]),
    ("", "kk: [1, 2]", "", ["fit.yaml:5:", "matches no parameter"]),
    ("", "n: [1, 2], n.initial: [1, 2]", "", ["estimated twice"]),
    ("", "k: [1, 2]", "run: {start: 1.5}", ["seen.csv:2:1:", "before the start"]),
    ("", "k: [0.1, 0.2]", "run: {start: k}", ["fit.yaml:5:", "shapes the model"]),
    ("", "k: [1, 2]", "run: {method: gillespie}", ["with chance"]),
    (", error: poisson", "k: [1, 2]", "", ["seen.csv:2:3:", "'poisson' cannot give"]),
    (", error: lognormal", "k: [1, 2]", "", ["seen.csv:3:3:", "'lognormal' cannot give"]),
    (", error: binomial", "k: [1, 2]", "", ["no 'trials'"]),
    (", size: 2", "k: [1, 2]", "", ["has no 'size'"]),
    (", since: d.t", "k: [1, 2]", "", ["not before its 'time'"]),
    (", since: k", "k: [1, 2]", "", ["changes with the run or with an estimate"]),
])
def test_mistakes(patchflow, observe, estimate, more, phrases):
    write(patchflow, f"{SEEN}, model: n{observe}", estimate, [(1, 2.5), (2, 0)], more=more)
    assert fit(patchflow, status=1).says(*phrases)


def test_the_bundled_fit_is_the_same_on_any_threads(patchflow):
    alone = patchflow("fit", "hare_lynx", "--json", "-j", 1)
    assert alone.out == patchflow("fit", "hare_lynx", "--json", "-j", 3).out
    assert alone.json()["loglik"] == pytest.approx(-122.92595, abs=1e-4)  # by SciPy
    assert "Correlations" in patchflow("report", "hare_lynx").out


def test_an_interrupt_gives_the_best_so_far(patchflow):
    process = patchflow.start("fit", "hare_lynx", "--json", "--starts", 100000, "-o", "fitted.yaml",
                              preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
    time.sleep(2)
    process.send_signal(signal.SIGINT)
    result = patchflow.finish(process, -signal.SIGINT)
    assert result.says("interrupted") and result.json()["loglik"] < 0
    assert not (patchflow.folder / "fitted.yaml").exists()


def test_an_estimate_at_zero_keeps_its_standard_error(patchflow):
    write(patchflow, f"{SEEN}, model: j, sd: 2", "j: [0, 5]", [(1, -1), (2, -3), (3, 1), (4, 0)])
    result = fit(patchflow)
    assert result.says("on its bound of 0") and values(result, "se") == pytest.approx([1])


def test_a_steady_start_and_a_delay_follow_the_estimates(patchflow):
    rows = [(t, 4 / 0.5 * math.exp(-0.5 * max(t - 1.5, 0))) for t in range(1, 6)]
    write(patchflow, f"{SEEN}, model: late, sd: 0.1", "a: [1, 9], k: [0.1, 2], lag: [1.1, 1.9]",
          rows, """
        parameters: {a: 1, k: 1, lag: 1.2}
        stocks: {n: {steady: true}}
        flows: {supply: {to: n, rate: a * initializing}, loss: {from: n, rate: k * n}}
        variables: {late: 'delay(n, lag)'}
    """)
    assert values(fit(patchflow, "--starts", 2)) == pytest.approx([4, 0.5, 1.5], rel=1e-5)


@pytest.mark.parametrize("observe", ["model: n", "model: loss, since: 0"])
@pytest.mark.parametrize("leak, status", [(0, 0), (0.1, 3)])
def test_a_conserved_total_is_watched(patchflow, observe, leak, status):
    left = [100 * math.exp(-0.4 * t) for t in range(1, 6)]
    seen = left if observe == "model: n" else [100 - n for n in left]
    write(patchflow, f"{SEEN}, {observe}, sd: 1", "k: [0.01, 5]", enumerate(seen, 1), f"""
        parameters: {{k: 0.1}}
        stocks: {{n: 100, dead: 0}}
        flows:
          loss: {{from: n, to: dead, rate: k * n}}
          rot: {{from: dead, rate: {leak} * dead}}
        conserve: {{matter: n + dead}}
    """)
    result = fit(patchflow, status=status)
    if leak:
        assert result.says("'matter' is not conserved", "'rot'")
    else:
        assert values(result) == pytest.approx([0.4], rel=1e-5)


@pytest.mark.parametrize("method", ["dop853", "adams", "bdf"])
def test_a_sensitivity_may_fade_as_its_stock_settles(patchflow, method):
    times = [0.5, 1, 1.5, 2, 10, 40]
    write(patchflow, f"{SEEN}, model: n, sd: 1", "r: [1, 5], K: [50, 200]",
          [(t, 100 / (1 + 19 * math.exp(-3 * t))) for t in times], """
        parameters: {r: 2, K: 80}
        stocks: {n: 5}
        flows: {growth: {to: n, rate: r * n * (1 - n / K)}}
    """)
    result = fit(patchflow, "--method", method, "--max-steps", 2000)
    assert values(result) == pytest.approx([3, 100], rel=1e-5)
    assert result.json()["at_best"] == 6
