"""What the peers in Python share. Usage: peer_NAME.py KIND METHOD RTOL ATOL, in a problem's folder
(see workloads.py)."""
import sys
import time
from types import SimpleNamespace

import numpy as np


def main(load):
    """load(problem) prepares, and returns a function from a scenario's parameters to its rows."""
    kind, method, rtol, atol = sys.argv[1:]
    problem = SimpleNamespace(
        kind=kind, method=method, rtol=float(rtol), atol=float(atol),
        initial=np.loadtxt("initial"), times=np.loadtxt("times"),
        integers=np.loadtxt("integers", dtype=np.uint32, ndmin=1),
        columns=np.loadtxt("columns", dtype=int), parameters=np.loadtxt("parameters", ndmin=2))
    solve = load(problem)
    began = time.thread_time()
    results = [solve(scenario) for scenario in problem.parameters]
    print(f"load time: {began} s\nsolve time: {time.thread_time() - began} s", file=sys.stderr)
    np.savetxt(sys.stdout, np.ravel(results), "%.15g")
