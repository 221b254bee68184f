# A regression lab: fuel economy against weight and engine size.

library(boot)

# formula= is matched by name, and the data and indices fill the other two places.
r.squared <- function(formula, data, indices) {
  summary(lm(formula, data = data[indices, ]))$r.squared
}

coefficients <- function(formula, data, indices) {
  coef(lm(formula, data = data[indices, ]))
}

set.seed(1)
fit <- boot(data = mtcars, statistic = r.squared, R = 499, formula = mpg ~ wt + disp)
fit
boot.ci(fit, type = "bca")

slopes <- boot(data = mtcars, statistic = coefficients, R = 499, formula = mpg ~ wt + disp)
slopes
boot.ci(slopes, type = "bca", index = 2)  # wt
boot.ci(slopes, type = "bca", index = 3)  # disp

plot(fit)
plot(slopes, index = 2)
