"""Shards and `merge`, MPI ranks on this machine, and the script for Slurm."""
import os
import shutil

import pytest
from conftest import PROGRAM, REPOSITORY, Patchflow
from studies import run_study, sample_of, write_study

LOCAL = ("--allow-run-as-root", "--oversubscribe", "--mca", "btl", "self,vader")
LOOPBACK = ("--mca", "oob_tcp_if_include", "lo")  # which Open MPI 5 refuses


def run_shards(patchflow, count, *flags):
    for k in range(1, count + 1):
        patchflow("batch", "study.yaml", "--shard", f"{k}/{count}", "-o", f"{k}.csv",
                  "--trajectories", f"t{k}.csv", *flags, status=None)
    return [f"{k}.csv" for k in range(count, 0, -1)]


@pytest.fixture
def shards(patchflow):
    write_study(patchflow, "sweep: {k: {from: 1, to: 2, count: 9}}")
    run_shards(patchflow, 3)
    return patchflow


@pytest.mark.parametrize("scenarios, count", [(600, 3), (40, 1), (4, 6)])
def test_merged_shards_are_the_whole_batch(patchflow, scenarios, count):
    whole = run_study(patchflow, sample_of(scenarios), "-o", "all.csv", "--trajectories", "t.csv",
                      "--summary", status=None)
    names = run_shards(patchflow, count)
    assert patchflow("merge", *names).out == whole.text("all.csv")
    assert patchflow("merge", *(f"t{name}" for name in names)).out == whole.text("t.csv")
    both = patchflow("merge", *names, "--summary", "-o", "merged.csv")
    assert (both.out, both.text("merged.csv")) == (whole.out, whole.text("all.csv"))


def test_a_shard_is_a_csv_file_with_a_fair_share(shards):
    result = shards("batch", "study.yaml", "--shard", "2/3")
    assert result.column("scenario") == [4, 5, 6] and result.column("k") == [1.375, 1.5, 1.625]


def test_the_first_format_of_shards_still_merges(patchflow):
    def shard(text):
        digest = 0xCBF29CE484222325
        for byte in text.encode():
            digest = (digest ^ byte) * 0x100000001B3 % 2 ** 64
        return f"{text} end {digest:016x}\n"

    label = "scenario,n,status,patchflow shard v1 results {} metrics 1 study 00000000000000ab"
    patchflow.write("1.csv", shard(label.format("1/2 scenarios 1-1") + "\n1,5,ok,"))
    patchflow.write("2.csv", shard(label.format("2/2 scenarios 2-1")))
    assert patchflow("merge", "1.csv", "2.csv").out == "scenario,n,status\n1,5,ok\n"


def test_a_shard_may_pass_through_windows(shards):
    whole = shards("merge", "1.csv", "2.csv", "3.csv")
    shards.write("2.csv", ("\ufeff" + whole.text("2.csv") + "\n").replace("\n", "\r\n").encode())
    assert shards("merge", "1.csv", "2.csv", "3.csv").out == whole.out


@pytest.mark.parametrize("names, message", [
    ("1.csv 3.csv", "1 of the 3 shards is missing: 2"),
    ("1.csv 2.csv 2.csv 3.csv", "shard 2/3 is repeated"),
    ("1.csv t2.csv 3.csv", "separately"),
    ("1.csv 2.csv 3.csv study.yaml", "'study.yaml' is not a shard"),
    ("1.csv 2.csv 4.csv", "cannot read '4.csv'"),
    ("1.csv 2.csv .", "not a plain file"),
    ("t1.csv t2.csv t3.csv --summary", "these are trajectories"),
    ("1.csv 2.csv 3.csv -o 1.csv", "would replace"),
])
def test_a_wrong_set_is_refused(shards, names, message):
    result = shards("merge", *names.split(), status=1)
    assert result.out == "" and result.says(message)


@pytest.mark.parametrize("flags, message", [
    ("--shard 2/3 --set n0=2", "another study"), ("--shard 2/4", "one of 4 shards"),
])
def test_a_foreign_shard_is_refused(shards, flags, message):
    shards("batch", "study.yaml", "-o", "2.csv", "--trajectories", "t2.csv", *flags.split())
    shards.write("all.csv", "old\n")
    result = shards("merge", "1.csv", "2.csv", "3.csv", "-o", "all.csv", status=1)
    assert result.says(message) and result.text("all.csv") == "old\n"


@pytest.mark.parametrize("damage, message", [
    (lambda text: text[:text.index("\n6,") + 1], "is cut short"),
    (lambda text: text.replace("1.5,", "1.6,"), "has changed"),
    (lambda text: text + text, "has changed"),
    (lambda text: text.replace("shard v2", "shard v3"), "later version"),
], ids=["cut", "edited", "doubled", "newer"])
def test_a_damaged_shard_is_refused(shards, damage, message):
    shards.write("2.csv", damage((shards.folder / "2.csv").read_text()))
    result = shards("merge", "1.csv", "2.csv", "3.csv", status=1)
    assert result.out == "" and result.says("'2.csv'", message)


# ---- MPI

