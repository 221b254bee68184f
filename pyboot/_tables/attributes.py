"""What R's attributes say of a frame, kept in ``DataFrame.attrs``."""

from typing import Any, Self


class Shared(dict[str, Any]):
    """An entry of ``attrs`` that a frame shares with its copies.

    pandas deep-copies ``attrs`` at every step, so a survey's labels would otherwise cost more than
    the resample that carries them.
    """

    def __deepcopy__(self, memo: object) -> Self:
        return self

    def __reduce__(self) -> tuple[type, tuple[dict[str, Any]]]:
        return dict, (dict(self),)  # a pickle names nothing private
