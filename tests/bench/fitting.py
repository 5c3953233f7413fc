"""The speed of fitting, in processor time on one thread: python3 fitting.py PROGRAM

SciPy starts from a Latin hypercube of the same size and bounds, but not from the same points.
"""
import json
import math
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

PELTS = Path(__file__).resolve().parents[2] / "systems" / "data" / "pelts.csv"
LOW, HIGH = [0.05, 0.001, 0.05, 0.001, 1, 1], [3, 0.3, 3, 0.3, 100, 100]
STARTS = 40


def timed(program: str, *arguments: str) -> tuple[float, str]:
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    done = subprocess.run([program, *arguments], check=True, capture_output=True, text=True)
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before, done.stdout


def scipy_seconds() -> float:
    """Of the solves alone. NaN without SciPy."""
    try:
        import numpy as np
        from scipy.integrate import odeint
        from scipy.optimize import least_squares
        from scipy.stats import qmc
    except ImportError:
        return math.nan
    data = np.loadtxt(PELTS, delimiter=",", skiprows=2)

    def residuals(z: np.ndarray) -> np.ndarray:
        a, b, c, d, *start = np.exp(z)
        path = odeint(lambda y, _: [(a - b * y[1]) * y[0], (d * y[0] - c) * y[1]], start,
                      data[:, 0], rtol=1e-8)
        return np.log(np.maximum(path, 1e-300) / data[:, 1:]).ravel()

    bounds = np.log(LOW), np.log(HIGH)
    starts = qmc.scale(qmc.LatinHypercube(6, seed=1).random(STARTS), *bounds)
    began = time.process_time()
    for start in starts:
        least_squares(residuals, start, bounds=bounds)
    return time.process_time() - began


def main(program: str) -> None:
    fit = ["fit", "hare_lynx", "--json", "--jobs", "1", "--starts", str(STARTS)]
    print(f"hare and lynx, {STARTS} starts: {timed(program, *fit)[0]:.3f} s")
    print(f"the same by SciPy's least_squares on odeint: {scipy_seconds():.3f} s")
    with tempfile.TemporaryDirectory() as folder:
        seconds, out = timed(program, *fit, "--posterior", f"{folder}/draws.csv")
    least = min(each["ess"] for each in json.loads(out)["posterior"].values())
    print(f"1,000 effective draws: {1000 * seconds / least:.3f} s")


if __name__ == "__main__":
    main(sys.argv[1])
