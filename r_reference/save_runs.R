# Writes the files in saved/, which the tests of read_rds open.
#
#   Rscript r_reference/save_runs.R
#
# cases/saved_runs.R records what R makes of them, so run record.R saved_runs afterwards.

suppressPackageStartupMessages(library(boot))
root <- dirname(normalizePath(sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))))
path <- function(name) file.path(root, "saved", name)
dir.create(path(""), showWarnings = FALSE)
seeded <- function(run, ...) {
  suppressWarnings(set.seed(1, ...))
  on.exit(RNGkind("default", "default", "default"))
  suppressWarnings(run)
}

# The worked examples.
ratio <- function(d, i) mean(d$x[i]) / mean(d$u[i])
saveRDS(seeded(boot(city, ratio, R = 1999)), path("city.rds"))

line <- function(d, i) coef(lm(log(surv) ~ dose, d[i, ]))
saveRDS(seeded(boot(survival, line, R = 999)), path("survival.rds"))

acuity <- read.csv(file.path(root, "data", "acuity.csv"))
paired <- function(d, i) {
  gain <- d$blue[i] - d$red[i]
  c(mean(gain), var(gain) / length(gain))
}
saveRDS(seeded(boot(acuity[acuity$str == 0, ], paired, R = 999)), path("acuity.rds"))

# One small run in every format. This generator's seed is the shortest.
x <- c(3.1, 5.7, 7.3, 18.9, 43.3, 85.1, 91.7, 98.3, 100.9, 130.1, 230.3, 487.7)
average <- function(x, i) mean(x[i])
b <- seeded(boot(x, average, R = 20), kind = "L'Ecuyer-CMRG")
for (kind in c("gzip", "bzip2", "xz", "zstd")) {
  saveRDS(b, path(paste0("format-", kind, ".rds")), compress = kind)
}
saveRDS(b, path("format-plain.rds"), compress = FALSE)
saveRDS(b, path("format-ascii.rds"), ascii = TRUE, compress = TRUE)
saveRDS(b, path("format-2.rds"), version = 2)
save(x, b, average, file = path("format-2.RData"), version = 2)
save(x, b, average, file = path("format-3.RData"))
saveRDS(city, path("other-frame.rds"))
saveRDS(list(b, seq_len(2e9)), path("other-huge.rds"))
saveRDS(list(b, .Internal(address(b)), compiler::cmpfun(average), as.environment("package:boot")),
        path("other-pointers.rds")) |> suppressWarnings()

# Every kind of run.
group <- factor(rep(c("b", "a", "c"), 4), levels = c("c", "b", "a", "unused"))
uneven <- rep(1:2, c(4, 8))
w <- seq_along(x)
count <- 400
yes <- TRUE
none <- NULL
weighted <- function(x, w) sum(x * w) / sum(w)
mean_time <- function(d) mean(d$time)
without <- function(run, ...) {
  run[c(...)] <- NULL
  run
}
table <- data.frame(
  x, group, size = ordered(rep(c("S", "L", NA), 4), c("S", "L")), count = c(NA, 2:12),
  seen = c(NA, x[-1] > 50), day = as.Date("2020-02-28") + 0:11, row.names = month.abb,
  label = c(NA, "na\u00efve", iconv("caf\u00e9", "UTF-8", "latin1"), letters[1:9])
)
table$pair <- cbind(low = x - 1, high = x + 1)
first_column <- function(d, i) mean(d[i, 1])

