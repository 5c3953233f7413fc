"""Components, parts, overrides, extends, the look-up order, expressions and run settings."""
import math
from functools import partial
from math import exp

import pytest

near = partial(pytest.approx, rel=1e-6, abs=0)


def start(patchflow, model, *arguments, **options):
    """Every value at the start, by name."""
    result = patchflow.model(model, "--stop", 1, "--select", "*", *arguments, **options)
    return {name: float(value) for name, value in result.rows()[0].items()}


# Expressions

EXPRESSIONS = {
    "1 + 2 * 3": 7, "(1 + 2) * 3": 9, "10 - 4 - 3": 3, "24 / 4 / 2": 3, "7 / 2": 3.5,
    "-two^2": -4, "(-two)^2": 4, "(-two)^3": -8, "two^3^2": 512, "two ** 3 ** 2": 512,
    "two^-1": 0.5, "3 * -two": -6, "3 - -two": 5, "2 * 3^two": 18, "zero^0": 1, "two^0.5": 2**0.5,
    "1e-3 * two": 0.002, "1E3 + .5 + 2.": 1002.5, "010 + zero": 10,
    "two < 2": 0, "two <= 2": 1, "two > 2": 0, "two >= 2": 1, "two == 2": 1, "two != 2": 0,
    "1 + 1 == two": 1, "two and 3": 1, "zero or two": 1, "not two": 0, "not zero": 1,
    "two or zero and zero": 1, "not two == 3": 1, "not zero and zero": 0, "true + true + false": 2,
    "if(two, 5, 6)": 5, "if(zero, 5, 6)": 6, "if(-two, 5, 6)": 5,
    "if(zero > 0, log(zero), 1)": 1, "if(two > 0, 3, sqrt(-two))": 3, "if(zero, 1 / zero, 4)": 4,
    "min(two, 3)": 2, "max(two, 3)": 3, "min(5, 3, two)": 2, "abs(-two)": 2, "pi * two": math.tau,
    "exp(two)": exp(2), "log(two)": math.log(2), "log10(500 * two)": 3, "sqrt(8 * two)": 4,
    "floor(-two / 4)": -1, "ceil(two / 8)": 1, "floor(two)": 2, "ceil(two)": 2,
    "round(1.3 * two)": 3, "round(-1.2 * two)": -2,
    "mod(7, two)": 1, "mod(-7.5, two)": 0.5, "mod(7.5, -two)": -0.5, "mod(4, two)": 0,
    "ratio(3, two)": 1.5, "ratio(3, zero)": 0, "ratio(zero, zero)": 0,
    "sin(two)": math.sin(2), "cos(two)": math.cos(2), "tan(two)": math.tan(2),
    "asin(1 / two)": math.pi / 6, "acos(1 / two)": math.pi / 3, "atan(two)": math.atan(2),
    "sinh(two)": math.sinh(2), "cosh(two)": math.cosh(2), "tanh(two)": math.tanh(2),
}


@pytest.mark.parametrize("operands, section", [
    ("parameters: {zero: 0, two: 2}", "variables"),
    ("stocks: {zero: 0, two: 2}", "variables"),
    ("parameters: {zero: 0, two: 2}", "stocks"),
])
def test_expressions_mean_the_same_everywhere(patchflow, operands, section):
    entry = "{{value: '{}'}}" if section == "variables" else "{{initial: '{}', negative: allow}}"
    entries = "".join(f"  x{i}: {entry.format(text)}\n" for i, text in enumerate(EXPRESSIONS))
    values = start(patchflow, f"{operands}\n{section}:\n{entries}")
    found = {text: values[f"x{i}"] for i, text in enumerate(EXPRESSIONS)}
    assert found == near(EXPRESSIONS, rel=1e-11)


def test_the_branch_not_taken_spoils_neither_rates_nor_the_jacobian(patchflow):
    result = patchflow.model("""
        stocks: {n: 1, empty: 0}
        flows:
          loss:
            from: n
            rate: if(empty > 0, log(empty) * n / empty, n)
    """, "--stop", 2, "--method", "bdf")
    assert result.at(2, "n") == near(exp(-2))


