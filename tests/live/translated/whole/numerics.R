# Further draws, searches, interpolation, distances and components.
set.seed(11)
table(rhyper(200, 12, 30, 9))
quantile(rhyper(400, 300, 500, 120), c(0.1, 0.9))
mean(rf(50, 3, 20) > 2)
sapply(r2dtable(4, c(8, 5), c(6, 7)), function(counts) counts[1, 1])
jitter(c(1, 1, 2, 2, 5), factor = 2)
qtukey(0.95, 4, 20) * sqrt(3.2 / 6)
ptukey(3.1, 3, df = c(10, 40), lower.tail = FALSE)
dmultinom(c(2, 1, 3), prob = c(1, 1, 2))
sapply(c(10, 30), pbirthday)
c(choose(0.5, 0:3), lbeta(2, 3.5), trigamma(2.5))
growth <- matrix(c(0, 0.4, 0, 1.5, 0, 0.7, 2, 0, 0.2), 3)
Re(eigen(growth)$values[1])
round(c(Mod(eigen(growth)$values), abs(Im(eigen(growth)$values))), 6)

waits <- c(2.1, 0.4, 3.3, 1.2, 5.9, 0.8, 2.6, 1.7, 14.2)
deviance_at <- function(p, y) -sum(dgamma(y, exp(p[1]), exp(p[2]), log = TRUE))
best <- nlm(deviance_at, c(0, -1), y = waits)$estimate
round(exp(best), 3)
round(sqrt(diag(solve(optimHess(best, deviance_at, y = waits)))), 3)
round(nlm(function(m) sum(cosh(waits / 5 - m)), 1, hessian = TRUE)$hessian[1, 1], 2)
decay <- function(rate) function(u) exp(-rate * u)
slow <- decay(0.1)
c(slow(1:2), integrate(slow, 0, 5)$value)
area <- integrate(dnorm, -Inf, 1.5)
area
integrate(function(u) u * dexp(u), 0, 3, subdivisions = 200, abs.tol = 1e-9)$value

hours <- c(0, 1, 2, 4, 8, 12)
level <- c(0, 6.1, 8.4, 7.2, NA, 1.5)
between <- approxfun(hours, level, rule = 2)
between(c(3, 20))
sapply(c(0.5, 6), between)
round(integrate(between, 2, 4)$value, 4)
round(uniroot(function(h) between(h) - 4, c(4, 12))$root, 3)
approx(hours, level, n = 4)
approx(hours, level, c(1.5, 13), method = "constant")$y
approx(level, xout = 5)$y
stepfun(c(1, 4), c(10, 20, 30))(0:5)
stepfun(c(1, 4), c(10, 20, 30), right = TRUE)(0:5)
approxfun(density(waits))(3)
diff(waits, lag = 2, differences = 2)
spline(hours, level, n = 5)$y
spline(women$height[1:4], women$weight[1:4])
splinefun(hours, level, method = "natural")(c(-1, 3, 14))

power <- Mod(fft(waits))[2:5]^2
round(Arg(Conj(fft(waits)))[2:3], 4)
round(Re(fft(fft(waits) * c(1, 1, rep(0, 6), 1), inverse = TRUE)) / 9, 4)
logged <- log10(trees)
coef(lm(Volume ~ Girth, logged))
head(floor(abs(sqrt(cars)))$dist)
weighted.mean(level, hours + 1, na.rm = TRUE)
cov.wt(cars, wt = cars$speed, cor = TRUE)$cor
cov.wt(trees, method = "ML")$cov
boxplot.stats(waits)
boxplot.stats(airquality$Ozone, coef = 1)$out
c(IQR(waits, type = 6), fivenum(level, na.rm = TRUE), ppoints(4, a = 0))

states <- USArrests[1:5, ]
round(dist(states, "manhattan"), 1)
apart <- dist(states)
max(apart)
sort(apart)[1:3]
rev(apart)
round(as.matrix(apart), 1)
round(as.dist(1 - cor(swiss[1:4])), 2)
pca <- prcomp(log(trees), scale. = TRUE)
round(abs(pca$rotation[, 1:2]), 3)
summary(pca)$importance["Cumulative Proportion", ]
pca$center
cor(pca$x[, "PC1"], trees$Volume)^2
round(abs(predict(pca, log(trees[1:2, ]))), 3)

said <- character()
note <- function(w) {
  said <<- c(said, conditionMessage(w))
  invokeRestart("muffleWarning")
}
for (counts in list(c(2, 3, 1, 4), c(0, 5, 2, 2))) {
  withCallingHandlers(chisq.test(matrix(counts, 2)), warning = note)
  withCallingHandlers(wilcox.test(counts, c(2, 7)), warning = note)
  withCallingHandlers(qnorm(counts), warning = note)
}
writeLines(said)
why <- function(v) tryCatch(format(t.test(v)$p.value), error = function(e) conditionMessage(e))
reasons <- sapply(list(3, c(2, 2), 1:3), why)
