"""The JSON Schema accepts what the engine accepts, and both reject the same misspelt keys."""
import copy
import json
import re
from pathlib import Path

import jsonschema
import pytest
import yaml
from workbook_files import xlsx

REPOSITORY = Path(__file__).resolve().parents[3]
SCHEMA = json.loads((REPOSITORY / "schemas" / "component.schema.json").read_text(encoding="utf-8"))
VALIDATOR = jsonschema.Draft7Validator(SCHEMA)
BUNDLED = sorted(path for folder in ("components", "systems")
                 for path in (REPOSITORY / folder).glob("*.yaml")
                 if "system" not in yaml.safe_load(path.read_bytes()))  # a study has its own schema

# A working model with every key of the language.
EVERY_KEY = yaml.safe_load("""
format: 1
doc: Every key.
extends: lotka_volterra
libraries: {eco: {git: eco.git, tag: v1}}
tests: {lasts: {with: {}, expect: foxes > 0, doc: A test}}
components:
  leak:
    ports: {source: {doc: What leaks}}
    flows: {loss: {from: source, rate: source}}
  thinning:
    tables: {sites: }
    ports: {n: {for: s in sites}}
ports: []
parameters:
  k: {value: 1, min: 0, max: 2, unit: 1/day, doc: A rate}
  area: {value: s.area, for: s in sites}
functions:
  half: {of: [x], value: x / 2, doc: Half}
conserve:
  cubs: {total: "sum(n[*])", except: [growing, leaving, drain, cull, rescue], doc: All cubs}
tables:
  sites: {file: sites.csv, key: site, doc: Sites, coordinates: [area, area], dates: dmy,
          missing: [-99]}
  counts: {file: book.xlsx, sheet: S}
  bare: {matrix: bare.csv, rows: sites, columns: sites}
  ages: {range: [1, 3]}
  cells: {grid: [2, 2]}
  edges: {neighbours: cells, wrap: true, diagonal: false}
  borders: {neighbors: cells}
  links: {within: 1, of: cells}
  diet: {matrix: diet.csv}
lookups:
  rain: {file: rain.csv, x: year, y: mm, doc: Rain, dates: dmy, missing: [-99],
         for: s in sites, where: {year: 0}}
  snow: {file: book.xlsx, sheet: S}
  season: {points: [[0, 1], [1, 2], [2, 1]], between: step, repeat: true}
stocks:
  n: {initial: 1, steady: false, unit: fox, negative: allow, doc: Cubs, for: s in sites,
      continuous: true}
random:
  r1: {normal: [0, 1], every: 1, autocorrelation: 0.5, range: 2, for: c in cells, unit: K, doc: D}
  r2: {uniform: [0, 1]}
  r3: {loguniform: [1, 2]}
  r4: {lognormal: [0, 1]}
  r5: {triangular: [0, 1, 2]}
  r6: {beta: [1, 2]}
  r7: {gamma: [1, 2]}
variables:
  twice: {value: "2 * n[s]", unit: fox, doc: Double, for: s in sites}
flows:
  growing: {from: "n[s]", to: foxes, rate: "k * n[s]", doc: Growing up, for: s in sites}
  leaving: {from: "n[north]", to: {foxes: rest}, rate: half(k)}
  born: {to: foxes, rate: 2, back: 1, amount: 2}
  twin: {to: foxes, with: born}
parts:
  drain: {use: leak, source: "n[s]", doc: Losses, for: s in sites}
events:
  cull: {every: 1, at: 1, until: 2, set: {"n[s]": 0}, doc: A cull, for: s in sites,
         together: true}
  rescue: {when: foxes < 1, move: {from: "n[north]", to: foxes, amount: 1}}
  fire: {rate: 0.1, set: {foxes: 1}}
run: {start: 0, stop: 2, every: 1, method: auto, rtol: 1.0e-6, atol: 1.0e-9, select: [foxes],
      dt: 0.5, unit: day, origin: "2020-01-01", seed: 3}
""")
DATA = {"book.xlsx": xlsx({"S": [["x", "y"], [0, 1]]}), "bare.csv": "1\n",
        "sites.csv": "site,area\nnorth,1\n", "diet.csv": ",a,b\na,0,1\nb,0,0\n",
        "patchflow.lock": "{format: 1, libraries: {eco: {git: eco.git, tag: v1, commit: abc}}}",
        "libraries/eco/.patchflow-commit": "abc",
        "rain.csv": "year,mm\n0,1\n1,2\n"}


def resolve(schema):
    """The schema that a reference leads to, bare or wrapped to carry a description."""
    reference = schema.get("allOf", [schema])[0].get("$ref")
    if reference is None:
        return schema
    return SCHEMA if reference == "#" else SCHEMA["definitions"][reference.split("/")[-1]]


def keys_of(node, schema=SCHEMA, path=()):
    """The path of each key that is the language's and not a name, with the key's schema."""
    schema = resolve(schema)
    for key, value in node.items() if isinstance(node, dict) else ():
        own = schema.get("properties", {}).get(key)
        if own:
            yield path + (key,), own
        yield from keys_of(value, own or schema["additionalProperties"], path + (key,))


