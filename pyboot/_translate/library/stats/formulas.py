"""Model formulas. They stay R's text; what they take from the script is passed to them."""

import ast
from collections.abc import Mapping

from ...._models.functions import FUNCTIONS, OPERATORS
from ...._rlang.deparser import deparse
from ...._rlang.syntax import Argument, Call, Constant, Name, Node, call, walk
from ...model.bindings import Binding
from ...model.context import Context, Variables
from ...model.kinds import OwnFunction, Untranslatable
from ...model.python import Code, lift, text
from ...model.survey import function_name, survey
from ...model.table import match
from ...model.traits import Trait
from ...model.values import Value, bare, expected, frame, held
from ..base.frames import assigned
from ..base.masks import among
from ..passing import labelled_as_known, with_truth_values

_KNOWN = {*FUNCTIONS, *OPERATORS, "~", "cbind", "Error"}
_PREDEFINED = {".", "T", "F", "pi", "sum", "helmert", "treatment"}


def model_arguments(
    t: Context, formula: Value, data: Value | None, parameters: frozenset[str] = frozenset()
) -> tuple[Code, Code | None]:
    """Return the formula and the data for a function of rstats. ``parameters`` are those of nls."""
    return read_model(t, formula, data, parameters, adds_columns=False)[:2]


def read_model(
    t: Context, formula: Value, data: Value | None, parameters: frozenset[str], adds_columns: bool
) -> tuple[Code, Code | None, bool]:
    """Also tell whether the fit can work out all its terms by itself.

    With ``adds_columns``, one that it cannot goes into the data under its own text.
    """
    if formula.kind.shape != "formula" and formula.kind.element != "text":
        raise expected("a formula", formula)
    if data is not None and data.kind.shape != "record":
        data = frame(data)
    known = formula.kind.formula
    if known is None:
        return formula.code, data.code if data else None, True
    reader = _Reader(t, data, parameters, known.home, adds_columns)
    tree = with_curves_inlined(t, known.tree) if parameters else known.tree
    written = deparse(reader.rewritten(tree))
    passed = formula.code if written == deparse(known.tree) else lift(written)
    is_whole = written == deparse(tree) and not reader.columns
    if data is None:
        return passed, _variables(t, reader), is_whole
    terms = survey(known.tree.operands[-1:]).mentions
    data = with_truth_values(t, data, None if "." in terms else terms)
    kinds = [column.kind for column in reader.columns.values()]
    if any(kind.is_grid or kind.size is None or kind.size != data.kind.size for kind in kinds):
        # As in mpg[-1] ~ head(mpg, -1), they may be shorter than the frame; or be matrices.
        columns = ast.Dict(
            [None, *map(lift, reader.columns)], [*map(lift, [data, *reader.columns.values()])]
        )
        return passed, columns, is_whole
    return passed, assigned(data, reader.columns).code, is_whole


def _variables(t: Context, reader: "_Reader") -> Code | None:
    """Return what stands for the data of a formula that has none, unless it needs nothing."""
    if reader.columns:
        return lift(reader.inputs | reader.columns)
    owners = {
        text(v.code.value) if isinstance(v.code, ast.Attribute) and v.code.attr == n else None
        for n, v in reader.inputs.items()
    }
    first = next(iter(reader.inputs.values()), None)
    if len(owners) == 1 and None not in owners and first and isinstance(first.code, ast.Attribute):
        return first.code.value
    if t.scope.is_top and all(
        text(v) == name.replace(".", "_") for name, v in reader.inputs.items()
    ):
        return None
    return lift(reader.inputs)


def check_readable(t: Context, formula: Value) -> None:
    """Require that a fit can work out more terms by itself, as it does for those of a scope."""
    if (tree := formula.kind.tree) is None:
        return
    used = survey([tree])
    own = [name for name in used.called if name not in _KNOWN or t.scope.find(name, function=True)]
    found = ((name, t.scope.find(name)) for name in used.mentions if name not in used.called)
    own += [n for n, b in found if isinstance(b, Binding) and b.name != n.replace(".", "_")]
    if own:
        raise Untranslatable("a scope with a term of the script's own")


def with_curves_inlined(t: Context, node: Node) -> Node:
    """Write out the script's functions of one expression, which nls must call with new values."""
    if not isinstance(node, Call):
        return node
    parts = [a._replace(value=a.value and with_curves_inlined(t, a.value)) for a in node.arguments]
    binding = t.scope.find(function_name(node), function=True)
    own = binding.kind.function if isinstance(binding, Binding) else None
    if not isinstance(own, OwnFunction):
        return Call(node.function, tuple(parts))
    body = own.node.body
    while isinstance(body, Call) and body.name in ("{", "return") and len(body.operands) == 1:
        (body,) = body.operands
    if not survey([body]).called <= _KNOWN:
        return Call(node.function, tuple(parts))
    defaults = {name: value for name, value in own.node.parameters if name}
    given = defaults | match(function_name(node), list(defaults), parts)[0]
    return _substituted(body, given)


def _substituted(node: Node, values: Mapping[str, Node | None]) -> Node:
    if isinstance(node, Name):
        return values.get(node.name) or node
    if not isinstance(node, Call):
        return node
    parts = (a._replace(value=a.value and _substituted(a.value, values)) for a in node.arguments)
    return Call(node.function, tuple(parts))


