"""equilibria and run --linearize, against closed forms."""
import cmath
import math

import pytest
from pytest import approx

EXCHANGE = """
    stocks: {a: 90, b: 0}
    flows:
      out: {from: a, to: b, rate: a}
      back: {from: b, to: a, rate: 2 * b}
    run: {stop: 2}
"""
# Logistic growth in a row of cells. At n = 1 the eigenvalues are -1 - 100 (1 - cos(k pi / size)).
CHAIN = """
    parameters: {size: 400}
    tables:
      cells: {grid: [size, 1]}
      edges: {neighbours: cells}
    stocks:
      n: {for: c in cells, initial: 1 + c.x / 10000}
    flows:
      growth: {for: c in cells, to: "n[c]", rate: "n[c] * (1 - n[c])"}
      moves: {for: e in edges, from: "n[e.from]", to: "n[e.to]", rate: "50 * (n[e.from] - n[e.to])"}
    run: {stop: 3}
"""
NOT_AUTONOMOUS = {
    "depends on time": "flows: {f: {to: n, rate: 1 + sin(time) - n}}",
    "has a delay": 'flows: {f: {to: n, rate: "1 - delay(n, 1)"}}',
    "makes stocks jump": "flows: {f: {to: n, rate: 1 - n}}\nevents: {e: {at: 1, set: {n: 2}}}",
}


def equilibria(patchflow, model, *flags):
    name = model if "\n" not in model else patchflow.write("model.yaml", model)
    return patchflow("equilibria", name, "--json", *flags).json()


def eigenvalues(equilibrium):
    return [complex(*pair) for pair in equilibrium["eigenvalues"]]


def test_lotka_volterra_has_a_saddle_and_a_centre(patchflow):
    found = equilibria(patchflow, "lotka_volterra")
    empty, centre = found["equilibria"]
    assert found["complete"] and found["stocks"] == ["rabbits", "foxes"]
    assert (empty["stability"], eigenvalues(empty)) == ("unstable", approx([0.1, -0.4]))
    assert centre["state"] == approx({"rabbits": 20, "foxes": 5})
    assert (centre["stability"], eigenvalues(centre)) == ("neutral", approx([0.2j, -0.2j]))
    assert centre["period"] == approx(2 * math.pi / 0.2)
    assert sum(centre["jacobian"], []) == approx([0, -0.4, 0.1, 0], abs=1e-12)


def test_six_species_has_25_and_each_eigenvector_belongs_to_its_value(patchflow):
    found = equilibria(patchflow, "six_species")
    assert found["complete"] and len(found["equilibria"]) == 25
    assert [each["stability"] for each in found["equilibria"]].count("stable") == 3
    for each in found["equilibria"]:
        for value, pairs in zip(eigenvalues(each), each["eigenvectors"]):
            vector = [complex(*pair) for pair in pairs]
            product = [sum(a * x for a, x in zip(row, vector)) for row in each["jacobian"]]
            assert product == approx([value * x for x in vector], abs=1e-7)
            assert sum(abs(x) ** 2 for x in vector) == approx(1)


def test_the_table_names_survivors_and_periods(patchflow):
    lines = [line.split() for line in patchflow("equilibria", "lotka_volterra").out.splitlines()]
    assert ["1", "unstable", "none", "0", "0"] in lines
    assert ["2", "neutral", "31.4159", "all", "20", "5"] in lines


@pytest.mark.parametrize("unit", [1, 1e-9, 1e9])
def test_a_search_finds_the_budworms_four_in_any_unit(patchflow, unit):
    found = equilibria(patchflow, f"""
        stocks: {{n: {unit}}}
        variables: {{u: n / {unit}}}
        flows: {{net: {{to: n, rate: {unit} * (0.5 * u * (1 - u / 10) - u^2 / (1 + u^2))}}}}
    """)
    assert not found["complete"]
    assert [each["state"]["n"] / unit for each in found["equilibria"]] == approx(
        [0, 4 - math.sqrt(11), 2, 4 + math.sqrt(11)], rel=1e-9)
    assert [each["stability"] for each in found["equilibria"]] == ["unstable", "stable"] * 2


