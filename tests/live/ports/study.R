# A simulation that does everything inside main(), and reports only by printing and in a file.
main <- function() {
  set.seed(8)
  sizes <- c(5, 12, 30)
  covered <- numeric(3)
  widths <- numeric(3)
  for (k in 1:3) {
    for (run in 1:20) {
      x <- rexp(sizes[k], 0.5)
      half <- 1.96 * sd(x) / sqrt(sizes[k])
      covered[k] <- covered[k] + (abs(mean(x) - 2) < half)
      widths[k] <- widths[k] + 2 * half / 20
    }
    cat("n", sizes[k], "covers", covered[k], "times, with width", widths[k], "\n")
  }
  cat(sprintf("widest %.4f, narrowest %.4f\n", max(widths), min(widths)))
  write.csv(data.frame(n = sizes, share = covered / 20), "study.csv", row.names = FALSE)
}
main()
