"""Parameters that vary, ports for many stocks, cells, functions and the test inputs."""
from math import asin, cos, exp, pi, sin

import pytest
from pytest import approx

DRIVEN = """
    stocks: {n: 1}
    variables: {warmth: 1 + sin(time)}
    parts:
      grow: {use: logistic_growth, population: n, r: warmth, K: 100}
    run: {stop: 8, every: 1}
"""

LOCKDOWN = """
    parameters: {contacts: {value: 1, min: 0}, r: 2 * contacts, after: 0.25}
    stocks: {n: contacts}
    parts:
      grow: {use: reproduction, population: n, alpha: r}
    events:
      lockdown: {at: 1, set: {contacts: after}}
    run: {stop: 4, every: 1}
"""

SITES = """
    tables:
      sites: [{name: a, area: 1, next: b}, {name: b, area: 3, next: a}]
      diet: [{row: a, column: b, value: 5}, {row: b, column: b, value: 7}]
    run: {stop: 1, every: 1}
"""


def stopped_at(run):
    return float(run.err.split("at time ")[1].split()[0])


def values(patchflow, model, *names):
    return patchflow.model(model, *(f"--select={name}" for name in names)).at(1, *names)


# ---- Parameters that vary

def test_a_part_follows_the_season_and_may_touch_its_bound(patchflow):
    run = patchflow.model(DRIVEN)
    assert run.at(8, "n") == approx(100 / (1 + 99 * exp(cos(8) - 9)), rel=1e-6)


def test_a_parameter_may_follow_a_stock_that_settles_on_its_bound(patchflow):
    run = patchflow.model("""
        parameters: {room: {value: 1 - n, min: 0, max: 1}}
        stocks: {n: 0}
        flows: {filling: {to: n, rate: room}}
        run: {stop: 1000, every: 1}
    """)
    assert run.at(2, "n") == approx(1 - exp(-2), rel=1e-6)


@pytest.mark.parametrize("r, time", [
    ("1.5 - time", 1.5), ("if(time < 2.5, 1, -1)", 2.5), ("0.9999 + sin(time)", pi + asin(0.9999))])
def test_the_run_stops_where_a_bound_is_passed(patchflow, r, time):
    run = patchflow.model(DRIVEN, "--set", f"grow.r={r}", status=3)
    assert run.says("'grow.r' falls below 0")
    assert stopped_at(run) == approx(time, rel=1e-5)
    assert run.column("time")[-1] == int(time)


@pytest.mark.parametrize("row", [7, 100])
def test_the_bounds_of_every_row_are_watched(patchflow, row):
    run = patchflow.model(f"""
        tables: {{rows: {{range: [1, 100]}}}}
        parameters: {{p: {{for: i in rows, value: "if(i == {row}, 2, 1) * time", max: 3}}}}
        stocks: {{n: 1}}
        run: {{stop: 2}}
    """, status=3)
    assert run.says(f"at time 1.5 'p[{row}]' rises above 3")


def test_bounds_are_checked_in_discrete_time(patchflow):
    run = patchflow.model(DRIVEN, "--set", "grow.r=1.5 - time", "--method=euler", "--dt=1",
                          status=3)
    assert stopped_at(run) == 2


@pytest.mark.parametrize("use", [
    "tables: {ages: {range: [1, size]}}", "events: {cull: {at: size, set: {n: 0}}}"])
def test_the_chain_is_shown_where_a_constant_is_needed(patchflow, use):
    run = patchflow.model(f"""
        parameters: {{size: 2 * warmth}}
        variables: {{warmth: 1 + sin(time)}}
        stocks: {{n: 1}}
        {use}
    """, command="check", status=1)
    assert run.says("size -> warmth -> time")


def test_an_event_sets_a_parameter(patchflow):
    run = patchflow.model(LOCKDOWN, "--select=n", "--select=r")
    assert run.at(4, "n") == approx(exp(3.5), rel=1e-6)
    assert run.column("r") == [2, 0.5, 0.5, 0.5, 0.5]
    assert patchflow.model(LOCKDOWN, "--set", "after=-1", status=3).says("time 1 'contacts'")
    assert patchflow.model(LOCKDOWN.replace("stop: 4", "stop: r"), status=1).says(
        "an event sets it", "r -> contacts")


