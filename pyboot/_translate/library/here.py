"""The package here."""

import itertools

from ...rstats._readers.project import project_of
from ..model.context import Context
from ..model.kinds import scalar
from ..model.python import call
from ..model.table import translates
from ..model.values import Value, single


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
