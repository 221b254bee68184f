# As base.R, for values that may be NULL or a caught error, and for lengths and names not yet known.
x <- c(3.5, -1, 4, 1.25); d <- data.frame(x, y = c(2, 7, 1, 8), g = c("b", "a", "b", "b"))
root <- function(v) { if (v < 0) stop("negative"); sqrt(v) }; twice <- function(k) if (k > 1) 2 * k
people <- list(list(id = "a", age = 30, scores = 1:3), list(id = "b", scores = 5))
set.seed(3)

c(is.null(twice(0)), is.null(twice(2)), length(twice(0)), sum(twice(0)), twice(3))
{ sign_of <- function(k) if (k > 0) 1 else if (k < 0) -1; c(is.null(sign_of(0)), c(a = sign_of(2), b = sign_of(0))) }
{ first <- function(v) { for (k in v) if (k > 9) return(k) }; c(is.null(first(x)), first(c(x, 11))) }
{ r <- lapply(x, function(v) try(root(v), silent = TRUE)); c(sapply(r, is.numeric), sapply(r, is.character)) }
{ r <- lapply(x, function(v) try(root(v) > 1.5, silent = TRUE)); vapply(r, isTRUE, NA) }
{ r <- try(root(4), silent = TRUE); if (inherits(r, "try-error")) "failed" else paste("root", r) }
{ r <- tryCatch(root(-1), error = function(e) e, warning = function(w) w); class(r)[2] }
{ r <- tryCatch(root(-1), error = function(e) conditionMessage(e)); c(is.character(r), is.numeric(r)) }
sapply(people, function(p) p$id == "b" || p$age > 18)
c(sapply(people, function(p) isTRUE(p$age > 18)), unlist(lapply(people, function(p) p$age + 1)))
sapply(people, function(p) if (is.null(p$age)) "unknown" else paste(p$age, "years"))
unlist(lapply(people, function(p) mapply(function(a, b) a * b, 1:3, p$scores)))
{ tally <- list(odd = NULL); for (k in 1:5) if (k %% 2 == 1) tally$odd <- c(tally$odd, k); tally$odd }
{ kept <- NULL; for (v in x) tryCatch(root(v), error = function(e) kept <<- rbind(kept, c("at", v))); kept }
{ p <- c(); for (k in c("u", "v")) tryCatch({ p[k] <- root(nchar(k) - 2 * (k == "v")) }, error = function(e) p[k] <<- 0); p }
{ grow <- function(l) if (is.list(l)) lapply(l, grow) else l * 2; grow(list(a = 1, b = list(c = 2:3)))$b$c }
{ r <- sapply(split(x, d$g), function(v) v - mean(v)); c(is.list(r), unlist(r)) }
colSums(sapply(strsplit(c("1:30", "2:15"), ":"), as.numeric) / c(1, 60))
{ top <- mtcars$mpg[mtcars$wt > 5.4]; c(sum(mtcars$mpg > top), sum(mtcars$hp > mtcars[mtcars$wt > 5.4, ]$hp)) }
{ m <- rbind(a = c(3, 1, 2), b = c(6, 5, 4)); c(sort(m["a", ])[1], rank(t(m)[, "b"])[1]) }
{ f <- function() c(mid = unname(quantile(x[x > 0], x[4] / 5)), top = x[x > 3.7]); as.data.frame(t(replicate(2, f())))$top }
names(sapply(c("wt", "hp"), function(v) t.test(mtcars[[v]])$statistic))
{ m <- sapply(split(x, d$g), function(v) tapply(c(v, v), rep(1:2, each = length(v)), sum)); m[, "b"] }
{ for (v in c("g", "y")) d[[v]] <- factor(d[[v]], levels = rev(sort(unique(d[[v]])))); as.vector(xtabs(x ~ g, d)) }
{ r <- list(); for (a in c("p", "q")) for (b in c("u", "v")) r[[a]][[b]] <- list(n = paste(a, b)); r$q$v$n }
{ r <- data.frame(); for (k in 1:2) { r[k, "n"] <- k * 10; r[k, c("lo", "hi")] <- range(1:k) }; unlist(r) }
{ d$z[2] <- 5; d[nrow(d) + 1, "x"] <- 9; d[c("u", setdiff("v", names(d)))] <- 0; c(d$z, d$x, d$v) }
{ v <- x[x > 9]; v[length(v) + 1] <- 2; n <- c(a = 1, b = 2); n["a"] <- TRUE; length(x) <- 6; c(v, n, x) }
{ use <- c("x", "y"); c(do.call(pmax, c(d[use], na.rm = TRUE)), do.call(sum, split(x, d$g)), d[1:2][cbind(1:2, 2:1)]) }
{ f <- function(a, b, k = 2) a + b * k; sapply(list(c(a = 1, b = 2), c(b = 1, a = 0, k = 5)), function(p) do.call(f, as.list(p))) }
x + matrix(rnorm(8), 4) + rep(rnorm(2), each = 4)
{ makers <- list(); by <- function(k) { force(k); function(v) k * v }; for (k in 1:2) makers[[k]] <- by(k); makers[[1]](x) }
c(Filter(length, x), unlist(rep(list(1:2, 3:5), 2:1)), lengths(Reduce(c, 1:3, accumulate = TRUE)))
c(is.na(c(d$g, NA)), identical(c("a", NA), c("a", NA)), ifelse(x > 0, as.Date("2020-01-01") + 1:4, 0))
c(runif(1), cor(rnorm(5), rexp(5)))
do.call(rbind, lapply(x, function(v) tryCatch(c(root(v), v), error = function(e) NA)))
lengths(sapply(x, function(v) tryCatch(c(root(v), v), error = function(e) NA)))
unlist(lapply(x, function(v) if (v < 0) "negative" else v))
{ r <- numeric(0); for (k in 1:3) r <- rbind(r, c(k, 2 * k)); r }
{ r <- NULL; for (k in c("u", "v")) r[[k]] <- d; s <- NULL; s[[2]] <- 5; c(r$v$x, is.list(s)) }
{ r <- data.frame(k = numeric(0), s = character(0)); for (k in 1:2) r[k, ] <- data.frame(k = k, s = "u"); r$k }
{ said <- function(expr) tryCatch(expr, error = function(e) -1); c(said(if (x[9] > 1) 1 else 2), said(x[1])) }
{ at <- integer(0); for (k in 1:3) for (v in x) if (v > k) { at <- c(at, v); break }; at }
{ at <- NULL; for (k in 1:4) if (x[k] > 1) at <- c(at, k); x[at] }
{ r <- list(u = c(), v = c()); for (k in 1:3) { r$u[k] <- k / 2; r$v[k] <- k }; sapply(r, mean) }
{ why <- c(); note <- function(id) why <<- c(why, setNames("late", id)); for (k in c("p", "q")) note(k); names(why) }
{ r <- data.frame(); for (k in 1:2) r <- rbind(r, list(k = k, half = k / 2)); r$half }
{ m <- matrix(1:8, 2); f <- factor(d$g); m[, f == "a"] <- 0; m[, f == "b"] + m[1, 2] }
{ m <- rbind(a = 1:2, b = 3:4); sapply(c("b", "z"), function(k) tryCatch(m[k, 1], error = function(e) -1)) }
length(Filter(length, lapply(x, function(v) if (v > 0) list(v = v))))
{ fits <- apply(rbind(u = 1:3, v = c(2, 5, 9)), 1, t.test); fits$v$p.value }
c(do.call(paste0, expand.grid(c("a", "b"), 1:2)[seq_len(x[3] / 2)]), unlist(rapply(list(a = "u", b = 1), toupper, "character")))
unlist(modifyList(list(a = 1, k = 2), lapply(split(x, d$g), sum))[c("a", "k")])
unlist(d[1, 1:2])[c("y", "x")]
{ f <- factor(d$g); c(levels(f[-2, drop = TRUE]), levels(f[-2][, drop = TRUE])) }
{ make <- function(v) list(top = function(k = length(v)) sum(v[1:k])); b <- make(x); c(b$top(), b$top(2), b$top()) }
{ is.na(x) <- x < 0; c(rbind(x, 1, deparse.level = 0), rbind(d, d, make.row.names = FALSE)$y) }
{ r <- NULL; tryCatch({ r <- c(r, 1); root(-1); r <- c(r, 2) }, error = function(e) 0); r }
{ v <- 7; last <- function(u) { for (k in u) v <- k; v }; c(last(x[x > 9]), last(x)) }
{ r <- lapply(split(x, d$g), function(v) tryCatch(t.test(v), error = function(e) NULL)); c(unlist(lapply(r, `[[`, "p.value")), sapply(r[!sapply(r, is.null)], function(f) f$p.value)) }
{ r <- lapply(1:3, function(k) if (k != 2) d[1:k, ]); c(sapply(r, NROW), sapply(r, function(e) is.null(e$x))) }
{ r <- lapply(1:2, function(k) if (k == 1) d); sapply(r[c(FALSE, TRUE)], is.null) }
{ r <- replicate(6, if (runif(1) < 0.5) NA else coef(lm(y ~ x, d))); c(is.list(r), sapply(r, `[`, 1)) }
{ more <- list(u = 1, v = 4:1); for (k in c(names(more), "u")[x[3:1] != 9]) d[[k]] <- more[[k]]; c(d$u, d$v) }
{ r <- tryCatch(as.numeric("a"), warning = function(w) w); if (inherits(r, "warning")) r$message else "fine" }
{ b <- coef(lm(y ~ x, d)); r <- c(first = b[1], slope = b[2]); s <- c(twice = 2 * b["x"]); c(r[["slope.x"]], s[["twice.x"]]) }
{ hits <- function(p, n) sum(runif(length(p) * n) < p); hits(seq(0.1, 0.9, length.out = 12), 3) }
{ links <- list(a = c(b = 1, c = 2), b = numeric(0)); k <- names(links)[x[4] %/% 1]; names(links[[k]]) }
{ fib <- local({ memo <- c(1, 1); function(n) { if (n > length(memo)) memo[n] <<- fib(n - 1) + fib(n - 2); memo[n] } }); fib(9) }
{ centre <- function(v, scale) sapply(list(v), scale); centre(x, "sum") }
{ count <- function(...) ...length(); count(1, "b", x) }
{ perms <- function(v) if (length(v) == 1) list(v) else do.call(c, lapply(seq_along(v), function(k) lapply(perms(v[-k]), function(p) c(v[k], p)))); unlist(perms(1:3)) }
{ d[2, c("u", "v")] <- d[1, 1:2]; c(d$v, unclass(factor(d$g)), unlist(Map(`+`, list(x), 1:2)), replicate(2, diag(2), simplify = "array")) }
{ for (k in 1:4) d[k, "z"] <- k / 2; for (k in 4:1) if (k > 1) d$w[k] <- k; c(d$z, d$w) }
{ b <- coef(lm(y ~ x, d)); r <- c(slope = b["x"], more = x[x > 3]); names(r) }
dim(xor(matrix(x, 2) > 0, diag(2)))
tryCatch(sum(x * c(1, 10, 100)), warning = function(w) -1)
{ r <- NULL; for (n in c(10, 20)) for (s in 1:2) r <- rbind(r, c(n = n, p = n / s)); with(as.data.frame(r), c(length(n), tapply(p, n, mean))) }
{ for (p in people) p$id <- "changed"; l <- list(x, x); for (v in l) v[1] <- 0; c(people[[1]]$id, l[[1]][1]) }
{ n <- c(a = 1, b = 9); kept <- n[n > 2]; twice <- setNames(2 * kept, names(kept)); c(twice["a"], twice["b"]) }
data.frame(g = "all", t(colSums(d[1:2])))$y
{ r <- list(); s <- NULL; for (k in 1:3) { r$a[k] <- k / 2; r$b <- c(r$b, k); s$t <- rbind(s$t, d[k, ]) }; c(r$a, r$b, s$t$y) }
{ r <- list(); s <- vector("list", 0); for (k in 1:4) { r[[d$g[k]]]$at <- c(r[[d$g[k]]]$at, k); s[[k]] <- d }; c(r$b$at, length(s)) }
{ r <- rbind(first = d[1, 1:2], rest = d[2:3, 1:2], total = colSums(d[1:2])); c(rownames(r), r["total", "y"]) }
c(Filter(function(k) k > "a", setdiff(d$g, d$g)), Filter(function(k) k > "a", d$g))
rownames(which(outer(c(a = 1, b = 3), 1:2) > 2, arr.ind = TRUE))
tibble::tibble(age = purrr::map_dbl(people, "age", .default = NA))$age
{ fit <- lm(mpg ~ wt, mtcars); cases <- data.frame(h = hatvalues(fit), r = resid(fit)); rownames(cases[cases$h > 0.15, ]) }
{ r <- t(sapply(3:4, function(k) x[k] - c(first = x[1], top = max(x[1:k])[x[1] > 0]))); r[, "first"] }
{ r <- lapply(list(a = 4, b = "u", c = 1:2), function(v) try(sqrt(v), silent = TRUE)); c(sapply(r, inherits, "try-error"), identical(1L, 1)) }
