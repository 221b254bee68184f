"""The packages knitr, kableExtra and pander."""

from ..._rlang.syntax import Call
from ..model.context import Context
from ..model.kinds import Kind
from ..model.python import annotation, call
from ..model.table import Lazy, Unevaluated, given, translates
from ..model.traits import Class
from ..model.values import NOTHING, Value, expected, listed, literal
from .passing import as_shown, labelled_as_known, with_truth_values

_TABLE = Kind("object", cls=Class.MARKDOWN)
_USUAL_DIGITS = 7


@translates("opts_chunk$set", "opts_knit$set", "opts_template$set")
def _set_options(t: Context, *settings: Unevaluated) -> Value:
    del settings  # the reader of documents has followed them
    return NOTHING


@translates("is_html_output")
def _is_html(t: Context) -> Value:
    return literal(True)


@translates("is_latex_output")
def _is_latex(t: Context) -> Value:
    return literal(False)


@translates(
    "kable",
    "kableExtra::kbl",
    takes_dates=True,
    ignores="booktabs escape label longtable linesep position table.attr",
)
def _kable(
    t: Context,
    x: Value,
    format: Value | None = None,
    digits: Value | None = None,
    row_names: Value | None = None,
    col_names: Value | None = None,
    align: Value | None = None,
    caption: Value | None = None,
    *,
    format_args: Lazy | None = None,
) -> Value:
    if format and format.kind.shape != "null" and format.kind.element != "text":
        raise expected("the name of a format", format)  # all of which a notebook shows alike
    x = with_truth_values(t, labelled_as_known(annotation(x.code).named or as_shown(x)))
    if not (x.kind.is_flat or x.kind.is_grid or x.kind.is_pandas):
        return x  # it prints in its own way
    if digits is None and t.session.digits != _USUAL_DIGITS:
        digits = literal(t.session.digits)
    marks = dict(format_args.arguments).get("big.mark") if isinstance(format_args, Call) else None
    options = given(
        digits=digits,
        row_names=row_names,
        col_names=col_names,
        align=align,
        caption=caption,
        big_mark=t.value(marks) if marks else None,
    )
    plain = {
        name: value if value.kind.shape == "scalar" else listed(value)
        for name, value in options.items()
        if value.kind.element != "none"  # NA asks for the default
    }
    return Value(call("rstats.kable", x, **plain), _TABLE)


@translates("pander::pander", takes_dates=True, ignores="digits style justify split.table")
def _pander(t: Context, x: Value, *, caption: Value | None = None) -> Value:
    return t.r("knitr::kable", x, caption=caption) if x.kind.is_grid or x.kind.is_pandas else x


_STYLES = "kable_styling kable_classic kable_classic_2 kable_minimal kable_paper kable_material"
_PARTS = "column_spec row_spec scroll_box"


@translates(*(f"kableExtra::{name}" for name in f"{_STYLES} {_PARTS}".split()))
def _styled(t: Context, kable_input: Value, *options: Unevaluated) -> Value:
    del options  # Markdown has none
    if kable_input.kind.cls is not Class.MARKDOWN:
        raise expected("a table from kable()", kable_input)
    return kable_input