def test_a_conserved_total_is_kept_and_left_out_of_the_verdict(patchflow):
    only, = equilibria(patchflow, EXCHANGE)["equilibria"]
    assert only["state"] == approx({"a": 60, "b": 30})
    assert (only["stability"], eigenvalues(only)) == ("stable", approx([0, -3]))


def test_an_endemic_disease_within_a_closed_population(patchflow):
    free, endemic = equilibria(patchflow, """
        stocks: {s: 990, i: 10, r: 0}
        flows:
          catch: {from: s, to: i, rate: 0.5 * s * i / (s + i + r)}
          heal: {from: i, to: r, rate: 0.1 * i}
          wane: {from: r, to: s, rate: 0.025 * r}
    """)["equilibria"]
    assert (free["state"], free["stability"]) == (approx({"s": 1000, "i": 0, "r": 0}), "unstable")
    assert endemic["state"] == approx({"s": 200, "i": 160, "r": 640})
    assert endemic["stability"] == "stable"


def test_a_line_of_equilibria_is_reported_once(patchflow):
    found = equilibria(patchflow, "three_tier")
    line, = [each for each in found["equilibria"] if each["continuum"]]
    state = line["state"]
    assert state["foxes"] == approx(5)
    assert 0.02 * state["rabbits"] - 0.04 * state["wolves"] == approx(0.4)
    assert "continuum" in patchflow("equilibria", "three_tier").out


def test_a_model_that_never_rests_has_none(patchflow):
    found = equilibria(patchflow, "stocks: {n: 1}\nflows: {f: {to: n, rate: 1}}\n")
    assert found["complete"] and found["equilibria"] == []


@pytest.mark.parametrize("m, stability", [(2.5, "stable"), (3.2, "unstable")])
def test_a_map_is_stable_inside_the_unit_circle(patchflow, m, stability):
    inner = equilibria(patchflow, "logistic_map", "--set", f"m={m}")["equilibria"][1]
    assert inner["state"]["p"] == approx(1 - 1 / m)
    assert (inner["stability"], eigenvalues(inner)) == (stability, approx([2 - m]))


def test_a_large_model_gives_the_nearest_with_its_leading_eigenvalues(patchflow):
    found = equilibria(patchflow, CHAIN)
    only, = found["equilibria"]
    assert (found["complete"], found["search"]) == (False, "nearest")
    assert list(only["state"].values()) == approx([1] * 400)
    assert only["stability"] == "stable"
    assert eigenvalues(only)[:3] == approx(
        [-1 - 100 * (1 - math.cos(k * math.pi / 400)) for k in range(3)], rel=1e-6)
    assert "too large" in patchflow("equilibria", "model.yaml").out


@pytest.mark.parametrize("command", [["equilibria"], ["lyapunov"], ["run", "--linearize"],
                                     ["scan", "--over", "k=1:2"]])
@pytest.mark.parametrize("reason", NOT_AUTONOMOUS)
def test_an_analysis_that_does_not_apply_says_why(patchflow, command, reason):
    model = "parameters: {k: 1}\nstocks: {n: 1}\nrun: {stop: 5}\n" + NOT_AUTONOMOUS[reason]
    result = patchflow.model(model, *command[1:], command=command[0], status=1)
    assert result.says("does not apply", reason) and result.out == ""


# ---- run --linearize

