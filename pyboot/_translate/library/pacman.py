"""The package pacman."""

from ..model.context import Context
from ..model.table import Unevaluated, translates, word
from ..model.values import NOTHING, Value
from .base.session import attach_package


@translates("p_load", refuses="char character.only", ignores="install update")
def _load(t: Context, *packages: Unevaluated) -> Value:
    for package in packages:
        attach_package(t, word(package.node))
    return NOTHING
