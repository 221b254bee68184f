# What a fitted model says, in the form in which tests/model_reports.py says it for pyboot.

suppressPackageStartupMessages({library(splines); library(survival)})

# A printout without its call, which is spelled differently in Python.
without_call <- function(x) {
  lines <- capture.output(print(x))
  first <- grep("^Call:", lines)[1]
  if (!is.na(first)) {
    depth <- cumsum(vapply(strsplit(lines[first:length(lines)], ""),
                           function(s) sum(s == "(") - sum(s == ")"), 0))
    last <- first + which(depth == 0 & endsWith(lines[first:length(lines)], ")"))[1] - 1
    lines <- lines[-(first:last)]
  }
  paste0(lines[!startsWith(lines, "   data: ")], "\n", collapse = "")
}

# The named parts of a report, each evaluated alone. One that fails is left out.
model_report <- function(fit, new, parts) {
  flat <- function(x) I(as.vector(t(as.matrix(x))))
  code <- alist(
    names = I(as.character(names(coef(fit)))), coefficients = flat(coef(fit)), vcov = flat(vcov(fit)),
    fitted = flat(fitted(fit)), residuals = flat(residuals(fit)),
    pearson = flat(residuals(fit, "pearson")), working = flat(residuals(fit, "working")),
    partial = flat(residuals(fit, "partial")), deviance = flat(residuals(fit, "deviance")),
    score = flat(residuals(fit, "score")), dfbeta = flat(residuals(fit, "dfbeta")),
    hatvalues = flat(hatvalues(fit)), rstandard = flat(rstandard(fit)),
    rstudent = flat(rstudent(fit)), cooks_distance = flat(cooks.distance(fit)),
    criteria = c(logLik(fit), AIC(fit), BIC(fit), nobs(fit)),
    confint = flat(suppressMessages(confint(fit, level = 0.9))),
    predicted = flat(predict(fit, new)),
    errors = flat(as.data.frame(predict(fit, new, type = "response", se.fit = TRUE)[1:2])),
    interval = flat(predict(fit, new, interval = "prediction", level = 0.9)),
    concordance = flat(fit$concordance), linear_predictors = flat(fit$linear.predictors),
    printed = without_call(fit), summary = without_call(summary(fit)),
    anova = without_call(anova(fit))
  )
  found <- lapply(code[parts], function(part) tryCatch(suppressWarnings(eval(part)), error = function(e) NULL))
  Filter(Negate(is.null), found)
}
