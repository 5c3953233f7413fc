"""Tables of every kind, loops, indices, aggregates, CSV dialects and long output."""
import random
from functools import partial
from itertools import combinations, product
from math import dist, exp

import pytest

near = partial(pytest.approx, rel=1e-6, abs=0)


def start(patchflow, model, *arguments):
    """The selected values at the start, by name."""
    row = patchflow.model(model, "--stop", 1, "--every", 1, *arguments).rows()[0]
    return {name: float(value) for name, value in row.items() if name != "time"}


def over(table, initial, loop="s in t"):
    return f"tables:\n  t: {table}\nstocks:\n  n:\n    for: {loop}\n    initial: {initial}\n"


# Kinds of table

@pytest.mark.parametrize("table, initial, expected", [
    ("[north, NO, 010, 1e3, true]", "1", {"north": 1, "NO": 1, "010": 1, "1e3": 1, "true": 1}),
    ("[{name: fox, r: 1e-3}, {r: 2, name: red deer}]", "s.r", {"fox": 0.001, "red deer": 2}),
    ("[{r: 5}, {r: 7}]", "s.r + s", {"1": 6, "2": 9}),
    ("{range: [3, 5]}", "s * s", {"3": 9, "4": 16, "5": 25}),
    ("{range: [-1, 0]}", "s + 2", {"-1": 1, "0": 2}),
    ("{grid: [3, 2]}", "10 * s.x + s.y",
     {f"{x}_{y}": 10 * x + y for x in (1, 2, 3) for y in (1, 2)}),
    ("plots.csv", "s.body_mass", {"1": 4, "2": 6}),
    ("{file: plots.csv, key: Plot}", "s.Body_Mass", {"a": 4, "b": 6}),
])
def test_rows_and_columns(patchflow, table, initial, expected):
    patchflow.write("plots.csv", "Plot,Body Mass\na,4\nb,6\n")
    values = start(patchflow, over(table, initial))
    assert values == {f"n[{name}]": value for name, value in expected.items()}


def test_a_matrix_has_a_row_for_each_cell_that_is_not_zero(patchflow):
    patchflow.write("links.csv", ",a,b,c\na,0,2,0.0\nb,3,-1,0\n")
    initial = 's.value + 100 * (s.row == "b") + 10 * (s.column == "b")'
    assert sorted(start(patchflow, over("{matrix: links.csv}", initial)).values()) == [12, 103, 109]


def pairs(patchflow, tables, *columns):
    """Each row of `links` as the ids of its two ends, in order, and any further columns."""
    ends = ["min(id[l.from], id[l.to])", "max(id[l.from], id[l.to])", *columns]
    variables = "".join(f'  v{i}: {{for: l in links, value: "{end}"}}\n'
                        for i, end in enumerate(ends))
    values = start(patchflow, f"{tables}\nvariables:\n{variables}", "--select", "v*")
    return sorted(zip(*([x for name, x in values.items() if name.startswith(f"v{i}[")]
                        for i in range(len(ends)))))


@pytest.mark.parametrize("width, height", [(4, 3), (2, 2), (1, 5)])
@pytest.mark.parametrize("wrap", [False, True])
@pytest.mark.parametrize("diagonal", [False, True])
def test_neighbours_are_each_adjacent_pair_once(patchflow, width, height, wrap, diagonal):
    def adjacent(a, b):
        gaps = [min(abs(p - q), size - abs(p - q)) if wrap else abs(p - q)
                for p, q, size in zip(a, b, (width, height))]
        return (max(gaps) if diagonal else sum(gaps)) == 1

    cells = product(range(1, width + 1), range(1, height + 1))
    expected = [(10 * a[0] + a[1], 10 * b[0] + b[1])
                for a, b in combinations(cells, 2) if adjacent(a, b)]
    options = f"wrap: {wrap}, diagonal: {diagonal}".lower()
    assert pairs(patchflow, f"""
tables:
  cells: {{grid: [{width}, {height}]}}
  links: {{{"neighbors" if wrap else "neighbours"}: cells, {options}}}
stocks:
  id: {{for: c in cells, initial: 10 * c.x + c.y}}""") == sorted(expected)


