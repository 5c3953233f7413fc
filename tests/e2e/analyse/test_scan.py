"""scan, against bifurcations that are known in closed form."""
import math
from xml.etree import ElementTree

import pytest
from pytest import approx


def scan(patchflow, model, over, *flags):
    name = model if "\n" not in model else patchflow.write("model.yaml", model)
    return patchflow("scan", name, "--over", over, "--json", *flags).json()


def one_stock(rate, negative="error"):
    return (f"parameters: {{k: 1}}\nstocks: {{n: {{initial: 1, negative: {negative}}}}}\n"
            f'flows: {{f: {{to: n, rate: "{rate}"}}}}\n')


def bifurcations(found):
    return [(each["kind"], approx(each["parameter"], rel=1e-7, abs=1e-8))
            for each in found["bifurcations"]]


def budworm_fold(low, high):
    """Folds lie on r = 2 u^3 / (1 + u^2)^2, K = 2 u^3 / (u^2 - 1) (Ludwig and others, 1978)."""
    def excess(u):
        return 2 * u ** 3 / (u * u - 1) - 10
    for _ in range(60):
        u = (low + high) / 2
        low, high = (u, high) if excess(u) * excess(low) > 0 else (low, u)
    return 2 * u ** 3 / (1 + u * u) ** 2


def test_the_budworm_branch_goes_round_both_folds(patchflow):
    found = scan(patchflow, "spruce_budworm", "r=0.2:0.8")
    assert bifurcations(found) == [("fold", budworm_fold(2, 6)), ("fold", budworm_fold(1.01, 2))]
    assert len(found["branches"]) == 2
    for branch in found["branches"]:
        assert [branch["points"][k]["parameter"] for k in (0, -1)] == [0.2, 0.8]
        for point in branch["points"]:
            r, u = point["parameter"], point["state"]["budworms"]
            assert r * u * (1 - u / 10) == approx(u * u / (1 + u * u), abs=1e-9)


@pytest.mark.parametrize("over, order", [("K=0.5:10", 1), ("K=10:0.5", -1)])
def test_enrichment_lets_grazers_in_and_then_starts_cycles(patchflow, over, order):
    found = scan(patchflow, "rosenzweig_macarthur", over)
    assert bifurcations(found)[::order] == [("transcritical", 2), ("hopf", 6)]
    assert found["bifurcations"][::order][1]["period"] == approx(2 * math.pi * math.sqrt(12))
    assert len(found["branches"]) == 3


@pytest.mark.parametrize("model, over, expected", [
    (one_stock("n * (1 - n) - k"), "k=0.1:0.4", [("fold", 0.25)]),
    (one_stock("1e-9 * n * (1 - n / 1e12) - k"), "k=10:400", [("fold", 250)]),
    (one_stock("k * n - n^3", "allow"), "k=-1:2", [("pitchfork", 0)]),
    (one_stock("1 - (n - 3)^2 - (k - 2)^2"), "k=0:5", [("fold", 1), ("fold", 3)]),
    (one_stock("k - n"), "k=1:5", []),
])
def test_normal_forms(patchflow, model, over, expected):
    assert bifurcations(scan(patchflow, model, over)) == expected


def test_a_threshold_within_a_conserved_total(patchflow):
    found = scan(patchflow, """
        parameters: {beta: {min: 0}}
        stocks: {s: 990, i: 10}
        flows:
          catch: {from: s, to: i, rate: beta * s * i}
          heal: {from: i, to: s, rate: 0.2 * i}
    """, "beta=1e-5:1e-3")
    assert bifurcations(found) == [("transcritical", 2e-4)]


def test_the_logistic_map_doubles_its_period(patchflow):
    found = scan(patchflow, "logistic_map", "m=0.5:4")
    assert bifurcations(found) == [("transcritical", 1), ("flip", 3)]
    orbit = min(found["orbits"], key=lambda each: abs(each["parameter"] - 3.2))
    m = orbit["parameter"]
    root = math.sqrt((m - 3) * (m + 1))
    assert orbit["period"] == 2
    assert sorted(p for p, in orbit["states"]) == approx(
        [(m + 1 - root) / (2 * m), (m + 1 + root) / (2 * m)])


def test_the_table_gives_six_digits(patchflow):
    assert "0.559525" in patchflow("scan", "spruce_budworm", "--over", "r=0.2:0.8").out


def test_the_diagram_marks_the_bifurcations(patchflow):
    result = patchflow("scan", "rosenzweig_macarthur", "--over", "K=0.5:10", "-o", "scan.svg")
    words = set(ElementTree.fromstring(result.text("scan.svg")).itertext())
    assert {"K", "stable", "unstable", "Hopf", "transcritical"} <= words


@pytest.mark.parametrize("flags, status, words", [
    ([], 2, "--over"),
    (["--over", "r"], 2, "no '='"),
    (["--over", "r=1"], 2, "no ':'"),
    (["--over", "r=a:2"], 2, "not a number"),
    (["--over", "r=1:1"], 2, "the same"),
    (["--over", "r=1:2", "--json", "-o", "a.svg"], 2, "picture"),
    (["--over", "rr=1:2"], 1, "matches no parameter"),
    (["--over", "r=1:-1"], 1, "-1"),
])
def test_a_wrong_range_is_refused(patchflow, flags, status, words):
    assert patchflow("scan", "spruce_budworm", *flags, status=status).says(words)


def test_a_parameter_that_shapes_the_model_is_refused(patchflow):
    model = """
        parameters: {k: 2}
        tables: {t: {range: [1, k]}}
        stocks: {n: {for: i in t, initial: 1}}
    """
    assert patchflow.model(model, "--over", "k=2:5", command="scan", status=1).says("cannot vary")


def test_a_range_may_begin_where_a_harvest_is_zero(patchflow):
    result = patchflow.model(one_stock("n * (1 - n / 100) - k"), "--over", "k=0:40", "--json",
                             command="scan")
    assert bifurcations(result.json()) == [("fold", 25)] and not result.err


def test_an_invasion_is_located_however_many_the_prey(patchflow):
    found = scan(patchflow, """
        parameters: {K: 2}
        stocks: {x: 1e7, y: 1}
        flows:
          dx: {to: x, rate: x * (1 - x / (K * 1e7)) - 1e7 * x * y / (1e7 + x)}
          dy: {to: y, rate: 0.4 * x * y / (1e7 + x) - 0.2 * y}
    """, "K=0.5:6")
    assert bifurcations(found) == [("transcritical", 1), ("hopf", 3)]


def test_a_steep_washout_is_no_pitchfork(patchflow):
    found = scan(patchflow, """
        parameters: {D: 0.5}
        stocks: {s: 1, x: 1}
        flows:
          feed: {to: s, rate: D * (1 - s)}
          uptake: {from: s, to: x, rate: x * s / (1e-4 + s)}
          washout: {from: x, rate: D * x}
    """, "D=0.1:2")
    assert bifurcations(found) == [("transcritical", 1 / 1.0001)]


def test_both_branches_have_the_point_where_they_cross(patchflow):
    found = scan(patchflow, one_stock("n * (n - k) * (100 - n) / 1000"), "k=50:150")
    living = [branch["points"] for branch in found["branches"] if branch["points"][0]["state"]["n"]]
    assert len(living) == 2
    assert all(any(each["parameter"] == approx(100) for each in points) for points in living)