def test_a_parameter_follows_its_expression_until_it_is_set(patchflow):
    run = patchflow.model(SITES + """
    parameters: {r: {for: s in sites, value: 2 * time}}
    stocks: {n: {for: s in sites, initial: 0}}
    flows: {gain: {for: s in sites, to: "n[s]", rate: "r[s]"}}
    events: {frost: {at: 0.5, set: {"r[b]": "r[b] / 2"}}}
    """)
    assert run.at(1, "n[a]", "n[b]") == approx([1, 0.5], rel=1e-6)


def test_an_event_sets_the_parameter_of_one_instance(patchflow):
    run = patchflow.model(SITES + """
    stocks: {n: {for: s in sites, initial: 1}}
    parts: {grow: {for: s in sites, use: reproduction, population: "n[s]", alpha: 1}}
    events: {frost: {at: 0.5, set: {"grow[b].alpha": 0}}}
    """)
    assert run.at(1, "n[a]", "n[b]") == approx([exp(1), exp(0.5)], rel=1e-6)


def test_each_scenario_of_a_pack_has_its_own_parameters_and_bounds(patchflow):
    patchflow.write("model.yaml", LOCKDOWN)
    patchflow.write("study.yaml", """
        system: model.yaml
        sweep: {after: [0, 0.25, -1, 0.5]}
        metrics: {last: {final: n}}
    """)
    rows = patchflow("batch", "study.yaml", status=None).rows()
    assert [float(rows[i]["last"]) for i in (0, 1, 3)] == approx(
        [exp(2), exp(3.5), exp(5)], rel=1e-6)
    assert rows[2]["status"] != "ok"


def test_a_steady_start_sees_what_a_parameter_follows(patchflow):
    run = patchflow.model(DRIVEN, "--set", "n.steady=true", "--set", "n=50",
                          "--set", "grow.K=60 + n / 2")
    assert run.at(0, "n") == approx(120)


def test_what_varies_is_shown_as_such(patchflow):
    assert "grow.r = warmth\n" in patchflow.model(DRIVEN, command="equations").out
    assert "contacts = 1  # until an event" in patchflow.model(LOCKDOWN, command="equations").out
    assert patchflow.model(DRIVEN, command="equilibria", status=1).says("depends on time")


# ---- Rows

def test_ports_and_parameters_are_bound_by_row_name(patchflow):
    run = patchflow.model(SITES + """
    components:
      thinning:
        tables: {places: [b, a]}
        ports: {n: {for: p in places}}
        parameters: {m: {for: p in places, min: 0}}
        flows: {loss: {for: p in places, from: "n[p]", rate: "m[p] * n[p]"}}
    parameters: {size: {for: s in sites, value: s.area}}
    stocks: {young: {for: s in sites, initial: s.area}}
    parts: {thin: {use: thinning, n: "young[*]", m: "size[*] / 2"}}
    """, "--set", "size[a]=4")
    assert run.at(1, "young[a]", "young[b]") == approx([exp(-2), 3 * exp(-1.5)], rel=1e-6)
    run = patchflow("run", "model.yaml", "--set", "thin.m[*]=sites[*].area")
    assert run.at(1, "young[a]", "young[b]") == approx([exp(-1), 3 * exp(-3)], rel=1e-6)


def test_cells_of_tables_and_matrices(patchflow):
    assert values(patchflow, SITES + """
    variables:
      eaten: {for: s in sites, value: "sum(diet[s][t] * sites[t.next].area for t in sites)"}
      corner: diet[b][a] + sites[b].area
    """, "eaten[a]", "eaten[b]", "corner") == [5, 7, 3]


