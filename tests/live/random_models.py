"""Random models, each with its data, as a call in Python and the same call in R."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

# The ways in which each column may enter a model. At most one is used.
FORMS = {
    "x": [
        *("x", "x", "x", "I(x^2)", "poly(x, 2)", "poly(x, degree = 2, raw = TRUE)", "scale(x)"),
        *("bs(x, df = 4)", "ns(x, 3)", "splines::ns(x, df = 2)", "bs(x, degree = 1, df = 2)"),
    ],
    "z": [
        *("z", "z", "log(z)", "sqrt(z)", "I(1/z)", "I(z > 1)", "cut(z, c(0, 0.7, 1.3, Inf))"),
        *("pmin(z, 1.5)", "ifelse(z > 1, z, 0)", "log(z, 2)", "ns(z, knots = c(0.8, 1.2))"),
    ],
    "k": ["k", "factor(k)", "I(k %% 2)", "I(k %in% c(1, 3))", "ordered(k)", "exp(k/1e1)"],
    "g": ["g", "g", "factor(g)", "relevel(factor(g), 'b')", "C(factor(g), sum)", "I(g == 'a')"],
    "f": ["f", "f", "C(f, contr.helmert)", "as.numeric(f)", "interaction(f, t)"],
    "o": ["o", "I(o > 'low')", "factor(o, ordered = FALSE)"],
    "t": ["t", "as.numeric(t)"],
    "odd name": ["`odd name`", "abs(`odd name`)"],
}
SHAPES = [
    *("{0}", "{0} + {1}", "{0} + {1}", "{0} + {1} + {2}", "{0} * {1}", "{0} + {0}:{1}"),
    *("{0}:{1}", "{0}/{1}", "{1} + {0} %in% {1}", "({0} + {1} + {2})^2 - {0}:{2}", "1"),
    *("{0}:{1} + {2}", "{2} + ({0} + {1}):{2}", "0 + {0} + {1}", "{0} + {1}:{2} - 1"),
    *("{0} + z + I(2 * z)", "{0} + offset(z/10)", "{0} * ({1} - 1)"),
]
# The response that suits each family.
FAMILIES = {
    "gaussian": ["y"],
    "gaussian(link = 'log')": ["positive"],
    "binomial": ["b", "yes", "I(b == 1)", "cbind(s, 6 - s)"],
    "binomial(link = 'probit')": ["b", "cbind(s, 6 - s)"],
    "binomial(cloglog)": ["cbind(s, 6 - s)"],
    "binomial('cauchit')": ["cbind(s, 6 - s)"],
    "quasibinomial": ["I(s/6)", "cbind(s, 6 - s)"],
    "poisson": ["count"],
    "poisson(link = sqrt)": ["count"],
    "poisson('identity')": ["count"],
    "quasipoisson": ["count"],
    "Gamma": ["positive"],
    "Gamma(link = 'log')": ["positive"],
    "inverse.gaussian": ["positive"],
    "quasi(link = 'log', variance = 'mu^2')": ["positive"],
    "quasi(variance = 'mu', link = 'sqrt')": ["count"],
}
CURVES = {
    "a * z^p": {"a": 2, "p": 0.5},
    "a * z / (p + z)": {"a": 4, "p": 1},
    "a - p * exp(-z)": {"a": 1, "p": 1},
    "a + p * log(z) + c * t": {"a": 1, "p": 0, "c": 0.1},
}
FRAME_IN_R = """
frame <- function(columns) {
  d <- as.data.frame(jsonlite::fromJSON(columns), check.names = FALSE)
  numeric <- setdiff(names(d), c("g", "f", "o", "t", "yes"))
  d[numeric] <- lapply(d[numeric], function(v) suppressWarnings(as.numeric(v)))
  d$f <- factor(d$f, c("w", "unused", "u", "v"))
  d$o <- factor(d$o, c("low", "mid", "high"), ordered = TRUE)
  d$yes <- factor(d$yes)
  d
}
"""


@dataclass
class Model:
    function: str
    formula: str
    arguments: dict  # for Python
    code: str  # for R, in terms of d
    data: pd.DataFrame
    new: pd.DataFrame


def columns_for_r(frame):
    """Doubles go in hexadecimal, which R reads exactly."""
    return {
        name: [
            v.hex() if isinstance(v, float) and v == v else None if v != v else v for v in column
        ]
        for name, column in frame.items()
    }


def random_data(rng, n):
    x, z = rng.normal(size=n), rng.uniform(0.2, 2, n)
    signal = 0.3 * x + 0.2 * z
    d = pd.DataFrame(
        {
            "x": x * 10.0 ** rng.choice([0, 0, 0, -4, 3, 6]),
            "z": z,
            "k": rng.integers(1, 4, n),
            "g": rng.choice(["b", "a", "C"], n).tolist(),
            "f": pd.Categorical(rng.choice(["u", "v", "w"], n), ["w", "unused", "u", "v"]),
            "o": pd.Categorical.from_codes(rng.integers(0, 3, n), ["low", "mid", "high"], True),
            "t": rng.random(n) < 0.5,
            "odd name": rng.normal(size=n),
            "y": (signal + rng.normal(size=n)) * 10.0 ** rng.choice([0, 0, -3, 5]),
            "positive": rng.gamma(20, np.exp(signal / 3) / 20),
            "count": rng.poisson(8 * np.exp(signal / 2)),
            "s": rng.binomial(6, 1 / (1 + np.exp(-signal))),
            "b": rng.binomial(1, 1 / (1 + np.exp(-signal))),
            "curve": 2 * np.sqrt(z) + rng.normal(0, 0.2, n),
            "time": np.ceil(rng.exponential(np.exp(-signal)) * rng.choice([5, 1000])),
            "status": rng.binomial(1, 0.8, n),
            "w": rng.integers(1, 4, n),
        }
    )
    d["yes"] = np.where(d.b, "yes", "no").tolist()
    if rng.random() < 0.4:
        for name in rng.choice(["y", "positive", "curve", "z", "f", "odd name", "time"], 3):
            d.loc[rng.integers(0, n, rng.integers(1, 3)), name] = np.nan
    return d


def _terms(rng, shapes):
    forms = [rng.choice(FORMS[name]) for name in rng.permutation(list(FORMS))[:3]]
    return rng.choice(shapes).format(*forms)


def _formula_and_arguments(rng, function):
    """Return the formula, and the function's own arguments for Python and for R."""
    terms = _terms(rng, SHAPES)
    if function == "lm":
        if rng.random() < 0.1:
            terms = ". - y - positive - yes" + rng.choice(["", " + x:g", " - 1"])
            return f"log(curve + 1) ~ {terms}", {}, []
        return f"{rng.choice(['y', 'y', 'log(positive)', 'y - z'])} ~ {terms}", {}, []
    if function == "glm":
        family = str(rng.choice(list(FAMILIES)))
        return (
            f"{rng.choice(FAMILIES[family])} ~ {terms}",
            {"family": family},
            [f"family = {family}"],
        )
    if function == "rlm":
        psi, scale = (
            str(rng.choice(["huber", "bisquare", "hampel"])),
            str(rng.choice(["MAD", "Huber"])),
        )
        in_r = [f"psi = MASS::psi.{psi}", f"scale.est = '{scale}'"]
        # R's rlm fails on a name in backticks.
        return (
            f"y ~ {_terms(rng, SHAPES[:6])}".replace("`odd name`", "curve"),
            {"psi": psi, "scale_est": scale},
            in_r,
        )
    if function == "nls":
        curve = str(rng.choice(list(CURVES)))
        start = ", ".join(f"{name} = {value}" for name, value in CURVES[curve].items())
        return f"curve ~ {curve}", {"start": CURVES[curve]}, [f"start = list({start})"]
    ties, more = (
        str(rng.choice(["efron", "breslow"])),
        rng.choice(["", "", " + strata(b)", " + offset(z)"]),
    )
    formula = f"Surv(time, status) ~ {_terms(rng, SHAPES[:6])}{more}"
    return formula, {"ties": ties}, [f"ties = '{ties}'"]