@pytest.mark.parametrize("reach", [0, 5, 100])
def test_within_finds_what_a_search_of_all_pairs_finds(patchflow, reach):
    rng = random.Random(1)
    points = [(0, 0), (3, 4), (0, 0), (1e9, -1e9)]
    points += [(rng.randint(-15, 15), rng.randint(-15, 15)) for _ in range(40)]
    patchflow.write("sites.csv", "x,y\n" + "".join(f"{x},{y}\n" for x, y in points))
    expected = [(i, j, dist(a, b)) for (i, a), (j, b) in combinations(enumerate(points, 1), 2)
                if dist(a, b) <= reach]
    found = pairs(patchflow, f"""
tables:
  sites: sites.csv
  links: {{within: {reach}, of: sites}}
stocks:
  id: {{for: s in sites, initial: s}}""", "l.distance")
    assert found == [near(pair, rel=1e-11) for pair in expected]


# Loops, indices and aggregates

WEB = """
    parameters: {least: 0, pick: 1}
    tables:
      sites:
        - {name: north, area: 1, kind: wood, next: South Bay}
        - {name: South Bay, area: 2, kind: shore, next: east}
        - {name: east, area: 4, kind: wood, next: north}
      species: [{name: fox, size: 10}, {name: hare, size: 300}]
      ages: {range: [1, 3]}
    stocks:
      n: {for: "s in sites, k in species", initial: s.area * k.size}
      cohort: {for: a in ages, initial: a^2}
      big: {for: s in sites if s.area > least, initial: s.area}
    parts:
      wood: {use: lotka_volterra, for: s in sites, foxes.initial: 3 * s.area}
"""

READINGS = {
    "n[north][hare]": 300,
    'n["South Bay"][fox]': 20,
    "wood[east].foxes": 12,
    "wood[east].breeding.alpha": 0.1,
    "cohort[2]": 4,
    "cohort[pick + 2]": 9,
    "sum(wood[*].foxes)": 21,
    "mean(wood[*].foxes)": 7,
    "min(wood[*].foxes)": 3,
    "max(wood[*].foxes)": 12,
    "max(-s.area for s in sites)": -1,
    "sum(n[*][fox])": 70,
    "sum(n[east][*])": 1240,
    "sum(n[*][*])": 2170,
    "sum(1 for s in sites)": 3,
    'sum(s.area for s in sites if s.kind == "wood")': 5,
    'sum(s.area for s in sites if s != "north" and s.area < 4)': 2,
    'sum(s.area for s in sites if s.kind == "shore" or s.area == 1)': 3,
    "mean(big[s] for s in sites if s.area > 1)": 3,
    "sum(big[s] for s in sites if s.area > 9)": 0,
    "sum(s.area * big[s.next] for s in sites)": 2 + 8 + 4,
    "sum(n[s][k] / k.size for s in sites, k in species)": 14,
    "sum(cohort[a + 1] - cohort[a] for a in ages if a < 3)": 8,
    "sum(max(n[s][k] for k in species) for s in sites)": 2100,
    "sum(sum(t.area for t in sites if t.kind == s.kind) for s in sites)": 12,
    "sum(sum(cohort[b] for b in ages if b <= a) for a in ages)": 1 + 5 + 14,
}


def test_indices_and_aggregates(patchflow):
    variables = "".join(f"      v{i}: {text}\n" for i, text in enumerate(READINGS))
    values = start(patchflow, f"{WEB}    variables:\n{variables}", "--select", "v*")
    assert {text: values[f"v{i}"] for i, text in enumerate(READINGS)} == near(READINGS)


def test_a_parameter_shapes_the_model(patchflow):
    values = start(patchflow, WEB, "--set", "least=1", "--select", "big*")
    assert values == {"big[South Bay]": 2, "big[east]": 4}
    assert not any(name.startswith("big") for name in start(patchflow, WEB, "--set", "least=9"))


def test_instances_of_one_component_may_differ_in_shape(patchflow):
    values = start(patchflow, """
        components:
          herd:
            parameters: {classes: 1}
            tables:
              ages: {range: [1, classes]}
            stocks:
              n: {for: a in ages, initial: a}
            variables:
              total: sum(n[*])
        tables:
          herds: [{name: a, classes: 2}, {name: b, classes: 4}]
        parts:
          herd: {use: herd, for: h in herds, classes: h.classes}
        variables:
          all: sum(herd[*].n[*])
    """, "--select", "*total", "--select", "all")
    assert values == {"herd[a].total": 3, "herd[b].total": 10, "all": 13}


