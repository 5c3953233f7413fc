"""Every modelling mistake is refused before anything runs, at its line and by name.

A line of a model that ends in `#!` must get an error, and no other line may. Where a mistake
involves several lines, they end in `#?`, and at least one of them must.
"""
import re
import textwrap

import pytest


def error_lines(result, file="model.yaml"):
    return {int(line) for line in re.findall(rf"{file}:(\d+):\d+: error: ", result.err)}


def message(result):
    """Standard error without the source lines that it quotes, which would hold any name."""
    quoted = [line.strip() for line in result.text("model.yaml").splitlines() if "#" in line]
    return "\n".join(line for line in result.err.splitlines() if not any(q in line for q in quoted))


def assert_refused(patchflow, model, names):
    lines = textwrap.dedent(model).strip("\n").split("\n")
    must, may = ({n for n, line in enumerate(lines, 1) if line.endswith(m)} for m in ("#!", "#?"))
    result = patchflow.model("\n".join(lines) + "\n", "--stop", 1, status=1)
    found = error_lines(result)
    assert result.out == ""
    assert must <= found <= must | may and (not may or found & may), result.err
    assert all(name in message(result) for name in names), result.err


def mistakes(table):
    return pytest.mark.parametrize("model, names", [(row[0], row[1:]) for row in table.values()],
                                   ids=list(table))


N = "stocks: {n: 1}\n"
UNITS = "stocks:\n  a: {initial: 1, unit: fox}\n  b: {initial: 1, unit: hare}\n"
SITES = "tables:\n  sites: [{name: north, area: 2}, {name: south, area: 3}]\n"
INDEXED = SITES + "stocks:\n  n: {for: s in sites, initial: 1}\n"


@mistakes({
    "section": ("stoks: {n: 1} #!", "stoks", "stocks"),
    "stock key": ("stocks:\n  n: {initial: 1, unti: fox} #!", "unti", "unit"),
    "parameter key": ("parameters:\n  k: {value: 1, mni: 0} #!", "mni", "min"),
    "variable key": ("variables:\n  v: {value: 1, dco: x} #!", "dco", "doc"),
    "flow key": (N + "flows:\n  f: {form: n, to: n, rate: 1} #!", "form", "from"),
    "run key": (N + "run: {evrey: 1} #!", "evrey", "every"),
    "event key": (N + "events:\n  e: {every: 1, untill: 3, set: {n: 1}} #!", "untill", "until"),
    "lookup key": ("lookups:\n  f: {points: [[0, 1]], betwen: step} #!", "betwen", "between"),
    "table key": ("tables:\n  g: {grid: [2, 2]}\n  t: {neighbours: g, warp: true} #!",
                  "warp", "wrap"),
    "inline component key": ("components:\n  c: {stock: {n: 1}} #!", "stock", "stocks"),
    "key twice": ("stocks:\n  n:\n    initial: 1\n    initial: 2 #!", "initial"),
    "section twice": (N + "stocks: {m: 1} #!", "stocks"),
    "name in two sections": ("parameters: {hares: 1} #?\nstocks: {hares: 1} #?", "hares"),
    "reserved name": ("parameters: {time: 1} #!", "time"),
    "name starts with a digit": ("stocks: {2nd: 1} #!", "2nd"),
    "name with a hyphen": ("stocks: {red-fox: 1} #!", "red-fox"),
    "name with a space": ("stocks: {red fox: 1} #!", "red fox"),
    "future format": ("format: 2 #!\n" + N, "format"),
    "section is a list": ("stocks: [a, b] #!", "stocks"),
    "tab": ("stocks:\n\tn: 1 #!", "tab"),
    "unknown alias": ("stocks: {n: *size} #!", "size"),
    "unknown negative": ("stocks:\n  n: {initial: 1, negative: alow} #!", "alow", "allow"),
    "unknown method": (N + "run: {method: bfd} #!", "bfd", "bdf"),
    "derivative": ("stocks:\n  n: {initial: 1, rate: -n} #!", "rate"),
    "comma in braces": (N + "flows:\n  f: {from: n, rate: max(n, 1)} #!", "quot"),
    "bracket in braces": (INDEXED + "variables:\n  v: {for: s in sites, value: n[s]} #!", "quot"),
})
def test_form(patchflow, model, names):
    assert_refused(patchflow, model, names)