def test_a_matrix_from_a_file_and_its_misspelt_label(patchflow):
    patchflow.write("contact.csv", ",young,olld\nyoung,2,3\nold,0,4\n")
    run = patchflow.model("""
        tables: {ages: [young, old], contact: {matrix: contact.csv}}
        variables: {met: {for: a in ages, value: "sum(contact[a][b] for b in ages)"}}
        run: {stop: 1, select: ["met[*]"]}
    """)
    assert run.at(1, "met[young]", "met[old]") == [2, 0]
    assert run.says("no table has a row 'olld'")


@pytest.mark.parametrize("cell, side", [
    ("use[a][s]", None), ("use[old][s]", None), ("use[a][wood]", None),
    ("use[a][t]", "column"), ("use[s][a]", "row")])
def test_an_index_that_fits_no_label_of_a_matrix(patchflow, cell, side):
    run = patchflow.model("""
        tables:
          ages: [young, old]
          sites: [wood, moor]
          use: [{row: young, column: wood, value: 2}]
        variables: {x: {for: "a in ages, s in sites", value: "%s"}}
    """ % cell, command="check")
    assert run.says(f"names no {side} of the matrix") if side else run.err == ""


def test_a_misspelt_cell_that_indexes_a_matrix(patchflow):
    run = patchflow.model("""
        tables:
          species: [fox, hare, grass]
          links: [{prey: hare}, {prey: hair}, {prey: grass}]
          diet: [{row: fox, column: hare, value: 2}]
        variables: {x: {for: l in links, value: "diet[fox][l.prey]"}}
    """, command="check")
    assert run.says("'hair' is no label of the matrix") and run.err.count("warning") == 1


@pytest.mark.parametrize("value, message", [
    ("sites[c].area", "has no row 'c'"), ("sites[a].aera", "did you mean 'area'"),
    ("sites[a]", "names no cell"), ("sites[a][b]", "not a matrix"),
    ("sum(sites[*].area)", "write a loop"), ("sites[a].next", "'b'")])
def test_mistakes_in_cells(patchflow, value, message):
    assert patchflow.model(SITES + f'    variables: {{x: "{value}"}}', status=1).says(message)


# ---- Functions

def test_functions_read_parameters_rows_and_each_other(patchflow):
    assert values(patchflow, SITES + """
    parameters: {half: 1, s: 10}
    functions:
      holling: {of: x, value: x / (half + x)}
      fill: {of: [site], value: s * holling(site.area)}
      spread: {of: [x], value: "sum(x * t.area for t in sites)"}
    variables:
      filled: {for: s in sites, value: fill(s)}
      nested: {for: t in sites, value: spread(spread(t.area))}
    """, "filled[a]", "filled[b]", "nested[b]") == [5, 7.5, 48]


@pytest.mark.parametrize("functions, message", [
    ("f: {of: [x], value: g(x)}, g: {of: [x], value: f(x)}", "f -> g -> f"),
    ("f: {of: [x], value: x}, g: {of: [x], value: y}", "there is no 'y'"),
    ("f: {of: [x, y], value: x}", "takes 2 arguments, not 1"),
    ("f: {of: [x, x], value: x}", "given twice"),
    ("f: {of: [x], value: f30(x)}, f0: {of: [x], value: x}, " + ", ".join(
        f"f{i + 1}: {{of: [x], value: f{i}(x) + f{i}(x)}}" for i in range(30)), "the limit")])
def test_mistakes_in_functions(patchflow, functions, message):
    run = patchflow.model(f"functions: {{{functions}}}\nvariables: {{v: f(1)}}", command="check",
                          status=1)
    assert run.says(message)


# ---- Functions of time

def filled(patchflow, rate, *arguments, **options):
    return patchflow.model(f"""
        stocks: {{n: {{initial: 0, negative: allow}}}}
        flows: {{gain: {{to: n, rate: "{rate}"}}}}
        run: {{stop: 5, every: 1}}
    """, *arguments, **options)


@pytest.mark.parametrize("rate, total", [
    ("step(2, 1.5)", 7), ("ramp(2, 3)", 4), ("pulse(6, 2.5, 0.001)", 6),
    ("if(false, pulse(6, 1, 0), 1)", 5),
    ("smooth(step(1, 1), 2)", 4 - 2 * (1 - exp(-2))), ("smooth(smooth(3, 1), 2)", 15),
    ("delay(1, 2, cos(time))", sin(2) + 3)])
