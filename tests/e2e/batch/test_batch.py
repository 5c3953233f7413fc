"""What a study's scenarios are, and what `batch` writes for them."""
import math
import statistics

import pytest
from pytest import approx
from studies import files_in, run_study, sample_of, write_study

CHAIN = """
    parameters: {size: 2, k: 1}
    tables: {cells: {range: [1, size]}}
    stocks: {n: {for: c in cells, initial: k}}
    variables: {all: "sum(n[*])"}
    run: {stop: 1, every: 1}
"""


def texts(result, name, file=None):
    return [row[name] for row in result.rows(file)]


def test_the_sections_multiply_with_the_last_fastest(patchflow):
    patchflow.write("rows.csv", "name,n0\nfew,1\nmany,10\n")
    result = run_study(patchflow, """
        sweep: {blow: [0, 1e-12]}
        table: rows.csv
        scenarios: {usual: , fast: {k: 2}, again: {}}
    """)
    cases = [(name, k, row, n0, blow) for name, k in [("usual", 1), ("fast", 2), ("again", 1)]
             for row, n0 in [("few", 1), ("many", 10)] for blow in (0, 1e-12)]
    assert result.header() == ["scenario", "name", "k", "n0", "blow", "n", "status"]
    assert result.column("scenario") == list(range(1, 13))
    assert texts(result, "name") == [f"{name} / {row}" for name, _, row, _, _ in cases]
    assert list(zip(*map(result.column, ("k", "n0", "blow")))) == [
        (k, n0, blow) for _, k, _, n0, blow in cases]
    assert result.column("n") == approx([n0 * math.exp(-k) for _, k, _, n0, _ in cases], rel=1e-6)


def test_a_study_without_sections_is_one_scenario(patchflow):
    assert run_study(patchflow, "set: {k: 0}").out == "scenario,n,status\n1,1,ok\n"


@pytest.mark.parametrize("axis, values", [
    ("{from: 0.08, to: 0.12, count: 5}", "0.08 0.09 0.1 0.11 0.12"),
    ("{from: 0.2, to: -0.1, count: 4}", "0.2 0.1 0 -0.1"),
    ("{from: 1e-3, to: 100, count: 6, log: true}", "0.001 0.01 0.1 1 10 100"),
    ("[1/4, 2^3, true, sqrt(4)]", "0.25 8 1 2"),
])
def test_swept_values_are_the_round_numbers_that_were_meant(patchflow, axis, values):
    result = run_study(patchflow, f"sweep: {{x: {axis}}}\nmetrics: {{seen: {{final: x}}}}",
                       model="parameters: {x: 0}\nrun: {stop: 1}")
    assert texts(result, "x") == texts(result, "seen") == values.split()


def test_a_stock_is_varied_as_its_initial_value(patchflow):
    result = run_study(patchflow, "scenarios: {a: {n: 3}, b: {n: {initial: 2 * k}}, c: {n0: 5}}")
    assert result.header() == ["scenario", "name", "n.initial", "n0", "n", "status"]
    assert result.column("n.initial") == [3, 2, 5]
    assert result.column("n") == approx([n / math.e for n in (3, 2, 5)], rel=1e-6)


def test_derived_parameters_and_steady_starts_follow_each_scenario(patchflow):
    sections = "scenarios: {a: {}, b: {loss: 4}}\nsweep: {k: [1, 2, 5]}"
    result = run_study(patchflow, sections, model="""
        parameters: {k: 1, loss: 2 * k}
        stocks: {n: {initial: 1, steady: true}}
        flows: {gain: {to: n, rate: 20}, deaths: {from: n, rate: loss * n}}
        run: {stop: 0.01}
    """)
    assert result.column("loss") == [2, 4, 10, 4, 4, 4]
    assert result.column("n") == approx([10, 5, 2, 5, 5, 5], rel=1e-7)


def test_words_are_values_too(patchflow):
    sections = "sweep: {n.negative: [allow, prevent, error]}"
    result = run_study(patchflow, sections, status=4, model="""
        stocks: {n: 1}
        flows: {catch: {from: n, rate: 1}}
        run: {stop: 3}
    """)
    assert texts(result, "n.negative") == ["allow", "prevent", "error"]
    assert [float(n) for n in texts(result, "n")[:2]] == approx([-2, 0], abs=1e-6)
    assert "falls below zero" in texts(result, "status")[2]


