"""The environments that tests/run.py makes under .envs/. Uses only the standard library."""

import json
import os
import shutil
import subprocess
import sys
import tomllib
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENTS = ROOT / ".envs"
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
NEWEST_PYTHON = "3.14"

_CONDA_ON_WINDOWS = ("", "Library/mingw-w64/bin", "Library/usr/bin", "Library/bin", "Scripts")
# These would bring in packages from outside the environment.
_FOREIGN_VARIABLES = ("PYTHONHOME", "PYTHONPATH", "R_HOME", "R_LIBS", "R_LIBS_SITE")


class SetupError(Exception):
    """An environment cannot be made, or lacks a program."""


@dataclass(frozen=True)
class Environment:
    """A conda environment or a virtual one."""

    prefix: Path
    is_conda: bool = False
    has_r: bool = False
    # Whether to take any R that the machine has off the PATH.
    hides_r: bool = False

    def run(self, program, *arguments):
        """Run one of the environment's programs in the checkout, and return its exit status."""
        command = [self._find(program), *arguments]
        return subprocess.run(command, cwd=ROOT, env=self._variables(), check=False).returncode

    def _find(self, program):
        path = shutil.which(program, path=self._search_path())
        if path is None:
            raise SetupError(f"{program} is not installed in {self.prefix}")
        return path

    def _search_path(self):
        on_windows = _CONDA_ON_WINDOWS if self.is_conda else ("Scripts",)
        folders = on_windows if os.name == "nt" else ("bin",)
        return os.pathsep.join(str(self.prefix / folder) for folder in folders)

    def _variables(self):
        variables = {k: v for k, v in os.environ.items() if k not in _FOREIGN_VARIABLES}
        folders = os.get_exec_path()
        if self.hides_r:
            folders = [folder for folder in folders if not shutil.which("Rscript", path=folder)]
        variables["PATH"] = os.pathsep.join([self._search_path(), *folders])
        variables |= {"PYTHONNOUSERSITE": "1", "MPLBACKEND": "agg"}
        if self.has_r:
            home = self.prefix / "lib" / "R"
            variables |= {
                "R_HOME": str(home),
                "R_LIBS_USER": str(home / "library"),
                "R_ENVIRON_USER": os.devnull,
                "R_PROFILE_USER": os.devnull,
                # R was installed for the live tests, so a failure to start it is not a skip.
                "PYBOOT_REQUIRE_R": "1",
            }
            if sys.platform == "linux":  # with no locale, R would sort capitals first
                variables["LC_ALL"] = "C.UTF-8"
        return variables


def with_r():
    """Return an environment with R, every extra and every development tool."""
    environment = Environment(ENVIRONMENTS / "with-r", is_conda=True, has_r=True)
    return _conda_environment(environment, _conda_packages(), project=".[all]", group="dev")


def newest():
    """Return an environment with the newest Python and libraries, and no R."""
    environment = Environment(ENVIRONMENTS / "newest", is_conda=True, hides_r=True)
    # numba would hold NumPy back.
    extras = PROJECT["project"]["optional-dependencies"].keys() - {"all", "fast", "r"}
    project = f".[{','.join(sorted(extras))}]"
    return _conda_environment(environment, [f"python={NEWEST_PYTHON}", "pip"], project, "test")


def without_r():
    """Return an environment with every extra and every development tool, but no R."""
    return _virtual_environment("without-r", project=".[all]", group="dev")


def oldest():
    """Return an environment with the oldest supported NumPy, SciPy and pandas, and with ruff."""
    if sys.version_info >= (3, 13):
        raise SetupError("the oldest supported NumPy, SciPy and pandas need Python 3.11 or 3.12")
    return _virtual_environment("oldest", project=".", group="oldest")


def _conda_environment(environment, packages, project, group):
    options = ["--yes", "--quiet", "--override-channels", "--channel", "conda-forge"]
    create = [_conda(), "create", *options, "--prefix", environment.prefix, *packages]
    return _prepare(environment, create, packages, project, group)


def _virtual_environment(name, project, group):
    environment = Environment(ENVIRONMENTS / name)
    create = [sys.executable, "-m", "venv", environment.prefix]
    return _prepare(environment, create, [sys.base_prefix, sys.version], project, group)


def _prepare(environment, create, base, project, group):
    """Make an environment from nothing, unless a finished one has the same specification.

    The command ``create`` gives it Python and whatever else ``base`` describes; pip adds the rest.
    """
    prefix = environment.prefix
    install = ["--editable", project, *_requirements(group)]
    declared = [PROJECT["project"][key] for key in ("dependencies", "optional-dependencies")]
    specification = json.dumps([str(ROOT), base, install, declared], indent=1)
    # Written last and removed first, so that an interrupted build is never taken for finished.
    stamp = prefix / "specification.json"
    if stamp.is_file() and stamp.read_text(encoding="utf-8") == specification:
        return environment

    print(f"Making {prefix}. This takes a few minutes, once.", flush=True)
    stamp.unlink(missing_ok=True)
    if prefix.exists():
        shutil.rmtree(prefix)
    ENVIRONMENTS.mkdir(exist_ok=True)
    pip = ["python", "-m", "pip", "install", "--quiet", *install]
    if subprocess.run(create, check=False).returncode or environment.run(*pip):
        raise SetupError(f"{prefix} could not be made; the installer's reason is above")
    stamp.write_text(specification, encoding="utf-8")
    return environment


def _requirements(group):
    """List a dependency group, which pip itself can read only from version 25.1."""
    requirements = []
    for item in PROJECT["dependency-groups"][group]:
        requirements += [item] if isinstance(item, str) else _requirements(item["include-group"])
    return requirements


def _conda_packages():
    """List environment.yml's packages, which the three installers accept alike as arguments."""
    text = (ROOT / "r_reference" / "environment.yml").read_text(encoding="utf-8")
    lines = [line.partition("#")[0].strip() for line in text.split("dependencies:")[1].splitlines()]
    return [line.removeprefix("- ") for line in lines if line]


def _conda():
    # Often they are shell functions, and only the variables say where the programs are.
    variables = [os.environ.get(name, "") for name in ("MAMBA_EXE", "CONDA_EXE")]
    for candidate in ("micromamba", "mamba", "conda", *variables):
        if candidate and (path := shutil.which(candidate)):
            return path
    raise SetupError("micromamba, mamba and conda were not found, so conda-forge is out of reach")
