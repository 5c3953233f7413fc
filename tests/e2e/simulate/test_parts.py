"""Regions that do not affect one another, each with discontinuities of its own."""
from math import exp, log, sin

import pytest
from accuracy import every_method, near

REGIONS = """
    parameters:
      count: 200
      rate: {for: s in sites, value: 1}
    tables: {sites: {range: [1, count]}}
    stocks:
      n: {for: s in sites, initial: 1}
      culled: {for: s in sites, initial: 0}
      gifts: {for: s in sites, initial: 0}
    variables:
      season: floor(10 * time)
      total: sum(culled[s] for s in sites) + season
      echo: {for: s in sites, value: "delay(gifts[s], 1 + sin(s) / 2)"}
    flows:
      births: {for: s in sites, to: "n[s]", rate: "n[s]"}
      giving: {for: s in sites, to: "gifts[s]", rate: "rate[s]"}
    events:
      cull:
        for: s in sites
        when: n[s] > 3 + sin(s)
        move: {from: "n[s]", to: "culled[s]", amount: "n[s] - 1"}
      stop: {for: s in sites, at: 1 + s / count, set: {"rate[s]": 0}}
    run: {stop: 2.3, every: 2.3, select: ["*"]}
"""


def culled(site):
    return 2.3 // log(3 + sin(site)) * (2 + sin(site))


@every_method
def test_each_region_has_its_own_times(patchflow, method):
    result = patchflow.model(REGIONS, "--method", method)
    for s in range(1, 201, 7):
        gifts = 1 + s / 200
        assert result.at(2.3, f"n[{s}]", f"gifts[{s}]", f"echo[{s}]", f"rate[{s}]") == near(
            [exp(2.3 % log(3 + sin(s))), gifts, min(gifts, 1.3 - sin(s) / 2), 0])
    assert result.at(2.3, "total") == near(23 + sum(map(culled, range(1, 201))))


def test_the_ledger_gathers_the_regions(patchflow):
    stocks = patchflow.model(REGIONS, "--json", command="ledger").json()["stocks"]
    for s in 1, 77, 200:
        assert stocks[f"n[{s}]"]["flows"][f"cull[{s}]"] == near(-culled(s))
        assert stocks[f"gifts[{s}]"]["flows"][f"giving[{s}]"] == near(1 + s / 200)
        assert stocks[f"n[{s}]"]["imbalance"] == pytest.approx(0, abs=1e-9)


def test_a_failure_names_its_region(patchflow):
    model = REGIONS.replace('amount: "n[s] - 1"', 'amount: "if(s == 150, 9, n[s] - 1)"')
    assert patchflow.model(model, status=3).says("'cull[150]'", "'n[150]'")
