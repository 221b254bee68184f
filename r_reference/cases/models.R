# Models on mtcars: formulas of every kind, each function's report, and what is built on fits.

source(file.path(root, "models.R"))
d <- transform(mtcars, gears = factor(gear), size = c("small", "Mid", "large")[cyl / 2 - 1],
               manual = am == 1, gap = replace(qsec, c(3, 9), NA))
new <- transform(d, wt = wt + 0.25)
degree <- 2
z.score <- d$drat

formulas <- c(
  "mpg ~ . - size - gap - manual - gears", "log(mpg) ~ (wt + hp + size)^2 - wt:hp", "mpg ~ size/wt",
  "mpg ~ wt + hp %in% gears", "mpg ~ 0 + size:manual", "mpg ~ -1 + wt:size + gears", "mpg ~ 0",
  "mpg ~ wt:hp + hp:qsec:size", "mpg ~ size * (wt - 1)", "mpg ~ wt - 1 + 1", "mpg ~ +wt - (-1)",
  "mpg ~ poly(wt, degree) + z.score", "mpg ~ poly(wt, hp, degree = 2)", "mpg ~ poly(wt, deg = 3, raw = T)",
  "mpg ~ bs(hp, knots = c(100, 150), degree = 2)", "mpg ~ bs(hp, df = 5, intercept = TRUE) - 1",
  "mpg ~ ns(hp, 4)", "mpg ~ ns(carb, df = 5)", "mpg ~ ns(wt, knots = 3, Boundary.knots = c(2, 4))",
  "scale(mpg) ~ scale(wt) + scale(hp, center = 100, scale = FALSE)", "mpg ~ cut(hp, 3)",
  "mpg ~ cut(hp, quantile(hp), include.lowest = TRUE, right = FALSE)",
  "mpg ~ cut(disp, seq(0, 500, length = 3), labels = c('low', 'high'))",
  "mpg ~ factor(cyl, levels = c(8, 6, 4), labels = c('V8', 'six', 'four'))",
  "mpg ~ factor(1e5 * cyl) + relevel(gears, ref = 3)", "mpg ~ interaction(vs, am, sep = '_')",
  "mpg ~ ordered(carb)", "mpg ~ C(gears, contr.sum) + C(factor(cyl), contr.treatment(3, base = 2))",
  "mpg ~ I(1e3 * wt) + I(hp^2.0) + I(2L * qsec)", "mpg ~ cbind(wt, log(hp), q = qsec)",
  "mpg ~ ifelse(hp > 150, 'strong', 'weak') + I(!vs & am | carb >= 4)", "mpg ~ I(carb %/% 2) + round(wt, 1)",
  "mpg ~ gap", "d$mpg ~ d[, 6] + d[['hp']]", "mpg[-1] ~ wt[-32]",
  "mpg[manual] ~ wt[manual]", "mpg ~ as.matrix(d[, c('wt', 'hp')])", "mpg ~ wt + offset(hp / 100) + offset(am)",
  "I(mpg > 20) ~ wt + I(wt - mean(wt))", "mpg ~ as.numeric(gears) + as.numeric(as.character(factor(carb)))",
  "mpg ~ mpg:wt + NULL", "mpg ~ cut(hp, c(-Inf, 100, Inf)) + cut(wt, c(0, 3, Inf))",
  "mpg ~ cut(carb, c(0, 2, 4, 8)) + cut(gear, c(3, 4, 6), right = FALSE)",
  "mpg ~ as.logical(carb - 1) + signif(wt, 2) + as.vector(scale(hp)) + pmax(gap, 18, na.rm = TRUE)",
  "mpg ~ paste(vs, manual) + paste0('g', gears) + logit(wt/10) + inv.logit(drat)",
  "mpg ~ droplevels(gears) + rowMeans(cbind(wt, hp)) + rowSums(d[, 3:5])",
  "rank(mpg) ~ rank(hp) + rank(carb, ties.method = 'min') + rank(gap) + rank(cyl, ties = 'max')",
  "mpg ~ rank(gap, na.last = 'keep') + I(rank(wt) / length(wt))", "mpg ~ seq_along(size) + log(seq_len(nrow(d)))",
  "mpg ~ rep(1:4, 8) + rep(c('u', 'v'), each = 16) + rep(c(TRUE, FALSE), c(5, 27)) + rep(1:3, each = 2, length.out = 32)",
  "mpg ~ C(gears, base = 2) + C(size, treatment, base = 3)"
)
record("formulas", lapply(formulas, function(text) {
  c(formula = text, model_report(suppressWarnings(lm(as.formula(text), d)), new, c("names", "coefficients")))
}))

