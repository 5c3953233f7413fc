"""check --units: what it accepts, what it infers, and how it explains a mismatch."""
import pytest
import yaml

BASE = """
parameters:
  m: {value: 0.1, unit: 1/day}
  r: {value: 0.1, unit: per year}
  lag: {value: 2, unit: days}
  span: {value: 2, unit: yr}
  K: {value: 50, unit: rabbit}
  mass: {value: 2, unit: kg}
  share: {value: 0.5, unit: 1}
stocks:
  n: {initial: 10, unit: rabbits}
  kits: {initial: 0, unit: rabbits}
  foxes: {initial: 1, unit: fox}
run: {stop: 1, unit: year}
"""


def check(patchflow, text, *flags, status=0):
    return patchflow.model(text, "--units", *flags, command="check", status=status)


def extended(patchflow, text, *flags, status=0):
    patchflow.write("base.yaml", BASE)
    return check(patchflow, f"extends: base\n{text}", *flags, status=status)


def loss(rate):
    return f'flows: {{loss: {{from: n, rate: "{rate}"}}}}\n'


def inferred(result):
    assert result.err == ""
    return result.json()["units"]


def test_every_bundled_system_passes(patchflow, repository):
    for file in (repository / "systems").glob("*.yaml"):
        if "system" not in yaml.safe_load(file.read_text()):
            assert patchflow("check", file.stem, "--units").err == ""


@pytest.mark.parametrize("rate", [
    "r * n", "0.1 * n", "3", "0.02 * n * foxes", "r * (n + 1)", "n / span", "n / span / 2",
    "365.25 * m * n", "m * n * 365", "0.001 * m * n * 365.25", "n / (lag / 365.25)", "0 * m * n",
    "r * n * (1 - n / K)", "r * n * (1 - n / 100)", "r * n * exp(-n / K)", "r * sqrt(n * K)",
    "r * n^2 / K", "r * n * (n / K)^share", "r * n * 2^(time / span)", "r * min(n, K, 3)",
    "r * n * (1 + 0.5 * sin(2 * pi * time))", "if(n > K, r * n, 0)", "r * delay(n, span, K)",
    "r * smooth(n, span)", "step(r * n, span)", "ramp(r * r * K, span)", "pulse(K, span, span)",
    "r * n * (mod(time, 1) < 0.5)", "r * ratio(n, foxes) * foxes",
])
def test_sound_rates(patchflow, rate):
    assert extended(patchflow, loss(rate)).err == ""


