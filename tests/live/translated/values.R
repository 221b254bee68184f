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
{ cut <- sub("b", "c", c("b", NA)); c(sprintf("<%s>", cut), paste(cut[2], 1), paste(sapply(cut, function(v) substr(v, 1, 1))), paste(max(cut))) }
c(paste("a", NULL, "b"), paste(NULL), paste(s, 1, sep = s[1]), paste(list(1, "a", TRUE)), file.path("a", s[x > 9]))
c(sprintf("%g%%", z), sprintf("%+.1e", z[2]), sprintf("%d", factor(s)), formatC(z, format = "s"), paste(strrep(c("a", NA), 2)))
c(formatC(c(1, 0.012, 99.99, 123456), digits = 3, format = "fg", flag = "#"), formatC(1234.5678, format = "fg", big.mark = ","))
{ w <- matrix(c(" a", "bb", "c ", "Dd"), 2); c(toupper(w)[2, ], nchar(w)[1, ], trimws(w)[, 2], gsub("b", "", w)[2, ], substr(w, 1, 1)[2, ], grepl("b", w), matrix(factor(s), 2)[1, ]) }
c(sapply(z, function(v) min(v, 2, na.rm = TRUE)), choose(5, z), factorial(d$x + 2), signif(d["x"], 1)$x, regexpr("a", c("ba", NA, "c")))
c(bitwAnd(12, 1:8), bitwOr(5L, 2L), bitwXor(1:3, 3), bitwShiftL(1, 0:3), bitwShiftR(9, 1), dim(table(s)), nrow(table(s)), diag(table(s, x > 0)))
c(factor(x > 0, levels = 0:1, labels = c("no", "yes")) == "yes", unlist(rep(list(1:2, 3:5), 2:1)))
{ day <- as.Date("2020-01-30") + c(0, 9, 20, 50); c(as.numeric(diff(day, 2)), sd(day), anyDuplicated(day), as.numeric(c(append(day, day[1], 1), replace(day, 2, NA), seq(day[1], day[4], by = day[2] - day[1])))) }
{ day <- as.Date(c("2020-01-16", "2020-01-17", "2021-07-03")); c(as.numeric(lubridate::round_date(day, "month")), lubridate::decimal_date(day), as.numeric(lubridate::ceiling_date(as.POSIXct(day), "week"))) }
{ library(stringr); c(str_count("GATTACA", c("A", "T")), paste(str_detect(c("b", NA, "a", "a"), d$g)), str_replace(s, "[ab]", d$g), paste(str_c(c("a", NA), collapse = "")), paste(str_split_fixed(c("a b", NA), " ", 2))) }
{ library(stringr); c(str_sort(c("a10", "a9", "B2"), numeric = TRUE), str_order(s, TRUE), str_flatten_comma(s[1:2], ", and "), str_flatten(c("a", NA), na.rm = TRUE)) }
{ old <- file.path(tempdir(), c("p.txt", "q.txt")); file.create(old); new <- sub("txt$", "log", old); r <- c(file.rename(old, new), file.copy(new, old), file.copy(new, old)); c(r, file.remove(old, new)) }
{ f <- function(n, k) matrix(rnorm(n), n, k + 1); c(f(sum(x > 0) + 9, 1), tail(x, sum(x > 9)), tail(x, sum(x > 3)), embed(m, 2), combn(x[x > 0], 2)) }
c(sapply(c(TRUE, FALSE), function(skips) c(max(z, na.rm = skips), sum(z, na.rm = skips), colMeans(cbind(z, x), na.rm = skips))), strtoi(c("12", "1.5", "0x1F")))
{ r <- rbind(a = c(1, 2), b = c(3, 4)); c(paste(formatC(r["a", ], format = "f"), collapse = "&"), toString(1:20, width = 12), sapply(c("%Y", "%m"), function(f) format(as.Date("2020-02-01"), f))) }
{ a <- array(1:24, 2:4); a[cbind(1, 2, 3)] <- 0; c(which(a > 22, arr.ind = TRUE), which.max(a), a[cbind(1:2, 2, 3)], nrow(a), ncol(a), pmin(a, 3)[1, 2, ], outer(m, 1:2)[, , 2]) }
{ a <- scale(cbind(x, z)); b <- scale(x, scale = FALSE); c(a[2, ], attr(a, "scaled:center"), attr(a, "scaled:scale"), attr(b, "scaled:center"), m %x% diag(2), kappa(m, exact = TRUE)) }
{ why <- function(a) tryCatch({ solve(a); "" }, error = conditionMessage); c(why(m), why(matrix(c(1, 2, 2, 4), 2)), tryCatch(format(as.Date(s)), error = conditionMessage)) }
{ top <- tempfile(); dir.create(file.path(top, "a", "b"), recursive = TRUE); p <- file.path(top, "none.txt"); writeLines(s[x > 9], p); c(list.dirs(top, FALSE), basename(c(list.dirs(top, recursive = FALSE), Sys.glob(file.path(top, "*.txt")))), paste(file.size(p, "absent")), path.expand("a")) }
{ f <- factor(c("u", NA, "v", "w")); g <- addNA(f); levels(f)[1] <- NA; c(table(g), is.na(levels(g)), nlevels(addNA(factor(s), ifany = TRUE)), as.integer(f), nlevels(f), duplicated(c(z, z), incomparables = NA)) }
{ w <- c("a1 22", NA, "b"); c(adist(s, c("ab", "B"), ignore.case = TRUE), lengths(regmatches(w, gregexpr("[0-9]+", w))), unlist(gregexpr("2", w)), as.numeric(lubridate::yq(c("2023 Q3", "2020.1")))) }
c(chartr(paste(rev(s), collapse = ""), "wxyz", "aB"), names(prettyNum(c(a = 1e4, b = 2), big.mark = ",")))
{ q <- qr(m); c(qr.Q(q), qr.R(q), qr.coef(q, 1:3), qr.fitted(q, 1:3), qr.resid(q, m^2), outer(1:2, 1:3, function(a, b, k) a + b * k, k = 2), asplit(m, 2)[[2]]) }
{ library(stringr); w <- "It's 3,000.5 km, e.g. to-day"; c(str_replace_all(w, "[aeiou]", toupper), str_split(w, boundary("word"))[[1]], str_trunc(w, 9, "left"), str_sub(w, str_locate(w, "k.")), toupper(as.list(s)), paste(strtoi(c("z", "11"), 2), seq(0, 1e5, 1e5))) }
{ library(lubridate); day <- as_date(c("15/01/2020", "02/03/2020"), format = "%d/%m/%Y"); at <- as_datetime(day); hour(at) <- 3; minute(at) <- 2; second(at) <- 1; c(as.numeric(at), as.numeric(c(rollforward(day), rollback(day, TRUE), day + period(2, "months"), range(day, day + 1))), as.numeric(duration(5, "minutes"))) }
{ day <- as.Date("2020-01-30") + c(0, 3, 20); c(cut(day, "week", FALSE, FALSE), julian(day, origin = day[1]), as.numeric(as.difftime("1:30", "%H:%M", "mins"))) }
c(sweep(m, 2, 2:3, pmin), sweep(m, 1, 1:3, function(a, b) a / b), sweep(d["x"], 2, 2, "/")$x, chol(4), solve(crossprod(m), tol = 1e-20), as.integer(interaction(list(s, x > 0))), sort(x, index.return = TRUE)$ix, besselI(2, 0:1), besselJ(2, 1), besselK(2, 1), besselY(2, 1))
{ library(lubridate); setequal(x, rev(x)) }
{ library(stringr); w <- "ab\na\n"; c(gsub("(?m)^", ">", w, perl = TRUE), gsub("(?m)$", "<", w, perl = TRUE), sub("(?si)B.*", "", w, perl = TRUE), str_extract_all(w, regex("^a.?$", multiline = TRUE))[[1]], str_extract(w, regex("b.+", dotall = TRUE))) }
{ at <- as.POSIXct("2020-01-01", tz = "UTC") + c(0, 5400, 90000); due <- as.Date(c(a = "2020-01-31", b = "2020-03-01")); c(format(diff(at)), format(at[2] - at[1], digits = 1), units(diff(at)), format(due["b"]), names(which.max(due)), format(mean(as.Date("2021-01-01") - as.Date(at)))) }
{ sets <- list(p = 1:3, q = 2:5); c(outer(sets, sets, Vectorize(function(a, b) length(intersect(a, b))))["p", ], sum(charToRaw("abc") != charToRaw("abd")), as.numeric(lubridate::dmy("1-2-2020", "3-4-2021"))) }
{ rows <- c("1_a", "2_b"); read.table(text = rows, sep = "_")$V1 }
{ p <- tempfile(); write(c(x, 1 / 3, NA), p); write(m, p, 2, TRUE, ","); c(readLines(p), scan(text = "title\na, b\n\nc", what = "", sep = ",", skip = 1, strip.white = TRUE)) }
length(list.files("absent", full.names = TRUE))
c(sinpi(x), cospi(x), sinpi(1) == 0)
{ shares <- cumsum(rep(0.1, 10)); c(which(shares >= 0.8)[1], shares[10] == 1, cumsum(z)[1:2]) }
{ left <- cumprod(1 - 1 / (12:1)); which(left <= 0.5)[1] * 10 + which(left <= 0.25)[1] }
{ e <- data.frame(a = 1:4, b = 5:8, c = 9:12); e[e$a > 2, c("b", "c")] <- c(0, -1); e[1, c("a", "b")] <- c(7, 8); unlist(e) }
{ e <- data.frame(a = 1:3); e[, c("u", "v")] <- 1:6; e[-1, c("a", "u")] <- 11:14; unlist(e) }
{ l <- list(a = 1, b = 2); l["b"] <- list(NULL); l["c"] <- list(3:4); d["x"] <- list(4:1); c(length(l), is.null(l$b), l$c, d$x) }
{ groups <- c("a", "b", "c", "c"); is.finite(c(tapply(z, groups, max, na.rm = TRUE), sapply(split(z, groups), range, na.rm = TRUE))) }
{ e <- tibble(z, g = c("a", "b", "c", "c")) %>% group_by(g) %>% summarise(m = mean(z, na.rm = TRUE), one = first(na.omit(z))); c(e$m > 1, e$one) }
rowMeans(cbind(z, z), na.rm = TRUE) > 0.5
{ ratio <- function(a, b) a / b; is.finite(c(ratio(1.5, 0), ratio(2.5, 0.5), (function(p) p^-1)(0))) }
{ tally <- function() { n <- 0; s <- 0; list(add = function(v) { n <<- n + 1; s <<- s + v }, mean = function() s / n) }; a <- tally(); a$add(2); is.na(c(a$mean(), tally()$mean())) }
{ p <- c(2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31); p[diff(p) == 2] }
{ found <- character(); for (day in as.Date(c("2024-01-31", "2024-02-29"))) found <- c(found, paste(day)); found }
{ power <- function(how = c("square", "plain")) { how <- match.arg(how); m^switch(how, square = 2, plain = 1) }; c(power(), power("pl")) }
unlist(format(data.frame(s = c("a", "bbb"), f = factor(c("cc", "d")), v = c(1, 10))))
{ fit <- lm.fit(model.matrix(~ wt, mtcars), mtcars$mpg); c(coef(fit)[["wt"]], fitted(fit)[2], resid(fit)[3], fit$df.residual) }
{ spread <- function(v, g) { ss <- function(u) sum(u^2); sum(vapply(unique(g), function(k) ss(v[g == k]), 1)) }; replicate(3, spread(x, sample(d$g))) }
names(mahalanobis(as.matrix(mtcars[1:3, c("wt", "hp")]), c(3, 100), diag(2)))
rownames(t(apply(as.matrix(mtcars[c("wt", "hp")]), 2, function(v) coef(summary(lm(mtcars$mpg ~ v)))["v", ])))
apply(mtcars[c("wt", "hp")], 1, mean)[c("Valiant", "Fiat 128")]
{ place <- tempfile(); c(dir.create(place), dir.create(place, showWarnings = FALSE)) }
{ pc <- prcomp(mtcars[c("wt", "hp", "qsec")]); names(coef(lm(mpg ~ pc$x[, 1:2], mtcars))) }
{ e <- mtcars[1:5]; while (ncol(e) > 2) e[[which.max(sapply(e, sd))]] <- NULL; names(e) }
{ e <- data.frame(k = 1:2); for (j in 1:2) e[j, paste0("m", j)] <- j / 2; unlist(e) }
{ shares <- function(v) names(sort(v[v > 5])); c(shares(c(a = 1, b = 2)), shares(c(a = 9, b = 6))) }
{ cell <- function(v) if (is.numeric(v)) "number" else "other"; unlist(lapply(data.frame(z, ok = z > 1), cell)) }
{ p <- function(v) list(v = v, p = 2 * pnorm(-abs(v / 2))); found <- p(c(a = 1, b = 2)); found$p[c("b", "a")[which(x > 0)[1:2] > 0]] }
{ notes <- character(); for (k in c("u", "v")) tryCatch(stop("no ", k), error = function(e) notes[k] <<- conditionMessage(e)); c(names(notes), notes) }
{ found <- Map(function(k, v) v * 2, tolower(s[1:2]), x[1:2]); c(names(found), paste(found[["a"]])) }
{ at <- function(e) summary(survival::survfit(survival::Surv(time, status) ~ 1, e), times = 365)$surv; sapply(split(survival::lung, survival::lung$sex), at)[["2"]] }
sapply(list(x, 1), function(v) { test <- tryCatch(t.test(v), error = function(e) list(statistic = NA, p.value = NA)); test$p.value })
sapply(c("x", "w"), function(name) tryCatch(sum(d[, name]), error = function(e) -1))
{ scaled <- function(f) switch(f$unit, C = 1, F = 2); sapply(list(list(unit = "F", v = 1), list(v = 2)), function(f) tryCatch(scaled(f), error = function(e) -1)) }
{ ends <- as.Date(c("2024-01-05", NA)); sapply(1:2, function(k) tryCatch(length(seq(as.Date("2024-01-01"), ends[k], by = "day")), error = function(e) -1)) }
c(nchar(z * 10), is.null(fisher.test(m[, 1] > 1, m[, 2] > 5)$statistic), is.null(t.test(x)$statistic), as.numeric(R.version$major))
{ cells <- aggregate(x ~ g, d, range); cells$width <- cells$x[, 2] - cells$x[, 1]; cells$width }
{ e <- data.frame(a = x, b = NA, c = 1:4); both <- intersect(names(e), c("c", "b", "a")); sapply(e[both], function(v) sum(v, na.rm = TRUE)) }
{ one <- d[d$x > 3.9, ]; c(binom.test(one$x, one$x * 2)$p.value, mutate(d, top = one$x)$top, d$x >= sqrt(one$x)) }
{ found <- optim(c(1, 2), function(p) sum((p - 3)^2)); found$df <- 7; c(round(found$par), found$df) }
{ totals <- c(a = 2, b = 4); wide <- tidyr::pivot_wider(mutate(d, k = c(1, 1, 2, 2)), names_from = g, values_from = x); mutate(wide, share = a / totals["b"])$share }
{ gap <- diff(tapply(d$x, d$g, mean)); c(seq(-10, 10) >= gap, c(z, 1:9) >= gap) }
c(bitwAnd(z, 3), bitwOr(z[2], 1), bitwXor(z[1], 3))
{ gap <- function(a, b) mean(a) - mean(b); do.call(gap, unname(split(d$x, d$g))) }
do.call(rbind, apply(m, 1, function(row) data.frame(low = min(row), text = paste(row, collapse = "-"))))$text
sapply(c(1, 9), function(n) { r <- tryCatch(prop.test(c(n, 2 * n), c(3 * n, 3 * n)), warning = function(w) "sparse"); if (is.character(r)) nchar(r) else r$p.value })
{ words <- names(which(table(s) > 0)); sapply(words, function(w) which(s == w) + seq_along(x[x > 0]))[, "b"] }
{ gap <- function(a, b) mean(b) - mean(a); replicate(3, gap(sample(x, replace = TRUE), sample(1:9, 2))) }
{ fit <- lm(mpg ~ wt, mtcars); names(predict(fit, data.frame(wt = 3))) }
{ grid <- data.frame(wt = 2:3); unlist(cbind(grid, predict(lm(mpg ~ wt, mtcars), grid, se.fit = TRUE)[c("fit", "se.fit")])) }
unlist(rapply(list(a = 1.26, b = list(k = 2L, v = c(0.14, 2.55))), round, classes = "numeric", how = "replace", digits = 1))
sapply(c(3, -3), function(k) tryCatch(length(seq(as.Date("2024-01-09"), as.Date("2024-01-09") + k, by = "day")), error = function(e) -1))
