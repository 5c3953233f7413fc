"""Runs programs under measurement, and keeps what was measured in the build folder."""
import json
import os
import re
import resource
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

TIME_LIMIT = 300
MEMORY_LIMIT = 6 << 30  # so that a dense matrix for 30,000 stocks is refused at once
ONE_THREAD = {name + "_NUM_THREADS": "1" for name in ("OMP", "OPENBLAS", "NUMBA")}


class Failure(Exception):
    """A program gave no result. The text is short enough for the table."""


class Rig:
    def __init__(self, folder, patchflow, repeats):
        self.folder, self.patchflow, self.repeats = folder, patchflow, repeats
        self.processors = sorted(os.sched_getaffinity(0))
        self.was_busy = False  # set when even the quickest of some runs had to share its core
        (folder / "results").mkdir(parents=True, exist_ok=True)

    def once(self, command, *, cwd=None, cores=1, limit=TIME_LIMIT, keep=True):
        """The seconds (`wall`, `cpu`, and `solve` and `load` if it says), `memory` in MiB, `steps`,
        and the text of `out` and `err`."""
        def confine():
            os.sched_setaffinity(0, self.processors[-cores:])
            resource.setrlimit(resource.RLIMIT_CPU, (limit, limit + 1))
            resource.setrlimit(resource.RLIMIT_AS, (MEMORY_LIMIT, MEMORY_LIMIT))
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))

        with tempfile.NamedTemporaryFile("r") as usage, tempfile.TemporaryFile("w+") as out:
            process = subprocess.run(
                [self.folder / "measure", usage.name, *map(str, command)], cwd=cwd,
                stdout=out if keep else subprocess.DEVNULL, stderr=subprocess.PIPE, text=True,
                errors="replace", preexec_fn=confine, env={**os.environ, **ONE_THREAD})
            if process.returncode:
                raise Failure(why_failed(process, limit))
            out.seek(0)
            return {**read_usage(usage.read()), **read_stats(process.stderr), "out": out.read(),
                    "err": process.stderr}

    def best(self, command, first=None, **options):
        """The quickest of several runs: `repeats` of a short one, fewer of a long, more of a tiny
        one. `first` is a run already made."""
        runs = [first or self.once(command, **options)]
        while self.wants_more(len(runs), sum(run["wall"] for run in runs)):
            runs.append(self.once(command, **options))
        least = {key: min(run[key] for run in runs)
                 for key in ("wall", "cpu", "solve", "load") if key in runs[0]}
        self.was_busy |= least["wall"] > 1.2 * least["cpu"] + 0.005
        return {**runs[0], **least, "runs": len(runs)}

    def wants_more(self, count, seconds):
        if self.repeats == 1:
            return False
        return (count < self.repeats and seconds < self.repeats) or (count < 50 and seconds < 0.5)

    def store(self, name, row):
        kept = {key: value for key, value in row.items() if key not in ("out", "err")}
        (self.folder / "results" / f"{name}.json").write_text(json.dumps(kept))

    def stored(self, name):
        path = self.folder / "results" / f"{name}.json"
        return json.loads(path.read_text()) if path.exists() else None


def read_usage(text):
    wall, cpu, kibibytes = map(float, text.split())
    return {"wall": wall, "cpu": cpu, "memory": kibibytes / 1024}


def read_stats(text):
    stats = {name: float(seconds)
             for name, seconds in re.findall(r"^(solve|load) time: +(\S+) s", text, re.MULTILINE)}
    if methods := re.findall(r"(\w+) \((\d+) steps?\)", text):
        stats["steps"] = sum(int(steps) for _, steps in methods)
        stats["method"] = "auto: " + " and ".join(method for method, _ in methods)
    return stats


def why_failed(process, limit):
    if process.returncode == 128 + signal.SIGXCPU:
        return f"not finished in {limit} s"
    say(f"{Path(process.args[2]).name} ended with {process.returncode}: {process.stderr[-400:]}")
    if re.search("MemoryError|bad_alloc|cannot allocate|memory", process.stderr):
        return f"needs over {MEMORY_LIMIT >> 30} GiB"
    return "failed"


def say(text):
    print(text, file=sys.stderr, flush=True)
