"""Workbooks wherever a CSV file goes."""
import random
from datetime import datetime

import pytest
from workbook_files import Xml, archive, ods, ods_parts, xlsx, xlsx_parts

both = pytest.mark.parametrize("write", [xlsx, ods])
SITES = [["name", "birds"], ["A", 1], ["B", 2]]
NOTES = [["Counted in spring"], ["by", "two people"]]


def run(patchflow, content, table="book", **options):
    patchflow.write("book", content)
    return patchflow.model(f"tables: {{t: {table}}}\n"
                           "stocks: {n: {for: s in t, initial: s.birds, negative: allow}}\n"
                           "run: {stop: 1, every: 1}", **options)


def birds(result):
    return {name[2:-1]: float(value) for name, value in result.rows()[0].items() if name != "time"}


@both
@pytest.mark.parametrize("seed", range(5))
def test_a_sheet_gives_the_names_and_numbers_that_were_put_in(patchflow, write, seed):
    chance = random.Random(seed)
    names = ["Île Nord", 'the "Big", one', "a;b", "#3", "<&>", "1,5", "x_y"]
    expected = {name: round(chance.uniform(-2, 2), 3) * 10 ** chance.choice([0, 0, 3, -9])
                for name in chance.sample(names, 5)}
    margin = [None] * chance.randrange(3)
    rows = [["Survey"], [], margin + ["Name", "Birds (pairs)", "as text"], ["# checked twice"],
            *(margin + [name, value, "0,5"] for name, value in expected.items())]
    result = run(patchflow, write({"Sites": rows}))
    assert birds(result) == pytest.approx(expected, rel=1e-12) and result.err == ""


@both
def test_numbers_typed_as_text_and_truths(patchflow, write):
    rows = [SITES[0], ["A", "0,5"], ["B", 1.234], ["C", " 7 "], ["D", True]]
    assert birds(run(patchflow, write({"S": rows}))) == {"A": 0.5, "B": 1.234, "C": 7, "D": 1}
    assert run(patchflow, write({"S": [SITES[0], ["A", "1,234"], ["B", 0.5]]}), status=1).says(
        "book[S]:2:", "ambiguous")


@pytest.mark.parametrize("write", [xlsx, ods, lambda sheets: xlsx(sheets, from_1904=True)])
def test_dates_are_iso_text_in_either_epoch(patchflow, write):
    dates = ["1904-01-02", "1999-12-31T18:30:00", "2024-02-29"]
    rows = [SITES[0], *([datetime.fromisoformat(date), 1] for date in dates)]
    names = birds(run(patchflow, write({"S": rows})))
    assert [datetime.fromisoformat(name) for name in names] == [row[0] for row in rows[1:]]
    assert "2024-02-29" in names


def test_a_time_is_read_in_full_however_it_is_shown(patchflow):
    time = Xml('<table:table-cell office:value-type="time" office:time-value="PT14H06M30S">'
               "<text:p>06:30</text:p></table:table-cell>")
    assert birds(run(patchflow, ods({"S": [SITES[0], [time, 1]]}))) == {"14:06:30": 1}


def test_only_the_format_of_a_date_makes_one(patchflow):
    cells = [(1, 59), (1, 61), (3, 45000), (4, 0.25), (5, 1.5), (6, 0.75)]
    rows = [SITES[0], *([Xml(f'<c s="{style}"><v>{value}</v></c>'), 1] for style, value in cells)]
    assert list(birds(run(patchflow, xlsx({"S": rows})))) == [
        "1900-02-28", "1900-03-01", "45000", "0.25", "36:00:00", "18:00:00"]


@pytest.mark.parametrize("write, cell, words", [
    (xlsx, "<c><f>2*3</f><v>6</v></c>", None),
    (xlsx, '<c t="inlineStr"><is><t>_x0036_</t></is></c>', None),
    (xlsx, "<c><f>2*3</f><v/></c>", "no saved value"),
    (xlsx, '<c t="e"><f>1/0</f><v>#DIV/0!</v></c>', "#DIV/0!"),
    (ods, '<t:table-cell t:formula="of:=2*3" o:value-type="float" o:value="6"/>', None),
    (ods, '<t:table-cell t:formula="of:=2*3"/>', "no saved value"),
    (ods, '<t:table-cell t:formula="of:=1/0" o:value="0"><t:p>#DIV/0!</t:p></t:table-cell>',
     "#DIV/0!")])
def test_a_formula_gives_its_saved_value(patchflow, write, cell, words):
    result = run(patchflow, write({"S": [*SITES, ["C", Xml(cell)]]}), status=1 if words else 0)
    assert result.says("book[S]:4:", words) if words else birds(result)["C"] == 6


def test_formulas_that_were_never_calculated_get_a_warning(patchflow):
    content = xlsx({"S": [*SITES, ["C", Xml("<c><f>2*3</f><v>0</v></c>")]]},
                   book='<calcPr fullCalcOnLoad="1"/>')
    assert run(patchflow, content).says("never to have been calculated")


def test_cells_that_are_merged_downwards_or_repeated_have_the_value(patchflow):
    merged = '<mergeCells><mergeCell ref="B3:B4"/></mergeCells>'
    assert birds(run(patchflow, xlsx({"S": [*SITES, ["C"]]}, after=merged)))["C"] == 2
    spanned = Xml('<t:table-cell o:value="4" t:number-rows-spanned="2"/>')
    repeated = Xml('<t:table-cell o:value="5" t:number-columns-repeated="2"/>')
    rows = [SITES[0], ["A", spanned], ["B", Xml("<t:covered-table-cell/>")], [repeated]]
    assert birds(run(patchflow, ods({"S": rows}))) == {"A": 4, "B": 4, "5": 5}


