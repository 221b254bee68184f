"""The packages knitr and pander."""

from ..model.context import Context
from ..model.kinds import Untranslatable
from ..model.table import Unevaluated, translates
from ..model.values import NOTHING, Value


@translates("opts_chunk$set", "opts_knit$set")
def _set_options(t: Context, *settings: Unevaluated) -> Value:
    if any(label == "eval" for label, _ in settings):
        raise Untranslatable("a default for eval, which decides the chunks that run")
    return NOTHING


@translates(
    "kable",
    "pander::pander",
    takes_dates=True,
    ignores="digits caption format align booktabs escape style row.names label format.args",
)
def _as_a_table(t: Context, x: Value, *, col_names: Value | None = None) -> Value:
    return t.r("colnames<-", x, col_names) if col_names else x
