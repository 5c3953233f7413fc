"""XMILE's operators and functions, against their definitions stepped through in Python."""
import math

import pytest
from pytest import approx
from xmile_files import aux, flow, simulate, stock

VENSIM = "Ventana Systems, xmutil"

VALUES = {
    "2 + 3 * 4": 14, "8 - (3 - 2)": 7, "8 - 3 - 2": 3, "8 / (4 / 2)": 4, "8 / (2 * 2)": 2,
    "-2 ^ 2": -4, "(-2) ^ 2": 4, "2 ^ 3 ^ 2": 512, "(2 ^ 3) ^ 2": 64, "2 ^ -1 * 4": 2,
    "-(1 + 2)": -3, "- -3": 3, "+3 - -2": 5, "6 / -(1 * 2)": -3, "14. + .5 + 1E1": 24.5,
    "7 MOD 3": 1, "-7 mod 3": 2, "7 MOD -3": -2, "2 * 7 MOD 4": 2, "MOD(7, 4)": 3,
    "INT(2.7)": 2, "INT(-2.3)": -3, "1 < 2 = 1": 1, "3 > 2 > 1": 0, "2 <> 2": 0, "2 >= 2": 1,
    "1 OR 0 AND 0": 1, "(1 OR 0) AND 0": 0, "2 AND 3": 1, "NOT 0 + 1": 2, "NOT (0 + 1)": 0,
    "NOT NOT 5": 1, "1 :AND: :NOT: 0": 1, "IF 0 THEN 1 ELSE IF 2 THEN 3 ELSE 4": 3,
    "(if 1 then 2 else 3) + 4": 6, "1 + IF 0 THEN 2 ELSE 3 + 4": 8, "IF THEN ELSE(0, 1, 2)": 2,
    "if_then_else(1, 5, 6)": 5, "1 {one} + {and\nthen} 2": 3, "ABS(-2)": 2, "std.MAX(1, 2)": 2,
    "MIN(3, 1, 2)": 1, "MEAN(1, 2, 6)": 3, "ARCCOS(0)": math.pi / 2, "ARCSIN(1)": math.pi / 2,
    "ARCTAN(1)": math.pi / 4, "COS(PI)": -1, "SIN(PI() / 2)": 1, "TAN(1)": math.tan(1),
    "EXP(1)": math.e, "LN(2)": math.log(2), "LOG10(1000)": 3, "LOG(8, 2)": 3, "SQRT(9)": 3,
    "MIN(INF, 4)": 4, "1 / INF": 0, "SAFEDIV(6, 3)": 2, "SAFEDIV(6, 0)": 0, "SAFEDIV(6, 0, 7)": 7,
    "SAFEDIV(4 + 2, 1 + 2, 7)": 2, "6 // 0": 0, "ROUND(-2.5)": -2, "DT": 0.5, "STARTTIME": 1,
    "STOPTIME": 3, "2 * TIME": 2, "SINWAVE(2, 4)": 2, "COSWAVE(2, 2)": -2,
}


def test_operators_and_plain_functions(patchflow):
    variables = [aux(f"v{i}", equation) for i, equation in enumerate(VALUES)]
    result = simulate(patchflow, *variables, start=1, stop=3, dt=0.5)
    got = {equation: result.at(1, f"v{i}") for i, equation in enumerate(VALUES)}
    assert got == approx(VALUES)


def test_a_file_from_vensim_keeps_vensims_meanings(patchflow):
    result = simulate(patchflow, aux("a", "INT(-2.3)"), aux("b", "MODULO(-7, 3)"),
                      aux("c", ":NOT: 1 > 2"), aux("d", "STEP(1, 1.4)"),
                      aux("e", "DELAY(TIME, 1.6 + TIME, 9)"), vendor=VENSIM)
    assert result.at(0, "a", "b", "c") == [-2, -1, 1]
    assert result.column("d") == [0, 1, 1, 1, 1]
    assert result.column("e") == approx([9, 9, 0, 1, 2])
    assert result.says("INT cuts towards zero", "sign of its first operand")


