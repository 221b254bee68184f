"""The same work on several columns. It is written out for each, since their names are known."""

import re
from collections.abc import Sequence

from ...._rlang.syntax import Argument, Call, Constant, Name, Node, call as r_call, walk
from ...model.bindings import Binding
from ...model.context import Context, constant
from ...model.kinds import Kind, Untranslatable
from ...model.survey import function_name
from ...model.table import DOTS, Unevaluated, match
from ...model.traits import Trait
from ...model.values import Value
from ...rewrite.forms import from_base
from ...rewrite.glue import without_glue
from ...rewrite.lambdas import applied, replaced, substituted
from ..base.choosing import chosen, column_meant
from .evaluating import foreseen_text, heading

_EVERYTHING = r_call("everything")


def without_keys(kind: Kind) -> Kind:
    """Leave out the columns that a frame is grouped by, which ``across`` does not see."""
    keys = kind.groups or kind.order or kind.keys * kind.has(Trait.ROWWISE)
    return kind.but(fields=tuple(field for field in kind.fields if field[0] not in keys))


def is_across(argument: Unevaluated) -> bool:
    """Tell whether an argument of a verb stands for several."""
    label, node = argument
    return not label and isinstance(node, Call) and function_name(node) in ("across", "pick")


def written_out(t: Context, kind: Kind, arguments: Sequence[Unevaluated]) -> list[Unevaluated]:
    """Put an argument for each of its columns in the place of each ``across``."""
    found = []
    for argument in arguments:
        if (
            not argument.label
            and isinstance(argument.node, Constant)
            and argument.node.kind == "NULL"
        ):
            continue
        if is_across(argument) and isinstance(node := argument.node, Call):
            found += each_column(t, kind, function_name(node), node.arguments)
        elif not argument.label and isinstance(argument.node, Call) and argument.node.name == ":=":
            found += written_out(t, kind, [with_its_name(t, argument)])
        elif not argument.label and (name := column_meant(t, argument.node)) is not None:
            found.append(Unevaluated(None, Name(name)))
        elif argument.label and isinstance(argument.node, Call):
            found.append(Unevaluated(argument.label, _with_cells(t, kind, argument.node)))
        else:
            found.append(argument)
    return found


def with_its_name(t: Context, argument: Unevaluated) -> Unevaluated:
    """Read ``name := value``, in which the name may be computed."""
    label, node = argument
    if label or not isinstance(node, Call) or node.name != ":=":
        return argument
    match node.operands:
        case [Name(name) | Constant(str(name)), value] if "{" not in name:
            return Unevaluated(name, value)
        case [Call(name="!", operands=[Call(name="!", operands=[words])]), value]:
            return Unevaluated(_computed(t, words), value)
    raise Untranslatable("the names of new columns are computed")


def _computed(t: Context, name: Node | None) -> str:
    if name is None or (known := foreseen_text(t, name)) is None:
        raise Untranslatable("the names of new columns are computed")
    return known


def _with_cells(t: Context, kind: Kind, node: Call) -> Node:
    """Write each ``c_across`` as ``c`` of its columns."""

    def cells(part: Call) -> Node | None:
        if function_name(part) != "c_across":
            return None
        names = chosen(t, without_keys(kind), part.operands or [_EVERYTHING])
        return from_base("c", *map(Name, names))

    return replaced(node, cells)