linear <- c("names", "coefficients", "vcov", "residuals", "predicted", "printed", "summary", "errors")
influence <- c("hatvalues", "rstandard", "rstudent", "cooks_distance", "criteria", "confint", "anova")
record("lm", model_report(lm(mpg ~ poly(wt, 2) + size + gap, d, weights = carb), new, c(linear, influence, "interval")))
record("aliased", model_report(lm(mpg ~ wt + I(2 * wt) + gears, d), new, c(linear, influence)))
record("few cases", model_report(lm(mpg ~ wt, d, subset = c(1, 5, 5, 9, 20)), new, linear))
record("saturated", model_report(lm(mpg ~ wt, d, subset = 1:2 * 3), new, c("printed", "summary")))
record("glm", model_report(glm(vs ~ wt, binomial("probit"), d), new, c(linear, influence)))
record("quasi", model_report(glm(carb ~ wt + gap + offset(log(cyl)), quasipoisson, d), new, c(linear, influence)))
record("rlm", model_report(MASS::rlm(mpg ~ wt + gap, d), new, linear))
record("nls", model_report(nls(mpg ~ a * wt^p, d, list(a = 40, p = -1)), new, c(head(linear, -1), "confint")))
record("coxph", model_report(coxph(Surv(round(mpg), vs) ~ wt + gap + strata(am), d), new,
                             c(head(linear, -1), "concordance", "confint", "anova")))

# Fits that reach impossible means, and have to shorten their steps.
edge <- data.frame(x = 1:10, y = c(1, 0, 0, 0, 0, 1, 3, 4, 9, 12))
halved <- suppressWarnings(glm(y ~ x, poisson("identity"), edge, start = c(1, 1)))
record("halved", list(coefficients = unname(coef(halved)), iter = halved$iter, boundary = halved$boundary))
edge <- data.frame(x = 1:12, y = c(1, 0, 2, 1, 3, 2, 1, 5, 4, 9, 3, 12))
set.seed(1)
record("halved resamples", boot(edge, function(d, i) {
  shortened <- FALSE
  note <- function(w) shortened <<- shortened || grepl("truncated", conditionMessage(w))
  fit <- function() withCallingHandlers(coef(glm(y ~ x, poisson("identity"), d[i, ])), warning = note)
  c(tryCatch(suppressWarnings(fit()), error = function(e) c(NA, NA)), shortened)
}, 60)$t)

small <- lm(mpg ~ wt, d)
logistic <- glm(vs ~ wt, binomial, d)
curve <- nls(mpg ~ p / wt, d, list(p = 10))
cox <- coxph(Surv(mpg, vs) ~ wt, d)
record("comparisons", lapply(list(
  anova(small, update(small, . ~ . + hp), update(small, . ~ (. + hp + drat + qsec + size + gears + disp) + wt:hp + wt:drat + wt:size)),
  anova(update(small, . ~ . * size), small, test = "Chisq"), anova(logistic, update(logistic, ~ . + am)),
  anova(curve, nls(mpg ~ a + p / wt, d, list(a = 1, p = 10))), anova(cox, update(cox, . ~ . + am))
), without_call))
record("several summaries", capture.output(summary(lm(cbind(mpg, hp) ~ wt, data = d))))
record("abbreviations", list(
  interval = c(t(predict(small, new, interval = "conf"))), response = unname(predict(logistic, new, type = "resp")),
  pearson = unname(resid(logistic, "pear")), partial = c(resid(small, "part")), standard = unname(rstandard(logistic, type = "p")),
  test = anova(logistic, test = "Chi")[2, 5], risk = unname(predict(cox, new, type = "r")), deviance = unname(resid(cox, "dev")),
  ties = coef(update(cox, ties = "b")), settings = coef(update(logistic, epsilon = 0.1, maxit = 9)),
  base = predict(lm(mpg ~ C(size, base = 3), d), list(size = c("small", "Mid", "large")))[[1]]
))
record("no term", coef(lm(mpg ~ 1/wt + hp, d)))
dated <- transform(d, day = as.Date("2020-01-01") + replace(carb, 5, NA))
record("dates", lapply(c(mpg ~ day, mpg ~ factor(day)), function(f) model_report(lm(f, dated), dated[1:4, ], c("names", "coefficients", "predicted"))))
near <- transform(d, twin = wt + 1e-9 * hp / 100)
record("options", list(
  lm_rank = lm(mpg ~ wt + twin, near)$rank, glm_rank = glm(mpg ~ wt + twin, data = near)$rank,
  levels = coef(glm(gears ~ wt, binomial, d)), steps = glm(I(mpg / 1e3) ~ wt, gaussian("log"), d)$iter,
  first_step = coef(suppressWarnings(glm(carb ~ wt, poisson, d, control = list(maxit = 1)))),
  subset = fitted(lm(mpg ~ wt, d, subset = gap > 18, na.action = na.exclude)),
  breslow = coef(coxph(survival::Surv(round(mpg), vs + 1, type = "right") ~ wt + survival::strata(am), d, ties = "breslow")),
  bisquare = coef(MASS::rlm(mpg ~ wt, d, psi = MASS::psi.bisquare)), hampel = coef(MASS::rlm(mpg ~ hp, d, psi = MASS::psi.hampel))
))
record("several responses", without_call(lm(cbind(mpg, log(hp)) ~ wt + gap, d)))
record("contrasts", coef(lm(mpg ~ gears * size, d, contrasts = list(gears = "contr.sum", size = contr.helmert(3)))))