def random_model(function, seed):
    rng = np.random.default_rng([seed, len(function), ord(function[0])])
    n = int(rng.integers(40, 120)) if function == "lm" else int(rng.integers(250, 400))
    data = random_data(rng, n)
    formula, arguments, in_r = _formula_and_arguments(rng, function)
    if rng.random() < 0.35:
        weights = str(rng.choice(["w", "1/z", "w - 1" if function in ("lm", "glm") else "w"]))
        arguments["weights"] = data.w if weights == "w" else weights
        in_r.append(f"weights = {weights}")
    if (kind := rng.random()) < 0.15:
        arguments["subset"] = rng.integers(0, n, n)
        in_r.append(f"subset = c({', '.join(map(str, arguments['subset'] + 1))})")
    elif kind < 0.3:
        arguments["subset"] = "z < 1.8"
        in_r.append("subset = z < 1.8")
    if rng.random() < 0.1 and function in ("lm", "glm"):
        arguments["na_action"] = "exclude"
        in_r.append("na.action = na.exclude")
    name, data_in_r = function, "d"
    if function == "rlm":  # which fails on an unused level too
        name, data_in_r, data["f"] = (
            "MASS::rlm",
            "droplevels(d)",
            data.f.cat.remove_unused_categories(),
        )
    code = f"{name}({', '.join([formula, f'data = {data_in_r}', *in_r])})"
    # Enough cases to hold every level, which R needs where pyboot does not.
    new = data.iloc[:30].assign(x=lambda d: 1.2 * d.x)
    return Model(function, str(formula), arguments, code, data, new)
