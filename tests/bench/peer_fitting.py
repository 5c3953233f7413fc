"""Usage: peer_fitting.py PELTS STARTS

Fits the hare and lynx by SciPy's least_squares on odeint, from each start, and prints the seconds.
STARTS is JSON: the bounds, and the points.
"""
import json
import sys
import time

import numpy
from scipy.integrate import odeint
from scipy.optimize import least_squares


def residuals(z, data):
    a, b, c, d, *start = numpy.exp(z)
    path = odeint(lambda y, _: [(a - b * y[1]) * y[0], (d * y[0] - c) * y[1]], start, data[:, 0],
                  rtol=1e-8)
    return numpy.log(numpy.maximum(path, 1e-300) / data[:, 1:]).ravel()


if __name__ == "__main__":
    pelts = numpy.loadtxt(sys.argv[1], delimiter=",", skiprows=2)
    bounds, points = map(numpy.log, json.loads(sys.argv[2]))
    began = time.process_time()
    for point in points:
        least_squares(residuals, point, bounds=bounds.T, args=[pelts])
    print(f"solve time: {time.process_time() - began} s", file=sys.stderr)
