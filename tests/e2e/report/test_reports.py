"""What run, ledger, check, equations and library write."""
import math
import random
import re

import pytest
import yaml
from pytest import approx

DECAY = """
    parameters: {k: log(2) / half_life, half_life: 2}
    stocks:
      n: {initial: 8, unit: atom}
    flows:
      decay: {from: n, rate: k * n}
    run: {stop: 4, every: 2}
"""

ODD_NAMES = r"""
    tables:
      sites: ["a,b", 'the "Moor"', "=1+1", "-3", Forêt]
    stocks:
      n: {for: s in sites, initial: 1}
    run: {stop: 1, every: 1}
"""


def lines(result):
    """Standard output, without indents or the spaces that align columns."""
    return [" ".join(line.split()) for line in result.out.splitlines()]


def shows(result, *wanted):
    missing = [line for line in wanted if line not in lines(result)]
    assert not missing, f"{missing} not in:\n{result.out}"
    return True


# ---- Rows

def test_values_have_twelve_digits_and_times_fifteen(patchflow):
    result = patchflow.model("stocks: {n: 2 / 3}", "--start", "2000", "--stop", "2000.2",
                             "--every", "1/12")
    assert result.out == ("time,n\n2000,0.666666666667\n2000.08333333333,0.666666666667\n"
                          "2000.16666666667,0.666666666667\n2000.2,0.666666666667\n")


def test_the_header_is_quoted(patchflow):
    assert patchflow.model(ODD_NAMES).header() == [
        "time", "n[a,b]", 'n[the "Moor"]', "n[=1+1]", "n[-3]", "n[Forêt]"]


@pytest.mark.parametrize("layout", [[], ["--long"]])
def test_no_header_without_a_row(patchflow, layout):
    assert patchflow.model("""
        stocks: {n: {steady: true}}
        flows: {gain: {to: n, rate: 1}}
        run: {stop: 1}
    """, *layout, status=3).out == ""


def test_long_rows_have_a_column_for_each_loop_variable(patchflow):
    result = patchflow.model("""
        components:
          site:
            tables: {species: [fox, hare]}
            stocks: {n: {for: k in species, initial: 1}}
        tables: {sites: [north], ages: {range: [1, 1]}}
        stocks:
          plain: 5
          cohort: {for: "a in ages, s in sites", initial: 2}
        parts: {region: {use: site, for: s in sites}}
        run: {stop: 1, every: 1}
    """, "--long")
    assert result.out.splitlines() == ["time,name,a,s,k,value"] + [
        f"{time},{row}" for time in (0, 1) for row in (
            "plain,,,,5", "cohort,1,north,,2", "region.n,,north,fox,1", "region.n,,north,hare,1")]


def test_long_headings_are_unique(patchflow):
    result = patchflow.model("""
        components:
          site:
            tables: {inner: [b]}
            stocks: {n: {for: s in inner, initial: 1}}
        tables: {outer: [a]}
        parts: {region: {use: site, for: s in outer}}
        stocks: {m: {for: "s_2 in outer, name in outer, value in outer", initial: 1}}
        run: {stop: 1}
    """, "--long")
    assert result.header() == ["time", "name", "s", "s_3", "s_2", "name_2", "value_2", "value"]
    assert result.out.splitlines()[1:3] == ["0,region.n,a,b,,,,1", "0,m,,,a,a,a,1"]


def test_row_names_stay_text_in_a_spreadsheet(patchflow):
    rows = patchflow.model(ODD_NAMES, "--long").rows()
    assert [row["s"] for row in rows[:5]] == ["a,b", 'the "Moor"', "'=1+1", "-3", "Forêt"]


@pytest.mark.parametrize("method", ["adams", "bdf", "euler"])
def test_stats_name_only_the_method_that_ran(patchflow, method):
    step = ["--dt", "0.5"] if method == "euler" else []
    stats = patchflow.model(DECAY, "--stats", "--method", method, *step).err
    assert re.findall("adams|bdf|euler", stats) == [method]
    assert "(8 steps)" in stats if step else "rate evaluations" in stats


# ---- Ledger

def ledger(patchflow, model):
    """The ledger as JSON, after checking that each of its accounts adds up."""
    books = patchflow.model(model, "--json", command="ledger").json()
    for stock in books["stocks"].values():
        assert stock["start"] + sum(stock["flows"].values()) == approx(stock["end"], abs=1e-5)
        assert abs(stock["imbalance"]) < 1e-5
    for unit in books["units"].values():
        assert unit["start"] + unit["sources"] - unit["sinks"] == approx(unit["end"], abs=1e-5)
        assert abs(unit["imbalance"]) < 1e-5
    return books


def traffic(books):
    return {name: [unit["sources"], unit["sinks"]] for name, unit in books["units"].items()}


