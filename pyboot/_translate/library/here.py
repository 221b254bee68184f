"""The package here."""

import itertools

from ...rstats._readers.project import project_of
from ..model.context import Context, constant
from ..model.kinds import Untranslatable, scalar
from ..model.python import call
from ..model.table import translates
from ..model.values import NOTHING, Value, single


@translates("here")
def _here(t: Context, *parts: Value) -> Value:
    choices = [[p.kind.known] if isinstance(p.kind.known, str) else p.kind.among for p in parts]
    tops = map(project_of, t.files.folders[:1])
    paths = tuple(
        str(top.joinpath(*words)) for top in tops for words in itertools.product(*choices)
    )
    is_known = paths and all(part.kind.known for part in parts)
    kind = scalar("text", setting=paths[0]) if is_known else scalar("text", among=paths)
    return Value(call("rstats.here", *map(single, parts)), kind)


@translates("i_am", ignores="uuid")
def _i_am(t: Context, path: Value) -> Value:
    """It fixes the project's top, which must be the one that is found without it."""
    tops, name = map(project_of, t.files.folders[:1]), constant(t, path, "")
    if not any((top / name).is_file() for top in tops):
        raise Untranslatable("i_am() names another top than that of the project")
    return NOTHING
