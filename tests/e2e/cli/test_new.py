"""`new`: the project that it starts works as its own comments say, and nothing is ever replaced."""
import json
import re
import resource
import shlex

import jsonschema
import pytest
import yaml

STARTER = ["model.yaml", "refuge_predation.yaml", "study.yaml"]


@pytest.fixture
def project(patchflow):
    assert patchflow("new", "a b/project").says("model.yaml", "patchflow run")
    patchflow.folder /= "a b/project"
    return patchflow


def test_model_comes_to_rest_where_its_equations_say(project):
    hares = 20 + 0.5 / (0.2 * 0.05)  # refuge + gamma / (efficiency beta)
    lynx = hares * (1 - hares / 500) / (0.05 * (hares - 20))
    result = project("run", "model.yaml", "--stop", 500)
    assert result.at(500, "hares", "lynx") == pytest.approx([hares, lynx], rel=1e-6)
    assert result.err == ""


@pytest.mark.parametrize("file", STARTER)
def test_commands_in_the_comments_work(project, file):
    commands = re.findall(r"^#   patchflow (.*?)(?:  .*)?$", (project.folder / file).read_text(),
                          re.M)
    assert commands
    for command in commands:
        project(*shlex.split(command))


@pytest.mark.parametrize("file", STARTER)
def test_first_line_names_a_schema_that_is_there_and_fits(project, file):
    text = (project.folder / file).read_text()
    path = re.match(r"# yaml-language-server: \$schema=(\S+)\n", text)[1]
    jsonschema.validate(yaml.safe_load(text), json.loads((project.folder / path).read_text()))


def test_folder_may_hold_other_files(patchflow):
    notes = patchflow.write("schemas/notes.txt", "mine")
    patchflow("new", "./")
    assert notes.read_text() == "mine" and (patchflow.folder / "model.yaml").exists()


def test_nothing_is_written_if_anything_is_in_the_way(patchflow):
    study = patchflow.write("p/study.yaml", "mine")
    (patchflow.folder / "p/model.yaml").symlink_to("nowhere")
    assert patchflow("new", "p", status=1).says("'p/study.yaml' already exists", "'p/model.yaml'")
    assert sorted(path.name for path in study.parent.iterdir()) == ["model.yaml", "study.yaml"]
    assert study.read_text() == "mine"


def test_file_in_place_of_the_folder(patchflow):
    file = patchflow.write("p", "mine")
    assert patchflow("new", "p", status=1).says("cannot write 'p/")
    assert file.read_text() == "mine"


def test_failed_write_leaves_nothing(patchflow):
    def limit():  # lets the YAML through, but not the schema
        resource.setrlimit(resource.RLIMIT_FSIZE, (4000, 4000))
    (patchflow.folder / "mine").mkdir()
    assert patchflow("new", "mine/p/q", status=1, preexec_fn=limit).says("cannot write")
    assert [path.name for path in patchflow.folder.rglob("*")] == ["mine"]


@pytest.mark.parametrize("arguments", [[], [""], ["p", "-o", "x"], ["p", "q"]])
def test_wrong_command_line(patchflow, arguments):
    patchflow("new", *arguments, status=2)
    assert not list(patchflow.folder.iterdir())
