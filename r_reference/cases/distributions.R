# The d, p and q functions, at ordinary arguments, far out in the tails, and at R's edge cases.

anywhere <- c(-Inf, -40, -2.5, 0, 0.3, 1, 7, 1e4, Inf, NA)
positive <- c(-1, 0, 1e-200, 0.3, 1, 7, 1e4, Inf, NA)
moderate <- c(-1, 0, 0.3, 0.9, 7, Inf, NA)
counts <- c(-1, 0, 1, 2.5, 3, 3 - 1e-10, 10, 480, 5000, Inf, NA)
levels <- c(-0.1, 0, 1e-12, 0.025, 0.3, 0.5, 0.975, 1, 1.5, NA)
log_levels <- c(-Inf, -700, -30, -1, -1e-4, 0, 0.1)

case <- function(law, x, ..., p = levels, log_p = log_levels) {
  at <- function(what, x, ...) suppressWarnings(do.call(paste0(what, law), list(x, ...)))
  both <- function(what, x, ...) list(at(what, x, ...), at(what, x, ..., lower.tail = FALSE))
  record(deparse1(as.call(list(as.name(law), ...))) |> gsub(pattern = " ", replacement = ""), list(
    law = law, parameters = list(...), x = x, levels = p, log_levels = log_p,
    d = at("d", x, ...), log_d = at("d", x, ..., log = TRUE),
    p = both("p", x, ...), log_p = both("p", x, ..., log.p = TRUE),
    q = both("q", p, ...), log_q = both("q", log_p, ..., log.p = TRUE)
  ))
}

for (sd in c(1, 2.5, 0, -1)) case("norm", anywhere, mean = 0.3, sd = sd)
for (sdlog in c(0.7, 0)) case("lnorm", positive, meanlog = 0, sdlog = sdlog)
for (law in c("logis", "cauchy")) for (s in c(2, -1)) case(law, anywhere, location = 1, scale = s)
for (max in c(7, -3)) case("unif", anywhere, min = -2.5, max = max)
for (rate in c(0.4, -1)) case("exp", positive, rate = rate)
for (shape in c(0.8, 1, 1.2, 0)) case("weibull", positive, shape = shape, scale = 3)
for (shape in c(0.5, 1, 2.5, 3000, 0, -1)) case("gamma", positive, shape = shape, rate = 2)
case("gamma", positive, shape = 2, scale = 3)
for (df in c(1, 2, 9, 0)) case("chisq", positive, df = df)

# The arguments left out from here on are those at which R is wrong or loses digits.
for (df in c(1, 2, 300, 1e7, Inf, 0)) case("t", c(anywhere, -1e200), df = df)
case("t", anywhere, df = 4.5, log_p = log_levels[-2])
for (df in list(c(1, 5), c(2, 30), c(7, 200), c(3, Inf), c(Inf, 4), c(0, 3))) {
  case("f", c(-1, 0, 1e-3, 1, 7, 1e4, NA), df1 = df[1], df2 = df[2], p = levels[-3], log_p = c(-3, -1))
}
for (s in list(c(0.5, 0.5), c(1, 3), c(2, 1), c(900, 1500), c(0, 2), c(2, Inf), c(-1, 1))) {
  case("beta", c(positive[-1], 0.999), shape1 = s[1], shape2 = s[2])
}

central <- list(p = c(0, 0.025, 0.5, 0.9, 1, NA), log_p = c(-3, -0.1))
noncentral <- function(...) do.call(case, c(list(...), central))
for (ncp in c(0, 2.5, -1)) noncentral("chisq", moderate, df = 3, ncp = ncp)
noncentral("chisq", c(100, 210, 260), df = 10, ncp = 200)
noncentral("chisq", moderate, df = 0, ncp = 2)
for (ncp in c(0, 1.5, -0.5)) noncentral("t", moderate, df = 6, ncp = ncp)
noncentral("f", moderate[-6], df1 = 3, df2 = 12, ncp = 4)
noncentral("beta", moderate, shape1 = 2, shape2 = 3, ncp = 4)

for (prob in c(0.3, 0.5, 0, 1, 1.5)) case("binom", counts, size = 10, prob = prob)
for (size in c(0, 5, 6000)) case("binom", counts, size = size, prob = 0.5, log_p = log_levels[-2])
for (lambda in c(0, 2.5, 1000, 1e9, -1)) case("pois", counts, lambda = lambda)
for (prob in c(0.2, 1e-4, 1, 0)) case("geom", counts, prob = prob)
for (size in c(0.5, 4)) case("nbinom", counts, size = size, prob = 0.3)
for (size in c(2, Inf)) case("nbinom", counts, size = size, mu = 6)
case("nbinom", counts, size = 0, mu = 6, p = c(0, 0.5, 1), log_p = c(-1, 0))
for (s in list(c(10, 7, 8), c(3, 4, 0), c(5, 2, 9), c(3000, 4000, 3500))) {
  case("hyper", counts, m = s[1], n = s[2], k = s[3], p = levels[-3], log_p = c(-5, -1, 0))
}
