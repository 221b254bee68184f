"""Questions about a formula that has been pasted together."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._base.checks import shown
from .._base.errors import BootError
from .._rlang import deparser
from .._rlang.parser import parse_expression
from .._rlang.syntax import Call, Name, Node


def deparse(expr: str) -> str:
    """Lay out a formula as R does, but on one line.

    R name: ``deparse``.

    Parameters
    ----------
    expr : str
        The formula.

    Returns
    -------
    str

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.deparse("y~poly(x,2)+a : b")
    'y ~ poly(x, 2) + a:b'
    """
    return deparser.deparse(_parsed(expr))


def all_vars(expr: str) -> NDArray[Any]:
    """Return the names of a formula's variables, each once.

    R name: ``all.vars``.

    Parameters
    ----------
    expr : str
        The formula.

    Returns
    -------
    ndarray

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.all_vars("log(y) ~ x + I(x^2)").tolist()
    ['y', 'x']
    """
    return np.array(variables_in(_parsed(expr)), dtype=object)


def variables_in(node: Node) -> list[str]:
    """Return the names that some code reads, other than those of its functions."""
    if isinstance(node, Call):
        return list(dict.fromkeys(name for part in node.operands for name in variables_in(part)))
    return [node.name] if isinstance(node, Name) else []


def _parsed(expr: object) -> Node:
    if not isinstance(expr, str):
        raise BootError(f'expr must be a formula, such as "y ~ x"; got {shown(expr)}.')
    return parse_expression(expr)
