"""Sensitivities on seeded random models, against differences of plain runs.

With a known sd and data that the model gives exactly, the standard errors are those of (J'J)^-1.
"""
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
