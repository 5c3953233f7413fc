"""Measures patchflow and its peers, and prints a table. `make bench BENCH="..."` runs this."""
import argparse
from pathlib import Path

import table
from compare import Comparison, are_equal, record_choice
from peers import HERE, PEERS, SLOW
from rig import Failure, Rig, say
from measures import MEASURES
from workloads import all_workloads

WORKLOADS = list(table.TARGETS)
CONTENDERS = ["patchflow"] + [peer.name for peer in PEERS]
PAGE, README = HERE.parents[1] / "docs" / "performance.md", HERE.parents[1] / "README.md"


def read_arguments():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="holds the peers and the results")
    parser.add_argument("patchflow", type=Path)
    parser.add_argument("names", nargs="*", help="narrows the work to some of: " + ", ".join(
        WORKLOADS + list(MEASURES) + CONTENDERS))
    parser.add_argument("--repeats", type=int, default=3, help="runs to take the quickest of")
    for flag, text in {
        "slow": "also run the pairs that take minutes",
        "missing": "keep the stored rows, except peers whose error is no longer equal",
        "table": "run nothing, and print the stored rows",
        "publish": "write the tables into the docs, and the tolerances into choices.json",
        "search": "try each peer's methods, and record the quickest in choices.json",
    }.items():
        parser.add_argument(f"--{flag}", action="store_true", help=text)
    arguments = parser.parse_intermixed_args()
    if unknown := set(arguments.names) - {*WORKLOADS, *MEASURES, *CONTENDERS}:
        parser.error(f"unknown: {', '.join(sorted(unknown))}; see --help")
    return arguments


def chosen(names, among):
    """Those that are named, or all if none is."""
    return [name for name in among if name in names] or among


class Session:
    def __init__(self, arguments):
        self.arguments = arguments
        self.rig = Rig(arguments.folder.absolute(), arguments.patchflow.absolute(),
                       1 if arguments.search else arguments.repeats)
        self.workloads = all_workloads(self.rig.folder)
        self.work = chosen(arguments.names, WORKLOADS + list(MEASURES))
        self.contenders = chosen(arguments.names, CONTENDERS)

    def record(self, name, measure, is_wanted=True, error=None):
        """The stored row, after measuring it if it is wanted or needed."""
        row = self.rig.stored(name)
        is_stale = row and error and not are_equal(row.get("error", error), error)
        if not row or is_stale or (is_wanted and not self.arguments.missing):
            say(f"measuring {name}")
            self.rig.was_busy = False
            try:
                row = {**measure(), "was_busy": self.rig.was_busy}
            except Failure as failure:
                row = {"failure": str(failure)}
            self.rig.store(name, row)
        return row

    def peers(self, workload, slow):
        return [peer for peer in PEERS
                if peer.name in self.contenders and workload.name in peer.methods
                and ((workload.name, peer.name) in SLOW) == slow]

    def compare(self, workload, slow):
        comparison = Comparison(self.rig, workload)
        is_wanted = "patchflow" in self.contenders and not slow
        ours = self.record(f"{workload.name}.patchflow", comparison.patchflow, is_wanted)
        error = ours.get("error")
        for peer in self.peers(workload, slow) if error else []:
            self.record(f"{workload.name}.{peer.name}", lambda: comparison.peer(peer, error),
                        error=error)

    def search(self, workload, slow):
        if peers := self.peers(workload, slow):
            comparison = Comparison(self.rig, workload.shortened())
            ours = comparison.patchflow()
            say(f"{workload.name}, patchflow: {ours['cpu']:.3g} s, error {ours['error']:.2g}")
            for peer in peers:
                comparison.search(peer, ours["error"])

    def run(self):
        perform = self.search if self.arguments.search else self.compare
        workloads = [workload for workload in self.workloads if workload.name in self.work]
        for workload in workloads:
            perform(workload, slow=False)
        if "patchflow" in self.contenders and not self.arguments.search:
            for name in filter(self.work.__contains__, MEASURES):
                self.record(name, lambda: {"figures": MEASURES[name](self.rig)})
        for workload in workloads if self.arguments.slow else []:
            perform(workload, slow=True)

    def record_tolerances(self):
        """With these, the next benchmark reaches an equal error at the first try."""
        for name in (f"{work.name}.{peer.name}" for work in self.workloads for peer in PEERS):
            if "solve" in (row := self.rig.stored(name) or {}):
                record_choice(name, row)


def main():
    arguments = read_arguments()
    session = Session(arguments)
    if not arguments.table:
        session.run()
    if not arguments.search:
        text = table.results(session.rig, session.workloads)
        print(text)
        if arguments.publish:
            table.publish(text, PAGE)
            table.publish(table.headline(session.rig, session.workloads), README)
            session.record_tolerances()


if __name__ == "__main__":
    main()
