"""The package readr."""

from ..model.context import Context
from ..model.kinds import Trait, Untranslatable
from ..model.python import call
from ..model.table import translates
from ..model.values import Value, constant, listed
from .base.files import unseen_table


def _readr(name: str, **settings: object) -> None:
    @translates(name, ignores="show_col_types progress")
    def build(
        t: Context,
        file: Value,
        col_names: Value | None = None,
        *,
        na: Value | None = None,
        skip: Value | None = None,
    ) -> Value:
        if constant(col_names, True) is not True:
            raise Untranslatable(f"{name}() without a row of names")
        missing = listed(na) if na else ["", "NA"]
        node = call(
            "pd.read_csv",
            file,
            **settings,
            skiprows=skip,
            na_values=missing,
            keep_default_na=False,
            skipinitialspace=True,
            float_precision="round_trip",
        )
        return Value(node, unseen_table(traits=Trait.TIBBLE))


_readr("read_csv")


_readr("read_tsv", sep="\t")


_readr("read_csv2", sep=";", decimal=",", thousands=".")
