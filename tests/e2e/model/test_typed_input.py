"""Slips that people make as they type: what is surely wrong is refused, and the rest warned of."""
import random
import unicodedata

import pytest

SITES = "tables: {sites: sites.csv}\nstocks:\n  n: {for: s in sites, initial: s.birds}\n"
DECAY = "stocks: {n: 1}\nflows: {loss: {from: n, rate: n}}\nrun: {stop: 1}\n"


def check(patchflow, model, *arguments, **options):
    return patchflow.model(model, *arguments, command="check", **options)


def first_row(result):
    return {name: float(value) for name, value in result.rows()[0].items() if name != "time"}


def at_times(times):
    return f"stocks: {{n: 1}}\nevents:\n  e: {{at: {times}, set: {{n: 2}}}}\nrun: {{stop: 1}}\n"


@pytest.mark.parametrize("times", ["[1,000, 2,000]", "[1,000]", "[10,000,20,000]", "[5, 1,050.5]"])
def test_grouped_digits_in_a_list_are_refused(patchflow, times):
    assert check(patchflow, at_times(times), status=1).says("model.yaml:3:", "comma")


@pytest.mark.parametrize("times", ["[0,1, 0,2]", "[1,500, 2,500]", "[1, 1,5, 2]", "[0,05]"])
def test_two_kinds_of_comma_in_a_list_get_a_warning(patchflow, times):
    assert check(patchflow, at_times(times)).says("warning", "comma")


@pytest.mark.parametrize("times", ["[0,5]", "[100,200,300]", "[1,2,3, 4]", "[001,002]",
                                   "[0.5,1, 2]"])
def test_a_tight_list_is_no_slip(patchflow, times):
    assert check(patchflow, at_times(times)).err == ""


def test_a_comma_that_cuts_a_name_is_refused(patchflow):
    assert check(patchflow, "tables: {t: [{name: Bath, Avon, k: 1}]}", status=1).says(
        "comma", '"Bath, Avon"')
    assert check(patchflow, "tables: {t: [{name: Bath, river: , k: 1}]}\nstocks: {n: 1}").err == ""


@pytest.mark.parametrize("use", ['flows: {go: {for: l in links, from: "n[l.from]", rate: 1}}',
                                 "variables:\n  k:\n    for: s in sites\n"
                                 "    value: sum(1 for l in links if l.from == s)"])
@pytest.mark.parametrize("seed", range(4))
def test_links_by_an_id_that_is_not_the_key_get_a_warning(patchflow, use, seed):
    ids = [1, 2, 3, 4]
    random.Random(seed).shuffle(ids)
    patchflow.write("sites.csv", "birds,Site ID\n" + "".join(f"5,{i}\n" for i in ids))
    patchflow.write("links.csv", "from\n1\n2\n3\n")
    model = SITES.replace("sites.csv", "sites.csv, links: links.csv") + use
    assert ("key: site_id" in check(patchflow, model).err) == (ids != sorted(ids))
    assert check(patchflow, model.replace("sites.csv", "{file: sites.csv, key: site_id}")).err == ""


def test_an_id_that_is_no_row_names_its_remedy(patchflow):
    patchflow.write("sites.csv", "id,birds,next\n101,1,102\n102,2,101\n")
    assert check(patchflow, SITES + 'variables: {v: {for: s in sites, value: "n[s.next]"}}',
                 status=1).says("key: id")


@pytest.mark.parametrize("value, other, warns", [
    ("wood", "wood.", True), ("wood", "Woods", True), ("forest", "forrest", True),
    ("wood", "ｗｏｏｄ", True), ("pres", "prés", True), ("age<1", "age>1", False),
    ("marsh", "masrh", True), ("old wood", "old-wood", True), ("male", "female", False),
    ("mouse", "moose", False), ("site1", "site12", False), ("A+", "A-", False)])
def test_text_that_nearly_matches_a_filter(patchflow, value, other, warns):
    patchflow.write("t.csv", f"name,kind\na,{value}\nb,{other}\n")
    model = f'tables: {{t: t.csv}}\nstocks:\n  n: sum(1 for s in t if s.kind == "{value}")\n'
    assert (f"has '{other}'" in check(patchflow, model).err) == warns
    assert check(patchflow, model + f'  m: sum(1 for s in t if s.kind == "{other}")').err == ""


