"""Seeds, replicates and their summaries."""
import math
import statistics

import pytest
from exact import replicate

MODEL = """
    parameters: {d: 1}
    random: {w: {uniform: [0.5, 1.5], every: 1}}
    stocks: {n: 6}
    flows:
      births: {to: n, rate: w * n * (1 + sin(time))}
      deaths: {from: n, rate: d * n * (1 + n / 20)}
    events:
      fire: {rate: 0.5, set: {n: round(n / 2)}}
      rescue: {when: n == 1, until: 1, set: {n: 3}}
    run: {stop: 3, every: 1, method: gillespie}
"""
STUDY = """scenarios: {"low, safe": {d: 0.5}, high: {d: 2}}
metrics: {left: {final: n}, gone: {first: n == 0}}"""


@pytest.mark.parametrize("method", [(), ("--method", "leap", "--dt", 0.1)],
                         ids=["gillespie", "leap"])
def test_neither_rows_nor_metrics_change_a_replicate(patchflow, method):
    plain = replicate(patchflow, MODEL, *method, count=30).column("n")
    for metric in ("max: n", "integral: n * exp(-time)", "ever: n < 3 and time > 1.2"):
        result = replicate(patchflow,
                           MODEL,
                           *method,
                           count=30,
                           study=f"metrics: {{n: {{final: n}}, m: {{{metric}}}}}")
        assert result.column("n") == plain
    for number in (1, 7, 30):
        run = patchflow("run", "model.yaml", "--replicate", number, "--every", 0.037, *method)
        assert run.at(3, "n") == plain[number - 1]
    assert replicate(patchflow, MODEL, *method, "--seed", 2, count=30).column("n") != plain


@pytest.mark.parametrize("method", [(), ("--method", "leap", "--dt", 0.25)],
                         ids=["gillespie", "leap"])
def test_metrics_are_the_same_whether_or_not_jumps_are_attended(patchflow, method):
    metrics = "metrics: {a: {mean: n}, b: {max: n}, c: {min: n}, d0: {first: n > 7}"
    quick = replicate(patchflow, MODEL, *method, count=20, study=metrics + "}")
    slow = replicate(patchflow,
                     MODEL,
                     *method,
                     count=20,
                     study=metrics + ', e: {max: "delay(n, 1)"}}')
    for one, other in zip(quick.rows(), slow.rows()):
        for name in ("a", "b", "c", "d0"):
            assert float(one[name] or -1) == pytest.approx(float(other[name] or -1))


def test_threads_shards_and_resuming_give_the_same_bytes(patchflow):
    whole = replicate(patchflow,
                      MODEL,
                      "--jobs",
                      1,
                      "--trajectories",
                      "paths.csv",
                      count=70,
                      study=STUDY)
    assert whole.header()[:3] == ["scenario", "replicate", "name"]
    assert [(row["scenario"], row["replicate"]) for row in whole.rows()[69:71]] == [("1", "70"),
                                                                                    ("2", "1")]
    assert whole.header("paths.csv") == ["scenario", "replicate", "time", "n"]
    assert patchflow("batch", "study.yaml", "--jobs", 3).out == whole.out
    shards = [f"{k}.csv" for k in (1, 2, 3)]
    for k, name in enumerate(shards):
        patchflow("batch", "study.yaml", "--shard", f"{k + 1}/3", "-o", name)
    assert patchflow("merge", *shards).out == whole.out
    each = ("--summary", "--each")
    assert patchflow("merge", *shards, *each).out == patchflow("batch", "study.yaml", *each).out
    second = whole.text("2.csv")
    patchflow.write("2.csv", second[:2 * len(second) // 3].encode())
    patchflow("batch",
              "study.yaml",
              "--shard",
              "2/3",
              "-o",
              "2.csv",
              "--resume",
              "--seed",
              2,
              status=1)
    patchflow("batch", "study.yaml", "--shard", "2/3", "-o", "2.csv", "--resume")
    assert whole.text("2.csv") == second


def test_a_summary_for_each_scenario(patchflow):
    rows = replicate(patchflow, MODEL, count=50, study=STUDY).rows()
    summary = patchflow("batch", "study.yaml", "--summary", "--each")
    assert summary.header(
    ) == "scenario name d metric count mean se sd min q05 q25 median q75 q95 max".split()
    assert [row["name"] for row in summary.rows()] == ["low, safe"] * 2 + ["high"] * 2
    for row in summary.rows():
        values = [
            float(r[row["metric"]]) for r in rows
            if r["scenario"] == row["scenario"] and r[row["metric"]]
        ]
        assert int(row["count"]) == len(values)
        if len(values) > 1:
            sd = statistics.stdev(values)
            assert [float(row[key]) for key in ("mean", "se", "sd", "median")] == pytest.approx([
                statistics.mean(values), sd / math.sqrt(len(values)), sd,
                statistics.median(values)
            ])
    patchflow("batch", "study.yaml", "--each", status=2)


def test_ever_in_a_model_without_chance(patchflow):
    result = replicate(patchflow,
                       "{stocks: {n: 1}, flows: {f: {to: n, rate: 1}}, run: {stop: 2}}",
                       count=2,
                       study="metrics: {a: {ever: n > 2}, b: {ever: n > 4}}")
    assert (result.column("a"), result.column("b")) == ([1, 1], [0, 0])
    assert result.says("replicates are all alike")


def test_a_plot_has_a_curve_of_risk_for_each_scenario(patchflow):
    replicate(patchflow, MODEL, count=20, study=STUDY)
    patchflow("plot", "study.yaml", "-o", "risk.svg")
    picture = (patchflow.folder / "risk.svg").read_text()
    assert all(text in picture
               for text in ("cumulative risk: gone", "n: low, safe", "n: high", "20 replicates"))


def test_what_replicates_do_not_go_with(patchflow):
    assert replicate(patchflow, MODEL, "--replicate", 2, status=1).says("'replicates' of its own")
    assert patchflow("sensitivity", "study.yaml", status=1).says("cannot have 'replicates'")
    assert patchflow("run", "model.yaml", "--seed", 1.5, status=1).says("whole number")