def test_flows_in_the_ledger(patchflow):
    books = ledger(patchflow, """
        stocks:
          wild: {initial: 100, unit: fox}
          caged: {initial: 0, unit: fox}
          tally: 0
          idle: 3
        flows:
          births: {to: wild, rate: 4}
          trapped: {from: wild, to: caged, rate: 3}
          shot: {from: wild, to: tally, rate: 1}
          backwards: {from: caged, rate: -0.25}
          loop: {from: wild, to: wild, rate: 7}
        run: {stop: 2}
    """)
    assert {name: stock["flows"] for name, stock in books["stocks"].items()} == {
        "wild": approx({"births": 8, "trapped": -6, "shot": -2, "loop": 0}),
        "caged": approx({"trapped": 6, "backwards": 0.5}), "tally": approx({"shot": 2}), "idle": {}}
    assert traffic(books) == {"fox": approx([8, 1.5]), "": approx([2, 0])}


def test_events_in_the_ledger(patchflow):
    books = ledger(patchflow, """
        stocks:
          a: {initial: 100, unit: fox}
          b: {initial: 0, unit: fox}
          tally: 0
        events:
          stock: {at: 0, set: {a: a + 16}}
          cull: {at: 1, set: {a: a - 8}}
          carry: {every: 1, move: {from: a, to: b, amount: 2}}
          count: {at: 1, move: {from: a, to: tally, amount: 1}}
          never: {at: 9, set: {b: 0}}
        run: {stop: 2}
    """)
    assert books["stocks"]["a"]["start"] == 100
    assert books["stocks"]["a"]["flows"] == {"stock": 16, "cull": -8, "carry": -4, "count": -1}
    assert books["stocks"]["b"]["flows"] == {"carry": 4, "never": 0}
    assert traffic(books) == {"fox": [16, 9], "": [1, 0]}


def test_each_instance_of_an_event_has_one_entry(patchflow):
    books = ledger(patchflow, """
        tables: {farms: {range: [1, 2]}}
        stocks:
          n: {for: f in farms, initial: 10}
          market: 0
        events:
          sale:
            for: f in farms
            at: 1
            set: {market: market + 10}
            move: {from: "n[f]", to: market, amount: f}
        run: {stop: 2}
    """)
    assert books["stocks"]["market"]["flows"] == {"sale[1]": 11, "sale[2]": 12}
    assert traffic(books) == {"": [20, 0]}


def test_the_ledger_for_people(patchflow):
    result = patchflow.model("""
        stocks:
          pond: {initial: 100, unit: fish}
          net: 0
        flows:
          catch: {from: pond, to: net, rate: 1.25}
        events:
          restock: {at: 1, set: {pond: pond + 20}}
        run: {stop: 2, method: euler, dt: 0.5, every: 1}
    """, command="ledger")
    assert result.out == """\
Ledger from time 0 to 2

pond (fish)
  start              100
    catch             -2.5
    restock (event)  +20
  end                117.5
  imbalance            0

net
  start                0
    catch             +2.5
  end                  2.5
  imbalance            0

unit       start  sources  sinks    end  imbalance
fish         100     20      2.5  117.5          0
(no unit)      0      2.5    0      2.5          0
"""


def test_ledger_json_takes_any_name(patchflow):
    assert list(ledger(patchflow, ODD_NAMES)["stocks"])[:2] == ["n[a,b]", 'n[the "Moor"]']


@pytest.mark.parametrize("command", ["ledger", "equations", "library"])
def test_control_characters_never_reach_the_terminal(patchflow, command):
    result = patchflow.model(r"""
        doc: "plain \e[2J"
        tables: {sites: ["a\e[31m"]}
        stocks: {n: {for: s in sites, initial: 1, unit: "\e[5m", doc: "\a"}}
        run: {stop: 1}
    """, command=command)
    assert "\ufffd[" in result.out and not re.search("[\a\x1b]", result.out)


# ---- Check

def test_check_counts_instances(patchflow):
    counts = {"stocks": 12, "flows": 48, "parts": 4 + 4 * 7 + 8, "events": 0}
    assert patchflow("check", "four_regions", "--json").json() == counts
    assert lines(patchflow("check", "four_regions")) == [f"{k} {n}" for k, n in counts.items()]


def test_a_lib_that_is_no_folder(patchflow):
    patchflow.write("file.yaml", "")
    result = patchflow("check", "three_tier", "--lib", "absent", "--lib", "file.yaml", status=1)
    assert result.says("'absent': there is no such folder", "'file.yaml': it is not a folder")


# ---- Equations

def equations(patchflow, model, *arguments):
    return patchflow.model(model, *arguments, command="equations")


