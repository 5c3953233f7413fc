"""The measures of patchflow alone. Each gives a list of figures."""
import datetime
import math
import os
import random
import shlex

from rig import Failure
from workloads import AT_REST, MODELS

GRID = MODELS / "grid.yaml"
LINEAR = 15  # the most that ten times the size may cost, where caches are outgrown on the way


def figure(what, value, unit, at_most=None, at_least=None, detail=""):
    return {"what": what, "value": value, "unit": unit, "at_most": at_most, "at_least": at_least,
            "detail": detail}


def patchflow(rig, *arguments, **options):
    run = rig.best([rig.patchflow, *arguments], **options)
    return {"solve": run["wall"], **run}


def versus(first, second, key="wall"):
    return f"{first[key]:.3g} s and {second[key]:.3g} s"


def start(rig):
    run = patchflow(rig, "run", "lotka_volterra")
    return [figure("`run lotka_volterra`, whole process", 1000 * run["wall"], "ms")]


def writing(rig):
    ours = patchflow(rig, "run", MODELS / "decay.yaml", keep=False)
    theirs = rig.best([rig.folder / "peer-printf"], keep=False)
    return [figure('Solving and writing ten million values: speed against `printf("%.12g")`',
                   theirs["wall"] / ours["wall"], "times", at_least=4, detail=versus(ours, theirs))]


def run_grid(rig, side, *arguments, stop=50, **options):
    return patchflow(rig, "run", GRID, "--set", f"side={side}", "--stop", stop, "--stats",
                     *arguments, **options)


def size(rig):
    runs = {side: run_grid(rig, side) for side in (320, 100)}
    large, small = (1e9 * run["solve"] / (3 * side**2 * run["steps"]) for side, run in runs.items())
    return [figure("Time per stock and step, side 320 against 100", large / small, "times",
                   at_most=1.5, detail=f"{large:.3g} ns and {small:.3g} ns"),
            figure("Peak memory, side 320 against 100", runs[320]["memory"] / runs[100]["memory"],
                   "times", at_most=3.2**2,
                   detail=f"{runs[320]['memory']:.0f} MiB and {runs[100]['memory']:.0f} MiB")]


def million(rig):
    large, small = (patchflow(rig, "check", GRID, "--set", f"side={side}") for side in (578, 183))
    alone, helped = (run_grid(rig, 578, "--jobs", jobs, stop=10, cores=jobs) for jobs in (1, 2))
    return [figure("`check` of a million stocks (side 578)", large["wall"], "s", at_most=1),
            figure("`check` of ten times the stocks, side 578 against 183",
                   large["wall"] / small["wall"], "times", at_most=12, detail=versus(large, small)),
            figure("Peak memory of a million stocks", max(alone["memory"], helped["memory"]), "MiB",
                   at_most=512),
            figure("Solving a million stocks to time 10: speed of two threads against one",
                   alone["solve"] / helped["solve"], "times", at_least=1.6,
                   detail=versus(helped, alone, "solve"))]


def steady(rig):
    def start_at_rest(what, *settings):
        flags = [word for setting in ("region[*].steady_state", *settings)
                 for word in ("--set", f"{setting}=true")]
        run = patchflow(rig, "run", GRID, "--stop", 1e-6, *flags)
        found = map(float, run["out"].splitlines()[1].split(",")[1:])
        if not all(math.isclose(a, b, rel_tol=1e-7) for a, b in zip(found, AT_REST, strict=True)):
            raise Failure("not the equilibrium")
        return figure(f"Steady start of 30,000 stocks, {what}", run["wall"], "s",
                      detail=f"{run['memory']:.0f} MiB")

    return [start_at_rest("each region by itself"),
            start_at_rest("joined by migration",
                          *(f"{part}[*].initially" for part in ("hop", "trot", "lope")))]


def tenfold(rig, what, model, count):
    large, small = (patchflow(rig, "run", MODELS / model, "--set", f"count={regions}")
                    for regions in (10 * count, count))
    return figure(f"{what}, {10 * count:,} regions against {count:,}",
                  large["wall"] / small["wall"], "times", at_most=LINEAR,
                  detail=versus(large, small))


def aggregate(rig):
    return [tenfold(rig, "A mean over all regions under BDF", "aggregate.yaml", 3000)]


def events(rig):
    return [tenfold(rig, "Events in every region at the same times", "timed_events.yaml", 3000),
            tenfold(rig, "Events in every region at its own times", "threshold_events.yaml", 100)]


def driven(rig):
    part, flows = (patchflow(rig, "run", MODELS / f"driven_{form}.yaml")
                   for form in ("part", "flows"))
    return [figure("A million instances of a driven part against raw flows",
                   part["wall"] / flows["wall"], "times", at_most=1.5, detail=versus(part, flows))]


def forcing(rig):
    def run(name, is_kept):
        chance = random.Random(1)
        days = (datetime.date(1980, 1, 1) + datetime.timedelta(i) for i in range(14611))
        (rig.folder / name).write_text("date,warmth\n" + "".join(
            f"{day},{1 - 0.5 * math.cos(day.timetuple().tm_yday / 58.1) + chance.gauss(0, 0.1):.3f}"
            "\n" for day in days if is_kept(day)))
        return patchflow(rig, "run", MODELS / "forced.yaml",
                         "--set", f"warmth.file={rig.folder / name}")

    daily, monthly = run("daily.csv", lambda _: True), run("monthly.csv", lambda day: day.day == 1)
    return [figure("800 stocks under 40 years of daily forcing against monthly",
                   daily["wall"] / monthly["wall"], "times", at_most=3,
                   detail=versus(daily, monthly))]


def globe(rig):
    def check(count):
        chance = random.Random(count)
        sites = "".join(f"{chance.uniform(-180, 180):.5f},"
                        f"{math.degrees(math.asin(chance.uniform(-1, 1))):.5f}\n"
                        for _ in range(count))
        (rig.folder / "globe.csv").write_text("lon,lat\n" + sites)
        reach = 2 * 6371 * math.sqrt(8 / count)  # a cap that holds eight other sites
        (rig.folder / "globe.yaml").write_text(
            f"tables: {{sites: globe.csv, hops: {{within: {reach}, of: sites}}}}\n"
            "stocks:\n  km: sum(h.distance for h in hops)\n")
        return patchflow(rig, "check", rig.folder / "globe.yaml")

    large, small = check(100000), check(10000)
    return [figure("`within` by longitude and latitude, 100,000 sites against 10,000",
                   large["wall"] / small["wall"], "times", at_most=LINEAR,
                   detail=versus(large, small))]


def threads(rig):
    if len(os.sched_getaffinity(0)) < 2:
        raise Failure("needs two processors")
    batch = [str(word) for word in (rig.patchflow, "batch", MODELS / "sweep.yaml")]
    one, two = (rig.best([*batch, "--jobs", jobs], cores=jobs) for jobs in (1, 2))
    share = shlex.join(batch) + " --jobs 1 --shard"
    apart = rig.best(["sh", "-c", f"{share} 1/2 & {share} 2/2 && wait $!"], cores=2)
    return [figure("The sweep: speed of two threads against one", one["wall"] / two["wall"],
                   "times", detail=versus(two, one)),
            figure("The sweep: speed of two threads against two processes",
                   apart["wall"] / two["wall"], "times", detail=versus(two, apart))]


MEASURES = {measure.__name__: measure
            for measure in (start, writing, size, million, steady, aggregate, events, driven,
                            forcing, globe, threads)}
