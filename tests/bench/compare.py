"""Runs patchflow and its peers on one workload, at equal error."""
import csv
import hashlib
import io
import json
import math

from peers import HERE, REFERENCES
from rig import TIME_LIMIT, Failure, read_usage, say

CHOICES = HERE / "choices.json"
EQUAL = 3  # errors within this factor count as equal
REFERENCE_RTOL, REFERENCE_ATOL = 1e-12, 1e-16
ATOL_SHARES = (1e-3, 1)  # of rtol: nearly relative control, and mixed
CLOSE = 1.7  # times within this factor might be told apart by noise alone
MOST_TRIES, LOOSEST, TIGHTEST = 5, 1e-3, 1e-13


def are_equal(error, other):
    return other / EQUAL <= error <= other * EQUAL


def error_of(rows, reference):
    """The root mean square of the errors, each as a share of the largest value in its column."""
    if len(rows) != len(reference) or not all(math.isfinite(sum(row)) for row in rows):
        raise Failure("failed")
    peaks = [max(map(abs, column)) for column in zip(*reference)]
    shares = [(value - true) / peak for row, true_row in zip(rows, reference)
              for value, true, peak in zip(row, true_row, peaks, strict=True)]
    return math.hypot(*shares) / math.sqrt(len(shares))


def read_choices():
    return json.loads(CHOICES.read_text()) if CHOICES.exists() else {}


def record_choice(name, run):
    choices = {**read_choices(), name: {key: run[key] for key in ("method", "rtol", "atol")}}
    lines = [f"  {json.dumps(name)}: {json.dumps(choices[name])}" for name in sorted(choices)]
    CHOICES.write_text("{\n" + ",\n".join(lines) + "\n}\n")


def quickest(runs, error):
    """A run that is too accurate could only be quicker still, so it stays in the race."""
    return min(runs, key=lambda run: (run["error"] > EQUAL * error, run["solve"]))


