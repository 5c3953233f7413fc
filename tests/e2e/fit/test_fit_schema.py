"""schemas/fit.schema.json, with the two that it refers to."""
import json

import jsonschema
import yaml


def test_the_bundled_fit_is_valid_and_a_misspelt_one_is_not(repository):
    schemas = {path.name: json.loads(path.read_text(encoding="utf-8"))
               for path in (repository / "schemas").glob("*.json")}
    own = schemas["fit.schema.json"]
    validator = jsonschema.Draft7Validator(own, resolver=jsonschema.RefResolver("", own, schemas))
    fit = yaml.safe_load((repository / "systems" / "hare_lynx.yaml").read_text(encoding="utf-8"))
    validator.validate(fit)
    fit["observe"]["lynx"]["error"] = "log-normal"
    assert not validator.is_valid(fit)
