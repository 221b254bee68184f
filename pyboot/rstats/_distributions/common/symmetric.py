"""What the distributions with a centre and a scale share."""

from dataclasses import dataclass

from .law import Law
from .special import Values


@dataclass
class Symmetric(Law):
    """A distribution with a centre and a scale."""

    centre: Values
    scale: Values

    rule = "scale must be positive"

    def is_valid(self) -> Values:
        return self.scale > 0

    def score(self, x: Values, lower: bool = True) -> Values:
        """Standardise, so that the tail is the lower one."""
        return (x - self.centre if lower else self.centre - x) / self.scale

    def value(self, score: Values, lower: bool) -> Values:
        """Undo `score`."""
        return self.centre + self.scale * (score if lower else -score)
