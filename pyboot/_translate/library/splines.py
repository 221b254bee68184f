"""The package splines, and stats' poly, which is used in the same way."""

from ..._rlang.deparser import deparse
from ..._rlang.syntax import Argument, Call, Name
from ..model.context import Context
from ..model.kinds import matrix
from ..model.python import code
from ..model.table import translates
from ..model.values import Value, array, bare, numeric


def _basis(name: str) -> None:
    @translates(name, refuses="coefs simple")
    def build(t: Context, x: Value, *options: Value) -> Value:
        """Outside a formula, a basis is the model matrix of that one term."""
        inputs = {"x": array(numeric(x))}
        arguments = [Argument(None, Name("x"))]
        for k, option in enumerate(options):
            label = (option.label or f"option{k + 1}").replace(".", "_")
            inputs[label] = bare(option)
            arguments.append(Argument(option.label, Name(label)))
        term = deparse(Call(Name(t.invocation.entry.name), tuple(arguments)))
        node = code(
            "rstats.lm(_0, _1, na_action='fail').model_matrix().to_numpy()",
            f"x ~ 0 + {term}",
            inputs,
        )
        return Value(node, matrix(x.kind.size, fewest=max(x.kind.fewest, 2)))


for _name in "stats::poly", "splines::bs", "splines::ns":
    _basis(_name)
