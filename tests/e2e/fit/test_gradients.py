"""Sensitivities on seeded random models, against differences of plain runs.

With a known sd and data that the model gives exactly, the standard errors are those of (J'J)^-1.
"""
import math
import random

import pytest

FORMS = ["{p} * {x}", "{p} * {x} * {y} / (1 + {y})", "{p} * {x}^{q}", "{x} * exp(-{p} * {y})",
         "min({p} * {x}, {q} * {y})", "{p} * sqrt({x}) * (1 + sin({q} * time)) * {x}",
         "{p} * {x} * delay({y}, 0.7)", "{x} * if(time > 1.3, {p}, derived)", "latched * {x}",
         "{x} * tanh({p} * {y}) * log1p({q})", "{x} * abs({p} - {y})", "200 * {p} * {x}^2"]
NAMES, TIMES = ["p0", "p1", "p2"], [0.5, 1, 1.5, 2, 2.5, 3]


def random_model(rng):
    flows = [f"  f{i}: {{from: x{i % 3}, to: x{(i + 1) % 3}, rate: '" +
             form.format(p=NAMES[i % 3], q=rng.choice(NAMES), x=f"x{i % 3}",
                         y=f"x{rng.randrange(3)}") + "'}"
             for i, form in enumerate(rng.sample(FORMS, 5))]
    return ("parameters: {p0: 1, p1: 1, p2: 1, derived: p0 / p1, latched: p2}\n"
            "stocks: {x0: derived, x1: 1, x2: p2^2}\nflows:\n" + "\n".join(flows) + "\nevents:\n"
            "  pulse: {at: 0.8, every: 1.1, set: {x1: x1 + p0 * x2, latched: latched * x0}}\n"
            "  shift: {at: 2.2, move: {from: x1, to: x2, amount: x1 * p1 / 4}}\n"
            "run: {stop: 3, every: 0.5, rtol: 1e-10}\n")


def variances(slopes):
    """The diagonal of (J'J)^-1, by Cramer's rule."""
    (a, b, c), (_, d, e), (_, _, f) = [[sum(x * y for x, y in zip(u, v)) for v in slopes]
                                       for u in slopes]
    determinant = a * (d * f - e * e) - b * (b * f - c * e) + c * (b * e - c * d)
    return [minor / determinant for minor in (d * f - e * e, a * f - c * c, a * d - b * b)]


@pytest.mark.parametrize("seed, method", enumerate(["auto", "dop853", "adams", "bdf", "euler"] * 2))
def test_the_information_is_that_of_differences(patchflow, seed, method):
    rng = random.Random(seed)
    patchflow.write("model.yaml", random_model(rng))
    truth = [rng.uniform(1, 1.5) for _ in NAMES]
    flags = ["--method", method] + (["--dt", 2 ** -10] if method == "euler" else [])

    def predict(moved=None, step=0):
        sets = [f"--set={name}={value + step * (name == moved)}"
                for name, value in zip(NAMES, truth)]
        result = patchflow("run", "model.yaml", *sets, *flags)
        return [result.at(t, "x0", "x1", "x2") for t in TIMES]

    slopes = [[(up - down) / 2e-4 for up, down in zip(sum(predict(name, 1e-4), []),
                                                      sum(predict(name, -1e-4), []))]
              for name in NAMES]
    patchflow.write("seen.csv", "t,a,b,c\n" + "\n".join(
        ",".join(map(str, [t, *row])) for t, row in zip(TIMES, predict())))
    patchflow.write("fit.yaml", "system: model\ntables: {seen: seen.csv}\nobserve:\n" + "".join(
        f"  {c}: {{for: d in seen, time: d.t, data: d.{c}, model: x{i}, sd: 0.01}}\n"
        for i, c in enumerate("abc")) + "estimate:\n" + "".join(
        f"  {name}: {{min: 0.5, start: {value * 1.02}}}\n" for name, value in zip(NAMES, truth)))
    result = patchflow("fit", "fit.yaml", "--json", "--starts", 1, *flags)
    estimates = result.json()["estimates"].values()
    assert "differences" not in result.err
    assert [each["value"] for each in estimates] == pytest.approx(truth, rel=1e-5)
    assert [each["se"] for each in estimates] == pytest.approx(
        [0.01 * variance ** 0.5 for variance in variances(slopes)], rel=1e-3)