@pytest.mark.parametrize("dt", [0.25, 0.1, 1 / 3, 0.3 / 3])
def test_step_ramp_and_pulse_fall_on_their_steps(patchflow, dt):
    result = simulate(
        patchflow, aux("gap", 2), aux("never", 0), aux("up", "STEP(6, 3)"),
        aux("slope", "RAMP(2, 5)"), aux("capped", "RAMP(2, 1, 3)"),
        aux("once", "PULSE(20, 3)"), aux("zero", "PULSE(20, 3, 0)"),
        aux("often", "PULSE(20, 1, 2)"), aux("named", "PULSE(20, 1, gap)"),
        aux("named_zero", "PULSE(20, 3, never)"), stop=7, dt=dt)
    per_unit = round(1 / dt)
    steps = range(7 * per_unit + 1)
    assert result.column("up") == [6 * (n >= 3 * per_unit) for n in steps]
    assert result.at(7, "slope", "capped") == approx([4, 4])
    for name in ["once", "zero", "named_zero"]:
        assert result.column(name) == approx([20 / dt * (n == 3 * per_unit) for n in steps])
    for name in ["often", "named"]:
        assert result.column(name) == approx(
            [20 / dt * (n % (2 * per_unit) == per_unit) for n in steps])


def chain(signal, tau, order, start, is_material, dt=0.25, stop=6):
    """The output of a chain of stages at each step."""
    stages = [start * (tau(0) / order if is_material else 1)] * order
    outputs = []
    for n in range(round(stop / dt) + 1):
        t, each = n * dt, tau(n * dt) / order
        outs = [s / each for s in stages] if is_material else stages
        outputs.append(outs[-1])
        stages = [s + dt * (fed - out) / (1 if is_material else each)
                  for s, fed, out in zip(stages, [signal(t), *outs], outs)]
    return outputs


@pytest.mark.parametrize("text, tau", [("3", lambda t: 3), ("2 + TIME / 2", lambda t: 2 + t / 2)])
def test_delays_and_smooths(patchflow, text, tau):
    calls = {"DELAY1(x, tau)": (1, 5), "DELAY3(x, tau)": (3, 5), "DELAY3(x, tau, 1)": (3, 1),
             "DELAYN(x, tau, 4)": (4, 5), "DELAYN(x, tau, n, -2)": (2, -2),
             "SMTH1(x, tau)": (1, 5), "SMTH1(x, tau, x + 2)": (1, 7), "SMTH3(x, tau)": (3, 5),
             "SMTHN(x, tau, 4)": (4, 5), "SMTHN(x, tau, n, 0)": (2, 0)}
    variables = [aux(f"v{i}", call) for i, call in enumerate(calls)]
    result = simulate(patchflow, aux("x", "5 + TIME ^ 2"), aux("tau", text), aux("n", 2),
                      *variables, stop=6, dt=0.25)
    for i, (call, (order, start)) in enumerate(calls.items()):
        expected = chain(lambda t: 5 + t * t, tau, order, start, call.startswith("DELAY"))
        assert result.column(f"v{i}") == approx(expected), call
    assert ("use: smoothing" in result.text("model.yaml")) == (text == "3")
    assert ("use: material_delay" in result.text("model.yaml")) == (text == "3")


def test_a_smooth_of_a_smooth_and_one_that_starts_a_stock(patchflow):
    result = simulate(patchflow, aux("x", "5 + TIME"), aux("twice", "SMTH1(SMTH1(x, 2), 2)"),
                      stock("s", "SMTH3(x, 2) + DELAY(x, 1, 10)"), stop=6, dt=0.25)
    assert result.column("twice") == approx(chain(lambda t: 5 + t, lambda t: 4, 2, 5, False))
    assert result.at(6, "s") == 15


def test_trend_and_forecast(patchflow):
    result = simulate(patchflow, aux("x", "5 + TIME"), aux("flat", "TREND(x, 2)"),
                      aux("rising", "TREND(x, 2, 0.125)"), aux("ahead", "FORCST(x, 2, 3)"),
                      stop=6, dt=0.25)

    def trend(start):
        averages = chain(lambda t: 5 + t, lambda t: 2, 1, start, False)
        return [(5 + n / 4 - mean) / (2 * mean) for n, mean in enumerate(averages)]
    assert result.column("flat") == approx(trend(5))
    assert result.column("rising") == approx(trend(4))
    assert result.at(0, "rising") == approx(0.125)
    assert result.column("ahead") == approx(
        [(5 + n / 4) * (1 + 3 * slope) for n, slope in enumerate(trend(5))])


