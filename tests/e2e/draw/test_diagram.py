"""diagram and report."""
import re
import shlex
import shutil
from html.parser import HTMLParser
from xml.etree import ElementTree

import pytest

HOSTILE = '<script>alert("&\\N")</script>'
HOSTILE_MODEL = f"""
    doc: '{HOSTILE}'
    tables: {{sites: ['<b>x</b>', 'a"b']}}
    parameters: {{k: {{value: 1, doc: '{HOSTILE}'}}}}
    stocks: {{n: {{for: s in sites, initial: 1, unit: '<i>', doc: '{HOSTILE}'}}}}
    flows: {{loss: {{for: s in sites, from: 'n[s]', rate: 'k * n[s]', doc: '{HOSTILE}'}}}}
    run: {{stop: 1}}
"""


@pytest.fixture
def graphviz(need):
    need(shutil.which("dot"), "Graphviz")


def drawn(patchflow, *arguments):
    return ElementTree.fromstring(patchflow("diagram", *arguments, "--format", "svg").out)


def texts(svg):
    return ["".join(each.itertext()).strip() for each in svg.findall(".//{*}text")]


class Html(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.links, self.text = [], [], ""
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.links += [value for name, value in attributes if name in ("src", "href", "xlink:href")]

    def handle_data(self, data):
        self.text += data


def test_a_diagram_has_each_stock_flow_and_part(patchflow, graphviz):
    words = " ".join(texts(drawn(patchflow, "lotka_volterra")))
    assert all(word in words for word in ["rabbits", "foxes", "kills", "deaths", "fox_hunt"])


def test_regions_are_clusters(patchflow):
    dot = patchflow("diagram", "four_regions", "--depth", 1).out
    assert dot.startswith("digraph") and len(re.findall(r"subgraph cluster", dot)) >= 4


def test_a_for_is_drawn_once_with_its_count(patchflow, graphviz):
    patchflow.write("model.yaml", """
        tables: {cells: {grid: [50, 40]}}
        stocks: {mice: {for: c in cells, initial: 1}}
    """)
    words = " ".join(texts(drawn(patchflow, "model.yaml"))).replace(",", "")
    assert words.count("mice") == 1 and "2000" in words


def test_a_diagram_keeps_text_as_text(patchflow, graphviz):
    patchflow.write("model.yaml", HOSTILE_MODEL)
    svg = drawn(patchflow, "model.yaml")
    assert not svg.findall(".//{*}script") and "<i>" in " ".join(texts(svg))


def test_without_graphviz_there_is_dot_and_advice(patchflow):
    bare = {"PATH": str(patchflow.folder)}
    assert patchflow("diagram", "lotka_volterra", env=bare).out.startswith("digraph")
    result = patchflow("diagram", "lotka_volterra", "-o", "a.svg", env=bare, status=1)
    assert result.says("Graphviz") and not list(patchflow.folder.iterdir())
    assert patchflow("report", "lotka_volterra", env=bare).says("no diagram")


def test_every_bundled_system_has_a_self_contained_report(patchflow, graphviz, repository):
    for path in sorted(repository.glob("systems/*.yaml")):
        if re.search(r"^system:", path.read_text(), re.MULTILINE):
            continue
        result = patchflow("report", path.stem, "--stop", 2)
        page = Html(result.out)
        assert result.err == "" and page.tags.count("svg") >= 2 and "script" not in page.tags
        assert all(link.startswith(("#", "data:")) for link in page.links)


def test_a_report_has_the_equations_and_the_equilibria(patchflow, graphviz):
    text = Html(patchflow("report", "lotka_volterra").out).text
    assert "fox_hunt.beta * rabbits * foxes" in text
    assert "neutral" in text and "imbalance" in text.lower()


def test_the_command_in_a_report_makes_it_again(patchflow, graphviz):
    page = patchflow("report", "harvest", "--set", "effort = 0.1", "--stop", 7).out
    command = re.search(r"patchflow (report .*)", Html(page).text).group(1)
    assert patchflow(*shlex.split(command), "-o", "again.html").text("again.html") == page


def test_a_report_keeps_text_as_text(patchflow, graphviz):
    page = Html(patchflow.model(HOSTILE_MODEL, command="report").out)
    assert not {"script", "b", "i"} & set(page.tags)
    assert HOSTILE in page.text and "n[<b>x</b>]" in page.text


def test_a_failed_run_is_reported_as_far_as_it_came(patchflow, graphviz):
    model = "stocks: {cod: 5}\nflows: {quota: {from: cod, rate: 2}}\nrun: {stop: 4}\n"
    assert "falls below zero" in patchflow.model(model, command="report", status=3).out
