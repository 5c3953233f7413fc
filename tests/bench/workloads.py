"""The work on which patchflow is compared with its peers.

patchflow reads YAML. A peer is started in a folder that holds the same problem as plain numbers:
`initial`, `times`, `integers` (the shape), `parameters` (a line for each scenario) and `columns`
(the stocks to report, from 0). It prints those stocks for each scenario and each time after the
first, and says on standard error "solve time: X s" and perhaps "load time: X s".
"""
import bisect
import dataclasses
import itertools
import math
import random
import shutil
from pathlib import Path

import food_web

MODELS = Path(__file__).resolve().parent / "workloads"
SPECIES = ("rabbits", "foxes", "wolves")
AT_REST = (400 / 17, 35 / 17, 30 / 17)  # the equilibrium of three_tier_disease


@dataclasses.dataclass
class Workload:
    name: str
    title: str
    kind: str  # which rates the peers use
    command: list  # for patchflow
    columns: dict  # the index of each stock that is compared, by its name in patchflow
    initial: list
    times: list
    integers: list
    parameters: list
    stride: int = 1  # only every so many scenarios of the whole are kept
    uses_api: bool = False  # `command` is for repeat.c, which is run as a peer is

    def write(self, folder):
        folder.mkdir(parents=True, exist_ok=True)
        files = {"initial": [self.initial], "times": [self.times], "integers": [self.integers],
                 "parameters": self.parameters, "columns": [self.columns.values()]}
        for name, rows in files.items():
            (folder / name).write_text("".join(" ".join(map(repr, row)) + "\n" for row in rows))

    def shortened(self):
        """A sample of the scenarios, which all cost about the same. One long run stays whole."""
        stride = 21 if len(self.parameters) > 1 else 1
        return dataclasses.replace(self, parameters=self.parameters[::stride], stride=stride)


def spaced(low, high, count):
    return [low + (high - low) * i / (count - 1) for i in range(count)]


def sweep():
    names = [f"r{region}.{species}" for species in SPECIES for region in (11, 12, 21, 22)]
    return Workload(
        "sweep", "2,000 scenarios of four regions", "sweep", ["batch", MODELS / "sweep.yaml"],
        columns={name: i for i, name in enumerate(names)},
        initial=[value for rest in AT_REST for value in (rest, 10, 10, 10)],
        times=[0, 200], integers=[4],
        parameters=[[mu, alpha] for mu in spaced(0.01, 0.2, 50)
                    for alpha in spaced(0.08, 0.12, 40)])


def repeated(name, title, model, inputs, **problem):
    """The model is solved for one scenario after another, as in a fit."""
    options = [("stop", 200), *(("input", path) for path in inputs),
               *(("select", column) for column in problem["columns"])]
    return Workload(name, title, command=[model, *itertools.chain(*options)], uses_api=True,
                    times=spaced(0, 200, 21), **problem)


def three():
    return repeated(
        "three", "3 stocks, solved 500 times", "three_tier_disease", ["breeding.alpha"],
        kind="region", columns={name: i for i, name in enumerate(SPECIES)}, initial=[10] * 3,
        integers=[1], parameters=[[alpha] for alpha in spaced(0.08, 0.12, 500)])


def twelve():
    whole = sweep()
    return repeated(
        "twelve", "12 stocks, solved 500 times", "four_regions", ["fox_mu", "r12.breeding.alpha"],
        kind="sweep", columns=whole.columns, initial=whole.initial, integers=whole.integers,
        parameters=whole.parameters[::4])


def first_rabbits(x, y):
    return 10 + 5 * math.sin(0.7 * x + 1.3 * y)


def grid(name, title, side, mu):
    places = range(1, side + 1)
    rabbits = [first_rabbits(x, y) for y in places for x in places]
    return Workload(
        name, title, "grid",
        ["run", MODELS / "grid.yaml", "--set", f"side={side}", "--set", f"mu={mu}", "--stats"],
        columns={f"region[1_1].{species}": i * side**2 for i, species in enumerate(SPECIES)},
        initial=rabbits + [10] * (2 * side**2), times=spaced(0, 200, 21), integers=[side],
        parameters=[[mu]])


def irregular(folder, side=100):
    """The landscape from two CSV files in random order. The integers are the count of sites, where
    each one's list of neighbours begins, and those lists."""
    sites = list(itertools.product(range(1, side + 1), repeat=2))
    borders = [((x, y), other) for x, y in sites for other in ((x + 1, y), (x, y + 1))
               if max(other) <= side]
    for rows in (sites, borders):
        random.Random(1).shuffle(rows)
    folder.mkdir(parents=True, exist_ok=True)
    for name in ("grid.yaml", "irregular.yaml"):
        shutil.copy(MODELS / name, folder)
    (folder / "plots.csv").write_text(
        "name,x,y\n" + "".join(f"{x}_{y},{x},{y}\n" for x, y in sites))
    (folder / "borders.csv").write_text(
        "from,to\n" + "".join("{}_{},{}_{}\n".format(*a, *b) for a, b in borders))
    count, number = len(sites), {site: i for i, site in enumerate(sites)}
    links = sorted((number[a], number[b]) for pair in borders for a, b in (pair, pair[::-1]))
    return Workload(
        "irregular", "The same from CSV files in random order", "sites",
        ["run", folder / "irregular.yaml", "--stats"],
        columns={f"region[1_1].{species}": i * count + number[1, 1]
                 for i, species in enumerate(SPECIES)},
        initial=[first_rabbits(*site) for site in sites] + [10] * (2 * count),
        times=spaced(0, 200, 21), parameters=[[0.05]],
        integers=[count] + [bisect.bisect(links, (site,)) for site in range(count + 1)]
        + [other for _, other in links])


def web(folder):
    """The integers are the count of species, where each list of links begins, and the species at
    the other end of each link. The lists are each species' diet, and then each one's enemies.
    The parameters are net growth, crowding, handling and efficiency, and then the attack rates."""
    food_web.write(folder)
    traits, links = food_web.read(folder)
    count = food_web.SPECIES
    lists = links + sorted((count + prey, eater, rate) for eater, prey, rate in links)
    first = [bisect.bisect(lists, (owner,)) for owner in range(2 * count + 1)]
    growth = [r - mortality for r, mortality in zip(traits["r"], traits["mortality"])]
    crowding = [r / K if r else zeta
                for r, K, zeta in zip(traits["r"], traits["K"], traits["crowding"])]
    return Workload(
        "web", f"A food web of {count} species and {len(links):,} links", "web",
        ["run", folder / "web.yaml", "--stats"],
        columns={f"biomass[s{i + 1}]": i for i in range(count)},
        initial=traits["biomass"], times=spaced(0, 500, 101),
        integers=[count] + first + [other for _, other, _ in lists],
        parameters=[growth + crowding + traits["handling"] + traits["efficiency"]
                    + [rate for _, _, rate in lists]])


def all_workloads(folder):
    return [sweep(), grid("landscape", "A landscape of 30,000 stocks", 100, 0.05),
            irregular(folder / "irregular"),
            grid("stiff", "A stiff landscape of 3,072 stocks", 32, 100), web(folder / "web"),
            three(), twelve()]
