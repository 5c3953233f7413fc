"""`patchflow import`: files, names, stocks and flows, modules, macros, and what is refused."""
import math

import pytest
import yaml
from pytest import approx
from xmile_files import (NON_NEGATIVE, aux, convert, dimensions, document, flow, module, refuse,
                         simulate, stock, submodel)

TANKS = document(
    stock("Upper Tank", 100, "<doc>Full: at first.</doc><units>litres</units>", NON_NEGATIVE,
          outs=["drain"]),
    stock("Lower\\nTank", 0, "<units>Litres</units>", ins=["Drain"]),
    flow("drain", 'upper_tank / "Emptying   Time"', "<units>litres/day</units>"),
    aux("emptying time", 4, "<units>days</units>"), aux("café", "EMPTYING_TIME / 2"), dt=0.5)


def test_the_yaml_is_what_a_person_would_write(patchflow):
    result = convert(patchflow, TANKS)
    assert result.err == ""
    assert yaml.safe_load(result.text("model.yaml")) == {
        "doc": "Imported from model.xmile.",
        "parameters": {"emptying_time": {"value": 4, "unit": "days"}, "café": "emptying_time / 2"},
        "stocks": {
            "Upper_Tank": {"initial": 100, "negative": "prevent", "unit": "litres",
                           "doc": "Full: at first."},
            "Lower_Tank": {"initial": 0, "negative": "allow", "unit": "litres"}},
        "flows": {"drain": {"from": "Upper_Tank", "to": "Lower_Tank",
                            "rate": "Upper_Tank / emptying_time", "doc": "In litres/day"}},
        "run": {"start": 0, "stop": 4, "every": 0.5, "method": "euler", "dt": 0.5}}
    assert patchflow("run", "model.yaml").at(4, "Upper_Tank") == approx(100 * (7 / 8) ** 8)


@pytest.mark.parametrize("saved", [
    TANKS.encode("utf-16"), TANKS.encode("utf-8-sig"), TANKS.replace("\n", "\r\n").encode(),
    f'\n<?xml version="1.0" encoding="ISO-8859-1"?>{TANKS}'.encode("latin-1"),
    TANKS.replace("<header>", "<isee:prefs layer='model'/><header>").encode(),
    TANKS.replace("docs.oasis-open.org/xmile/ns/XMILE/v1.0",
                  "www.systemdynamics.org/XMILE").encode(),
    TANKS.replace("<variables>", "").replace("</variables>", "").encode(),
    TANKS.replace("<model>", '<model name="default">').encode(),
    TANKS.replace("<eqn>4<", "<eqn><![CDATA[ 4 ]]><!-- four --><").encode(),
    TANKS.replace("upper_tank", "upper\n tank").encode(),
    TANKS.replace("at first", "<b>at</b> first").encode(),
], ids=range(11))
def test_files_as_tools_save_them(patchflow, saved):
    clean = convert(patchflow, TANKS).text("model.yaml")
    assert convert(patchflow, saved).text("model.yaml") == clean


def test_awkward_names_and_docs(patchflow):
    docs = ["null", "- it's # not: [YAML], {no}", "'",
            "line\\nbreak\u2028and " + "long " * 40 + "end"]
    names = ["a+b", "a-b", "2nd", "null", "for", 'say \\"hi\\"', "max", "v1.0", "pi", "use", "true"]
    total = " + ".join(f'"{name}"' for name in names)
    result = simulate(
        patchflow, *[aux(name, 2 ** i) for i, name in enumerate(names)],
        *[aux(f"d{i}", 0, f"<doc>{doc}</doc>") for i, doc in enumerate(docs)],
        aux("total", f"MAX({total}, 0)"))
    assert result.at(0, "total", "a_b", "a_b_", "_2nd") == [2 ** len(names) - 1, 1, 2, 4]
    assert "# a+b\n" in result.text("model.yaml")
    parameters = yaml.safe_load(result.text("model.yaml"))["parameters"]
    assert [parameters[f"d{i}"]["doc"] for i in range(4)] == [
        *docs[:3], "line break and " + "long " * 40 + "end"]


def test_run_settings(patchflow):
    text = document(stock("s", 0, ins=["f"]), flow("f", "DT"), start=2, stop=6, dt=8)
    convert(patchflow, text.replace("<dt>", '<dt reciprocal="true">')
            .replace("<sim_specs", '<sim_specs isee:save_interval="2"'))
    result = patchflow("run", "model.yaml")
    assert (result.column("time"), result.column("s")) == ([2, 4, 6], [0, 0.25, 0.5])
    assert patchflow("run", "model.yaml", "--set", "dt=0.5").at(6, "s") == 2


def test_runge_kutta_becomes_the_accurate_method(patchflow):
    result = simulate(patchflow, stock("s", 1, outs=["f"]), flow("f", "s"),
                      stock("hit", 0, ins=["p"]), flow("p", "PULSE(3, 1, 2)"), method="RK4", dt=0.5)
    assert result.says("model.xmile:2:1: warning: the method RK4 becomes 'auto'")
    assert result.at(4, "s", "hit") == approx([math.exp(-4), 6], rel=1e-5)


