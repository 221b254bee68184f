# As base.R, for the functions of other packages.
library(dplyr); library(purrr); library(magrittr); library(bootstrap); library(car); library(stringr)
x <- c(3.5, -1, 4, 1.25, 5, 9, 2, 6, 5, 3); y <- c(2, 7, 1, 8, 2.5, 8, 1, 8.5, NA, 8)
d <- data.frame(x, y, g = rep(c("b", "a"), 5), n = 1:10)
set.seed(3)

d %>% filter(y > 2, g == "a") %>% pull(x)
d |> mutate(r = x / y, q = r + n) |> select(q, x) |> as.matrix()
d %>% select(-g, -y) %>% rename(w = x) %>% arrange(desc(w)) %>% pull(n)
d %>% arrange(g, y) %>% select(x:y) %>% pull()
d %>% group_by(g) %>% summarise(m = mean(x), s = sd(y), size = n()) %>% select(m, s, size) %>% as.matrix()
d %>% group_by(g) %>% summarize(m = max(y, na.rm = TRUE)) %>% ungroup() %>% pull(g)
d %>% group_by(g) %>% mutate(c = x - mean(x)) %>% ungroup() %>% pull(c)
d %>% group_by(g) %>% filter(x > mean(x)) %>% pull(n)
d %>% summarise(m = median(x), twice = 2 * m) %>% pull(twice)
c(count(d, g)$n, distinct(d, x)$x, slice(d, 2:3)$x, slice(d, -1)$n, tidyr::drop_na(d)$n)
c(sample_n(d, 3)$n, slice_sample(d, n = 4, replace = TRUE)$n)
mutate(d, k = case_when(y > 7 ~ 2, x > 3 ~ 1, TRUE ~ 0), j = if_else(y > 3, 1, 0))[, c("k", "j")] %>% as.matrix
c(tibble(a = 1:3, b = a * 2)$b, as_tibble(d)$x, bind_rows(d, d)$n, bind_cols(d, w = 10:1)$w)
left_join(d, data.frame(n = c(3, 1), w = c(7, 8)), by = "n")$w
inner_join(d, data.frame(g = "a", w = 2), by = "g")$x
c(map_dbl(1:3, ~ .x * 2), map_int(list(x, y), length), unlist(map(1:2, function(k) x[k])))
{ x %<>% sort(); x %>% head(3) %>% { . * 2 } %>% sum(., 1) }
str_c("a", 1:2)
bootstrap(x, 9, median)$thetastar
{ j <- jackknife(x, function(v, a) a * var(v), a = 2); c(j$jack.se, j$jack.bias, j$jack.values) }
Boot(lm(x ~ n, d), R = 9)$t
{ b <- bcanon(x, 99, mean, alpha = c(0.1, 0.9)); c(b$confpoints, b$z0, b$acc, b$u) }
{ write.csv(d, "e.csv", row.names = FALSE); c(readr::read_csv("e.csv")$y, read.csv("e.csv")$x) }
{ write.csv(d, "d.csv"); c(read.table("d.csv", TRUE, ",")$X, read.delim("d.csv", sep = ",")$y) }
c(readr::read_tsv("tabs.txt")$v, readr::read_csv2("commas.csv")$v, read.csv2("commas.csv")$v)
c(readxl::read_excel("book.xlsx")$v, readxl::read_xlsx("book.xlsx", sheet = 2, skip = 1)$w)
{ load("saved.RData"); c(stored$x, readRDS("saved.rds")$x, readr::read_rds("saved.rds")$n) }
d %>% group_by(g) %>% mutate(change = x - x[1], y = NULL) %>% as.data.frame() %>% mutate(s = change / sum(x)) %>% pull(s)
d %>% group_by(g, n) %>% summarise(k = n(), .groups = "drop_last") %>% mutate(p = k / sum(k)) %>% pull(p)
as.matrix(select(d, y:x))
{ write.csv(d, "d.csv"); e <- read.csv("d.csv"); e$z[e$x > 4] <- 1; c(e$z, e$n == "3", is.null(e$w), is.numeric(e$g)) }
c(confint(Boot(lm(x ~ n, d), R = 9)), confint(Boot(lm(dist ~ speed, cars), R = 199), level = 0.8))
d %$% cor(x, n)
{ b <- boot::boot(cars, function(e, i) coef(lm(dist ~ speed, e[i, ])), 99); c(confint(b), confint(b, 2, 0.9, type = "norm"), confint(b, level = c(0.8, 0.9), type = "perc")[, "10 %"]) }
confint(boot::boot(cars$dist, function(v, i) mean(v[i]), 40), level = 0.8)
{ f <- function(v, i = 1:3) mean(v[i]); b <- boot::boot(cars$dist, f, 60); p <- boot::boot(1:9, f, 5, sim = "parametric"); q <- boot::boot(1:9, f, 5, sim = "permutation"); c(names(b), names(p), names(q), names(boot::boot.ci(b, type = c("perc", "norm")))) }
{ f <- function(k, e, power) cor(e$x[k], e$n[k])^power; bcanon(1:10, 99, f, d, power = 2)$confpoints }
purrr::compose(round, ~ .x + 1, sqrt)(purrr::as_mapper(~ .x * 9)(purrr::exec(sum, !!!list(1, 2))))
{ set.seed(1); small <- function(u, top = 0.5) if (u > top) stop("no") else u; tried <- purrr::possibly(small, NA); replicate(4, tried(runif(1))) }
{ new <- c(A = "u"); as.character(forcats::fct_recode(c("u", "v"), !!!new)) }
tibble::tibble_row(a = 1)$a
unlist(purrr::map_depth(list(purrr::modify(list(1:2, 3:5), rev), list(4)), 2, purrr::reduce, `-`, .dir = "backward"))
unlist(purrr::modify_depth(purrr::modify_in(purrr::assign_in(list(p = purrr::list_assign(list(a = 1), b = 2)), c("p", "c"), 3), list("p", "a"), ~ .x + 5), 2, sqrt))
c(purrr::reduce2(1:3, c(2, 3), ~ ..1 * ..3 + ..2), unlist(purrr::accumulate2(1:2, 3:4, function(a, b, w) a * w + b, .init = 5)))
c(purrr::head_while(c(1, 5, 2), ~ .x < 3), unlist(purrr::tail_while(purrr::flatten(purrr::list_flatten(list(list(1, 5), list(2)))), ~ .x < 3)))
{ both <- forcats::fct_unique(forcats::fct_cross(c("b", "a", "a"), c("u", "v", "u"))); paste(both, forcats::fct_match(both, "a:v")) }
readr::parse_number(c("1.200,5 kg", "-99"), na = "-99", locale = readr::locale(decimal_mark = ","))
{ m <- glm(am ~ wt + hp, binomial, mtcars); c(sigma(m), vif(m), weights(m, "working")[1:2], confint(m, "wt")["97.5 %"], m$family$linkfun(0.2)) }
{ m <- lm(x ~ n, d, weights = n); c(weights(m), confint(m, -1), model.frame(m)[["(weights)"]], model.response(model.frame(m))) }
unlist(broom::glance(lm(x ~ 1, d)))
{ m <- nls(x ~ a + b / n, d, list(a = 1, b = 1)); c(summary(m)$df, m$convInfo$isConv, round(confint(m)[, "2.5%"], 3)) }
{ m <- survival::coxph(survival::Surv(n, x > 3) ~ y, d); c(c(b = unname(coef(m)), v = m$var[1, 1])[["b"]], m$var, m$iter) }
{ m <- model.tables(aov(x ~ n + g, d), "means"); c(m$tables$g, m$tables$n) }
{ k <- kmeans(cbind(x, 1:10), 2); c(fitted(k), unlist(broom::glance(k)), cophenetic(hclust(dist(x), "average"))) }
{ s <- ts(x, 2000); c(ts.union(s, stats::lag(s, -1)), ts.intersect(a = s, b = diff(s))) }
round(predict(arima(y, c(1, 0, 0)), 2, se.fit = FALSE), 4)
c(convolve(x, c(1, 2), type = "open"), convolve(x, 1:3, type = "f"), approx(x, y, 5, ties = mean)$y, Im(round(fft(x), 1)))
{ f <- as.formula(paste0("log(y)~", paste(names(d)[3:4], collapse = "+"))); c(deparse(f), all.vars(f)) }
with(d, pairwise.t.test(x, g))$data.name
round(sapply(c("BFGS", "Nelder-Mead"), function(how) optim(c(0, 0), function(p) sum((p - 1:2)^2), method = how)$par), 5)
{ m <- lm(y ~ g + n, d); c(m$na.action, is.null(lm(x ~ n, d)$na.action), m$xlevels$g == "a") }
c(unlist(predict(ar(ts(x, 2000), FALSE, 2), n.ahead = 3)), predict(ar.ols(x, FALSE, 1), se.fit = FALSE))
c(embed(cbind(x, 1:10), 3), hist(x, c(-Inf, 2, 5, Inf), plot = FALSE)$density)
{ f <- function(v) cbind(a = v, b = v^2); names(c(coef(lm(x ~ f(n), d)), coef(survival::coxph(survival::Surv(n) ~ f(x), d)))) }
round(coef(survival::survreg(survival::Surv(n, x > 2, type = "left") ~ x, d)), 5)
sapply(c("x", "y"), function(v) t.test(as.formula(paste0("abs(", v, ") ~ factor(n > 4)")), d)$p.value)
c(runif(x[x > 4]), rnorm(x[x > 8]), lm.wfit(cbind(1, x), 1:10, abs(x))$coefficients, unlist(glm(n ~ x, poisson, d)[c("aic", "deviance")]))
table(forcats::fct_lump_lowfreq(forcats::fct_na_level_to_value(rep(letters[1:6], c(9, 5, 2, 1, 1, 4)), "f")))
c(readr::parse_integer(c("1", "2.5", "-9"), na = "-9"), unlist(readr::read_csv("a,b\n1,2\n3,4", col_select = b)))
c(readr::format_csv(head(cars, 2)), readr::format_tsv(head(cars, 1)))
split.data.frame(matrix(1:6, 3), c("a", "b", "a"))$a
{ tidied <- . %>% str_to_lower() %>% str_remove("^x"); tidied(c("Xa", "B")) }
unlist(d %>% group_by(g) %>% group_rows())
{ snake <- function(v) { v <- toupper(v); paste0(v, "_1") }; (d %>% rename_with(snake) %>% filter(X_1 > 4))$N_1 }
map_dbl(c("x", "n"), function(v) with(select(d, g, value = !!sym(v)), sum(value[g == "a"])))
map_lgl(map(list(a = 100, b = "ten", c = c(1, 10)), safely(log10)), ~ is.null(.x$error))
map_lgl(map(list(10, "ten", NULL), safely(log)), ~ is.null(.x$error))
x %>% add(1) %>% subtract(2) %>% multiply_by(3) %>% divide_by(2) %>% raise_to_power(2)
c(x %>% equals(5), x %>% is_greater_than(4), x %>% is_less_than(2), x %>% is_in(c(5, 9)))
c(d %>% use_series(x), d %>% extract2("n"), (diag(2) %>% set_colnames(c("a", "b")) %>% set_rownames(c("u", "v")))["u", "a"])
tryCatch(rlang::abort("no fit"), error = function(e) conditionMessage(e))
{ ends <- possibly(function(v) { stopifnot(length(v) > 1); tibble(low = min(v), high = max(v)) }, tibble(low = NA_real_)); bind_rows(map(list(x, 1), ends))$high > 5 }
{ gather_ <- function(v) map_dfr(v, function(k) tibble(k), .id = "from"); gather_(c(a = 1, b = 2))$from }