@pytest.mark.parametrize("text, phrases", [
    (loss("m * n"),
     ["the rate of 'loss' is in rabbits/day, but must be in rabbits/year", "365.25"]),
    (loss("r * foxes"), ["fox/year", "rabbits/year"]),
    (loss("n"), ["is in rabbits, but"]),
    (loss("0.5 * m * n"), ["lacks a factor in day/year", "multiply by 365.25"]),
    (loss("m * n / 365.25"), ["multiply by 365.25"]),
    (loss("m * n * (1 - n / 100)"), ["multiply by 365.25"]),
    (loss("if(n > K, 1, 0.5) * m * n"), ["multiply by 365.25"]),
    (loss("r * n * sin(2 * pi * time / lag)"), ["365.25"]),
    (loss("r * (n + foxes)"), ["'+'", "rabbits", "fox"]),
    (loss("if(n > mass, 1, 0)"), ["'>'", "rabbits", "kg"]),
    (loss("if(n > 1, r * n, m * n)"), ["'if'", "365.25"]),
    (loss("r * max(n, foxes)"), ["'max'"]),
    (loss("r * n * exp(n)"), ["the argument of 'exp'", "dimensionless"]),
    (loss("r * n * log(mass)"), ["the argument of 'log'", "kg"]),
    (loss("r * n * 2^lag"), ["an exponent"]),
    (loss("r * n * (1 - n / mass)"), ["added to a ratio", "rabbits/kg"]),
    (loss("r * delay(n, lag)"), ["the lag", "365.25"]),
    (loss("r * smooth(n, lag)"), ["365.25"]),
    (loss("step(r * n, lag)"), ["365.25"]),
    (loss("pulse(foxes, span, span)"), ["fox/year"]),
    ("stocks: {n: mass}", ["the initial value of 'n'"]),
    ("parameters: {K: {min: mass}}", ["the 'min' of 'K'"]),
    ("run: {stop: lag}", ["the run's 'stop'", "365.25"]),
    ("variables: {v: {value: mass, unit: g}}", ["kg", "times 1000"]),
    ("variables: {v: {value: 1, unit: kg/(day}}", ["cannot read the unit"]),
    ("events: {e: {at: lag, set: {n: 0}}}", ["the 'at' of 'e'"]),
    ("events: {e: {every: 1 year, set: {r: m}}}", ["the value set by 'e'"]),
    ("events: {e: {when: n < foxes, set: {n: 0}}}", ["'<'"]),
    ("events: {e: {at: 1, move: {from: n, to: kits, amount: foxes}}}", ["the amount of 'e'"]),
    ("flows: {f: {from: n, to: {kits: r, n: rest}, rate: r * n}}", ["a share of 'f'"]),
    ("flows: {f: {from: n, to: {kits: share, n: rest}, rate: m * n}}", ["the rate of 'f'"]),
    ("conserve: {all: n + foxes}", ["'+' in 'all'"]),
    ("functions: {f: {of: [x, y], value: x + y}}\nvariables: {v: 'f(n, foxes)'}", ["'+' in 'v'"]),
    ("lookups: {f: [[0, 1], [1, 2]]}\nvariables: {v: f(n) + f(foxes)}", ["argument of a lookup"]),
    ("tables: {t: [{name: a, x: 1}]}\n"
     "variables: {u: 'sum(s.x + n for s in t)', v: 't[a].x + mass'}",
     ["'+' in 'v'"]),
    ("tables: {t: [{name: a, x: 1}]}\nvariables: {u: {for: s in t if K > mass, value: 1}}",
     ["'>'"]),
    ("parts: {p: {use: logistic_growth, population: n, r: r, K: mass}}",
     ["model.yaml:2", "'p.K' is in kg, but must be in rabbits"]),
    ("parts: {p: {use: starvation, population: n, gamma: m}}",
     ["model.yaml:2", "'p.gamma'", "365.25"]),
    ("parts: {p: {use: material_delay, tau: lag}}", ["'p.tau'", "365.25"]),
    ("parts: {p: {use: saturating_predation, prey: n, predator: foxes, beta: 1, delta: 1, "
     "handling: span}}", ["'p.handling' is in year, but must be in year*fox/rabbits"]),
])
def test_mismatches(patchflow, text, phrases):
    result = extended(patchflow, text, status=1)
    assert result.says(*phrases) and result.err.count("error:") == 1
    patchflow("check", "model.yaml")


def test_a_length_of_time_is_in_the_unit_of_the_run(patchflow):
    daily = "run: {unit: day}\n"
    assert extended(patchflow, daily + loss("n / 2 weeks")).err == ""
    assert extended(patchflow, daily + loss("m * (n + 2 weeks)"), status=1).says("rabbits", "day")


def test_a_pulse_in_discrete_time(patchflow):
    stepped = "run: {method: euler, dt: 0.5}\n"
    assert extended(patchflow, stepped + loss("pulse(K, span, span)")).err == ""
    assert extended(patchflow, stepped + loss("pulse(mass, span, span)"), status=1).says("kg/year")


def test_a_column_keeps_its_unit_in_a_part(patchflow):
    assert extended(patchflow, """
tables: {diet: [{name: a, attack: 1, handling: 1, efficiency: 0.5}]}
stocks: {food: {for: d in diet, initial: 1, unit: rabbits}}
parts: {p: {use: diet_consumption, diet: diet, prey: "food[*]", predator: n, waste: kits}}
variables: {v: "diet[a].efficiency + mass"}
""", status=1).says("a share of 'p.eating[*]'", "kg")


def test_a_parameter_without_a_unit_cannot_hide_a_mismatch(patchflow):
    text = loss("k * m * n") + "parameters: {k: 2}"
    assert extended(patchflow, text).says("warning", "'k' must include a factor in day/year")
    assert extended(patchflow, text, "--set", "k=365").err == ""


def test_a_conversion_may_stand_apart_from_other_numbers(patchflow):
    text = loss("0.001 * yearly * n") + "variables: {yearly: 365.25 * m}"
    assert inferred(extended(patchflow, text, "--json"))["yearly"] == "1/year"


def test_one_component_serves_any_species(patchflow):
    units = inferred(extended(patchflow, """
functions: {holling: {of: [x, half], value: x / (half + x)}}
variables: {fed: "holling(n, K) * holling(mass, 1)", scaled: mass^-0.25}
parts:
  a: {use: logistic_growth, population: n, r: 1, K: 9}
  b: {use: logistic_growth, population: foxes, r: 1, K: 9}
  hunt: {use: saturating_predation, prey: n, predator: foxes, beta: 1, delta: 1, handling: 1}
  load: {use: parasitism, host: foxes, parasite: n, virulence: 1,
         fecundity: 1, half_saturation: 1, k: 1}
""", "--json"))
    assert [units[name] for name in ("a.K", "b.K", "a.r", "b.growth", "fed", "scaled")] == [
        "rabbits", "fox", "1/year", "fox/year", "1", "1/kg^0.25"]
    assert units["hunt.beta"] == "1/(year*fox)" and units["hunt.handling"] == "year*fox/rabbits"