@pytest.mark.parametrize("dt", [1, 0.1])
def test_init_and_previous(patchflow, dt):
    result = simulate(
        patchflow, aux("x", "3 + TIME / DT"), aux("first", "INIT(x) * x"),
        aux("last", "PREVIOUS(x, -1)"), aux("before_last", "PREVIOUS(last, -2)"),
        aux("count", "PREVIOUS(SELF, 0) + 1"), aux("jump", "IF x < 4.5 THEN 1e20 ELSE 0.1"),
        aux("changed", "jump <> PREVIOUS(jump, jump)"), stop=4 * dt, dt=dt)
    assert result.column("first") == approx([9, 12, 15, 18, 21])
    assert result.column("last") == approx([-1, 3, 4, 5, 6])
    assert result.column("before_last") == approx([-2, -1, 3, 4, 5])
    assert result.column("count") == [1, 2, 3, 4, 5]
    assert result.column("changed") == [0, 0, 1, 0, 0]


@pytest.mark.parametrize("dt", [1, 0.1])
def test_a_fixed_delay_may_close_a_loop(patchflow, dt):
    result = simulate(patchflow, aux("x", "3 + TIME / DT"), aux("plain", "DELAY(x, 2 * DT)"),
                      aux("primed", "DELAY(x, 2 * DT, 10 * x)"), aux("doubled", "2 * echo"),
                      aux("echo", "DELAY(doubled, 2 * DT, 1)"), stop=6 * dt, dt=dt)
    assert result.column("plain") == approx([3, 3, 3, 4, 5, 6, 7])
    assert result.column("primed") == approx([30, 30, 3, 4, 5, 6, 7])
    assert result.column("echo") == approx([1, 1, 2, 2, 4, 4, 8])


def test_doubtful_delays_are_warned_of(patchflow):
    result = simulate(patchflow, aux("a", "DELAY(TIME, 1.5)"), aux("b", "DELAY(TIME, TIME / 2)"))
    assert result.says("model.xmile:4:", "no whole number of steps", "this delay time changes")
    assert result.at(4, "a", "b") == approx([2.5, 2])


def test_a_starting_equation_breaks_a_cycle_of_starting_values(patchflow):
    result = simulate(patchflow, stock("s", "target", ins=["f"]), flow("f", 1),
                      aux("target", "2 * seen"), aux("seen", "s + 1", "<init_eqn>5</init_eqn>"))
    assert result.column("s") == [10, 11, 12, 13, 14]
    assert result.at(4, "target") == 30


def test_graphical_functions(patchflow):
    points = "<xpts>1,2,4</xpts><ypts>10,20,30</ypts>"
    result = simulate(
        patchflow, aux("level", "TIME", f"<gf>{points}</gf>"),
        aux("onward", "TIME", f'<gf type="extrapolate">{points}</gf>'),
        aux("stairs", "TIME + 0.5", f'<gf type="discrete">{points}</gf>'),
        aux("old_stairs", "TIME + 0.5", f'<gf discrete="true">{points}</gf>'),
        aux("even", "TIME", '<gf><xscale min="0" max="4"/><ypts sep=";">0; 8; 4;</ypts></gf>'),
        f'<gf name="delay">{points}</gf>', aux("called", "delay(3) + LOOKUP(level, TIME)"),
        aux("shared", "TIME", '<gf name="Delay"/>'), aux("late", "DELAY(TIME, 1)"), stop=5)
    assert result.column("level") == result.column("shared") == [10, 10, 20, 25, 30, 30]
    assert result.column("onward") == [0, 10, 20, 25, 30, 35]
    assert result.column("stairs") == result.column("old_stairs") == [10, 10, 20, 20, 30, 30]
    assert result.column("even") == [0, 4, 8, 6, 4, 4]
    assert result.at(2, "called", "late") == approx([45, 1])


def test_long_arguments_are_not_repeated(patchflow):
    equation = "TIME + 1"
    for _ in range(25):
        equation = f"SAFEDIV(4, {equation}, 1)"
    result = simulate(patchflow, aux("x", equation))
    assert result.at(1, "x") == 2
    assert len(result.text("model.yaml")) < 5000


@pytest.mark.parametrize("use, feed", [
    ("material_delay", "4"), ("smoothing", "4 / lag.stage_time")])
def test_the_library_components_give_the_erlang_response(patchflow, use, feed):
    result = patchflow.model(f"""
        parts:
          lag: {{use: {use}, tau: 6, order: 3}}
        flows:
          feed: {{to: "lag.stage[1]", rate: {feed}}}
        run: {{stop: 4, select: lag.output}}
    """)
    assert result.at(4, "lag.output") == approx(4 * (1 - math.exp(-2) * (1 + 2 + 2)), rel=1e-6)