def test_functions_of_time(patchflow, rate, total):
    run = filled(patchflow, rate)
    assert run.header() == ["time", "n"]
    assert run.at(5, "n") == approx(total, rel=1e-6)


@pytest.mark.parametrize("rate, message", [
    ("pulse(1, 2, 0)", "width of the pulse in 'gain' is 0"), ("smooth(n, -1)", "averaging time"),
    ("delay(n, 1, n)", "the past of a delay must be constant")])
def test_mistakes_in_functions_of_time(patchflow, rate, message):
    assert filled(patchflow, rate, status=1).says(message)


@pytest.mark.parametrize("rate, total", [
    ("pulse(1, 0.1, 0.2)", 1), ("pulse(1, 1, 0.01)", 1), ("pulse(1, 1.05, 0.27)", 1),
    ("step(1, 3 * 0.1)", 4.7), ("delay(0, 0.2, 1)", 0.2)])
def test_functions_of_time_in_discrete_steps(patchflow, rate, total):
    run = filled(patchflow, rate, "--method=euler", "--dt=0.1", "--start=0.1")
    assert run.at(5, "n") == approx(total)


def test_the_past_of_a_delay_starts_with_the_run(patchflow):
    """By the method of steps: n' = n(t - 1), with n = t before 10 and n(10) = 0."""
    run = filled(patchflow, "delay(n, 1, time)", "--start=10", "--stop=12")
    assert run.column("n") == approx([0, 9.5, 9.5 + 4.5 + 1 / 6], rel=1e-6)


def test_smoothing_by_rows_and_at_a_steady_start(patchflow):
    run = patchflow.model(SITES + """
    stocks: {n: {for: s in sites, steady: true}}
    parts:
      loss: {for: s in sites, use: starvation, population: "n[s]", gamma: "smooth(n[s], 2)"}
    flows: {gain: {for: s in sites, to: "n[s]", rate: s.area ^ 2}}
    """)
    assert run.at(1, "n[a]", "n[b]") == approx([1, 3], rel=1e-6)


def test_declared_names_hide_the_built_in_ones(patchflow):
    assert values(patchflow, """
        parameters: {step: 2, smooth: 3}
        lookups: {ramp: [[0, 0], [1, 10]]}
        variables: {pulse: "ramp(0.5) + smooth + step(step, 0)"}
        run: {stop: 1}
    """, "pulse") == 10


def test_a_study_shows_what_a_driven_parameter_follows(patchflow):
    patchflow.write("growth.yaml", LOCKDOWN)
    run = patchflow.model("""
        system: growth
        run: {stop: 1}
        sweep: {grow.alpha: [4 * after, time, 4 * time]}
        metrics: {last: {final: n}}
    """, command="batch")
    rows = [line.split(",") for line in run.out.splitlines()[1:]]
    assert [row[1] for row in rows] == ["1", "time", "4 * time"]
    assert [float(row[2]) for row in rows] == approx([exp(1), exp(0.5), exp(2)], rel=1e-6)


@pytest.mark.parametrize("command, flags, where", [
    ("equilibria", [], "at equilibrium 1, 'gamma' is 3, but it must be at most 2"),
    ("scan", ["--over", "supply=1:9"], "on branch 1, at supply = "),
    ("lyapunov", [], "on the trajectory, 'gamma' is")])
def test_analyses_warn_of_states_that_break_a_bound(patchflow, command, flags, where):
    model = """
        parameters: {supply: 9, gamma: {value: n, max: %d}}
        stocks: {n: 1}
        flows: {arrivals: {to: n, rate: supply}, deaths: {from: n, rate: gamma * n}}
        run: {stop: 20}
    """
    assert patchflow.model(model % 2, *flags, command=command).says("warning", where)
    assert patchflow.model(model % 3, *flags, command=command).err == ""