def test_only_a_flow_that_is_written_to_itself_gets_a_warning(patchflow):
    assert check(patchflow, "stocks: {n: 1}\nflows: {f: {from: n, to: n, rate: 1}}").says(
        "model.yaml:2:", "to itself")
    assert check(patchflow, """
        tables: {t: [a, b]}
        stocks: {n: {for: s in t, initial: 1}}
        flows: {f: {for: "i in t, j in t", from: "n[i]", to: "n[j]", rate: 1}}
        parts: {m: {use: migration, a: "n[a]", b: "n[a]", mu: 1}}
    """).err == ""


@pytest.mark.parametrize("name, encoding", [
    ("Białowieża", "cp1250"), ("Łeba", "cp1250"), ("Orzeł", "cp1250"), ("Třeboň", "cp1250"),
    ("Москва", "cp1251"), ("Zürich", "mac_roman"), ("Genève Pérou", "cp850")])
def test_another_code_page_gets_a_warning(patchflow, name, encoding):
    patchflow.write("sites.csv", f"name;birds\n{name};1\n".encode(encoding))
    assert check(patchflow, SITES).says("sites.csv:2:", "garbled")


def test_western_names_in_windows_1252_get_none(patchflow):
    names = ["Île d’Yeu", "Ærøskøbing", "Þórsmörk", "São João", "Großräschen", "Pärnu Jõe", "cm³",
             "¿Qué?", "µg", "5°N", "Saint-Étienne", "Col·legi", "£5", "Forêt", "Ñuñoa"]
    patchflow.write("sites.csv", ("name;birds\n" + ";1\n".join(names) + ";1\n").encode("cp1252"))
    assert check(patchflow, SITES).err == ""


@pytest.mark.parametrize("cells, birds", [
    ('"1,200.5","3,000"', 3000), ('"1,200,000","3,000"', 3000), ('"1.200,5",3.000', 3000),
    ('"1.200,5","3,000"', 3)])
def test_thousands_that_the_file_shows_elsewhere(patchflow, cells, birds):
    patchflow.write("sites.csv", f"name,area,birds\nA,{cells}\n")
    assert first_row(patchflow.model(SITES, "--stop", 1)) == {"n[A]": birds}


def test_a_decomposed_accent_in_the_name_of_a_file(patchflow):
    folder, model, table = (unicodedata.normalize("NFD", name)
                            for name in ("Île", "modèle.yaml", "données.csv"))
    patchflow.write(f"{folder}/{table}", "name,birds\nA,3\n")
    patchflow.write(f"{folder}/{model}", SITES.replace("sites.csv", table))
    for path in (f"{folder}/{model}", "Île/modèle.yaml"):
        assert first_row(patchflow("run", path, "--stop", 1)) == {"n[A]": 3}


def test_plain_names_are_selected_in_their_own_order(patchflow):
    names = [f"n[{i}]" for i in random.Random(1).sample(range(1, 3001), 2000)]
    result = patchflow.model("tables: {t: {range: [1, 3000]}}\n"
                             "stocks: {n: {for: s in t, initial: s}, m: 1}\n"
                             f"run: {{stop: 1, every: 1, select: {['m*', *names, names[0]]}}}")
    assert result.header() == ["time", "m", *names]
    assert list(first_row(result).values())[1:] == [int(name[2:-1]) for name in names]


@pytest.mark.parametrize("command, name", [
    ("run", "x.png"), ("run", "x.XLSX"), ("run", "x.csv.gz"), ("ledger", "x.pdf"),
    ("export", "x.svg"), ("equations", "x.html"), ("report", "x.xlsx"), ("plot", "x.csv")])
def test_an_output_named_as_another_format_is_refused(patchflow, command, name):
    assert patchflow.model(DECAY, "-o", name, command=command, status=2).says(command)
    assert not (patchflow.folder / name).exists()


def test_text_named_as_other_text_gets_a_warning(patchflow):
    assert patchflow.model(DECAY, "-o", "x.json").says("warning", ".csv")
    assert patchflow.model(DECAY, "-o", "x.dat").err == ""
    assert patchflow.model(DECAY, "--json", "-o", "x.json", command="ledger").err == ""


# Tables of scenarios

def batch(patchflow, table, **options):
    patchflow.write("base.yaml", """
        parameters: {rate: 1, h: 2, K: 3, k: 4}
        stocks: {n: 1}
        parts: {growth: {use: logistic_growth, population: n, r: rate, K: K}}
        run: {stop: 1}
    """)
    patchflow.write("plans.csv", table)
    return patchflow.model("system: base.yaml\ntable: plans.csv", command="batch", **options)


