# The largest eigenvalue of a covariance matrix, with missing values.
#
# The scores of 22 students in 5 exams are from DiCiccio and Efron (1996).

library(boot)

scores <- as.matrix(read.csv("../../r_reference/data/exams.csv"))

# Replace every score by its fit from student and exam effects, then summarise.
largest.eigenvalue <- function(scores, i) {
  table <- scores[i, ]
  students <- nrow(table)
  design <- cbind(diag(students)[c(row(table)), ], diag(ncol(table))[c(col(table)), -1])
  seen <- c(!is.na(table))
  effects <- qr.solve(design[seen, ], table[seen])
  fitted <- matrix(design %*% effects, students)
  eigen(cov(fitted) * (students - 1) / students)$values[1]
}

L <- empinf(data = scores, statistic = largest.eigenvalue, stype = "i", type = "jack")
cat(sprintf("Jackknife acceleration: %.4f\n", sum(L^3) / (6 * sum(L^2)^1.5)))

set.seed(1)
b <- boot(scores, largest.eigenvalue, R = 1999)
b
boot.ci(b, type = c("norm", "basic", "perc", "bca"))

# Unlike the percentile and BCa intervals, these two depend on the scale.
boot.ci(b, type = c("norm", "basic"), h = sqrt, hinv = function(t) t^2)

plain <- norm.ci(t0 = b$t0, var.t0 = var(b$t[, 1]))
lower <- plain[2]
upper <- plain[3]
cat(sprintf("Normal interval without bias correction: (%.1f, %.1f)\n", lower, upper))

# BCa's bias correction measures how far t0 is from the median of the replicates.
median <- median(b$t)
cat(sprintf("Median of the replicates: %.1f\n", median))
hist(b$t, freq = FALSE, main = "t0 (dashed) and the median (solid)")
lines(density(b$t))
abline(v = c(b$t0, median), lty = 2:1)