@mistakes({
    "unknown name": ("parameters: {growth: 1}\nvariables: {v: 2 * grwoth} #!", "grwoth", "growth"),
    "wrong case": ("stocks: {hares: 1}\nvariables: {v: Hares} #!", "Hares", "hares"),
    "unknown function": ("variables: {v: sqr(2)} #!", "sqr", "sqrt"),
    "too few arguments": ("variables:\n  v: if(1, 2) #!", "if"),
    "too many arguments": ("variables:\n  v: log(8, 2) #!", "log"),
    "open bracket": ("variables:\n  v: 2 * (1 + 3 #!",),
    "trailing operator": ("variables:\n  v: 2 + #!",),
    "missing operator": (N + "variables:\n  v: 2 n #!",),
    "decimal comma": ("parameters:\n  k: 0,5 #!",),
    "single equals": (N + "variables:\n  v: if(n = 1, 2, 3) #!", "=="),
    "number out of range": ("parameters:\n  k: 1e999 #!",),
    "stock called": ("stocks: {hares: 1}\nvariables: {v: hares(1)} #!", "hares"),
    "part read": ("parts: {reef: {use: sharks}}\nvariables: {v: reef} #!", "reef"),
    "not in the part": ("parts: {reef: {use: sharks}}\nvariables: {v: reef.blaktip} #!",
                        "blacktip"),
    "enclosing name": ("parameters: {outer: 1}\ncomponents:\n  c:\n    stocks: {n: outer} #!\n"
                       "parts: {p: {use: c}}", "outer"),
    "reads itself": ("variables: {echo: echo + 1} #!", "echo"),
    "variable cycle": ("variables:\n  one: two #?\n  two: three #?\n  three: one #?",
                       "one", "two", "three"),
    "parameter cycle": ("parameters:\n  hen: egg #?\n  egg: hen #?", "hen", "egg"),
    "initial cycle": ("stocks:\n  hen: 2 * egg #?\nvariables:\n  egg: hen #?", "hen", "egg"),
    "flow cycle": (N + "flows:\n  gain: {to: n, rate: loss} #?\n  loss: {from: n, rate: gain} #?",
                   "gain", "loss"),
})
def test_expressions(patchflow, model, names):
    assert_refused(patchflow, model, names)


@mistakes({
    "parameter unset": ("parameters:\n  depth: {min: 0} #!", "depth"),
    "below min": ("parameters:\n  depth: {value: -2, min: 0} #!", "depth", "-2"),
    "derived above max": ("parameters:\n  k: 3\n  share: {value: k / 2, max: 1} #!",
                          "share", "1.5"),
    "parameter starts out of bounds": (
        "stocks: {hares: 1}\nparameters:\n  k: {value: 2 * hares, max: 1} #!", "k"),
    "steady reads a stock": ("stocks:\n  hares: 1\n  m: {initial: 1, steady: hares > 0} #!",
                             "hares"),
    "no initial": ("stocks:\n  hares: {unit: hare} #!", "hares", "initial"),
    "no rate": (N + "flows:\n  loss: {from: n} #!", "loss", "rate"),
    "no end": ("flows:\n  loss: {rate: 1} #!", "loss"),
    "unknown end": ("stocks: {hares: 1}\nflows:\n  f: {from: hare, rate: 1} #!", "hares"),
    "end is a variable": ("variables: {pool: 1}\nflows:\n  f: {to: pool, rate: 1} #!", "pool"),
    "units differ": (UNITS + "flows:\n  f: {from: a, to: b, rate: 1} #!", "fox", "hare"),
})
def test_parameters_stocks_and_flows(patchflow, model, names):
    assert_refused(patchflow, model, names)


def part(keys):
    return f"stocks: {{n: 1}}\nvariables: {{pool: n}}\nparts:\n  effect: {{{keys}}} #!"