@pytest.mark.parametrize("cell", ["#N/A", "about 0.1", "0.1 (guess)", "<0.1", "0.1?", "5%"])
def test_a_cell_that_is_no_number_or_expression_is_refused(patchflow, cell):
    result = batch(patchflow, f"name,rate\na,1\nb,{cell}\n", status=1)
    assert result.says("plans.csv:3:3", f"'{cell}' in column 'rate'") and "*" not in result.err


def test_arithmetic_in_a_cell_stands(patchflow):
    result = batch(patchflow, "name,rate\na,1/4\nb,h - 1\nc,1-0.5\nd,NA\n")
    assert result.column("rate") == [0.25, 1, 0.5, 1] and result.err == ""
    assert batch(patchflow, "name,rate\na,0.1-0.2\n", status=None).says("not a range")


def test_a_row_of_totals_gets_a_warning(patchflow):
    assert batch(patchflow, "name,rate\na,1\nb,2\nTotal,3\n").says("'Total' counts as a scenario")


def test_headers_match_in_any_case_and_units_are_no_scenario(patchflow):
    result = batch(patchflow, "Name,RATE,N.Initial,Growth.k,k\n,1/yr,t,t,\na,2,3,4,5\n")
    assert result.header()[:6] == ["scenario", "name", "rate", "n.initial", "growth.K", "k"]
    assert result.column("rate") == [2] and result.err == ""
    assert batch(patchflow, "name,rate,h\n,-,-\na,2,3\n").column("rate") == [2]
    assert batch(patchflow, "rate,h\n,-\n2,3\n").column("rate") == [1, 2]
    assert batch(patchflow, "rate\nh\n5\n").column("rate") == [2, 5]


def test_a_failed_scenario_is_shown_by_its_own_line(patchflow):
    result = patchflow.model("""
        system: harvest
        sweep: {prey: {from: 1, to: 4, count: 3, log: True}}
        scenarios:
          good: {effort: 0.1}
          bad: {effort: -1}
    """, command="batch", status=4)
    assert result.says("bad: {effort: -1}") and "good: {" not in result.err
    assert result.column("prey.initial")[:3] == [1, 2, 4]


def test_merge_warns_of_failed_scenarios(patchflow):
    patchflow.model("system: harvest\nsweep: {effort: [0.1, -1]}", "--shard", "1/1", "-o", "a.csv",
                    command="batch", status=4)
    assert patchflow("merge", "a.csv").says("warning", "1 of the 2 scenarios failed")


def test_a_noncharacter_in_a_name_can_be_drawn(patchflow):
    patchflow.write("sites.csv", "name,birds\nA\ufffeB,1\nC\ufdd0,2\n")
    patchflow.model(SITES, "--stop", 1, "-o", "x.pdf", command="plot")
    assert (patchflow.folder / "x.pdf").read_bytes().startswith(b"%PDF")


# The last row

@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("summary", ["sum", "mean"])
def test_a_last_row_that_sums_up_the_others_gets_a_warning(patchflow, seed, summary):
    chance = random.Random(seed)
    rows = [[chance.uniform(1, 100) for _ in "ab"] for _ in range(chance.randint(3, 30))]
    last = [sum(column) / (len(rows) if summary == "mean" else 1) for column in zip(*rows)]
    text = "name,birds,area\n" + "".join(f"s{i},{a:.3f},{b:.3f}\n" for i, (a, b) in enumerate(rows))
    patchflow.write("sites.csv", text)
    assert check(patchflow, SITES).err == ""
    patchflow.write("sites.csv", text + f"Insgesamt,{last[0]:.2f},{last[1]:.2f}\n")
    assert check(patchflow, SITES).says(f"'Insgesamt' holds the {summary}")


@pytest.mark.parametrize("birds", [[100, 200, 300], [5, 5, 5, 5], [0, 0, 7, 7], [1, 2, 3, 2]])
def test_a_last_row_that_does_so_by_chance_gets_none(patchflow, birds):
    rows = "".join(f"s{i},{n}\n" for i, n in enumerate(birds))
    patchflow.write("sites.csv", "name,birds\n" + rows)
    assert check(patchflow, SITES).err == ""