@both
def test_choosing_a_sheet(patchflow, write):
    other = [SITES[0], ["Z", 9]]
    three = write({"Notes": NOTES, "My Sites": SITES, "2020": other})
    for sheet, first in [("My Sites", "A"), ("my sites", "A"), ("2", "A"), ("2020", "Z")]:
        assert first in birds(run(patchflow, three, f"{{file: book, sheet: {sheet}}}"))
    assert run(patchflow, three, "{file: book, sheet: Rain}", status=1).says("'Rain'", "'My Sites'")
    assert run(patchflow, three, status=1).says("several sheets", "'2020'")
    assert run(patchflow, write({"S": SITES, "Z": other})).says("warning", "'S' is read")
    result = run(patchflow, write({"Old": other, "Notes": NOTES, "S": SITES}, hidden=["Old"]))
    assert "A" in birds(result) and result.err == ""
    assert run(patchflow, "name,birds\nA,1", "{file: book, sheet: S}", status=1).says("no workbook")


@both
def test_lookups_matrices_and_scenarios_read_sheets(patchflow, write):
    def book(rain):
        return write({"Rain": [["x", "y"], [0, rain], [1, 4]], "Diet": [[None, "a"], ["a", 3]],
                      "Bare": [[], [5, None], [None, 7]], "Plans": [["k"], [1], [10]]})
    patchflow.write("book", book(2))
    patchflow.write("base.yaml", """
        parameters: {k: 1}
        tables:
          diet: {matrix: book, sheet: Diet}
          pair: [a, b]
          bare: {matrix: book, sheet: Bare, rows: pair, columns: pair}
        lookups: {rain: {file: book, sheet: Rain}}
        stocks:
          n: k * (rain(0.5) + sum(d.value for d in diet) + sum(d.value for d in bare))
        run: {stop: 1}
    """)
    study = "system: base.yaml\ntable: {file: book, sheet: Plans}"
    assert patchflow.model(study, command="batch").column("n") == [18, 180]
    assert patchflow("run", "base.yaml", "-o", "book", status=1).says("would replace")
    patchflow("batch", "model.yaml", "--shard", "1/2", "-o", "a.csv")
    patchflow.write("book", book(3))
    patchflow("batch", "model.yaml", "--shard", "2/2", "-o", "b.csv")
    assert patchflow("merge", "a.csv", "b.csv", status=1).says("another study, model or data")


def with_part(parts, name, text):
    return archive({**parts, name: text})


def flag_as_encrypted(content):
    marked = bytearray(content)
    for start in range(len(content)):
        if content.startswith(b"PK\x01\x02", start):
            marked[start + 8] |= 1
    return bytes(marked)


SHEET, PARTS = "xl/worksheets/0.xml", xlsx_parts({"S": SITES})
VAST = Xml('<t:table-cell o:value="1" t:number-columns-repeated="16000"/></table:table-row>'
           '<table:table-row t:number-rows-repeated="1000000">'
           '<t:table-cell o:value="1" t:number-columns-repeated="16000"/>')
FAULTY = {
    "cut short": (lambda: xlsx({"S": SITES})[:-40], "damaged"),
    "not XML": (lambda: with_part(PARTS, SHEET, "<worksheet><row>"), "not well formed"),
    "entities": (lambda: with_part(PARTS, SHEET, '<!DOCTYPE a [<!ENTITY b "c">]><a/>'), "entities"),
    "deep": (lambda: with_part(PARTS, SHEET, "<a>" * 1000), "too deep"),
    "long tag": (lambda: with_part(PARTS, SHEET, f'<a b="{"c" * 2 ** 21}"/>'), "never ends"),
    "lost text": (lambda: with_part(PARTS, "xl/strings.xml", "<sst/>"), "damaged"),
    "expands": (lambda: with_part(PARTS, SHEET, " " * 2 ** 25), "limit of 500 times"),
    "repeats": (lambda: ods({"S": [[VAST]]}), "limit of 20000000 cells"),
    "stray": (lambda: with_part(PARTS, SHEET, '<a><c r="XFD1048576"><v>1</v></c></a>'), "stray"),
    "other zip": (lambda: archive({"sites.csv": "name\nA"}), "no workbook"),
    "zip password": (lambda: flag_as_encrypted(xlsx({"S": SITES})), "is encrypted"),
    "Office password": (lambda: b"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1" + bytes(600), "encrypted"),
    "ODF password": (lambda: with_part(ods_parts({"S": SITES}), "META-INF/manifest.xml",
                                       "<m><m:encryption-data/></m>"), "is encrypted"),
}


@pytest.mark.parametrize("fault", FAULTY)
def test_a_faulty_workbook_is_refused(patchflow, fault):
    make, words = FAULTY[fault]
    assert run(patchflow, make(), status=1).says("model.yaml:1:", words)


@both
def test_a_damaged_byte_never_gives_other_numbers(patchflow, write):
    chance, whole = random.Random(5), write({"S": SITES})
    for _ in range(25):
        content = bytearray(whole)
        content[chance.randrange(4, len(whole))] ^= 1 << chance.randrange(8)
        result = run(patchflow, bytes(content), status=None)
        assert result.status == 1 or birds(result) == {"A": 1, "B": 2}
