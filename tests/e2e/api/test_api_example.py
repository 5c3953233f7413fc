"""docs/examples/api.c, which make compiles and links beside the program."""
import math
import re

import pytest

# lotka_volterra: x' = ALPHA x - BETA x y, y' = DELTA x y - GAMMA y.
ALPHA, BETA, GAMMA, DELTA = 0.1, 0.02, 0.4, 0.02


def potential(n, linear, logarithmic):
    """One species' term of the orbit's invariant, zero at its equilibrium."""
    rest = logarithmic / linear
    return linear * (n - rest) - logarithmic * math.log(n / rest)


def turning_points(level, linear, logarithmic):
    """A species turns where the other is at equilibrium, so its term is the whole invariant."""
    def bisect(inside, outside):
        for _ in range(100):
            middle = (inside + outside) / 2
            if potential(middle, linear, logarithmic) < level:
                inside = middle
            else:
                outside = middle
        return inside

    return [bisect(logarithmic / linear, far) for far in (1e-9, 1e9)]


@pytest.fixture
def example(patchflow):
    patchflow.program = patchflow.program.parent / "examples" / "api"
    return patchflow


@pytest.mark.parametrize("settings, foxes", [([], 10), (["foxes=4"], 4)])
def test_swings_are_those_that_the_invariant_allows(example, settings, foxes):
    result = example(*settings)
    swings = {name: [float(low), float(high)]
              for name, low, high in re.findall(r"(\w+): from (\S+) to (\S+)\n", result.out)}
    level = potential(10, DELTA, GAMMA) + potential(foxes, BETA, ALPHA)
    assert swings == {"rabbits": pytest.approx(turning_points(level, DELTA, GAMMA), rel=2e-5),
                      "foxes": pytest.approx(turning_points(level, BETA, ALPHA), rel=2e-5)}
    assert result.err == ""


def test_a_wrong_setting_is_explained(example):
    result = example("breeding.alpah=1", status=1)
    assert result.says("alpah", "alpha") and result.out == ""
