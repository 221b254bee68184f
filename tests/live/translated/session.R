# As base.R, for the search path, and for names that the translator's own code uses too.
x <- c(3.5, -1, 4); d <- data.frame(x, y = c(2, 7, 1))

{ level <- factor(c("a", "b", "a")); mean(split(c(1, 2, 6), level)$a) }
{ k <- list(1, 2, 3); unlist(k[2:3]) }
{ column <- d; sapply(column, sum) }
{ item <- c("a", "b"); toupper(item) }
with(d, sapply(1:2, function(d) y[d]))
{ attach(d); f <- function(d) sum(y) + d; f(1) }
{ if (x[1] > 9) attach(d); x }
{ library(boot); library(survival); data(aml); names(aml) }
{ library(boot); first <- names(aml); library(survival); c(first, names(aml)) }
{ library(boot); library(survival); library(boot); names(aml) }
{ library(survival); library(boot); names(aml) }
{ library(boot); requireNamespace("survival"); names(aml) }
{ library(car); library(boot); logit(0.3) }
{ library(boot); library(car); boot::logit(0.3) }
{ library(MASS); library(dplyr); select(d, y)$y }
{ library(MASS); mean(shoes$A) }
{ options(digits = 4, warn = -1); rm(d); atan2(x = 1, y = 2) }
match(c(2, 1), c(1, 2, 2, 1))
c(switch(paste0("b", ""), 9, a = 1, b = 2), switch("z", a = 1, 9, b = 2), switch(2, a = 5, b = 6))
{ library(magrittr); x %<>% abs %>% sum; x %T>% sqrt %>% c(., . * 2) }
{ part_b <- 1; part_a <- 2; objects(pattern = "^part_") }
