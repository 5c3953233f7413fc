"""`make install-test`: what users get from the package and from a clone, outside the checkout.

The clone has what is committed. The package and the archive are those beside the program.
"""
import os
import re
import shlex
import shutil
import subprocess
import tarfile
from pathlib import Path

import pytest
from conftest import HANG_SECONDS, PROGRAM, REPOSITORY, Patchflow

HELPERS = ["patchflow-mpi", "patchflow-explore"]
OUTER_MAKE = {"MAKEFLAGS", "MAKELEVEL", "BUILD", "SANITIZE", "PREFIX", "LIBDIR", "DESTDIR"}
CC = shlex.split(os.environ.get("CC", "cc"))


def run(*command, cwd=None, **variables):
    env = {name: value for name, value in os.environ.items() if name not in OUTER_MAKE}
    env.update((name, str(value)) for name, value in variables.items())
    done = subprocess.run([str(word) for word in command], cwd=cwd, env=env, text=True,
                          capture_output=True, timeout=HANG_SECONDS)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def make(clone, *arguments):
    """Without optimisation, which would only take time. The system's library cache is spared."""
    return run("make", "CFLAGS=-O0", "KERNEL_CFLAGS=", "LDCONFIG=:", *arguments, cwd=clone)


def files_under(root):
    return sorted(str(path.relative_to(root)) for path in root.rglob("*") if not path.is_dir())


class Installation:
    """`root` is what stands for / if the files are not where they were made for."""

    def __init__(self, prefix, root=""):
        self.prefix, self.root = prefix, root
        self.libraries = next(prefix.rglob("libpatchflow.a")).parent

    def flags(self, *options):
        return shlex.split(run("pkg-config", *options, "patchflow",
                               PKG_CONFIG_SYSROOT_DIR=self.root,
                               PKG_CONFIG_PATH=self.libraries / "pkgconfig"))


@pytest.fixture(scope="module")
def version():
    return run(PROGRAM, "--version").split()[1]


@pytest.fixture(scope="module")
def clone(tmp_path_factory, need):
    need(shutil.which("git") and (REPOSITORY / ".git").exists(), "git and a checkout")
    folder = tmp_path_factory.mktemp("clone")
    run("git", "clone", "--quiet", "--depth=1", REPOSITORY.as_uri(), folder)
    return folder


@pytest.fixture(scope="module")
def from_clone(clone, tmp_path_factory):
    prefix = tmp_path_factory.mktemp("prefix") / "my tools"
    make(clone, "install", f"PREFIX={prefix}")
    return Installation(prefix)


@pytest.fixture(scope="module")
def from_package(tmp_path_factory, version):
    root = tmp_path_factory.mktemp("root")
    (root / "var/lib/dpkg").mkdir(parents=True)
    # The scratch root has none of the dependencies. The programs find this machine's.
    run("dpkg", f"--root={root}", f"--log={root}/log", "--force-not-root,depends,bad-path",
        "--install", next(PROGRAM.parent.glob(f"patchflow_{version}_*.deb")))
    return Installation(root / "usr", root)


@pytest.fixture(params=["from_package", "from_clone"])
def installed(request):
    return request.getfixturevalue(request.param)


def test_four_regions_runs(installed, tmp_path):
    result = Patchflow(tmp_path, installed.prefix / "bin/patchflow")("run", "four_regions")
    at_rest = [400 / 17, 35 / 17, 30 / 17]
    assert result.at(0, "r11.rabbits", "r11.foxes", "r11.wolves") == pytest.approx(at_rest)
    assert result.column("time")[-1] == 1000


def test_helpers_are_where_the_program_looks(installed):
    for helper in HELPERS:
        is_built = (PROGRAM.parent / helper).exists()
        assert os.access(installed.prefix / "libexec/patchflow" / helper, os.X_OK) == is_built


@pytest.mark.parametrize("linking", ["shared", "static"])
def test_example_builds(installed, tmp_path, linking):
    shutil.copy(REPOSITORY / "docs/examples/api.c", tmp_path)
    flags = installed.flags("--cflags", "--libs", *["--static"] * (linking == "static"))
    if linking == "static":
        flags[flags.index("-lpatchflow")] = "-l:libpatchflow.a"
    run(*CC, "api.c", *flags, "-lm", "-o", "api", cwd=tmp_path)
    needed = re.findall(r"NEEDED +(libpatchflow\S*)", run("objdump", "-p", tmp_path / "api"))
    assert needed == (["libpatchflow.so.0"] if linking == "shared" else [])
    # At its equilibrium the Lotka-Volterra system does not move.
    assert run(tmp_path / "api", "rabbits=20", "foxes=5", LD_LIBRARY_PATH=installed.libraries) == (
        "rabbits: from 20 to 20\nfoxes: from 5 to 5\n")


