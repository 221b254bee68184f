# Regression with an outlier: the survival of rats after radiation.

library(boot)

dose <- survival$dose
log.surv <- log(survival$surv)
fit.line <- function(dose, log.surv) coef(lm(log.surv ~ dose))

# Resample the cases.
set.seed(1)
cases <- boot(cbind(dose, log.surv), function(d, i) fit.line(d[i, 1], d[i, 2]), R = 999)
cases
boot.ci(cases, index = 2, type = c("perc", "bca"))

# The slopes have two humps: resamples with case 13, and those without it.
plot(cases, index = 2)
jack.after.boot(cases, index = 2)
absent <- boot.array(cases) == 0
standardized <- function(means) (mean(means) - means) / sd(means)
influence <- standardized(apply(absent, 2, function(rows) mean(cases$t[rows, 2])))
cat(sprintf("Case %d has the standardized jackknife value %.3f\n",
            which.max(influence), max(influence)))
without <- absent[, 13]
cat(sprintf("The %d resamples without it give s.e. %.7g\n", sum(without), sd(cases$t[without, 2])))

# Resample the residuals, once they have a common variance and mean zero.
fit <- lm(log.surv ~ dose)
fitted <- fitted(fit)
leverage <- hatvalues(fit)
modified <- resid(fit) / sqrt(1 - leverage)
residuals <- modified - mean(modified)
new.responses <- function(y, errors) fitted + sample(errors, replace = TRUE)

set.seed(1)
model <- boot(log.surv, function(y) fit.line(dose, y), R = 999, sim = "parametric",
              ran.gen = new.responses, mle = residuals)
cat(sprintf("Resampling residuals gives s.e. %.4g\n", sd(model$t[, 2])))

# The scatter grows with the dose. The wild bootstrap allows for that: each case keeps its own
# residual, with a random sign.
random.signs <- function(d, errors) {
  d$surv <- exp(fitted + errors * sample(c(-1, 1), nrow(d), replace = TRUE))
  d
}

set.seed(1)
wild <- boot(survival, function(d) fit.line(d$dose, log(d$surv)), R = 999, sim = "parametric",
             ran.gen = random.signs, mle = modified)
cat(sprintf("The wild bootstrap gives s.e. %.4g\n", sd(wild$t[, 2])))
