"""The command line: arguments, help and exit statuses."""
import math
import re
import shlex
import subprocess

import pytest
from small_models import MODELS, new_files

COMMANDS = ["run", "check", "equations", "ledger", "library", "install", "test",
            "batch", "merge", "sensitivity", "fit", "optimize",
            "equilibria", "scan", "lyapunov", "plot", "diagram", "report", "explore", "import",
            "export", "new", "help"]
# Files, a cluster or a browser.
NEED_MORE = {"batch", "merge", "sensitivity", "fit", "optimize", "explore", "import", "install"}


@pytest.fixture(autouse=True)
def models(patchflow):
    for name, text in MODELS.items():
        patchflow.write(name, text)


# ---- Commands

def test_run_writes_csv(patchflow):
    result = patchflow("run", "decay.yaml")
    assert result.header() == ["time", "n"] and result.err == ""
    assert result.column("n") == pytest.approx([8 * math.exp(-t) for t in range(3)])


def test_run_long_has_a_value_a_row(patchflow):
    rows = patchflow("run", "decay.yaml", "--long", "--select", "n", "--select", "loss").rows()
    assert [float(row["time"]) for row in rows] == [0, 0, 1, 1, 2, 2]
    assert float(rows[-1]["value"]) == pytest.approx(8 * math.exp(-2))


def test_stats_stay_out_of_the_result(patchflow):
    result = patchflow("run", "decay.yaml", "--stats", "--method", "bdf")
    assert result.out == patchflow("run", "decay.yaml", "--method", "bdf").out
    assert "bdf" in result.err.lower()


def test_stats_follow_a_failure(patchflow):
    result = patchflow("run", "drained.yaml", "--stats", "--method", "bdf", status=3)
    assert "bdf" in result.err.lower().partition("quota")[2]


def test_check_counts(patchflow):
    counts = patchflow("check", "four_regions", "--json").json()
    assert (counts["stocks"], counts["flows"]) == (12, 48)
    assert {"12", "48"} <= set(re.findall(r"\d+", patchflow("check", "four_regions").out))


def test_check_does_not_run(patchflow):
    assert patchflow("check", "drained.yaml").err == ""


def test_equations_name_the_flows(patchflow):
    assert "loss" in patchflow("equations", "decay.yaml").out


def test_ledger_totals_the_flows(patchflow):
    account = patchflow("ledger", "decay.yaml", "--json").json()["stocks"]["n"]
    assert account["flows"] == {"loss": pytest.approx(8 * math.exp(-2) - 8)}
    assert "loss" in patchflow("ledger", "decay.yaml").out


def test_library_lists_and_describes(patchflow):
    patchflow.write("mine/grazing.yaml", "{doc: Sheep eat grass., ports: [meadow]}")
    listing = patchflow("library", "--lib", "mine").out
    assert "predation" in listing and "grazing" in listing
    assert "meadow" in patchflow("library", "grazing", "--lib=mine").out
    assert patchflow("library", "predaton", status=1).says("predation")


@pytest.mark.parametrize("command", COMMANDS[:4])
def test_a_wrong_model_exits_1(patchflow, command):
    result = patchflow.model("stoks: {n: 1}", command=command, status=1)
    assert result.says("model.yaml:1:1: error:") and result.out == ""
    assert result.err.count("error:") == 1
    assert patchflow(command, "absent.yaml", status=1).says("absent.yaml")
    assert patchflow(command, "decay.yaml", "--set", "q=1", status=1).says("'q'")


def test_a_numerical_failure_exits_3_after_its_rows(patchflow):
    assert patchflow("run", "drained.yaml", status=3).column("cod") == pytest.approx([5, 3, 1])
    lines = patchflow("run", "drained.yaml", status=3, stderr=subprocess.STDOUT).out.splitlines()
    assert lines[0] == "time,cod" and "error:" in lines[4]


def test_a_warning_is_given_once(patchflow):
    result = patchflow("run", "extinct.yaml")
    assert result.err.count("warning:") == 1 and "warning" not in result.out


@pytest.mark.parametrize("command", ["run", "ledger"])
def test_a_warning_does_not_wait_for_the_end(start, command):
    process = start(command, "extinct.yaml", "--stop", "1e9", "--every", "1e8")
    assert b"warning:" in process.stderr.readline() and process.poll() is None


# ---- Arguments

@pytest.mark.parametrize("words", [
    "decay.yaml --stop 1 --set k=2",
    "--stop 1 --set k=2 decay.yaml",
    "--stop=1 decay.yaml --set=k=2",
    "--stop 5 --set k=2 --stop 1 -- decay.yaml",
    "decay.yaml --set k=2 --stop 1 -o -",
])
def test_ways_to_give_flags(patchflow, words):
    assert patchflow("run", *words.split()).column("n") == pytest.approx([8, 8 * math.exp(-2)])