def test_behavior_gives_defaults(patchflow):
    off = "<non_negative> FALSE </non_negative>"
    variables = [stock("a", 1, outs=["fa"]), stock("b", 1, off, outs=["fb"]),
                 stock("c", 0, ins=["fc"]),
                 flow("fa", 1), flow("fb", 1), flow("fc", -1)]
    result = simulate(patchflow, *variables, top=f"<behavior>{NON_NEGATIVE}</behavior>")
    assert result.at(4, "a", "b", "c", "fa", "fc") == [0, -3, 0, 0, 0]
    result = simulate(patchflow, *variables,
                      top=f"<behavior><flow>{NON_NEGATIVE}</flow></behavior>")
    assert result.at(4, "a", "b", "c") == [-3, -3, 0]


def test_outflows_are_served_in_order(patchflow):
    result = simulate(
        patchflow, stock("source", 5, NON_NEGATIVE, outs=["fill"]), flow("fill", 1, NON_NEGATIVE),
        stock("s", 9, NON_NEGATIVE, ins=["fill"], outs=["first", "second", "third"]),
        flow("third", 1), flow("second", 2), flow("first", 3), stop=6)
    assert result.column("s") == [9, 4, 0, 0, 0, 0, 0]
    assert result.column("first") == [3, 3, 1, 1, 1, 0, 0]
    assert result.column("second") == [2, 2, 0, 0, 0, 0, 0]
    assert result.column("third") == [1, 0, 0, 0, 0, 0, 0]
    assert result.err == ""


def test_a_priority_that_cannot_be_kept_is_warned_of(patchflow):
    result = simulate(patchflow, stock("s", 3, NON_NEGATIVE, outs=["a", "b"]),
                      flow("a", "2 * b"), flow("b", 0.5))
    assert result.says("model.xmile:4:1: warning: if 's' runs empty", "depend on each other")
    assert result.at(1, "s") == 1.5


def test_what_a_stock_may_list_as_a_flow(patchflow):
    result = simulate(
        patchflow, stock("a", 0, "<units>kg</units>", ins=["f"], outs=["rate"]),
        stock("b", 0, ins=["f", "a", "2 * rate"]), flow("f", 3), aux("rate", 1),
        stock("c", 0, "<units>g</units>", ins=["rate"]), flow("loose", "TIME"),
        stock("d", 0, outs=["scaled"]), stock("e", 0, ins=["scaled"]),
        flow("scaled", 1, "<multiplier>10</multiplier>"))
    assert result.at(2, "a", "b", "c", "d", "e", "loose") == [4, 12, 2, -2, 20, 2]
    assert result.says("'rate' moves from 'a' (in kg) to 'c' (in g)")


POND = submodel("pond", stock("fish", 8, outs=["caught"]), flow("caught", "effort * boats * DT"),
                aux("effort", None), stock("boats", "{not connected}"), aux("half", "fish / 2"))


def test_modules_become_components(patchflow):
    result = simulate(patchflow, module("pond", effort=".effort", boats="fleet"),
                      module("lake", effort="twice", boats="pond.boats").replace(
                          ">", ' simlin:model_name="pond">', 1),
                      aux("effort", 0.5), aux("twice", "2 * effort"), stock("fleet", 2),
                      aux("both", "pond.half + Lake.Half"), top=POND)
    assert result.at(2, "pond.fish", "lake.fish", "both") == [6, 4, 5]
    model = yaml.safe_load(result.text("model.yaml"))
    assert list(model["components"]) == ["pond"]
    assert model["parts"]["pond"] == {"use": "pond", "effort": "effort",
                                      "boats": "fleet", "dt": "dt"}


def test_what_reads_a_changing_input_is_written_outside(patchflow):
    bay = submodel("bay", module("pond", **{"pond.effort": "push", "boats": ".fleet"}),
                   aux("push", None), aux("was", "PREVIOUS(pond.fish, 0)"),
                   aux("spread", "Side", dims=["Side"]), aux("felt", "SMTH1(pond.half, 2)"))
    result = simulate(patchflow, module("bay", push="tide", **{".seen": "bay.felt"}),
                      aux("tide", "TIME"), stock("fleet", 2), aux("seen", None),
                      aux("deep", "pond.fish + SUM(bay.spread)"),
                      top=dimensions(Side=2) + POND + bay)
    assert result.column("bay.pond.fish") == [8, 8, 6, 2, -4]
    assert result.column("bay_was") == [0, 8, 8, 6, 2]
    assert result.at(3, "bay_pond_caught", "deep", "seen") == [6, 5, 3.5]


def macro(name, equation, *parameters, inside=""):
    return (f'<macro name="{name}">' + "".join(f"<parm>{p}</parm>" for p in parameters)
            + f"<eqn>{equation}</eqn>{inside}</macro>")