def test_where_paths_overlap_the_later_wins(patchflow):
    result = run_study(patchflow, """
        scenarios:
          number first: {"n[*]": 5, "n[2]": 3 * k}
          expression first: {"n[2]": 3 * k, "n[*]": 5}
    """, model=CHAIN)
    assert (result.column("n[1]"), result.column("n[2]")) == ([5, 5], [3, 5])


def test_a_path_that_a_scenario_leaves_out_shows_the_models_value(patchflow):
    result = run_study(patchflow, """
        scenarios: {a: {'n["2"]': 7}, b: {k: 3}, c: {"n[*]": 4}}
    """, model=CHAIN)
    assert result.out.splitlines() == [
        'scenario,name,"n[""2""].initial",k,n[*].initial,n[1],n[2],status',
        "1,a,7,1,,1,7,ok", "2,b,3,3,3,3,3,ok", "3,c,4,1,4,4,4,ok"]


def test_a_parameter_may_change_the_size_of_the_model(patchflow):
    result = run_study(patchflow, "sweep: {k: [1, 7], size: [1, 3, 2]}", "--trajectories", "t.csv",
                       model=CHAIN)
    assert result.out.splitlines()[:4] == [
        "scenario,k,size,n[1],n[2],n[3],status", "1,1,1,1,,,ok", "2,1,3,1,1,1,ok", "3,1,2,1,1,,ok"]
    assert result.text("t.csv").splitlines()[-1] == "6,1,7,7,"


def test_threads_assemble_more_models_than_are_kept(patchflow):
    result = run_study(patchflow, """
        sweep: {k: [1, 2], size: {from: 1, to: 150, count: 150}}
        metrics: {total: {final: all}}
        run: {select: all}
    """, "--jobs", 4, model=CHAIN)
    assert result.column("total") == [k * size for k in (1, 2) for size in range(1, 151)]


def test_a_parameter_may_change_the_stop_time(patchflow):
    result = run_study(patchflow, "run: {stop: 3 / k}\nsweep: {k: [1, 2, 6]}")
    assert result.column("n") == approx([math.exp(-3)] * 3, rel=1e-6)


@pytest.mark.parametrize("table", [
    b"name,k,n0\nslow,0.5,\nfast,2,1500.5\n",
    b"\xef\xbb\xbfName;k;n0\r\nslow;0,5;\r\nfast;2;1500,5\r\n\r\n",
    b'"","k","n0"\n"slow",0.5,NA\n"fast",2,1500.5\n',
    b",name,k,n0\n0,slow,1/2,\n1,fast,2.0,1500.5\n",
    "name\tk\tn0\nslow\t0.5\t\nfast\t2\t1500.5\n".encode("utf-16"),
], ids=["plain", "spreadsheet", "R", "pandas", "utf-16"])
def test_a_table_as_people_save_it(patchflow, table):
    patchflow.write("rows.csv", table)
    lines = run_study(patchflow, "table: rows.csv\nmetrics: {x: {final: k * n0}}").out.splitlines()
    assert lines == ["scenario,name,k,n0,x,status",
                     "1,slow,0.5,1,0.5,ok", "2,fast,2,1500.5,3001,ok"]


def test_metrics_see_between_the_rows(patchflow):
    result = run_study(patchflow, """
        sweep: {a: [0.5, 1]}
        metrics:
          last: {final: n}
          high: {max: n}
          low: {min: n}
          area: {integral: n}
          usual: {mean: n}
          scarce: {first: n < 1.25}
    """, model="""
        parameters: {a: 1}
        stocks: {n: 2}
        flows: {tide: {to: n, rate: a * cos(time)}}
        run: {stop: 6, every: 6}
    """)
    for row, a in zip(result.rows(), (0.5, 1)):
        area = 12 + a * (1 - math.cos(6))
        assert [float(row[name]) for name in ("last", "high", "low", "area", "usual")] == approx(
            [2 + a * math.sin(6), 2 + a, 2 - a, area, area / 6], rel=1e-5)
    never, time = texts(result, "scarce")
    assert never == "" and float(time) == approx(math.pi + math.asin(0.75), rel=1e-5)


def test_trajectories(patchflow):
    result = run_study(patchflow, "sweep: {k: [1, 2]}", "--trajectories", "t.csv",
                       "--select", "deaths")
    assert result.header("t.csv") == ["scenario", "time", "deaths"]
    assert result.column("scenario", "t.csv") == [1, 1, 1, 2, 2, 2]
    assert result.column("deaths", "t.csv") == approx(
        [k * math.exp(-k * t) for k in (1, 2) for t in (0, 0.5, 1)], rel=1e-6)


