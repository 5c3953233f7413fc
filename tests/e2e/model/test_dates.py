"""Dates wherever a time stands. The expected values come from Python's calendar."""
import re
from datetime import date, datetime, timedelta

import pytest

CLOCK = "stocks: {n: 0}\nflows: {f: {to: n, rate: 1}}\n"


def dates(result, file=None):
    return [row["date"] for row in result.rows(file)]


def value_of(patchflow, expression, run, *flags, **options):
    model = f"stocks: {{n: {{initial: '{expression}', negative: allow}}}}\nrun: {{{run}}}"
    return patchflow.model(model, *flags, **options)


@pytest.mark.parametrize("unit, written, time", [
    ("day", "2020-03-23", 68), ("day", "2019-1-5", -375), ("day", "2020-01-15T18:00", 0.75),
    ("day", "2020-01-16 06:00:00Z", 1.25), ("day", "2020-01-16T06:00+06:00", 1),
    ("day", "2020-02", 17), ("day", "2020-11", 291), ("day", "2020-01-20 + 2 weeks", 19),
    ("hours", "2020-01-17", 48), ("week", "2020-01-29", 2),
    ("month", "2021-03-15", 14), ("month", "2020-03-01", 1 + 15 / 29),
    ("month", "2020-01-01", -14 / 31),
    ("year", "2020-03-01", 2020 + 60 / 366), ("year", "1900-03-01", 1900 + 59 / 365)])
def test_a_date_is_a_time(patchflow, unit, written, time):
    result = value_of(patchflow, written, f"unit: {unit}, start: 2020-01-15, stop: 2020-01-15")
    assert result.column("n") == [pytest.approx(time, rel=1e-11)]


@pytest.mark.parametrize("written, remedy", [
    ("2022-06-01", "'unit'"), ("2022-6-1", "'unit'"), ("2022-06", "'unit'"),
    ("1 + 2022-06-01", "spaces"), ("3/4/2024", "ISO"), ("03/04/24", "ISO"), ("2024/3/4", "ISO"),
    ("23.03.2020", "ISO"), ("23-Mar-2020", "ISO"), ("2021-02-29", "no such date"),
    ("2022-13-01", "no such date")])
def test_a_date_is_never_arithmetic(patchflow, written, remedy):
    assert value_of(patchflow, written, "stop: 0", status=1).says("date", remedy)


@pytest.mark.parametrize("written, value", [
    ("2022 - 06 - 01", 2015), ("3 / 4 / 2000", 3 / 8000), ("1/24/3600", 1 / 86400),
    ("1/24/60", 1 / 1440), ("2000-10", 1990), ("100/5/2", 10), ("5000-100-1", 4899),
    ("8/2/4/2000", 1 / 2000), ("2000-1-0.5", 1998.5)])
def test_arithmetic_stays_arithmetic(patchflow, written, value):
    assert value_of(patchflow, written, "stop: 0").column("n") == [pytest.approx(value)]


@pytest.mark.parametrize("written, value", [("2020-12", 2008), ("2020-6", 2014), ("03-10", -7),
                                            ("3/4/24", 1 / 32)])
def test_arithmetic_that_may_be_a_date_gets_a_warning(patchflow, written, value):
    result = value_of(patchflow, written, "stop: 0")
    assert result.column("n") == [value] and result.says("warning", "looks like a date")


@pytest.mark.parametrize("written, run, phrase", [
    ("2020-6", "unit: year", "may be a date"), ("03-10", "unit: year", "may be a date"),
    ("time - 2020-11", "unit: year", "may be a date"), ("3/4/24", "unit: year", "may be a date"),
    ("2020-01-01", "unit: day, start: 0", "'origin'"), ("1 month", "unit: day", "'every'"),
    ("day_of_year", "unit: day", "needs a run with dates"), ("1", "unit: sol", "hour, day"),
    ("1", "unit: day, origin: 5", "must be a date"), ("1", "every: 1 month", "no unit of time"),
    ("1", "unit: day, every: 1 month", "no dates"),
    ("1", "unit: year, every: 0.5 months", "whole number")])
def test_what_is_unclear_is_refused_once(patchflow, written, run, phrase):
    result = value_of(patchflow, written, f"{run}, stop: 1", status=1)
    assert result.says(phrase) and result.err.count("error:") == 1


