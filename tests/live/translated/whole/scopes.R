# Environments, closures, variables by their names, and code that the script writes for itself.
ticket <- function(prefix, n = 0) function() { n <<- n + 0.5; paste(prefix, n) }
a <- ticket("a"); b <- ticket("b", 10)
print(c(a(), b(), a()))
environment(a)$n + environment(b)$n

seen <- new.env()
ways <- function(n) {
  key <- as.character(n)
  if (!is.null(seen[[key]])) return(seen[[key]])
  seen[[key]] <- if (n < 3) n else ways(n - 1) + ways(n - 2)
  seen[[key]]
}
cat(ways(12), length(ls(seen)), "\n")
tally <- new.env()
note <- function(k, v) assign(k, v + if (exists(k, tally, inherits = FALSE)) get(k, tally) else 0, envir = tally)
note("x", 2.5); note("B", 1); note("x", 4); note("gone", 1)
rm(list = "gone", envir = tally)
unlist(mget(ls(tally), envir = tally))

writeLines(c("rate <- 0.07", "grow <- function(x, years = 2) x * (1 + rate)^years"), "own.R")
source("own.R")
grow(c(100, 250))
path <- tempfile(fileext = ".R")
cat("half <- function(x) x / 2", "unit <- 3.5", file = path, sep = "\n")
tools <- new.env()
sys.source(path, envir = tools)
tools$half(tools$unit)
invisible(file.remove("own.R"))

for (k in 1:2) assign(paste0("part", k), c(k, 10.5) * k)
sapply(mget(ls(pattern = "^part")), sum)
rm(list = ls(pattern = "^part"))
exists("part1")

report <- function(x, ...) {
  funs <- list(...)
  if (length(funs) == 0) funs <- list(mean = mean)
  cat("On", deparse(substitute(x)), "\n")
  sapply(funs, function(f) f(x))
}
report(cars$dist)
report(log(cars$speed), n = length, top = max)

scaled <- function(x, to = c("unit", "percent")) switch(match.arg(to), unit = x, percent = 100 * x)
cat(tryCatch(scaled(0.2, "ppm"), error = function(e) conditionMessage(e)), "\n")
tidy_up <- function() {
  on.exit(cat("left\n"))
  old <- options(digits = 3)
  on.exit(options(old), add = TRUE)
  cat(pi, "\n")
}
tidy_up()

# Arguments that R runs only where they are used, and functions that call themselves.
logged <- function(title, expr) {
  cat("begin", title, "\n")
  tryCatch(expr, warning = function(w) { cat("warned\n"); -1.5 }, error = function(e) -2.5)
}
logged("root", sqrt(-4)) + logged("stop", stop("no")) + logged("fine", { kept <- 2.25; kept * 2 })
kept
halve <- function(n) if (n < 1) n else Recall(n / 2)
halve(11)
till <- function() { sum <- 0; list(add = function(x, times = 1) { sum <<- sum + x * times; invisible(sum) }, read = function() sum) }
own <- till(); own$add(2.5); own$add(1.25, 3); own$add(times = 2, x = 0.5)
own$read()

checks <- list(slow = quote(speed < 8), far = quote(dist > 2.5 * speed))
for (name in names(checks)) cat(deparse(checks[[name]]), sum(eval(checks[[name]], cars)), "\n")
rows_with <- function(d, test) nrow(d[eval(substitute(test), d, parent.frame()), ])
rows_with(cars, speed > 20) + rows_with(cars, dist < 10.5)
bosses <- c(cy = "bo", bo = "al", al = NA)
above <- function(who) if (is.na(bosses[[who]])) who else c(who, above(bosses[[who]]))
length(above("cy"))
spread <- function(x) { stopifnot(is.numeric(x)); sd(x) }
cat(tryCatch(spread("a"), error = function(e) conditionMessage(e)), "\n")

diary <- function() { all <- c(); function(x) { if (missing(x)) return(all); all <<- c(all, x); "noted" } }
jot <- diary(); jot(1.5); jot(2.25)
sum(jot())
kept_tally <- mget(ls(tally), envir = tally)
names(Filter(function(v) v > 2, kept_tally))
# Printed text is not compared, so these keep theirs in variables.
code_of <- function(x) deparse(substitute(x))
written <- code_of(sqrt(2) + 1)
part_b <- 2; part_a <- 1
part_names <- ls(pattern = "^part_")
