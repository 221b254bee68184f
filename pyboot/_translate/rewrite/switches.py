"""``switch`` as a chain of ``if``."""

from ..._rlang.syntax import Argument, Call, Constant, Name, Node, call
from ..model.survey import CASE
from .forms import NewNames, from_base


def without_switch(node: Call, names: NewNames) -> Call | None:
    """Return the branches that a ``switch`` stands for; None if it is none, or has no case."""
    if node.name != "switch" or len(node.operands) < 2:
        return None
    (label, key), *cases = node.arguments
    if key is None or label not in (None, "EXPR") or cases[-1].value is None:
        return None
    return names.evaluated_once(key, "choice", lambda value: _chain(value, cases, node))


def _chain(key: Node, cases: list[Argument], whole: Call) -> Call:
    """The walk will say, by the key's kind, whether a case is chosen by name or by place."""
    branches: list[tuple[Call, Node]] = []
    labels: list[Node] = []
    for place, (label, branch) in enumerate(cases, 1):
        labels += [] if label is None else [Constant(label, "character")]
        if branch is not None:  # an empty one falls through to the next
            branches.append((from_base(CASE, key, Constant(place, "double"), *labels), branch))
            labels = []
    # The case with no name is the default, wherever it stands.
    branches.sort(key=lambda pair: len(pair[0].arguments) == 2)
    chain: list[Node] = []
    if all(label for label, _ in cases):  # it may be known that no other word can turn up
        words = [Constant(label, "character") for label, _ in cases]
        branches[-1][0].arguments += (Argument("among", from_base("c", *words)),)
    for test, branch in reversed(branches):
        chain = [Call(Name("if"), call("", test, branch, *chain).arguments, whole.span)]
    assert isinstance(chain[0], Call)
    return chain[0]
