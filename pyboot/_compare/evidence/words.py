"""R's functions, by what they say about a value that comes from them."""

import re

from ..recording.calls import ANALYSES


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


# How nearly R's own answer is determined, where it comes from an iteration or from differences.
PRECISION = {name: analysis.rtol for name, analysis in ANALYSES.items() if analysis.rtol}
PRECISION |= dict.fromkeys(_words("glm glm.fit polr coxph"), 1e-6)
PRECISION |= dict.fromkeys(_words("nls rlm"), 1e-5)
PRECISION |= dict.fromkeys(
    _words("optim optimize optimise nlm nlminb uniroot integrate fitdistr arima HoltWinters"), 1e-4
)

POSITIONS = _words("which which.max which.min order match max.col boot.array")
# Their results are positions if they are used as such.
MAYBE_POSITIONS = POSITIONS | _words("sample sample.int seq seq_len seq_along : combn")
# They pass a value on, in another shape at most.
KEEPING = _words("( [ [[ c t matrix unname as.vector as.integer as.numeric sort rev unique head")
# They put in columns what a Python loop puts in rows.
COLUMNS = _words("replicate sapply vapply mapply apply")

CLOCKS = _words("Sys.time Sys.Date date proc.time system.time now today tic toc microbenchmark")
# They give something else on each machine. What is computed with them, as from a path, does not.
MACHINE = _words(
    "getwd setwd tempfile tempdir detectCores Sys.info Sys.getpid Sys.getenv packageVersion "
    "R.Version getRversion sessionInfo installed.packages .libPaths object.size"
)
OF_R = _words("R.version R.version.string")
# Of a clock's reading, these give a reading; the next do if they are given nothing else.
OF_CLOCKS = _words(
    "( / [ [[ $ %/% %% difftime as.numeric as.double as.integer as.character round signif floor "
    "format strftime print return unname unlist mean median summary"
)
JOINING = _words("- + * c sum min max sprintf paste paste0 cat message file.path")
# They name what they put together.
GATHERING = _words("c list data.frame tibble data.table cbind rbind")
# They show how a session or a variable is built, and report no result.
DESCRIBING = _words(
    "str glimpse sessionInfo session_info gc dev.off library require search ls citation class "
    "typeof mode installed.packages ? help include_graphics"
)
DRAWING_PLOTS = _words(
    "par plot hist barplot boxplot curve legend qqnorm persp layout ggplot theme_set options"
)
# They may move the random stream, but draw nothing for the script.
_SETTING_UP = _words("library require requireNamespace RNGkind RNGversion")
_WRAPPING = _words("{ ( if ! :: suppressWarnings suppressMessages suppressPackageStartupMessages")

# No digits cancel in these, so a tiny result is no rounding error.
EXACT = _words("( { c list data.frame matrix rep * / ^ exp prod sqrt abs cbind rbind [ [[ $")
_LAWS = "norm t chisq f binom pois gamma beta exp logis lnorm weibull hyper geom nbinom unif"
PROBABILITIES = frozenset(kind + law for kind in "pd" for law in _LAWS.split()) | {"$p.value"}

WRITING_TEXT = _words("cat message writeLines write write.table write.csv sprintf")
PRINTING = WRITING_TEXT | {"print"}
_ROUNDING = re.compile(
    r"printCoefmat|signif|sprintf|format.*|prettyNum|summary|print\..*|kable|zapsmall|digits="
)
BRANCHING = _words("if ifelse switch")
LOOPS = _words("for while repeat")


def only_sets_up(words: frozenset[str]) -> bool:
    others = words - _SETTING_UP - _WRAPPING
    return bool(words & _SETTING_UP) and all(word.endswith("=") for word in others)


def hides_digits(word: str) -> bool:
    return bool(_ROUNDING.fullmatch(word))
