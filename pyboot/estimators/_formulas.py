"""A ready-made statistic that has a formula, and what that took from the caller's scope."""

import contextlib
from collections.abc import Callable
from typing import Any

from .._base.errors import BootError
from .._engine.statistic import Prepared
from .._models.design import Design, build_design
from .._models.frame import frame_of
from .._models.scope import Source, in_callers_scope
from .._models.terms import read_terms
from .._models.values import Value, read_value, to_python
from ._estimator import Estimator


class ModelEstimator(Estimator):
    """Its first argument is a formula. The data come later, so other names are looked up now."""

    def __init__(
        self,
        constructor: Callable[..., Estimator],
        arguments: tuple[Any, ...],
        model: Callable[[Design], Prepared],
        variance: bool,
    ) -> None:
        super().__init__(constructor, arguments, lambda data, _: model(self.design(data)), variance)
        self._scope: dict[str, Value] = {}
        formula = arguments[0]
        variables = read_terms(formula, None).variables
        for name in {name for variable in variables for name in variable.inputs}:
            # Most are columns, so what the name means here may be anything.
            with contextlib.suppress(BootError, ValueError, TypeError):
                if (found := in_callers_scope(name, formula)) is not None:
                    self._scope[name] = read_value(name, found)

    def design(self, data: Any) -> Design:
        """Evaluate the formula on all the data, as R does before it applies ``subset``."""
        formula, source = self._arguments[0], Source(data, self._scope.get)
        terms = read_terms(formula, source.labels)
        design = build_design(terms, frame_of(terms, source))
        if design.frame.n != len(data):
            raise BootError(
                f"The variables of {formula!r} must have one value per row of data ({len(data)}); "
                f"got {design.frame.n}. Make them columns of data."
            )
        if not design.layout.names:
            raise BootError(f"formula {formula!r} has no coefficient to estimate. Add a term.")
        return design

    def __reduce__(self) -> tuple[Any, ...]:
        scope = {name: to_python(value) for name, value in self._scope.items()}
        return (*super().__reduce__(), {"scope": scope})

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._scope = {name: read_value(name, value) for name, value in state["scope"].items()}
