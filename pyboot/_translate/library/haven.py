"""The package haven."""

from ..model.context import Context
from ..model.table import translates
from ..model.traits import Trait
from ..model.values import Value
from .reading import read_table


@translates("read_dta", "read_stata")
def _read_stata(t: Context, file: Value) -> Value:
    return read_table(t, "rstats.read_dta", file, {}, traits=Trait.TIBBLE)


@translates("read_sav", "read_spss")
def _read_spss(t: Context, file: Value) -> Value:
    return read_table(t, "rstats.read_sav", file, {}, traits=Trait.TIBBLE)


@translates("read_sas")
def _read_sas(t: Context, data_file: Value) -> Value:
    return read_table(t, "rstats.read_sas", data_file, {}, traits=Trait.TIBBLE)
