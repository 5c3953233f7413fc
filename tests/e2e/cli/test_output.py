"""Where results go, what a failure or a signal leaves there, and progress."""
import errno
import os
import pty
import re
import resource
import signal
import stat
import time

import pytest
from small_models import MODELS, new_files

EACH_COMMAND = [[command, "decay.yaml"] for command in ("run", "check", "equations", "ledger")]
EACH_COMMAND += [["library"], ["help"]]
ERASE = "\r\x1b[K"
ENDLESS = ["lotka_volterra", "--stop", "1e9", "--every", "1e8"]
MANY_ROWS = ["lotka_volterra", "--every", "0.002"]  # more than a pipe holds


@pytest.fixture(autouse=True)
def models(patchflow):
    for name, text in MODELS.items():
        patchflow.write(name, text)


# ---- Output files

@pytest.mark.parametrize("words", EACH_COMMAND, ids=lambda words: words[0])
def test_every_command_writes_to_a_file(patchflow, words):
    expected = patchflow(*words).out
    result = patchflow(*words, "-o", "out.txt")
    assert expected and result.text("out.txt") == expected and result.out == ""
    assert new_files(patchflow.folder) == ["out.txt"]


def test_a_new_file_follows_the_umask(patchflow):
    patchflow("run", "decay.yaml", "-o", "out.csv", umask=0o027)
    assert stat.S_IMODE((patchflow.folder / "out.csv").stat().st_mode) == 0o640


def test_a_replaced_file_keeps_its_mode(patchflow):
    path = patchflow.write("out.csv", "earlier\n" * 100)
    path.chmod(0o664)
    assert len(patchflow("run", "decay.yaml", "-o", "out.csv", umask=0o077).rows("out.csv")) == 3
    assert stat.S_IMODE(path.stat().st_mode) == 0o664


def test_a_file_is_replaced_only_by_those_who_may_write_it(patchflow):
    path = patchflow.write("out.csv", "earlier")
    path.chmod(0o444)
    may_write = os.access(path, os.W_OK)  # root may
    patchflow("run", "decay.yaml", "-o", "out.csv", status=0 if may_write else 1)
    assert (path.read_text() != "earlier") == may_write


def test_the_longest_name_will_do(patchflow):
    name = "x" * os.pathconf(patchflow.folder, "PC_NAME_MAX")
    assert patchflow("run", "decay.yaml", "-o", name).at(0, "n", file=name) == 8


@pytest.mark.parametrize("exists", [False, True])
def test_symbolic_links_are_followed(patchflow, exists):
    folder = patchflow.folder
    (folder / "results").mkdir()
    (folder / "out.csv").symlink_to(folder / "results/latest.csv")
    (folder / "results/latest.csv").symlink_to("first.csv")
    if exists:
        patchflow.write("results/first.csv", "earlier")
    assert patchflow("run", "decay.yaml", "-o", "out.csv").at(0, "n", file="results/first.csv") == 8
    assert (folder / "out.csv").is_symlink() and (folder / "results/latest.csv").is_symlink()


def test_a_named_pipe_is_written_directly(patchflow, start):
    pipe = patchflow.folder / "pipe"
    os.mkfifo(pipe)
    process = start("run", "decay.yaml", "-o", "pipe")
    assert pipe.read_text() == patchflow("run", "decay.yaml").out
    patchflow.finish(process)
    assert pipe.is_fifo()


def test_a_device_is_written_directly(patchflow, terminal):
    patchflow("run", "decay.yaml", "-o", os.ttyname(terminal.device))
    assert terminal.read_all().splitlines() == patchflow("run", "decay.yaml").out.splitlines()


def test_dev_stdout_appends_where_the_shell_does(patchflow):
    path = patchflow.write("all.csv", "earlier\n")
    with path.open("a") as file:
        patchflow("run", "decay.yaml", "-o", "/dev/stdout", stdout=file)
    assert path.read_text() == "earlier\n" + patchflow("run", "decay.yaml").out


