"""Fixtures that run the program as a user would, in a folder of the test's own.

    def test_decay(patchflow):
        patchflow.write("decay.yaml", '''
            stocks: {n: 1}
            flows: {loss: {from: n, rate: n}}
            run: {stop: 1}
        ''')
        assert patchflow("run", "decay.yaml").at(1, "n") == pytest.approx(math.exp(-1))
        assert patchflow("run", "decay.yaml", "--set", "m=1", status=1).says("'m'")

The environment variable PATCHFLOW names the program; the default is build/patchflow.
"""
import csv
import io
import json
import math
import os
import re
import signal
import subprocess
import textwrap
from pathlib import Path

import pytest

REPOSITORY = Path(__file__).resolve().parents[2]
PROGRAM = Path(os.environ.get("PATCHFLOW", REPOSITORY / "build" / "patchflow")).absolute()
SANITIZER_REPORT = re.compile(r"(ERROR|SUMMARY): \w+Sanitizer|:\d+: runtime error: ")
HANG_SECONDS = 600  # ends a test that would never end; no test measures time

os.environ.setdefault("LSAN_OPTIONS", "print_suppressions=0:suppressions="
                      f"'{REPOSITORY}/tests/e2e/foreign_leaks.txt'")

# A shell has its background jobs ignore Ctrl-C, and the program would inherit that.
signal.signal(signal.SIGINT, signal.default_int_handler)


class Result:
    """What a run left: its exit `status`, and standard output and error as `out` and `err`."""

    def __init__(self, status, out, err, folder):
        self.status, self.folder = status, folder
        self.out, self.err = (out or b"").decode(), (err or b"").decode(errors="replace")

    def text(self, file=None):
        """Standard output, or a file in the test's folder."""
        return (self.folder / file).read_bytes().decode() if file else self.out

    def header(self, file=None):
        return next(csv.reader(io.StringIO(self.text(file))))

    def rows(self, file=None):
        """The CSV, as a dictionary of text for each row."""
        return list(csv.DictReader(io.StringIO(self.text(file))))

    def column(self, name, file=None):
        return [float(row[name]) for row in self.rows(file)]

    def at(self, time, *names, file=None):
        """The value of one column at a time, or a list of the values of several."""
        for row in self.rows(file):
            if math.isclose(float(row["time"]), time, rel_tol=1e-9):
                values = [float(row[name]) for name in names]
                return values[0] if len(values) == 1 else values
        raise AssertionError(f"no row at time {time}")

    def json(self, file=None):
        """Strict JSON: NaN and Infinity, which Python would accept, fail the test."""
        return json.loads(self.text(file), parse_constant=lambda word: pytest.fail(word))

    def evaluations(self):
        """Of the rates, as --stats gives them."""
        return int(self.err.split("rate evaluations:")[1].split()[0])

    def says(self, *phrases):
        """True if standard error holds all the phrases. Fails the test otherwise."""
        missing = [phrase for phrase in phrases if phrase not in self.err]
        assert not missing, f"standard error lacks {missing}:\n{self.err}"
        return True


class Patchflow:
    """Runs `program` in `folder`."""

    def __init__(self, folder, program=PROGRAM):
        self.folder, self.program = folder, program

    def write(self, name, content):
        """Writes bytes as they are, and text as UTF-8 without its indent and first line break."""
        if isinstance(content, str):
            content = re.sub(r"\A\n", "", textwrap.dedent(content)).encode()
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
        return path

    def __call__(self, *arguments, status=0, **options):
        """Runs to the end. `status` is the exit status expected, or None for any."""
        return self.finish(self.start(*arguments, **options), status)

    def model(self, content, *arguments, command="run", **options):
        """Writes model.yaml and runs a command on it."""
        self.write("model.yaml", content)
        return self(command, "model.yaml", *arguments, **options)

    def start(self, *arguments, env=None, **options):
        """Starts the program, with `env` added to the environment. The options are Popen's."""
        inherited = {name: value for name, value in os.environ.items() if name != "PATCHFLOW_PATH"}
        defaults = {"cwd": self.folder, "stdin": subprocess.DEVNULL,
                    "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        return subprocess.Popen([self.program, *map(str, arguments)],
                                env={**inherited, **(env or {})}, **{**defaults, **options})

    def finish(self, process, status=0):
        """Waits for what `start` started. A sanitizer's report fails the test in any case."""
        with process:
            try:
                out, err = process.communicate(timeout=HANG_SECONDS)
            finally:
                process.kill()
        result = Result(process.returncode, out, err, self.folder)
        assert not SANITIZER_REPORT.search(result.err), result.err
        assert status in (None, result.status), f"exit {result.status}, not {status}:\n{result.err}"
        return result


@pytest.fixture
def patchflow(tmp_path):
    if not os.access(PROGRAM, os.X_OK):
        pytest.fail(f"there is no program at {PROGRAM}: run make, or set PATCHFLOW", pytrace=False)
    return Patchflow(tmp_path)


@pytest.fixture
def start(patchflow):
    """As patchflow.start, but what is still running at the end of the test is killed."""
    processes = []

    def start_one(*arguments, **options):
        processes.append(patchflow.start(*arguments, **options))
        return processes[-1]

    yield start_one
    for process in processes:
        with process:
            process.kill()


@pytest.fixture(scope="session")
def need():
    """need(found, "Chromium") skips a test whose optional tool is missing. In CI it fails it."""
    def check(found, what):
        if not found:
            (pytest.fail if os.environ.get("PATCHFLOW_TEST_ALL") else pytest.skip)(f"needs {what}")
        return found
    return check


@pytest.fixture(scope="session")
def repository():
    return REPOSITORY
