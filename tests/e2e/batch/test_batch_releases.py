"""Batches and shards that an earlier release left, and edits that change no meaning."""
import math
import re
import shutil

import pytest
from conftest import REPOSITORY

STORED = REPOSITORY / "tests/e2e/batch/stored"
WHOLE = ("batch", "study.yaml", "-o", "all.csv", "--trajectories", "tall.csv", "--resume")
RATES = [-0.04 + 0.02 * i for i in range(67)]
EXACT = [10 / (1 + 9 * math.exp(-r)) for r in RATES[2:]]
any_version = pytest.mark.parametrize("version", ["v1", "v2"])


def restore(patchflow, version):
    for path in [*STORED.glob("*.yaml"), *(STORED / version).iterdir()]:
        shutil.copy(path, patchflow.folder)


def read(patchflow, name):
    return (patchflow.folder / name).read_text()


def edit(patchflow, name, old, new):
    assert old in read(patchflow, name)
    patchflow.write(name, read(patchflow, name).replace(old, new).encode())


def run_shard(patchflow, k, *flags, status=0):
    return patchflow("batch", "study.yaml", "--shard", f"{k}/3", "-o", f"{k}.csv",
                     "--trajectories", f"t{k}.csv", "--resume", *flags, status=status)


def check_whole(result, results, trajectories):
    rows = result.rows(results)
    assert [int(row["scenario"]) for row in rows] == list(range(1, 68))
    assert [row["status"] == "ok" for row in rows] == [False] * 2 + [True] * 65
    assert [float(row["n"]) for row in rows[2:]] == pytest.approx(EXACT, rel=1e-6)
    assert result.column("scenario", trajectories) == [k for k in range(3, 68) for _ in "01"]
    assert result.column("n", trajectories)[1::2] == pytest.approx(EXACT, rel=1e-6)


def kept_lines(result, before):
    count = int(re.search(r"resuming after (\d+)", result.err)[1])
    return before.splitlines()[:count + 1]


@any_version
def test_an_unfinished_batch_keeps_its_rows(patchflow, version):
    restore(patchflow, version)
    before = read(patchflow, "all.csv.partial")
    result = patchflow(*WHOLE, "--summary", "--json", status=4)
    kept = kept_lines(result, before)
    assert len(kept) > 20 and result.text("all.csv").splitlines()[:len(kept)] == kept
    assert result.says("2 of 67 scenarios failed") and "warning" not in result.err
    assert float(re.search(r'"mean": ?([\d.]+)', result.out)[1]) == pytest.approx(sum(EXACT) / 65)
    check_whole(result, "all.csv", "tall.csv")


@any_version
def test_finished_resumed_and_fresh_shards_merge(patchflow, version):
    restore(patchflow, version)
    first, second = read(patchflow, "1.csv"), read(patchflow, "2.csv.partial")
    assert run_shard(patchflow, 1, status=4).text("1.csv") == first
    kept = kept_lines(run_shard(patchflow, 2), second)
    assert len(kept) > 5 and read(patchflow, "2.csv").splitlines()[:len(kept)] == kept
    run_shard(patchflow, 3)
    patchflow("merge", "3.csv", "1.csv", "2.csv", "-o", "m.csv")
    check_whole(patchflow("merge", "t1.csv", "t2.csv", "t3.csv", "-o", "t.csv"), "m.csv", "t.csv")


@any_version
def test_a_shard_with_other_flags_does_not_merge_with_stored_ones(patchflow, version):
    restore(patchflow, version)
    assert run_shard(patchflow, 1, "--rtol", "1e-9", status=1).says("another study")
    run_shard(patchflow, 2)
    run_shard(patchflow, 3, "--rtol", "1e-9")
    assert patchflow("merge", "1.csv", "2.csv", "3.csv", status=1).says("another study")


def test_a_shard_ends_where_its_label_says_and_a_gap_is_not_merged(patchflow):
    restore(patchflow, "v1")
    for name in "2.csv.partial", "t2.csv.partial":
        edit(patchflow, name, "scenarios 25-48", "scenarios 25-45")
    assert run_shard(patchflow, 2).column("scenario", "2.csv") == list(range(25, 46))
    run_shard(patchflow, 3)
    assert patchflow("merge", "1.csv", "2.csv", "3.csv", status=1).says("'3.csv' does not begin")


@any_version
def test_a_chaotic_batch_resumes(patchflow, version):
    restore(patchflow, version)
    kept = read(patchflow, "chaotic.csv.partial").splitlines()[:-1]
    lines = patchflow("batch", "chaotic.yaml", "-o", "chaotic.csv", "--resume").text("chaotic.csv")
    assert len(kept) > 2 and lines.splitlines()[:len(kept)] == kept and lines.count("\n") == 7


