"""Each bundled system against its theory, or against its equations solved independently."""
from functools import partial
from math import cosh, exp, log, pi, sqrt
from pathlib import Path

import pytest
import yaml

near = partial(pytest.approx, rel=1e-6, abs=0)

FILES = sorted((Path(__file__).resolve().parents[3] / "systems").glob("*.yaml"))
DOCUMENTS = {file.stem: yaml.safe_load(file.read_text()) for file in FILES}
SYSTEMS = [name for name, document in DOCUMENTS.items() if "system" not in document]  # not studies

# From SciPy's DOP853 on hand-written equations at a tolerance of 1e-13, in logarithms where no
# stock starts empty, and by the method of steps for the delay.
REFERENCES = [
    ("three_tier", 60, {"rabbits": 10.5570133, "foxes": 1.29978231, "wolves": 8.05073846}),
    ("omnivores", 250, {"rabbits": 19.9110775, "foxes": 4.97775547e-32, "wolves": 5.46351884e-21}),
    ("three_tier_disease", 120,
     {"rabbits": 2.50406443, "foxes": 0.00288471489, "wolves": 0.573413844}),
    ("four_regions", 100,
     {"r11.rabbits": 32.5150731, "r12.foxes": 2.37359832, "r21.wolves": 0.746459527,
      "r22.foxes": 2.2872287}),
    ("four_regions --set fox_mu=0.05 --set wolf_mu=0.1", 100,
     {"r11.wolves": 0.0614001322, "r12.wolves": 0.060532663, "r21.wolves": 0.060532663,
      "r22.foxes": 0.0896023769}),
    ("sharks", 5, {"blacktip": 27.5010153, "whitetip": 0.0230808281}),
    ("sharks --set crowding=0.5", 5, {"blacktip": 8.85143819, "whitetip": 0.0814176061}),
    ("chaos", 60,
     {"p0": 0.991941352, "p1": 0.000324015262, "p2": 1.42081406e-05, "p3": 0.0793513344}),
    ("six_species", 5,
     {"n1": 1.00350423, "n2": 1.00007088, "n3": 0.999248035,
      "p1": 1.00446928, "p2": 0.994299362, "p3": 0.998400767}),
    ("landscape", 200,
     {"region[Heath].rabbits": 48.1310936, "region[Marsh].foxes": 0.113390599,
      "region[Ridge].wolves": 0.0156465122, "region[Valley].rabbits": 41.2025505}),
    ("food_web", 400,
     {"biomass[algae]": 4.86487444, "biomass[pondweed]": 8.53597666, "biomass[daphnia]": 2.11728602,
      "biomass[snails]": 1.13719615, "biomass[roach]": 0.994425571, "biomass[pike]": 0.265489101}),
    ("epidemic", 50,
     {"town[port].infected": 1817.08209, "town[city].infected": 28136.7909,
      "town[market].infected": 4438.62472, "town[village].infected": 83.7817048}),
    ("delayed_logistic", 10, {"n": 117.291676}),
    ("delayed_logistic", 50, {"n": 24.1441269}),
    ("rosenzweig_macarthur", 100, {"plants": 0.274520398, "grazers": 2.81895147}),
    ("npzd", 500, {"N": 0.252738063, "P": 1.09243021, "Z": 0.854603105, "D": 5.80022862}),
    ("allometric_web", 40,
     {"biomass[diatoms]": 0.554958516, "biomass[rotifers]": 0.442081245,
      "biomass[copepods]": 0.129128926, "biomass[shrimps]": 2.48028207}),
    ("allometric_web --set hill=1.2", 40,
     {"biomass[flagellates]": 0.11207618, "biomass[copepods]": 0.00661105890}),
    ("age_seir", 400,
     {"S[children]": 6405.43906, "E[adults]": 961.563717, "I[seniors]": 28.3926584,
      "R[seniors]": 18522.7047}),
]


def logistic(start, r, crowding, time):
    """The solution of n' = r n - crowding n^2, for r of either sign."""
    return r / (crowding + (r / start - crowding) * exp(-r * time))


