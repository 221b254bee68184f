"""boot's functions have R's arguments, in R's order, with R's defaults.

The signatures are closed: a new parameter would take a keyword away from users' statistics.
"""

import inspect
import keyword
import pkgutil
from inspect import Parameter

import pytest

import pyboot
from tests.contracts.public import SUBMODULES, public_names
from tests.reference import recorded

EXPORTS = {name: value for name, value in recorded("exports").items() if name != "_versions"}

ADDED = {
    "boot": ["seed"],
    "censboot": ["seed"],
    "cv.glm": ["seed"],
    "nested.corr": ["seed"],
    "tilt.boot": ["seed"],
    "tsboot": ["seed"],
    "boot.ci": ["alternative"],
    "glm.diag.plots": ["ax", "title", "figsize"],
    "jack.after.boot": ["ax"],
}

# Where R's list of arguments does not show the default that R applies.
EFFECTIVE_DEFAULTS = {
    # R lists the choices and takes the first.
    ("boot", "stype"): "i",
    # R asks whether these were given at all.
    ("boot.array", "indices"): None,
    ("censboot", "F.surv"): None,
    ("censboot", "G.surv"): None,
    # Unless it is given, the options decide.
    ("boot", "parallel"): None,
    ("censboot", "parallel"): None,
    ("tsboot", "parallel"): None,
}


def python_name(r_name):
    name = r_name.replace(".", "_")
    return f"{name}_" if keyword.iskeyword(name) else name


def parameters(r_name):
    return inspect.signature(getattr(pyboot, python_name(r_name))).parameters


def test_boot_has_36_exports():
    assert len(EXPORTS) == 36


@pytest.mark.parametrize("function", EXPORTS)
def test_arguments_are_rs_in_rs_order(function):
    expected, kind = [], Parameter.POSITIONAL_OR_KEYWORD
    for argument in EXPORTS[function]:
        if argument == "...":
            kind = Parameter.KEYWORD_ONLY
        else:
            expected.append((python_name(argument), kind))
    expected += [(name, Parameter.KEYWORD_ONLY) for name in ADDED.get(function, ())]
    if "..." in EXPORTS[function]:
        expected.append(("kwargs", Parameter.VAR_KEYWORD))
    assert [(p.name, p.kind) for p in parameters(function).values()] == expected


@pytest.mark.parametrize("function", EXPORTS)
def test_defaults_are_rs(function):
    for argument, in_r in EXPORTS[function].items():
        if argument == "...":
            continue
        ours = parameters(function)[python_name(argument)].default
        if (function, argument) in EFFECTIVE_DEFAULTS:
            assert ours == EFFECTIVE_DEFAULTS[function, argument], argument
        elif in_r["default"] == "absent":
            assert ours is Parameter.empty, argument
        elif in_r["default"] == "computed":
            assert ours is None or inspect.isfunction(ours), argument
        else:
            assert (list(ours) if isinstance(ours, tuple) else ours) == in_r["value"], argument
            assert isinstance(ours, bool) == isinstance(in_r["value"], bool), argument


def test_every_export_of_boot_is_exported():
    assert {f"pyboot.{python_name(name)}" for name in EXPORTS} <= set(public_names())


def test_only_the_listed_submodules_are_public():
    modules = [module.name for module in pkgutil.walk_packages(pyboot.__path__, "pyboot.")]
    public = [name.removeprefix("pyboot.") for name in modules if "._" not in name]
    assert sorted(public) == sorted(SUBMODULES)


def test_no_exported_name_is_also_that_of_a_module_in_its_package():
    modules = [module.name for module in pkgutil.walk_packages(pyboot.__path__, "pyboot.")]
    # The translator's library has a module for each R package, under that package's name.
    modules = [name for name in modules if not name.startswith("pyboot._translate.library.")]
    for package, _, name in (dotted.rpartition(".") for dotted in public_names()):
        assert not [m for m in modules if m.startswith(f"{package}.") and m.endswith(f".{name}")]
