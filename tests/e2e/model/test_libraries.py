"""Named libraries, and `install` from git repositories that are made on disk."""
import os
import shutil
import subprocess
from math import exp

import pytest
import yaml

GIT_ENVIRONMENT = {"GIT_CONFIG_GLOBAL": os.devnull, "GIT_CONFIG_NOSYSTEM": "1"}


def loss(factor):
    return ("ports: [population]\n"
            f"flows: {{deaths: {{from: population, rate: {factor} * population}}}}\n")


def user_of(component, libraries="{}"):
    return (f"libraries: {libraries}\nports: [population]\n"
            f"parts: {{inner: {{use: {component}, population: population}}}}\n")


def model(libraries, component="eco.loss"):
    return (f"libraries: {libraries}\nstocks: {{n: 1}}\nrun: {{stop: 1}}\n"
            f"parts: {{p: {{use: {component}, population: n}}}}\n")


def decays_at(rate, result):
    return result.at(1, "n") == pytest.approx(exp(-rate), rel=1e-6)


def snapshot(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


class Project:
    """A model in lake/, and repositories beside that."""

    def __init__(self, patchflow):
        self.patchflow, self.folder = patchflow, patchflow.folder / "lake"

    def git(self, repository, *arguments):
        inherited = {key: value for key, value in os.environ.items() if not key.startswith("GIT_")}
        return subprocess.run(
            ["git", "-c", "user.name=test", "-c", "user.email=test@example.org", *arguments],
            cwd=self.patchflow.folder / repository, env={**inherited, **GIT_ENVIRONMENT},
            check=True, capture_output=True, text=True).stdout.strip()

    def release(self, repository, tag, **files):
        for name, text in files.items():
            self.patchflow.write(f"{repository}/{name}.yaml", text)
        self.git(repository, "init", "-q")
        self.git(repository, "add", "-A")
        self.git(repository, "commit", "-qm", tag)
        self.git(repository, "tag", "-fam", tag, tag)
        return self.git(repository, "rev-parse", "HEAD")

    def write(self, *arguments):
        self.patchflow.write("lake/model.yaml", model(*arguments))

    def install(self, status=0, **env):
        return self.patchflow("install", "lake/model.yaml", status=status,
                              env={**GIT_ENVIRONMENT, **env})

    def refuses(self, *phrases):
        before = snapshot(self.folder)
        return self.install(status=1).says(*phrases) and snapshot(self.folder) == before

    def run(self, **options):
        return self.patchflow("run", "lake/model.yaml", **options)

    def pins(self):
        return yaml.safe_load((self.folder / "patchflow.lock").read_text())["libraries"]


@pytest.fixture
def project(patchflow, need):
    need(shutil.which("git"), "git")
    project = Project(patchflow)
    project.commit = project.release("eco", "v1", loss=loss(1))
    project.write("{eco: {git: ../eco, tag: v1}}")
    return project


# ---- Folders

def test_a_named_library_ignores_the_search_path(patchflow):
    patchflow.write("parts/loss.yaml", user_of("helper"))
    patchflow.write("parts/helper.yaml", "extends: starvation\nparameters: {gamma: 1}")
    patchflow.write("decoy/starvation.yaml", loss(5) + "parameters: {gamma: 1}")
    patchflow.write("decoy/helper.yaml", loss(5))
    result = patchflow.model(model("{eco: parts}"), "--lib", "decoy",
                             env={"PATCHFLOW_PATH": "decoy"})
    assert decays_at(1, result) and result.err == ""


def test_a_file_that_is_also_reached_by_its_path_stays_sealed_in_its_library(patchflow):
    patchflow.write("parts/loss.yaml", "extends: starvation\nparameters: {gamma: 1}")
    patchflow.write("decoy/starvation.yaml", loss(2) + "parameters: {gamma: 1}")
    assert decays_at(3, patchflow.model("""
        libraries: {eco: parts}
        stocks: {n: 1}
        parts:
          open: {use: parts/loss.yaml, population: n}
          sealed: {use: eco.loss, population: n}
        run: {stop: 1}
    """, "--lib", "decoy"))


def test_an_heir_replaces_a_library_but_not_that_of_a_library(patchflow):
    patchflow.write("slow/loss.yaml", loss(1))
    patchflow.write("fast/loss.yaml", loss(2))
    patchflow.write("shared/base.yaml", model("{eco: ../slow}"))
    assert decays_at(2, patchflow.model("extends: shared/base\nlibraries: {eco: fast}"))
    assert decays_at(1, patchflow.model("extends: s.base\nlibraries: {s: shared, eco: fast}"))


def test_a_file_with_a_dot_in_its_name_is_still_found(patchflow):
    patchflow.write("eco.loss.yaml", loss(2))
    assert decays_at(2, patchflow.model(model("{}")))


@pytest.mark.parametrize("libraries, component, phrase", [
    ("{eco: nowhere}", "eco.loss", "there is no folder 'nowhere'"),
    ("{eco: parts}", "eco.los", "did you mean 'loss'?"),
    ("{eco: parts}", "eco.starvation", "the library 'eco' has no component 'starvation'"),
    ("{eco: parts}", "ecco.loss", "did you mean the library 'eco'?"),
    ("{eco: parts}", "eco.loop", "the library 'eco' names itself"),
    ("{eco: {git: x}}", "eco.loss", "needs both 'git' and 'tag'"),
    ("{eco: {git: x, branch: main}}", "eco.loss", "unknown key 'branch'"),
    ("[parts]", "eco.loss", "must be a map of names"),
])
def test_mistakes(patchflow, libraries, component, phrase):
    patchflow.write("parts/loss.yaml", loss(1))
    patchflow.write("parts/loop.yaml", user_of("me.loss", "{me: ../parts}"))
    result = patchflow.model(model(libraries, component), status=1)
    assert result.says(phrase) and result.err.count("error:") == 1


def test_only_the_environment_gets_a_note_for_hiding(patchflow):
    patchflow.write("mine/starvation.yaml", loss(2))
    patchflow.write("mine/other.yaml", loss(2))
    hidden, env = model("{}", "starvation"), {"PATCHFLOW_PATH": "mine"}
    result = patchflow.model(hidden, env=env)
    assert decays_at(2, result)
    assert result.says("note:", "mine/starvation.yaml", "hides the bundled")
    assert patchflow.model(hidden, "--lib", "mine", env=env).err == ""
    assert patchflow.model(model("{}", "other"), env=env).err == ""


def test_a_report_gives_the_search_path_as_flags(patchflow):
    patchflow.write("mine/other.yaml", loss(2))
    result = patchflow.model(model("{}", "other"), command="report", env={"PATCHFLOW_PATH": "mine"})
    assert "--lib mine" in result.out


# ---- Git

def test_install_fetches_the_tag_and_records_its_commit(project):
    project.release("eco", "v2", loss=loss(2))
    assert project.run(status=1).says("'eco' is not installed", "patchflow install")
    assert project.commit in project.install().out
    assert project.pins() == {"eco": {"git": "../eco", "tag": "v1", "commit": project.commit}}
    assert os.listdir(project.folder / "libraries") == ["eco"]
    shutil.rmtree(project.patchflow.folder / "eco")
    assert decays_at(1, project.run(env={"PATH": ""}))
    project.patchflow.write("study.yaml", "system: lake/model\nsweep: {n: [1]}")
    assert len(project.patchflow("batch", "study.yaml").rows()) > 0


def test_another_tag_needs_another_install(project):
    project.install()
    commit = project.release("eco", "v2", loss=loss(2))
    project.write("{eco: {git: ../eco, tag: v2}}")
    assert project.run(status=1).says("another version")
    project.install()
    assert decays_at(2, project.run()) and project.pins()["eco"]["commit"] == commit


def test_a_changed_commit_is_refused_until_its_pin_is_deleted(project):
    project.install()
    moved = project.release("eco", "v1", loss=loss(2))
    assert project.refuses("'v1' has changed", moved[:12], project.commit[:12])
    assert decays_at(1, project.run())
    shutil.rmtree(project.folder / "libraries")
    assert project.refuses("'v1' has changed")
    lock = project.folder / "patchflow.lock"
    lock.write_text("".join(line for line in lock.open() if "'eco'" not in line))
    project.install()
    assert decays_at(2, project.run())


@pytest.mark.parametrize("other, phrase", [
    ("{git: ../eco, tag: v3}", "has no tag 'v3'"),
    ("{git: ../eco, tag: trunk}", "has no tag 'trunk'"),
    ("{git: ../eco, tag: 'v*'}", "cannot be the name of a tag"),
    ("{git: ../nowhere, tag: v1}", "cannot fetch 'v1'"),
    ("{git: --version, tag: v1}", "cannot start with '-'"),
    ("{git: 'ext::true', tag: v1}", "is not the URL of a repository"),
])
def test_one_failure_installs_nothing(project, other, phrase):
    project.install()
    project.release("eco", "v2", loss=loss(2))
    project.git("eco", "branch", "trunk")
    project.write(f"{{eco: {{git: ../eco, tag: v2}}, other: {other}}}")
    assert project.refuses(phrase)


@pytest.mark.parametrize("scheme", ["", "file://"])
def test_a_library_that_names_itself_is_refused(project, scheme):
    project.install()
    url = f"{scheme}{project.patchflow.folder}/eco"
    project.release("eco", "v2", loss=user_of("me.loss", f"{{me: {{git: '{url}', tag: v2}}}}"))
    project.write("{eco: {git: ../eco, tag: v2}}")
    assert project.refuses("the library 'eco' names itself")


def test_a_library_has_its_own_versions_of_other_libraries(project):
    project.release("eco", "v2", loss=loss(2))
    url = project.patchflow.folder / "eco"
    project.release("web", "1.10", loss=user_of("eco.loss", f"{{eco: {{git: '{url}', tag: v2}}}}"))
    project.write("{eco: {git: ../eco, tag: v1}, web: {git: ../web, tag: 1.10}}", "web.loss")
    project.install()
    assert {name: pin["tag"] for name, pin in project.pins().items()} == {
        "eco": "v1", "web": "1.10", "web.eco": "v2"}
    assert decays_at(2, project.run())


def test_one_name_cannot_stand_for_two_tags(project):
    project.patchflow.write("lake/part.yaml", user_of("eco.loss", "{eco: {git: ../eco, tag: v2}}"))
    project.write("{eco: {git: ../eco, tag: v1}}", "part")
    assert project.refuses("two different repositories or tags")


def test_models_in_one_folder_share_the_lock_file(project):
    project.install()
    project.write("{again: {git: ../eco, tag: v1}}", "again.loss")
    project.install()
    assert list(project.pins()) == ["again", "eco"]


def test_the_users_own_files_are_never_replaced(project):
    project.patchflow.write("lake/libraries/eco/notes.txt", "mine")
    assert project.refuses("is in the way")
    shutil.rmtree(project.folder / "libraries")
    project.patchflow.write("lake/patchflow.lock", "libraries: [")
    assert project.refuses("restore patchflow.lock")
    (project.folder / "patchflow.lock").unlink()
    (project.folder / "patchflow.lock").mkdir()
    assert project.refuses("cannot write")


def test_no_hook_or_filter_runs_and_links_become_files(project):
    patchflow = project.patchflow
    mark = patchflow.folder / "ran"
    for hook in ("post-checkout", "post-index-change", "reference-transaction"):
        script = patchflow.write(f"hooks/{hook}", f"#!/bin/sh\ntouch '{mark}'\n")
        script.chmod(0o755)
    config = patchflow.write("config", f"""
        [core]
        hooksPath = {script.parent}
        fsmonitor = {script}
        [filter "marking"]
        smudge = {script}
    """)
    patchflow.write("eco/.gitattributes", "* filter=marking\n")
    (patchflow.folder / "eco/link").symlink_to("../config")
    project.release("eco", "v1")
    project.install(GIT_CONFIG_GLOBAL=str(config), GIT_INDEX_FILE=str(mark))
    assert not mark.exists() and decays_at(1, project.run())
    assert (project.folder / "libraries/eco/link").read_text() == "../config"


def test_install_says_what_it_lacks(project):
    assert project.install(status=1, PATH="/nowhere").says("needs the program git")
    project.write("{}", "starvation")
    assert "no git library" in project.install().out
    assert os.listdir(project.folder) == ["model.yaml"]
