"""Split flows, conserved totals, and events over rows."""
from math import exp

import pytest
from pytest import approx

GRAZED = """
    parameters: {excreted: 0.2, leak: 0, feeding: P}
    stocks: {P: 10, Z: 0, N: 0, D: 0}
    flows:
      grazing: {from: P, to: {Z: 0.3, N: excreted, D: rest}, rate: feeding}
      sinking: {from: P, rate: leak * P}
    conserve:
      nitrogen: P + Z + N + D
    run: {stop: 2, every: 1}
"""

COHORTS = """
    tables: {ages: {range: [1, 3]}}
    stocks: {n: {for: a in ages, initial: 10 ^ a}}
    events:
      birthday:
        for: a in ages if a < 3
        every: 1
        move: {from: "n[a]", to: "n[a + 1]", amount: "n[a]"}
        %s
    run: {stop: 1, every: 1}
"""


def extended(patchflow, more, *arguments, **options):
    patchflow.write("grazed.yaml", GRAZED)
    return patchflow.model("extends: grazed\n" + more, *arguments, **options)


# ---- Split flows

def test_a_split_flow_and_its_ledger(patchflow):
    eaten = 10 * (1 - exp(-2))
    run = patchflow.model(GRAZED, "--select=*")
    assert run.at(2, "Z", "N", "D", "grazing", "nitrogen") == approx(
        [0.3 * eaten, 0.2 * eaten, 0.5 * eaten, 10 - eaten, 10], rel=1e-6)
    ledger = patchflow.model(GRAZED, "--json", command="ledger").json()
    assert ledger["stocks"]["P"]["flows"]["grazing"] == approx(-eaten)
    assert ledger["stocks"]["Z"]["flows"] == approx({"grazing": 0.3 * eaten})
    assert ledger["units"][""]["sinks"] == 0
    assert ledger["conserved"]["nitrogen"] == approx({"start": 10, "end": 10})


def test_the_whole_is_what_an_empty_stock_really_gives(patchflow):
    run = patchflow.model(GRAZED, "--set", "P.negative=prevent", "--set", "feeding=8", "--select=*")
    assert run.column("grazing") == [8, 8, 0]
    assert run.at(2, "Z", "N", "D") == approx([3, 2, 5])


@pytest.mark.parametrize("to, status, message", [
    ("{Z: 0.3, N: 0.3}", 1, "shares of 'grazing' is 0.6, but it must be 1"),
    ("{Z: -0.1, N: rest}", 1, "share of 'Z' in 'grazing' is -0.1"),
    ("{Z: rest, N: rest}", 1, "only one share"),
    ("{Z: 0.5, N: time, D: rest}", 3, "at time 0.5 the sum of the shares of 'grazing'"),
    ("{}", 1, "'to' has no stocks")])
def test_shares_must_add_to_one(patchflow, to, status, message):
    assert extended(patchflow, f"flows: {{grazing: {{to: {to}}}}}", status=status).says(message)


def test_a_split_flow_is_one_flow_with_branches(patchflow):
    assert patchflow.model(GRAZED, "--json", command="check").json()["flows"] == 2
    equations = patchflow.model(GRAZED, command="equations").out
    assert "d(Z)/dt = grazing.Z\n" in equations and "grazing.Z = 0.3 * grazing\n" in equations
    assert patchflow.model(GRAZED, command="diagram").out.count("class=flow") == 2


# ---- Conserved totals

def test_a_leak_at_the_start_is_an_error_in_the_model(patchflow):
    run = patchflow.model(GRAZED, "--set", "leak=0.1", command="check", status=1)
    assert run.says("'nitrogen'", "'sinking' (-1)") and "'grazing" not in run.err


def test_a_later_leak_stops_the_run(patchflow):
    run = patchflow.model(GRAZED, "--set", "leak=step(0.1, 1.5)", status=3)
    assert run.says("at time 1.5 the total 'nitrogen'", "'sinking'")
    assert run.column("time") == [0, 1]


def test_exceptions(patchflow):
    run = extended(patchflow, "conserve: {nitrogen: {except: [sinking]}}", "--set", "leak=1")
    assert run.at(1, "P") == approx(10 * exp(-2), rel=1e-6)
    assert extended(patchflow, "conserve: {nitrogen: {except: [sinkin]}}", status=1).says(
        "did you mean 'sinking'")


def test_events_must_conserve_on_balance(patchflow):
    events = """events:
      take: {at: 1, set: {P: P - 1}}
      give: {at: 1, set: {D: D + %s}}
    """
    assert extended(patchflow, events % 1, "--select=nitrogen").at(2, "nitrogen") == approx(10)
    assert extended(patchflow, events % 3, status=3).says("gains 2", "'take' (-1), 'give' (+3)")