class Comparison:
    def __init__(self, rig, workload):
        self.rig, self.workload = rig, workload
        self.folder = rig.folder / "problems" / f"{workload.name}-{workload.stride}"
        workload.write(self.folder)
        self.reference = self.find_reference()

    def peer_rows(self, text):
        values, width = list(map(float, text.split())), len(self.workload.columns)
        return [values[i:i + width] for i in range(0, len(values), width)]

    def find_reference(self):
        """It is kept under a digest of the problem, and so is never stale."""
        peer, method = REFERENCES[self.workload.name]
        work = self.workload
        problem = (work.initial, work.times, work.integers, work.parameters, work.columns, method)
        path = self.folder / f"reference-{hashlib.sha1(repr(problem).encode()).hexdigest()}"
        if not path.exists():
            say(f"{work.name}: computing the reference")
            command = peer.command(self.rig.folder, work, method, REFERENCE_RTOL, REFERENCE_ATOL)
            path.write_text(self.rig.once(command, cwd=self.folder)["out"])
        return self.peer_rows(path.read_text())

    def through_api(self):
        run = self.rig.best([self.rig.folder / "repeat", *self.workload.command], cwd=self.folder)
        return {"method": "auto", **run, "rtol": 1e-8,
                "error": error_of(self.peer_rows(run["out"]), self.reference)}

    def patchflow(self):
        if self.workload.uses_api:
            return self.through_api()
        run = self.rig.best([self.rig.patchflow, *self.workload.command])
        rows = [[float(row[name]) for name in self.workload.columns]
                for row in csv.DictReader(io.StringIO(run["out"])) if row.get("time") != "0"]
        if "solve" in run:
            run["load"] = max(run["wall"] - run["solve"], 0)
        return {"method": "auto", "solve": run["wall"], **run, "rtol": 1e-8,
                "error": error_of(rows[::self.workload.stride], self.reference)}

    def command(self, peer, setting):
        return peer.command(self.rig.folder, self.workload, setting["method"], setting["rtol"],
                            setting["atol"])

    def attempt(self, peer, setting, limit):
        run = self.rig.once(self.command(peer, setting), cwd=self.folder, limit=limit)
        run.update(setting, error=error_of(self.peer_rows(run["out"]), self.reference))
        say(f"{self.workload.name}, {peer.name}, {run['method']}, rtol {run['rtol']:g}, "
            f"atol {run['atol']:g}: solve {run['solve']:.3g} s, error {run['error']:.2g}")
        return run

    def match(self, peer, setting, error, limit=TIME_LIMIT, beaten_at=math.inf):
        """Moves the tolerances until the error is equal to the one given, or as near as it gets."""
        runs = [self.attempt(peer, setting, limit)]
        while len(runs) < MOST_TRIES and not are_equal(runs[-1]["error"], error):
            last = runs[-1]
            if last["error"] > error and last["solve"] > beaten_at:
                break
            # Aim on the loose side, which is the cheap one for the peer.
            wanted = last["rtol"] * min(max(1.5 * error / last["error"], 0.01), 100)
            rtol = float(f"{min(max(wanted, TIGHTEST), LOOSEST):.0e}")
            if any(run["rtol"] == rtol for run in runs):
                break
            atol = float(f"{rtol * last['atol'] / last['rtol']:.0e}")
            runs.append(self.attempt(peer, {**setting, "rtol": rtol, "atol": atol}, limit))
        return min(runs, key=lambda run: abs(math.log(run["error"] / error)))

    def peer(self, peer, error):
        """The recorded method, at the tolerances that last gave an equal error."""
        name = f"{self.workload.name}.{peer.name}"
        untried = {"method": peer.methods[self.workload.name][0], "rtol": 1e-8, "atol": 1e-11}
        setting = read_choices().get(name, untried)
        earlier = self.rig.stored(name) or {}
        if earlier.get("method") == setting["method"] and are_equal(earlier["error"], error):
            setting = {key: earlier[key] for key in setting}
        run = self.match(peer, setting, error)
        run = self.rig.best(self.command(peer, run), first=run, cwd=self.folder)
        if peer.has_c_rates:
            run["compile"] = read_usage((self.rig.folder / "rates.usage").read_text())["cpu"]
        return run

    def candidates(self, peer, error):
        """A run of each method, and of the best with each kind of tolerance."""
        runs = []

        def consider(method, rtol, share):
            best = quickest(runs, error) if runs else {"cpu": math.inf, "solve": math.inf}
            limit = math.ceil(min(1.5 * best["cpu"] + best["solve"] + 1, TIME_LIMIT))
            setting = {"method": method, "rtol": rtol, "atol": float(f"{rtol * share:.0e}")}
            try:
                runs.append(self.match(peer, setting, error, limit, CLOSE * best["solve"]))
            except Failure as failure:
                say(f"{self.workload.name}, {peer.name}, {method}: {failure}")

        for method in peer.methods[self.workload.name]:
            consider(method, 1e-8, ATOL_SHARES[0])
        for share in ATOL_SHARES[1:] if runs else []:
            best = quickest(runs, error)
            consider(best["method"], best["rtol"], share)
        return runs

    def search(self, peer, error):
        """Records the peer's quickest setting. Short runs that are close are timed again."""
        runs = self.candidates(peer, error)
        if not runs:
            return
        best = quickest(runs, error)
        close = [run for run in runs if run is best or (
            run["solve"] <= CLOSE * best["solve"] and run["error"] <= EQUAL * error)]
        for run in close * 3 if len(close) > 1 and best["solve"] < 1 else []:
            again = self.rig.once(self.command(peer, run), cwd=self.folder)
            run["solve"] = min(run["solve"], again["solve"])
        name, best = f"{self.workload.name}.{peer.name}", quickest(close, error)
        record_choice(name, best)
        say(f"{name}: chose {best['method']}, solve {best['solve']:.3g} s")
