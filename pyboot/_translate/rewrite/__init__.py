"""Passes over R's syntax tree, before the walk. They leave it fewer forms to know."""

from collections.abc import Collection, Sequence

from ..._rlang.syntax import Call, Node, walk
from ..model.survey import survey
from .arrangements import without_do_call
from .columns import with_columns_as_text, with_columns_written_in
from .environments import without_environments
from .forms import NewNames, become
from .glue import GLUES, without_glue
from .injections import without_injections
from .pipes import PIPES, with_chains_as_functions, with_shown_kept, without_pipe
from .promises import without_promises
from .switches import without_switch
from .verbs import with_all_numbers_rounded, without_bare_verb

REWRITTEN = {"magrittr": PIPES, "base": ("switch", "new.env"), **GLUES}


def rewrite(statements: Sequence[Node], taken: Collection[str] = ()) -> None:
    """Rewrite pipes, ``switch`` and ``glue`` in place, unless the script defines its own.

    One of a form that the passes do not know is left, and the walk then marks it.
    """
    found = survey(statements)
    own, names = {*found.assigned, *found.inner}, NewNames({*found.mentions, *found.called, *taken})
    if "new.env" in found.called:
        without_environments(statements)
    without_promises(statements, names)
    for statement in statements:
        with_chains_as_functions(statement, names)
        for node in reversed(list(walk(statement))):  # the inner ones first
            if not isinstance(node, Call) or node.name in own:
                continue
            new = (
                without_pipe(node, names)
                or without_switch(node, names)
                or without_do_call(node)
                or without_glue(node)
                or without_bare_verb(node, names)
            )
            if new is not None:
                # A pipe may end in one of the other forms.
                become(node, without_glue(new) or without_bare_verb(new, names) or new)
            if plainer := with_all_numbers_rounded(node):
                become(node, plainer)
            if kept := with_shown_kept(node, names, own):
                become(node, kept)
    with_columns_as_text(statements, in_plots=False)
    with_columns_written_in(statements, names)
    without_injections(statements)
