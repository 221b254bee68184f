# A permutation test and a bootstrap by hand, reported by printing.
set.seed(11)
gain <- ToothGrowth$len
juice <- ToothGrowth$supp == "OJ"
difference <- function(y, g) mean(y[g]) - mean(y[!g])
observed <- difference(gain, juice)
B <- 99
null <- numeric(B)
for (b in 1:B) null[b] <- difference(sample(gain), juice)
p <- (1 + sum(abs(null) >= abs(observed))) / (B + 1)
cat("difference", observed, "p", p, "\n")
report <- function(y, level) {
  medians <- replicate(60, median(sample(y, replace = TRUE)))
  cat("standard error", sd(medians), "\n")
  print(quantile(medians, c(1 - level, 1 + level) / 2))
}
report(gain[juice], 0.9)
report(gain[!juice], 0.8)
verdict <- if (p < 0.2) "keep" else "drop"
result <- list(p = p, spread = list(null = sd(null), data = sd(gain)), verdict = verdict)