@pytest.mark.parametrize("name", ["top.yaml", "./decay.yaml", "sites.csv", "soft", "hard"])
def test_an_input_is_never_replaced(patchflow, name):
    folder = patchflow.folder
    patchflow.write("top.yaml", "{extends: decay, tables: {sites: sites.csv}, "
                                "stocks: {m: {for: s in sites, initial: s.size}}}")
    patchflow.write("sites.csv", "name,size\nnorth,1\n")
    (folder / "soft").symlink_to("top.yaml")
    os.link(folder / "top.yaml", folder / "hard")
    before = (folder / name).read_text()
    assert patchflow("run", "top.yaml", "-o", name, status=1).says(f"'{name}' would replace")
    assert (folder / name).read_text() == before


@pytest.mark.parametrize("words", ["decay.yaml", "decay", "--lib ."])
def test_library_replaces_no_component(patchflow, words):
    assert patchflow("library", *words.split(), "-o", "decay.yaml", status=1).says("would replace")
    assert patchflow("run", "decay.yaml").at(0, "n") == 8


@pytest.mark.parametrize("name, error", [
    ("absent/out.csv", errno.ENOENT), (".", errno.EISDIR), ("loop", errno.ELOOP),
    ("decay.yaml/out.csv", errno.ENOTDIR), pytest.param("x" * 5000, errno.ENAMETOOLONG, id="long"),
])
def test_an_impossible_output_is_refused_before_the_run(patchflow, name, error):
    (patchflow.folder / "loop").symlink_to("loop")
    result = patchflow("run", *ENDLESS, "-o", name, status=1)
    assert result.says(f"cannot write '{name}'", os.strerror(error))


@pytest.mark.parametrize("words, status", [
    ("run absent.yaml", 1), ("run restless.yaml", 3), ("ledger drained.yaml", 3),
    ("library absent", 1),
])
def test_a_failure_without_rows_leaves_no_trace(patchflow, words, status):
    earlier = patchflow.write("old.csv", "earlier")
    for name in "old.csv", "new.csv":
        patchflow(*words.split(), "-o", name, status=status)
    assert new_files(patchflow.folder) == ["old.csv"] and earlier.read_text() == "earlier"


def test_partial_rows_go_to_a_new_file(patchflow):
    result = patchflow("run", "drained.yaml", "-o", "out.csv", status=3)
    assert result.column("cod", "out.csv") == pytest.approx([5, 3, 1])
    assert result.says("rows up to the failure are in 'out.csv'")
    assert new_files(patchflow.folder) == ["out.csv"]


@pytest.mark.parametrize("name, siblings", [
    ("out.csv", ["out.partial.csv", "out.partial2.csv"]),
    ("v1.2/out", ["v1.2/out.partial", "v1.2/out.partial2"]),
])
def test_partial_rows_replace_nothing(patchflow, name, siblings):
    earlier = patchflow.write(name, "earlier")
    for sibling in siblings:
        result = patchflow("run", "drained.yaml", "-o", name, status=3)
        assert result.says(f"'{name}' is unchanged", f"'{sibling}'")
        assert result.column("cod", sibling) == pytest.approx([5, 3, 1])
    assert earlier.read_text() == "earlier" and len(new_files(earlier.parent)) == 3


# ---- Failures to write

@pytest.mark.parametrize("words", [*EACH_COMMAND, ["--version"], ["run", *ENDLESS, "--every=1"]])
def test_a_full_disk_is_an_error(patchflow, words):
    with open("/dev/full", "w") as full:
        result = patchflow(*words, stdout=full, status=1)
    assert result.says("standard output", os.strerror(errno.ENOSPC))
    assert result.err.count("error:") == 1


@pytest.mark.parametrize("model", [["decay.yaml"], ["drained.yaml"], MANY_ROWS])
def test_a_failed_write_leaves_the_earlier_file(patchflow, model):
    earlier = patchflow.write("out.csv", "earlier")
    result = patchflow("run", *model, "-o", "out.csv", status=1,
                       preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (10, 10)))
    assert result.says("cannot write 'out.csv'", os.strerror(errno.EFBIG))
    assert new_files(patchflow.folder) == ["out.csv"] and earlier.read_text() == "earlier"


def test_a_closed_pipe_ends_the_run_in_silence(patchflow):
    reader, writer = os.pipe()
    os.close(reader)
    with open(writer, "w") as pipe:
        assert patchflow("run", *MANY_ROWS, stdout=pipe, status=1).err == ""


def test_a_closed_standard_output_is_an_error(patchflow):
    result = patchflow("run", "decay.yaml", status=1, preexec_fn=lambda: os.close(1))
    assert result.says("standard output", os.strerror(errno.EBADF))


