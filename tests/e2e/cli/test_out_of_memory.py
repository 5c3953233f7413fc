"""Under any limit on its address space, a command works or says that memory ran out."""
import resource

import pytest

GRID = """
    tables: {cells: {grid: [35, 35]}, edges: {neighbours: cells}}
    stocks: {n: {for: c in cells, initial: c.x}}
    flows:
      move: {for: e in edges, from: "n[e.from]", to: "n[e.to]", rate: "n[e.from] - n[e.to]"}
    run: {stop: 0.001, select: ["n[1_1]"]}
"""
NOT_LOADED = 127  # the loader's own failure


def limited(patchflow, kibibytes, *arguments):
    return patchflow(*arguments, status=None, preexec_fn=lambda: resource.setrlimit(
        resource.RLIMIT_AS, (kibibytes * 1024,) * 2))


@pytest.mark.parametrize("command", [
    "run grid.yaml --method adams", "run grid.yaml --method bdf", "lyapunov chaos --stop 1",
    "batch fox_migration --stop 1 --jobs 1", "equilibria sharks", "plot chaos --stop 1 -o a.png"])
def test_running_out_of_memory_is_an_error(patchflow, command):
    if b"__asan_init" in patchflow.program.read_bytes():
        pytest.skip("AddressSanitizer reserves terabytes")
    patchflow.write("grid.yaml", GRID)
    unlimited = patchflow(*command.split(), status=None).status
    kibibytes, refusals = 4000, 0
    while (result := limited(patchflow, kibibytes, *command.split())).status != unlimited:
        assert result.status == NOT_LOADED or result.status == 1 and result.says("out of memory")
        refusals += result.status == 1
        kibibytes += kibibytes // (100 if refusals < 40 else 12)
    assert refusals > 0