@pytest.fixture
def mpirun(patchflow, need):
    launcher = Patchflow(patchflow.folder, need(shutil.which("mpirun"), "Open MPI"))
    need((PROGRAM.parent / "patchflow-mpi").exists(), "patchflow-mpi")
    # Open MPI does not free all that it allocates.
    env = {"ASAN_OPTIONS": os.environ.get("ASAN_OPTIONS", "") + ":detect_leaks=0"}
    need(os.path.exists("/sys/devices/system/cpu"), "/sys, which a chroot may lack")
    flags = LOCAL + (LOOPBACK if ") 4." in launcher("--version").out else ())
    return lambda *words, **options: launcher(*flags, *words, env=env, **options)


def test_ranks_change_no_byte_and_resume_what_one_process_began(patchflow, mpirun):
    flags = ("--summary", "-o", "out.csv", "--trajectories", "t.csv", "--shard", "1/1")
    alone = run_study(patchflow, sample_of(1000), *flags, status=4)
    whole = alone.out, alone.text("out.csv"), alone.text("t.csv")
    patchflow.write("out.csv", whole[1][:5000].encode())
    result = mpirun("-n", 3, PROGRAM, "batch", "study.yaml", *flags, "--resume", status=4)
    assert (result.out, result.text("out.csv"), result.text("t.csv")) == whole
    assert result.says("resuming after") and result.err.count("of 1000 scenarios failed") == 1


def test_ranks_change_no_draw(patchflow, mpirun):
    alone = run_study(patchflow, "replicates: 100\nrun: {method: gillespie}\nset: {n0: 50}")
    assert len(set(alone.column("n"))) > 1
    assert mpirun("-n", 3, PROGRAM, "batch", "study.yaml").out == alone.out


def test_more_ranks_than_scenarios(patchflow, mpirun):
    alone = run_study(patchflow, "sweep: {k: [1, 2]}")
    assert mpirun("-n", 3, PROGRAM, "batch", "study.yaml").out == alone.out


def test_ranks_with_threads_share_a_sensitivity_analysis(patchflow, mpirun):
    alone = run_study(patchflow, "sample: {count: 128, parameters: {k: {uniform: [1, 2]}}}",
                      "--json", command="sensitivity")
    assert mpirun("-n", 2, PROGRAM, "sensitivity", "study.yaml", "--json", "-j", 2).out == alone.out


@pytest.mark.parametrize("starts", [2, 20])
def test_ranks_share_the_starts_of_a_fit(patchflow, mpirun, starts):
    command = ("fit", "hare_lynx", "--json", "--starts", starts)
    assert mpirun("-n", 3, PROGRAM, *command).out == patchflow(*command).out


def test_ranks_that_disagree_on_a_fit_write_nothing(patchflow, mpirun):
    script = 'exec "$0" fit hare_lynx --seed "$OMPI_COMM_WORLD_RANK"'
    result = mpirun("-n", 2, "sh", "-c", script, PROGRAM, status=1)
    assert result.says("rank 1 has another") and "alpha" not in result.out


def test_a_mistake_is_reported_by_one_rank(patchflow, mpirun):
    write_study(patchflow, "sweep: {kk: [1]}")
    assert mpirun("-n", 2, PROGRAM, "batch", "study.yaml", status=1).err.count("matches no") == 1


def test_ranks_that_disagree_write_nothing(patchflow, mpirun):
    write_study(patchflow, "sweep: {k: [1, 2]}")
    script = 'exec "$0" batch study.yaml -o out.csv --set "n0=$OMPI_COMM_WORLD_RANK"'
    assert mpirun("-n", 2, "sh", "-c", script, PROGRAM, status=1).says("rank 1 has another")
    assert not (patchflow.folder / "out.csv").exists()


def test_without_the_helper_it_says_what_to_install(patchflow):
    write_study(patchflow, "")
    lone = Patchflow(patchflow.folder, shutil.copy(PROGRAM, patchflow.folder))
    env = {"OMPI_COMM_WORLD_SIZE": "2"}
    assert lone("batch", "study.yaml", env=env, status=1).says("patchflow-mpi", "libopenmpi-dev")
    assert len(lone("batch", "study.yaml", "--no-mpi", env=env).rows()) == 1


# ---- Slurm

def test_the_slurm_script_with_an_sbatch_that_runs_each_job_at_once(patchflow):
    whole = run_study(patchflow, sample_of(100), "--stop", 2, "--trajectories", "t.csv", status=4)
    patchflow.write("bin/sbatch", """
        #!/bin/sh -e
        last=1
        while [ "${1#--}" != "$1" ]; do
            case $1 in --array=1-*) last=${1#*=1-} ;; esac
            shift
        done
        for task in $(seq "$last"); do SLURM_ARRAY_TASK_ID=$task sh "$@" >&2; done
        echo "7;cluster"
    """).chmod(0o755)
    env = {"PATH": f"{patchflow.folder}/bin:{os.environ['PATH']}", "PATCHFLOW": str(PROGRAM),
           "TRAJECTORIES": "my paths.csv"}
    result = Patchflow(patchflow.folder, "sh")(REPOSITORY / "docs" / "examples" / "slurm_array.sh",
                                               "study.yaml", 3, "my out.csv", "--stop", 2, env=env)
    assert result.text("my out.csv") == whole.out
    assert result.text("my paths.csv") == whole.text("t.csv")
