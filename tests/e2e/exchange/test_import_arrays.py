"""XMILE's arrays, as tables with `for`."""
import statistics

import yaml
from pytest import approx
from xmile_files import NON_NEGATIVE, aux, dimensions, element, flow, refuse, simulate, stock

TOWNS = ["North End", "i", "time"]
TOP = dimensions(Town=TOWNS, Inland=["TIME", "i"], Crop=["oats", "rye"], Age=3,
                 Other=["a", "b", "c"])
SIZE = aux("size", "4, -1, 7", dims=["Town"])
YIELD = aux("yield", "1, 2; 3, 4; 5, 6;", dims=["Town", "Crop"])


def by_town(result, name, time=0):
    return result.at(time, *[f"{name}[{town}]" for town in TOWNS])


def test_the_ways_to_give_elements(patchflow):
    result = simulate(
        patchflow, SIZE, aux("all", "2 * size + SIZE[town]", dims=["Town"]),
        aux("each", None, element("north_end", "TIME"), element("I", "each[North_End] + size"),
            element("3", "SMTH1(size[Town], 2)"), dims=["Town"]),
        aux("listed", "1", "<eqn>TIME</eqn><eqn>3</eqn>", dims=["Town"]),
        aux("most", "5", element("i", 6), dims=["Town"]),
        aux("some", None, element("i", 6), dims=["Town"]),
        aux("name", ".5, 2., 1e3", dims=["Age"]), aux("aged", "Age * name + 1", dims=["Age"]),
        top=TOP)
    assert by_town(result, "all") == [12, -3, 21]
    assert by_town(result, "each", 2) == [2, 1, 7]
    assert by_town(result, "listed", 2) == [1, 2, 3]
    assert by_town(result, "most") == [5, 6, 5]
    assert by_town(result, "some") == [0, 6, 0]
    assert result.says("some elements of 'some' have no equation")
    assert result.at(0, "aged[1]", "aged[2]", "aged[3]") == [1.5, 5, 3001]
    rows = yaml.safe_load(result.text("model.yaml"))["tables"]["Town"]
    assert rows[0] == {"name": "North End", "size": 4}


def test_subscripts(patchflow):
    result = simulate(
        patchflow, SIZE, YIELD, aux("which", 2), aux("one", 'size["North End"] + yield[3, rye]'),
        aux("position", "Town + Crop.rye", dims=["Town"]),
        aux("before", "size[Town - 1]", dims=["Town"]),
        aux("running", "size + running[Town - 1]", dims=["Town"]),
        aux("moving", "size[TIME + 0.5]"), aux("chosen", "size[which]"),
        aux("inner", "size[Inland] + size", dims=["Inland"]),
        aux("mapped", "size[Other]", dims=["Other"]),
        aux("is_last", "Inland = Town.time", dims=["Inland"]),
        aux("turned", "yield", dims=["Crop", "Town"]),
        aux("square", "1, 2, 3, 4", dims=["Crop", "Crop"]),
        aux("same", "square[Crop, Crop]", dims=["Crop", "Crop"]),
        aux("flipped", "square'", dims=["Crop", "Crop"]),
        aux("swapped", "square[@2, @1]", dims=["Crop", "Crop"]), top=TOP)
    assert result.at(0, "one", "chosen") == [10, -1]
    assert by_town(result, "position") == [3, 4, 5]
    assert by_town(result, "before") == [0, 4, -1]
    assert by_town(result, "running") == [4, 3, 10]
    assert result.column("moving") == [0, 4, -1, 7, 0]
    assert result.at(0, "inner[time]", "inner[i]", "is_last[time]", "is_last[i]") == [14, -2, 1, 0]
    assert result.at(0, "mapped[a]", "mapped[c]", "turned[rye][i]") == [4, 7, 4]
    assert result.at(0, "same[oats][rye]", "flipped[oats][rye]", "swapped[oats][rye]") == [2, 3, 3]