def test_macros(patchflow):
    total = stock("total", "first", ins=["add"]) + flow("add", "SQUARE(x)")
    top = (dimensions(N=2) + macro("SQUARE", "x * x", "x") + macro("SQUARE", "x * y", "x", "y")
           + macro("SUM UP", "total", "x", "first", inside=f"<variables>{total}</variables>"))
    result = simulate(patchflow, aux("x", "square(1 + 2) + SQUARE(2, SQUARE(3))"),
                      aux("sum", "SUM_UP(TIME, x)"),
                      aux("each", "SUM_UP(N, 0)", dims=["N"]), top=top)
    assert result.column("sum") == [27, 27, 28, 32, 41]
    assert result.at(3, "each[1]", "each[2]") == [3, 12]


def test_all_that_cannot_be_carried_over_is_named_at_once(patchflow):
    result = refuse(
        patchflow, stock("belt", 0, "<conveyor><len>2</len></conveyor>", outs=["off"]),
        stock("line", 0, "<queue/>"), aux("noise", "1 < 2 + NORMAL(0, 1)"),
        stock("a", 1, outs=["f"]), stock("b", 1, outs=["f"]), aux("odd", "CGROWTH(2)"),
        aux("typo", "noisy"), aux("cut", "(1 + "), aux("loop", "back"), aux("back", "loop"),
        aux("blank", "{to do}"), aux("fact", "FACT(3)"), module("absent"), aux("F", "SQRT(1, 2)"),
        aux("curve", 1, "<gf><xpts>1,2</xpts><ypts>1</ypts></gf>"), aux("NOISE", 1),
        flow("off", None), aux("ordered", "SMTHN(1, 2, TIME)"), top=macro("FACT", "FACT(x)", "x"))
    assert result.says(
        ":4:1: error: 'belt' is a conveyor", ":5:1: error: 'line' is a queue",
        ":6:35: error: 'noise' draws random numbers with NORMAL",
        ":8:29: error: the flow 'F' drains both 'a' and 'b'", "'odd' calls CGROWTH",
        "reads 'noisy', which is not defined", "did you mean 'noise'", "equation of 'cut' ends",
        "depends on itself", "'blank' has no equation", "the macro 'FACT' uses itself",
        "module 'absent' is not in this file", "SQRT cannot take 2 arguments",
        "has 2 x and 1 y values", "'NOISE' is defined twice", "the order of SMTHN")
    assert result.err.count("error:") == 15


@pytest.mark.parametrize("text, words", [
    ("", "not an XMILE file"), ("{UTF-8}\nx = 1 ~ ~ |", "in Vensim export it as XMILE"),
    ("<sbml/>", "it has no <xmile>"), (TANKS[:-30], "the XML is damaged"),
    (TANKS.replace("</flow>", ""), "this <flow> is not closed"),
    ('<!DOCTYPE xmile [<!ENTITY e SYSTEM "other.txt">]>' + TANKS, "DOCTYPE"),
    (TANKS.replace("</header>", '<includes><include resource="m.xml"/></includes></header>'),
     "the included file 'm.xml' is not read"),
    (TANKS.replace("<stop>4", "<stop>4,5"), "<stop> must be a number"),
    (TANKS.replace("<dt>0.5", "<dt>0"), "<dt> must be above 0"),
    (TANKS.replace("Euler", "Cycle time"), "the method 'Cycle time'"),
    (document(aux("x", "(" * 1000 + "1" + ")" * 1000)), "more than 150 levels"),
    (document(stock("a", "b"), stock("b", "a")), "converts to a model that does not load"),
], ids=range(12))
def test_a_bad_file_is_refused(patchflow, text, words):
    assert convert(patchflow, text, status=1).says(words)


def test_no_file_is_lost(patchflow):
    patchflow.write("tanks.stmx", TANKS)
    patchflow.write("bad.stmx", "<xmile/>")
    patchflow.write("kept.yaml", "kept")
    assert patchflow("import", "tanks.stmx", "-o", "./tanks.stmx", status=1).says("would replace")
    assert patchflow("import", "bad.stmx", "-o", "kept.yaml", status=1).text("kept.yaml") == "kept"
    assert patchflow("import", "absent.stmx", status=1).says("no such file")
    assert "Upper_Tank" in patchflow("import", "tanks.stmx").out


def test_a_start_may_read_an_outflow_that_has_priority(patchflow):
    result = simulate(
        patchflow, stock("goods", "sales * 4", NON_NEGATIVE, outs=["sales", "waste"]),
        flow("sales", 5), flow("waste", 1), aux("usual", "SMTH1(sales, 2)"))
    assert result.column("goods") == [20, 14, 8, 2, 0]
    assert result.column("sales") == [5, 5, 5, 2, 0] and result.at(4, "usual") == 3.5


def test_a_macro_may_have_defaults(patchflow):
    result = simulate(
        patchflow, aux("a", "SCALE(TIME)"), aux("b", "SCALE(TIME, 5)"),
        top='<macro name="SCALE"><parm>x</parm><parm default="x + 1">k</parm>'
            '<eqn>x * k</eqn></macro>')
    assert result.at(3, "a", "b") == [12, 15]
