# The jackknife, prediction error, and the Bayesian and wild cluster bootstraps, each as the plain
# loop of its definition. boot has none of them.

ratio <- function(d) mean(d$x) / mean(d$u)
values <- sapply(1:10, function(k) ratio(city[-k, ]))
record("jackknife", list(values = values, bias = 9 * (mean(values) - ratio(city)),
                         std_error = sqrt(9 / 10 * sum((values - mean(values))^2))))

set.seed(1)
draws <- matrix(rexp(25 * 10), 25)
t <- apply(draws / rowSums(draws), 1, function(w) sum(w * city$x) / sum(w * city$u))
record("bayesian", list(t = t, position = stream_position()))

# `loss` gives a value for each case; `score` gives one for all of them.
validate <- function(data, fit, loss = NULL, score = function(y, p) mean(loss(y, p)), R = 40) {
  set.seed(1)
  n <- nrow(data)
  y <- fit(data)$y
  fitted <- unname(fitted(fit(data)))
  rows <- replicate(R, sample(n, replace = TRUE))
  p <- suppressWarnings(apply(rows, 2, function(i) predict(fit(data[i, ]), data, type = "response")))
  absent <- apply(rows, 2, function(i) !1:n %in% i)
  optimism <- mean(sapply(1:R, function(r) score(y, p[, r]) - score(y[rows[, r]], p[rows[, r], r])))
  apparent <- score(y, fitted)
  if (is.null(loss)) {
    out <- mean(sapply(1:R, function(r) score(y[absent[, r]], p[absent[, r], r])))
    chance <- 0.5
    sense <- -1
  } else {
    out <- mean(sapply(1:n, function(k) mean(loss(y[k], p[k, absent[k, ]]))))
    chance <- mean(outer(y, fitted, loss))
    sense <- 1
  }
  capped <- sense * min(sense * out, sense * chance)
  rate <- if (sense * capped > sense * apparent) (capped - apparent) / (chance - apparent) else 0
  plain <- 0.368 * apparent + 0.632 * out
  list(apparent = apparent, optimism = optimism, corrected = apparent + optimism, out_of_bag = out,
       err_632 = plain, no_information = chance, position = stream_position(),
       err_632_plus = plain + (capped - apparent) * 0.368 * 0.632 * rate / (1 - 0.368 * rate))
}
squared <- function(y, p) (y - p)^2
wrong <- function(y, p) abs(y - p) > 0.5
auc <- function(y, p) mean(sign(outer(p[y == 1], p[y == 0], "-"))) / 2 + 0.5
stones <- na.omit(urine)
logistic <- function(d) glm(r ~ gravity + ph, binomial, d)
record("linear", validate(mtcars, function(d) glm(mpg ~ wt + hp, data = d), squared))
record("spline", validate(mtcars, function(d) glm(mpg ~ splines::ns(wt, 3), data = d), squared))
record("weighted", validate(mtcars, function(d) glm(mpg ~ wt, data = d, weights = gear), squared))
record("counts", validate(cloth, function(d) glm(y ~ offset(log(x)), poisson, d), squared))
record("error rate", validate(stones, logistic, wrong))
record("auc", validate(stones, logistic, score = auc))

clusters <- match(mtcars$carb, sort(unique(mtcars$carb)))
X <- model.matrix(~ wt + hp, mtcars)
robust <- function(y) {
  fit <- lm.fit(X, y)
  bread <- solve(crossprod(X))
  meat <- crossprod(rowsum(X * fit$residuals, clusters))
  unname(c(fit$coefficients, 6 / 5 * 31 / 29 * diag(bread %*% meat %*% bread)))
}
whole <- lm(mpg ~ wt + hp, mtcars)
restricted <- lm(mpg ~ hp + offset(-3 * wt), mtcars)
refit <- function(v, fit) robust(fitted(fit) + resid(fit) * v[clusters])
t_statistic <- function(v) (refit(v, restricted)[2] + 3) / sqrt(refit(v, restricted)[5])
points <- list(rademacher = c(-1, 1), webb = c(-sqrt(3:1 / 2), sqrt(1:3 / 2)))
for (name in names(points)) {
  set.seed(1)
  v <- replicate(39, sample(points[[name]], 6, replace = TRUE))
  record(name, list(t0 = robust(mtcars$mpg), t = t(apply(v, 2, refit, whole)),
                    null_t0 = t_statistic(rep(1, 6)), null_t = apply(v, 2, t_statistic),
                    position = stream_position()))
}
record("every sign", sort(apply(expand.grid(rep(list(c(-1, 1)), 6)), 1, t_statistic)))
