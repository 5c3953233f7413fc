"""Tables as they come from the field: awkward columns, keys, matrices, and places on the globe."""
import random
import re
from itertools import combinations
from math import asin, cos, pi, radians, sin, sqrt

import pytest

RADIUS = 6371.0088


def start(patchflow, tables, loop, initial, **options):
    return patchflow.model(f"tables: {{{tables}}}\nrun: {{stop: 1, every: 1}}\nstocks:\n"
                           f"  n:\n    for: {loop}\n    initial: {initial}\n", **options)


def values(*arguments):
    result = start(*arguments)
    assert result.err == ""
    return {name[2:-1]: float(value) for name, value in result.rows()[0].items() if name != "time"}


@pytest.mark.parametrize("name, value", [
    ("diet_fraction", 1), ("J_D", 2), ("biomass_t_km_2", 3), ("biomass", 3), ("cover", 4),
    ("a_b", 6), ("mass_g", 7), ("_2020", 9), ("depth", 11)])
def test_signs_in_the_name_of_a_column(patchflow, name, value):
    patchflow.write("t.csv", "diet.fraction,J-D,Biomass (t/km^2),Cover %,a.b,a_b,Mass [g],"
                             "Mass [kg],2020,depth (m),Depth\n1,2,3,4,5,6,7,8,9,10,11\n")
    assert values(patchflow, "t: t.csv", "s in t", f"s.{name}") == {"1": value}


def test_a_name_that_two_columns_share_is_refused(patchflow):
    patchflow.write("t.csv", "Mass [g],Mass [kg]\n1,2\n")
    assert start(patchflow, "t: t.csv", "s in t", "s.mass", status=1).says("'mass_g', 'mass_kg'")


def test_comments_and_units_leave_the_table_as_it_is(patchflow):
    patchflow.write("t.csv", "# Counts, by hand\nname,area\n,ha\nA,1\n# B,5\n#3,2\n# End\n")
    assert values(patchflow, "t: t.csv", "s in t", "s.area") == {"A": 1, "#3": 2}


def test_several_columns_name_the_rows(patchflow):
    patchflow.write("t.csv", "resource,consumer,v\nhare,fox,1\nhare,lynx,2\nvole,fox,3\n")
    table = "t: {file: t.csv, key: [resource, Consumer]}"
    assert values(patchflow, table, 's in t if s != "hare_lynx"', "s.v") == {
        "hare_fox": 1, "vole_fox": 3}
    patchflow.write("t.csv", "resource,consumer,v\na_b,c,1\na,b_c,2\n,d,3\n")
    assert start(patchflow, table, "s in t", 1, status=1).says(
        "t.csv:3:1", "'a_b_c' is given twice", "t.csv:4:1", "no 'resource'")


def test_pairs_can_be_named_by_their_ends(patchflow):
    patchflow.write("m.csv", ",a,b\na,,2\nb,3,\n")
    assert values(patchflow, "t: {matrix: m.csv, key: [row, column]}", "s in t", "s.value") == {
        "a_b": 2, "b_a": 3}
    tables = "p: [{name: A, x: 0, y: 0}, {name: B, x: 3, y: 4}]"
    tables += ", t: {within: 5, of: p, key: [from, to]}"
    assert values(patchflow, tables, "s in t", "s.distance") == {"A_B": 5}


def test_the_ledger_shows_the_ends_of_numbered_pairs(patchflow):
    result = patchflow.model("""
        tables: {cells: {grid: [2, 1]}, edges: {neighbours: cells}, hops: {within: 1, of: cells}}
        stocks: {n: {for: c in cells, initial: c.x}}
        flows: {walk: {for: e in edges, from: "n[e.from]", to: "n[e.to]", rate: 0.1}}
        parts: {fly: {use: migration, for: h in hops, a: "n[h.from]", b: "n[h.to]", mu: 1}}
        run: {stop: 1}
    """, command="ledger")
    assert "walk[1] (1_1, 2_1)" in result.out
    assert re.search(r"fly\[1\]\.\w+ \(1_1, 2_1\)", result.out)


# Matrices

@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("keys", ["", ", rows: p", ", columns: q", ", rows: p, columns: q"])
def test_a_matrix_with_blanks_and_with_or_without_labels(patchflow, seed, keys):
    chance = random.Random(seed)
    links = {(a, b): chance.randint(1, 99) / 8 for a in "abcd" for b in "xyz"
             if chance.random() < 0.4}
    lines = [["", *"xyz"]] + [[a, *(str(links.get((a, b), "")) for b in "xyz")] for a in "abcd"]
    patchflow.write("m.csv", "# Diet\n" + "".join(
        ",".join(line["rows" in keys:]) + "\n" for line in lines["columns" in keys:]))
    found = values(patchflow, f"p: [a, b, c, d], q: [x, y, z], t: {{matrix: m.csv{keys}}}",
                   "i in p, j in q", "sum(c.value for c in t if c.row == i and c.column == j)")
    assert found == {f"{a}][{b}": links.get((a, b), 0) for a in "abcd" for b in "xyz"}