def test_equations_in_full(patchflow):
    assert equations(patchflow, DECAY, "--set", "n=4 * half_life").out == f"""\
Stocks
  d(n)/dt = -decay

Flows
  decay = k * n

Parameters
  k = log(2) / half_life = {math.log(2) / 2:.12g}
  half_life = 2

Initial values
  n = 4 * half_life = 8
"""


@pytest.mark.parametrize("written, printed", [
    ("((a + b)) + (c - a)", "a + b + c - a"), ("a - (b - c)", None), ("(a + b) * c", None),
    ("(a * b) / (c * a)", "a * b / (c * a)"), ("a + (b * c)", "a + b * c"), ("-a^2", None),
    ("(-a)^2", None), ("a ** (b ** c)", "a^b^c"), ("(a^b)^c", None), ("a^(-b)", "a^-b"),
    ("-(a + b)", None), ("-(-a)", None), ("(a < b) == (b < c)", None), ("(not a) + 1", None),
    ("not (a < b) and (b or c)", "not a < b and (b or c)"), ("not (a and b)", None),
    ("if((a > 1), (b + c), sin(pi * time))", "if(a > 1, b + c, sin(pi * time))"),
    ("not (-a * b)", None), ("delay(a, 0.1) * 1.23456789012345", None),
])
def test_only_the_parentheses_needed(patchflow, written, printed):
    model = f"stocks: {{a: 1, b: 2, c: 3}}\nvariables: {{x: '{written}'}}"
    assert shows(equations(patchflow, model), f"x = {printed or written}")


def random_expression(generator, depth):
    if depth == 0:
        return generator.choice("abc")
    left, right = (random_expression(generator, generator.randrange(depth)) for _ in range(2))
    operator = generator.choice(["+", "-", "*", "/", "^", "<", "==", "and", "or", "not", "neg"])
    if operator in ("not", "neg"):
        return f"(not {left})" if operator == "not" else f"(-{left})"
    return f"({left} {operator} {right})"


def test_printed_expressions_mean_the_same(patchflow):
    def model(expressions):
        return yaml.safe_dump({"stocks": {"a": 1.3, "b": 0.7, "c": 2.1}, "run": {"stop": 1},
                               "variables": expressions})

    def values(expressions):
        row = patchflow.model(model(expressions), "--select", "x*", "--every", "1").rows()[0]
        return {name: float(value) for name, value in row.items()}

    generator = random.Random(1)
    written = {f"x{i}": random_expression(generator, 5) for i in range(500)}
    found = re.findall(r"(x\d+) = (.*)", equations(patchflow, model(written)).out)
    assert values(dict(found)) == approx(values(written), rel=1e-9, nan_ok=True)


def test_cells_and_aggregates_print_in_place(patchflow):
    result = equations(patchflow, """
        tables: {sites: [{name: a, k: -2}, {name: b, k: 3}]}
        stocks: {n: {for: s in sites, initial: s.k^2}}
        parts: {loss: {use: starvation, for: s in sites, population: "n[s]", gamma: 0.5}}
        variables:
          share: {for: s in sites, value: "n[s] / sum(n[*])"}
          most: max(s.k * n[s] for s in sites)
    """)
    assert shows(
        result,
        "n[a] = (-2)^2 = 4", "share[b] = n[b] / sum(n[a], n[b])",
        "most = max(-2 * n[a], 3 * n[b])", "loss[*].gamma = 0.5",
        "loss[b].deaths = loss[*].gamma * n[b]", "d(n[b])/dt = -loss[b].deaths")


def test_a_shared_aggregate_is_printed_once(patchflow):
    result = equations(patchflow, """
        tables: {sites: {range: [1, 3000]}}
        stocks: {n: {for: s in sites, initial: 1}}
        flows: {crowding: {for: s in sites, from: "n[s]", rate: "n[s] * mean(n[*])"}}
        events: {cull: {for: s in sites, when: "sum(n[*]) > 5000", set: {"n[s]": 0}}}
    """)
    members = ", ".join(f"n[{i}]" for i in range(1, 3001))
    assert shows(result, "crowding[7] = n[7] * mean#1", "cull[7]: when sum#2 > 5000",
                 f"mean#1 = mean({members})", f"sum#2 = sum({members})")
    assert result.out.count("n[1], n[2]") == 2


def test_equations_show_how_stocks_start_and_what_happens_to_them(patchflow):
    result = equations(patchflow, """
        lookups: {rain: {points: [[0, 1], [2, 3]], between: step, repeat: true}}
        stocks:
          lake: {steady: true, negative: prevent}
          sea: {initial: -1, negative: allow}
        flows:
          fall: {to: lake, rate: rain(time)}
          river: {from: lake, to: sea, rate: lake}
        events:
          drain: {at: [1, 2], set: {lake: lake / 2}}
          pump: {every: 1, at: 5, until: 9, move: {from: sea, to: lake, amount: 2}}
    """)
    assert shows(
        result,
        "d(lake)/dt = fall - river # negative: prevent", "d(sea)/dt = river # negative: allow",
        "lake = 1 # steady: this is only the guess", "sea = -1", "fall = rain(time)",
        "rain: 2 points from x = 0 to 2, step, repeating", "drain: at 1, 2", "set lake = lake / 2",
        "pump: every 1, first at 5, until 9", "move 2 from sea to lake")


