"""The measures of the stochastic methods."""
import re
from pathlib import Path

from scaling import figure, patchflow, versus
from workloads import MODELS

SMALL, PATCHES = MODELS / "chance_small.yaml", MODELS / "chance_patches.yaml"


def peer(rig, *arguments):
    script = Path(__file__).with_name("peer_chance.py")
    return rig.best([rig.folder / "venv" / "bin" / "python", "-B", script, *arguments])


def pace(run):
    """In millions of jumps a second."""
    return int(re.search(r"random jumps: +(\d+)", run["err"])[1]) / run["solve"] / 1e6


def paces(ours, theirs):
    return f"{ours:.3g} and {theirs:.3g} million jumps a second"


def gillespie(rig):
    ours = patchflow(rig, "run", SMALL, "--stats")
    hand = pace(rig.best([rig.folder / "peer-gillespie"]))
    sbml = rig.folder / "chance_small.xml"
    rig.once([rig.patchflow, "export", SMALL, "--method", "auto", "-o", sbml])
    # It counts no jumps. The pace is steady, so a tenth of the run has a tenth of ours.
    runner = pace(ours) * ours["solve"] / 10 / peer(rig, "roadrunner", sbml, 3000)["solve"]
    large, small = (pace(patchflow(rig, "run", PATCHES, "--stats", "--set", f"side={side}",
                                   "--stop", 5e4 / side**2)) for side in (100, 10))
    return [figure("`gillespie`, three flows: speed against hand-written C", pace(ours) / hand,
                   "times", at_least=0.6, detail=paces(pace(ours), hand)),
            figure("`gillespie`, three flows: speed against libRoadRunner", pace(ours) / runner,
                   "times", at_least=5, detail=paces(pace(ours), runner)),
            figure("`gillespie`: time per jump, 10,000 patches against 100", small / large,
                   "times", at_most=3, detail=paces(large, small))]


def leap(rig):
    study = rig.folder / "chance_replicates.yaml"
    study.write_text(f"system: {SMALL}\nreplicates: 2000\n")
    flags = ("--method", "leap", "--dt", 0.1, "--stop")
    pairs = {"10,000 patches": (patchflow(rig, "run", PATCHES, *flags, 30, "--stats"),
                                peer(rig, "patches", 30, 0.1)),
             "2,000 replicates of three flows": (patchflow(rig, "batch", study, *flags, 200),
                                                 peer(rig, "replicates", 200, 0.1, 2000))}
    return [figure(f"`leap`, {what}: speed against vectorised NumPy",
                   theirs["solve"] / ours["solve"], "times", at_least=1,
                   detail=versus(ours, theirs, "solve")) for what, (ours, theirs) in pairs.items()]


MEASURES = {measure.__name__: measure for measure in (gillespie, leap)}
