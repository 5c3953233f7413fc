"""Lookups from field data: one long file for many sites, gaps, smooth curves and other files."""
import pytest

WEATHER = """
    station,what,date,value
    Hill,rain,2021-01-01,2
    Low Vale,rain,2021-01-01,10
    Hill,heat,2021-01-01,dry
    Hill,rain,2021-01-02,NA
    Low Vale,rain,2021-01-02,20
    Low Vale,rain,2021-01-02,0
    Hill,rain,2021-01-04,8
    Low Vale,rain,2021-01-05,30
"""
SITES = """
    tables: {sites: [Hill, Low Vale]}
    lookups:
      rain: {for: s in sites, file: weather.csv, where: {station: s, what: rain}}
    stocks: {water: {for: s in sites, initial: 0}}
    run: {unit: day, start: 2021-01-01, stop: 2021-01-04, every: 1}
"""
FILLING = '    flows: {filling: {for: s in sites, to: "water[s]", rate: "rain[s](time)"}}\n'
IN_PARTS = """
    components:
      pond:
        ports: [store]
        lookups: {inflow: }
        flows: {filling: {to: store, rate: inflow(time)}}
    parts: {pond: {use: pond, for: s in sites, store: "water[s]", inflow: "rain[s]"}}
"""


@pytest.mark.parametrize("use", [FILLING, IN_PARTS])
@pytest.mark.parametrize("method", ["auto", "bdf"])
def test_each_site_has_its_own_series(patchflow, use, method):
    patchflow.write("weather.csv", WEATHER)
    result = patchflow.model(SITES + use, "--method", method)
    assert result.at(3, "water[Hill]", "water[Low Vale]") == pytest.approx([15, 35])
    assert result.says("weather.csv:5", "'rain[Hill]' is read across a gap from 2021-01-01 to")
    assert result.err.count("warning") == 1


def test_equations_name_the_member(patchflow):
    patchflow.write("weather.csv", WEATHER)
    text = patchflow.model(SITES + IN_PARTS, command="equations").out
    assert "= rain[Low Vale](time)" in text and "rain[Hill]: 2 points from x = 0 to 3" in text


def test_where_reads_the_parameters_of_a_part(patchflow):
    patchflow.write("curves.csv", "kind,x,y\n1,0,0\n1,1,1\n2,0,0\n2,4,8\n02,0,99\n")
    result = patchflow.model("""
        components:
          grower:
            parameters: {kind: }
            lookups: {f: {file: curves.csv, where: {kind: kind}}}
            variables: {y: f(0.5)}
        tables: {kinds: [{k: 1}, {k: 1}]}
        parts: {g: {use: grower, for: r in kinds, kind: r.k}}
        lookups: {coded: {file: curves.csv, where: {kind: 02}}}
        variables: {z: coded(0)}
        run: {stop: 0, select: ["*.y", z]}
    """)
    assert result.at(0, "g[1].y", "g[2].y", "z") == [0.5, 0.5, 99]


@pytest.mark.parametrize("old, new, phrases", [
    ("[Hill, ", "[hill, ", ["no row of its file has station 'hill'", "did you mean 'Hill'"]),
    ("station: s, ", "", ["weather.csv", "'x' and 'y'"]),
    ("station: s, what: rain}", "what: rain}, x: date, y: value", ["more than two points"]),
    ("rain[s](", "rain(", ["needs 1 index"]), ("unit: day, ", "", ["weather.csv:2", "'unit'"])])
def test_mistakes_with_sites_are_explained(patchflow, old, new, phrases):
    patchflow.write("weather.csv", WEATHER.replace("NA", "3"))
    assert patchflow.model((SITES + FILLING).replace(old, new), status=1).says(*phrases)


def test_a_family_of_curves_repeats(patchflow):
    patchflow.write("f.csv", "s,x,y\na,0,0\na,1,2\na,4,0\nb,0,1\nb,3,5\nb,4,1\n")
    model = """
        tables: {sites: [a, b]}
        lookups: {f: {for: s in sites, file: f.csv, where: {s: s}, repeat: true}}
        stocks: {n: {for: s in sites, initial: 0}}
        flows: {g: {for: s in sites, to: "n[s]", rate: "f[s](time)"}}
        run: {start: -8, stop: 32}
    """
    assert patchflow.model(model).at(32, "n[a]", "n[b]") == pytest.approx([40, 120])
    patchflow.write("f.csv", "s,x,y\na,0,0\na,3,0\nb,0,1\nb,4,1\n")
    assert patchflow.model(model, status=1).says("'f[a]' does not have the period")