def each_column(
    t: Context, kind: Kind, name: str, arguments: Sequence[Argument]
) -> list[Unevaluated]:
    """Write out the arguments of ``across``, or of one of its kin."""
    if name == "pick":
        arguments = [Argument(None, Call(Name("c"), tuple(arguments)))]
    given, rest = match(name, [".cols", ".fns", DOTS, ".names", ".unpack"], arguments)
    if ".unpack" in given:
        raise Untranslatable(f"{name}() with the argument .unpack")
    functions, pattern = given.get(".fns"), given.get(".names")
    extra, wanted = [Argument(*argument) for argument in rest], given.get(".cols") or _EVERYTHING
    if pattern is None and _only_rounds(functions, extra):
        wanted = substituted(wanted, {"is.double": Name("is.numeric")})
    columns = chosen(t, without_keys(kind), [wanted])
    several = named_functions(t, functions)
    template = constant(
        t, t.value(pattern) if pattern else None, "{.col}_{.fn}" if several else "{.col}"
    )
    return [
        Unevaluated(_title(t, template, column, label or str(k)), _on(function, column, extra))
        for column in columns
        for k, (label, function) in enumerate(several or [(None, functions)], 1)
    ]


def _only_rounds(function: Node | None, extra: Sequence[Argument]) -> bool:
    """Python does not keep R's integers apart from its doubles, but rounding leaves them alone."""
    match function and applied(function, Name(""), extra):
        case Call(name="round", operands=[Name("")] | [Name(""), Constant()]):
            return True
    return False


def listed_functions(node: Node | None) -> tuple[Argument, ...]:
    """Take apart a list of functions. One by itself gives nothing."""
    return node.arguments if isinstance(node, Call) and node.name in ("list", "c") else ()


def named_functions(t: Context, node: Node | None) -> tuple[Argument, ...]:
    """Do the same for a variable that holds a list with names, and for ``lst``."""
    if isinstance(node, Call) and function_name(node) == "lst":
        return tuple(Argument(heading(Unevaluated(*part)), part.value) for part in node.arguments)
    found = t.scope.find(node.name) if isinstance(node, Name) else None
    if node and isinstance(found, Binding) and found.kind.shape == "record" and not found.kind.item:
        return tuple(
            Argument(name, part.tree or r_call("$", node, Name(name)))
            for name, part in found.kind.fields
        )
    return listed_functions(node)


def _title(t: Context, template: str, column: str, function: str) -> str:
    field = re.compile(r"\{\.?(col|fn)\}")
    if "{" not in field.sub("", template):
        return field.sub(lambda found: column if found[1] == "col" else function, template)
    words = {".col": column, "col": column, ".fn": function, "fn": function}
    pasted = without_glue(r_call("glue", Constant(template, "character")))
    parts = {name: Constant(text, "character") for name, text in words.items()}
    return _computed(t, pasted and substituted(pasted, parts))


def _on(function: Node | None, column: str, extra: Sequence[Argument]) -> Node:
    if function is None:
        return Name(column)
    return with_column_name(applied(function, Name(column), extra), Constant(column, "character"))


def with_column_name(node: Node, name: Node) -> Node:
    """Put a name in the place of each ``cur_column()``."""
    return replaced(node, lambda part: name if function_name(part) == "cur_column" else None)


def independent(columns: list[Unevaluated]) -> list[Unevaluated]:
    """Require that the columns of one step can be made in turn."""
    if _reads_its_results(columns):
        raise Untranslatable("a column is made from another that the same step changes")
    return columns


def _reads_its_results(columns: Sequence[Unevaluated]) -> bool:
    """Tell whether a column's code names an earlier one, whose old values it is to see."""
    return any(
        isinstance(part, Name) and part.name in {label for label, _ in columns[:k]}
        for k, (_, node) in enumerate(columns)
        if not isinstance(node, Value | None)
        for part in walk(node)
    )


def simultaneously(columns: Sequence[Unevaluated]) -> list[Unevaluated]:
    """Have no new column see another, by making all under other names first."""
    if not _reads_its_results(columns):
        return list(columns)
    spare = {str(label): f"new {label}" for label, _ in columns}
    return [
        *(Unevaluated(spare[str(label)], node) for label, node in columns),
        *(Unevaluated(label, Name(other)) for label, other in spare.items()),
        *(Unevaluated(other, Constant(None, "NULL")) for other in spare.values()),
    ]
