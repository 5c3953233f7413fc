"""The study schema accepts what the engine accepts, and both reject the same mistakes."""
import copy
import json
import re

import jsonschema
import pytest
import yaml
from conftest import REPOSITORY
from workbook_files import xlsx

SCHEMA, COMPONENT_SCHEMA = (
    json.loads((REPOSITORY / "schemas" / f"{kind}.schema.json").read_text(encoding="utf-8"))
    for kind in ("study", "component"))
VALIDATOR = jsonschema.Draft7Validator(SCHEMA)
BUNDLED = {path.stem: document for path in sorted((REPOSITORY / "systems").glob("*.yaml"))
           if "system" in (document := yaml.safe_load(path.read_text(encoding="utf-8")))
           and "observe" not in document}

MODEL = ("parameters: {a: 1, b: 1, c: 1, d: 1, e: 1, f: 1, g: 1, h: 1, k: 1, p: 1, q: 1}\n"
         "stocks: {n: 1}")
EVERY_KEY = yaml.safe_load("""
format: 1
doc: Every key.
system: model
set: {n: {initial: 2}}
run: {start: 0, stop: 1, every: 1, method: euler, dt: 1, rtol: 1.0e-6, atol: 1.0e-9, select: [n],
      unit: day, origin: "2020-01-01", seed: 3}
scenarios: {usual: {}, raised: {a: 2}}
table: {file: table.xlsx, sheet: S, dates: dmy}
choose: {q: [0, 1]}
maximize: m
minimize: m
subject_to: m > 0
sweep:
  c: {from: 1, to: 2, count: 2, log: true}
  k: [1]
sample:
  count: 1
  seed: 5
  method: sobol
  parameters:
    d: {uniform: [0, pi]}
    e: {loguniform: [1, 2]}
    f: {normal: [0, 1]}
    g: {lognormal: [0, 1]}
    h: {triangular: [0, 1, 2]}
    p: {beta: [1, 2]}
    q: {gamma: [1, 2]}
replicates: 1
metrics:
  m1: {final: n}
  m2: {min: n}
  m3: {max: n}
  m4: {mean: n}
  m5: {integral: n}
  m6: {first: n > 1}
  m7: {ever: n > 1}
""")


def resolve(schema):
    reference = schema.get("allOf", [schema])[0].get("$ref")
    return SCHEMA["definitions"][reference.split("/")[-1]] if reference else schema


def keys_of(node, schema=SCHEMA, path=()):
    """The path of each key that is the language's and not a name, with its map's schema."""
    schema = resolve(schema)
    for key, value in node.items() if isinstance(node, dict) else ():
        own = schema.get("properties", {}).get(key)
        if own:
            yield path + (key,), schema
        yield from keys_of(value, own or schema.get("additionalProperties", {}), path + (key,))


def copy_with_map(path):
    study = node = copy.deepcopy(EVERY_KEY)
    for step in path:
        node = node[step]
    return study, node


def run(patchflow, study, status):
    patchflow.write("model.yaml", MODEL)
    patchflow.write("table.xlsx", xlsx({"S": [["b"], [3]]}))
    patchflow.write("study.yaml", yaml.safe_dump(study, sort_keys=False))
    return patchflow("batch", "study.yaml", "--stop", 1, status=status)


KEYS = dict(keys_of(EVERY_KEY))
MAPS = {path[:-1]: schema for path, schema in KEYS.items()}


def test_the_schema_is_valid_and_has_hover_text():
    jsonschema.Draft7Validator.check_schema(SCHEMA)
    assert [path for path, schema in KEYS.items()
            if not schema["properties"][path[-1]].get("description")] == []


def test_run_has_the_keys_of_a_components():
    assert (SCHEMA["definitions"]["run"]["properties"].keys()
            == COMPONENT_SCHEMA["definitions"]["run"]["properties"].keys())


def test_bundled_studies_are_valid():
    assert {"fox_migration", "epidemic_uncertainty"} <= BUNDLED.keys()
    for study in BUNDLED.values():
        VALIDATOR.validate(study)


def test_both_accept_every_key(patchflow):
    known = {(id(schema), key) for schema in (SCHEMA, *SCHEMA["definitions"].values())
             for key in schema.get("properties", ())}
    assert {(id(schema), path[-1]) for path, schema in KEYS.items()} == known
    VALIDATOR.validate(EVERY_KEY)
    assert len(run(patchflow, EVERY_KEY, status=0).rows()) == 4


@pytest.mark.parametrize("path", KEYS, ids=".".join)
def test_both_reject_a_misspelt_key(patchflow, path):
    study, node = copy_with_map(path[:-1])
    misspelt = path[-1] + path[-1][-1]
    node[misspelt] = node.pop(path[-1])
    assert not VALIDATOR.is_valid(study)
    result = run(patchflow, study, status=1)
    assert result.says(f"unknown key '{misspelt}'", f"did you mean '{path[-1]}'")


@pytest.mark.parametrize("path", MAPS, ids=lambda path: ".".join(path) or "top")
def test_both_know_the_same_keys(patchflow, path):
    """The engine lists its keys when it has nothing to suggest."""
    study, node = copy_with_map(path)
    node["zzzzzz"] = node.pop(list(node)[-1])
    listed = re.search(r"a key here is (.*)", run(patchflow, study, status=1).err)
    assert set(re.findall(r"'(\w+)'", listed[1])) == set(MAPS[path]["properties"])


@pytest.mark.parametrize("text", [
    "format: 2",
    "system:",
    "set: [a]",
    "set: {a: [1, 2]}",
    "scenarios: [usual]",
    "scenarios: {usual: 1}",
    "table: [a]",
    "sweep: {a: 1}",
    "sweep: {a: []}",
    "sweep: {a: {from: 1, to: 2}}",
    "sweep: {a: {from: 1, to: 2, count: 2.5}}",
    "sweep: {a: {from: 1, to: 2, count: 2, log: 10}}",
    "sample: {count: 2}",
    "sample: {count: 0, parameters: {a: {uniform: [0, 1]}}}",
    "sample: {count: 2, seed: -1, parameters: {a: {uniform: [0, 1]}}}",
    "sample: {count: 2, method: halton, parameters: {a: {uniform: [0, 1]}}}",
    "sample: {count: 2, parameters: {a: [0, 1]}}",
    "sample: {count: 2, parameters: {a: {triangular: [0, 1]}}}",
    "metrics: {m: n}",
    "metrics: {m: {min: n, max: n}}",
    "metrics: {status: {final: n}}",
])
def test_both_reject_a_wrong_value(patchflow, text):
    study = {"system": "model", **yaml.safe_load(text)}
    assert not VALIDATOR.is_valid(study)
    assert run(patchflow, study, status=1).says("study.yaml:", "error")