def test_a_part_takes_a_table_of_the_enclosing_component(patchflow):
    patchflow.write("herd.yaml", over("[{name: default, size: 1}]", "s.size"))
    values = start(patchflow, """
        tables:
          mine: [{name: a, size: 5}, {name: b, size: 6}]
        parts:
          changed: {use: herd, t: mine}
          plain: {use: herd}
    """)
    assert values == {"changed.n[a]": 5, "changed.n[b]": 6, "plain.n[default]": 1}


def test_rows_are_matched_by_name_not_by_position(patchflow):
    values = start(patchflow, """
        tables:
          one: [{name: a, size: 1}, {name: b, size: 2}, {name: 01, size: 3}, {name: 1, size: 4}]
          other: [1, 01, b, a]
        stocks:
          n: {for: s in one, initial: s.size}
          m: {for: s in other, initial: "n[s]"}
    """, "--select", "m*")
    assert values == {"m[1]": 4, "m[01]": 3, "m[b]": 2, "m[a]": 1}


def test_a_variable_may_read_earlier_rows_of_itself(patchflow):
    values = start(patchflow, """
        tables: {reaches: {range: [1, 4]}}
        stocks:
          rain: {for: r in reaches, initial: r}
        variables:
          runoff:
            for: r in reaches
            value: rain[r] + sum(runoff[q] for q in reaches if q == r - 1)
    """, "--select", "runoff*")
    assert list(values.values()) == [1, 3, 6, 10]


@pytest.mark.parametrize("method", ["adams", "bdf"])
def test_aggregates_drive_rates(patchflow, method):
    """Every site relaxes to the mean, and many flows share one stock."""
    result = patchflow.model("""
        tables: {sites: {range: [1, 701]}}
        stocks:
          n: {for: s in sites, initial: s}
          tally: 0
          peak: 0
        variables:
          average: mean(n[*])
        flows:
          mixing: {for: s in sites, to: "n[s]", rate: "average - n[s]"}
          counting: {for: s in sites, to: tally, rate: "n[s]"}
          topping: {to: peak, rate: "max(n[*])"}
    """, "--stop", 2, "--every", 2, "--method", method)
    expected = [351 + (s - 351) * exp(-2) for s in range(1, 702)]
    assert result.at(2, *(f"n[{s}]" for s in range(1, 702))) == near(expected)
    assert result.at(2, "tally", "peak") == near([2 * 701 * 351, 702 + 350 * (1 - exp(-2))])


def test_patterns_in_set_and_select(patchflow):
    values = start(patchflow, WEB, "--set", "wood[*].rabbits=7",
                   "--set", "wood[South Bay].rabbits=8", "--set", "n[*][fox].initial=1",
                   "--select", "wood[*].rabbits", "--select", "n[e*")
    assert values == {"wood[north].rabbits": 7, "wood[South Bay].rabbits": 8,
                      "wood[east].rabbits": 7, "n[east][fox]": 1, "n[east][hare]": 1200}


def test_a_pattern_makes_every_instance_steady(patchflow):
    values = start(patchflow, WEB, "--set", "wood[*].*.steady=true",
                   "--set", "wood[east].breeding.alpha=0.2", "--select", "wood[*].foxes")
    assert list(values.values()) == near([5, 5, 10])


def test_brackets_in_a_pattern_are_literal(patchflow):
    assert start(patchflow, over("{range: [1, 12]}", "s"), "--select", "n[12]") == {"n[12]": 12}


# CSV files

CLEAN = "name,head count,rate\nÎle,1200,0.25\nNO,3.5,0.001\n007,40,1.5\n"
FROM_CSV = over("sites.csv", "s.head_count + s.rate")
SEMICOLONS = CLEAN.replace(",", ";")


