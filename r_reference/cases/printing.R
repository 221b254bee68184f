# Number formats, the layout of calls, and the printouts of boot and boot.ci.

set.seed(1)
awkward <- c(0, 0.15, 0.25, 2.5, 6.825, 16.575, 99.95, 99999, 1e5, 1234567.5, 1.5e-4, 9.9999995, 99999999.2)
some_numbers <- function(k) {
  x <- switch(sample(4, 1), rnorm(k), round(rnorm(k, 0, 100), sample(0:3, 1)),
              1 - 10^-runif(k, 3, 12), sample(awkward, k))
  c(x * sample(c(1, 1, -1), 1) * 10^sample(c(0, 0, 0, sample(-12:15, 3), -100, 99), 1),
    if (runif(1) < 0.1) sample(c(NA, Inf, -Inf), 1))
}
record("formats", replicate(250, simplify = FALSE, {
  x <- some_numbers(sample(3, 1))
  digits <- sample(c(7, 7, 7, 1:12), 1)
  list(I(x), digits, I(format(x, digits = digits)))
}))
x <- c(awkward, -awkward / 1000, (1:40 * 50 + 5) / 1000, 1177859245452939.8)
record("rounding", list(x = x, round = t(sapply(0:4, round, x = x)), signif = signif(x, 4)))

record("calls", lapply(18:45, function(width) {
  values <- strrep("v", c(width, 3, width %% 7 + 1, 20, 11, 4, width))
  call <- as.call(c(quote(boot), setNames(lapply(values, as.name), paste0("k", 1:7))))
  list(widths = nchar(values), lines = nchar(capture.output(dput(call, control = NULL))))
}))

template <- boot(1:3, function(d, i) 0, 1)
table_of <- function(t0, t, digits = 7, index = seq_along(t0)) {
  template[c("t0", "t")] <- list(t0, matrix(t, ncol = length(t0)))
  list(t0 = I(t0), t = I(c(t)), digits = digits, index = I(index),
       printed = printed(template, digits = digits, index = index))
}
v <- c(1.25, 2.5, 4.125, 9)
record("tables", c(
  list(no_replicates = table_of(1, numeric()), one_replicate = table_of(1, 2.5),
       constant = table_of(3, rep(3, 4)), missing_t0 = table_of(c(NA, 2), c(v, v)),
       some_missing = table_of(2, c(v, NA)), one_left = table_of(2, c(NA, NA, 3)),
       column_missing = table_of(1:3, c(v, v * NA, -v)), all_missing = table_of(1:2, rep(NA_real_, 4)),
       infinite = table_of(1:3, c(v, Inf, -Inf, v, Inf, -Inf, 1, 2, 3)), infinite_t0 = table_of(Inf, v),
       many = table_of(1:12 / 7, outer(v, 1:12)), mixed_scales = table_of(c(1e-7, 1e7), c(v / 1e7, v * 1e7)),
       chosen = table_of(1:3, outer(v, 1:3), index = c(3, 1)), three_digits = table_of(pi, v, 3),
       twelve_digits = table_of(pi, v, 12), too_wide = table_of(c(1e-9, 1e9), c(v / 1e9, v * 1e9), 22)),
  lapply(setNames(nm = c(1e-150, 1e-12, -1e-5, 1e-3, 1e5, -1e9, 1e15, 1e150)), function(s) table_of(pi * s, v * s))))

hours <- aircondit$hours
mean_and_variance <- function(d, i) c(mean(d[i]), var(d[i]) / length(i))
functions <- list(log = log, exp = exp, reciprocal = function(t) 1 / t, sqrt = sqrt, square = function(t) t^2,
                  root_slope = function(t) 0.5 / sqrt(t), reciprocal_slope = function(t) -1 / t^2)
intervals <- function(..., R = 199, scale = 1, shift = 0, print_hinv = NULL) {
  set.seed(1)
  b <- boot(hours * scale + shift, mean_and_variance, R)
  settings <- arguments <- list(...)
  named <- names(settings) %in% c("h", "hdot", "hinv")
  arguments[named] <- functions[unlist(settings[named])]
  warned <- FALSE
  ci <- withCallingHandlers(do.call("boot.ci", c(list(quote(b)), arguments)), warning = function(w) {
    warned <<- TRUE
    invokeRestart("muffleWarning")
  })
  list(settings = settings, R = R, scale = scale, shift = shift, warned = warned, ci = interval_fields(ci),
       print_hinv = print_hinv, transformed = if (length(print_hinv)) printed(ci, hinv = functions[[print_hinv]]))
}
three <- c("norm", "basic", "perc")
record("intervals", c(
  list(stable = intervals(conf = 0.8, R = 999), unstable = intervals(conf = 0.95),
       extreme = intervals(conf = 0.9, R = 19), extreme_95 = intervals(conf = 0.95, R = 39),
       halfway_rank = intervals(conf = 0.95, R = 272, type = "perc"),
       levels = intervals(conf = c(0.5, 0.975, 0.8)), one = intervals(type = "norm"),
       two = intervals(type = c("bca", "stud")), three = intervals(type = three),
       four = intervals(index = 1), second_output = intervals(index = 2, type = three),
       own_variance = intervals(var.t0 = 900), own_influence = intervals(type = "bca", L = 1:12 - 5),
       h = intervals(h = "log", hdot = "reciprocal"),
       h_and_hinv = intervals(h = "log", hdot = "reciprocal", hinv = "exp"),
       h_without_slope = intervals(h = "sqrt", hinv = "square", type = c(three, "bca")),
       h_with_own_variance = intervals(h = "sqrt", hdot = "root_slope", var.t0 = 900),
       hinv_alone = intervals(hinv = "sqrt", type = "perc"), hdot_alone = intervals(hdot = "reciprocal"),
       decreasing = intervals(h = "reciprocal", hdot = "reciprocal_slope"),
       decreasing_and_back = intervals(h = "reciprocal", hdot = "reciprocal_slope", hinv = "reciprocal"),
       printed_back = intervals(h = "log", hdot = "reciprocal", print_hinv = "exp"),
       printed_transformed = intervals(type = "perc", print_hinv = "sqrt"),
       narrow = intervals(conf = 0.9, scale = 1e-3, shift = 2000)),
  lapply(setNames(nm = c(1e-10, 1e-6, -1e-3, 0.1, -10, 1e3, 1e10, -1e14)), function(s) intervals(conf = 0.9, scale = s))))

# Numbers that round up to a power of ten, but only in scientific notation.
record("nearly_powers", lapply(list(c(99999.2, 4), c(99999.7, 4), c(9996, 3), c(99950, 2)), function(p)
  list(p[1], p[2], format(p[1], digits = p[2]))))
