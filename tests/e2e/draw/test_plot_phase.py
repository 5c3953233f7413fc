"""Phase planes, read back and compared with closed forms."""
import math

import pytest
from plots import draw, draw_model, near
from pytest import approx


def test_orbits_keep_the_lotka_volterra_invariant(patchflow):
    panel = draw(patchflow, "lotka_volterra", "--phase", "rabbits,foxes", "--stop", 40).panel()
    others = panel.lines("other starts")
    assert len(others) >= 5 and panel.points("orbit")[0] == approx((10, 10), abs=0.02)
    for line in others + panel.lines("orbit"):
        energy = [0.02 * x - 0.4 * math.log(x) + 0.02 * y - 0.1 * math.log(y)
                  for x, y in line if y > 1]
        assert max(energy) - min(energy) < 0.003


def test_arrows_follow_the_rates(patchflow):
    panel = draw(patchflow, "lotka_volterra", "--phase", "rabbits,foxes", "--stop", 40).panel()
    panel.marks = panel.marks[:1]
    shafts = panel.lines()[::2]
    assert len(shafts) > 300
    for (x0, y0), (x1, y1) in shafts:
        x, y = (x0 + x1) / 2, (y0 + y1) / 2
        angle = math.atan2(y * (0.02 * x - 0.4), x * (0.1 - 0.02 * y))
        assert math.cos(math.atan2(y1 - y0, x1 - x0) - angle) > 0.99


def test_nullclines_and_equilibria_of_rosenzweig_macarthur(patchflow):
    panel = draw(patchflow, "rosenzweig_macarthur", "--phase", "plants,grazers",
                 "--stop", 50).panel()
    plants, grazers = panel.points("nullcline of plants"), panel.points("nullcline of grazers")
    assert all(abs(x) < 0.01 or y == approx((1 - x / 8) * (2 + x), abs=0.01) for x, y in plants)
    assert all(abs(y) < 0.01 or x == approx(2, abs=0.01) for x, y in grazers)
    assert near(plants, 3, 3.125, 0.1) and near(grazers, 2, 4, 0.1) and near(grazers, 0, 0, 0.01)
    assert near(panel.points("unstable equilibrium"), 2, 3, 0.02)
    assert near(panel.points("saddle"), 8, 0, 0.15)


def test_a_pole_is_no_nullcline(patchflow):
    panel = draw_model(patchflow, """
        stocks: {x: 3, y: 3}
        flows: {a: {to: x, rate: (4 - x) / (x - 1.01)}, b: {to: y, rate: 2 - y}}
        run: {stop: 20}
    """, "--phase", "x,y").panel()
    assert {round(x, 1) for x, _ in panel.points("nullcline of x")} == {4}
    assert near(panel.points("stable equilibrium"), 4, 2, 0.02)


def test_a_steady_start_still_has_other_orbits(patchflow):
    panel = draw(patchflow, "lotka_volterra", "--phase", "rabbits,foxes", "--stop", 40,
                 "--set", "steady_state=true", "--log").panel(log="xy")
    assert max(x for x, _ in panel.points("other starts")) > 25


@pytest.mark.parametrize("rate, has_field", [
    ("x - y", True), ("x - y + z", False), ("x - y + sin(time)", False), ("delay(x, 1) - y", False),
])
def test_a_field_is_drawn_only_where_orbits_follow_it(patchflow, rate, has_field):
    plot = draw_model(patchflow, f"""
        stocks: {{x: 2, y: 1, z: 0}}
        flows: {{a: {{from: x, to: z, rate: x}}, b: {{to: y, rate: "{rate}"}}}}
        run: {{stop: 1}}
    """, "--phase", "x,y")
    assert plot.says("nullcline of x") == has_field == (not plot.says("A projection"))


def test_a_map_is_dots_and_a_flow_may_be_an_axis(patchflow):
    lines = draw(patchflow, "logistic_map", "--phase", "p, births").panel().lines("orbit")
    assert len(lines) == 101
    assert all(y == approx(3.9 * x * (1 - x), abs=0.003) for (x, y), _ in lines)


def test_names_may_hold_commas(patchflow):
    assert draw_model(patchflow, """
        tables: {sites: ["Hill, north", Dale]}
        stocks: {n: {for: s in sites, initial: 1}}
        flows: {gain: {for: s in sites, to: "n[s]", rate: "2 - n[s]"}}
        run: {stop: 1}
    """, "--phase", 'n["Hill, north"],n[Dale]').says("other starts")