@pytest.mark.parametrize("words", ["-o x.csv", "-ox.csv", "-o=x.csv", "--output x.csv"])
def test_ways_to_name_the_output(patchflow, words):
    assert patchflow("run", "decay.yaml", *words.split()).at(0, "n", file="x.csv") == 8


def test_a_value_may_be_negative(patchflow):
    assert patchflow("run", "decay.yaml", "--start", "-1").column("time") == [-1, 0, 1, 2]


def test_two_dashes_end_the_flags(patchflow):
    patchflow.write("--odd.yaml", MODELS["decay.yaml"])
    assert patchflow("run", "--", "--odd.yaml").at(0, "n") == 8


@pytest.mark.parametrize("words, phrases", [
    ("", ["no command", "patchflow help"]),
    ("rnu decay.yaml", ["unknown command 'rnu'", "did you mean 'run'?"]),
    ("RUN decay.yaml", ["did you mean 'run'?"]),
    ("eq decay.yaml", ["did you mean 'equations'?"]),
    ("legdre decay.yaml", ["did you mean 'ledger'?"]),
    ("version", ["did you mean '--version'?"]),
    ("frobnicate --jobs 2", ["unknown command 'frobnicate'", "lists the commands"]),
    ("decay.yaml", ["'patchflow run decay.yaml'"]),
    ("help chek", ["did you mean 'check'?"]),
    ("--hepl", ["did you mean '--help'?"]),
    ("--stop 1 run decay.yaml", ["'--stop' comes before the command"]),
    ("run", ["'run' needs a MODEL"]),
    ("run decay.yaml --stpo=1", ["unknown flag '--stpo'", "did you mean '--stop'?"]),
    ("run decay.yaml --sel n", ["did you mean '--select'?"]),
    ("run decay.yaml -stop 1", ["unknown flag '-stop'", "did you mean '--stop'?"]),
    ("run decay.yaml -output x.csv", ["did you mean '--output'?"]),
    ("run decay.yaml -x", ["unknown flag '-x'", "'patchflow help run'"]),
    ("run decay.yaml ---", ["unknown flag '---'"]),
    ("run decay.yaml --json", ["'run' does not take '--json'", "'check' takes it"]),
    ("check decay.yaml --long", ["'check' does not take '--long'", "'run' takes it"]),
    ("library --stop 1", ["'library' does not take '--stop'"]),
    ("run decay.yaml --stop", ["'--stop' needs a value", "--stop TIME"]),
    ("run decay.yaml --stop=", ["'--stop' needs a value"]),
    ("run decay.yaml -o --long", ["'-o' needs a value"]),
    ("run decay.yaml --long=no", ["'--long' takes no value"]),
    ("run decay.yaml drained.yaml", ["'drained.yaml' is one argument too many"]),
    ("run decay.yaml --set k=1 n=2", ["--set 'n=2'"]),
    ("run decay.yaml --select n loss", ["its own --select"]),
    ("library a b", ["'b' is one argument too many"]),
    ("run decay.yaml --set k", ["error:", "--set"]),
    ("run decay.yaml --method rk4", ["error:", "rk4"]),
])
def test_a_wrong_command_line_exits_2(patchflow, words, phrases):
    result = patchflow(*words.split(), status=2)
    assert result.says(*phrases) and result.out == "" and new_files(patchflow.folder) == []


# ---- Help

def test_version(patchflow):
    assert re.fullmatch(r"patchflow \d+\.\d+\.\d+\n", patchflow("--version").out)


def test_help_lists_the_commands(patchflow):
    text = patchflow("--help").out
    assert text == patchflow("-h").out == patchflow("help").out
    assert re.findall(r"^  (\w+) [A-Z\[]", text, re.MULTILINE) == COMMANDS
    assert max(map(len, text.splitlines())) <= 80


@pytest.mark.parametrize("command", COMMANDS)
def test_help_of_a_command_has_examples_that_work(patchflow, command):
    text = patchflow("help", command).out
    assert text == patchflow(command, "--help").out == patchflow("-h", command).out
    assert max(map(len, text.splitlines())) <= 80
    examples = re.findall(rf"^  patchflow ({command}\b.*)", text, re.MULTILINE)
    assert examples
    for example in examples if command not in NEED_MORE else []:
        assert "warning" not in patchflow(*shlex.split(example.split("|")[0])).err


def test_asking_for_help_replaces_no_file(patchflow):
    earlier = patchflow.write("out.csv", "earlier")
    assert "Usage:" in patchflow("run", "decay.yaml", "-o", "out.csv", "--help").out
    assert earlier.read_text() == "earlier"