def test_flags_win_over_the_study(patchflow):
    patchflow.write("lib/decay.yaml", patchflow.write("old.yaml", """
        parameters: {k: 1, n0: 1}
        stocks: {n: n0}
        flows: {deaths: {from: n, rate: k * n}}
    """).read_bytes())
    patchflow.write("study.yaml", "system: decay\nset: {n0: 2}\nrun: {stop: 1}\nsweep: {k: [1]}")
    result = patchflow("batch", "study.yaml", "--lib", "lib", "--set", "n0=5", "--stop", 2,
                       "--set", "k=3", "--select", "k", "--select", "n")
    assert result.header() == ["scenario", "k", "k.final", "n", "status"]
    assert result.column("n") == approx([5 * math.exp(-2)], rel=1e-6)
    assert result.says("the study's own values of 'k' win")


def test_names_stay_text(patchflow):
    result = run_study(patchflow, """
        scenarios: {'=1+1': {}, "a,\\"b\\"\\nc": {}}
        metrics: {'@x': {final: 1}}
    """)
    assert result.out == "scenario,name,'@x,status\n1,'=1+1,1,ok\n2,\"a,\"\"b\"\" c\",1,ok\n"


def test_bundled_fox_migration(patchflow):
    result = patchflow("batch", "fox_migration", "--stop", 50)
    assert result.column("fox_mu") == [0, 0.02, 0.05, 0.2]
    resting, *unsettled = result.column("r11.rabbits")
    assert resting == approx(400 / 17, rel=1e-6) and all(abs(n - resting) > 0.1 for n in unsettled)


# ---- Failures

def test_a_failed_scenario_spoils_no_other(patchflow):
    result = run_study(patchflow, "sweep: {k: [-1, 1], blow: [5, 0.5]}", status=4)
    assert texts(result, "n")[:3] == [""] * 3
    assert float(texts(result, "n")[3]) == approx(2 / (1 + math.e), rel=1e-6)
    bounded, _, blown, fine = texts(result, "status")
    assert bounded == "'k' is -1, but it must be at least 0"
    assert "blows up" in blown and fine == "ok"
    assert result.says("scenario 1 failed", "scenario 3 failed", "3 of 4 scenarios failed")


def test_many_failures_do_not_flood(patchflow):
    result = run_study(patchflow, "sweep: {k: {from: -2, to: -1, count: 300}}", status=4)
    assert result.says("299 more scenarios failed") and len(result.err.splitlines()) < 15


def test_many_warnings_do_not_flood(patchflow):
    result = run_study(patchflow, "sweep: {k: {from: 1, to: 2, count: 40}}", model="""
        parameters: {k: 1}
        stocks: {n: {initial: 1, steady: true}}
        flows: {deaths: {from: n, rate: k * n}}
        run: {stop: 1}
    """)
    assert result.err.count("extinct") == 1 and result.says("39 more scenarios had a warning")


def test_the_limit_on_steps_stops_a_scenario_that_would_never_end(patchflow):
    sections = "sweep: {w: [1, 1e9, 2]}"
    result = run_study(patchflow, sections, "--max-steps", "1e4", status=4, model="""
        parameters: {w: 1}
        stocks: {x: {initial: 1, negative: allow}, v: {initial: 0, negative: allow}}
        flows: {moves: {to: x, rate: w * v}, pulls: {from: v, rate: w * x}}
        run: {stop: 1}
    """)
    first, stopped, last = result.rows()
    assert "limit of 10000 steps" in stopped["status"]
    assert [float(first["x"]), float(last["x"])] == approx([math.cos(1), math.cos(2)], rel=1e-5)


# ---- Mistakes

def test_all_mistakes_are_reported_at_once(patchflow):
    result = run_study(patchflow, """
        scenarios: {a: {}, b: {kk: 1}}
        sweep: {n0: {from: 0, to: 1, count: 3, log: true}}
        sample: {count: 5, parameters: {blow: {normal: [1, 0]}}}
        metrics: {m: {max: nn}}
    """, status=1)
    assert result.out == "" and result.says(
        "study.yaml:2:24: error: 'kk' matches no parameter", "study.yaml:3:", "must be above 0",
        "study.yaml:4:", "standard deviation", "study.yaml:5:20: error")