@pytest.mark.parametrize("content", [pytest.param(content, id=name) for name, content in {
    "clean": CLEAN,
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "utf-16 le": CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "utf-16 be": ("\ufeff" + CLEAN).encode("utf-16-be"),
    "windows-1252": CLEAN.encode("cp1252"),
    "crlf": CLEAN.replace("\n", "\r\n").encode(),
    "cr": CLEAN.replace("\n", "\r").encode(),
    "no last line end": CLEAN.strip(),
    "semicolons": SEMICOLONS,
    "decimal commas": SEMICOLONS.replace(".", ","),
    "tabs and decimal commas": CLEAN.replace(",", "\t").replace(".", ","),
    "quoted decimal commas":
        'name,head count,rate\nÎle,1200,"0,25"\nNO,"3,5","0,001"\n007,40,"1,5"\n',
    "all quoted": "".join('"' + line.replace(",", '","') + '"\n' for line in CLEAN.splitlines()),
    "spaces": CLEAN.replace(",", " , "),
    "header case": CLEAN.replace("name,head count,rate", "Name,Head Count,RATE"),
    "title": "Survey of the islands\n\n" + CLEAN,
    "padded title": "Survey of the islands,,\n,,\n" + CLEAN,
    "empty rows": CLEAN.replace("\n", "\n\n,,\n"),
    "empty columns": CLEAN.replace("\n", ",,\n"),
    "exponents": CLEAN.replace("0.001", "1E-03").replace("1200", "1.2e+3"),
    "R row names": '"","head count","rate"\n"Île",1200,0.25\n"NO",3.5,0.001\n"007",40,1.5\n',
    "R row numbers":
        '"",name,head count,rate\n"1",Île,1200,0.25\n"2",NO,3.5,0.001\n"3",007,40,1.5\n',
    "unread notes": 'name,note,head count,rate\nÎle,"a, ""b"";\nc",1200,0.25\nNO,NA,3.5,0.001\n'
                    "007,,40,1.5\n",
}.items()])
def test_csv_as_people_save_it(patchflow, content):
    patchflow.write("sites.csv", content)
    assert start(patchflow, FROM_CSV) == {"n[Île]": 1200.25, "n[NO]": 3.501, "n[007]": 41.5}


@pytest.mark.parametrize("row, names", [
    ("b,,1", ["head"]), ("b,NA,1", ["head"]), ("b,many,1", ["many"]), ("b,12 kg,1", ["12 kg"]),
    ('b,"1,234",1', ["1,234"]), ("b,1.2.3,1", ["1.2.3"]), ("b,#DIV/0!,1", ["#DIV/0!"]),
    ("b,nan,1", []), ("b,1", []), ("b,1,5,2", []), ('b,"1,1', []), ("a,1,1", ["'a'"]), (",1,1", []),
])
def test_a_bad_cell_is_never_a_silent_zero(patchflow, row, names):
    patchflow.write("sites.csv", f"name,head count,rate\na,1,1\n\n{row}\nc,1,1\n")
    assert patchflow.model(FROM_CSV, "--stop", 1, status=1).says("sites.csv:4:", *names)


def test_a_filter_guards_against_missing_cells(patchflow):
    patchflow.write("sites.csv", "name,counted,size\na,1,5\nb,0,NA\n")
    assert start(patchflow, over("sites.csv", "s.size", "s in t if s.counted")) == {"n[a]": 5}


def test_an_unknown_row_is_reported_at_the_cell_that_names_it(patchflow):
    patchflow.write("links.csv", "from,to\nnorth,south\nsouth,nroth\n")
    result = patchflow.model("""
        tables: {sites: [north, south], links: links.csv}
        stocks:
          n: {for: s in sites, initial: 1}
        flows:
          moves: {for: l in links, from: "n[l.from]", to: "n[l.to]", rate: 1}
    """, command="check", status=1)
    assert result.says("links.csv:3:7", "nroth", "north")


@pytest.mark.parametrize("table, content, place", [
    ("{matrix: t.csv}", ",a,b\na,0,1\nb,x,0\n", "t.csv:3:"),
    ("t.csv", "name,size,Size\na,1,2\n", "t.csv:1:"),
])
def test_a_bad_matrix_or_header(patchflow, table, content, place):
    patchflow.write("t.csv", content)
    initial = "s.value" if "matrix" in table else "s.size"
    assert patchflow.model(over(table, initial), "--stop", 1, status=1).says(place)