kinds <- list(
  balanced = seeded(boot(x, average, 99, sim = "balanced", strata = group)),
  permutation = seeded(boot(x, function(x, i) sum(x[i] * seq_along(x)), 99, sim = "permutation")),
  antithetic = seeded(boot(x, average, 99, sim = "antithetic")),
  stratified = seeded(boot(x, average, 99, strata = group)),
  frequencies = seeded(boot(x, weighted, 99, stype = "f")),
  by_weights = seeded(boot(x, weighted.mean, 99, stype = "w")),
  few = seeded(boot(x, average, 9)),
  weighted = seeded(boot(x, average, 99, weights = w)),
  mixture = seeded(boot(x, average, c(50, 49), sim = "balanced", weights = rbind(w, rev(w)))),
  predicting = seeded(boot(x, function(x, i, p) mean(x[i]) - mean(x[p]), 99, strata = uneven,
                           m = c(1, 2))),
  parametric = seeded(boot(x, mean, 99, sim = "parametric", mle = list(rate = 0.01),
                           ran.gen = function(x, mle) rexp(length(x), mle$rate))),
  rounding = seeded(boot(x, average, 99), sample.kind = "Rounding"),
  lecuyer = seeded(boot(x, average, 99), kind = "L'Ecuyer-CMRG"),
  box_muller = seeded(boot(x, average, 99), normal.kind = "Box-Muller"),
  untagged = structure(seeded(boot::boot(x, average, count)), boot_type = NULL),
  fixed = seeded(tsboot(log(lynx), mean, 30, l = 20, sim = "fixed", endcorr = FALSE)),
  geom = seeded(tsboot(cbind(mdeaths, fdeaths), colMeans, 30, l = 4.5, sim = "geom", n.sim = 80)),
  scramble = seeded(tsboot(x, max, 30, sim = "scramble", orig.t = FALSE)),
  censored = seeded(censboot(aml, mean_time, 30, strata = aml$group)),
  table = seeded(boot(table, first_column, 30)),
  tibble = seeded(boot(structure(city, class = c("tbl_df", "tbl", "data.frame")), ratio, 30)),
  matrix = seeded(boot(cbind(x, w), first_column, 30)),
  named = seeded(boot(setNames(x, month.abb), function(x, i) c(mean = mean(x[i])), 30)),
  gaps = seeded(boot(x, function(x, i) if (i[1] == 2) NA else mean(x[i]), 99)),
  nested = seeded(boot(city, function(d, i) sapply(d[i, ], function(z) mean(z)), 99)),
  enclosed = local({
    bytes <- as.raw(1:3)
    seeded(boot(x, function(x, i) mean(x[i]), 99))
  }),

  # R rebuilds the wrong resamples for these. Their statistic is the mean, which shows the truth.
  simple = seeded(boot(x, average, 99, simple = TRUE)),
  maybe_simple = seeded(boot(x, average, 99, simple = yes)),
  joined = seeded(c(boot(x, average, 100), boot(x, average, 100), boot(x, average, 100))),
  joined_unevenly = seeded(c(boot(x, average, 100), boot(x, average, 130))),
  joined_unseen = seeded(c(boot(x, average, count), boot(x, average, count))),
  joined_twofold = seeded(c(boot(x, average, 150), boot(x, average, 300))),
  tilted = seeded(tilt.boot(x / 100, average, c(99, 50, 50))),
  only_tilted = seeded(tilt.boot(x / 100, average, c(0, 99), theta = 1.5)),
  smoothed = seeded(tilt.boot(x / 100, average, c(99, 50), theta = 1.5, tilt = FALSE)),
  null_weights = seeded(boot(x, average, 99, weights = none)),

  # The resamples of these are lost, or their replicates are wrong.
  joined_apart = seeded(c(boot(x, average, 100), seeded(boot(x, average, 100), "Super-Duper"))),
  sorted = seeded(local({
    run <- boot(x, average, count)
    run$t[] <- sort(run$t)
    run
  })),
  knuth = seeded(boot(x, average, 99), kind = "Knuth-TAOCP"),
  text_strata = seeded(boot(x, average, 30, sim = "balanced", strata = as.character(group))),
  stratified_antithetic = seeded(boot(x, average, 30, sim = "antithetic", strata = uneven, L = x)),
  uneven_weights = seeded(boot(x, weighted, 30, stype = "w", strata = uneven)),
  no_t = without(b, "t")
)
save(list = names(kinds), envir = list2env(kinds), file = path("kinds.RData"), compress = "xz")

# Workspaces that are hard to parse.
many <- list2env(setNames(as.list(1:12000), paste0("v", 1:12000)))
many$b <- b
save(list = ls(many), envir = many, file = path("other-many.RData"), compress = "xz")
# Base R cannot make a weak reference, so the type of an external pointer's record is changed to it.
bytes <- serialize(list(new("externalptr"), b), NULL)
at <- grepRaw(as.raw(c(0, 0, 0, 22, 0, 0, 0, 254, 0, 0, 0, 254)), bytes, fixed = TRUE)
bytes <- c(bytes[1:(at + 2)], as.raw(23), bytes[-(1:(at + 11))])
saveRDS(unserialize(bytes), path("other-weak.rds"))
saveRDS(list(as.raw(1:3), b), path("other-bytes.rds"), ascii = TRUE, compress = TRUE)

# Data that R keeps in a form of its own: text that is still numbers, and bit64's integers.
numbers <- c(1e5, 1e-4, 123456.7, 1e15, 123456789012345678, 0.1 + 0.2, NaN, NA, -Inf, 2^53)
integer64 <- function(high, low) {
  structure(readBin(writeBin(c(rbind(low, high)), raw(), endian = "little"), "double", length(low),
                    endian = "little"), class = "integer64")
}
forms <- data.frame(x = 1:10)
forms$text <- as.character(numbers)
forms$whole <- as.character(c(NA, 99999L + 1:9))
forms$fixed <- local({
  before <- options(scipen = 5)
  on.exit(options(before))
  as.character(numbers)
})
forms$small <- integer64(rep(c(0L, -1L), each = 5), c(1:5, -(1:5)))
forms$gaps <- integer64(c(NA, integer(9)), 0:9)  # the bits of NA_integer_ are those of its top half
forms$large <- integer64(c(NA, rep(1073741824L, 9)), 0:9)
run <- seeded(boot(forms$x, average, 99))
run$data <- forms
run$seed[1] <- 110403L  # as versions of R after 4.5 write it
saveRDS(run, path("other-forms.rds"))

# Data of every shape, for read_r.
grid <- matrix(1:6, 2, dimnames = list(c("a", "b"), c("x", "y", "z")))
shapes <- list(
  table = table, tibble = structure(city, class = c("tbl_df", "tbl", "data.frame")), k = 3,
  x = x, named = c(a = 1L, b = NA), words = c("a", NA), flags = c(TRUE, NA), group = group,
  days = as.Date(c("2020-02-29", NA)), clock = strptime("2020-02-29 13:05:09", "%F %T", "UTC"),
  grid = grid, bare = unname(grid), counts = base::table(group),
  cube = array(1:8, c(2, 2, 2), list(c("a", "b"), NULL, c("p", "q"))), lynx = lynx,
  study = list(grid = grid, 1:2, runs = list(b), nothing = NULL), average = average
)
save(list = names(shapes), envir = list2env(shapes), file = path("other-shapes.RData"))
save(list = character(), file = path("other-empty.RData")) |> suppressWarnings()
saveRDS(list(z = 1i, d = data.frame(x = 1, bytes = as.raw(1)), f = average), path("other-lost.rds"))