@pytest.mark.parametrize("row, shown", [("3,0,1.5,ok", "1.5"), ("3,0,,failed", "no value")])
def test_a_kept_row_that_this_release_would_not_give_draws_a_warning(patchflow, row, shown):
    restore(patchflow, "v1")
    kept = read(patchflow, "all.csv.partial").splitlines()[:3] + [row, ""]
    patchflow.write("all.csv.partial", "\n".join(kept))
    result = patchflow(*WHOLE, status=4)
    assert result.says(f"scenario 3 has {shown} for 'n', but running it again gives 1\n")
    assert result.text("all.csv").startswith("\n".join(kept))


@any_version
@pytest.mark.parametrize("change", [
    ("model.yaml", "doc: 10", "doc: 11"),
    ("model.yaml", "doc * 1", "doc * 1 + (r > 1.2)"),  # no kept row would show this
    ("model.yaml", "min: 0", "max: 9"),
    ("study.yaml", "1.28", "1.29"),
    "--rtol 1e-9", "--method bdf", "--max-steps 9999", "--set doc=11", "--every 0.5", "--lib lib",
], ids=str)
def test_another_batch_is_refused(patchflow, version, change):
    restore(patchflow, version)
    own = (REPOSITORY / "components/logistic_growth.yaml").read_text()
    patchflow.write("lib/logistic_growth.yaml", own.replace("rate: ", "rate: 2 * "))
    if isinstance(change, tuple):
        edit(patchflow, *change)
    result = patchflow(*WHOLE, *(change.split() if isinstance(change, str) else ()), status=1)
    assert result.says("another study")
    assert result.text("all.csv.partial") == (STORED / version / "all.csv.partial").read_text()


def test_docs_comments_and_layout_may_change(patchflow):
    restore(patchflow, "v2")
    patchflow.write("study.yaml", """
        sweep:
          r: {from: -0.04, to: 1.28, count: 67}  # the first two fail
        system: "model"
    """)
    patchflow.write("model.yaml", """
        run: {stop: 1.0, every: 1}
        doc: Verhulst's equation.
        parameters:
          r: {doc: How fast it grows., min: 0, value: 1}
          doc: {value: 1e1, doc: Dissolved organic carbon.}
        stocks:
          n: {initial: 1, doc: The population.}
        parts:
          growth:
            doc: Births less deaths.
            use: logistic_growth
            population: n
            r: r
            K: doc*1
    """)
    result = patchflow(*WHOLE, status=4)
    assert result.says("resuming after")
    check_whole(result, "all.csv", "tall.csv")
    assert run_shard(patchflow, 2).says("resuming after")
    run_shard(patchflow, 3)
    assert len(patchflow("merge", "1.csv", "2.csv", "3.csv").rows()) == 67


@pytest.mark.parametrize("text, status", [("r;n\r\n1;2\r\n", 0), ("r,n\n1,3\n", 1)])
def test_a_table_counts_by_its_cells(patchflow, text, status):
    restore(patchflow, "v2")
    command = ("batch", "rows.yaml", "--shard", "1/1", "-o", "rows.out", "--resume")
    patchflow.write("rows.yaml", "system: model\ntable: rows.csv")
    patchflow.write("rows.csv", "r,n\n1,2\n")
    patchflow(*command)
    patchflow.write("rows.csv", text.encode())
    assert patchflow(*command, status=status).says("another study" if status else "after 1 of 1")


def test_a_stamp_of_a_later_version_is_refused(patchflow):
    restore(patchflow, "v2")
    edit(patchflow, "all.csv.resume", " v2 ", " v3 ")
    assert patchflow(*WHOLE, status=1).says("a later patchflow")


def test_released_files_use_the_same_others_in_the_same_order():
    """Otherwise their fingerprints of version 1 cannot be worked out again."""
    released = REPOSITORY / "compat/v1"
    names = {path.stem for path in released.rglob("*.*")}

    def used(path):
        text = re.sub(r"(?m)^tests:\n(?: .*\n)*", "", path.read_text())  # no batch loads these
        found = re.findall(r"\b(?:use|extends|system): *(\w+)|(\w+)\.csv", text)
        return [name for name in dict.fromkeys(map("".join, found)) if name in names]

    assert len(names) > 40
    for path in released.rglob("*.yaml"):
        assert used(REPOSITORY / path.relative_to(released)) == used(path), path