@pytest.mark.parametrize("total", ["P * Z", "P + time", "max(P, Z)", "P + sinking", "time * P"])
def test_a_total_is_a_weighted_sum(patchflow, total):
    run = extended(patchflow, f'conserve: {{nitrogen: "{total}"}}', status=1)
    assert run.says("not a weighted sum")


FEEDING = """
    components:
      eating:
        ports: [food, eater]
        parameters: {gain: 0.5}
        flows:
          eaten: {from: food, rate: food}
          grown: {to: eater, rate: gain * eaten}
        conserve: {mass: food + 2 * eater}
    tables: {ponds: [a, b]}
    stocks: {algae: {for: p in ponds, initial: 1}, fish: 0}
    flows: {stocking: {to: fish, rate: 1}}
    parts: {eat: {for: p in ponds, use: eating, food: "algae[p]", eater: fish}}
    conserve: {all: {total: "mean(algae[*]) + fish", except: stocking}}
    run: {stop: 1}
"""


def test_a_total_binds_only_its_own_instance(patchflow):
    assert patchflow.model(FEEDING).at(1, "fish") == approx(2 - exp(-1), rel=1e-6)
    assert patchflow.model(FEEDING, "--set", "eat[b].gain=1", status=1).says("'eat[b].mass'")


def test_one_scenario_of_a_pack_may_leak(patchflow):
    patchflow.write("model.yaml", FEEDING)
    patchflow.write("study.yaml", """
        system: model.yaml
        sweep: {"eat[b].gain": [0.5, 0.5, 0.6, 0.5]}
    """)
    rows = patchflow("batch", "study.yaml", status=None).rows()
    assert [row["status"] == "ok" for row in rows] == [True, True, False, True]


# ---- Events over rows

@pytest.mark.parametrize("key, ends, warns", [
    ("together: true", [0, 10, 1100], False), ("together: false", [0, 0, 1110], False),
    ("", [0, 0, 1110], True)])
def test_rows_together_or_in_turn(patchflow, key, ends, warns):
    run = patchflow.model(COHORTS % key)
    assert run.at(1, "n[1]", "n[2]", "n[3]") == ends
    assert ("'birthday[2]' reads what an earlier row" in run.err) == warns


def test_the_instances_of_a_part_fire_together(patchflow):
    run = patchflow.model("""
        components:
          ageing:
            ports: [young, old]
            events:
              cull: {at: 1, set: {young: young / 2}}
              birthday: {at: 1, together: true, move: {from: young, to: old, amount: young}}
        tables: {ages: {range: [1, 3]}}
        stocks: {n: {for: a in ages, initial: 10 ^ a}}
        parts: {age: {for: a in ages if a < 3, use: ageing, young: "n[a]", old: "n[a + 1]"}}
        run: {stop: 1}
    """)
    assert run.at(1, "n[1]", "n[2]", "n[3]") == [0, 5, 1050]


def test_sbml_refuses_rows_together(patchflow):
    run = patchflow.model(COHORTS % "together: true", command="export", status=1)
    assert run.says("'together: true'", "birthday")


def test_a_leak_that_grows_from_nothing_is_named_alone(patchflow):
    run = patchflow.model("""
        stocks: {a: 10, b: 0}
        flows:
          taken: {from: a, rate: 0.3 * a}
          leak: {from: a, rate: "ramp(1, 2)"}
          given: {to: b, rate: 0.3 * a}
        conserve: {mass: a + b}
        run: {stop: 3}
    """, status=3)
    assert run.says("at time 2 ", "it begins to lose through 'leak'\n")


@pytest.mark.parametrize("stated, warns", [("", True), ("together: false,", False)])
def test_the_instances_of_a_part_are_rows_that_can_cascade(patchflow, stated, warns):
    run = patchflow.model("""
        tables: {ages: {range: [0, 2]}}
        components:
          ageing:
            ports: [young, old]
            events: {birthday: {%s at: 1, move: {from: young, to: old, amount: young}}}
        stocks: {n: {for: a in ages, initial: 1}}
        parts: {cohort: {use: ageing, for: a in ages if a < 2, young: "n[a]", old: "n[a + 1]"}}
        run: {stop: 1, every: 1}
    """ % stated)
    assert run.at(1, "n[0]", "n[1]", "n[2]") == [0, 0, 3]
    assert ("'cohort[1].birthday' reads what an earlier row" in run.err) == warns
