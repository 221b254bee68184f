"""The package readxl."""

from ..model.context import Context
from ..model.kinds import Trait
from ..model.python import call
from ..model.table import translates
from ..model.values import Value, constant, listed
from .base.files import unseen_table


@translates("read_excel", "read_xlsx", "read_xls")
def _read_excel(
    t: Context,
    path: Value,
    sheet: Value | None = None,
    *,
    na: Value | None = None,
    skip: Value | None = None,
) -> Value:
    chosen = constant(sheet)
    name = chosen - 1 if isinstance(chosen, int) else chosen
    node = call(
        "pd.read_excel",
        path,
        sheet_name=name,
        skiprows=skip,
        na_values=listed(na) if na else [""],
        keep_default_na=False,
    )
    return Value(node, unseen_table(traits=Trait.TIBBLE))
