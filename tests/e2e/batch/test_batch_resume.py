"""Batches that are interrupted, and what --resume makes of them."""
import os
import pty
import resource
import signal
import time

import pytest
from conftest import HANG_SECONDS
from studies import DECAY, files_in, run_study, sample_of, write_study

COMMAND = ("batch", "study.yaml", "-o", "out.csv", "--trajectories", "paths.csv", "--summary")
# The second scenario would take years.
ENDLESS = ("sweep: {w: [1, 1e15]}", """
    parameters: {w: 1}
    stocks: {x: {initial: 1, negative: allow}, v: {initial: 0, negative: allow}}
    flows: {moves: {to: x, rate: w * v}, pulls: {from: v, rate: w * x}}
    run: {stop: 1}
""")


def outcome(result):
    return result.out, result.text("out.csv"), result.text("paths.csv")


def unbroken(patchflow, *flags):
    whole = outcome(patchflow(*COMMAND, *flags, status=4))
    for name in files_in(patchflow):
        (patchflow.folder / name).unlink()
    return whole


def await_rows(patchflow, process, count):
    partial, deadline = patchflow.folder / "out.csv.partial", time.monotonic() + HANG_SECONDS
    while not (partial.exists() and partial.read_bytes().count(b"\n") > count):
        assert process.poll() is None and time.monotonic() < deadline
        time.sleep(0.001)


def fill_disk(patchflow, *flags, size=3000):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))
    result = patchflow(*COMMAND, *flags, preexec_fn=limit, status=1)
    assert result.says("cannot write", "add --resume")
    return result


def start_endless(patchflow, **options):
    write_study(patchflow, *ENDLESS)
    process = patchflow.start("batch", "study.yaml", "-o", "out.csv", "--max-steps", "1e15",
                              **options)
    await_rows(patchflow, process, 1)
    return process


@pytest.mark.parametrize("number", [signal.SIGKILL, signal.SIGINT], ids=["kill", "ctrl-c"])
def test_a_killed_batch_resumes_to_the_same_bytes(patchflow, number):
    write_study(patchflow, sample_of(4000))
    whole = unbroken(patchflow)
    process = patchflow.start(*COMMAND, "--jobs", 1)
    await_rows(patchflow, process, 100)
    process.send_signal(number)
    killed = patchflow.finish(process, status=-number)
    assert number == signal.SIGKILL or killed.says("add --resume")
    assert "out.csv" not in files_in(patchflow)
    resumed = patchflow(*COMMAND, "--resume", "--jobs", 3, status=4)
    assert resumed.says("resuming after") and outcome(resumed) == whole
    assert files_in(patchflow) == {"out.csv", "paths.csv"}


@pytest.mark.parametrize("flags", [(), ("--shard", "2/3")], ids=["whole", "shard"])
def test_a_full_disk_loses_neither_the_old_result_nor_the_new_rows(patchflow, flags):
    write_study(patchflow, sample_of(600))
    whole = unbroken(patchflow, *flags)
    patchflow.write("out.csv", "old\n").chmod(0o640)
    assert fill_disk(patchflow, *flags).text("out.csv") == "old\n"
    assert fill_disk(patchflow, "--resume", *flags, size=7001).says("resuming after")
    assert outcome(patchflow(*COMMAND, "--resume", *flags, status=4)) == whole
    assert (patchflow.folder / "out.csv").stat().st_mode & 0o777 == 0o640


@pytest.mark.parametrize("file, text, flags", [
    ("study.yaml", "system: model\ntable: rows.csv\nset: {n0: 2}", ()),
    ("model.yaml", DECAY.replace("n0: 1", "n0: 2"), ()),
    ("rows.csv", "k\n" + "1\n" * 199 + "2\n", ()),
    (None, None, ("--set", "n0=2")),
    (None, None, ("--rtol", "1e-6")),
    (None, None, ("--max-steps", 999)),
    (None, None, ("--shard", "1/2")),
], ids=["study", "model", "data", "set", "rtol", "steps", "shard"])
def test_the_checkpoint_of_another_batch_is_refused_and_kept(patchflow, file, text, flags):
    patchflow.write("rows.csv", "k\n" + "1\n" * 200)
    write_study(patchflow, "table: rows.csv")
    before = fill_disk(patchflow).text("out.csv.partial")
    if file:
        patchflow.write(file, text)
    result = patchflow(*COMMAND, "--resume", *flags, status=1)
    assert result.says("another study, model, data") and result.text("out.csv.partial") == before
    assert "resuming" not in patchflow(*COMMAND, *flags).err


def test_resume_starts_a_batch_that_has_not_begun(patchflow):
    result = run_study(patchflow, "sweep: {k: [0]}", "-o", "out.csv", "--resume")
    assert (result.err, result.text("out.csv")) == ("", "scenario,k,n,status\n1,0,1,ok\n")


@pytest.mark.parametrize("flags", [(), ("--shard", "1/2")], ids=["whole", "shard"])
@pytest.mark.parametrize("share", [1, 0.5])
def test_a_file_without_a_checkpoint_is_accepted_only_if_it_is_this_batchs(patchflow, flags, share):
    write_study(patchflow, sample_of(100))
    whole = outcome(patchflow(*COMMAND, *flags, status=4))
    text = whole[1][:int(share * len(whole[1]))]
    patchflow.write("out.csv", text.encode())
    foreign = patchflow(*COMMAND, *flags, "--resume", "--set", "n0=3", status=1)
    assert foreign.says("another study") and foreign.text("out.csv") == text
    assert files_in(patchflow) == {"out.csv", "paths.csv"}
    assert outcome(patchflow(*COMMAND, *flags, "--resume", status=4)) == whole


def test_a_finished_shard_is_not_run_again(patchflow):
    write_study(patchflow, sample_of(100))
    patchflow(*COMMAND, "--shard", "1/1", status=4)
    assert patchflow(*COMMAND, "--shard", "1/1", "--resume", status=4).says("after 100 of 100")


@pytest.mark.parametrize("name", ["out.csv.partial", "out.csv.resume"])
def test_a_strangers_file_is_left_alone(patchflow, name):
    patchflow.write(name, "notes\n")
    result = run_study(patchflow, "", "-o", "out.csv", status=1)
    assert result.says(name) and result.text(name) == "notes\n" and files_in(patchflow) == {name}


def test_an_output_that_cannot_be_opened_leaves_nothing(patchflow):
    result = run_study(patchflow, "", "-o", "out.csv", "--trajectories", "no/t.csv", status=1)
    assert result.says("folder does not exist") and files_in(patchflow) == set()


def test_two_batches_cannot_write_one_file(patchflow):
    process = start_endless(patchflow)
    try:
        assert patchflow("batch", "study.yaml", "-o", "out.csv", status=1).says("another batch")
    finally:
        process.terminate()
    assert len(patchflow.finish(process, -signal.SIGTERM).rows("out.csv.partial")) == 1


def test_a_terminal_shows_the_time_left(patchflow):
    screen, terminal = pty.openpty()
    process = start_endless(patchflow, stderr=terminal, env={"TERM": "xterm"})
    os.close(terminal)
    try:
        shown = b""
        while b"left" not in shown:
            shown += os.read(screen, 100)
    finally:
        process.terminate()
    patchflow.finish(process, -signal.SIGTERM)
    os.close(screen)
    assert b"[########        ]  50%, about" in shown
