"""Exact distributions, and tests of samples against them.

Each test has a fixed seed. Were the seed drawn afresh, a correct program would fail any one
comparison with a chance of under FALSE_ALARM, and so the hundred or so here with one in 10,000.
"""
import math
from collections import Counter

FALSE_ALARM = 1e-6
SIGMAS = 4.9  # a normal variate is further out than this with that chance


def evolve(chances, jumps, time):
    """Solves the master equation: exp(Q t) by uniformisation (Jensen 1953).

    `chances` maps states to their chance, and `jumps(state)` gives pairs of a rate and a state.
    """
    table, waiting = {}, list(chances)
    while waiting:
        state = waiting.pop()
        if state not in table:
            table[state] = [(rate, target) for rate, target in jumps(state) if rate > 0]
            waiting += [target for _, target in table[state]]
    fastest = max(sum(rate for rate, _ in row) for row in table.values()) or 1
    mean, result = fastest * time, Counter()
    for k in range(int(mean + 10 * math.sqrt(mean) + 20)):
        weight, following = poisson(mean, k), Counter(chances)
        for state, chance in chances.items():
            result[state] += weight * chance
            for rate, target in table[state]:
                following[state] -= chance * rate / fastest
                following[target] += chance * rate / fastest
        chances = following
    return result


def mapped(chances, function):
    result = Counter()
    for state, chance in chances.items():
        result[function(state)] += chance
    return result


def poisson(mean, k):
    return math.exp(k * math.log(mean) - mean - math.lgamma(k + 1))


def poissons(mean):
    return {k: poisson(mean, k) for k in range(int(mean + 10 * math.sqrt(mean) + 20))}


def binomials(n, p):
    return {k: math.comb(n, k) * p**k * (1 - p)**(n - k) for k in range(n + 1)}


def assert_follows(sample, chances):
    """Pearson's test, with the tail bound of Laurent and Massart (2000) and cells of 20 or more."""
    seen, statistic, cells, expected, found = Counter(sample), 0, 0, 0, 0
    assert all(chances.get(value, 0) > 0 for value in seen), set(seen) - set(chances)
    left = len(sample)
    for value in sorted(chances):
        expected += len(sample) * chances[value]
        left -= len(sample) * chances[value]
        found += seen[value]
        if (expected >= 20 and left >= 20) or value == max(chances):
            statistic += (found - expected)**2 / expected
            cells, expected, found = cells + 1, 0, 0
    x = -math.log(FALSE_ALARM)
    assert cells > 1 and statistic < cells + 2 * math.sqrt(cells * x) + 2 * x, (statistic, cells)


def assert_has_cdf(sample, cdf):
    """In 40 equally likely cells."""
    cells = [min(int(40 * cdf(x)), 39) for x in sample]
    assert_follows(cells, dict.fromkeys(range(40), 1 / 40))


def normal_cdf(z):
    return math.erfc(-z / math.sqrt(2)) / 2


def assert_correlation(xs, ys, want):
    """For normal variates, by Fisher's transformation."""
    n, mx, my = len(xs), sum(xs) / len(xs), sum(ys) / len(ys)
    r = sum((x - mx) * (y - my) for x, y in zip(xs, ys)) / math.sqrt(
        sum((x - mx)**2 for x in xs) * sum((y - my)**2 for y in ys))
    assert abs(math.atanh(r) - math.atanh(want)) < SIGMAS / math.sqrt(n - 3), r


def replicate(patchflow, model, *flags, count=4000, study="", **options):
    """Runs a batch of so many replicates."""
    patchflow.write("model.yaml", model)
    patchflow.write("study.yaml", f"system: model\nreplicates: {count}\n{study}\n")
    return patchflow("batch", "study.yaml", *flags, **options)