def test_a_closed_standard_error_puts_no_warning_in_the_result(patchflow):
    result = patchflow("run", "extinct.yaml", "-o", "out.csv", preexec_fn=lambda: os.close(2))
    assert result.text("out.csv") == patchflow("run", "extinct.yaml").out


# ---- Signals

def start_writing(patchflow, start, actions):
    """Returns an endless run once it has made its temporary file."""
    def set_actions():
        for number, action in actions.items():
            signal.signal(number, action)

    before = new_files(patchflow.folder)
    process = start("run", *ENDLESS, "-o", "out.csv", preexec_fn=set_actions)
    while new_files(patchflow.folder) == before:
        assert process.poll() is None
        time.sleep(0.01)
    return process


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_a_signal_leaves_the_earlier_file_and_no_other(patchflow, start, number):
    earlier = patchflow.write("out.csv", "earlier")
    process = start_writing(patchflow, start, {number: signal.SIG_DFL})
    process.send_signal(number)
    patchflow.finish(process, status=-number)
    assert new_files(patchflow.folder) == ["out.csv"] and earlier.read_text() == "earlier"


def test_nohup_is_respected(patchflow, start):
    process = start_writing(patchflow, start, {signal.SIGHUP: signal.SIG_IGN})
    process.send_signal(signal.SIGHUP)
    process.send_signal(signal.SIGTERM)
    patchflow.finish(process, status=-signal.SIGTERM)


# ---- Progress

class Terminal:
    """A program writes to `device`, and the test reads what would be on the screen."""

    def __init__(self):
        self.screen, self.device = pty.openpty()

    def let_go(self):
        if self.device is not None:
            os.close(self.device)
            self.device = None

    def read(self):
        """The next piece, or "" once the program has ended."""
        self.let_go()
        try:
            return os.read(self.screen, 65536).decode()
        except OSError as error:
            assert error.errno == errno.EIO
            return ""

    def read_all(self):
        return "".join(iter(self.read, ""))

    def read_until(self, pattern):
        text = ""
        while not re.search(pattern, text):
            piece = self.read()
            assert piece, f"the program ended after {text!r}"
            text += piece
        return text


@pytest.fixture
def terminal():
    terminal = Terminal()
    yield terminal
    terminal.let_go()
    os.close(terminal.screen)


def hold_up():
    """Rows that nobody reads block a run, so it is a long one on any machine."""
    time.sleep(0.7)


def long_run(patchflow, start, **options):
    process = start("run", *MANY_ROWS, **options)
    os.read(process.stdout.fileno(), 1)
    hold_up()
    return patchflow.finish(process)


@pytest.mark.parametrize("command", ["run", "ledger"])
def test_a_long_run_shows_the_time_left(start, terminal, command):
    destination = ["-o", "out.csv"] if command == "run" else []  # a ledger comes only at the end
    start(command, *ENDLESS, *destination, stdout=terminal.device, stderr=terminal.device,
          env={"TERM": "xterm"})
    text = terminal.read_until("left")
    assert re.match(r"\r\[#* *\] +\d+%, (about \d+ (s|min|h)|over 2 days) left", text)


def test_progress_is_erased_at_the_end(patchflow, start, terminal):
    result = long_run(patchflow, start, stderr=terminal.device, env={"TERM": "xterm"})
    text = terminal.read_all()
    assert "left" in text and "\n" not in text and text.endswith(ERASE)
    assert "left" not in result.out


def test_no_progress_in_a_log(patchflow, start):
    assert long_run(patchflow, start, env={"TERM": "xterm"}).err == ""


def test_no_progress_on_a_terminal_that_cannot_erase(patchflow, start, terminal):
    long_run(patchflow, start, stderr=terminal.device, env={"TERM": "dumb"})
    assert terminal.read_all() == ""


def test_no_progress_among_rows(patchflow, start, terminal):
    process = start("run", *MANY_ROWS, stdout=terminal.device, stderr=terminal.device,
                    env={"TERM": "xterm"})
    text = terminal.read()
    hold_up()
    text += terminal.read_all()
    patchflow.finish(process)
    assert text.splitlines() == patchflow("run", *MANY_ROWS).out.splitlines()