@pytest.mark.parametrize("text, words", [
    ("1,2\n3,4\n", None), ("X1,X2\n1,2\n3,4\n", None), ("Contacts\n\n1;2\n3;4\n", None),
    ("1,2\n", "has 1 row, but"), ("1,2,0\n3,4,0\n", "has 3 columns, but"),
    (",a,b\na,1,2\nb,3,4\n", "labels of its own"), ("b,a\n1,2\n3,4\n", "labels of its own"),
    ("1,NA\n3,4\n", "column '2' is missing")])
def test_a_matrix_must_fit_the_tables_that_label_it(patchflow, text, words):
    patchflow.write("m.csv", text)
    result = start(patchflow, "p: [a, b], t: {matrix: m.csv, rows: p, columns: p}", "i in p",
                   "sum(c.value for c in t if c.row == i)", status=1 if words else 0)
    assert result.says(words) if words else result.at(0, "n[a]", "n[b]") == [3, 7]


# Places

def haversine(a, b):
    (x, y), (u, v) = map(radians, a), map(radians, b)
    return 2 * RADIUS * asin(sqrt(sin((v - y) / 2) ** 2 + cos(y) * cos(v) * sin((u - x) / 2) ** 2))


@pytest.mark.parametrize("west, east, south, north, reach", [
    (-180, 180, -90, 90, 3000), (178, 182, -1, 1, 60), (0, 360, 88, 90, 80),
    (-180, 180, -90, 90, 30000), (10, 10.001, 50, 50.001, 0.02)])
def test_within_finds_every_pair_on_the_globe(patchflow, west, east, south, north, reach):
    chance = random.Random(reach)
    sites = [(chance.uniform(west, east), chance.uniform(south, north)) for _ in range(50)]
    patchflow.write("p.csv", "Latitude (°N),LON\n" + "".join(f"{y},{x}\n" for x, y in sites))
    expected = {f"{i}_{j}": haversine(a, b)
                for (i, a), (j, b) in combinations(enumerate(sites, 1), 2)
                if haversine(a, b) <= reach}
    found = values(patchflow, f"p: p.csv, t: {{within: {reach}, of: p, key: [from, to]}}", "h in t",
                   "h.distance")
    assert expected and found == pytest.approx(expected, rel=1e-8)


@pytest.mark.parametrize("rows, reach, distance", [
    ("180,5\n-180,5", 0, 0), ("0,90\n123,90", 0, 0), ("0,0\n180,0", 20016, pi * RADIUS),
    ("0,89\n180,89", 300, RADIUS * pi / 90)])
def test_the_date_line_and_the_poles(patchflow, rows, reach, distance):
    patchflow.write("p.csv", f"long,lat\n{rows}\n")
    found = values(patchflow, f"p: p.csv, t: {{within: {reach}, of: p}}", "h in t", "h.distance")
    assert found == {"1": pytest.approx(distance, abs=1e-7)}


def test_which_columns_are_the_coordinates(patchflow):
    patchflow.write("p.csv", "lon,lat,x,y,East (m),north\n0,0,0,0,0,0\n1,95,3,4,5,12\n")
    pairs = ", t: {within: 1000, of: p}"
    assert values(patchflow, "p: p.csv" + pairs, "h in t", "h.distance") == {"1": 5}
    assert values(patchflow, "p: {file: p.csv, coordinates: [east, north]}" + pairs, "h in t",
                  "h.distance") == {"1": 13}
    assert start(patchflow, "p: {file: p.csv, coordinates: [lon, lat]}", "s in p", 1).says(
        "degrees")
    patchflow.write("p.csv", "lon,lat\n0,0\n1,95\n")
    assert start(patchflow, "p: p.csv" + pairs, "h in t", 1, status=1).says("p.csv:3:3", "swapped")


def test_a_map_joins_sites_across_the_date_line(patchflow):
    patchflow.write("p.csv", "lon,lat\n178,-17\n179.5,-16\n-179,-18.5\n")
    start(patchflow, "p: p.csv", "s in p", "s")
    labels = re.findall(r">([^<>]+)</text>", patchflow("plot", "model.yaml", "--map", 0).out)
    assert {"longitude", "latitude", "180"} <= set(labels) and "0" not in labels
