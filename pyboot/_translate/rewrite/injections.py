"""What rlang puts into a verb's arguments, ``!!`` and names in braces, as plainer code."""

import functools
from collections.abc import Sequence

from ..._rlang.syntax import (
    Argument,
    Call,
    Constant,
    Name,
    Node,
    call,
    is_call,
    walk,
)
from ..model.survey import function_name, survey
from .forms import become, from_base
from .glue import without_glue
from .lambdas import replaced, substituted

# The verbs that evaluate their arguments among the columns, and those that only choose columns.
MASKING = {"mutate", "transmute", "summarise", "summarize", "reframe", "filter", "arrange"}
MASKING |= {"group_by", "count", "add_count", "distinct", "slice_max", "slice_min", "tibble"}
CHOOSING = {"select", "rename", "relocate", "pull", "drop_na", "pivot_longer", "pivot_wider"}
# These take the values of their arguments, so that splicing a list in is what do.call() does.
_BY_VALUE = {"bind_rows", "bind_cols", "coalesce", "crossing", "exec", "expand_grid", "tibble"}
_BY_VALUE |= {"fct_collapse", "fct_relevel", "list_modify", "add_row"}
_SYMBOLS = ("sym", "as.name", "as.symbol")
# R's parser puts these inside ``!!``, where rlang takes only their first operand.
_LOOSER = ("==", "!=", "<", "<=", ">", ">=", "+", "-", "*", "/", "%in%", "%%", "%/%", ":")


def without_injections(statements: Sequence[Node]) -> None:
    """Rewrite the arguments of each verb in place."""
    for verb in (node for top in statements for node in walk(top) if isinstance(node, Call)):
        if (name := function_name(verb)) in MASKING | CHOOSING:
            plain = functools.partial(_plain, is_choosing=name in CHOOSING)
            verb.arguments = tuple(Argument(k, v and replaced(v, plain)) for k, v in verb.arguments)
        if name[:1].isalpha() and name not in ("if", "while"):
            _splice(verb, name)


def _splice(node: Call, name: str) -> None:
    lists = [None if label else spliced(value) for label, value in node.arguments]
    if not any(lists):
        return
    pairs = list(zip(node.arguments, lists, strict=True))
    if name not in _BY_VALUE:
        mark = "all_of" if name in CHOOSING else "!!!"  # which few builders read; others mark it
        node.arguments = tuple(Argument(None, call(mark, x)) if x else own for own, x in pairs)
        return
    function, pairs = (node.operands[0], pairs[1:]) if name == "exec" else (node.function, pairs)
    parts = [from_base("as.list", x) if x else Call(Name("list"), (own,)) for own, x in pairs]
    become(node, from_base("do.call", function, from_base("c", *parts) if parts[1:] else parts[0]))


def spliced(node: Node | None) -> Node | None:
    """Return what follows ``!!!``."""
    match node:
        case Call(name="!", operands=[Call(name="!", operands=[Call(name="!", operands=[x])])]):
            return x
    return None


def _plain(node: Call, is_choosing: bool) -> Node | None:
    match node:
        case Call(name=":=", operands=[name, value]):
            plain = functools.partial(_plain, is_choosing=is_choosing)
            return call(":=", _as_text(name), replaced(value, plain))
        case Call(name="!", operands=[Call(name="!", operands=[inner])]):
            return _injected(inner, is_choosing) or node
    return node if function_name(node) in MASKING | CHOOSING else None


def _injected(node: Node, is_choosing: bool) -> Node | None:
    match node:
        case Call(name=sign, operands=[first, second]) if sign in _LOOSER:
            start = _injected(first, is_choosing)
            plain = functools.partial(_plain, is_choosing=is_choosing)
            return start and call(sign, start, replaced(second, plain))
        case Call(name="!", operands=[Call(operands=[names]) as inner]) if (
            function_name(inner) == "syms"
        ):
            return call("all_of", names) if is_choosing else call("across", call("all_of", names))
        case Call(operands=[name]) if function_name(node) in _SYMBOLS:
            return call("all_of", name) if is_choosing else call("[[", Name(".data"), name)
        case Name():
            return call("all_of", node) if is_choosing else call("$", Name(".env"), node)
        case Call() | Constant() if not is_choosing and not is_call(node, "!"):
            outside = {n: call("$", Name(".env"), Name(n)) for n in survey([node]).unbound}
            return substituted(node, outside)
    return None


def _as_text(name: Node) -> Node:
    """Write the left side of ``:=`` as ``!!`` of code that gives the name."""
    text: Node | None
    match name:
        case Constant(str(template)) if "{" in template and "{{" not in template:
            text = without_glue(call("glue", name))
        case Call(name="[[", operands=[Name(".data"), inner]):
            text = inner
        case Call(name="!", operands=[Call(name="!", operands=[Call(operands=[inner]) as made])]):
            text = inner if function_name(made) in _SYMBOLS else None
        case _:
            text = None
    return call("!", call("!", text)) if text else name