def test_awkward_row_names_survive_the_output(patchflow):
    patchflow.write("sites.csv", 'name,size\n"Hill, upper",1\n"The ""Gap""",2\nSt. Ives,3\n')
    values = start(patchflow, over("sites.csv", "s.size"))
    assert values == {"n[Hill, upper]": 1, 'n[The "Gap"]': 2, "n[St. Ives]": 3}


# Long output

def test_long_rows_have_a_column_for_each_loop_variable(patchflow):
    selection = ["--stop", 1, "--every", 0.5, "--select", "n*", "--select", "wood*.foxes",
                 "--select", "pick"]
    wide, long = patchflow.model(WEB, *selection), patchflow.model(WEB, *selection, "--long")
    assert long.header() == ["time", "name", "s", "k", "value"]
    full_names = {"n": "n[{s}][{k}]", "wood.foxes": "wood[{s}].foxes", "pick": "pick{s}{k}"}
    found = [(row["time"], full_names[row["name"]].format(**row), row["value"])
             for row in long.rows()]
    assert sorted(found) == sorted((row["time"], name, value) for row in wide.rows()
                                   for name, value in row.items() if name != "time")


def test_long_rows_without_loops(patchflow):
    result = patchflow.model("stocks: {a: 1, b: 2}", "--stop", 1, "--every", 1, "--long")
    assert result.out.splitlines() == ["time,name,value", "0,a,1", "0,b,2", "1,a,1", "1,b,2"]


DIET = """
    tables: {hunters: [fox], grazers: [hare], diet: diet.csv}
    stocks:
      n: {for: s in hunters, initial: "sum(d.amount for d in diet if %s)"}
"""


@pytest.mark.parametrize("padding", [0, 20], ids=["short", "indexed"])
@pytest.mark.parametrize("test, phrases", [
    ("d.eater == s", ["diet.csv:3:1: warning", "'Fox'", "did you mean 'fox'"]),
    ("s == 'fxo'", ["model.yaml:3", "warning", "'fxo'"]),
    ("d.eater == 'fox'", ["warning", "'Fox'"]),
])
def test_a_name_that_a_filter_passes_over_is_pointed_out(patchflow, padding, test, phrases):
    patchflow.write("diet.csv", "eater,amount\nfox,1\nFox,2\n" + "hare,4\n" * padding)
    assert patchflow.model(DIET % test, command="check").says(*phrases)


def test_a_row_of_another_table_is_no_stray(patchflow):
    patchflow.write("diet.csv", "eater,amount\nfox,1\nhare,2\n")
    result = patchflow.model(DIET % "d.eater == s", "--stop", 1)
    assert result.err == "" and result.at(0, "n[fox]") == 1


@pytest.mark.parametrize("condition, holds", [
    ("k.a == s", lambda k, a, b, s: a == s),
    ("k == s + 3", lambda k, a, b, s: k == s + 3),
    ("k.a == s or s == k.b", lambda k, a, b, s: s in (a, b)),
    ("k.a == s and k.b == 2", lambda k, a, b, s: a == s and b == 2),
    ("k.b > 1 and (k.a == s or k == 7)", lambda k, a, b, s: b > 1 and (a == s or k == 7)),
    ("k.a == s or k.b > 2", lambda k, a, b, s: a == s or b > 2),
])
def test_an_index_finds_the_rows_that_a_search_would(patchflow, condition, holds):
    links = [(k, k * 7 % 5, k * k % 4 + k % 3) for k in range(1, 31)]
    patchflow.write("links.csv", "name,a,b,bit\n" + "".join(
        f"{k},{a},{b},{2**k}\n" for k, a, b in links))
    result = patchflow.model(f"""
        tables: {{links: links.csv, sites: {{range: [0, 5]}}}}
        stocks: {{n: {{for: s in sites, initial: "sum(k.bit for k in links if {condition})"}}}}
    """, "--stop", 1)
    assert result.at(0, *[f"n[{s}]" for s in range(6)]) == [
        sum(2**k for k, a, b in links if holds(k, a, b, s)) for s in range(6)]
