"""Writes the stored results as Markdown."""
import os
import platform
import re
import subprocess
from pathlib import Path

from compare import are_equal
from peers import PEERS
from measures import MEASURES

# How many times as fast as each peer patchflow is meant to be.
TARGETS = {"sweep": {"hand": 1 / 2, "desolve": 10},
           "landscape": {"hand": 1 / 1.8, "scipy": 1.5},
           "irregular": {**{peer.name: 1 for peer in PEERS}, "hand": 1 / 4},
           "stiff": {peer.name: 8 for peer in PEERS},
           "web": {"hand": 1 / 2.5, "desolve": 1.5},
           "three": {"hand": 1 / 2, "desolve": 6},
           "twelve": {"hand": 1 / 3.5, "desolve": 6}}
COLUMNS = ["Solver", "Method", "rtol, atol", "Error", "Process", "Compile, load", "Solve", "Memory",
           "Ratio", "Target"]
MARKED = re.compile(r"(?<=<!-- begin results -->\n).*(?=<!-- end results -->)", re.DOTALL)


def markdown(header, rows):
    lines = [header, ["---"] * len(header)]
    lines += [row + [""] * (len(header) - len(row)) for row in rows]
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def number(value):
    return f"{value:.3g}" if value < 999 else f"{value:,.0f}"


def seconds(value):
    return f"{number(value)} s" if value >= 1 else f"{number(1000 * value)} ms"


def caveat(row):
    return " (busy machine)" if row.get("was_busy") else ""


def measured_cells(row):
    tolerances = ", ".join(f"{row[key]:.0e}" for key in ("rtol", "atol") if key in row)
    preparing = " + ".join(seconds(row[key]) for key in ("compile", "load") if key in row)
    return [row["method"], tolerances, f"{row['error']:.1e}",
            seconds(row["wall"]) + caveat(row), preparing,
            seconds(row["solve"]), f"{number(row['memory'])} MiB"]


def ratio_text(ratio):
    return number(ratio) if ratio >= 1 else f"1 / {number(1 / ratio)}"


def ratio_cells(workload, name, row, ours):
    """Hand-written C has next to nothing to load, so there the whole processes are compared."""
    key = "cpu" if name == "hand" and not workload.uses_api else "solve"
    doubt = "" if are_equal(row["error"], ours["error"]) else " (errors differ)"
    target = TARGETS[workload.name].get(name)
    return [ratio_text(row[key] / ours[key]) + doubt, ratio_text(target) if target else ""]


def comparison(rig, workload):
    ours = rig.stored(f"{workload.name}.patchflow")
    peers = [(peer.name, peer.title) for peer in PEERS if workload.name in peer.methods]
    rows = []
    for name, title in [("patchflow", "**patchflow**")] + peers:
        row = rig.stored(f"{workload.name}.{name}") or {"failure": "not run"}
        cells = [row["failure"]] if "failure" in row else measured_cells(row)
        if name != "patchflow" and "solve" in row and "solve" in (ours or {}):
            cells += ratio_cells(workload, name, row, ours)
        rows.append([title] + cells)
    return f"### {workload.title}\n\n{markdown(COLUMNS, rows)}"


def headline(rig, workloads):
    """The solve times alone, for the README."""
    titles = {"patchflow": "patchflow",
              **{peer.name: peer.title for peer in PEERS if peer.name != "roadrunner"}}

    def cell(workload, name):
        row = rig.stored(f"{workload.name}.{name}") or {}
        return seconds(row["solve"]) if "solve" in row else ""

    return markdown(["Work", *titles.values()],
                    [[work.title] + [cell(work, name) for name in titles] for work in workloads])


def figure_cells(figure, row):
    bounds = {"at most": figure["at_most"], "at least": figure["at_least"]}
    return [figure["what"], f"{number(figure['value'])} {figure['unit']}{caveat(row)}",
            figure["detail"],
            ", ".join(f"{word} {number(bound)}" for word, bound in bounds.items() if bound)]


def scaling(rig):
    rows = []
    for name in MEASURES:
        row = rig.stored(name) or {"failure": "not run"}
        rows += [figure_cells(figure, row) for figure in row.get("figures", [])]
        rows += [[name, row["failure"]]] if "failure" in row else []
    header = ["Measure", "Result", "From", "Target"]
    return f"### Other measures\n\n{markdown(header, rows)}"


def output_of(*command):
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout.strip()


def machine(rig):
    names = re.findall(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    packages = output_of(rig.folder / "venv/bin/python", "-c", (
        "from importlib.metadata import version\n"
        "print(*(f'{n} {version(n)}' for n in ('libRoadRunner', 'SciPy', 'Numba')), sep=', ')"))
    desolve = output_of("Rscript", "-e", "cat(format(packageVersion('deSolve')))")
    return (f"Hardware: {names[0] if names else platform.machine()}, {os.cpu_count()} processors, "
            f"{memory:.0f} GiB. System: {platform.freedesktop_os_release()['PRETTY_NAME']}.\n"
            f"Versions: SUNDIALS {output_of(rig.folder / 'peer-cvode', '--version')}, "
            f"deSolve {desolve}, {packages}.\n")


def results(rig, workloads):
    return "\n".join([machine(rig), *(comparison(rig, work) for work in workloads), scaling(rig)])


def publish(text, page):
    content, count = MARKED.subn(lambda _: f"\n{text}\n", page.read_text())
    if count != 1:
        raise SystemExit(f"{page} has no marked place for the results")
    page.write_text(content)
