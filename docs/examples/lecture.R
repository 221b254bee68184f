# A lecture written for R before 3.6. Every step draws from one stream, with no reseeding.

library(boot)

set.seed(42, sample.kind = "Rounding")

# Intervals for a mean.
x <- rnorm(40, 5, 2)
b <- boot(x, function(x, i) mean(x[i]), R = 2000)
boot.ci(b, type = c("norm", "perc", "bca"))

# The bootstrap-t interval, by hand.
plug.in <- function(x) sum((x - mean(x))^2) / length(x)^2  # the divisor is n
resamples <- replicate(2000, sample(x, 40, replace = TRUE))
cat(sprintf("The first resample begins %.7f, %.7f, %.7f\n",
            resamples[1, 1], resamples[2, 1], resamples[3, 1]))
means <- colMeans(resamples)
pivots <- (means - mean(x)) / sqrt(apply(resamples, 2, plug.in))
limits <- mean(x) - quantile(pivots, c(0.975, 0.025)) * sd(means)
cat(sprintf("Bootstrap-t: (%.3f, %.3f)\n", limits[1], limits[2]))

# The studentized interval, from a statistic that also returns its variance.
b <- boot(x, function(x, i) c(mean(x[i]), plug.in(x[i])), R = 2000)
boot.ci(b, type = "stud")

# How often do 95% intervals for exp(mean) miss the true value, 1?
exp.mean <- function(x, i) exp(sum(x[i]) / 10)

types <- c("norm", "perc", "bca")
misses <- c(0, 0, 0)
for (k in 1:1000) {
  y <- rnorm(10)  # not inside boot(), which would then rebuild the wrong resamples for BCa
  ci <- suppressWarnings(boot.ci(boot(y, exp.mean, R = 1000), type = types))
  ends <- rbind(ci$normal[2:3], ci$percent[4:5], ci$bca[4:5])
  misses <- misses + (ends[, 1] > 1 | ends[, 2] < 1)
}
cat(sprintf("%s misses %g%%\n", types, misses / 10), sep = "")