@pytest.mark.parametrize("library, table", [("libpatchflow.so", "-D"), ("libpatchflow.a", "-g")])
def test_libraries_export_the_header_and_only_pf_names(installed, library, table):
    listing = run("nm", table, "--defined-only", installed.libraries / library)
    exported = set(re.findall(r"^\w+ \w (\S+)$", listing, re.M))
    header = (installed.prefix / "include/patchflow.h").read_text()
    declared = set(re.findall(r"^(?!typedef|//).*?\b(pf_\w+)\(", header, re.M))
    assert "pf_model_load" in declared and declared <= exported
    assert all(name.startswith("pf_") for name in exported)


def test_schemas_are_installed(installed):
    schemas = files_under(installed.prefix / "share/patchflow/schemas")
    assert schemas == files_under(REPOSITORY / "schemas")


def test_package_names_its_dependencies(from_package, version):
    status = (from_package.root / "var/lib/dpkg/status").read_text()
    assert f"Version: {version}\n" in status
    assert re.search(r"^Depends: .*libyaml", status, re.M)


def test_uninstall_takes_back_all_and_nothing_else(clone, tmp_path):
    theirs = tmp_path / "opt/x/bin/theirs"
    theirs.parent.mkdir(parents=True)
    theirs.touch()
    settings = [f"DESTDIR={tmp_path}", "PREFIX=/opt/x", "LIBDIR=/opt/x/lib64"]
    make(clone, "install", *settings)
    assert (tmp_path / "opt/x/lib64/pkgconfig/patchflow.pc").read_text().startswith(
        "prefix=/opt/x\nlibdir=${prefix}/lib64\n")
    make(clone, "uninstall", *settings)
    assert files_under(tmp_path) == ["opt/x/bin/theirs"]
    assert not list(tmp_path.rglob("*patchflow*"))


def test_archive_has_the_sources_and_can_make_itself(clone, tmp_path, version):
    name = f"patchflow-{version}"
    tracked = sorted(f"{name}/{file}" for file in run("git", "ls-files", cwd=clone).splitlines())
    make(clone, "dist")
    run("tar", "-xf", clone / f"build/{name}.tar.gz", "-C", tmp_path)
    assert files_under(tmp_path) == tracked
    make(tmp_path / name, "dist")
    with tarfile.open(tmp_path / name / f"build/{name}.tar.gz") as archive:
        assert sorted(archive.getnames()) == tracked


# ---- What is generated from the help

@pytest.fixture(scope="module")
def commands():
    """Each command's flags."""
    names = re.findall(r"^  (\w+)", run(PROGRAM, "help").split("\n\n")[2], re.M)
    assert "run" in names
    return {name: re.findall(r"^  (?:-\w,|   ) (--[\w-]+)", run(PROGRAM, "help", name), re.M)
            for name in names}


def test_man_page_has_every_command_and_flag(from_package, commands, need):
    need(shutil.which("mandoc"), "mandoc")
    page = from_package.prefix / "share/man/man1/patchflow.1.gz"
    text = re.sub(".\b", "", run("mandoc", "-W", "warning,stop", "-T", "ascii", page))
    common, *sections = re.split(r"^   patchflow ", text, flags=re.M)
    assert [section.split()[0] for section in sections] == list(commands)
    for section, flags in zip(sections, commands.values()):
        assert all(flag in section or flag in common for flag in flags)


def complete_in_bash(share, line, folder):
    script = """source "$1"; shift; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
                _patchflow patchflow "${@: -1}" "${@: -2:1}"; printf '%s\\n' "${COMPREPLY[@]}" """
    return run("bash", "-c", script, "bash", share / "bash-completion/completions/patchflow",
               *line.split(" "), cwd=folder).split()


def complete_in_fish(share, line, folder):
    listing = run("fish", "--no-config", "-c", "source $argv[1]; complete -C $argv[2]",
                  share / "fish/vendor_completions.d/patchflow.fish", line, cwd=folder, HOME=folder)
    return [offer.split("\t")[0] for offer in listing.splitlines()]


def complete_in_zsh(share, line, folder):
    """zsh completes only on a terminal."""
    output = run("zsh", "-f", Path(__file__).with_name("complete.zsh"),
                 share / "zsh/vendor-completions", line, cwd=folder, HOME=folder)
    return re.findall(r"<offer>(.*?)</offer>", output)


@pytest.mark.parametrize("shell", ["bash", "zsh", "fish"])
def test_completion(from_package, commands, tmp_path, need, shell):
    need(shutil.which(shell), shell)
    (tmp_path / "lot.yaml").touch()
    (tmp_path / "lots").mkdir()
    complete = {"bash": complete_in_bash, "zsh": complete_in_zsh, "fish": complete_in_fish}[shell]

    def offers(line):
        found = complete(from_package.prefix / "share", f"patchflow {line}", tmp_path)
        return {offer.rstrip("/") for offer in found}
    assert offers("") >= set(commands)
    assert offers("run --") == set(commands["run"])
    assert offers("run lot") >= {"lotka_volterra", "lot.yaml"}
    assert offers("run --method ") == set("auto dop853 adams bdf euler gillespie leap".split())
    assert "lot.yaml" in offers("fit lot")
    assert offers("run --lib lot") == {"lots"}
    assert offers("library starv") == {"starvation"}