def test_flags_move_the_run_but_not_the_origin(patchflow):
    result = patchflow.model(CLOCK + "run: {unit: day, start: 2020-01-01, stop: 2021-01-01}",
                             "--start", "2020-02-01", "--stop", "2020-03-01", "--every", "2 weeks")
    assert result.header() == ["time", "date", "n"]
    assert result.column("time") == [31, 45, 59, 60]
    assert dates(result) == ["2020-02-01", "2020-02-15", "2020-02-29", "2020-03-01"]
    assert patchflow.model(CLOCK, "--stop", "2020-01-03", status=1).says("is a date", "'unit'")
    result = patchflow.model(CLOCK, "--unit", "day", "--origin", "2020-01-01", "--stop",
                             "2020-01-03", "--every", 2)
    assert result.out == "time,n\n0,0\n2,2\n"


@pytest.mark.parametrize("unit", ["hour", "day", "week", "month", "year"])
def test_months_keep_their_day_where_they_can(patchflow, unit):
    result = patchflow.model(f"""
        parameters: {{opening: 2020-01-31}}
        stocks: {{n: 0, m: 0}}
        events:
          monthly: {{every: 1 month, until: 2020-04-30, set: {{n: n + 1}}}}
          yearly: {{every: 1 year, at: 1904-02-29, set: {{m: m + 1}}}}
        run: {{unit: {unit}, start: opening, stop: 2020-05-31, every: 1 month}}
    """)
    assert dates(result) == ["2020-01-31", "2020-02-29", "2020-03-31", "2020-04-30", "2020-05-31"]
    assert result.column("n") == [0, 1, 2, 3, 3]
    assert result.column("m") == [0, 1, 1, 1, 1]


def test_a_column_of_dates_has_one_form(patchflow):
    model = CLOCK + "run: {unit: day, start: 2020-01-01, stop: 2020-03-01}"
    days = [str(date(2020, 1, 1) + timedelta(i)) for i in range(61)]
    assert dates(patchflow.model(model)) == days
    result = patchflow.model(model, "--every", 0.5, "--stop", 1, "--long")
    assert result.header() == ["time", "date", "name", "value"]
    assert dates(result) == ["2020-01-01T00:00:00", "2020-01-01T12:00:00", "2020-01-02T00:00:00"]


def test_a_stock_may_be_called_date(patchflow):
    result = patchflow.model("stocks: {date: 1}\nrun: {unit: year, start: 2020-01-01, stop: 2021}")
    assert result.header() == ["time", "date", "date.value"]


@pytest.mark.parametrize("unit", ["hour", "day", "month", "year"])
@pytest.mark.parametrize("year", [1599, 1899, 2019, 2199])
def test_the_day_and_the_month_of_the_year(patchflow, unit, year):
    result = patchflow.model(f"""
        variables: {{d: day_of_year, m: month_of_year}}
        run: {{unit: {unit}, start: {year}-10-20, stop: {year + 2}-01-05, every: 36 hours,
              select: [d, m]}}
    """)
    for row in result.rows():
        when = datetime.fromisoformat(row["date"])
        day = 1 + (when - datetime(when.year, 1, 1)) / timedelta(1)
        assert (float(row["d"]), int(row["m"])) == (pytest.approx(day, abs=1e-7), when.month)


def test_the_jumps_of_the_seasons_are_located(patchflow):
    result = patchflow.model("""
        stocks: {february: 0, leap_days: 0}
        flows:
          a: {to: february, rate: month_of_year == 2}
          b: {to: leap_days, rate: day_of_year >= 366}
        run: {unit: day, start: 2000-01-01, stop: 2012-01-01, every: 12 years}
    """)
    assert result.at(4383, "february", "leap_days") == pytest.approx([12 * 28 + 3, 3])


def read_column(patchflow, cells, keys="", **options):
    patchflow.write("t.csv", "name;seen\n" + "".join(f"r{i};{c}\n" for i, c in enumerate(cells)))
    return patchflow.model(f"""
        tables: {{t: {{file: t.csv, {keys}}}}}
        stocks: {{n: {{for: r in t, initial: r.seen, negative: allow}}}}
        run: {{unit: day, origin: 2020-03-01, stop: 0}}
    """, **options)