# Names

def test_a_declared_name_hides_a_built_in_one(patchflow):
    values = start(patchflow, """
        parameters: {e: 2, pi: 3, min: 5, no: 7, on: 11, exp: 13, y: 17, inf: 19, nan: 23}
        variables: {product: e * pi * min * no * on * exp * y * inf * nan, tiny: 2e-1 * e}
    """)
    assert values["product"] == 2 * 3 * 5 * 7 * 11 * 13 * 17 * 19 * 23
    assert values["tiny"] == near(0.4)


def test_names_are_of_any_script_and_case_matters(patchflow):
    values = start(patchflow, """
        parameters: {α: 2, k: 3, K: 5, _x1: 7}
        stocks: {兔子: α * k, волки: K * _x1}
    """)
    assert (values["兔子"], values["волки"]) == (6, 35)


def test_declarations_come_in_any_order(patchflow):
    result = patchflow.model("""
        run: {stop: 2}
        flows:
          second: {to: copy, rate: 2 * first}
          first: {from: n, rate: loss}
        variables: {loss: k * n}
        stocks: {copy: 0, n: 4 * k}
        parameters: {k: half / 2, half: 1}
        format: 1
        doc: Backwards.
    """)
    assert result.at(2, "n", "copy") == near([2 * exp(-1), 4 * (1 - exp(-1))])


def test_anchors_aliases_and_merge_keys(patchflow):
    result = patchflow.model("""
        stocks: {a: &size 10, b: *size}
        parts:
          a_loss: &loss {use: starvation, population: a, gamma: 0.5}
          b_loss: {population: b, <<: *loss}
        run: {stop: 2}
    """)
    assert result.at(2, "a", "b") == near([10 * exp(-1)] * 2)


@pytest.mark.parametrize("encoding, line_end", [
    ("utf-8-sig", "\n"), ("utf-8", "\r\n"), ("utf-8", "\r"), ("utf-16", "\r\n"), ("cp1252", "\r\n"),
])
def test_model_files_in_any_encoding(patchflow, encoding, line_end):
    text = "doc: Café\nstocks:\n  lièvres: 3\nflows:\n  f: {to: lièvres, rate: 1}\nrun: {stop: 1}"
    saved = text.replace("\n", line_end).encode(encoding)
    assert patchflow.model(saved).out == patchflow.model(text).out


# Stocks and flows

def test_initial_reads_anything_that_has_a_value_at_the_start(patchflow):
    values = start(patchflow, """
        stocks: {c: feed + time, b: doubled + 1, a: 3}
        variables: {doubled: 2 * a}
        flows:
          feed: {to: c, rate: 10 * b}
        run: {start: -5}
    """)
    assert [values[name] for name in "abc"] == [3, 7, 65]


def test_a_negative_rate_runs_backwards(patchflow):
    result = patchflow.model("""
        stocks: {a: 1, b: 10}
        flows:
          drift: {from: a, to: b, rate: -0.5 * b}
        run: {stop: 2}
    """)
    assert result.at(2, "a", "b") == near([11 - 10 * exp(-1), 10 * exp(-1)])


def test_two_ports_may_share_a_stock(patchflow):
    result = patchflow.model("""
        stocks: {pike: 4}
        parts:
          cannibals: {use: predation, prey: pike, predator: pike, beta: 0.3, delta: 0.05}
          nowhere: {use: dispersal, source: pike, target: pike, mu: 5}
        run: {stop: 3, method: bdf}
    """)
    assert result.at(3, "pike") == near(4 / (1 + 0.25 * 4 * 3))


def test_a_stock_without_a_unit_fits_any(patchflow):
    result = patchflow.model("""
        stocks:
          foxes: {initial: 5, unit: fox}
          museum: 0
        flows:
          collected: {from: foxes, to: museum, rate: 1}
        run: {stop: 2}
    """)
    assert result.at(2, "museum") == near(2)


