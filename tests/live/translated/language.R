# As base.R, for the ways in which R's language differs from Python's.
library(boot)
x <- c(3.5, -1, 4, 1.25, 5); d <- data.frame(x, y = c(2, 7, 1, 8, 3), g = c("a", "b", "a", "b", "a"))
rare <- function(d, i) mean(d$mpg[i][d$carb[i] == 8]); pay <- c(52000, 61000, 2500000)
set.seed(3)

{ cv <- function(x) { m <- mean(x); sd(x) / m }; c(with(d, cv(y)), cv(d$y)) }
with(d, c(tapply(y, g, function(y) mean(y)), sapply(1:2, function(x) x + y[1])))
{ t <- boot(mtcars, rare, 20)$t; c(mean(t > 14), mean(t > 14, na.rm = TRUE), max(t, na.rm = TRUE)) }
{ t <- boot(mtcars, rare, 20)$t; c(sort(t), which.max(t), ifelse(t > 1, 1, 0), ecdf(t)(20)) }
c(log(x) > 0, sqrt(x) > 0, (x - 4) / (x - 4) > 0, sd(x[x > 4]) > 0, length(x[x > 0]) / length(x[x > 9]))
{ r <- c(); for (i in 2:4) r[i] <- i; c(max(r, na.rm = TRUE), sum(r > 2)) }
{ r <- rep(NA, 5); for (i in 1:5) r[i] <- x[i] > 3; d[r, "y"] }
{ r <- NULL; for (v in x) r <- c(r, v > 3); x[r] }
{ r <- vector(); for (i in 1:5) r[i] <- x[i] > 3; x[r] }
c(mean(pay^3), sum(pay^2)^2, sum(rivers^2 * rivers^2 * rivers^2), as.numeric(rivers[1:2])^7)
{ f <- lm(mpg ~ wt, mtcars, weights = 1 / hp); coef(update(f, data = mtcars[32:1, ])) }
{ f <- lm(y ~ x, d); d <- d[-1, ]; c(coef(update(f, . ~ . + g)), coef(update(f, log(.) ~ . * g))) }
c(anova(lm(y ~ x, d))$F[1], anova(lm(y ~ 1, d), lm(y ~ x, d))$Pr[2])
rowMeans(replicate(3, sort(tapply(sample(mtcars$mpg), mtcars$cyl, mean))))
{ m <- matrix(1:6, 2); c(m[cbind(1:2, c(3, 1))], var(m[-1, ]), length(d[, -(2:3)])) }
cor(rnorm(5), rexp(5))
tapply(rnorm(6), sample(rep(1:2, 3)), mean)
{ f <- function(v, w) { a <- mean(v); a + mean(sample(w, 3)) }; f(rnorm(4), rexp(4)) }
boot.ci(boot(x, function(x, i = seq_along(x)) mean(x[i]), 99))[[7]]
boot(x, function(d, i) mean(d[i]), 5, "parametric", ran.gen = function(d, p) rnorm(5, p), mle = 2)$t
{ f <- function() x; kept <- f(); l <- lapply(1:2, function(i) d); x[1] <- 9; d$y <- 0; c(kept, l[[1]]$y) }
{ s <- 0; for (v in rev(x)) { x[1] <- 0; s <- s + v }; s }
{ k <- 5; for (j in 1:3) { k <- 2; if (j == 3) break; k <- 5 }; sum(k:3) }
y <- 1; rm(y); attach(d); result <- y; detach(d)
{ d$z[d$x > 2] <- 1; d$z }
{ f <- function(v, down, how = c("one", "two")) c(sort(v, decreasing = down), match.arg(how) == "one"); f(x, TRUE) }
{ runs <- list(); for (g in c("a", "b")) runs[[g]] <- boot(x, function(v, i) sum(v[i]), 3); sapply(runs, function(b) b$t[1]) }
c(unlist(lapply(split(x, d$g), sample)), ave(x, d$g, FUN = sample), aggregate(y ~ g, data = d, FUN = sum, subset = c(1, 1, 2))$y)
c(c(coef(lm(y ~ x, d)), coef(lm(I(2 * y) ~ x, d)))["x"], cor(d[, 1:2])["x", "y"], .Machine$double.eps * 1e16)
{ f <- function(v) v + 1; g <- function(v) { f <- f(v); f }; c(g(1), inherits(x, "try-error")) }
c(as.matrix(mtcars[, -1]), as.matrix(mtcars[, 9:2]), as.matrix(mtcars[2:9]))
{ r <- rep(NA, 5); s <- NULL; for (i in 1:5) { r[i] <- if (x[i] > 3) "high" else "low"; s[i] <- d$g[i] }; c(r, s) }
{ f <- function(a, b) b - a; f(runif(1), runif(1)) }
