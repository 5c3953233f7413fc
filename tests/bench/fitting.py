"""The measures of fitting."""
import json
import math
import random
from pathlib import Path

from scaling import figure, patchflow
from workloads import MODELS

HERE = Path(__file__).resolve().parent
PELTS = HERE.parents[1] / "systems" / "data" / "pelts.csv"
BOUNDS = {"breeding.alpha": (0.05, 3), "fox_hunt.beta": (0.001, 0.3), "fox_hunger.gamma": (0.05, 3),
          "fox_hunt.delta": (0.001, 0.3), "rabbits": (1, 100), "foxes": (1, 100)}
STARTS, SITES = 40, 50


def write_fit(rig, **sections):
    path = rig.folder / "fit.yaml"
    path.write_text(json.dumps(sections))
    return path


def observed(data, model):
    return {"for": "d in seen", "time": "d.year", "data": data, "model": model,
            "error": "lognormal"}


def fit_from(rig, point):
    estimate = {name: {"min": low, "max": high, "start": start}
                for (name, (low, high)), start in zip(BOUNDS.items(), point)}
    path = write_fit(rig, system="lotka_volterra", run={"start": 1900}, tables={"seen": str(PELTS)},
                     observe={"hares": observed("d.hare", "rabbits"),
                              "lynx": observed("d.lynx", "foxes")}, estimate=estimate)
    return rig.once([rig.patchflow, "fit", path, "--starts", 1])["cpu"]


def fit(rig):
    """patchflow takes one given start, so it pays for a whole process each time."""
    chance = random.Random(1)
    points = [[low * (high / low) ** chance.random() for low, high in BOUNDS.values()]
              for _ in range(STARTS)]
    theirs = rig.best([rig.folder / "venv" / "bin" / "python", "-B", HERE / "peer_fitting.py",
                       PELTS, json.dumps([list(BOUNDS.values()), points])])["solve"]
    ours = sum(fit_from(rig, point) for point in points)
    own = patchflow(rig, "fit", "hare_lynx", "--starts", STARTS)["cpu"]
    sampled = patchflow(rig, "fit", "hare_lynx", "--json", "--posterior", rig.folder / "draws.csv")
    least = min(each["ess"] for each in json.loads(sampled["out"])["posterior"].values())
    return [figure(f"`fit`, hare and lynx from the same {STARTS} starts: speed against SciPy",
                   theirs / ours, "times", at_least=20, detail=f"{ours:.3g} s and {theirs:.3g} s"),
            figure("The same, but from its own starts in one process", theirs / own, "times",
                   detail=f"{own:.3g} s and {theirs:.3g} s"),
            figure("`fit`, hare and lynx: 1,000 effective draws", 1000 * sampled["cpu"] / least,
                   "s", at_most=5, detail=f"{least:.0f} in {sampled['cpu']:.3g} s")]


def gradient_cost(rig, what, system):
    (rig.folder / "counts.csv").write_text("site,year,count\n" + "".join(
        f"{site}_1,{year},{100 / (1 + 19 * math.exp(-year / 2))}\n"
        for site in range(1, SITES + 1) for year in range(1, 21)))
    path = write_fit(rig, system=str(MODELS / system), tables={"seen": "counts.csv"},
                     observe={"n": observed("d.count", "n[d.site]")},
                     estimate={name: {"min": 0, "each": True} for name in ("r[*]", "K[*]")})
    plain, whole = map(float, rig.once([rig.folder / "gradient", path])["out"].split())
    return figure(f"A gradient by 100 estimates, {SITES} sites {what}", whole / plain, "solves",
                  at_most=30, detail=f"{1000 * whole:.3g} ms and {1000 * plain:.3g} ms")


def gradient(rig):
    return [gradient_cost(rig, "apart", "sites.yaml"),
            gradient_cost(rig, "joined by migration", "joined_sites.yaml")]


MEASURES = {measure.__name__: measure for measure in (fit, gradient)}