def test_lookups_of_one_name_are_told_apart(patchflow):
    result = equations(patchflow, """
        components:
          site:
            lookups: {rain: {points: [[0, 1], [1, 1]]}}
            variables: {wet: rain(time)}
        lookups: {rain: {points: [[0, 1], [9, 2]]}}
        parts:
          north: {use: site, rain: rain}
          south: {use: site}
    """)
    south = re.search(r"south.wet = (.*)\(time\)", result.out)[1]
    assert shows(result, "north.wet = rain(time)", "rain: 2 points from x = 0 to 9, linear",
                 f"{south}: 2 points from x = 0 to 1, linear")


# ---- Library

def test_the_list_goes_by_origin_and_fits_the_page(patchflow, repository):
    patchflow.write("mine/predation.yaml", "doc: My own. It hides the bundled one.")
    patchflow.write("more/wordy.yaml", "doc: " + "very " * 50)
    result = patchflow("library", "--lib", "mine", env={"PATCHFLOW_PATH": "absent:more"})
    assert re.findall(r"^\S.*", result.out, re.M) == [
        "In mine", "In more", "Bundled components", "Bundled systems"]
    assert shows(result, "predation My own.") and "very...\n" in result.out
    assert max(map(len, result.out.splitlines())) <= 100
    bundled = [*repository.glob("components/*.yaml"), *repository.glob("systems/*.yaml")]
    assert sorted(re.findall(r"^  (\S+)", result.out, re.M)) == sorted(
        ["wordy"] + [path.stem for path in bundled])


def test_a_component_is_described_in_full(patchflow):
    result = patchflow.model("""
        doc: A farm.
        ports: {market: {doc: Where stock goes}}
        parameters:
          k: {min: 0, doc: The rate}
          share: {value: 1/2, min: 0, max: 1, unit: day}
        tables:
          pens: [{name: a, size: 2}]
          cells: {grid: [2, 3]}
          edges: {neighbours: cells, wrap: true}
        lookups: {rain: {points: [[0, 1], [2, 3]]}}
        stocks:
          n: {for: p in pens if p.size > 0, initial: p.size, unit: hen, negative: prevent}
        variables: {all: "sum(n[*])"}
        flows:
          sold: {for: p in pens, from: "n[p]", to: market, rate: "k*n[p]", doc: Sales}
        parts:
          loss: {use: starvation, population: market, gamma: k}
        events:
          flu: {when: all > 9, set: {market: 0}}
        run: {stop: 3}
    """, command="library")
    assert shows(
        result, "A farm.", "market Where stock goes", "k required at least 0 The rate",
        "share = 1/2 from 0 to 1; unit: day", "cells grid of 2 by 3", "edges neighbours in cells",
        "wrap: true", "rain 2 points from x = 0 to 2, linear", "n[p] starts at p.size",
        "for p in pens if p.size > 0; unit: hen; negative: prevent", "all = sum(n[*])",
        "sold[p] = k*n[p]", "for p in pens; from n[p] to market", "Sales", "loss use starvation",
        "population: market; gamma: k", "flu when all > 9", "set market = 0", "stop 3",
        "my_model: {use: 'model.yaml', market: STOCK, k: VALUE}")


def test_every_use_line_works_once_filled_in(patchflow, repository):
    names = [path.stem for path in repository.glob("components/*.yaml")]
    parts = [patchflow("library", name).out.splitlines()[-1] for name in names]
    row = ("{name: a, row: a, column: a, value: 1, x: 0, y: 0,"
           " attack: 1, handling: 1, efficiency: 1}")
    model = "\n".join([f"tables: {{t: [{row}]}}", "stocks: {n: 1, many: {for: r in t, initial: 1}}",
                       "parts:", *parts])
    filled = model.replace("STOCK[", "many[").replace("STOCK", "n").replace("VALUE", "1")
    filled = filled.replace("TABLE", "t")
    assert patchflow.model(filled, "--json", command="check").json()["parts"] >= len(names) > 4


def test_a_system_has_no_use_line(patchflow):
    assert "{use:" not in patchflow("library", "three_tier").out


def test_a_broken_component_is_not_described(patchflow):
    result = patchflow.model("flows: {f: {rate: 1 +}}", command="library", status=1)
    assert result.out == "" and result.says("model.yaml:1")
