# Attributes and classes of the script's own, and functions that are kept and called in several ways.
root_of <- function(a) {
  x <- a
  for (step in 1:30) {
    x <- (x + a / x) / 2
    if (abs(x^2 - a) < 1e-9) return(structure(x, steps = step))
  }
  NA
}
r <- root_of(7.5)
round(r, 3)
attr(r, "steps") + 0.5
sapply(c(2, 3), root_of)
weights <- c(61.5, 70); attr(weights, "unit") <- "kg"
cat(mean(weights), attributes(weights)$unit, is.null(attr(weights, "scale")), "\n")
cash <- function(x, sign = "$") structure(x, sign = sign, class = "cash")
format.cash <- function(x, ...) paste0(attr(x, "sign"), sprintf("%.2f", as.numeric(x)))
print.cash <- function(x, ...) cat(format(x), "\n")
cash(2.5) * 3
inherits(cash(1), "cash")

shapes <- list(wide = function(w, h) w * h / 2, tall = function(w, h) w + h^0.5)
sapply(shapes, function(f) f(3, 4.5))
outer(c(1.5, 2), 1:2, shapes$tall)
area <- function(w, h) w * h
for (sides in list(list(w = 2.5, h = 2), list(w = 1))) print(tryCatch(do.call(area, sides), error = function(e) -1))
ticker <- function() { n <- 0; function() if ((n <<- n + 1) == 2) "two" else "not" }
tick <- ticker(); c(tick(), tick())
get("n", environment(tick)) + 0.5
tryCatch(as.numeric("x"), condition = function(any) 1.25)
groups <- vector("list", 2); names(groups) <- c("odd", "even")
for (k in 1:20) { key <- if (k %% 2) "odd" else "even"; groups[[key]] <- c(groups[[key]], k / 4) }
sapply(groups, sum)
sums <- list()
for (word in rep(c("#a", "1.5", "2", "#b", "4"), 3)) if (startsWith(word, "#")) title <- word else sums[[title]] <- sum(sums[[title]], as.numeric(word))
unlist(sums)
for (v in c("Speed", "Dist")) assign(paste0("top_", tolower(v)), max(cars[[tolower(v)]]) / 2)
top_speed + top_dist
seats <- matrix(0, 2, 2, dimnames = list(c("A", "B"), 1:2))
seats["B", "2"] <- 1.5; seats[c("B", "A"), "1"] <- c(2.5, 3.5)
seats
moves <- list(list("in", 2.5), list("out", 1))
sapply(moves, function(move) nchar(move[[1]]) * move[[2]])
row_of <- function(which) match.arg(which, paste0(rownames(seats), "x"))
row_of("B")
known <- list()
slow <- function(k) { if (k %in% names(known)) return(known[[k]]); known[[k]] <<- nchar(k) / 4 }
c(slow("abc"), slow("abc"), slow("z"))
jobs <- list(dig = list(days = 2.5), wall = list(days = 4, after = "dig"), roof = list(days = 1, after = c("dig", "wall")))
sapply(names(jobs), function(job) length(jobs[[job]]$after))
set.seed(2)
runs <- replicate(4, cumsum(runif(6))[-(1:2)])
mean(runs > 2)
names(Filter(isTRUE, lapply(list(a = c(1, 5), b = 2), function(x) x[x < 3] > 1.5)))
colSums(matrix(c(1, NA, 3, 4.5), 2) > c(2, 4) & c(TRUE, NA), na.rm = TRUE)
ledger <- data.frame(day = 1:9, paid = NA_real_)
for (k in seq_len(nrow(ledger))) ledger$paid[k] <- k / 4
head(ledger, 2)
grade <- function(x) if (x < 0) NA_character_ else "fine"
is.na(sapply(c(1, -1), grade))
per_week <- function(pay, each) { weeks <- switch(each, week = return(pay), year = 52); pay / weeks }
per_week(10.5, "week") + per_week(26, "year")
do.call(rbind, Reduce(function(n, k) unname(n / 2), 1:2, c(egg = 5, hen = 3), accumulate = TRUE))
briefly <- function(x, digits) { old <- options(digits = digits); on.exit(options(old)); x }
briefly(2.5, 3) + getOption("digits")

pet <- function(kg, kind) structure(list(kg = kg), class = c(kind, "pet"))
feed <- function(x, ...) UseMethod("feed")
feed.pet <- function(x, days = 1, ...) x$kg * days / 40
feed.dog <- function(x, ...) 2 * NextMethod()
for (one in list(pet(12.5, "dog"), pet(4, "cat"))) print(feed(one, days = 3))
bins <- list()
for (w in c(7.5, 2, 6, 3.5, 1, 1, 4, 2, 9, 1, 1, 2, 3)) {
  k <- Position(function(bin) sum(bin) + w <= 10, bins)
  if (is.na(k)) { bins[[length(bins) + 1]] <- w; next }
  bins[[k]] <- c(bins[[k]], w)
}
sapply(bins, sum)
run <- 0.5
for (k in 1:20) { if (k %% 7 == 0) { run <- 1; next }; run <- c(run, k) }
run
for (k in seq_along(jobs)[-1]) jobs[[k]]$days <- jobs[[k - 1]]$days * 2
jobs$roof$days
follow <- function(n, hops = 0) if (n <= 1) list(left = n, hops = hops) else follow(n / 3, hops + 1)
unlist(follow(20))
twice_of <- function(x) 2 * x
match.fun(paste0("twice", "_of"))(1.25) + sum(sapply(setNames(nm = c(1.5, 2)), sqrt))
do.call(c, lapply(as.Date(c("2024-02-27", "2024-12-30")), function(d) d + 3))
marks <- data.frame(a = c(1, 2), b_r = c(3, 0), c_r = c(4, 1))
flip <- grep("_r$", names(marks)); marks[flip] <- 4.5 - marks[flip]
high <- colMeans(marks) > 1.8; marks[high] <- lapply(marks[high], sqrt)
marks

rate <- function(x) { if (x < 0) stop("low"); if (x < 1) message("near ", x); "fine" }
for (x in c(-1, 0.5, 2)) cat(tryCatch(rate(x), condition = function(c) paste(class(c)[2], nchar(conditionMessage(c)))), "\n")
seat <- function(k) { if (k < 3) return(invisible(TRUE)); cat("over by", k - 2.5, "\n") }
for (k in 1:20 / 4) seat(k)
rbind(first = 1:4, runs, t(t(runs)))