@pytest.mark.parametrize("a, b, are_same", [
    ("foxes", "Fox", True), ("wolf", "wolves", True), ("flies", "fly", True),
    ("hare", "hares", True),
    ("people", "person", True), ("larvae", "larva", True), ("grass", "grasses", True),
    ("g m-2 d-1", "g/m^2/day", True), ("g·m⁻²", "grams per m2", True), ("kg.m-2", "kg/m**2", True),
    ("mg/kg day", "mg/(kg*day)", True), ("/yr", "year^-1", True),
    ("person-days", "day*person", True),
    ("m^(1/2)", "m^0.5", True), ("dimensionless", "1", True), ("-", "kg/kg", True),
    ("mmol N/m³", "N*mmol/m^3", True), ("särki", "särki", True),
    ("CO2", "CO^2", False), ("mg", "Mg", False), ("ms", "m", False), ("hare", "ha", False),
    ("1000 fish", "fish", False), ("%", "1", False), ("ha", "m^2", False), ("g C", "g N", False),
])
def test_spellings(patchflow, a, b, are_same):
    result = check(patchflow, f"""
        parameters: {{a: {{value: 1, unit: "{a}"}}, b: {{value: a, unit: "{b}"}}}}
    """, status=0 if are_same else 1)
    assert "cannot read" not in result.err


def test_time_is_inferred_where_the_run_has_no_unit(patchflow):
    timeless = "run: {unit: null}\n"
    units = inferred(extended(patchflow, timeless + loss("m * n"), "--json"))
    assert units["loss"] == "rabbits/day"
    assert extended(patchflow, timeless + loss("foxes"), status=1).says("only if time is in")
    both = "flows: {a: {to: n, rate: m * n}, b: {to: n, rate: r * n}}"
    assert extended(patchflow, timeless + both, status=1).says("365.25")
    units = inferred(patchflow("check", "lotka_volterra", "--units", "--json"))
    assert units["breeding.alpha"] == "1/time"


def test_what_cannot_be_known_is_left_out(patchflow):
    result = check(patchflow, """
        parameters: {k: 1, unused: 1}
        stocks: {x: 1, y: 1}
        flows: {a: {to: x, rate: k * x}, b: {from: x, rate: 0.1 * x * y}}
        run: {unit: day}
    """, "--json")
    assert inferred(result) == {"k": "1/day"}


def test_rows_with_different_units_get_a_warning(patchflow):
    assert check(patchflow, """
        tables: {t: {range: [1, 2]}}
        stocks: {n: {for: i in t, initial: 1, unit: fox}}
    """, "--set", "n[1].unit=hare").says("rows of 'n[*]' differ")


def test_a_long_chain(patchflow):
    chain = "".join(f"  v{i}: v{i - 1}\n" for i in range(1500, 0, -1))
    units = inferred(check(patchflow, f"variables:\n{chain}  v0: {{value: 1, unit: kg}}", "--json"))
    assert units["v1500"] == "kg"


@pytest.mark.parametrize("first, second, status", [
    ("rabbit", "rabbits", 0), ("g/m^2", "grams m-2", 0), ("g", "kg", 1), ("(", "((", 1)])
def test_a_flow_joins_two_spellings_of_a_unit(patchflow, first, second, status):
    patchflow.model("""
        stocks: {a: {initial: 1, unit: "%s"}, b: {initial: 0, unit: "%s"}}
        flows: {f: {from: a, to: b, rate: a}}
    """ % (first, second), command="check", status=status)


def test_the_rows_of_a_lookup_share_their_units(patchflow):
    patchflow.write("rain.csv", "site,x,y\na,0,1\na,1,2\nb,0,3\nb,1,4\n")
    text = """
tables: {sites: [a, b]}
lookups: {rain: {for: s in sites, file: rain.csv, where: {site: s}}}
variables: {wet: {for: s in sites, value: "rain[s](time) + mass"}, last: "%s"}
"""
    assert inferred(extended(patchflow, text % "rain[b](span)", "--json"))["last"] == "kg"
    assert extended(patchflow, text % "rain[b](lag)", status=1).says("argument of a lookup")