def schemas_of_keys(schema):
    """The name and schema of each key that the schema knows, at any level."""
    yield from schema.get("properties", {}).items()
    for group in ("properties", "definitions"):
        for inner in schema.get(group, {}).values():
            yield from schemas_of_keys(inner)


def with_key_renamed(path, name):
    model = node = copy.deepcopy(EVERY_KEY)
    for step in path[:-1]:
        node = node[step]
    node[name] = node.pop(path[-1])
    return model


def check(patchflow, model, status):
    for name, text in DATA.items():
        patchflow.write(name, text)
    text = model if isinstance(model, str) else yaml.safe_dump(model, sort_keys=False)
    return patchflow.model(text, command="check", status=status)


KEY_PATHS = [path for path, _ in keys_of(EVERY_KEY)]
# Which other keys a part has depends on its component, so only the engine can tell.
STRICT_PATHS = [path for path in KEY_PATHS if path[:2] != ("parts", "drain")]


def test_the_schema_is_valid():
    jsonschema.Draft7Validator.check_schema(SCHEMA)


def test_every_key_has_hover_text():
    assert [key for key, schema in schemas_of_keys(SCHEMA) if not schema.get("description")] == []


@pytest.mark.parametrize("path", BUNDLED, ids=lambda path: f"{path.parent.name}/{path.name}")
def test_bundled_files_are_valid(path):
    VALIDATOR.validate(yaml.safe_load(path.read_text(encoding="utf-8")))


def test_the_sample_has_every_key_of_the_schema():
    used = {id(schema) for _, schema in keys_of(EVERY_KEY)}
    assert [key for key, schema in schemas_of_keys(SCHEMA) if id(schema) not in used] == []


def test_both_accept_every_key(patchflow):
    VALIDATOR.validate(EVERY_KEY)
    assert "error" not in check(patchflow, EVERY_KEY, status=0).err


@pytest.mark.parametrize("path", STRICT_PATHS, ids=".".join)
def test_both_reject_a_misspelt_key(patchflow, path):
    misspelt = path[-1] + path[-1][-1]
    model = with_key_renamed(path, misspelt)
    assert any(error.validator == "additionalProperties" and misspelt in error.message
               for error in VALIDATOR.iter_errors(model))
    assert check(patchflow, model, status=1).says(f"unknown key '{misspelt}'")


@pytest.mark.parametrize("path", sorted({path[:-1] for path in STRICT_PATHS}),
                         ids=lambda path: ".".join(path) or "top")
def test_both_know_the_same_keys(patchflow, path):
    """The engine lists its keys when it has nothing to suggest."""
    model = node = copy.deepcopy(EVERY_KEY)
    schema = SCHEMA
    for step in path:
        node = node[step]
        schema = resolve(schema.get("properties", {}).get(step) or schema["additionalProperties"])
    node["zzzzzz"] = 1
    listed = re.search(r"a key here is (.*)", check(patchflow, model, status=1).err)
    assert set(re.findall(r"'(\w+)'", listed[1])) == set(schema["properties"])


@pytest.mark.parametrize("key", ["use", "for", "doc", "source"])
def test_the_engine_rejects_a_misspelt_key_of_a_part(patchflow, key):
    misspelt = key + key[-1]
    model = with_key_renamed(("parts", "drain", key), misspelt)
    assert check(patchflow, model, status=1).says(f"'{misspelt}'")


@pytest.mark.parametrize("text", [
    "stocks: {lièvres: 1, _n2: 1e-3}",
    "stocks:\nflows: []\nparameters: {}\ncomponents:\n",
    "parameters: {a: true, b: 2 * a}\nvariables: {v: b}",
    "tables: {a: sites.csv, b: [north, 2], c: [{name: fox, r: 1}, {name: hare}]}",
    "lookups: {a: rain.csv, b: [[0, 1e-3], [1, 2]]}",
    "parts: {north: {use: lotka_volterra, foxes: {initial: 4}, breeding.alpha: 0.2}}",
    "extends: lotka_volterra\nparts: {fox_hunt: null}\nstocks: {foxes: {unit: null}}",
    "stocks: {n: 1}\nevents: {e: {at: [1, 2], set: {n: 0}}}\nrun: {stop: 3, select: n}",
])
def test_both_accept_the_short_forms(patchflow, text):
    VALIDATOR.validate(yaml.safe_load(text))
    assert "error" not in check(patchflow, text, status=0).err


@pytest.mark.parametrize("text", [
    "format: 2",
    "system: four_regions",
    "stocks: {time: 1}",
    "stocks: {2nd: 1}",
    "parameters: {birth-rate: 1}",
    "stocks: [n]",
    "stocks: {n: {initial: 1, negative: never}}",
    "ports: [a, a]",
    "flows: {f: 1}",
    "parts: {p: predation}",
    "tables: {t: {grid: [1, 2, 3]}}",
    "lookups: {f: {points: [[0, k]]}}",
    "lookups: {f: {points: [[0, 1]], between: cubic}}",
    "stocks: {n: 1}\nevents: {e: {at: 1, move: {from: n, amount: 1}}}",
    "run: {stop: 1, method: rk4}",
])
def test_both_reject_a_wrong_value(patchflow, text):
    assert not VALIDATOR.is_valid(yaml.safe_load(text))
    assert check(patchflow, text, status=1).says("model.yaml:", "error")