@mistakes({
    "no use": (part("population: n"), "effect", "use"),
    "unknown component": (part("use: starvatoin, population: n, gamma: 1"), "starvation"),
    "missing file": (part("use: lib/gone.yaml"), "gone.yaml"),
    "unbound port": (part("use: starvation, gamma: 1"), "population"),
    "port bound to a variable": (part("use: starvation, population: pool, gamma: 1"), "pool"),
    "port bound to a number": (part("use: starvation, population: 5, gamma: 1"), "population"),
    "port bound to a sum": (part("use: starvation, population: n + n, gamma: 1"), "population"),
    "parameter unset": (part("use: starvation, population: n"), "gamma"),
    "parameter out of bounds": (part("use: starvation, population: n, gamma: -3"), "gamma", "-3"),
    "parameter below its bound": (part("use: starvation, population: n, gamma: -1 - pool"),
                                  "gamma"),
    "unknown key": (part("use: sharks, crowdng: 1"), "crowdng", "crowding"),
    "unknown deep key": (part("use: sharks, rivalry.on_c: 1"), "on_c"),
    "sets a flow": (part("use: rabbits_foxes, fox_births: 1"), "fox_births"),
    "units differ through ports": (
        UNITS + "parts:\n  link: {use: dispersal, source: a, target: b, mu: 1} #!", "fox", "hare"),
    "open port at the top": ("ports: [prey] #!", "prey"),
    "contains itself": ("components:\n  hen:\n    parts: {e: {use: egg}} #?\n  egg:\n"
                        "    parts: {h: {use: hen}} #?\nparts: {h: {use: hen}}", "hen", "egg"),
    "unknown base": ("extends: lotka_voltera #!\nvariables: {v: rabbits}", "lotka_volterra"),
    "extends itself": ("extends: model.yaml #!", "model"),
    "removes nothing": ("extends: sharks\nparts: {rivalri: null} #!", "rivalri"),
    "use drops the bindings": ("extends: lotka_volterra\nparts:\n"
                               "  breeding: {use: logistic_growth, r: 1, K: 9} #!", "population"),
})
def test_parts_and_extends(patchflow, model, names):
    assert_refused(patchflow, model, names)


@mistakes({
    "missing file": ("tables: {sites: gone.csv} #!", "gone.csv"),
    "unknown table": (SITES + "stocks:\n  n: {for: s in site, initial: 1} #!", "sites"),
    "loop without in": (SITES + "stocks:\n  n: {for: sites, initial: 1} #!",),
    "unknown column": (SITES + "stocks:\n  n: {for: s in sites, initial: s.aera} #!",
                       "aera", "area"),
    "unknown row": (INDEXED + "variables:\n  v: n[nroth] #!", "nroth", "north"),
    "no index": (INDEXED + "variables:\n  v: 2 * n #!", "'n'"),
    "extra index": (INDEXED + "variables:\n  v: n[north][south] #!", "'n"),
    "index on a plain stock": (N + "variables:\n  v: n[1] #!", "'n'"),
    "star outside an aggregate": (INDEXED + "variables:\n  v: n[*] + 1 #!",),
    "index past the end": ("tables: {ages: {range: [1, 3]}}\nstocks:\n"
                           "  n: {for: a in ages, initial: 1}\nvariables:\n"
                           "  older:\n    for: a in ages\n    value: n[a + 1] #!", "4"),
    "row filtered out": (SITES + "stocks:\n  n: {for: s in sites if s.area > 2, initial: 1}\n"
                         "variables:\n  v: n[north] #!", "north"),
    "index varies": (INDEXED + "variables:\n  v: n[time] #!", "time"),
    "filter reads a stock": (SITES + "stocks:\n  hares: 1\n"
                             "  n: {for: s in sites if hares > 0, initial: 1} #!", "hares"),
    "repeated row": ("tables:\n  sites: [north, south, north] #!", "north"),
    "row name as a number": ("tables:\n  t: [north] #?\n"
                             "stocks:\n  n: {for: s in t, initial: s + 1} #?", "north"),
    "cell left out": ("tables:\n  t: [{name: a, size: 1}, {name: b}] #?\n"
                      "stocks:\n  n: {for: s in t, initial: s.size} #?", "size"),
    "fractional grid": ("tables:\n  cells: {grid: [2.5, 2]} #!", "2.5"),
    "neighbours of a list": (SITES + "  edges: {neighbours: sites} #!", "grid"),
    "within without x": (SITES + "  links: {within: 1, of: sites} #!", "'x'"),
})
def test_tables(patchflow, model, names):
    assert_refused(patchflow, model, names)


def event(keys):
    return f"{UNITS}parameters: {{quota: 1}}\nevents:\n  cull: {{{keys}}} #!"


@mistakes({
    "no trigger": (event("set: {a: 0}"), "cull"),
    "no action": (event("at: 1"), "cull"),
    "moves to a parameter": (event("at: 1, move: {from: a, to: quota, amount: 1}"), "quota"),
    "sets nothing known": (event("at: 1, set: {wolves: 0}"), "wolves"),
    "move between units": (event("at: 1, move: {from: a, to: b, amount: 1}"), "fox", "hare"),
    "move without amount": (event("at: 1, move: {from: a, to: a}"), "amount"),
    "zero period": (event("every: 0, set: {a: 0}"), "every"),
    "negative period": (event("every: -1, set: {a: 0}"), "every"),
    "time reads a stock": (event("at: b, set: {a: 0}"), "'b'"),
    "points out of order": ("lookups:\n  rain: {points: [[2, 1], [1, 1]]} #!",),
    "no points": ("lookups:\n  rain: {points: []} #!",),
    "unknown between": ("lookups:\n  rain: {points: [[0, 1]], between: cubic} #!",
                        "cubic", "linear"),
    "lookup not called": ("lookups:\n  rain: {points: [[0, 1]]}\nvariables: {v: rain} #!", "rain"),
    "negative delay": (N + "variables:\n  v: delay(n, -1) #!", "delay"),
})
def test_events_lookups_and_delays(patchflow, model, names):
    assert_refused(patchflow, model, names)