@pytest.mark.parametrize("columns, first, second, days", [
    ("Year,Month", "2020,2", "2020,Mar", 29), ("Day,Month,Year", "1,2,2020", "3,2,2020", 2),
    ("Jahr,Monat,Tag", "2020,2,1", "2020,2,5", 4), ("year,doy", "2020,32", "2020,366", 334),
    ("yr,mo,dy,hour", "2020,2,1,0", "2020,2,1,6", 0.25),
    ("Date,Time", "01/02/2020,00:00", "13/02/2020,18:00", 12.75)])
def test_several_columns_make_a_date(patchflow, columns, first, second, days):
    patchflow.write("f.csv", f"{columns},v\n{first},0\n{second},{days}\n")
    result = patchflow.model(f"""
        lookups: {{f: {{file: f.csv, x: [{columns}]}}}}
        stocks: {{a: f(0.125), b: f(1000)}}
        run: {{unit: day, origin: 2020-02-01, stop: 0}}
    """)
    assert result.at(0, "a", "b") == [0.125, days]


def reading(patchflow, rows, start, stop, keys=""):
    patchflow.write("f.csv", "t,v\n" + rows.replace(" ", "\n"))
    return patchflow.model(f"""
        lookups: {{f: {{file: f.csv, {keys}}}}}
        stocks: {{n: {{initial: 0, negative: allow}}}}
        flows: {{g: {{to: n, rate: f(time)}}}}
        run: {{start: {start}, stop: {stop}}}
    """)


@pytest.mark.parametrize("rows, start, stop, keys, warning", [
    ("0,1 1,1 2, 3,1", 0, 1, "", None), ("0,1 1,1 2,*** 3,1", 0, 1.5, "", "gap from 1 to 3"),
    ("0,1 1,1 2,NA 3,1", 0, 2, "between: step", None), ("0,1 1,1 2,NA", 0, 2, "", "gap after 1"),
    ("0,1 1,-9 2,1 3,M 4,1", 0, 4, "missing: [-9, M]", "2 such gaps"),
    ("0,1 1,-99.9 2,1", 0, 2, "", "missing: [-99.9]"), ("0,1 1,1 2,1", -1, 3, "", None),
    ("0,1 1,1 2,1", 0, 3.5, "", "from 0 to 2, but the run is from 0 to 3.5"),
    ("0,1 1,1 2,1", 2.5, 2.6, "", "is a constant"), ("0,1 1,1", 5, 9, "repeat: true", None)])
def test_a_run_is_warned_of_data_that_it_lacks(patchflow, rows, start, stop, keys, warning):
    result = reading(patchflow, rows, start, stop, keys)
    assert result.err.count("warning") == (warning is not None)
    assert warning is None or result.says(warning)


def test_listed_points_may_be_dates_and_may_end_early(patchflow):
    result = patchflow.model("""
        lookups: {effort: [[2020-01-01, 0], [2020-01-03, 2]]}
        stocks: {n: 0}
        flows: {g: {to: n, rate: effort(time)}}
        run: {unit: day, start: 2020-01-01, stop: 10}
    """)
    assert result.at(10, "n") == pytest.approx(18) and result.err == ""


# From SciPy's PchipInterpolator: the values at 0.2, 1.1, 2.5 and 3.8, and the integral.
@pytest.mark.parametrize("points, values, integral", [
    ([[0, 1], [4, 3]],
     [1.1, 1.55, 2.25, 2.9], 8.0),
    ([[0, 3], [1, 2], [3, -1], [4, -5]],
     [2.8268985507, 1.8832192414, 0.0049722479, -4.0388652482], 1.1143231576),
    ([[0, 0], [0.3, 0.1], [1.2, 5], [2.2, 5], [3.7, 1], [4, 1.2]],
     [0.0497413615, 4.8373688607, 4.584, 1.024691358], 12.1636824953)])
def test_smooth_is_a_monotone_cubic(patchflow, points, values, integral):
    result = patchflow.model(f"""
        lookups: {{f: {{points: {points}, between: smooth}}}}
        stocks: {{n: 0}}
        flows: {{g: {{to: n, rate: f(time)}}}}
        run: {{stop: 4, every: 0.1, select: [n, g]}}
    """)
    assert [result.at(t, "g") for t in (0.2, 1.1, 2.5, 3.8)] == pytest.approx(values, abs=1e-9)
    assert result.at(4, "n") == pytest.approx(integral, rel=1e-6)


def test_the_slope_of_a_smooth_curve_is_in_the_jacobian(patchflow):
    found = patchflow.model("""
        lookups: {f: {points: [[0, 3], [1, 2], [3, -1], [4, -5]], between: smooth}}
        stocks: {n: 1}
        flows: {g: {to: n, rate: f(n)}}
    """, "--json", command="equilibria").json()
    assert found["equilibria"][0]["eigenvalues"][0][0] == pytest.approx(-1.7541040252)  # SciPy's


CLIMATE = """
    tables: {ponds: ponds.csv}
    lookups: {rain: {file: usual.csv, x: t, y: mm, between: step}}
    stocks: {water: sum(p.area for p in ponds)}
    flows: {filling: {to: water, rate: rain(time)}}
    run: {stop: 2, every: 2}
"""