# Parts and overrides

NESTED = """
    components:
      pond:
        parameters: {depth: 1, volume: 10 * depth}
        stocks: {fish: volume}
        parts:
          loss: {use: starvation, population: fish, gamma: depth / 10}
        run: {stop: 77, select: [depth]}
      farm:
        parameters: {depth: 2}
        parts:
          upper: {use: pond, depth: depth}
          lower: {use: pond, depth: 2 * depth, loss.gamma: 0.7}
    parameters: {depth: 3}
    parts:
      plain: {use: farm}
      passed: {use: farm, depth: depth}
      deep: {use: farm, upper.depth: depth + 2, lower.loss.gamma: 0.9, lower.fish.initial: depth}
    variables: {gap: passed.lower.fish - plain.upper.volume}
"""


def test_values_are_read_in_the_enclosing_component(patchflow):
    values = start(patchflow, NESTED)
    assert [values[f"{farm}.upper.fish"] for farm in ("plain", "passed", "deep")] == [20, 30, 50]
    assert values["deep.upper.loss.gamma"] == 0.5
    assert values["deep.lower.fish"] == 3 and values["deep.lower.volume"] == 40
    assert values["gap"] == 60 - 20


def test_the_outermost_setting_wins(patchflow):
    values = start(patchflow, NESTED)
    assert (values["plain.lower.loss.gamma"], values["deep.lower.loss.gamma"]) == (0.7, 0.9)
    values = start(patchflow, NESTED, "--set", "deep.lower.loss.gamma=0.05")
    assert (values["plain.lower.loss.gamma"], values["deep.lower.loss.gamma"]) == (0.7, 0.05)


def test_an_override_reaches_what_derives_from_it_and_nothing_else(patchflow):
    values = start(patchflow, NESTED, "--set", "depth=2^3")
    assert [values[f"{farm}.upper.fish"] for farm in ("plain", "passed", "deep")] == [20, 80, 100]
    values = start(patchflow, NESTED, "--set", "plain.upper.volume=7")
    assert (values["plain.upper.fish"], values["plain.lower.fish"]) == (7, 40)


@pytest.mark.parametrize("setting", ["plain.upper.fish=6", "plain.upper.fish.initial=2 * depth"])
def test_set_gives_a_stock_its_start(patchflow, setting):
    assert start(patchflow, NESTED, "--set", setting)["plain.upper.fish"] == 6


def test_the_last_set_wins(patchflow):
    assert start(patchflow, NESTED, "--set", "depth=5", "--set=depth=6")["depth"] == 6


def test_run_settings_of_parts_are_ignored(patchflow):
    result = patchflow.model(NESTED, "--stop", 1)
    assert len(result.header()) == 7 and all(n.endswith(".fish") for n in result.header()[1:])


def test_ports_bind_through_enclosing_ports_and_into_parts(patchflow):
    result = patchflow.model("""
        components:
          lake:
            stocks: {fish: 8}
          otters:
            ports:
              food: {doc: What they eat}
            parts:
              meals: {use: harvesting, population: food, effort: 0.25}
            variables: {seen: 2 * food}
        parts:
          north: {use: lake}
          south: {use: lake}
          family: {use: otters, food: south.fish, doc: They live in the south}
        run: {stop: 4, select: ["*.fish", family.seen]}
    """)
    assert result.at(4, "north.fish", "south.fish", "family.seen") == near(
        [8, 8 * exp(-1), 16 * exp(-1)])


def test_a_part_can_be_made_steady_from_outside(patchflow):
    values = start(patchflow, """
        parts:
          wood: {use: lotka_volterra, rabbits.steady: true, foxes.steady: true, breeding.alpha: 0.2}
    """)
    assert (values["wood.rabbits"], values["wood.foxes"]) == near((20, 10))


