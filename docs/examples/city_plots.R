# The bootstrap distribution of the ratio in city.R, and its intervals.

library(boot)

ratio <- function(d, i) mean(d$x[i]) / mean(d$u[i])

set.seed(1)
b <- boot(city, ratio, R = 1999)
plot(b)  # the dashed line in the histogram is t0

ci <- boot.ci(b, type = c("norm", "basic", "perc", "bca"))
limits <- rbind(ci$normal[2:3], ci$basic[4:5], ci$percent[4:5], ci$bca[4:5])
plot(range(limits), c(1, 4), type = "n", xlab = "ratio", ylab = "", yaxt = "n")
segments(limits[, 1], 1:4, limits[, 2], 1:4)
axis(2, at = 1:4, labels = c("Normal", "Basic", "Percentile", "BCa"))
abline(v = b$t0, lty = 2)
