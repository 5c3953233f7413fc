"""Instants that lie on the edge of a month or a season, against exact fractions."""
import random
from fractions import Fraction
from math import ceil, floor

import pytest

# Each is of the exact time t, with `parts` to a unit of time and the edge of a season at `edge`.
FORMS = {
    "floor(P * mod(time, 1))": lambda t, parts, edge: floor(parts * (t % 1)),
    "ceil(P * phase)": lambda t, parts, edge: ceil(parts * (t % 1)),
    "mod(round(P * time + 0.5), 7)": lambda t, parts, edge: (parts * t + 1) % 7,
    "plan(P * phase)": lambda t, parts, edge: parts * (t % 1),
    "yearly(time)": lambda t, parts, edge: parts * (t % 1),
    "phase < E": lambda t, parts, edge: t % 1 < edge,
    "phase <= E": lambda t, parts, edge: t % 1 <= edge,
    "phase > E": lambda t, parts, edge: t % 1 > edge,
    "phase == E": lambda t, parts, edge: t % 1 == edge,
    "sqrt(mod(time, 1 / P))": lambda t, parts, edge: 0,
    "floor(P * mod(1990 + time, 1))": lambda t, parts, edge: floor(parts * (t % 1)),
}


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("method", ["auto", "adams", "bdf", "euler"])
def test_rows_events_and_steps_are_on_the_right_side(patchflow, seed, method):
    rng = random.Random(seed)
    parts, start = [12, 10, 52, 24, 12][seed], [2000, 0, 1987, 2460000, 0][seed]
    edge = Fraction(rng.randrange(1, parts), parts)
    forms = [form.replace("P", str(parts)).replace("E", f"({edge})") for form in FORMS]
    variables = "".join(f', v{i}: "{form}"' for i, form in enumerate(forms))
    sums = ", ".join(f'e{i}: "e{i} + ({form})"' for i, form in enumerate(forms))
    flows = ", ".join(f"f{i}: {{to: s{i}, rate: {parts} * v{i}}}" for i in range(len(forms))
                      if method == "euler")
    result = patchflow.model(f"""
        lookups:
          plan: {{points: {[[k, k] for k in range(parts + 1)]}, between: step}}
          yearly: {{points: {[[k / parts, k] for k in range(parts + 1)]}, between: step,
                   repeat: true}}
        stocks: {{{", ".join(f"e{i}: 0, s{i}: 0" for i in range(len(forms)))}}}
        variables: {{phase: "mod(time, 1)"{variables}}}
        flows: {{{flows}}}
        events: {{tally: {{every: 1 / {parts}, set: {{{sums}}}}}}}
        run: {{start: {start}, stop: {start + 4}, every: 1 / {parts}, select: ["*"]}}
    """, "--method", method, *(["--dt", f"1/{parts}"] if method == "euler" else []))
    times = [start + Fraction(k, parts) for k in range(4 * parts + 1)]
    for i, (form, exact) in enumerate(FORMS.items()):
        values = [float(exact(time, parts, edge)) for time in times]
        assert result.column(f"v{i}") == values, form
        assert result.column(f"e{i}")[-1] == sum(values[1:]), form
        if method == "euler":
            assert result.column(f"s{i}")[-1] == pytest.approx(sum(values[:-1])), form


def test_an_event_reads_its_own_condition_as_true(patchflow):
    result = patchflow.model("""
        stocks: {n: 0}
        variables: {late: time > 0.3}
        events: {note: {when: late, set: {n: late + floor(10 * time)}}}
    """, "--stop", 1)
    assert result.at(1, "n") == 4


def test_two_infinities_are_equal(patchflow):
    result = patchflow.model("""
        stocks: {n: 0, m: 0}
        variables: {a: 1 / m, b: 2 / m}
        flows: {gain: {to: n, rate: "if(a > b, 1, 2) + 10 * (a >= b) + 100 * (-a < b)"}}
    """, "--stop", 1)
    assert result.at(1, "n") == pytest.approx(112)