def test_all_of_a_files_errors_come_in_one_go_without_follow_ons(patchflow):
    assert_refused(patchflow, """
        parameters:
          k: 1 + #!
          twice: 2 * k
        stocks:
          deer: {initial: twice, colour: red} #!
        variables:
          food: gras * deer #!
          more: 2 * food
        parts:
          wolves: {use: pack} #!
          hunger: {use: starvation, gamma: k} #!
        flows:
          kills: {from: deer, rate: wolves.size * more}
    """, ["colour", "gras", "pack", "population"])


def test_an_error_has_the_column_the_line_and_a_caret(patchflow):
    model = "stocks: {é: 1}\nvariables:\n  v: é * oops\n"
    result = patchflow.model(model, command="check", status=1)
    assert result.says("model.yaml:3:10: error: ")
    lines = result.err.splitlines()
    quoted = next(number for number, line in enumerate(lines) if line.endswith("v: é * oops"))
    assert lines[quoted + 1].index("^") == lines[quoted].index("oops")


def test_an_error_in_a_component_is_given_once_in_its_own_file(patchflow):
    patchflow.write("pond.yaml", "stocks:\n  fish: dept\nparameters: {depth: 1}\n")
    result = patchflow.model("""
        tables: {ponds: {range: [1, 50]}}
        parts:
          many: {use: pond, for: p in ponds}
          one: {use: pond}
    """, command="check", status=1)
    assert result.says("pond.yaml:2:", "depth") and result.err.count("error: ") == 1


def test_a_value_out_of_bounds_names_its_instance(patchflow):
    result = patchflow.model(SITES + """parts:
      wood:
        use: lotka_volterra
        for: s in sites
        breeding.alpha: 2.5 - s.area
    """, "--stop", 1, status=1)
    assert result.says("wood[south]", "alpha", "-0.5") and "wood[north]" not in result.err


@pytest.mark.parametrize("arguments, names", [
    ("--set crowdng=1", ["crowdng", "crowding"]),
    ("--set rivalry.on_a=-1", ["on_a", "-1"]),
    ("--set crowding=1+", ["crowding"]),
    ("--set crowding=blacktp", ["blacktip"]),
    ("--set crowding=0/0", ["crowding"]),
    ("--set blacktip.negative=maybe", ["maybe"]),
    ("--set blacktip.colour=1", ["colour"]),
    ("--set reef[*].crowding=1", ["reef"]),
    ("--select greytip", ["greytip"]),
    ("--start 6", ["stop"]),
    ("--every 0", ["every"]),
    ("--rtol 0", ["rtol"]),
    ("--method euler", ["dt"]),
])
def test_wrong_settings(patchflow, arguments, names):
    result = patchflow("run", "sharks", *arguments.split(), status=1)
    assert result.says(*names) and result.out == ""


def test_a_run_needs_a_stop_but_a_check_does_not(patchflow):
    assert patchflow.model(N, status=1).says("stop")
    assert patchflow.model(N, "--json", command="check").json()["stocks"] == 1


@pytest.mark.parametrize("start", ["-1", "0 / 0", "1 / 0"])
def test_an_impossible_start_gives_no_rows(patchflow, start):
    result = patchflow.model(f"stocks: {{hares: {start}}}", "--stop", 1, status=None)
    assert result.status in (1, 3) and result.says("hares") and result.rows() == []


@pytest.mark.parametrize("arguments, advice", [
    ("lotka_volterra --set alpha=3", "'breeding.alpha'"),
    ("four_regions --select foxes", "'*.foxes'"),
    ("four_regions --select time", "first column"),
    ("lotka_volterra --set foxes=t", "'time'"),
    ("lotka_volterra --set foxes=e", "exp(1)"),
    ("lotka_volterra --set steady_state=yes", "true or false"),
])
def test_habits_from_other_tools_get_advice(patchflow, arguments, advice):
    assert patchflow("run", *arguments.split(), status=1).says(advice)


def test_a_run_with_nothing_to_show_says_so(patchflow):
    assert patchflow.model("variables: {x: time}", "--stop", 1).says("warning", "--select")
