# As base.R, for what hangs on the values: levels, gaps, lengths and types.
library(dplyr)
x <- c(3.5, -1, 4, 1.25); z <- c(1, NA, 3, 0); s <- c("b", "A", "a", "B"); m <- matrix(c(1, 1, 2, 5, 5, 6), 3)
d <- data.frame(x, g = c("a", "b", "a", "b")); set.seed(1)

{ e <- mtcars; e$cyl <- factor(e$cyl); table(e$cyl) }
{ w <- warpbreaks; sd(replicate(99, table(w$wool, sample(w$tension))[1, 1])) }
{ a <- data.frame(g = factor("placebo"), y = 1:3); b <- data.frame(g = factor("drug"), y = c(5, 6, 8)); c(coef(lm(y ~ g, rbind(a, b))), coef(lm(y ~ g, bind_rows(a, b)))) }
c(table(z, useNA = "ifany"), table(s, exclude = "a"), table(s, dnn = "letter"), table(z > 0))
table(factor(s, levels = c("a", "q", "b")))
c(order(z, na.last = FALSE), order(z, na.last = NA), order(s, decreasing = TRUE), rank(s))
sort(s)
c(x[z > 0], x[match(c(4, 9), x)], x[c(TRUE, FALSE)], x[0], x[7], x[sum(x > 9)])
c(d[z > 0, ]$x, m[c(TRUE, NA, FALSE), 2], m[match(c(2, 9), m[, 1]), 2])
{ d$ok <- NA; d$ok[2:3] <- c(TRUE, FALSE); d$ok }
c(tapply(x, d$g, mean)["q"], table(s)["q"])
c(which.min(z[is.na(z)]), which.max(z))
{ a <- 3; b <- 0; c(a / b, a %% b, a %/% b) }
c(unlist(sapply(1:3, function(k) 1:k)), length(sapply(1:3, function(k) x[x > k])))
sapply(1:3, function(k) if (k > 1) k else TRUE)
{ d[nrow(d) + 1, ] <- list(9, "c"); c(d$x, nchar(d$g)) }
c(duplicated(m), unlist(rev(d)[, 2]))
rownames(d[c(1, 1, 2), ])
c(signif(0.15, 1), mean(abs(z) >= abs(x)), sum(!(z > 0), na.rm = TRUE))
{ k <- "x"; j <- 1; c(d[[k]], d[, k], d[, j], x[j]) }
{ B <- 100; alpha <- 0.05; r <- sort(rnorm(B)); c(r[B * alpha / 2], r[ceiling(B * (1 - alpha / 2))]) }
{ how <- "first"; down <- TRUE; c(rank(c(1, 1), ties.method = how), sort(x, decreasing = down)) }
{ fact <- function(n) if (n <= 1) 1 else n * fact(n - 1); c(fact(5), fact(2)) }
{ half <- function(v) sum(v^2) / 2; c(half(1:3), half(x), half(z), half(x[x > 0])) }
{ r <- do.call(rbind, lapply(split(x, d$g), range)); c(r, r["b", 2], do.call(cbind, split(x, d$g))) }
{ r <- do.call(rbind, lapply(split(d, d$g), function(e) data.frame(m = mean(e$x)))); c(rownames(r), r$m) }
{ r <- NULL; for (i in 1:3) r <- rbind(r, c(i, x[i])); c(colMeans(r), r[, 2], apply(r, 2, sd)) }
c(x[x > 1] + x[x > 3], mapply(function(a, b) a * b, x, 1:2), cbind(m, which(x > 3)), which(x > 9)[1])
c(unlist(sapply(1:3, seq_len)), unlist(sapply(2:3, rnorm)))
c(0.5 / 0, which(precip > 99)[1], tapply(x, factor(d$g), sum)["q"], tapply(x, s, sum) / table(s))
