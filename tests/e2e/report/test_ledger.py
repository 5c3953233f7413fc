"""The ledger, which integrates each flow in its own right."""
from math import cos, exp

from accuracy import every_method, near

RIVER = """
    stocks:
      river: {initial: 40, unit: salmon}
      sea: {initial: 0, unit: salmon}
      bears: {initial: 2, unit: bear}
    flows:
      hatching: {to: river, rate: 5}
      descent: {from: river, to: sea, rate: 0.3 * river}
      eaten: {from: river, rate: 0.1 * bears * river}
    run: {stop: 4, every: 4}
"""


@every_method
def test_the_ledger_integrates_each_flow(patchflow, method):
    ledger = patchflow.model(RIVER, "--json", "--method", method, command="ledger").json()
    river, exposure = ledger["stocks"]["river"], 40 + 60 * (1 - exp(-2))
    assert (river["start"], river["end"]) == near((40, 10 + 30 * exp(-2)))
    assert river["flows"] == near(
        {"hatching": 20, "descent": -0.3 * exposure, "eaten": -0.2 * exposure})
    assert ledger["stocks"]["sea"]["flows"] == near({"descent": 0.3 * exposure})
    assert ledger["stocks"]["bears"]["flows"] == {}
    salmon = ledger["units"]["salmon"]
    assert [salmon["start"], salmon["sources"], abs(salmon["sinks"]), salmon["end"]] == near(
        [40, 20, 0.2 * exposure, 60 - 0.2 * exposure])
    assert abs(river["imbalance"]) < 1e-5 and abs(salmon["imbalance"]) < 1e-5


def test_the_imbalance_is_what_is_left_over(patchflow):
    ledger = patchflow("ledger", "three_tier_disease", "--rtol", 1e-3, "--json").json()
    for stock in ledger["stocks"].values():
        left = stock["start"] + sum(stock["flows"].values()) - stock["end"]
        assert abs(stock["imbalance"]) == near(abs(left), abs=1e-8)


def test_flows_that_cancel_are_each_integrated_accurately(patchflow):
    """The stock never moves, so only the flows themselves can hold the step size down."""
    ledger = patchflow.model("""
        stocks: {n: 1}
        flows:
          births: {to: n, rate: 1 + sin(5 * time)}
          deaths: {from: n, rate: births}
    """, "--stop", 20, "--json", command="ledger").json()
    total = 20 + (1 - cos(100)) / 5
    assert ledger["stocks"]["n"]["flows"] == near({"births": total, "deaths": -total}, rel=1e-5)
