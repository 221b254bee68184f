"""The package haven."""

from ..model.context import Context
from ..model.kinds import Trait
from ..model.python import call
from ..model.table import translates
from ..model.values import Value
from .base.files import unseen_table


@translates("read_dta")
def _read_stata(t: Context, file: Value) -> Value:
    """Stata's bytes and single precision would overflow and round in NumPy."""
    return Value(
        call("pd.read_stata", file, convert_categoricals=False, preserve_dtypes=False),
        unseen_table(traits=Trait.TIBBLE),
    )