@pytest.fixture
def climates(patchflow):
    for name, text in {"m/model.yaml": CLIMATE, "m/ponds.csv": "name,area\na,100\n",
                       "m/usual.csv": "t,mm\n0,1\n1,2\n", "2_wet.csv": "mm,t,k\n10,0,\n20,1,\n",
                       "more.csv": "name,area\na,100\nb,200\n"}.items():
        patchflow.write(name, text)
    return patchflow


def test_a_file_is_swapped_from_outside(climates):
    flags = ["--set", "rain.file=2_wet.csv", "--set", "ponds.file=more.csv"]
    assert climates("run", "m/model.yaml", *flags).at(2, "water") == pytest.approx(330)
    climates.write("o/outer.yaml", "parts: {p: {use: ../m/model.yaml, rain.file: ../2_wet.csv}}")
    assert climates("run", "o/outer.yaml", "--stop", 2).at(2, "p.water") == pytest.approx(130)
    assert climates("run", "m/model.yaml", "--set", "rain.file=usual.csv",
                    status=1).says("there is no file 'usual.csv'")
    assert climates("run", "m/model.yaml", "--set", "rian.file=more.csv",
                    status=1).says("did you mean 'rain.file'")


@pytest.mark.parametrize("section", ["sweep: {rain.file: [../m/usual.csv, ../2_wet.csv]}",
                                     "table: ../cases.csv"])
def test_a_study_sweeps_climates(climates, section):
    climates.write("cases.csv", "rain.file\nm/usual.csv\n2_wet.csv\n")
    climates.write("s/study.yaml", f"system: ../m/model.yaml\n{section}")
    result = climates("batch", "s/study.yaml")
    assert result.column("water") == pytest.approx([103, 130])
    assert result.rows()[1]["rain.file"].endswith("2_wet.csv")


def test_shards_that_read_different_climates_do_not_merge(climates):
    climates.write("s.yaml", "system: m/model.yaml\nsweep: {rain.file: [m/usual.csv, 2_wet.csv]}")
    climates("batch", "s.yaml", "--shard", "1/2", "-o", "1.csv")
    climates.write("2_wet.csv", "t,mm\n0,5\n1,5\n")
    climates("batch", "s.yaml", "--shard", "2/2", "-o", "2.csv")
    assert climates("merge", "1.csv", "2.csv", status=1).says("2.csv")


def read_series(patchflow, text, keys=""):
    patchflow.write("a.csv", text)
    return patchflow.model(f"""
        lookups: {{a: {{file: a.csv, {keys}}}}}
        variables: {{v: a(time)}}
        run: {{unit: day, start: 2020-02-28, stop: 2020-03-01, every: 1, select: [v]}}
    """)


@pytest.mark.parametrize("text, keys", [
    ("date,v\n2020-03-01,5\n2020-02-28,1\n", ""),
    ("date,v\n20200228,1\n20200301,5\n", "dates: ymd"),
    ("Year, Month, Day, Area, Source\nYYYY, MM, DD, 10^6 sq km, See the archive\n"
     "2020, 02, 28, 1, a.bin\n2020, 03, 01, 5, b.bin\n", "x: [Year, Month, Day], y: Area")])
def test_series_are_read_as_agencies_write_them(patchflow, text, keys):
    result = read_series(patchflow, text, keys)
    assert result.column("v") == [1, 3, 5] and result.err == ""


@pytest.mark.parametrize("middle, phrase", [("hill", "'Hill'"), ("Hill.", "'Hill'"),
                                            ("", "empty cell"), ("Mill", None)])
def test_rows_that_where_misses_by_a_slip_get_a_warning(patchflow, middle, phrase):
    result = read_series(patchflow, f"site,day,v\nHill,0,1\n{middle},1,9\nHill,2,5\n",
                         "where: {site: Hill}")
    assert result.column("v") == [1, 3, 5]
    assert result.says("a.csv:3", phrase) if phrase else result.err == ""


@pytest.mark.parametrize("text, keys, phrase", [
    ("date,v\n2020-02-28,1\n43891,5\n", "", "a plain number among dates"),
    ("date,v\n20200228,1\n20200301,5\n", "", "from 20200228 to 20200301"),
    ("site,day,v\na,0,1\nb,0,7\na,2,5\nb,2,8\n", "x: day, y: v", "'where'")])
def test_a_doubtful_column_of_x_gets_a_warning(patchflow, text, keys, phrase):
    assert read_series(patchflow, text, keys).says("warning", phrase)


def test_a_staircase_is_one_series(patchflow):
    text = "note,day,v\na,0,0\nb,0,7\nc,2,7\nd,2,8\n"
    assert read_series(patchflow, text, "x: day, y: v").err == ""