def test_a_parameter_without_a_value_can_be_set_and_bounds_are_inclusive(patchflow):
    model = "parameters:\n  share: {min: 0, max: 1, unit: none, doc: A share}"
    for value in 0, 1:
        assert start(patchflow, model, "--set", f"share={value}")["share"] == value


# Extends

BASE = """
    parameters:
      k: {value: 0.5, min: 0}
    stocks:
      deer: {initial: 10, unit: deer}
      spare: 1
    flows:
      arrivals: {to: spare, rate: 1}
    parts:
      loss: {use: starvation, population: deer, gamma: k}
    run: {stop: 2, every: 1}
"""


@pytest.mark.parametrize("changes, deer, spare", [
    ("doc: No change", 10 * exp(-1), 3),
    ("parameters: {k: 1}", 10 * exp(-2), 3),
    ("stocks: {deer: 4}", 4 * exp(-1), 3),
    ("stocks: {deer: {unit: roe}}", 10 * exp(-1), 3),
    ("flows: {arrivals: {rate: 5}}", 10 * exp(-1), 11),
    ("flows: {arrivals: null}", 10 * exp(-1), 1),
    ("parts: {loss: {gamma: 3 * k}}", 10 * exp(-3), 3),
    ("parts: {loss: {use: disease, population: deer, zeta: 0.2}}", 2, 3),
    ("parts: {loss: null}", 10, 3),
    ("parts: {gain: {use: reproduction, population: deer, alpha: k}}", 10, 3),
])
def test_extends_merges_by_name(patchflow, changes, deer, spare):
    patchflow.write("base.yaml", BASE)
    result = patchflow.model(f"extends: base\n{changes}")
    assert result.at(2, "deer", "spare") == near([deer, spare])


def test_a_short_form_keeps_the_inherited_unit_and_bounds(patchflow):
    patchflow.write("base.yaml", BASE)
    ledger = patchflow.model("extends: base\nstocks: {deer: 4}", "--json", command="ledger").json()
    assert ledger["units"]["deer"]["start"] == 4
    assert patchflow.model("extends: base\nparameters: {k: -1}", status=1).says("'k'")


def test_run_settings_merge_through_a_chain_of_extends(patchflow):
    patchflow.write("base.yaml", BASE)
    patchflow.write("middle.yaml", "extends: base\nrun: {stop: 3}\nparameters: {k: 2}")
    result = patchflow.model("extends: middle\nrun: {start: 1}")
    assert result.column("time") == [1, 2, 3] and result.at(3, "deer") == near(10 * exp(-4))


def test_extending_leaves_the_original_alone(patchflow):
    patchflow.write("base.yaml", BASE)
    values = start(patchflow, """
        components:
          bigger: {extends: base, stocks: {deer: 99}}
        parts:
          changed: {use: bigger}
          original: {use: base}
    """)
    assert (values["changed.deer"], values["original.deer"]) == (99, 10)


# Finding a component

PLACES = ["models/sharks.yaml", "lib1/sharks.yml", "lib2/sharks.yaml", "env1/sharks.yaml",
          "env2/sharks.yaml"]


@pytest.mark.parametrize("first", range(len(PLACES) + 1))
def test_look_up_order(patchflow, first):
    """Beside the file, each --lib, PATCHFLOW_PATH, then the bundle: never the working folder."""
    for number, place in enumerate(PLACES):
        name = place if number >= first else place + ".off"
        patchflow.write(name, f"stocks: {{blacktip: {number}}}")
    patchflow.write("sharks.yaml", "stocks: {blacktip: 99}")
    patchflow.write("models/top.yaml", "parts: {reef: {use: sharks}}\nrun: {stop: 1}")
    result = patchflow("run", "models/top.yaml", "--lib", "lib1", "--lib", "lib2",
                       env={"PATCHFLOW_PATH": "env1:env2"})
    assert result.at(0, "reef.blacktip") == (first if first < len(PLACES) else 15)