@pytest.mark.parametrize("method", ["auto", "dop853", "adams", "bdf"])
def test_linearised_lotka_volterra_is_a_harmonic_oscillator_that_may_go_negative(patchflow, method):
    result = patchflow("run", "lotka_volterra", "--linearize", "--method", method, "--stop", 40)
    assert result.says("about rabbits = 20, foxes = 5")
    assert result.header() == ["time", "rabbits", "foxes"]
    waves = [(-10 + 10j) * cmath.exp(0.2j * time) for time in result.column("time")]
    assert result.column("rabbits") == approx([20 + z.real for z in waves], abs=1e-4)
    assert result.column("foxes") == approx([5 + z.imag / 2 for z in waves], abs=1e-4)
    assert min(result.column("foxes")) < -2


def test_linearising_goes_through_variables_and_sums(patchflow):
    result = patchflow.model("""
        tables: {kinds: [a, b]}
        stocks: {n: {for: k in kinds, initial: 1.2}}
        variables: {total: "sum(n[*])", crowding: total^2}
        flows: {net: {for: k in kinds, to: "n[k]", rate: "5 - crowding - n[k]"}}
        run: {stop: 0.2}
    """, "--linearize", "--select", "n[a]", "--select", "total")
    n = 1 + 0.2 * math.exp(-9 * 0.2)
    assert result.at(0.2, "n[a]", "total") == approx([n, 2 * n])


def test_a_linearised_map_takes_steps(patchflow):
    result = patchflow("run", "logistic_map", "--linearize", "--set", "m=2.5", "--set", "p=0.5")
    assert result.column("p")[:4] == approx([0.6 - 0.1 * (-0.5) ** k for k in range(4)])


def test_a_large_stiff_model_is_linearised(patchflow):
    rows = patchflow.model(CHAIN, "--linearize", "--every", 3).rows()
    excess = [sum(float(row[name]) - 1 for name in row if name != "time") for row in rows]
    assert excess[1] == approx(excess[0] * math.exp(-3), rel=1e-4)


@pytest.mark.parametrize("rate, words", [("1", "no equilibrium"),
                                         ("min(1 - n, 3 - 3 * n)", "no derivative")])
def test_linearising_needs_a_smooth_equilibrium(patchflow, rate, words):
    model = f'stocks: {{n: 2}}\nflows: {{f: {{to: n, rate: "{rate}"}}}}\nrun: {{stop: 1}}\n'
    assert patchflow.model(model, "--linearize", status=3).says(words)


EPIDEMIC = """
    stocks: {S: 999, I: 1, R: 0}
    flows:
      infection: {from: S, to: I, rate: 0.0003 * S * I%s}
      recovery: {from: I, to: R, rate: 0.1 * I}
"""


@pytest.mark.parametrize("mixing", ["", " * 1000 / (S + I + R)"])
def test_an_epidemic_rests_on_a_continuum_near_its_start(patchflow, mixing):
    (rest,) = equilibria(patchflow, EPIDEMIC % mixing)["equilibria"]
    assert rest["continuum"] and rest["stability"] == "unstable"
    assert rest["state"]["I"] == 0 and 999 <= rest["state"]["S"] <= 1000
    assert eigenvalues(rest)[0] == approx(0.0003 * rest["state"]["S"] - 0.1)


def test_a_start_on_a_continuum_stands_for_it(patchflow):
    (rest,) = equilibria(patchflow, EPIDEMIC % "", "--set", "I=0")["equilibria"]
    assert rest["state"] == {"S": 999, "I": 0, "R": 0}


def test_a_stock_drains_into_two_sinks(patchflow):
    (rest,) = equilibria(patchflow, """
        stocks: {a: 6, b: 0, c: 0}
        flows: {f: {from: a, to: b, rate: a}, g: {from: a, to: c, rate: 2 * a}}
    """)["equilibria"]
    assert rest["state"] == approx({"a": 0, "b": 2, "c": 4})