def test_array_functions(patchflow):
    values = {
        "SUM(size)": 10, "SUM(size[*])": 10, "SUM(size[Town!])": 10, "SUM(size[Town.*])": 10,
        "SUM(size[*:Inland])": 6, "SUM(size[2:3])": 6, "SUM(size[North_End:i])": 3,
        "SUM(yield)": 21, "SUM(yield[*, rye])": 12, "SUM(size[*] * yield[*, 1])": 36,
        "SUM(SUM(yield[2, *]) * size[*])": 70, "SUM(MAX(size[*], 0))": 11, "MEAN(size)": 10 / 3,
        "MIN(size)": -1, "MAX(size[Town])": 7, "MAX(size, 9)": 9, "MIN(size[*], 0)": -1,
        "SIZE(yield)": 6, "SIZE(yield[1, *])": 2, "SIZE(Town)": 3, "PROD(size)": -28,
        "STDDEV(size)": statistics.pstdev([4, -1, 7]), "RANK(size, 1)": 2, "RANK(size, 2)": 1,
        "RANK(-yield, 2)": 5, "RANK(0 * size[*], 1)": 1, "RANK(0 * size[*], 1, size)": 2,
        "SUM(SMTH1(size[*], 2))": 10, "SUM(INIT(size[2:3] + TIME))": 6,
    }
    variables = [aux(f"v{i}", equation) for i, equation in enumerate(values)]
    result = simulate(patchflow, SIZE, YIELD, *variables,
                      aux("share", "size / SUM(size)", dims=["Town"]),
                      aux("row", "SUM(yield[Town, *])", dims=["Town"]),
                      aux("floored", "MAX(size, 0)", dims=["Town"]), top=TOP)
    assert {text: result.at(2, f"v{i}") for i, text in enumerate(values)} == approx(values)
    assert by_town(result, "share") == approx([0.4, -0.1, 0.7])
    assert by_town(result, "row") == [3, 7, 11]
    assert by_town(result, "floored") == [4, 0, 7]


def test_arrayed_stocks_flows_and_memory(patchflow):
    result = simulate(
        patchflow, stock("young", "10, 20, 3", NON_NEGATIVE, outs=["grow", "die"], dims=["Town"]),
        stock("old", 0, ins=["grow[Town]", "gift"], dims=["Town"]), flow("gift", 1),
        stock("dead", 0, ins=["die"]), flow("grow", "Town", dims=["Town"]),
        flow("die", 2, dims=["Town"]), aux("was", "PREVIOUS(old, -1)", dims=["Town"]),
        aux("seen", "DELAY1(Town, 2 + TIME, 0)", dims=["Town"]),
        aux("felt", "SMTH1(Town, 2 * Town, 0)", dims=["Town"]), top=TOP)
    assert by_town(result, "young", 2) == [4, 12, 0]
    assert by_town(result, "old", 2) == [4, 6, 5]
    assert by_town(result, "was", 2) == [2, 3, 4]
    assert by_town(result, "seen", 1) == approx([1 / 3, 2 / 3, 1])
    assert by_town(result, "felt", 1) == approx([0.5, 0.5, 0.5])
    assert result.at(2, "dead") == 8
    assert patchflow("run", "model.yaml").header()[1:] == [
        *[f"{name}[{town}]" for name in ["young", "old"] for town in TOWNS], "dead"]


def test_a_graphical_function_for_each_element(patchflow):
    def line(top):
        return f'<gf><xscale min="0" max="4"/><ypts>0,{top}</ypts></gf>'
    curves = element("oats", inside=line(4)), element("rye", inside=line(8))
    result = simulate(patchflow, aux("grown", "TIME", *curves, dims=["Crop"]),
                      aux("shape", None, *curves, dims=["Crop"]),
                      aux("alike", "Crop", line(40), dims=["Crop"]),
                      aux("called", "shape[Crop](1) + LOOKUP(shape[rye], 2)", dims=["Crop"]),
                      top=TOP)
    assert result.at(3, "grown[oats]", "grown[rye]", "alike[oats]", "alike[rye]") == [3, 6, 10, 20]
    assert result.at(0, "called[oats]", "called[rye]") == [5, 6]