def test_an_inline_component_comes_before_a_file(patchflow):
    patchflow.write("pond.yaml", "stocks: {n: 1}")
    values = start(patchflow, """
        components:
          pond: {stocks: {n: 2}}
        parts:
          inline: {use: pond}
          file: {use: pond.yaml}
    """)
    assert (values["inline.n"], values["file.n"]) == (2, 1)


def test_a_file_never_finds_itself(patchflow):
    patchflow.write("starvation.yaml", "extends: starvation\nparameters: {gamma: 0.5}")
    result = patchflow.model("""
        stocks: {n: 1}
        parts:
          hunger: {use: starvation, population: n}
        run: {stop: 2}
    """)
    assert result.at(2, "n") == near(exp(-1))


def test_every_path_is_relative_to_the_file_that_states_it(patchflow):
    patchflow.write("shared/data/sites.csv", "name,n\na,4\n")
    patchflow.write("shared/pond.yaml", "stocks: {n: 5}")
    patchflow.write("shared/base.yaml", """
        tables: {sites: data/sites.csv}
        stocks:
          n: {for: s in sites, initial: s.n}
        parts:
          inherited: {use: pond}
    """)
    patchflow.write("mine/data/sites.csv", "name,n\na,-1\n")
    patchflow.write("mine/pond.yaml", "stocks: {n: 6}")
    patchflow.write("mine/top.yaml",
                    "extends: ../shared/base.yaml\nparts: {own: {use: ./pond.yaml}}")
    result = patchflow("run", "mine/top.yaml", "--stop", 1)
    assert result.at(0, "n[a]", "inherited.n", "own.n") == [4, 5, 6]


# Run settings and selection

CLOCK = """
    parameters: {k: 1}
    stocks: {n: 0, next: 0}
    variables: {now: time}
    flows:
      tick: {to: n, rate: k}
"""


@pytest.mark.parametrize("settings, times", [
    ("--stop 1 --every 0.3", [0, 0.3, 0.6, 0.9, 1]),
    ("--stop 0.9 --every 0.3", [0, 0.3, 0.6, 0.9]),
    ("--stop 2.1 --every 0.7", [0, 0.7, 1.4, 2.1]),
    ("--stop 2 --every 5", [0, 2]),
    ("--start=-1.5 --stop 1 --every 1", [-1.5, -0.5, 0.5, 1]),
    ("--start 2000 --stop 2000.3 --every 0.1", [2000, 2000.1, 2000.2, 2000.3]),
    ("--start 10 --stop 510", list(range(10, 511))),
    ("--stop 100 --every 0.01", [k / 100 for k in range(10001)]),
])
def test_rows_fall_on_the_grid_and_at_the_stop(patchflow, settings, times):
    result = patchflow.model(CLOCK, *settings.split())
    assert result.column("time") == times
    assert result.column("n") == near([time - times[0] for time in times], abs=1e-9)


@pytest.mark.parametrize("patterns, columns", [
    ([], ["n", "next"]),
    (["n"], ["n"]),
    (["n*"], ["n", "next", "now"]),
    (["*k"], ["k", "tick"]),
    (["n", "n*t", "n"], ["n", "next"]),
    (["*"], ["k", "n", "next", "now", "tick"]),
])
def test_select_matches_whole_names(patchflow, patterns, columns):
    header = patchflow.model(CLOCK, "--stop", 1, *[f"--select={p}" for p in patterns]).header()
    assert header[0] == "time" and sorted(header[1:]) == columns


def test_select_on_the_command_line_replaces_the_files(patchflow):
    model = CLOCK + "    run: {stop: 1, select: [tick, now]}"
    assert patchflow.model(model).header() == ["time", "tick", "now"]
    assert patchflow.model(model, "--select", "n").header() == ["time", "n"]


def test_numbers_keep_twelve_digits(patchflow):
    values = start(patchflow, "stocks: {small: pi * 1e-200, plain: pi, large: pi * 1e200}")
    assert [values["small"], values["plain"], values["large"]] == near(
        [math.pi * 1e-200, math.pi, math.pi * 1e200], rel=5e-12)
