"""The package here."""

from ...rstats._readers.project import project_of
from ..model.context import Context
from ..model.kinds import scalar
from ..model.python import call
from ..model.table import translates
from ..model.values import Value, single


@translates("here")
def _here(t: Context, *parts: Value) -> Value:
    words = [part.kind.known for part in parts if isinstance(part.kind.known, str)]
    is_known = len(words) == len(parts) and t.files.folders
    path = project_of(t.files.folders[0]).joinpath(*map(str, words)) if is_known else None
    return Value(
        call("rstats.here", *map(single, parts)), scalar("text", setting=path and str(path))
    )
