"""`export`: libSBML must find no fault in the result, and libRoadRunner must run it as we do."""
import json
import math
import os
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest

HERE = Path(__file__).resolve().parent
PEERS = Path(os.environ.get("PATCHFLOW_PEERS", HERE.parents[1] / "build" / "peers"))
SYSTEMS = sorted(path.stem for path in (HERE.parents[1] / "systems").glob("*.yaml")
                 if "\nsystem:" not in "\n" + path.read_text())
# Chaos parts any two solvers in the end, and libRoadRunner takes long over a large grid.
FLAGS = {"chaos": ["--stop", 200], "six_species": ["--stop", 0.5],
         "invasion_wave": ["--set", "width=12", "--set", "height=4"]}
NOT_RUN = {"logistic_map", "delayed_logistic"}  # each has a test of its own
SBML = "{http://www.sbml.org/sbml/level3/version2/core}"


@pytest.fixture(scope="module")
def peer(need):
    need((PEERS / "installed").exists(), "libSBML and libRoadRunner: run 'make peers'")
    with subprocess.Popen([PEERS / "bin" / "python", "-B", HERE / "sbml_peer.py"], text=True,
                          stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        def ask(**request):
            print(json.dumps(request), file=process.stdin, flush=True)
            reply = json.loads(process.stdout.readline())
            assert "result" in reply, reply["error"]
            return reply["result"]
        yield ask


def export(patchflow, peer, model, *flags):
    """What libSBML makes of the file, which must be valid."""
    file = str(patchflow.folder / f"{Path(model).stem}.xml")
    patchflow("export", model, *flags, "-o", file)
    facts = peer(file=file)
    assert facts["faults"] == []
    return {**facts, "file": file}


def compare(patchflow, peer, model, *flags, settings=None, atol=1e-14):
    """`settings` are made in libRoadRunner after the export, and by --set in our own run."""
    facts = export(patchflow, peer, model, *flags)
    changes = [f"--set={name}={value}" for name, value in (settings or {}).items()]
    ours = patchflow("run", model, *flags, *changes, "--rtol", 1e-11)
    names = [name for name in ours.header()[1:] if name != "date"]
    times, *columns = (ours.column(name) for name in ("time", *names))
    runs = peer(file=facts["file"], ids=[facts["ids"][name] for name in names],
                times=[time - times[0] for time in times], settings=settings or {}, atol=atol)
    assert names
    for name, column, first, second in zip(names, columns, *runs):
        noise = 1e-8 * max(map(abs, column)) + 1e-12
        assert first == pytest.approx(column, rel=1e-5, abs=noise), name
        assert second == pytest.approx(column, rel=1e-5, abs=noise), f"{name}, after a reset"
    return facts


@pytest.fixture
def agree(patchflow, peer):
    """Compares every stock, flow and variable of a model."""
    def check(model, *flags, select="*", **options):
        patchflow.write("model.yaml", model)
        return compare(patchflow, peer, "model.yaml", "--select", select, *flags, **options)
    return check


@pytest.mark.parametrize("system", sorted(set(SYSTEMS) - NOT_RUN))
def test_bundled_system(patchflow, peer, system):
    atol = 1e-40 if system == "omnivores" else 1e-14  # it dips to 1e-33 and rebounds
    compare(patchflow, peer, system, *FLAGS.get(system, []), atol=atol)


def test_a_dated_model_with_a_lookup_for_each_site(patchflow, agree):
    patchflow.write("rain.csv", "site,day,mm\na,2020-01-01,1\na,2020-02-15,5\na,2020-06-01,2\n"
                                "b,2020-01-01,3\nb,2020-06-01,0\n")
    agree("""
        tables: {sites: [a, b]}
        lookups: {rain: {for: s in sites, file: rain.csv, where: {site: s}, between: smooth}}
        stocks: {water: {for: s in sites, initial: 1}, fish: 1}
        flows:
          filling:
            for: s in sites
            to: water[s]
            rate: rain[s](time) * month_of_year + day_of_year / 100
        events:
          release: {every: 1 month, at: 2019-10-31, until: 2020-03-31, set: {fish: 2 * fish}}
        run: {unit: day, start: 2020-01-02, stop: 2020-05-20, every: 10}
    """)


# ---- Formulas

EXPRESSIONS = """
    x + 2; x - 2 - y; x - (2 - y); x * y * 3; x / y / 2; y ^ x; -x ^ 2; 2 ^ -x; 1.5e-7 * x + 1e22
    x < 0; x <= -1; x > 0; x >= 1; x == 1; x != 1; (x > 0) + (x > 1); (x > 0) == (y > 2)
    x > 0 and y < 3; x < -1 or x > 1; not x > 0; x and y; not x; x or 0; true and x > 0
    if(x, 1, 2); if(x > 0, sqrt(x), x < -1); if(initializing, 5, 7); if(not initializing, 5, 7)
    initializing + 1; if(initializing or x > 0, 5, 7); if(flag, 1, 2); flag + 1
    min(x, 0.5); max(x, 0.5, -y); abs(x); exp(x); log(y); log10(y); sqrt(y)
    expm1(x); log1p(y)
    floor(x); ceil(x); round(x); mod(x, 0.75); mod(x, -0.75); mod(y, 2); ratio(y, x); pi * x
    sin(x); cos(x); tan(x); asin(x / 3); acos(x / 3); atan(x); sinh(x); cosh(x); tanh(x)
"""


def test_every_operator(agree):
    expressions = EXPRESSIONS.strip().replace("\n", ";").split(";")
    agree(json.dumps({
        "stocks": {"n": 1},
        "variables": {"x": "time - 2.5", "y": "time + 1", "flag": "x > 1",
                      **{f"v{i}": text.strip() for i, text in enumerate(expressions)}},
        "run": {"stop": 5, "every": 0.25}}))


def test_lookups(agree):
    agree("""
        lookups:
          line: {points: [[1, 2], [2, 5], [2, 1], [3, 1], [4, -1]]}
          stairs: {points: [[1, 2], [2, 5], [4, -1]], between: step}
          saw: {points: [[1, 0], [2, 3], [2.5, 1]], repeat: true}
          square: {points: [[1, 0], [2, 3], [2.5, 1]], repeat: true, between: step}
          level: {points: [[1, 7]]}
        stocks: {n: 1}
        variables:
          a: line(time)
          b: stairs(time)
          c: saw(time)
          d: square(time - 3)
          e: level(time) + saw(n)
        flows:
          gain: {to: n, rate: line(n) + 1}
        run: {stop: 5, every: 0.25}
    """)


def test_tables_and_aggregates(agree):
    facts = agree("""
        tables:
          sites: [{name: North Ridge, r: 1}, {name: b, r: 2}, {name: c, r: 3}, {name: d, r: 4},
                  {name: e, r: 5}]
          steps: {range: [1, 3]}
        stocks:
          n: {for: s in sites, initial: s.r}
          m: {for: k in steps, initial: k}
        variables:
          least: min(n[*])
          most: max(n[s] * s.r for s in sites)
          middle: mean(n[*])
          none: sum(n[s] for s in sites if s.r > 9)
          one: max(n[s] for s in sites if s.r == 2)
          before: {for: k in steps, value: "if(k > 1, m[k - 1], 0)"}
        flows:
          growth: {for: s in sites, to: "n[s]", rate: "s.r * n[s] * (1 - sum(n[*]) / 50)"}
        run: {stop: 2, every: 0.25}
    """)
    assert facts["ids"]["n[North Ridge]"] == "n_North_Ridge"
    assert "pf_sum" in facts["rules"]


FOLLOWING = """
    parameters: {base: 2, third: 1 / 3, double: 2 * base}
    stocks: {a: 3 * double, b: a + total, c: 1}
    variables: {total: c + inflow}
    flows:
      inflow: {to: c, rate: third}
      across: {from: a, to: b, rate: (a - b) / double + inflow}
      around: {from: a, to: a, rate: c}
    parts:
      loss: {use: starvation, population: b, gamma: double / 10}
    run: {stop: 3, every: 0.5}
"""


@pytest.mark.parametrize("settings", [{}, {"base": 5, "third": 0.5}])
def test_derived_values_follow_their_inputs(agree, settings):
    agree(FOLLOWING, settings=settings)


def test_start_other_than_zero(agree):
    agree("""
        stocks: {n: time - 1980}
        flows: {gain: {to: n, rate: sin(time)}}
        events:
          past: {at: [1980, 1990, 1992], set: {n: 2 * n}}
          yearly: {every: 2, set: {n: n + 1}}
          since: {every: 3, at: 1985, until: 1994, set: {n: n + 10}}
          late: {when: time >= 1995.25, set: {n: 0.5 * n}}
        run: {start: 1990, stop: 1998, every: 0.5}
    """)


def test_steady_start_is_its_solved_values(patchflow):
    root = ElementTree.fromstring(
        patchflow("export", "three_tier_disease", "--set", "steady_state=true").out)
    amounts = [float(species.get("initialAmount")) for species in root.iter(SBML + "species")]
    assert amounts == pytest.approx([400 / 17, 35 / 17, 30 / 17], rel=1e-9)
    assert not list(root.iter(SBML + "initialAssignment"))


def test_delay_is_sbmls_own(patchflow, peer):
    patchflow.write("model.yaml", """
        stocks: {n: 1}
        variables: {past: "delay(n, 2)", then: "delay(n * time, 2)"}
    """)
    assert export(patchflow, peer, "model.yaml")["rules"] == {
        "past": "delay(n, 2)", "then": "delay(n * time, min(time, 2))"}
    export(patchflow, peer, "delayed_logistic")
    assert patchflow("export", "delayed_logistic").says("warning", "'delay'", ".yaml:14:")


# ---- Events

EVENTS = {
    "at": "e: {at: [0, 1, 1, 2.5, 4, -1], set: {a: 2 * a}}",
    "at_until": "e: {at: [t, 2, 3], until: 2, set: {a: 2 * a}}",
    "every": "e: {every: 1, set: {a: a + 1}}",
    "every_from_start": "e: {every: t, at: 0, until: 3, set: {a: a + 1}}",
    "every_from_before": "e: {every: 1.5, at: -3 * t, set: {a: a + 1}}",
    "until_by_rounding": "e: {every: 0.1, until: 0.3, set: {a: a + 1}}",
    "when": "e: {when: a < 6, set: {a: 10}}",
    "when_at_start": "e: {when: a > 8, set: {b: b + 1}}",
    "when_until": "e: {when: a < 8, until: 2, set: {a: 10}}",
    "when_a_number": "e: {when: floor(time / 1.3), set: {b: b + 1}}",
    "swap": "e: {at: 1, set: {a: b, b: a}}",
    "move": "e: {every: 1, move: {from: a, to: b, amount: a / 2 - c}}",
    "set_and_move": "e: {at: 1, set: {a: 20, c: a}, move: {from: a, to: b, amount: b}}",
    "move_to_itself": "e: {at: 1, move: {from: a, to: a, amount: 1}}",
    "order": """
        z: {at: [0, 2], set: {a: a + 1}}
        y: {every: 1, at: 0, set: {a: 2 * a}}
        x: {when: time >= 2, set: {a: a + 3, b: a}}""",
    "chain": """
        third: {when: c > 5, set: {c: 0, a: a + b}}
        second: {when: b > 5, set: {b: 1, c: 6}}
        first: {every: 1, set: {b: 6}}""",
    "set_off_waits_for_the_round": """
        answer: {when: b > 5, set: {c: a}}
        call: {at: 1, set: {b: 6}}
        other: {at: 1, set: {a: 3}}""",
    "true_only_within_a_round": """
        up: {at: 1, set: {b: 6}}
        alarm: {when: b > 5, set: {c: 100}}
        down: {at: 1, set: {b: 1}}""",
    "false_only_within_a_round": """
        down: {at: 1, set: {b: 0}}
        count: {when: b > 1, set: {c: c + 1}}
        up: {at: 1, set: {b: 3}}""",
    "due_though_no_longer_true": """
        refill: {when: a < 6, set: {a: 10}}
        count: {when: a < 6, set: {c: c + a}}""",
    "for": 'e: {for: k in steps, at: 1, set: {b: "10 * b + k"}}',
}


@pytest.mark.parametrize("events", EVENTS)
def test_events(agree, events):
    lines = "".join(f"\n          {line.strip()}" for line in EVENTS[events].strip().split("\n"))
    agree(f"""
        parameters: {{t: 1}}
        tables: {{steps: {{range: [1, 3]}}}}
        stocks: {{a: 10, b: 2, c: 0}}
        flows: {{loss: {{from: a, rate: 0.4 * a}}}}
        events: {lines}
        run: {{stop: 4, every: 0.25}}
    """)


def test_parameters_that_vary_split_flows_and_smoothing(agree):
    agree("""
        parameters: {half: 0.5, contacts: 2 * half, r: contacts * (2 + sin(time)), share: 0.2}
        functions: {holling: {of: [x], value: x / (half + x)}}
        stocks: {a: 10, b: 2, c: 0}
        flows:
          eating: {from: a, to: {b: share, c: rest}, rate: "r * holling(smooth(a, 2))"}
          return: {from: c, to: a, rate: "ramp(0.1, 1.1) + pulse(0.2, 2.1, 0.5)"}
        events:
          lockdown: {at: 1.1, set: {contacts: 0.25}}
          easing: {when: contacts < 0.5, set: {share: 0.6}}
          frost: {at: 3.1, set: {r: r / 2}}
        conserve: {mass: a + b + c}
        run: {stop: 4, every: 0.25}
    """)


# ---- Names and docs

def test_names_that_would_clash(agree):
    facts = agree("""
        tables: {rows: [a b, a-b, "<&>", 森]}
        components: {inner: {parameters: {b: 2}}}
        parts: {a: {use: inner}}
        parameters: {a_b: 3, pf_world: 4, pf_x: 5, model: 6, α: 7, Forêt: 8, pi: 3}
        stocks: {n: {for: r in rows, initial: "a.b + mod(pf_x, a_b) + pi"}}
        run: {stop: 1, every: 1}
    """)
    assert [facts["ids"][name] for name in ("a_b", "a.b", "α", "Forêt", "n[a b]", "n[a-b]")] == [
        "a_b", "a_b_2", "u03B1", "Foret", "n_a_b", "n_a_b_2"]


def test_docs_and_units_stay_text(patchflow):
    root = ElementTree.fromstring(patchflow.model(r"""
        doc: "<b>Model</b> & \a co ]]>"
        parameters: {k: {value: 1, doc: Of k, unit: <1/day>}}
        lookups: {f: {points: [[0, 1]], doc: Of f}}
        stocks: {n: {initial: 1, doc: Of n, unit: fox}}
        variables: {v: {value: f(n), doc: Of v}}
        flows: {out: {from: n, rate: v, doc: Of out}}
        parts: {p: {use: starvation, population: n, gamma: 1, doc: Of p}}
        events: {e: {at: 1, set: {n: 1}, doc: Of e}}
    """, command="export").out)

    def notes(name):
        return [p.text for p in root.find(f".//*[@name='{name}']/{SBML}notes")[0]]
    assert notes("model")[:2] == ["<b>Model</b> & \ufffd co ]]>", "p: Of p"]
    assert [notes(name) for name in ("k", "f", "n", "v", "out", "e")] == [
        ["Of k", "Unit: <1/day>"], ["Of f"], ["Of n", "Unit: fox"], ["Of v"], ["Of out"], ["Of e"]]


def test_numbers_keep_every_digit(patchflow):
    result = patchflow.model("parameters: {a: 0.1, b: sqrt(2), c: 0.1 + 0.2}", command="export")
    values = [item.get("value") for item in ElementTree.fromstring(result.out).iter()
              if item.tag == SBML + "parameter"]
    assert values == ["0.1", repr(math.sqrt(2)), repr(0.1 + 0.2)]


def test_events_whose_periods_meet_but_for_rounding_keep_their_order(agree):
    agree("""
        stocks: {n: 1}
        events:
          adding: {every: 0.1, set: {n: n + 1}}
          halving: {every: 0.3, set: {n: n / 2}}
          doubling: {at: 0.7, set: {n: 2 * n}}
        run: {stop: 2.22, every: 0.37}
    """)


def test_events_that_we_fire_together_are_due_at_the_same_bit(patchflow):
    def value(node, turn):
        tag = node.tag.split("}")[1]
        if tag != "apply":
            return turn if tag == "ci" else float("e".join(node.itertext()).replace(" ", ""))
        operation = {"plus": sum, "times": math.prod, "floor": lambda x: math.floor(x[0]),
                     "divide": lambda x: x[0] / x[1]}[node[0].tag.split("}")[1]]
        return operation([value(operand, turn) for operand in node[1:]])

    result = patchflow.model("""
        stocks: {n: 1}
        events: {adding: {every: 0.1, set: {n: n + 1}}, halving: {every: 0.3, set: {n: n / 2}}}
        run: {stop: 300}
    """, command="export")
    adding, halving = (trigger[0][0][2]
                       for trigger in ElementTree.fromstring(result.out).iter(SBML + "trigger"))
    for turn in range(1, 1001):
        assert value(adding, 3 * turn) == value(halving, turn) == 3 * turn / 10


def test_empty_model_is_valid(patchflow, peer):
    patchflow.write("model.yaml", "doc: Nothing yet")
    assert export(patchflow, peer, "model.yaml")["ids"] == {}


# ---- Refusals

def test_all_that_sbml_cannot_say_is_refused_by_name(patchflow):
    kept = patchflow.write("out.xml", "earlier")
    result = patchflow.model("""
        stocks:
          tank: {initial: 1, negative: prevent}
          pond: {initial: 1, negative: prevent}
        run: {stop: 1, method: euler, dt: 0.5}
    """, "-o", "out.xml", command="export", status=1)
    assert result.says("model.yaml:2:3", "'negative: prevent'", "'tank'", "model.yaml:3:3",
                       "'pond'", "model.yaml:4:", "'method: euler'", "--method auto")
    assert kept.read_text() == "earlier"


def test_discrete_time_is_refused_unless_the_method_is_changed(patchflow, peer):
    assert patchflow("export", "logistic_map", status=1).out == ""
    compare(patchflow, peer, "logistic_map", "--method", "auto")


def test_failed_steady_start_writes_nothing(patchflow):
    result = patchflow.model("""
        stocks: {n: {initial: 1, steady: true}}
        flows: {gain: {to: n, rate: 1}}
    """, command="export", status=3)
    assert result.says("'n'") and result.out == ""