@pytest.mark.parametrize("prey", [1e-12, 1, 1e7, 1e15])
@pytest.mark.parametrize("is_start_scaled", [True, False])
def test_eigenvalues_do_not_depend_on_the_units(patchflow, prey, is_start_scaled):
    found = equilibria(patchflow, f"""
        stocks: {{x: {prey if is_start_scaled else 1:e}, y: 1}}
        flows:
          dx: {{to: x, rate: x * (1 - x / {2 * prey:e} - y)}}
          dy: {{to: y, rate: y * (x / {prey:e} - 1)}}
    """)["equilibria"]
    assert [each["stability"] for each in found] == ["unstable", "unstable", "stable"]
    assert eigenvalues(found[1]) == approx([1, -1])
    (along_x, _), (along_y, _) = found[1]["eigenvectors"][0]
    assert along_x / along_y == approx(-prey)


def test_a_root_is_not_made_of_rounding(patchflow):
    found = equilibria(patchflow, """
        stocks: {x: {initial: 1, negative: allow}}
        flows: {f: {to: x, rate: sin(x)}}
    """)["equilibria"]
    assert len(found) > 10 and all(abs(math.sin(each["state"]["x"])) < 1e-3 for each in found)


def test_the_greatest_sustainable_harvest_is_one_smooth_point(patchflow):
    (fold,) = equilibria(patchflow, """
        stocks: {n: 50}
        flows: {net: {to: n, rate: n * (1 - n / 100) - 25}}
    """)["equilibria"]
    assert fold["state"]["n"] == approx(50) and fold["stability"] == "neutral"
    assert not fold["kink"] and not fold["continuum"]


@pytest.mark.parametrize("gain", [1, 1e7, 1e12])
def test_a_chain_in_unlike_units_drains_to_nothing(patchflow, gain):
    found = equilibria(patchflow, f"""
        stocks: {{a: 1, b: 0, c: 0, d: 0}}
        flows:
          ab: {{from: a, to: b, rate: a}}
          b_out: {{from: b, rate: 2 * b}}
          c_in: {{to: c, rate: {gain:e} * b}}
          cd: {{from: c, to: d, rate: 0.01 * c}}
          d_out: {{from: d, rate: 0.3 * d}}
    """)
    (origin,) = found["equilibria"]
    assert found["conserved"] == 0 and not any(origin["state"].values())
    assert eigenvalues(origin) == approx([-0.01, -0.3, -1, -2])


def test_two_continua_that_touch_are_both_listed(patchflow):
    found = equilibria(patchflow, """
        stocks: {x: 1, y: 2, z: 3}
        flows:
          dx: {to: x, rate: x * (1 - x - y - z)}
          dy: {to: y, rate: y * (1 - x - y - z)}
          dz: {to: z, rate: z * (2 * x + y - 1.5)}
    """)["equilibria"]
    lines = [each["state"] for each in found if each["continuum"]]
    assert any(line["z"] == 0 and line["x"] + line["y"] == approx(1) for line in lines)
    assert any(line["z"] > 0 and 2 * line["x"] + line["y"] == approx(1.5) for line in lines)


def test_a_kink_is_judged_where_both_stocks_rise(patchflow):
    (rest,) = equilibria(patchflow, """
        stocks: {x: 1, y: 1}
        flows:
          dx: {to: x, rate: "1 - x + 3 * max(0, min(x - 1, y - 1))"}
          dy: {to: y, rate: "1 - y + 3 * max(0, min(x - 1, y - 1))"}
    """)["equilibria"]
    assert rest["kink"] and eigenvalues(rest)[0] == approx(2)


def test_an_empty_stock_passes_on_only_its_supply(patchflow):
    """Hay stays empty, so n' = 1 - n / 2 and not 10 - n / 2."""
    (rest,) = equilibria(patchflow, """
        stocks: {hay: {initial: 0, negative: prevent}, n: 1}
        flows:
          mowing: {to: hay, rate: 1}
          eating: {from: hay, to: n, rate: 10}
          loss: {from: n, rate: n / 2}
    """)["equilibria"]
    assert rest["state"] == approx({"hay": 0, "n": 2}) and rest["stability"] == "stable"
    assert min(value.real for value in eigenvalues(rest)) == approx(-0.5)
