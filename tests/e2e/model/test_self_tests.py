"""The tests that components carry, and the command that runs them."""
import pytest

DECAY = """
ports: [n]
parameters: {k: {min: 0}}
flows: {loss: {from: n, rate: k * n}}
"""
WITH = "{stocks: {n: 8}, parameters: {k: log(2)}, run: {stop: 1}}"


def decay(expect, settings=WITH):
    return f"{DECAY}tests:\n  halves:\n    with: {settings}\n    expect: {expect}\n"


def test_a_test_that_holds(patchflow):
    result = patchflow.model(decay("[abs(n - 4) < 1e-6, time == 1, loss > 0]"), command="test")
    assert result.out == "ok      model.yaml: halves\n1 passed, 0 failed\n" and result.err == ""


@pytest.mark.parametrize("expect, settings, phrases", [
    ("abs(n - 1) < 1e-6", WITH.replace("log(2)", "0"),
     ["model.yaml:7", "n is 8, the left side is 7"]),
    ("[n > 0, n > 5]", WITH, ["does not hold"]),
    ("sqrt(-n) < 1", WITH, ["not a number"]),
    ("m > 0", WITH, ["'m'"]),
    ("n > 0", "{parameters: {k: 1}, run: {stop: 1}}", ["no stock for the port 'n'"]),
    ("n > 0", "{stocks: {n: 1}, parameters: {k: 1}}", ["stop"]),
    ("n > 0", "{stocks: {n: 1}, parameters: {k: -1}, run: {stop: 1}}", ["'k'"]),
    ("true", WITH[:-1] + ", flows: {leak: {from: n, rate: 100}}}", ["'n'"]),
])
def test_a_failure_is_explained(patchflow, expect, settings, phrases):
    result = patchflow.model(decay(expect, settings), command="test", status=1)
    assert result.says(*phrases) and "FAILED  model.yaml: halves" in result.out


@pytest.mark.parametrize("tests, phrase", [
    ("{a: {with: {}}}", "needs 'expect'"),
    ("{a: {expect: []}}", "needs 'expect'"),
    ("{a: {expects: 1}}", "did you mean 'expect'?"),
    ("{a: {with: 3, expect: 1}}", "must be a map of sections"),
    ("{a: {with: {extends: harvest}, expect: 1}}", "extends its own component"),
    ("[a]", "must be a map of names"),
])
@pytest.mark.parametrize("command", ["test", "check"])
def test_the_form_of_tests_is_checked(patchflow, tests, phrase, command):
    assert patchflow.model(f"tests: {tests}", command=command, status=1).says(phrase)


def test_a_folder_is_searched_and_a_failure_stops_nothing(patchflow):
    patchflow.write("parts/a.yaml", decay("n > 5"))
    patchflow.write("parts/b.yaml", "stocks: [")
    patchflow.write("parts/deeper/c.yml", decay("n > 3"))
    patchflow.write("parts/heir.yaml", "extends: a")
    patchflow.write("parts/study.yaml", "system: a\nrun: {stop: 1}")
    patchflow.write("parts/site.yaml", "theme: plain")
    patchflow.write("parts/libraries/eco/d.yaml", decay("false"))
    patchflow.write("parts/libraries/eco/.patchflow-commit", "abc")
    assert patchflow("test", "parts", status=1).out.splitlines() == [
        "FAILED  parts/a.yaml: halves", "FAILED  parts/b.yaml: cannot be loaded",
        "ok      parts/deeper/c.yml: halves", "1 passed, 2 failed"]


def test_systems_and_inline_components_have_tests_too(patchflow):
    result = patchflow.model("""
        components:
          steady: {stocks: {n: 2}}
          pair:
            parts: {a: {use: steady}, b: {use: steady}}
            tests: {sums: {with: {run: {stop: 1}}, expect: a.n + b.n == 4}}
        parts: {p: {use: pair}}
        run: {stop: 2}
        tests: {lasts: {expect: time == 2 and p.a.n == 2}}
    """, command="test")
    assert "model.yaml: pair.sums" in result.out and "2 passed" in result.out


def test_having_no_tests_is_no_success(patchflow):
    assert patchflow.model(DECAY, command="test", status=1).says("no tests")
    assert patchflow("test", "missing.yaml", status=1).says("there is no file")


def test_an_expectation_that_lacks_its_comparison_fails(patchflow):
    run = patchflow.model("""
        stocks: {n: 8}
        tests: {halves: {with: {run: {stop: 1}}, expect: abs(n - 4)}}
    """, command="test", status=1)
    assert run.says("neither true nor false", "it is 4")
