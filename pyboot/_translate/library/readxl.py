"""The package readxl."""

from ..model.context import Context
from ..model.table import enter, given
from ..model.traits import Trait
from ..model.values import Value, as_option
from .forwarding import signature_of
from .reading import read_table


def _read(t: Context, /, path: Value, **arguments: Value) -> Value:
    options = {key: as_option(value) for key, value in given(**arguments).items()}
    return read_table(t, "rstats.read_excel", path, options, {"col_types": "text"}, Trait.TIBBLE)


for _name in "read_excel", "read_xlsx", "read_xls":
    _qualified = f"readxl::{_name}"
    enter(_qualified, _read, signature_of("rstats.read_excel", _qualified), ignores="progress")