def test_many_elements_with_equations_of_their_own(patchflow):
    elements = [element(n, f"{n} * TIME") for n in range(1, 301)]
    result = simulate(patchflow, aux("x", None, *elements, dims=["N"]), aux("all", "SUM(x)"),
                      top=dimensions(N=300))
    assert result.at(2, "all", "x[300]") == [300 * 301, 600]


def test_one_element_may_read_another(patchflow):
    result = simulate(
        patchflow, aux("x", "IF Age = 1 THEN TIME ELSE IF Age = 2 THEN y[1] ELSE x[2] + 1",
                       dims=["Age"]),
        aux("y", "10 * x", dims=["Age"]),
        stock("s", None, element(1, 2), element(2, "s[1] + 1"), element(3, "s[2] * 2"),
              dims=["Age"]), top=TOP)
    assert result.at(2, "x[1]", "x[2]", "x[3]", "s[3]") == [2, 20, 21, 6]


def test_elements_as_xmutil_and_older_files_write_them(patchflow):
    rows = [element(f"{age}, {crop}", text) for crop, text in [("oats", "1,2,3"), ("rye", "4,5,6")]
            for age in (1, 2, 3)]
    result = simulate(
        patchflow, aux("x", None, *rows, dims=["Age", "Crop"]),
        aux("seen", None, element("oats", "s[oats]", "<init_eqn>7</init_eqn>"), element("rye", 1),
            dims=["Crop"]),
        stock("s", "seen", outs=["f"], dims=["Crop"]),
        flow("f", None, element("oats", 1, NON_NEGATIVE), element("rye", -1, NON_NEGATIVE),
             dims=["Crop"]),
        aux("table", "0+0", "<gf><xpts>0,1</xpts><ypts>0,2</ypts></gf>"), aux("y", "table(0.5)"),
        top=TOP, vendor="Ventana Systems, xmutil")
    assert result.at(2, "x[2][oats]", "x[3][rye]", "seen[oats]", "s[rye]", "y") == [2, 6, 5, 1, 1]
    assert "table" not in result.header()


def test_mistakes_with_arrays(patchflow):
    assert refuse(
        patchflow, SIZE, aux("a", "size"), aux("b", "size[1, 2]"), aux("c", 1, dims=["Nowhere"]),
        aux("d", "1, 2", dims=["Town"]), aux("e", None, element("Paris", 1), dims=["Town"]),
        aux("f", "size[1:2]"), aux("g", 1, dims=["Big", "Big"]),
        top=TOP.replace("</dimensions>", '<dim name="Big" size="5000"/></dimensions>'),
    ).says(":5:20: error: 'a' reads 'size' without saying which element of 'Town'",
           "'size' has 1 dimension, not 2", "'Nowhere', which is not defined",
           "'d' has 2 equations for 3 elements", "'e' has no element [Paris]",
           "this range in 'f'", "1000000 elements")


def test_a_subrange_counts_along_the_array_that_it_indexes(patchflow):
    result = simulate(
        patchflow, aux("v", "1, 2, 4", dims=["Age"]),
        aux("before", "v[Older - 1]", dims=["Older"]), aux("same", "v[Age + 0]", dims=["Older"]),
        aux("each", None, element("b", "v[Older - 1]"), element("c", "v[Older - 2]"),
            dims=["Older"]), top=dimensions(Age=["a", "b", "c"], Older=["b", "c"]))
    assert result.at(0, "before[b]", "before[c]", "same[b]", "same[c]") == [1, 2, 2, 4]
    assert result.at(0, "each[b]", "each[c]") == [1, 1]


def test_an_element_may_be_nan(patchflow):
    result = simulate(patchflow, aux("w", None, element("a", "NAN"), element("b", 3), dims=["D"]),
                      stock("s", "w[b]"), top=dimensions(D=["a", "b"]))
    assert result.at(4, "s") == 3
