"""Evaluating the formula of a statsmodels fit again, whether patsy or formulaic parsed it."""

import functools
from typing import Any, Protocol

import numpy as np
import pandas as pd

from .._base.arrays import Floats
from .._base.errors import calling_frame
from .._base.optional import require


class Formula(Protocol):
    """The right-hand side of a fitted model. Columns come in R's order of terms."""

    columns: list[str]
    # Whether a term, such as a spline, takes constants from the data that it is fitted to.
    learns: bool

    def design(self, data: pd.DataFrame, training: pd.DataFrame | None = None) -> Floats:
        """Return the design matrix, with constants from ``training`` or else from the fit."""

    def factors(self, data: pd.DataFrame) -> dict[str, pd.Categorical]:
        """Return the level of each case, for each factor."""


def formula_of(model: Any) -> Formula | None:
    """Return a model's formula, or None if it was built from arrays."""
    # statsmodels renamed the attribute in 0.15.
    spec = getattr(model.data, "model_spec", None) or getattr(model.data, "design_info", None)
    if spec is None:
        return None
    parser = _Patsy if type(spec).__module__.startswith("patsy") else _Formulaic
    return parser(spec, model)


class _Patsy:
    def __init__(self, spec: Any, model: Any) -> None:
        self._patsy = require("patsy", extra="models", purpose="Reading a formula")
        self._spec = spec
        self.learns = any(info.state["transforms"] for info in spec.factor_infos.values())
        terms = spec.terms
        if isinstance(model.formula, str):  # patsy moves factors to the front, and R does not
            as_typed = self._patsy.ModelDesc.from_formula(model.formula).rhs_termlist
            terms = [term for term in as_typed if term in terms]
        terms = sorted(terms, key=lambda term: len(term.factors))
        names = [name for term in terms for name in spec.column_names[spec.term_slices[term]]]
        self.columns = [name for name in names if name in model.exog_names]

    def design(self, data: pd.DataFrame, training: pd.DataFrame | None = None) -> Floats:
        spec = self._spec
        if training is not None:
            (spec,) = self._patsy.design_matrix_builders(
                [spec.terms], lambda: iter([training]), self._environment, NA_action="raise"
            )
        (matrix,) = self._patsy.build_design_matrices([spec], data, NA_action="raise")
        return np.asarray(matrix)[:, [spec.column_name_indexes[name] for name in self.columns]]

    def factors(self, data: pd.DataFrame) -> dict[str, pd.Categorical]:
        found = {}
        for factor, info in self._spec.factor_infos.items():
            if info.type == "categorical":
                codes = self._patsy.categorical.categorical_to_int(
                    factor.eval(info.state, data), info.categories, self._patsy.NAAction()
                )
                found[factor.name()] = pd.Categorical.from_codes(codes, list(info.categories))
        return found

    @functools.cached_property
    def _environment(self) -> Any:
        """The names that the formula took from outside the data, with R's kind of ``bs``."""
        scopes = [info.state["eval_env"].namespace for info in self._spec.factor_infos.values()]
        environment = self._patsy.EvalEnvironment(scopes)
        if environment.namespace.get("bs") is self._patsy.bs:
            return self._patsy.EvalEnvironment([{"bs": _extrapolating_bs(self._patsy)}, *scopes])
        return environment


@functools.cache
def _extrapolating_bs(patsy: Any) -> Any:
    """patsy refuses points beyond the end knots. R continues the polynomial pieces there."""
    from scipy.interpolate import BSpline

    class Basis(patsy.splines.BS):  # type: ignore[misc]
        def memorize_chunk(
            self,
            x: Any,
            df: Any = None,
            knots: Any = None,
            degree: int = 3,
            include_intercept: bool = False,
            *bounds: Any,
            **named_bounds: Any,
        ) -> None:
            super().memorize_chunk(x, df, knots, degree, include_intercept, *bounds, **named_bounds)
            self.first_column = 0 if include_intercept else 1

        def transform(self, x: Any, *arguments: Any, **keywords: Any) -> Any:
            knots, degree = self._all_knots, self._degree
            # With ties in x, inner knots can fall on the ends, and add splines that are all 0.
            first = np.count_nonzero(knots == knots[0]) - degree - 1
            last = np.count_nonzero(knots == knots[-1]) - degree - 1
            count = len(knots) - degree - 1
            identity = np.eye(count)[first : count - last]
            splines = BSpline(knots[first : len(knots) - last], identity, degree)
            return splines(np.ravel(x))[:, self.first_column :]

    return patsy.stateful_transform(Basis)


class _Formulaic:
    def __init__(self, spec: Any, model: Any) -> None:
        self._formulaic = require("formulaic", extra="models", purpose="Reading a formula")
        self._spec = spec.update(na_action="raise", output="pandas")
        self.learns = any(spec.transform_state.values())
        self.columns = list(model.exog_names)
        # formulaic keeps no environment, so look where R would: in the caller's.
        caller = calling_frame()[0]
        self._context = {"bs": self._extrapolating_bs(), **caller.f_globals, **caller.f_locals}

    def design(self, data: pd.DataFrame, training: pd.DataFrame | None = None) -> Floats:
        spec = self._spec
        if training is not None:
            blank = spec.update(transform_state={})
            spec = blank.get_model_matrix(training, context=self._context).model_spec
        matrix = spec.get_model_matrix(data, context=self._context)
        return np.asarray(matrix[self.columns], dtype=float)

    def factors(self, data: pd.DataFrame) -> dict[str, pd.Categorical]:
        found = {}
        for factor in self._spec.factors:
            levels = self._spec.encoder_state.get(factor.expr, (None, {}))[1].get("categories")
            if levels is not None:
                alone = self._formulaic.Formula([self._formulaic.parser.types.Term([factor])])
                dummies = np.asarray(alone.get_model_matrix(data, context=self._context))
                found[factor.expr] = pd.Categorical.from_codes(dummies.argmax(axis=1), levels)
        return found

    def _extrapolating_bs(self) -> Any:
        transforms = self._formulaic.transforms

        def bs(*arguments: Any, _state: Any = None, **keywords: Any) -> Any:
            keywords.setdefault("extrapolation", "extend")
            return transforms.basis_spline(*arguments, _state=_state, **keywords)

        return transforms.stateful_transform(bs)