def swing(values):
    """The range of the last fifth of a run."""
    last = values[-len(values) // 5:]
    return max(last) - min(last)


@pytest.mark.parametrize("name", SYSTEMS)
def test_runs_by_name_without_a_warning(patchflow, name):
    assert len(DOCUMENTS[name]["doc"].split(". ")[0]) <= 75
    result = patchflow("run", name)
    assert result.err == "" and len(result.rows()) > 20


@pytest.mark.parametrize("command, time, expected", REFERENCES, ids=[r[0] for r in REFERENCES])
def test_matches_an_independent_solver(patchflow, command, time, expected):
    last = patchflow("run", *command.split(), "--stop", time).rows()[-1]
    assert {name: float(last[name]) for name in expected} == near(expected, rel=1e-3)


def test_npzd_keeps_its_nitrogen(patchflow):
    rows = patchflow("run", "npzd", "--set", "nitrogen=5").rows()
    totals = [sum(float(row[name]) for name in "NPZD") for row in rows]
    assert totals == near([5] * len(rows), rel=1e-10)


@pytest.mark.parametrize("command, start, a, b, c, d", [
    ("lotka_volterra", {"rabbits": 10, "foxes": 10}, 0.1, 0.02, 0.02, 0.4),
    ("rabbits_foxes", {"rabbits": 10, "foxes": 5}, 0.5, 0.3, 0.3, 0.9),
    ("harvest", {"prey": 4, "predators": 2}, 0.7, 0.3, 0.08, 0.44),
    ("harvest --set effort=0.2", {"prey": 4, "predators": 2}, 0.5, 0.3, 0.08, 0.64),
])
def test_predator_and_prey_keep_volterras_invariant(patchflow, command, start, a, b, c, d):
    def invariant(x, y):
        return c * x - d * log(x) + b * y - a * log(y)

    result = patchflow("run", *command.split())
    prey, predators = (result.column(name) for name in start)
    assert max(prey) > d / c > min(prey)
    for state in zip(prey, predators):
        assert invariant(*state) == near(invariant(*start.values()), abs=1e-5)


@pytest.mark.parametrize("name, rest", [
    ("lotka_volterra", {"rabbits": 20, "foxes": 5}),
    ("three_tier_disease", {"rabbits": 400 / 17, "foxes": 35 / 17, "wolves": 30 / 17}),
])
def test_rests_where_the_doc_says(patchflow, name, rest):
    result = patchflow("run", name, "--set", "steady_state=true")
    for stock, value in rest.items():
        assert result.at(0, stock) == near(value, rel=1e-9) and result.at(140, stock) == near(value)


def test_four_regions_has_ten_flows_a_region_and_eight_links(patchflow):
    counts = patchflow("check", "four_regions", "--json").json()
    assert (counts["stocks"], counts["flows"]) == (12, 48)
    units = patchflow("ledger", "four_regions", "--stop", 10, "--json").json()["units"]
    assert set(units) == {"rabbit", "fox", "wolf"}


def test_logistic_map_iterates(patchflow):
    expected = [0.2]
    for _ in range(15):
        expected.append(3.9 * expected[-1] * (1 - expected[-1]))
    assert patchflow("run", "logistic_map").column("p")[:16] == near(expected, rel=1e-9)


def test_logistic_map_finds_its_two_cycle(patchflow):
    m = 3.2
    cycle = [(m + 1 + sign * sqrt((m - 3) * (m + 1))) / (2 * m) for sign in (-1, 1)]
    result = patchflow("run", "logistic_map", "--set", f"m={m}")
    assert sorted(result.column("p")[-2:]) == near(cycle)


def test_invasion_advances_at_fishers_speed(patchflow):
    """The far tail pulls the front, so this needs tiny populations to be followed well."""
    r, mu = 0.25, 1
    result = patchflow("run", "invasion_wave", "--set", "width=400", "--set", "height=1",
                       "--stop", 300, "--every", 100, "--select", "area")
    early, late = result.at(200, "area"), result.at(300, "area")
    assert [early, late] == near([185.632768, 285.440598], rel=1e-4)  # DOP853, atol 1e-60
    # Bramson's correction: a front lags its final speed by 3 log(t) / (2 sqrt(r / mu)).
    speed = (late - early + 1.5 / sqrt(r / mu) * log(300 / 200)) / 100
    on_a_lattice = min((2 * mu * (cosh(k / 100) - 1) + r) / (k / 100) for k in range(1, 200))
    assert speed == near(on_a_lattice, rel=2e-3)
    assert speed == near(2 * sqrt(r * mu), rel=0.015)


def test_invasion_spreads_alike_along_both_axes(patchflow):
    result = patchflow("run", "invasion_wave", "--set", "width=20", "--stop", 10)
    assert result.at(10, "n[3_9]") == near(result.at(10, "n[9_3]"))
    assert result.at(10, "n[3_9]") > 10 * result.at(10, "n[12_12]") > 0


def test_epidemic_keeps_town_sizes_and_stays_in_port_without_travel(patchflow):
    result = patchflow("run", "epidemic")
    for town, size in {"port": 50000, "city": 200000, "market": 20000, "village": 2000}.items():
        states = [f"town[{town}].{state}" for state in ("susceptible", "infected", "recovered")]
        assert sum(result.at(150, *states)) == near(size, rel=1e-9)
    closed = patchflow("run", "epidemic", "--set", "travel=0", "--stop", 400)
    escaped = closed.at(400, "town[port].susceptible")
    assert log(49990 / escaped) == near(2.5 * (1 - escaped / 50000))
    assert set(closed.column("town[city].infected")) == {0}


@pytest.mark.parametrize("opens", [0.5, 0])
def test_seasonal_harvest_is_logistic_piece_by_piece(patchflow, opens):
    fish = 1000
    for _ in range(20):
        for r, time in (0.8, opens), (0.8 - 1.6, 0.25), (0.8, 0.75 - opens):
            fish = logistic(fish, r, 0.8 / 1000, time)
    result = patchflow("run", "seasonal_harvest", "--set", f"opens={opens}", "--every", 20)
    assert result.at(20, "fish") == near(fish, rel=1e-5)


def test_hutchinson_cycles_begin_at_half_pi(patchflow):
    def swing_at(r):
        result = patchflow("run", "delayed_logistic", "--set", f"r={r}", "--stop", 400)
        return swing(result.column("n"))

    assert swing_at(pi / 2 - 0.1) < 0.1 and swing_at(pi / 2 + 0.1) > 50


def test_reintroduction_releases_a_group_each_time_the_forest_falls_low(patchflow):
    r, crowding = 0.2 - 0.3, 0.2 / 60

    def time_to_fall(start):
        return -log((r / 10 - crowding) / (r / start - crowding)) / r

    later, since = divmod(50 - time_to_fall(60), time_to_fall(25))
    stocks = patchflow("ledger", "reintroduction", "--json").json()["stocks"]
    assert stocks["forest.lynx"]["end"] == near(logistic(25, r, crowding, since), rel=1e-5)
    assert stocks["forest.lynx"]["flows"]["release"] == near(15 * (later + 1))
    assert stocks["reserve.lynx"]["flows"]["release"] == near(-15 * (later + 1))


def test_enrichment_feeds_the_grazers_and_then_unsettles_them(patchflow):
    def run(capacity):
        return patchflow("run", "rosenzweig_macarthur", "--set", f"K={capacity}", "--stop", 2000)

    assert run(1.8).at(2000, "plants", "grazers") == near([1.8, 0], abs=1e-9)
    assert run(5.5).at(2000, "plants", "grazers") == near([2, 4 * (1 - 2 / 5.5)], rel=1e-5)
    assert swing(run(6.5).column("plants")) > 1


@pytest.mark.parametrize("start, end", [(1.9, 4 - sqrt(11)), (2.1, 4 + sqrt(11))])
def test_budworms_have_two_stable_states(patchflow, start, end):
    result = patchflow("run", "spruce_budworm", "--set", f"budworms={start}", "--stop", 400)
    assert result.at(400, "budworms") == near(end)