@pytest.mark.parametrize("sections, message", [
    ("scenarios: {a: {}, b: {}, c: {k: 2 * nn}}", "'nn'"),
    ("scenarios: {a: {n: 1}}\nsweep: {n.initial: [1, 2]}", "is varied twice"),
    ("scenarios: {a: {n: 1, n.initial: 2}}", "sets 'n.initial' twice"),
    ("set: {k: -1}\nsweep: {n0: [1, 2]}", "must be at least 0"),
    ("sweep: {k: {from: 1, to: 2, count: 1}}", "make it at least 2"),
    ("sweep: {k: {from: n0, to: 2, count: 2}}", "needs a number"),
    ("sweep: {k: {from: 1, to: 2, count: 1e5}, n0: {from: 1, to: 2, count: 1e5}}", "limit of"),
    ("sample: {count: 2, parameters: {k: {uniform: [2, 1]}}}", "below the highest"),
    ("sample: {count: 2, parameters: {k: {loguniform: [0, 1]}}}", "above 0"),
    ("sample: {count: 2, parameters: {k: {triangular: [0, 2, 1]}}}", "likeliest"),
    ("sweep: {k: [1]}\nmetrics: {k: {final: n}}", "cannot be called 'k'"),
    ("table: none.csv", "there is no file"),
    ("table: empty.csv", "no rows"),
    ("table: percent.csv", "percent.csv:3:1: error"),
    ("table: unknown.csv", "unknown.csv:1:3: error"),
])
def test_a_mistake_stops_the_batch_before_it_starts(patchflow, sections, message):
    tables = {"empty": "k,n0\n", "percent": "k\n1\n5%\n", "unknown": "k,q\n1,\n1,2\n"}
    for name, text in tables.items():
        patchflow.write(f"{name}.csv", text)
    result = run_study(patchflow, sections, status=1)
    assert result.out == "" and result.says(message)


def test_a_model_without_a_stop(patchflow):
    assert run_study(patchflow, "", model="stocks: {n: 1}", status=1).says("'stop'", "--stop")


def test_models_and_studies_are_told_apart(patchflow):
    assert patchflow("batch", "four_regions", status=1).says("a model, not a study", "system: four")
    assert patchflow("run", "fox_migration", status=1).says("a study, not a model")
    assert patchflow("batch", "fox_migratio", status=1).says("did you mean 'fox_migration'")


@pytest.mark.parametrize("flags", [
    "--jobs 0", "--jobs two", "--jobs 99999", "--max-steps -1", "--shard 0/3", "--shard 4/3",
    "--shard 3", "--resume", "--json", "--trajectories -", "-o a.csv --trajectories ./a.csv",
])
def test_a_wrong_command_line(patchflow, flags):
    assert run_study(patchflow, "", *flags.split(), status=2).says("error")
    assert files_in(patchflow) == set()


@pytest.mark.parametrize("flag", ["-o", "--trajectories"])
@pytest.mark.parametrize("name", ["study.yaml", "model.yaml", "rows.csv"])
def test_no_output_replaces_an_input(patchflow, flag, name):
    patchflow.write("rows.csv", "k\n1\n")
    assert run_study(patchflow, "table: rows.csv", flag, name, status=1).says("would replace")


# ---- Samples and summaries

def cdf_of_triangle(x):
    return (x - 1) ** 2 / 4 if x < 2 else 1 - (5 - x) ** 2 / 12


DISTRIBUTIONS = {
    "uniform: [-pi, 1]": lambda x: (x + math.pi) / (1 + math.pi),
    "loguniform: [1e-3, 10]": lambda x: (math.log10(x) + 3) / 4,
    "normal: [3, 2]": statistics.NormalDist(3, 2).cdf,
    "lognormal: [log(5), 0.5]": lambda x: statistics.NormalDist(0, 0.5).cdf(math.log(x / 5)),
    "triangular: [1, 2, 5]": cdf_of_triangle,
}


def draw(patchflow, settings):
    paths = ", ".join(f"{name}: {{{form}}}" for name, form in zip("abcde", DISTRIBUTIONS))
    result = run_study(patchflow, f"sample: {{{settings}, parameters: {{{paths}}}}}",
                       model="parameters: {a: 0, b: 0, c: 0, d: 0, e: 0}\nrun: {stop: 1}")
    return [[cdf(x) for x in result.column(name)]
            for name, cdf in zip("abcde", DISTRIBUTIONS.values())]


@pytest.mark.parametrize("method, count", [("latin", 300), ("sobol", 256)])
def test_each_stratum_of_each_distribution_gets_one_point(patchflow, method, count):
    for shares in draw(patchflow, f"count: {count}, method: {method}"):
        assert sorted(int(share * count) for share in shares) == list(range(count))


