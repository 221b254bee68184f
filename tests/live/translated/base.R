# One use or more of each function that the translator knows. Each line after the blank one is
# translated by itself, after these, and its numbers or labels are compared with R's.
library(boot); library(MASS); library(splines); library(survival)
x <- c(3.5, -1, 4, 1.25, 5, 9, 2, 6, 5, 3); y <- c(2, 7, 1, 8, 2.5, 8, 1, 8.5, 2, 8); z <- c(1, NA, 3, 0)
g <- factor(rep(c("b", "a"), 5), levels = c("b", "a")); s <- c("pear", "Fig", " apple "); k <- c(3, 1, 2, 3)
m <- matrix(c(4, 1, 2, 1, 3, 0.5, 2, 0.5, 5), 3); d <- data.frame(x, y, g, n = 1:10, won = y > 2.2)
avg <- function(v, i) mean(v[i]); wavg <- function(v, w) sum(v * w) / sum(w)
set.seed(3)

c(sqrt(y), exp(x), log(y), log(y, 2), log(y, 3), log2(y), log10(y), log1p(y), expm1(x))
c(sin(x), cos(x), tan(x), sinh(x), cosh(x), tanh(x), asin(y / 9), acos(y / 9), atan(x), atan2(x, y))
c(asinh(x), acosh(y), atanh(y / 9), gamma(y), lgamma(y), digamma(y), factorial(k), beta(y, 2))
c(floor(x), ceiling(x), trunc(-x), round(x), round(x / 3, 2), signif(x / 3, 2), abs(x), sign(x))
c(choose(5, k), is.finite(z), is.infinite(1 / z), is.na(z), anyNA(z), xor(x > 3, y > 3))
c(cumsum(z), cumprod(x), cummax(x), cummin(x), diff(x), diff(x, 2), diff(x, differences = 2))
c(pmax(x, y), pmin(x, 3), pmax(z, 2), pmin(z, 2, na.rm = TRUE), x %% 2, x %/% 2, -2^2, 2^-1)
is.nan(c(1, 0) / 0)
c(mean(x), mean(x, trim = 0.2), mean(z), mean(z, na.rm = TRUE), median(x), sd(x), var(x), mad(x))
c(cor(x, y), cov(x, y), var(x, y), cor(x, y, method = "sp"), IQR(x), weighted.mean(x, y))
c(quantile(x), quantile(x, 0.3, type = 6), quantile(z, c(0.1, 0.9), na.rm = TRUE), range(x))
c(sum(z), sum(z, na.rm = TRUE), prod(k), max(z), min(z, na.rm = TRUE), max(x, y), sum(x > 3))
c(any(z > 2), all(z > 2), any(z > 5), all(z >= 0, na.rm = TRUE), isTRUE(x[1] > 2))
c(table(g), table(k), prop.table(table(k)), tabulate(1:3), proportions(table(g)))
table(g, d$won)
prop.table(table(g, d$won), 1)
cor(m)
cor(d[, c("x", "y")])
scale(m)
c(ecdf(x)(c(2, 5)), bw.nrd0(x), bw.SJ(x), density(x)$y[1:3], density(x, bw = 1)$x[9])
c(t.test(x, mu = 2)$p.value, t.test(x, y)$conf.int, t.test(x ~ g, data = d)$statistic)
c(t.test(x, y, paired = TRUE, alternative = "g")$p.value, cor.test(x, y)$estimate)
c(prcomp(m)$sdev, eigen(m)$values, eigen(m)$vectors, acf(x, plot = FALSE)$acf, ar(lh)$ar)
c(sort(x), sort(z), sort(x, decreasing = TRUE), rev(x), order(x), order(-y, x), order(z), order(s))
c(rank(x), rank(z), rank(x, ties.method = "first"), unique(k), duplicated(k), append(k, 9))
c(setdiff(k, 1), intersect(k, 2:3), union(k, 4), match(c(2, 7), k), k %in% 3, which(z > 0))
c(which.max(z), which.min(x), head(x, 3), head(x, -7), tail(x, 2), tail(x, -8), replace(k, 2, 0))
sort(s)
c(seq(5), seq(2, 9, 3), seq(1, 0, -0.25), seq(0, 1, length.out = 4), seq(2, by = 3, length = 3))
c(seq_len(0), seq_along(s), seq.int(2, 4), rep(k, 2), rep(1:2, c(2, 3)), rep(k, each = 2, len = 5))
c(rep.int(2, 3), numeric(2), double(1), integer(2), logical(2), vector("numeric", 2), length(m))
c(as.numeric("2.5"), as.double(g), as.integer(x), as.logical(k - 1), as.vector(m), unname(c(a = 1)))
c(ifelse(z > 0, z, -1), unlist(list(a = 1, b = k)), unlist(lapply(k, sqrt)), ts(k), as.ts(k))
c(sapply(k, function(v) v^2), vapply(k, sqrt, 0), mapply(function(a, b) a * b, x, y))
sapply(k, function(v) c(v, 2 * v))
c(sapply(d[, 1:2], mean), tapply(x, g, mean), ave(x, g), do.call(sum, list(a = 1, b = 2)))
c(apply(m, 1, sum), apply(m, 2, function(v) v[2]), apply(m, 2, quantile, probs = 0.3))
do.call(rbind, lapply(1:2, function(j) k * j))
replicate(3, rnorm(2))
sapply(split(x, g), sd)
aggregate(x ~ g + won, d, mean)$x
aggregate(x, by = list(g), FUN = max)$x
c(nrow(m), ncol(d), NROW(x), NCOL(x), dim(d), det(m), diag(m), drop(m %*% 1:3), x %*% y)
c(rowMeans(m), colMeans(d[, 1:2]), rowSums(m), colSums(m), m[lower.tri(m)], m[upper.tri(m)])
c(t(m[1:2, ]), solve(m), solve(m, 1:3), qr.solve(m, 1:3), chol(m), crossprod(m), tcrossprod(m, m))
c(diag(2), diag(k), row(m), col(m), 1:2 %o% 1:3, outer(1:2, 1:3, "+"), sweep(m, 2, 1:3))
c(matrix(1:6, 2, byrow = TRUE), matrix(1:2, 2, 3), array(1:4, c(2, 2)), dist(m), as.matrix(dist(m)))
c(cbind(1, k), rbind(k, 1:2), cbind(m, 0), data.matrix(d[, 1:2]))
{ diag(m) <- 0; m }
{ colnames(m) <- c("a", "b", "c"); m[, "b"] }
{ rownames(m) <- c("a", "b", "c"); c(m["c", 2], nchar(rownames(m))) }
{ dimnames(m) <- list(1:3, c("a", "b", "c")); colnames(m) }
{ names(k) <- c("a", "b", "c", "d"); c(k["c"], setNames(1:2, c("p", "q"))["q"]) }
{ row.names(d) <- letters[1:10]; d["c", "x"] }
c(names(d), levels(g), row.names(d), levels(relevel(g, "a")), as.character(g), as.character(k))
c(as.numeric(factor(s)), as.integer(cut(x, 3)), nlevels(droplevels(g[g == "a"])))
c(as.integer(as.factor(k)), as.integer(ordered(k, levels = 3:1)), as.integer(as.ordered(k)))
{ levels(g) <- c("one", "two"); as.character(g) }
c(subset(d, x > 3 & g == "a")$y, subset(x, y > 2), subset(d, select = -g)[, 3], with(d, x * y))
c(transform(d, r = x / y)$r, na.omit(z), complete.cases(z), as.data.frame(m)$V2, rbind(d, d)$n)
cbind(d, w = 2 * x)[, 6]
{ attach(d); both <- n * won; detach(d); both }
c(paste("a", 1.5, TRUE), paste0("x", 1:2), paste(k, collapse = "+"), file.path("a", "b"))
c(sprintf("%5.2f and %d%%", pi, 3L), sprintf("%s=%g", s, 1:3), gettextf("%03d", 7), character(1))
c(toupper(s), tolower(s), trimws(s), basename("a/b.csv"), dirname("a/b.csv"))
c(format(pi, digits = 3), format(round(2, 2), nsmall = 2), formatC(pi, digits = 2, format = "f"))
c(is.data.frame(d), is.matrix(d), is.function(avg), is.list(d), is.vector(x), is.factor(g))
c(is.character(s), is.logical(x > 1), is.numeric(g), is.null(NULL), identity(2), interactive())
c(switch("b", a = 1, b = , c = 3, 4), switch(2, 5, 6), (function(a, b) missing(b))(1))
c(optimize(function(v) (v - 1 / 3)^2 + sin(v), c(-2, 2))$minimum, integrate(dnorm, -1, 2)$value)
optimise(function(v, a) -(v - a)^4 + v, lower = 0, upper = 5, a = 2, maximum = TRUE)$objective
c(sample(5), sample(x, 3), sample(k, 5, TRUE, prob = k), sample.int(9, 2), as.integer(sample(g)))
c(rnorm(2, 1, 2), runif(2, 1, 3), rexp(2, 3), rgamma(2, 2, 3), rbeta(2, 1, 2), rchisq(2, 3), rt(2, 4))
c(rbinom(2, 9, 0.3), rpois(2, 4), rgeom(2, 0.3), rnbinom(2, 3, 0.4), rlnorm(2), rweibull(2, 2))
c(rlogis(2), rcauchy(2), rmultinom(1, 5, k), mvrnorm(2, 1:3, m))
arima.sim(list(ar = 0.5), 6)
c(dnorm(x, 1, 2), pnorm(x, lower.tail = FALSE), qnorm(0.3), dt(x, 3), pt(x, 3), qt(0.9, k))
c(df(y, 2, 3), pf(y, 2, 3), qf(0.9, 2, 3), dunif(0.3), punif(0.3), qunif(0.3, 1, 2))
c(dlogis(x), plogis(x), qlogis(0.2), dcauchy(x), pcauchy(x), qcauchy(0.2))
c(dexp(y, 2), pexp(y, 2), qexp(0.2, 2), dgamma(y, 2, 3), pgamma(y, 2, scale = 3), qgamma(0.2, 2))
c(dchisq(y, 2), pchisq(y, 2), qchisq(0.2, 2), dbeta(0.2, 2, 3), pbeta(0.2, 2, 3), qbeta(0.2, 2, 3))
c(dlnorm(y), plnorm(y), qlnorm(0.2), dweibull(y, 2), pweibull(y, 2), qweibull(0.2, 2))
c(dbinom(k, 5, 0.3), pbinom(k, 5, 0.3), qbinom(0.7, 5, 0.3), dpois(k, 2), ppois(k, 2), qpois(0.7, 2))
c(dgeom(k, 0.3), pgeom(k, 0.3), qgeom(0.7, 0.3), dnbinom(k, 2, 0.3), pnbinom(k, 2, 0.3))
c(qnbinom(0.7, 2, 0.3), dhyper(k, 5, 6, 4), phyper(k, 5, 6, 4), qhyper(0.7, 5, 6, 4))
{ f <- lm(y ~ x + g, d); c(coef(f), fitted(f), resid(f), vcov(f), confint(f), hatvalues(f)) }
{ f <- lm(y ~ x, d); c(rstandard(f), rstudent(f), cooks.distance(f), lm.influence(f)$hat) }
{ f <- lm(y ~ x, d); c(logLik(f), AIC(f), BIC(f), deviance(f), df.residual(f), sigma(f), nobs(f)) }
{ f <- lm(y ~ x, d); c(summary(f)$r.sq, summary(f)$coef[2, 2], anova(f)$Df, influence(f)$hat) }
predict(lm(y ~ poly(x, 2), d), data.frame(x = 1:2), interval = "conf")
c(predict.lm(lm(y ~ bs(x, 4))), fitted.values(lm(y ~ ns(x, 2))), residuals(lm(y ~ x, weights = y)))
c(coefficients(update(lm(y ~ x, d), . ~ . + n)), model.matrix(y ~ g, d), coef(lm(y ~ x, d, -1)))
coef(lm(as.formula(paste("y ~", "x")), d, subset = n > 2))
coef(lm(formula(lm(y ~ I(x^2), d)), d[-1, ]))
predict.glm(glm(won ~ x, binomial, d), type = "resp")
anova(glm(n ~ x, poisson(), d), test = "Chi")[2, 5]
c(coef(glm(y ~ x, Gamma(link = log), d)), coef(glm(y ~ x, gaussian, d, control = glm.control(maxit = 9))))
c(coef(glm(n ~ x, quasipoisson, d)), coef(glm(won ~ x, quasibinomial("probit"), d)))
c(coef(glm(I(y + 9) ~ x, inverse.gaussian("log"), d)), coef(glm(y ~ x, quasi(log, "mu"), d)))
coef(rlm(y ~ x, d))
round(coef(nls(n ~ a * exp(b * x), d, list(a = 4, b = 0.1), nls.control(maxiter = 99))), 4)
c(coef(coxph(Surv(y, n > 2) ~ x, d)), survfit(Surv(y, n > 2) ~ 1, d)$surv)
{ b <- boot(x, avg, 99); c(b$t0, b$t, b$R, boot.array(b), boot.array(b, TRUE), empinf(b)) }
{ b <- boot(x, avg, 199); ci <- boot.ci(b, 0.9, c("norm", "perc", "bca")); c(ci$normal, ci$perc, ci[[6]]) }
{ b <- boot(x, avg, 99); c(norm.ci(b), linear.approx(b), var.linear(empinf(b)), k3.linear(empinf(b))) }
{ b <- boot(x, avg, 99); c(freq.array(boot.array(b, TRUE)), control(b, bias.adj = TRUE), smooth.f(4, b)) }
boot(d, function(d, i, by) by * cor(d$x[i], d$y[i]), 20, strata = g, by = 2)$t
boot(x, mean, 20, "parametric", ran.gen = function(v, mle) rnorm(length(v), mle), mle = 2)$t
c(tsboot(x, mean, 20, l = 3, sim = "fixed")$t, censboot(aml, function(a) mean(a$time), 20)$t)
c(cv.glm(d, glm(y ~ x, data = d), K = 5)$delta, glm.diag(glm(y ~ x, data = d))$cook)
c(logit(0.3), inv.logit(x), corr(cbind(x, y)), cum3(x), nested.corr(cbind(x, y), rep(0.1, 10), 0, 5))
round(c(abc.ci(x, wavg), empinf(data = x, statistic = wavg)), 5)
{ b <- boot(x, avg, 99, weights = y); c(imp.weights(b), imp.moments(b)$rat, imp.prob(b)$rat) }
imp.quantile(boot(x, avg, 99, weights = y), 0.5)$raw
round(exp.tilt(x - mean(x), lambda = 1)$p, 6)
tilt.boot(x, wavg, c(49, 20, 20), stype = "w")$t[1:49]
envelope(boot(m, function(v, i) colMeans(v[i, ]), 199))$point
round(saddle(x / 10, 4)$spa, 3)
round(saddle.distn(x / 10, alpha = 0.5, t0 = c(3.8, 0.8))$quantiles, 2)
simplex(c(2, 3), A1 = rbind(c(1, 1), c(1, 3)), b1 = c(4, 6), maxi = TRUE)$soln
{ RNGkind(sample.kind = "Rounding"); set.seed(1); sample(9) }
{ RNGversion("3.5.0"); set.seed(1); sample(9) }
{ data(city); c(city$u, MASS::Animals$body, mtcars$mpg, iris$Sepal.Length) }
c(combn(4, 2), combn(x, 9), as.matrix(expand.grid(a = 1:2, b = k)))
c(poly(x, 2), poly(x, degree = 2, raw = TRUE), bs(x, df = 5), ns(x, knots = c(2, 5)))
{ curve <- summary(survfit(Surv(y, n > 2) ~ 1, d)); c(curve$time, curve$surv, curve$n.risk) }
{ first <- x[2] <- x[2] + 1; c(first, x) }
c(sum(c(0.1, 0.2, 0.3)) == 0.6, sum(c(1e16, 1, 1, -1e16)), colSums(cbind(c(1e16, 1, 1, -1e16), 0)))
c(force(1), invisible(2), suppressWarnings(3), suppressMessages(4))
{ e <- data.frame(k = c(2, 3, 6, 7, 8), u = 1:5, w = c(10, 12, 15, 11, 19)); f <- glm(k ~ u, poisson, e, offset = log(w)); c(predict(f, data.frame(u = 2:3, w = 3:4)), coef(update(f, . ~ 1)), f$null.deviance) }
{ S <- matrix(c(4, 99, 1, 3), 2); c(chol(S), t(chol(S)), t(t(S)), dim(S)[2]) }
{ p <- 0.1; c(names(quantile(x, c(p, 1 - p))), rownames(rbind(x, twice = 2 * x)), rownames(cbind(coef(lm(y ~ x, d)), 1))) }
{ r <- NULL; for (k in 1:3) r <- rbind(r, c(low = k, high = k^2)); c(r[, "high"], colMeans(r)["low"]) }
names(c(coef(lm(y ~ x, d))["x"], confint.default(lm(y ~ x, d))["x", ]))
{ r <- apply(cbind(u = x, v = y), 2, function(e) if (e[1] > 9) NA else as.numeric(names(c(`7` = 1))[e[1] > 0])); c(names(r), isTRUE(r["u"] / r["v"] >= 1)) }
c(sum(dpois(k[1:3], exp(m %*% c(0.1, 0.2, 0)), log = TRUE), dnorm(x)), dbinom(k[1:3], 4, plogis(m %*% k[1:3] / 9)))
{ len <- c(14.2, 24.8, 33.1, 38.9, 44.5, 47.2, 50.8, 52.1, 54.4, 54.9); age <- 1:10; round(coef(nls(len ~ L * (1 - exp(-K * (age - t0))), start = c(L = 60, K = 0.3, t0 = 0))), 3) }
c(x[x > 99][1], x[x > 2][1], cars$dist[cars$speed > 99][1], sapply(split(cars, cars$speed > 9), function(d) d$dist[d$speed > 20][1]))
c(identical(1:3, c(1, 2, 3)), identical(1:2, c(1L, 2L)), identical(length(x), 5), identical(length(x), 5L), identical(as.numeric(1:2), c(1, 2)))
names(tibble::as_tibble(t(mtcars[1:2, 1:3]), rownames = "what"))
{ m <- as.matrix(mtcars[c("wt", "hp")]); c(names(coef(lm(mpg ~ m, mtcars))), colnames(coef(lm(m ~ am, mtcars)))) }
c(glm(mpg ~ wt, Gamma, mtcars)$family$linkinv(x), Gamma()$linkfun(x), gaussian()$linkinv(x))
{ m <- cbind(w = mtcars$wt, h = mtcars$hp); v <- mtcars$mpg; c(coef(lm(v ~ m))[["mh"]], coef(lm(qsec ~ m, mtcars))[["mw"]]) }
