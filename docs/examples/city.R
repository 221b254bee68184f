# A ratio of means: the populations of ten US cities in 1930 (x) and 1920 (u).

library(boot)

ratio <- function(d, i) mean(d$x[i]) / mean(d$u[i])

set.seed(1)
b <- boot(city, ratio, R = 1999)
b
boot.ci(b)  # warns that a studentized interval would need variances

# The same figures, read from the replicates by hand.
t <- sort(b$t[, 1])
t0 <- b$t0
cat(sprintf("\nBias %.7g, standard error %.7g\n", mean(t) - t0, sd(t)))
cat(sprintf("The 50th and 1950th of the ordered replicates: %.3f, %.3f\n", t[50], t[1950]))

# BC is BCa with no acceleration, which influence values with no skewness give.
limits <- boot.ci(b, type = "bca", L = rep(c(-1, 1), 5))$bca[4:5]
lower <- limits[1]
upper <- limits[2]
cat(sprintf("Bias-corrected (BC) interval: (%.3f, %.3f)\n", lower, upper))