class _Reader:
    def __init__(
        self,
        t: Context,
        data: Value | None,
        parameters: frozenset[str],
        home: Variables,
        adds_columns: bool,
    ) -> None:
        self._t, self._data, self._parameters, self._home = t, data, parameters, home
        self._adds_columns = adds_columns and (data is None or data.kind.shape == "frame")
        self.inputs: dict[str, Value] = {}
        self.columns: dict[str, Value] = {}

    def rewritten(self, node: Node, depth: int = 0) -> Node:
        if isinstance(node, Name):
            return self._name(node)
        if not isinstance(node, Call):
            return node
        name = function_name(node)
        if name == "[" and getattr(node.operands[0], "name", None) in self._parameters:
            return call("[", node.operands[0], *map(self.rewritten, node.operands[1:]))
        if name in ("$", "[", "[[") and self._is_plain_selection(node):
            return node
        is_own = self._t.scope.find(name, function=True) is not None and name in FUNCTIONS
        if name == "|" and depth >= 0:
            raise Untranslatable("a mixed model")
        if name not in _KNOWN or is_own:
            value, label = among(self._t, self._data, node), deparse(node)
            value = self._with_column_names(value) if value.kind.is_grid else value
            is_column = value.kind.is_grid or (value.kind.is_flat and value.kind.shape != "scalar")
            if is_own or not (self._adds_columns and is_column and label.endswith((")", "]"))):
                return self._computed(label, value)
            self.columns[label] = value if value.kind.is_grid else bare(value)
            return node
        inner = -1 if name[0].isalpha() else depth
        return Call(
            node.function,
            tuple(Argument(n, v and self.rewritten(v, inner)) for n, v in node.arguments),
        )

    def _with_column_names(self, matrix: Value) -> Value:
        """They name the coefficients."""
        if matrix.kind.has(Trait.NAMES_DROPPED):
            self._t.ask_for_names(only_to_print=True)
        return labelled_as_known(matrix)

    def _name(self, node: Name) -> Node:
        data, name = self._data, node.name
        if (
            name in self._parameters
            or name.startswith("contr.")
            or (data and data.kind.field(name))
        ):
            return node
        if name == ".":
            if data is None:
                raise Untranslatable("a formula has a dot, and no data")
            return node
        value = self._t.look_up(name)
        if (
            value is None
            or value.kind.shape == "function"
            or (name in _PREDEFINED and value.source is None)
        ):
            if name in _PREDEFINED or (data and data.kind.may_have(name)):
                return node
            raise Untranslatable(f"{name} is not defined in this script")
        is_hidden = self._home.is_top and self._home.find(name) is not self._t.scope.find(name)
        if is_hidden and not (data and data.kind.may_have(name)):
            raise Untranslatable(
                f"the formula was written outside the function that has its own {name}"
            )
        is_matrix = value.kind.shape == "matrix" and not (data and data.kind.may_have(name))
        labelled = self._with_column_names(value) if is_matrix else value
        if data is None:
            self.inputs[name] = labelled
        elif labelled.kind != value.kind and self._adds_columns:
            self.columns[name] = labelled
        elif labelled.kind != value.kind:
            return self._computed(name, labelled)
        elif text(value) != name.replace(".", "_") and not (
            data.kind.may_have(name) and value.kind.shape != "scalar"
        ):
            return self._computed(name, value)
        return node

    def _computed(self, label: str, value: Value) -> Node:
        """Work a term out in Python, and give the formula its name."""
        if self._data is None:
            self.inputs[label] = held(value)
            return Name(label)
        return Name(text(self._t.named(held(value), "term")))

    def _is_plain_selection(self, node: Call) -> bool:
        """Tell whether the formula itself can read ``d$x[i]``, and if so note what it needs."""
        heads = {id(part.function) for part in walk(node) if isinstance(part, Call)}
        members = {id(p.operands[1]) for p in walk(node) if isinstance(p, Call) and p.name == "$"}
        needed = {}
        for part in walk(node):
            if isinstance(part, Call) and part.name not in ("$", "[", "[[", ":", "c"):
                return False
            if isinstance(part, Name) and id(part) not in heads | members:
                binding = self._t.scope.find(part.name)
                if (
                    not isinstance(binding, Binding)
                    or not _reads_alike(node, part, binding)
                    or self._t.scope.is_masked
                ):
                    return False
                needed[part.name] = Value(ast.Name(binding.name), binding.kind)
        if self._data is not None and any(
            text(v) != n.replace(".", "_") or self._data.kind.field(n) for n, v in needed.items()
        ):
            return False
        self.inputs |= needed
        return True


def _reads_alike(whole: Call, name: Name, binding: Binding) -> bool:
    """A formula counts an array of positions from 0, and knows no names that only R has."""
    kind = binding.kind
    is_target = any(
        isinstance(p, Call) and p.name in ("$", "[", "[[") and p.operands[0] is name
        for p in walk(whole)
    )
    if is_target:
        has_text = any(isinstance(p, Constant) and isinstance(p.value, str) for p in walk(whole))
        return not binding.from_zero and (
            kind.shape == "frame" or (kind.shape in ("vector", "matrix") and not has_text)
        )
    is_whole_index = any(
        isinstance(p, Call) and p.name == "[" and name in p.operands[1:] for p in walk(whole)
    )
    return (
        is_whole_index
        and kind.shape == "vector"
        and kind.fewest > 1
        and (binding.from_zero or (kind.element == "logical" and not kind.missing))
    )