@pytest.mark.parametrize("method", ["random", "latin", "sobol"])
def test_parameters_and_seeds_are_independent(patchflow, method):
    columns = [shares for seed in (1, 2)
               for shares in draw(patchflow, f"count: 512, method: {method}, seed: {seed}")]
    for i, shares in enumerate(columns):
        assert statistics.fmean(shares) == approx(0.5, abs=4 / math.sqrt(12 * 512))
        # Two scramblings of one Sobol dimension share their strata.
        others = columns[i // 5 * 5:i] if method == "sobol" else columns[:i]
        assert all(abs(statistics.correlation(shares, other)) < 4 / math.sqrt(512)
                   for other in others)
    assert columns[0] != columns[5]


def test_a_seed_means_the_same_points_on_every_machine(patchflow):
    def splitmix(key, position):
        bits = (key + (position + 1) * 0x9E3779B97F4A7C15) % 2 ** 64
        bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9 % 2 ** 64
        bits = (bits ^ bits >> 27) * 0x94D049BB133111EB % 2 ** 64
        return bits ^ bits >> 31

    key = splitmix(splitmix(42, 0), 0)
    result = run_study(patchflow, """
        sample: {count: 5, seed: 42, method: random, parameters: {k: {uniform: [0, 1]}}}
    """)
    assert texts(result, "k") == [f"{((splitmix(key, i) >> 12) + 0.5) / 2 ** 52:.15g}"
                                  for i in range(5)]


def test_the_summary_is_that_of_the_rows(patchflow):
    result = run_study(patchflow, sample_of(200), "--summary", "--json", "-o", "out.csv", status=4)
    values = [float(n) for n in texts(result, "n", "out.csv") if n]
    cuts = statistics.quantiles(values, n=20, method="inclusive")
    assert 0 < len(values) < 200 and result.json() == {"n": approx({
        "count": len(values), "mean": statistics.fmean(values), "sd": statistics.stdev(values),
        "min": min(values), "q05": cuts[0], "q25": cuts[4], "median": cuts[9], "q75": cuts[14],
        "q95": cuts[18], "max": max(values)}, rel=1e-10)}


def test_the_summary_for_people(patchflow):
    result = run_study(patchflow, """
        sweep: {k: [1, 2, 3]}
        metrics: {rate: {final: k}, never: {first: n > 2}}
    """, "--summary")
    assert [line.split() for line in result.out.splitlines()] == [
        "metric count mean sd min 5% 25% median 75% 95% max".split(),
        "rate 3 2 1 1 1.1 1.5 2 2.5 2.9 3".split(), ["never", "0"] + ["-"] * 9]


def test_threads_change_no_byte(patchflow):
    write_study(patchflow, sample_of(600))
    results = [patchflow("batch", "study.yaml", "--jobs", jobs, "--trajectories", f"{jobs}.csv",
                         status=4) for jobs in (1, 2, 7)]
    assert len({(result.out, result.text(f"{jobs}.csv"))
                for result, jobs in zip(results, (1, 2, 7))}) == 1


def test_each_scenario_of_a_pack_meets_its_own_tolerance(patchflow):
    """One in 70 falls to 1e-87, and one overflows, among others that hardly change."""
    rows = [(200 if i == 17 else i / 1000, 10.0**(i - 35), 1e3 * (i == 66)) for i in range(70)]
    patchflow.write("rows.csv", "k,n0,blow\n" + "".join(f"{k},{n0},{b}\n" for k, n0, b in rows))
    found = texts(run_study(patchflow, "table: rows.csv", status=4), "n")
    assert found[66] == ""
    assert [float(n) for n in found if n] == approx(
        [n0 * math.exp(-k) for k, n0, blow in rows if not blow], rel=1e-5, abs=0)


@pytest.mark.parametrize("when", ["at: 0.5", "at: k / 3", "when: n < 0.8 and spent == 0"])
def test_each_scenario_of_a_pack_has_its_own_events(patchflow, when):
    result = run_study(patchflow, "sweep: {k: {from: 0.5, to: 2, count: 40}}", model=f"""
        parameters: {{k: 1}}
        stocks: {{n: 1, spent: 0}}
        flows: {{deaths: {{from: n, rate: k * n}}}}
        events: {{cull: {{{when}, set: {{n: n / 2, spent: time}}}}}}
        run: {{stop: 1}}
    """)
    rates = result.column("k")
    assert result.column("n") == approx([math.exp(-k) / 2 for k in rates], rel=1e-6)
    assert result.column("spent") == approx(
        [{"at: 0.5": 0.5, "at: k / 3": k / 3}.get(when, -math.log(0.8) / k) for k in rates],
        rel=1e-6)