fit <- glm(vs ~ poly(wt, 2), binomial, d)
set.seed(1)
record("cv", list(cv.glm(d, fit, K = 8)$delta, cv.glm(d, glm(mpg ~ ns(hp, 3) + size, data = d, weights = carb))$delta))
record("diagnostics", glm.diag(glm(mpg ~ wt + gap, Gamma("log"), d))[c("res", "rd", "rp", "cook", "h", "sd")])

# cv.glm works for other fits once they hold their response. Without it, it gives NaN.
rlm <- MASS::rlm
others <- list(
  lm = lm(log(mpg) ~ wt + manual, d, weights = carb), rlm = rlm(log(mpg) ~ poly(wt, degree) + manual, d, maxit = 99),
  "weighted rlm" = rlm(log(mpg) ~ wt, d, weights = carb, psi = MASS::psi.bisquare, maxit = 99),
  nls = nls(log(mpg) ~ a + p / wt^(degree / 4), d, list(a = 1, p = 1)),
  "weighted nls" = nls(log(mpg) ~ a * wt^p, d, list(a = 4, p = -0.3), weights = carb)
)
record("other fits", lapply(others, function(fit) {
  fit$y <- log(d$mpg)
  set.seed(1)
  found <- list(folds = cv.glm(d, fit, K = 4)$delta, single = cv.glm(d, fit)$delta, position = stream_position())
  set.seed(1)
  found$optimism <- mean(replicate(25, {
    i <- sample(32, replace = TRUE)
    call <- fit$call
    call$data <- d[i, ]
    squares <- (fit$y - predict(eval(call), d))^2
    mean(squares) - mean(squares[i])
  }))
  found
}))
curve <- others[["weighted nls"]]
gradient <- curve$m$gradient() / sqrt(d$carb)
record("tangent", lapply(glm.diag(glm(log(mpg) ~ 0 + gradient, data = d, weights = carb, offset = c(fitted(curve)))), unname))

veteran$group <- veteran$trt
cox <- coxph(Surv(time, status) ~ karno + strata(group), veteran)
set.seed(1)
b <- censboot(veteran[c("time", "status", "karno", "group")], function(d) sum(d$time), 5, sim = "model", cox = cox,
              F.surv = survfit(cox), G.surv = survfit(Surv(time - 0.001 * status, 1 - status) ~ 1, veteran),
              strata = cbind(veteran$group, 1))
record("censboot", list(data = veteran[c("time", "status", "karno", "group")], surv = survfit(cox)$surv, t = c(b$t)))

x <- c(3, 10, 1e5, 0.5, NA, 10)
record("factors", list(
  factor = levels(factor(x)), cut = as.character(cut(x, c(0, 3, 1e4, 1e6))), equal = levels(cut(d$hp, 4)),
  close = levels(cut(1000 + d$wt / 100, 3)), constant = levels(cut(c(5, 5), 2)), scale = c(scale(cbind(x, 1:6))),
  uncentred = c(scale(x, FALSE))
))
