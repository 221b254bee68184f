"""Calling a statistic once, on stand-ins, to get its tape."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ..outputs import Outputs, names_of
from .blocks import Array, Block, any_in_row, listening
from .forms import Numbers, Taken
from .nodes import Node, as_node, constant, examples, numbers
from .rules.tables import as_array
from .sandbox import Sandbox
from .stand_ins import StandIn, opened
from .tape import Declined, Slot, Tape, of_fixed_length, record, recording


def trace(
    statistic: Callable[..., Any], data: Any, resample: Sequence[Array], *, ragged: bool
) -> tuple[Tape, Outputs]:
    """Record ``statistic(data, *resample)``, or raise `Declined`.

    The tape's last step gives rows of ``t``. With ``ragged``, resamples differ in length.
    """
    sandbox, tape = Sandbox(), Tape([Slot(row[np.newaxis], True, ragged) for row in resample])
    token = recording.set(tape)
    try:
        with listening():
            arguments = [StandIn(Node(slot.sample[0], Numbers(slot))) for slot in tape.inputs]
            call = sandbox.admit(statistic, "a callable that is not a plain function")
            result = opened(call(StandIn(constant(data)), *arguments))
            row = record(_as_rows, *_flattened(result), ragged=False)
    except Declined as refusal:
        raise type(refusal)(str(refusal), refusal.place or sandbox.place_of(refusal)) from None
    except Exception as error:
        reason = f"does something that fails or has no rule ({type(error).__name__}: {error})"
        raise Declined(reason, sandbox.place_of(error)) from None
    finally:
        recording.reset(token)
    if not row.varies:
        raise Declined("returns the same for every resample")
    tape.known.clear()
    return tape, Outputs(row.sample.shape[1], names_of(examples(result)))


def _flattened(result: Any) -> list[Slot]:
    """List the parts of a result in the order of `outputs.flatten`."""
    if isinstance(result, dict):
        result = list(result.values())
    if isinstance(result, list | tuple):
        return [slot for item in result for slot in _flattened(item)]
    node = as_node(result)
    if isinstance(node.example, pd.DataFrame):
        node = as_array(node)
    # The loop compares such labels with those of t0.
    if isinstance(node.form.labels, Taken) and node.example.index.dtype.kind not in "iu":
        raise Declined("returns a Series whose labels depend on the resample")
    return [of_fixed_length(numbers(node))]


def _as_rows(*parts: Array) -> Block:
    columns = [part.reshape((len(part), -1), order="F") for part in parts]
    rows = np.concatenate(columns, axis=1, dtype=float)
    # NaN has many patterns of bits, and a block's need not be the loop's.
    return Block(rows, None, any_in_row(np.isnan(rows)))