@pytest.mark.parametrize("cells, keys, times", [
    (["02/03/2020", "23/03/2020"], "", [1, 22]), (["3/2/20", "3/23/20"], "", [1, 22]),
    (["02.03.2020", "23.03.2020"], "", [1, 22]), (["2-Mar-20", "23-MAR-2020"], "", [1, 22]),
    (["March 2, 2020", "23 March 2020"], "", [1, 22]), (["2020/03/02", "2020-04"], "", [1, 31]),
    (["Apr-20", "04/2020"], "", [31, 31]), (["3/23/20 6:00 PM", "3/1/20 12:00 AM"], "", [22.75, 0]),
    (["03/03/2020", "04/04/2020"], "", [2, 34]), (["02/03/2020"], "dates: dmy", [1]),
    (["02/03/2020"], "dates: mdy", [-27]), (["20-03-02"], "dates: ymd", [1]),
    (["Monday, March 2, 2020", "Mon 23rd Mar 2020", "Mar. 3, 2020", "04MAR2020"], "",
     [1, 22, 2, 3]),
    (["2. 3. 2020", "23. 3. 2020.", "2020.03.04.", "2020-4"], "", [1, 22, 3, 31]),
    (["3/23/2020  6:00:00\u202fPM", "3/2/2020, 06:00:00.0"], "", [22.75, 1.25]),
    (["2020-03-02 06:00:00+06", "2020-03-02 06:00 +0600", "2020-03-02 06:00 GMT"], "",
     [1, 1, 1.25]),
    (["31/12/99", "5"], "", [(date(1999, 12, 31) - date(2020, 3, 1)).days, 5])])
def test_cells_are_read_as_spreadsheets_spell_them(patchflow, cells, keys, times):
    assert read_column(patchflow, cells, keys).at(0, "time", *(
        f"n[r{i}]" for i in range(len(cells))))[1:] == times


@pytest.mark.parametrize("cells, keys, phrase", [
    (["02/03/2020"], "", "'dates: dmy'"), (["20-03-23"], "", "'dates: ymd'"),
    (["13/03/2020", "03/13/2020"], "", "day first in some"), (["30/02/2020"], "", "no such date"),
    (["23/03/2020"], "dates: mdy", "the order that 'dates' gives"),
    (["1/2000"], "", "not a number"), (["2nd"], "", "not a number"),
    (["-99", "4"], "missing: -99", "is missing")])
def test_a_cell_that_is_unclear_is_refused(patchflow, cells, keys, phrase):
    assert read_column(patchflow, cells, keys, status=1).says("t.csv:2", phrase)


@pytest.mark.parametrize("cells, phrase", [
    (["2020-03-02", "43900", "2020-03-20"], "a plain number among dates"),
    (["1.5", "Jan-25", "2.25"], "a date among numbers")])
def test_a_cell_that_a_spreadsheet_has_changed_gets_a_warning(patchflow, cells, phrase):
    result = read_column(patchflow, cells)
    assert result.says("t.csv:3", phrase) and result.err.count("warning") == 1


def test_a_date_in_quotes_that_matches_no_cell_gets_a_warning(patchflow):
    patchflow.write("t.csv", "seen,n\n13/03/2020,2\n")
    assert patchflow.model("""
        tables: {t: t.csv}
        stocks: {n: sum(r.n for r in t if r.seen == "2020-03-13")}
        run: {unit: day, origin: 2020-03-01, stop: 0}
    """).says("warning", "without quotes")


def test_a_code_for_a_missing_value_gets_a_warning(patchflow):
    assert read_column(patchflow, ["4", "-999", "-999", "7"]).err.count("t.csv:3:4: warning") == 1
    assert read_column(patchflow, ["4", "-999"], "missing: []").err == ""
    assert read_column(patchflow, ["-97", "-99"]).err == ""
    assert read_column(patchflow, ["-55", "-99.9", "-61"]).says("-99.9 is read as a number")
    assert read_column(patchflow, ["-30", "-99", "-70", "-140"]).err == ""


FISHERY = """
    parameters: {closing: 2020-01-11}
    stocks: {landed: 0}
    flows: {catch: {to: landed, rate: time < closing}}
    run: {unit: day, start: 2020-01-01, stop: 2020-03-01, every: 1 month}
"""


@pytest.mark.parametrize("section", [
    "sweep: {closing: [2020-01-06, 2020-02-01]}", "table: {file: s.csv, dates: dmy}",
    "sweep: {closing: {from: 2020-01-06, to: 2020-02-01, count: 2}}",
    "scenarios: {a: {closing: 2020-01-06}, b: {closing: 2020-02}}"])