def sloping(function, point):
    """The derivatives of a closed form at each time, by each parameter."""
    def moved(i, step):
        return [value + step * (i == j) for j, value in enumerate(point)]
    return [[(function(t, *moved(i, 1e-6)) - function(t, *moved(i, -1e-6))) / 2e-6 for t in TIMES]
            for i in range(len(point))]


def after_threshold(t, p0, p1, p2):
    reached = math.log(2 * p2) / p0
    return math.exp(p0 * t) if t < reached else 2 * p2 * math.exp(-p1 * (t - reached))


def after_cull(t, p0, p1, p2):
    reached = 2 * p2 / p0
    return p0 * t if t < reached else p1 * (t - reached)


def from_rest(t, p0, p1, p2):
    before, after = p2 * p0 / (p0 + p1), p2 * p0 / (p0 + 3 * p1)
    return after + (before - after) * math.exp(-(p0 + 3 * p1) * t)


def after_lag(t, p0, p1, p2):
    return p0 * t + p1 * max(t - p2, 0) ** 2 / 2


MOVING = {
    after_threshold: "stocks: {x: 1, y: 1}\nflows:\n  clock: {to: y, rate: p0 * y}\n"
                     "  change: {to: x, rate: 'if(y < 2 * p2, p0, -p1) * x'}\n",
    after_cull: "  pace: p0\nstocks: {x: 0}\nflows: {growth: {to: x, rate: pace}}\n"
                "events: {cull: {when: x > 2 * p2, set: {x: 0, pace: p1}}}\n",
    from_rest: "stocks: {x: {initial: 0, steady: true}, y: {initial: p2, steady: true}}\nflows:\n"
               "  there: {from: y, to: x, rate: p0 * y}\n"
               "  home: {from: x, to: y, rate: 'if(initializing, 1, 3) * p1 * x'}\n",
    after_lag: "stocks: {x: 0, y: 0}\nflows:\n  clock: {to: y, rate: 1}\n"
               "  growth: {to: x, rate: 'p0 + p1 * delay(y, p2)'}\n",
}


@pytest.mark.parametrize("method", ["dop853", "adams", "bdf"])
@pytest.mark.parametrize("solution", MOVING)
def test_the_information_where_a_discontinuity_or_the_start_moves(patchflow, solution, method):
    truth = [1.1, 0.4, 0.93]
    patchflow.write("model.yaml", "parameters:\n  p0: 1\n  p1: 1\n  p2: 1\n" + MOVING[solution])
    patchflow.write("seen.csv", "t,x\n" + "\n".join(f"{t},{solution(t, *truth)}" for t in TIMES))
    patchflow.write("fit.yaml", "system: model\ntables: {seen: seen.csv}\nobserve:\n"
                    "  x: {for: d in seen, time: d.t, data: d.x, model: x, sd: 1e-4}\nestimate:\n" +
                    "".join(f"  {name}: {{min: 0.1, start: {value * 1.01}}}\n"
                            for name, value in zip(NAMES, truth)))
    result = patchflow("fit", "fit.yaml", "--json", "--starts", 1, "--method", method)
    estimates = result.json()["estimates"].values()
    assert [each["value"] for each in estimates] == pytest.approx(truth, rel=1e-5)
    assert [each["se"] for each in estimates] == pytest.approx(
        [1e-4 * variance ** 0.5 for variance in variances(sloping(solution, truth))], rel=1e-3)
