"""Calls of verbs that have a plainer spelling."""

from ..._rlang.syntax import Argument, Call, Function, Name, Node, call, is_call
from ..model.survey import function_name
from .forms import NewNames
from .lambdas import applied

# The place of the function among the arguments that have no names.
_APPLYING = {"lapply": 1, "sapply": 1, "map": 1, "map_dfr": 1, "map_df": 1, "by": 2}
_VERBS = {"transform", "subset", "with", "within", "mutate", "filter", "summarise", "summarize"}
_VERBS |= {"arrange", "select", "pull", "count", "distinct", "rename", "slice_max", "slice_min"}
_OWN_OPTIONS = {"simplify", "USE.NAMES", ".id"}


def without_bare_verb(node: Call, names: NewNames) -> Call | None:
    """Write a function of each part round the verb in ``lapply(parts, transform, y = 2 * x)``."""
    place = _APPLYING.get(function_name(node), 0)
    leading, rest = node.arguments[:place], node.arguments[place:]
    if not place or len(rest) < 2 or any(label for label, _ in (*leading, rest[0])):
        return None
    verb = rest[0][1]
    if not isinstance(verb, Name) or verb.name not in _VERBS:
        return None
    part = names.make("part").name
    options = [argument for argument in rest[1:] if argument[0] in _OWN_OPTIONS]
    others = [argument for argument in rest[1:] if argument[0] not in _OWN_OPTIONS]
    body = Call(verb, (Argument(None, Name(part)), *others))
    each = Argument(None, Function((Argument(part, None),), body))
    return Call(node.function, (*leading, each, *options))


def with_all_numbers_rounded(node: Call) -> Call | None:
    """Python does not know R's doubles from its integers, but rounding leaves the latter alone."""
    match node:
        case Call(
            name="across", operands=[Call(name="where", operands=[Name("is.double")]), rounding, *_]
        ) if _rounds(rounding) and ".names" not in dict(node.arguments):
            numbers = Argument(node.arguments[0].name, call("where", Name("is.numeric")))
            return Call(node.function, (numbers, *node.arguments[1:]))
        case Call(name="mutate_if", operands=[_, Name("is.double"), rounding, *_]) if _rounds(
            rounding
        ):
            data, _, *rest = node.arguments
            return Call(node.function, (data, Argument(None, Name("is.numeric")), *rest))
    return None


def _rounds(function: Node) -> bool:
    return is_call(applied(function, Name("x")), "round")