def test_a_study_takes_dates_and_gives_them(patchflow, section):
    patchflow.write("fishery.yaml", FISHERY)
    patchflow.write("s.csv", "closing\n6/1/2020\n1/2/2020\n")
    patchflow.write("s.yaml", f"system: fishery\n{section}\n"
                    "metrics: {end: {final: landed}, full: {first: landed > 10.5}}")
    result = patchflow("batch", "s.yaml", "--trajectories", "t.csv")
    assert result.column("end") == pytest.approx([5, 31])
    assert [row["full.date"] for row in result.rows()] == ["", "2020-01-11T12:00:00"]
    assert dates(result, "t.csv") == 2 * ["2020-01-01", "2020-02-01", "2020-03-01"]


@pytest.mark.parametrize("cell", ["3/4/2024", "3/4/24", "2024-03-04", "2024-03", "4-Mar-24",
                                  "3.4.2024"])
def test_a_date_in_a_scenario_needs_a_unit(patchflow, cell):
    patchflow.write("m.yaml", "parameters: {p: 1}\nstocks: {n: p}\nrun: {stop: 1}")
    patchflow.write("s.csv", f"p\n{cell}\n")
    patchflow.write("s.yaml", "system: m\ntable: s.csv")
    assert patchflow("batch", "s.yaml", status=1).says(f"'{cell}' is a date")


@pytest.mark.parametrize("cell, value", [("2000-10", 1990), ("1/24/60", 1 / 1440),
                                         ("12/2000", 0.006)])
def test_a_scenario_keeps_arithmetic_that_may_be_a_date(patchflow, cell, value):
    patchflow.write("m.yaml", "parameters: {p: 1}\nstocks: {n: p}\nrun: {stop: 1}")
    patchflow.write("s.csv", f"p\n{cell}\n")
    patchflow.write("s.yaml", "system: m\ntable: s.csv")
    result = patchflow("batch", "s.yaml")
    assert result.column("n") == [pytest.approx(value)] and result.err.count("warning") == 1


@pytest.mark.parametrize("value, phrase", [("2020-11", "looks like a date"),
                                           ("0.1-0.5", "not a range")])
def test_a_sweep_warns_of_a_doubtful_subtraction(patchflow, value, phrase):
    patchflow.write("m.yaml", "parameters: {p: 1}\nstocks: {n: p^2}\nrun: {stop: 1}")
    patchflow.write("s.yaml", f"system: m\nsweep: {{p: [1, {value}]}}")
    assert patchflow("batch", "s.yaml").says("warning", phrase)


def test_reports_speak_of_dates(patchflow):
    assert "from 2020-01-01 to 2020-03-01" in patchflow.model(FISHERY, command="ledger").out
    assert "in days since 2020-01-01" in patchflow.model(FISHERY, command="equations").out
    assert "is from 2020-01-01 to 2020-03-01" in patchflow.model(FISHERY, command="report").out
    assert patchflow.model(FISHERY, command="equilibria", status=1).says("'catch'", "time")


@pytest.mark.parametrize("flags, labels", [
    (["--stop", "2020-01-02"], ["1 Jan 2020", "06:00", "date"]),
    ([], ["27 Jan 2020", "date"]), (["--stop", "2021-01-01"], ["Jul 2020", "Jan 2021"]),
    (["--stop", "2060-01-01"], ["2030", "2060"])])
def test_a_plot_has_a_calendar_axis(patchflow, flags, labels):
    picture = patchflow.model(FISHERY, *flags, command="plot").out
    assert set(labels) <= set(re.findall(r">([^<>]+)</text>", picture))


def test_a_plot_names_the_unit_of_time(patchflow):
    assert ">time (weeks)<" in patchflow.model(CLOCK + "run: {unit: week, stop: 9}",
                                               command="plot").out


def test_maps_are_drawn_at_dates(patchflow):
    assert ">2020-02-10<" in patchflow.model("""
        tables: {cells: {grid: [3, 3]}}
        stocks: {n: {for: c in cells, initial: c.x}}
        run: {unit: year, start: 2020-01-01, stop: 2021-01-01}
    """, "--map", "2020-02-10,2020-12-24", command="plot").out
