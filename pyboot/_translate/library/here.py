"""The package here."""

from ..model.context import Context
from ..model.kinds import scalar
from ..model.python import call
from ..model.table import translates
from ..model.values import Value, single


@translates("here")
def _here(t: Context, *parts: Value) -> Value:
    return Value(call("here", *map(single, parts)), scalar("text"))
