# Scripts that must be marked, one a line, each with a part of the reason. All begin like this:
x <- c(1, 2, 3); m <- matrix(1:6, 2); day <- as.Date("2020-01-01")
fit <- lm(dist ~ speed, cars); run <- boot::boot(x, function(d, i) mean(d[i]), 9)

ggplot(cars, theme_bw())  # where the result of aes() is needed
ggplot(cars) + facet_wrap(~ sapply(speed, function(s) s > 9))  # is too involved for plotnine
p <- ggplot() + ggplot(); p + plot_layout(ncol = 1)  # the plots are not written in place
theme_bw() | ggplot()  # a part of a ggplot is used where a ggplot is needed
ggplot() / 2  # where a ggplot is needed
grid.arrange(ggplot(), x)  # where a ggplot is needed
grid.arrange(ncol = 2)  # grid.arrange() without plots
plot_grid(plotlist = list(1, 2))  # where a list of ggplots is needed
ggplot() + geom_point(stat = "unique")  # the plot lacks geom_point(): plotnine has no unique layer
ggplot() + annotate("hex", x = 1)  # plotnine has no hex layer
position_jitter(seed = NULL)  # jitter with seed = NULL
ggplot() + facet_wrap(x)  # facets that are not written in place
ggplot(cars) + facet_wrap(~ !(speed > 9))  # facets by such an expression
ggplot(cars) + facet_wrap(~speed, labeller = label_parsed)  # such a labeller
ggplot(cars) + facet_wrap(~speed, labeller = labeller(a = x, b = x))  # such a labeller
ggplot() + facet_wrap()  # facet_wrap() without its argument facets
ggplot() + theme(1)  # theme() with so many arguments that have no name
ggplot() + x  # where a part of a plot is needed
ggplot() + geom_hex()  # the plot lacks geom_hex(), which has no translation
ggsave(plot = ggplot())  # ggsave() without its argument filename
ggsave("a.png", x)  # where a ggplot is needed
p <- ggplot(); mystery(); ggsave("a.png")  # which plot was made last is not known here
f <- function(...) qplot(...); f(x)  # qplot() of a function's further arguments
qplot(data = cars)  # qplot() without its argument x
ggplot() + xlim()  # limits that are not given
ggplot() + scale_x_continuous(trans = "boxcox")  # plotnine has no 'boxcox'
ggplot() + scale_fill_gradient(low = "mauve")  # R has no colour 'mauve'
ggplot() + geom_path(arrow = arrow(length = unit(1, "null")))  # a length in such units
ggplot() + geom_path(arrow = x)  # an arrow that is not written in place
ggplot() + geom_text(aes(label = a), parse = TRUE)  # mathematics in a label whose text is computed
aes_string("a b")  # is not one expression
ggplot() + stat_function(fun = function(x) x + runif(1))  # a function that draws random numbers
theme_set(x)  # where a plot's theme is needed
theme_bw()  # a part of a ggplot is printed by itself
ggplot() + stat_function(fun = dnorm, args = x)  # further arguments whose names are not known
ggplot() + geom_smooth(method = "nls")  # a smooth by nls
ggplot() + geom_smooth(method = "lm", method.args = list(tol = 1))  # a smooth with the argument tol
ggplot() + geom_smooth(method = "gam", formula = y ~ s(x, k = 3))  # a smooth by gam with the formula
ggplot() + geom_smooth(method = "lm", formula = y ~ mystery(x))  # mystery() in the formula of a smooth
ggplot() + stat_function()  # a curve without its function
ggplot() + stat_function(fun = dnorm, args = list(1, sd = 2))  # of which only some have names
ggplot() + stat_qq(distribution = qgamma)  # quantiles of qgamma with such parameters
ggplot() + stat_summary(fun.data = mean_cl_boot)  # R's plot may draw random numbers that this one
ggplot() + stat_summary(fun.data = range)  # a summary by range
layer_data(x)  # where one ggplot is needed
ggplot_build(ggplot() + geom_jitter())  # ggplot_build() of a plot that draws random numbers
ggplot() + stat_summary(fun = mean, fun.args = list(trim = 0.1))  # a summary with such further arguments
MASS::mvrnorm()  # mvrnorm() without mu or Sigma
MASS::mvrnorm(sum(x > 1), 1:2, diag(2))  # mvrnorm() of a number of rows that may be 1
MASS::rlm(dist ~ speed, cars, method = "MM")  # rlm() by another method than M
do.call(replicate, list(n = 2, expr = 1))  # replicate() of a computed value
sapply(1:2, function(k) list(a = x))  # lists are gathered into a matrix
mapply(rep, 1:2, MoreArgs = as.list(x[x > 1]))  # mapply() with arguments that are not known
do.call(outer, lapply(x[x > 1], sqrt))  # do.call() with arguments that are not known
do.call(rbind, lapply(x[x > 1], function(v) fit))  # rbind() of a list of other things than vectors or matrices
array()  # an array whose number of dimensions is not known
a <- array(0, c(2, 2, 2)); format(a)  # format() of an array of more than two dimensions
a <- array(0, c(2, 2, 2)); a[1, 1, 1] <- "a"  # an array is assigned to with other things than numbers
a <- array(0, c(2, 2, 2)); apply(a, 1, function(v) v[v > 0])  # apply() over an array gives values of unknown length
tapply(x, list(x, x), range)  # tapply() that does not give one value for each cell
cbind(day, day)  # are bound into a matrix
typeof(x)  # the type of a vector is not known
identical(coef(fit), x)  # identical() of values of which only one is known to have names
identical(x, x / 1)  # R tells integers from equal real numbers here
saveRDS(fit, "fit.rds")  # a linear model is saved in R's format
dimnames(m)  # it asks for names that the translation does not keep
f <- ~speed; xtabs(f, cars)  # xtabs() with a formula that is not written out
cat(1, file = 2)  # the name of a file is needed
library(sample(letters, 1), character.only = TRUE)  # it attaches a package whose name is computed
unlist(list(iris$Species, iris$Species))  # unlist() of a list of other things than vectors
library(foreach); x %do% 1  # %do% after something other than foreach()
library(foreach); foreach(1:2) %do% 1  # foreach() with an option
library(foreach); foreach(k = 1:2) %do% { x <- x + k }; x  # the body of %do% assigns to a variable from outside
library(foreach); foreach(k = 1:2) %dopar% runif(1)  # R's workers draw from streams of their own
parallel::mclapply(1:2, runif)  # R's workers draw from streams of their own
mvtnorm::rmvnorm(2)  # without its mean or sigma
do.call(AIC, list(fit, lm(dist ~ 1, cars)))  # several models that are passed on as values
assign(paste0("x", x[1]), 1)  # assign() to a name that is computed
for (k in 1:20) if (!exists("z")) z <- 1  # exists() of a name that may or may not have been assigned
source("a.R", local = FALSE, spaced = TRUE)  # source() with chdir
source(sample(letters, 1))  # source() of a file whose name is not known
source("a.R")  # a.R was not found
f <- function(k) loess(k)  # guessing its arguments from its body fails
format(x, 2)  # with a second argument
commandArgs()  # commandArgs() with R's own arguments
class(x)  # the class of a vector is not known
inherits(summary(fit), "summary.lm")  # the class of a summary of a model is not known
class(x) <- "mine"  # a class is set on something other than a list with names
unclass(fit)  # a list with names is needed
conditionMessage(x)  # a caught error is needed
invokeRestart("abort")  # another restart than muffleWarning
Vectorize(sum)  # Vectorize() of a function whose parameters are not known
c(list(a = 1), x[x > 1])  # lists with names are joined with values of unknown length
as.list(fit)  # a vector or a list is needed
modifyList(list(a = 1), split(cars, cars$speed))  # modifyList() of lists whose names are not known
l <- list(1, 2); l[1:2] <- x[1:2]  # several items of a list are replaced
l <- list(1, 2); l[[c("a", "b")]] <- 1  # a list is assigned to by something other than one position
z <- if (x[1] > 0) fit else cars; z  # on one path and a data frame on another
f <- function() { x <- 1; x <<- 2 }; f()  # which is not plainly an outer variable
l <- list(); f <- function() l$g <<- function() 1; f()  # <<- changes the kind of l
y <- x + { x <- 2 * x; 1 }  # a block changes x, which the expression round it reads
y <- sum({ z <- unknown(1); z })  # unknown() has no translation
try <- function(e) 1; try(2)  # the script has its own try()
withCallingHandlers(1, error = function(e) 2)  # withCallingHandlers() with another handler than warning
withCallingHandlers(1, warning = function(w) runif(1))  # a handler of warnings draws
tryCatch(stop("a"), error = function(e) conditionMessage(e) == "a")  # the handler may choose by a message
f <- function(g) list(g); f(mean)  # a function that is an argument is kept as a value
l <- list(f = function(v) v); l$f(1); l$f(cars)  # is called with arguments of several kinds
for (f in list(mean, range)) if (f(x)[1] > 0) break  # the functions that it may call give values of several kinds
f <- function(a = b) { b <- 1; if (x[1] > 1) print(a); b <- 2; a }; f()  # the default of a depends on the function's own variables
f <- function(p) function(v) v^p; l <- list(); for (k in 1:2) l[[k]] <- f(k)  # R may read this function's arguments only after the loop
cbind(m, c('a', 'b'))  # text and numbers are bound into one matrix
rbind(cars, c("a", "b"))  # something other than a frame, a list or numbers is bound to
dplyr::pull(cars, var = 2.5)  # the data frame has no column 2.5
day > 1  # a date is compared with something else
for (level in iris$Species) as.numeric(level)  # an element of a factor is used as a number
as.Date("2020", "%Y")  # as.Date() with a format that is not a year, month and day
weekdays(day - day)  # weekdays() of something other than dates or times
format(day, "%U %c")  # a date's format with a field that Python may write otherwise
summary(mean)  # a function is used where data or a model is needed
x["a"]  # a vector is indexed by names that the translation does not
m["a", 1]  # a matrix is indexed by names that the translation does not
levels(matrix(1:4, 2))  # a matrix is used where a factor is needed
f <- iris$Species; contrasts(f) <- contr.sum(3); levels(f) <- 1:3  # the levels of a factor that has contrasts are renamed
fit$qr  # the field qr of a linear model
fit[[40]]  # field 40 of a linear model
load(file = 0)  # load() of a file that cannot be looked at
data.frame(a = x[x > 1], row.names = 1)  # row names that may be those of a column
cbind(cars, speed = 1)  # a data frame would have two columns of one name
data.frame(list(a = list(1)))  # a list that holds more than vectors is made a data frame
pairs(NULL)  # a NULL is made a data frame
expand.grid(a = cars)  # a data frame is used where a vector is needed
x["a"] <- 1  # it indexes by names that are not known
names(0)  # it asks for names that the translation does not keep
matrix(dimnames = 1)  # where a list of two is needed
is.factor(NA)  # is.factor() of a value
switch(iris$Species[1], setosa = 1)  # switch() on something that may be neither text nor a number
pmax()  # pmax() of nothing
row(0)  # a scalar is used where a matrix or a data frame is needed
drop(m[x[1:2] > 1, , drop = FALSE])  # drop() of a matrix
`/`(e1 = 0)  # / has one operand
day * 2  # arithmetic on dates other than their difference
print(mean)  # a function is printed
f <- iris$Species; f[1] <- 2  # a factor is assigned to, or into a vector
x[1] <- "a"  # text is put among numbers
x[1] <- day  # dates are assigned to elements
x[1, 1, 1] <- 0  # arrays of more than two dimensions
y <- 1; y[] <- 2  # an empty vector is assigned to by names or by a mask
y <- rnorm(5); y[sample(5, sum(x))] <- 1:2  # values may have to be recycled into places that are drawn
sample(cars)  # sample() of a data frame
RNGkind("Knuth")  # the random generator Knuth
RNGkind()  # RNGkind() as a question
RNGversion("1.6.2")  # the random generators of R before 1.7
length(~1)  # a formula is used where a vector is needed
attach(what = 0)  # attach() of something other than a variable, or inside a
do.call(detach, list(name = "cars"))  # detach() of a name that is computed
detach(name = 0)  # detach() of something that is not known to be attached
if (runif(1) > 0.5) attach(cars); detach()  # what it detaches depends on the path taken
options("digits")  # options() as a question, or of a list
options(warn = 2)  # the option warn = 2
options(OutDec = ",")  # the option OutDec
order()  # order() of nothing, or of values with a class of their own
x$a <- 1  # a vector is used where a data frame or a list with names is
cars$m <- m  # a matrix is made a column of a data frame
l <- list(1); l[[1:2]] <- 2  # a list is assigned to by something other than one position
x[1, 1]  # a vector is used where a matrix or a data frame is needed
m[1, 1, 1]  # arrays of more than two dimensions
cars$nothing  # the data frame has no column nothing
x$a  # a vector is used where a list with names is needed
bootstrap::jackknife(x, mean)$call  # the part call
mean[[1]]  # a function is used where a list is needed
list(1, 2)[[1:2]]  # [[ with an index that may not be a single one
transform(cars, speed * 2)  # transform() with a column that has no name
split(x, mean)  # a function is used where a vector of groups is needed
mean(cars)  # mean() of a data frame
max()  # a summary of nothing
table()  # a table of other things than vectors
formatC(1, format = "fg", flag = "0")  # formatC() of a data frame, or in the format "fg"
c(a = factor(1:2))  # factors are joined
list(a = 1, a = 2)  # a list has two items of one name
is.na(NULL)  # a NULL is used where a vector is needed
boot::empinf(1:3, a = '', a = table(1:2))  # empinf() with the argument a
boot::boot.ci(run, type = "percentile")  # boot.ci() has no type "percentile", and gives no interval
boot::empinf()  # empinf() without a run needs data and a statistic
boot::boot(mean, function(d, i) 1, 9)  # a function is used where a vector, a matrix or a data frame
boot::boot(iris$Species, function(d, i) 1, 9)  # a factor is resampled by itself
boot::boot(x, function(d, i, k) k, 9, "ordinary", "i", rep(1, 3), NULL, 0, NULL, function(d, p) d, NULL, FALSE, 2)  # an extra argument for the statistic has no name
boot::boot(x, function(d, i) NULL, 9)  # the statistic returns nothing
boot::boot(x, function(d, i, seed) seed, 9, seed = 1)  # the statistic's argument seed has a name that boot() uses
boot::boot(cars, nrow, 9, sim = "parametric", ran.gen = function(d, p) d$dist)  # ran.gen turns a data frame into a vector
boot::empinf(runif(1))  # a scalar is used where a run is needed
bootstrap::bootstrap(cars, 9, nrow)  # bootstrap() with func, or of something other than a vector
bootstrap::jackknife(NULL, theta = TRUE)  # jackknife() of something other than a vector
bootstrap::jackknife(x, range)  # jackknife() of a statistic that draws, or gives several
bootstrap::bcanon(list(a = 1:2), nboot = NA, theta = '')  # bcanon() of something other than a vector
bootstrap::bcanon(x, 9, range)  # bcanon() of a statistic that draws, or gives several numbers
dplyr::bind_rows()  # bind_rows() of nothing
dplyr::bind_rows(a = NaN)  # bind_rows() of something other than frames and lists with
dplyr::bind_cols()  # bind_cols() of a vector that has no name
dplyr::semi_join(read.csv("absent.csv"), cars)  # a join by the common columns of frames that are not known
try(dplyr::left_join(cars, cars, "speed", relationship = "one-to-one"))  # a handler waits for what a join finds amiss
try(tidyr::separate_wider_delim(sleep, ID, "-", names = "a"))  # a text with too few or too many pieces
tryCatch(tidyr::separate(sleep, ID, "a"), warning = function(w) NULL)  # a text with too few or too many pieces
dplyr::mutate(cars, a = list(b = 1))  # a list with names, or a data frame, is made a column
dplyr::rename(cars, runif(1))  # rename() with an argument that has no name
dplyr::rename(cars, a = speed, b = speed)  # several columns get one name, or one gets several
dplyr::mutate(cars, a = )  # an argument is empty
dplyr::n()  # n() outside a verb
tibble::tibble(, iris)  # a column has no name
dplyr::filter(function(v) v, a = )  # filter() with the argument a
e <- dplyr::group_by(cars, speed); e$speed <- NULL; dplyr::summarise(e, k = 1)  # the grouping column speed was removed or renamed
dplyr::filter(dplyr::group_by(cars, speed), runif(1) > 0.5, runif(1) > 0.5)  # work on each group that draws in several steps
dplyr::group_by(cars, nothing)  # the data frame has no column nothing
dplyr::summarise(dplyr::group_by(cars, speed), k = 1, .groups = "rowwise")  # summarise() with .groups = "rowwise"
dplyr::summarise(dplyr::group_by(cars, speed), a = runif(1), b = a + 1)  # a summary of each group that has drawn is used by another
dplyr::summarise(cars, a = mean)  # a summary is a function
do.call(dplyr::tally, list(x = cars, wt = 2))  # counting by weights that are computed
dplyr::slice(dplyr::group_by(cars, speed), range(order(dist * 2)))  # rows are chosen from each group in several steps
dplyr::case_when(x > 1)  # case_when() with something other than test ~ value
dplyr::coalesce()  # coalesce() of nothing
dplyr::last(~1)  # a formula is used where a vector is needed
dplyr::lead(cars)  # a data frame is used where a vector is needed
forcats::as_factor(read.csv("absent.csv"))  # as_factor() of columns that are not known
forcats::as_factor(~1)  # as_factor() of values
legend(0)  # a legend
segments(1, 2)  # a line that lacks an end
rect(1, 2, 3)  # a rectangle that lacks a side
axis(4)  # a second axis without the places of its ticks
plot(iris$Species, iris$Species)  # a plot of one factor against another
plot(table(iris$Species, iris$Species))  # a mosaic plot
rgb(1:2, 0, 0)  # rgb() of several colours
plot(1:3, col = sample(colors(), 3))  # colors() has no translation
boxplot(~1)  # a plot of a formula with other than one term
polygon(list())  # a plot of a list
plot('a', numeric(0))  # a plot of text
barplot(1:3, 2)  # a plot with a setting that has no name
barplot(height = iris)  # a bar plot of a data frame
tibble::as_tibble(m, .name_repair = "minimal")  # names are repaired for a matrix
readr::read_delim("a.txt", col_types = list("d"))  # a column's type with no name, or with options
readr::read_csv(file = 1:3, locale = NULL)  # a locale with other settings than the marks and the encoding
g <- function(z) z^2; predict(lm(dist ~ g(speed), cars), data.frame(speed = 2))  # a model with a subset, or a term of the script's own, gets
AIC(1)  # a scalar is used where a fitted model is needed
rstandard(glm(dist ~ speed, poisson, cars), sd = 1)  # rstandard() with sd, of another model than lm's
model.matrix(~ ., cars)  # a formula with no response, and no known variable
model.matrix(formula(fit), cars)  # model.matrix() of a formula that is computed
confint(run, type = "stud")  # confint() of the type "stud"
confint(run, -1)  # confint() of outputs
predict(fit, type = "class")  # predict() of that type
update(if (runif(1) > 0.5) fit else lm(speed ~ 1, cars), data = cars)  # update() of a model
update(fit, . ~ ., cars)  # update() with an argument that has no name
update(fit, paste("dist ~", sample(names(cars), 1)), subset = 1:9)  # computed, and other changes
update(y ~ x, formula(fit))  # update() with a formula that is computed
update(y ~ x, . ~ rev(x))  # update() of a formula with a term of the script's own
step(fit, lm(dist ~ rev(speed), cars))  # a scope with a term of the script's own
step(fit, x)  # is used where a formula is needed
MASS::dose.p(fit)  # the result of glm()
MASS::boxcox(x)  # is used where a linear model is needed
MASS::studres(x)  # is used where a linear model is needed
dffits(x)  # the result of lm() or glm()
dummy.coef(x)  # the result of lm() or glm()
family(fit)  # the result of glm()
terms(nls(dist ~ a * speed, cars, list(a = 1)))  # a model with terms
resid(MASS::polr(factor(gear) ~ wt, mtcars))  # a model with residuals
deparse(y ~ a_long_name_for_a_variable + another_long_name_for_a_variable + and_a_third + z)  # several lines
if (x[1] > rnorm(1)) options(contrasts = c("contr.sum", "contr.poly")); lm(dist ~ speed, cars)  # depends on the path
options(contrasts = c("contr.sum", "contr.poly")); lm(yield ~ N, npk, contrasts = list(N = "contr.sum"))  # a fit that cannot take it
MASS::rlm(formula = 1:3)  # a vector is used where a formula is needed
lm(dist ~ (1 | speed), cars)  # a mixed model
lm(x ~ .)  # a formula has a dot, and no data
coef(lm(nothing ~ 1))  # nothing is not defined in this script
form <- x ~ 1; f <- function(x) lm(form); f(4:6)  # the formula was written outside the function that has its
complete.cases()  # complete.cases() of nothing
aggregate(~speed, cars, mean)  # aggregate() of a formula with one side
aggregate(. ~ log(a), read.csv("absent.csv"), mean)  # aggregate() with a dot for columns that are not known
aggregate(list())  # aggregate() by groups that are not a frame, or written as a
aggregate(mean, list(NULL))  # aggregate() with arguments that are not known
aggregate(cars, cars["speed"], mean)  # a data frame would have two columns of one name
ave(list(), c('a', 'b'))  # ave() of other things than numbers
t.test(~1)  # t.test() of a formula that is computed
wilcox.test()  # wilcox.test() needs its samples, or a formula
wilcox.test(x, data = cars)  # a test of vectors is given data or a subset
wilcox.test(x ~ speed, cars, subset = dist > 9)  # a test has a subset, and variables that are not in its data
kruskal.test(mpg ~ am + vs, mtcars)  # a test's formula has several terms
ks.test(x, x, 2)  # ks.test() of two samples, with parameters
ks.test(x, function(q) runif(q))  # ks.test() against a function that draws
cor.test(~ mpg + wt + hp, mtcars)  # cor.test() of a formula that has not two terms
cor.test(x)  # cor.test() needs two vectors, or a formula
formula(1)  # a scalar is used where text is needed
as.formula('')  # the text is not a formula
lm(x ~ 1, subset = -1)  # a subset by positions that may be negative, with no data
lm(dist ~ speed, cars, na.action = identity)  # that na.action
glm(dist ~ speed, function() poisson(), cars)  # a family of the script's own
glm.control(TRUE)  # settings that have no names
nls(formula = 2.5)  # nls() without named starting values
integrate(function(v) v + runif(1), 0, 1)  # the function draws random numbers, or needs several steps
optimise(f = c('a', 'b'))  # optimize() needs an interval, or both its ends
optim(x, sum, method = "SANN")  # optim() by the method SANN
optim(x, sum, control = list(trace = 1))  # optim() with the setting trace
nlm(function(p) p^2 + runif(1), 1)  # nlm() of a function that draws
dmultinom(1:3)  # dmultinom() without its argument prob
jitter(m)  # jitter() of a matrix
splinefun(x, x, method = "hyman")  # a spline by the method hyman
spline(c(1, NA, 3), 1:3)  # spline() without n, of points that may be missing
approx(m)  # is used where a vector is needed
fivenum(c(x, NA), na.rm = FALSE)  # fivenum() that keeps missing values
cov.wt(x)  # is used where a matrix or a data frame is needed
dist(m, "canberra")  # dist() by the method canberra
hclust(x)  # is used where a set of distances is needed
cutree(x, 2)  # is used where a tree of clusters is needed
pmin(c("a", NA), c("b", "c"))  # the first or last of words that may be missing
symnum(m, 0:2, c("a", "b"))  # symnum() of a matrix
fft(m)  # is used where a vector is needed
dist(dist(m))  # dist() of distances
prcomp(~ ., cars)  # prcomp() of a formula
optim(x, sum, control = 3)  # optim() with a control that is not a list of known settings
optim(x, function(p) p)  # the objective gives several values
optim(table(x, x), sum)  # optim() from a matrix that has names
optim(x, function(p, aa) sum(p), function(p, ab) p, a = 1)  # name their arguments differently
uniroot(function(v, g) g(v), 0:1, sin)  # a function is passed on to the objective without a name
arima.sim(list(ar = 0.5), 9, innov = rnorm(9))  # arima.sim() with innovations that are drawn in the call
acf(mean)  # acf() of several series
survival::survfit(formula = 'a')  # survfit() of other things than Surv(time, status) and
survival::survfit(Surv(x) ~ 1, conf.type = "none")  # survfit() without confidence limits
survival::Surv(x, x + 1, event = x > 1)  # Surv() of start and stop times
TukeyHSD(lm(dist ~ speed, cars))  # is used where the result of aov() is needed
TukeyHSD(aov(mpg ~ factor(cyl), mtcars), 1)  # TukeyHSD() of terms that are not given by name
TukeyHSD(aov(mpg ~ factor(cyl), mtcars, weights = wt))  # TukeyHSD() of a weighted fit
drop1(x)  # is used where the result of lm() or glm() is needed
drop1(glm(am ~ wt, binomial, mtcars), test = "Rao")  # drop1() with Rao's test
bartlett.test(list(lm(dist ~ 1, cars), lm(mpg ~ 1, mtcars)))  # bartlett.test() of fitted models
oneway.test(x)  # is used where a formula is needed
lowess(dist ~ speed, cars)  # lowess() of a formula and another argument
survival::survdiff(Surv(mpg) ~ am * vs, mtcars)  # survdiff() of other things than Surv(time, status) and
aov(cbind(mpg, hp) ~ wt, mtcars)  # aov() with several responses
model.tables(lm(dist ~ speed, cars))  # is used where the result of aov() is needed
model.tables(aov(yield ~ N + Error(block), npk), se = TRUE)  # the errors of several strata
summary(lm(cbind(mpg, hp) ~ wt, mtcars), test = "Roy")  # the result of manova()
summary(lm(dist ~ speed, cars), split = list(speed = list(a = 1)))  # a split of other than one factor
summary(MASS::glm.nb(hp ~ wt, mtcars), dispersion = 2)  # negative binomial model, with a dispersion
summary(lm(dist ~ speed, cars))[1:2]  # not chosen by their names
with(npk, interaction.plot(N, P, yield, fun = median))  # another summary than the mean
nls(dist ~ a * speed, cars, list(a = 1), algorithm = "port")  # another algorithm than the default
library(survival); step(coxph(Surv(time, status) ~ age + strata(sex), lung))  # with strata or clusters
labels(x)  # the result of terms()
MASS::lda(iris[1:4])  # without groups or with a subset
MASS::lda(Species ~ ., iris, 2)  # lda() with that argument
step(x)  # the result of lm() or glm()
step(lm(dist ~ speed, cars), trace = 2)  # a trace above 1
step(lm(dist ~ rev(speed), cars))  # step() of a model with a term of the script's own
step(lm(dist ~ speed, cars), ~ . + rev(speed))  # a scope with a term of the script's own
step(lm(dist ~ speed, cars), list(top = ~ speed))  # other parts than lower and upper
add1(glm(am ~ 1, binomial, mtcars), ~ wt, test = "Rao")  # add1() with Rao's test
anova(glm(am ~ wt, binomial, mtcars), test = "Rao")  # anova() with the test Rao
BIC(lm(dist ~ speed, cars), k = 2)  # BIC() with the argument k
attr(logLik(lm(dist ~ speed, cars)), "nall")  # attr() of "nall"
lm(dist ~ speed, cars)$qr  # the field qr of a linear model
lm(yield ~ N, npk, contrasts = x)  # contrasts that are not written as a list with names
simulate(glm(mpg ~ wt, Gamma, mtcars))  # simulate() of this family or response
nls(mpg ~ SSmicmen(wt, K = a, Vm = b), mtcars)  # SSmicmen() with arguments that have names
MASS::fitdistr(x, "chi-squared")  # fitdistr() of that density
MASS::polr(factor(gear) ~ wt, mtcars, method = "cauchit")  # another method than logistic or probit
MASS::rnegbin(3, 2)  # rnegbin() without theta
model.matrix(lm(dist ~ speed, cars), cars)  # model.matrix() of a fit, with other data
predict(lm(dist ~ speed, cars), type = "terms", se.fit = TRUE)  # predict() of terms, with errors
summary.aov(x)  # is used where a linear model is needed
tibble::as_tibble(table(1:2))  # a table whose sides have no names is made a tibble
tibble::tibble(dist)  # a function is made a column of a tibble
vector(sample(c("list", "numeric"), 1))  # the option rstats.sample(['list', 'numeric'], 1)[0] must be
stringr::str_c("a", sep = 1:3)  # the option np.arange(1, 4) is not of the kind that is needed
library(unheard.of); library(unheard.of.too); Nothing  # Nothing may be a data set of unheard.of.too or of unheard.of
if (runif(1) > 0.5) library(dplyr); filter(cars, TRUE)  # filter() is dplyr's or stats's, by the path that is taken
t()  # t() without its argument x
boot::empinf(data = x, statistic = mean, a = 1, a = 2)  # function() with the argument a
data(NA)  # a name is computed
rule <- "fi"; rank(x, ties.method = rule)  # the option rule is shortened, or is not known
if (x > 1) 1  # several values are used where one is needed
rnorm(Inf)  # an infinite number is used as a count
f <- function(k) log(k); f(1); f("a")  # text or a factor is used as a number
ifelse(x > 1, day, 0) ; x[1] > 0 && day  # a date, or another value with a class of its own, is used
subset(-1)  # a scalar is used where a data frame is needed
lm(y ~ x, sapply(1:2, seq_len))  # it uses a value
2 <- 1  # the target of the assignment is not a variable
.Random.seed <- 1:3  # it sets the state of R's generator
with(cars, y <- 1)  # an assignment inside with() or its like
`if`(r"(\d)")  # if with such arguments is an error in R
print(1, quote = runif(1) > 0.5); sapply(x, sqrt, USE.NAMES = runif(1) > 0.5)  # an option of print() may draw random numbers
sum(day)  # sum() of dates, or of values with a class of their own
x@slot  # @() has no translation
1(2)  # a scalar is called as a function
f <- function(a, b) if (x[1] > 1) b - a else 0; f(runif(1), runif(1))  # an argument draws random numbers
f <- function(g) g(x) + g(cars); f(function(v) length(v))  # the function g is called with arguments of several kinds
match.arg(arg = '')  # match.arg() of an argument with no choices
data(nothing); nothing  # it is not known
do.call(system.time, list(expr = 1))  # system.time() of a computed value
remove(list = iris)  # rm() of names that are computed
attach(cars); speed <- 1; if (runif(1) > 0.5) rm(speed)  # a variable that may hide an attached column is removed in a
sapply(1:20, function(i, z) z, z = rnorm(1))  # an extra argument for each call draws random numbers
x <- 1:20; for (a in x) for (b in x) for (c in x) for (d in x) for (e in x) for (f in x) print(f)  # loops are nested more than 5 deep
a <- b <- c <- d <- e <- f <- g <- h <- 1; for (i in 1:20) { h <- g; g <- f; f <- e; e <- d; d <- c; c <- b; b <- a; a <- NA }  # a variable keeps changing its kind in this loop
`for`(1, x, 2)  # a loop's variable is not a name
next  # next is outside a loop
y <- loess  # loess has no translation
dplyr::pull(cars, nothing)  # nothing is not defined in this script
library(ISLR2); if (runif(1) > 0.5) library(MASS); Boston  # what Boston means depends on the path taken
sapply(x, 2)  # a scalar is used as a function
return(1)  # return() is outside a function
f <- function(k) { y <- loess(k); y }; f(1)  # loess() has no translation
f <- function(k) if (k > 0) list(fit, f(k - 1)) else list(); f(2)  # it calls itself, and gives several kinds
f <- function(a = runif(1)) a; f()  # the default of a draws random numbers
1i  # complex numbers
sum(fft(c(1, 2, 4)) * 2)  # sum() of complex numbers
y <- NULL; for (i in 1:30) y[i] <- y[3]  # a vector that begins as NULL
m - x[x > 1]  # a vector that may be empty
infer::calculate(cars, "mean")  # the variables that specify() has chosen for a frame are not known
infer::specify(cars, log(dist) ~ speed)  # specify() with a formula whose response is not a column
infer::calculate(infer::specify(cars, dist ~ speed), "mode")  # the statistic "mode"
infer::generate(infer::specify(cars, dist ~ speed), 9, "permute")  # generate() of the type "permute"
k <- 1; h <- infer::hypothesize(infer::specify(cars, response = dist), "point", mu = k); k <- 2; infer::generate(h, 9)  # it needs the value that k had earlier
mosaic::resample(fit)  # mosaic's sample of a linear model
mosaic::do(3) * x[x > rnorm(1)]  # do() of a vector whose length is not known
b <- mosaic::do(3) * rnorm(1); confint(b)  # confint() of trials that draw by other than resample()
library(infer); specify(cars, dist ~ weight)  # the data frame has no column weight
library(infer); specify(dplyr::group_by(cars, speed), response = dist)  # specify() of a frame that has groups
library(infer); specify(cars)  # specify() without a response
library(infer); hypothesize(specify(cars, response = dist), "point")  # a null hypothesis of that kind
library(infer); hypothesize(specify(cars, response = dist), "point", mu = rnorm(1))  # a value that is drawn at random is needed
library(infer); calculate(specify(iris, response = Species, success = 1.5), "prop")  # a level is not given as text
library(infer); calculate(specify(iris, response = Species), "prop")  # specify() was given no success
library(infer); generate(hypothesize(specify(cars, dist ~ speed), "independence"), variables = z)  # a variable is permuted that
library(infer); generate(hypothesize(specify(iris, Species ~ Sepal.Width), "point", p = 0.5))  # outcomes are drawn for a frame that has an explanatory
library(infer); rep_sample_n(rep_sample_n(cars, 2), 2)  # a column named replicate already
library(infer); calculate(specify(iris, Sepal.Length ~ Species + Sepal.Width), "F")  # needs one explanatory variable
library(infer); calculate(specify(iris, Sepal.Length ~ Species), "t", order = x)  # an order that is not given as text
library(infer); calculate(hypothesize(specify(iris, response = Species), "point", p = 0.5), "Chisq")  # a test of fit with one probability
library(infer); calculate(specify(iris, Sepal.Length ~ Species), "slope")  # a slope of variables that are not numbers
library(infer); observe(cars, response = dist)  # observe() without its statistic
library(infer); infer::fit(specify(cars, response = dist))  # fit() with no explanatory variable
library(infer); get_p_value(data.frame(stat = x), 1, "up")  # a direction that is not known
library(infer); get_ci(data.frame(stat = x), type = "bca")  # an interval of the type "bca"
library(infer); get_ci(data.frame(stat = x), type = "se")  # needs a point estimate has none
library(infer); f <- infer::fit(specify(cars, dist ~ speed)); get_ci(f, 0.9, "bias-corrected", f)  # bias-corrected intervals for the terms
library(mosaic); f <- as.formula(paste("~", x[1])); mean(f, data = cars)  # a formula that is computed
library(mosaic); mean(~cars)  # cars, in a formula, is a data frame
library(mosaic); mean(x, data = cars)  # data or groups are given, and no formula
library(mosaic); mean(~ dist + speed, data = cars)  # a summary of several variables at once
library(mosaic); cor(~dist, data = cars)  # cor() with a formula that has not two variables
library(mosaic); diffmean(~dist, data = cars)  # diffmean() without one variable that forms the groups
library(mosaic); diffprop(~Species, data = iris)  # diffprop() without a variable that forms the groups
library(mosaic); favstats(mpg ~ am + vs, data = mtcars)  # favstats() by several variables
library(mosaic); cdata(mpg ~ am, data = mtcars)  # cdata() by groups
library(mosaic); pdata(x, 1, lower.tail = x[1] > 1)  # the option lower.tail must be written as a constant
library(mosaic); resample(mtcars, 3, groups = am)  # a sample within groups that has a size
library(mosaic); shuffle(cars, groups = cars$speed)  # shuffle() within groups, of a frame
library(mosaic); tally(~ am + vs + cyl, data = mtcars)  # tally() in that format, or of more than two
library(mosaic); prop(x > 1, success = "yes")  # the success among truth values is neither
library(mosaic); prop(am ~ vs + cyl, data = mtcars)  # proportions in groups that several variables form
library(mosaic); prop1(am ~ vs, data = mtcars)  # prop1() by groups
library(mosaic); do(2)  # do() is not multiplied by a trial
library(mosaic); do(2, parallel = TRUE) * rnorm(1)  # do() with options
library(mosaic); do(2) * data.frame(a = x[x > rnorm(1)])  # do() of a frame whose shape is not known
library(mosaic); t.test(~ mpg | am, data = mtcars)  # t.test() of a formula with a bar
library(mosaic); confint(cars)  # a frame that does not come straight from do()
library(mosaic); confint(fit, method = "se")  # confint() with the argument method
library(mosaic); confint(do(2) * max(resample(x)), method = "bootstrap-t")  # confint() of trials by that method
library(mosaic); confint(do(2) * mean(~shuffle(x)), method = "se")  # of trials that do not resample
library(infer); calculate(specify(read.csv("absent.csv"), response = y, success = "TRUE"), "prop")  # whether a column holds text or truth values
library(mosaic); pval(fit)  # a linear model is used where a test is needed
library(mosaic); f <- function(...) mean(~mpg, data = mtcars, ...); f(groups = mtcars$am)  # groups that are computed
library(infer); f <- function(...) specify(iris, response = Species, ...); f(success = letters[1])  # a value that is passed on is needed
library(dplyr); mutate(rowwise(cars), f = lm(dist ~ 1))  # is made one cell of a column, without list()
library(dplyr); slice_head(rowwise(cars))  # slice_head() of one row at a time
library(dplyr); mutate(group_by(cars, speed), all = list(dist))  # a list is made a column of each group
library(dplyr); summarise(rowwise(cars), sqrt(dist))  # has no name, and is not a data frame
library(dplyr); do(cars)  # do() without code
tidyr::nest(cars, a = speed, b = dist)  # nest() into several columns
tidyr::unnest(cars, dist)  # not known to hold frames or vectors
tidyr::unnest(cars, c(speed, dist))  # unnest() of several columns at once
tidyr::unnest(tibble::tibble(f = lapply(1:2, function(k) factor(1:k))), f)  # unnest() of factors
tidyr::unnest(tibble::tibble(dist = 1:2, f = lapply(1:2, function(k) cars)), f)  # two columns named dist
purrr::pmap(lapply(x[x > 1], rnorm), sum)  # pmap() of inputs that are not known
purrr::map(x, sqrt, .id = "k")  # with the argument .id
rsample::int_pctl(dplyr::mutate(rsample::bootstraps(cars), s = lapply(splits, rsample::analysis)), s)  # not known to have a column term
rsample::int_bca(rsample::bootstraps(cars), s)  # int_bca() without its function
broom::tidy(x)  # tidy() of a vector
broom::glance(run)  # glance() of a run
broom::augment(lm(dist ~ speed, cars, weights = speed))  # augment() of a linear model of that kind
t.test(x)[c("p.value", "power")]  # the field power of a test
t.test(x)[-1]  # fields of a test that are not known
t.test(x)$data.name  # the field data.name of a test
friedman.test(x)  # friedman.test() needs a matrix, three vectors or a formula
friedman.test(mpg ~ am, mtcars)  # friedman.test() of a formula that is not y ~ group | block
mantelhaen.test(m)  # mantelhaen.test() needs a table of three factors
moderndive::get_regression_table(run)  # other than a linear model with a known formula
moderndive::get_regression_points(lm(log(dist) ~ speed, cars))  # a response that is transformed
moderndive::get_correlation(cars, ~dist)  # a formula that has not two sides
library(infer); assume(specify(cars, response = dist), "gamma")  # the distribution "gamma"
library(infer); visualize(cars)  # other than the statistics of replicates
library(infer); shade_ci(1:2)  # other than a statistic's distribution
library(infer); b <- calculate(generate(specify(cars, response = dist), 9), "mean"); visualize(b) + shade_ci(iris)  # has not two limits
library(infer); b <- calculate(generate(specify(cars, response = dist), 9), "mean"); visualize(b, method = "both")  # other than the statistics of replicates
library(ggformula); gf_errorbar(dist + dist ~ speed, data = cars)  # several variables on its left
library(ggformula); gf_props(~ am | vs, data = mtcars)  # shares within each panel
library(ggformula); gf_lm(dist ~ speed, data = cars, interval = "prediction")  # not a confidence band
library(ggformula); f <- function(...) gf_point(dist ~ speed, data = cars, ...); f(size = 2)  # passed on from a function
library(mosaic); binom.test(am ~ vs, data = mtcars)  # binom.test() of such variables
library(mosaic); plotDist("binom", size = 3, prob = 0.5)  # the picture of the distribution "binom"
library(mosaic); plotDist()  # a picture of no distribution
library(mosaic); xyplot(dist ~ speed, cars, type = "smooth")  # the plot lacks the setting smooth of xyplot()
lattice::xyplot(dist ~ speed, cars)  # xyplot() has no translation
library(mosaic); df_stats(~dist, cars, function(v) 1)  # a function that has no name
library(infer); get_ci(assume(specify(head(cars), response = dist), "t"), point_estimate = 1)  # the original sample, which is in no variable
library(infer); get_ci(assume(specify(iris, Sepal.Width ~ Species), "F"), point_estimate = 1)  # another distribution than t or z
ggformula::gf_labs(fit)  # a linear model is used where a ggplot is needed
rsample::analysis(cars)  # a data frame is used where a split of rsample's is needed
grepl("a{2}+", "a")  # is not valid, or not implemented
sub("(a)", "\\2", "a")  # names a group that the pattern lacks
gsub("a|b.*?c", "", "a")  # a lazy repetition beside alternatives
stringr::str_detect("a", "[a-z&&[^b]]")  # a set inside a set
regmatches("ab", regexpr("a", "ba"))  # regmatches() of other texts than those that were searched
merge(cars, data.frame(speed = "4"), all = TRUE)  # merge() of all rows by columns of different types
within(cars, if (TRUE) a <- 1)  # within() holds something other than assignments
stack(iris)  # stack() of other things than numbers alone, or text alone
names(aggregate(dist ~ speed, cars, range))  # names() of a data frame that has a matrix in one column
aggregate(dist ~ speed, cars, unique)  # aggregate() that does not give as many values for each group
reshape(cars, 1:2, c("a", "b"), direction = "long")  # reshape() to long without a list
dplyr::summarise(cars, dplyr::across(1:2, ~ sum(.x * speed)))  # a column is made from another that the same step changes
dplyr::rename_with(dplyr::group_by(cars, speed), rev)  # columns are renamed by a function whose results are not known
tidyr::pivot_longer(iris, 4:5)  # columns of different types, or none, are put into one
tidyr::pivot_longer(cars, 1:2, names_to = c("a", "b"), names_sep = "_")  # the name speed does not have a part for each
reshape2::dcast(iris, Species ~ Petal.Width, max, value.var = "Petal.Length")  # dcast() without fill
dplyr::select(cars, , speed)  # an argument is empty
dplyr::select(cars, -c(a = speed))  # columns are chosen by a call with named arguments
dplyr::select(cars, starts_with())  # starts_with() without a pattern
dplyr::select(cars, matches("(?=s)"))  # is not valid, or not implemented
dplyr::select(tidyr::pivot_wider(sleep, names_from = group, values_from = extra), last_col())  # it chooses among columns that are not known
as.Date(lubridate::days(1))  # as.Date() of a value with a class of its own
difftime(day, 1, units = "days")  # difftime() of other things than dates or times
as.POSIXct("1", "UTC", format = "%s")  # a time's format with a part of a date, or a rare field
write(TRUE, "a.txt")  # write() of something other than text
read.csv(textConnection(1))  # where text is needed
out <- capture.output(cars)  # the printout of a data frame is captured
sink("a.txt"); print(cars); sink(); out <- readLines("a.txt")  # the file may hold a printout
format(as.POSIXct(day), digits = 3)  # format() of times, with digits
lubridate::days(1)  # a period or an interval is printed
as.Date("noon", tryFormats = "%F")  # formats of which none fits
seq(day, by = 1)  # a sequence of dates without two of
seq(as.POSIXct(day), by = "month", length.out = 2)  # a sequence of times whose step is not
unclass(as.POSIXct(day))  # the number that R holds for something other than a date
tapply(day, 1, range)  # dates
middle <- mean(c(day, day + 1))  # R holds an average of dates to a part of a day
mean(c(day, day + 1)) - day  # a span from a mean of dates
as.numeric(mean(c(day, day + 1)))  # a value with a class of its own is made a number
strcapture("(a)", "a", data.frame(a = logical()))  # strcapture() into other columns
attr(x, "match.length")  # the lengths of matches
lubridate::`%m+%`(1, lubridate::days(1))  # something other than a date is moved by a period
lubridate::interval(1, 2)  # an interval between other things than dates or times
lubridate::int_start(day)  # where an interval is needed
lubridate::time_length(day - day, "ages")  # is not a unit of a period
getOption("scipen")  # the option scipen is read
difftime(day, day, units = "years")  # is not a unit of a difference of times
as.difftime(1)  # as.difftime() of numbers, without units
as.numeric(x, units = "days")  # as.numeric() with units, of a span whose own are not known
units(x)  # units() of a span whose own are not known
lubridate::time_length(day)  # the length of a span whose unit is not known
day + "a"  # arithmetic on dates other than their difference
nchar("a", "bytes")  # nchar() of bytes or widths
chartr("ab", "c", "a")  # chartr() with more characters on one side
sprintf("%a", 1)  # that format
sprintf(1)  # where a format is needed
as.POSIXct(lubridate::days(1))  # a value with a class of its own is made a time
as.POSIXlt(day)$zone  # the field zone of a date
options(width = 40); strwrap("a")  # strwrap() to the width of an option
scan()  # scan() of the keyboard
lubridate::parse_date_time("1/2/2020", c("dmy", "mdy"))  # orders that are rare, or may both fit
lubridate::as_datetime(day, tz = "Asia/Tokyo")  # as_datetime() of dates, with a zone
lubridate::hour(lubridate::hours(1))  # hour() of a period
stringr::str_match("a", "(?<first>a)")  # str_match() with groups that have names
stringr::str_match_all("ab", "a(?=b)")  # str_match_all() with a pattern that looks round
stringr::word("a b", -2, -1)  # word() of several words
write.table(cars, "a.txt", col.names = c("a", "b"))  # write.table() with other names
min(lubridate::days(1))  # min() of something other than dates or times
c(day, last = day)  # dates that have names
seq(day, by = "hour", length.out = 2)  # a sequence of dates whose step is not
cut(c(day, day), 2)  # dates are cut by something other than dates or periods
1 + lubridate::days(1)  # something other than a date is moved by a period
lubridate::dmy(day)  # dmy() of a value with a class of its own
lubridate::floor_date(day, "2 months")  # are rounded to "2 months"
interaction(m)  # interaction() of something other than vectors
grepl(1, "1")  # a pattern that is not text
nzchar(m)  # nzchar() of a matrix
pmax(cars, 9)  # pmax() of a data frame
trimws("a", "middle")  # text is trimmed on the side "middle"
substr("a", "1", 2)  # places in a text that are not numbers
within(cars, { rm(dist); a <- dist })  # within() uses a name that it has removed
within(cars, f() <- 1)  # the target of the assignment is not a variable
dplyr::mutate(cars, across(1, sqrt, .unpack = TRUE))  # across() with the argument .unpack
dplyr::mutate(tidyr::pivot_wider(sleep, names_from = group, values_from = extra), across(-ID, sample))  # work on columns that are not known draws
dplyr::mutate(tidyr::pivot_wider(sleep, names_from = group, values_from = extra), a = 1, .keep = "none")  # mutate() with .keep = "none", of columns that are not
dplyr::mutate(cars, .data$dist * 2)  # a column is named after code that holds another's name
dplyr::mutate(dplyr::group_by(cars, speed), a = 1, .by = dist)  # is given groups for one verb
dplyr::summarise(cars, k = cur_group_id(), .by = speed)  # cur_group_id() in a summary
dplyr::case_match(x, 1)  # case_match() with something other than values ~ value
dplyr::recode(x, TRUE, "a")  # recode() to other things than text, numbers or truth values
dplyr::recode(x, !!!x)  # recode() with !!!, other than by a vector
dplyr::summarise(cars, !!!list(a = 1))  # !!!() has no translation
dplyr::mutate(cars, across(where(is.double), sqrt))  # by a test of something other than their type
dplyr::reframe(sleep, a = runif(1), b = runif(1), .by = ID)  # that draws in several steps
purrr::keep_at(x, 1)  # where a vector of names is needed
purrr::map_at(x, 1, sqrt)  # map_at() of other than known items
purrr::list_modify(list(a = 1), a = NULL)  # list_modify() with NULL
setdiff(cars, cars)  # a set operation on data frames, without dplyr
tidyr::pivot_wider(sleep, names_from = ID, values_from = extra, values_fn = list)  # may not give one value
dplyr::recode(iris$Species, setosa = "a", .missing = "b")  # recode() of a factor with .missing
dplyr::recode("a", "b")  # recode() of values whose type is not known, or without their names
dplyr::recode(x, a = 1)  # recode() of numbers, by names that are no numbers
dplyr::recode("a", a = "b", a = "c")  # recode() with one value named twice
plyr::mapvalues(x, 1, "a")  # mapvalues() to values of another type
dplyr::top_n(tidyr::pivot_wider(sleep, names_from = group, values_from = extra), 1)  # top_n() by a column that is not known
dplyr::group_by_at(cars, 1, .add = TRUE)  # group_by_at() with the argument .add
dplyr::summarise_all(cars, list(min, max))  # several functions that have no names
dplyr::filter_at(cars, 1, TRUE)  # filter_at() without all_vars() or any_vars()
dplyr::if_else(TRUE, day, 1)  # a choice among values of different classes
dplyr::coalesce(sleep$group, sleep$ID)  # a choice among several factors
dplyr::nth(x, 0)  # nth() of the place 0
dplyr::min_rank(cars)  # a data frame is used where a vector is needed
forcats::fct_rev(x)  # a vector is used where a factor is needed
forcats::fct_relevel("a", 1)  # fct_relevel() by something other than the names of levels
forcats::fct_recode("a", "b")  # levels are renamed by something other than
forcats::fct_lump_n("a", -1)  # the rarest levels are kept
reshape2::melt(sleep, "extra")  # melt() of factors
reshape2::melt(tidyr::pivot_wider(sleep, names_from = group, values_from = extra), measure.vars = "1")  # it keeps columns that are not known
reshape2::melt(table(x, x))  # melt() of a matrix whose names are not known
colnames(m) <- c("1", "2", "3"); reshape2::melt(m)  # melt() of a matrix whose names are numbers
reshape2::melt(cars, "speed", value.name = "speed")  # a data frame would have two columns of one name
reshape2::dcast(sleep, ~ID)  # dcast() with a formula or columns that are not known
reshape2::dcast(sleep, group ~ ID)  # dcast() with terms that are not other columns
reshape2::dcast(sleep, extra ~ group)  # dcast() of a factor
aggregate(dist ~ speed, cars, sum, na.action = na.fail)  # aggregate() with na.fail for missing values
aggregate(sleep[1:2], sleep[3], function(v) v[1:2])  # for columns of different types
by(x, list(x, x, x), sum)  # by() of more than two factors
reshape(tidyr::pivot_wider(sleep, names_from = group, values_from = extra), direction = "long")  # reshape() of a tibble
reshape(cars, direction = "long")  # or to long without varying
reshape(cars, 1:2, direction = "long")  # the name speed does not tell a variable and a time
reshape(iris, 1:3, direction = "long")  # reshape() of variables whose times differ
reshape(iris, 1:2, "a", idvar = c("b", "c"), direction = "long")  # several columns as idvar
stringr::str_count("a", "")  # an empty pattern
stringr::str_ends("a", regex("A", ignore_case = TRUE))  # the end of a text is tested in either case
stringr::str_replace_all("a", letters)  # with no replacement, and patterns that have no names
stringr::str_split(c("a", NA), ",", simplify = TRUE)  # text that may be missing is split into a matrix
stringr::str_split_i("a", ",", rnorm(1))  # the number of a piece may be of either sign
tibble::tribble(~a, ~b, 1)  # tribble() whose cells do not fill its columns
tibble::rowid_to_column(cars, "dist")  # a data frame would have two columns of one name
tibble::enframe(m)  # a matrix is used where a vector or a list is needed
tibble::deframe(iris)  # deframe() of other than two known columns
tidyr::replace_na(cars, 0)  # is used where a list with names is needed
tidyr::fill(cars, dist, .direction = "left")  # fill() in a direction that is not known
tidyr::crossing(a = m)  # a matrix is used where a vector is needed
tidyr::expand_grid(cars, cars)  # or of columns that may share a name
tidyr::separate(sleep, 2:3, "a")  # several columns are cut up
dplyr::slice_head(cars, prop = -0.5)  # a negative share of the rows
dplyr::pull(cars, -speed)  # pull() of a column that is not known
dplyr::group_split(dplyr::group_by(sleep, ID, .drop = FALSE))  # empty groups are kept, for a verb
dplyr::group_split(dplyr::rowwise(cars))  # group_split() of one row at a time
dplyr::summarise(sleep, data.frame(extra = 1), b = extra[1], .by = ID)  # a column of an earlier one's data frame
dplyr::summarise(tidyr::pivot_wider(sleep, names_from = group, values_from = extra), k = 1, across(everything(), max))  # are summarised with earlier summaries
dplyr::mutate(tidyr::pivot_wider(sleep, names_from = group, values_from = extra), across(-ID, sqrt), .before = ID)  # columns that are not known are put among others
dplyr::mutate(cars, tidyr::pivot_wider(sleep, names_from = group, values_from = extra))  # a data frame whose columns are not known is put among others
dplyr::mutate(cars, "{format(day)}" := 1)  # must be written as a constant
dplyr::mutate(cars, "{runif(1)}" := 1)  # the names of new columns are computed
dplyr::left_join(cars, cars, dplyr::join_by(speed > dist), multiple = "first")  # left_join() by an inequality
dplyr::full_join(airquality, airquality, "Ozone", na_matches = "never")  # in which NA matches nothing
reshape2::acast(CO2, Plant + Type ~ conc, value.var = "uptake")  # acast() with several terms for the rows
tidyr::separate_wider_position(sleep, ID, x)  # with widths that are not written in place
f <- function(d, v, k = 1) dplyr::summarise(d, m = sum({{ v }}) * k); g <- function(k) f(cars, speed + k); g(2)  # has other variables of its names
readr::read_csv(skip = 1, c("a.csv", "b.csv"))  # several files are read, and are not named first
d <- cars; split(d, d$speed) <- split(d, d$speed)  # split<-() of other things than plain vectors
do.call(rbind.data.frame, list(x, x))  # names its columns after the values of vectors
dplyr::mutate(cars, a = c())  # a value that proves to be NULL
purrr::map_depth(list(x), -1, sum)  # at a depth that is not counted from the top
purrr::list_flatten(list(a = list(1), b = 2))  # list_flatten() of lists with names
purrr::list_assign(list(a = 1), 2)  # list_assign() with NULL, or by position
purrr::map(x, ~ sum(.x, ...))  # dots stand for its own arguments
readr::parse_number("1 000", locale = readr::locale(grouping_mark = " "))  # with neither a comma nor a point
library(dplyr); read.csv("a.csv") |> group_by(g) |> mutate(across(a:b, ~ replace(.x, 1, 0)))  # work on groups of unknown columns needs several steps
dplyr::full_join(cars, cars, "speed", multiple = "first")  # full_join() with multiple = "first"
dplyr::rows_update(sleep, tidyr::pivot_wider(sleep, names_from = group, values_from = extra))  # rows_update() by columns that are not known
dplyr::consecutive_id(cars)  # consecutive_id() of something other than vectors
dplyr::replace_values(sleep$ID, "1" ~ "2")  # replace_values() of a factor
purrr::map_vec(1:2, factor)  # factors or times are gathered from each call
purrr::pluck(list(a = x), "a", .default = 0)  # an item and its .default are of different shapes
purrr::transpose(list(1, 2))  # whose items do not have known names
purrr::list_cbind(lapply(x[x > 1], data.frame))  # and its items are not known
purrr::modify_if(x, is.na, abs)  # is used where a list or a data frame is needed
forcats::fct_reorder(c("a", "b"), c(1, NA), .na_rm = FALSE)  # fct_reorder() that keeps missing values
tibble::as_tibble(cars, rownames = NA)  # a tibble keeps the names of its rows
tibble::tribble(~a, runif(1))  # tribble() with a cell that draws
tibble::tribble(~a, cars)  # tribble() with a cell that is not a vector
tidyr::unnest_wider(cars, dist)  # unnest_wider() of something other than
library(dplyr); select(mutate(read.csv("a.csv"), a = 1, b = 2), 2)  # among columns that are not known
is.table(readRDS("a.rds"))  # a value of a known kind is needed
isTRUE(m > 1)  # isTRUE() of something that may not be a single value
bootstrap::bcanon(x, 20, function(v, seed) mean(v), seed = 1)  # has a name that bcanon() uses
library(dplyr); mutate(cars, toupper("a") := 1)  # the names of new columns are computed
library(dplyr); mutate(cars, a = speed, .keep = "some")  # mutate() with .keep
library(dplyr); do.call(slice_max, list(cars, x))  # by a value that is computed
library(dplyr); do.call(summarise_all, list(cars, mean))  # a verb's function or columns are computed
library(dplyr); do.call(rename_with, list(cars, toupper))  # rename_with() of a function that is computed
library(dplyr); d <- read.csv("a.csv"); d$a <- 1; d$b <- 2; relocate(d, a, .after = c(a, b))  # are put among others
forcats::fct_lump_prop(iris$Species, -0.1)  # the rarest levels are kept
plot(x, main = substitute(a))  # substitute() without a list
plot(x, main = substitute(a, cars))  # not written out as a list
plot(x, main = expression(function(v) v))  # a function in a label
plot(x, main = expression(integral(f(v), a, b)))  # integral in a label
plot(x, main = latex2exp::TeX("$a"))  # are not in pairs
plot(x, main = latex2exp::TeX("$\\unheard$"))  # unheard in a label
curve(sin, from = NULL, to = 1)  # a curve whose ends are not known
plot(mpg ~ wt + hp, mtcars)  # a formula with other than one term
boxplot(fit)  # a plot of a linear model
purrr::pluck(lapply(x, function(v) rnorm(1)), 5, .default = 0)  # from a list that is drawn
summary.lm(x)  # where a linear model is needed
deparse(x)  # deparse() of other than a formula
tibble::as_tibble_row(x)  # where a vector with names is needed
tibble::add_column(cars, 1)  # a column has no name
tidyr::separate(read.csv("a.csv"), a, c("a", "b"))  # put among others that are not known
tidyr::separate(data.frame(a = "u-v"), a, c("b", "b"))  # two columns of one name
library(dplyr); data.frame(a = "u,v") |> group_by(a) |> tidyr::separate_rows(a)  # one that groups the rows
tidyr::unite(read.csv("a.csv"), "c", a, b)  # put among others that are not known
library(tidyr); tibble(a = list(x, x), b = list(x, x)) |> unnest_longer(c(a, b), values_to = "v")  # names the results of several columns
library(tidyr); tibble(u = 1:2, a = lapply(1:2, function(k) list(u = k, v = 2))) |> unnest_wider(a)  # would give two columns named u
library(tidyr); tibble(a = list(x, x)) |> unnest_wider(a)  # unnest_wider() asks for names
library(tidyr); tibble(a = lapply(1:2, function(k) list(u = readRDS("a.rds"), v = 2))) |> unnest_wider(a)  # may or may not be a single value
ls(all.names = TRUE)  # ls() with the argument all.names
sqrt(fit)  # where a vector or a matrix is needed
f <- function(g, n) if (n > 0) f(function(v) g(v) + 1, n - 1) else g(1); f(sqrt, 2)  # it calls itself, and gives several kinds
tryCatch(1, interrupt = function(e) 2)  # tryCatch() with a handler of such conditions
do.call("<-", list("a", 1))  # the target of the assignment is not a variable
l <- list(f = function(v) v[1] + length(v)); l$f(x); l$f(m); l$f(cars)  # is called with arguments of several kinds
library(dplyr); rename_if(read.csv("a.csv"), is.numeric, toupper)  # columns whose types are not known
tapply(day + 0:3, c(1, 1, 2, 2), function(d) range(as.numeric(d)))  # gives dates or several values
rownames(x) <- 1:3  # where a matrix or a data frame is needed
library(purrr); l <- list(a = if (runif(1) > 0.5) fit); pluck(l, "a", "rank", .default = 0)  # from an item that may be NULL
library(tidyr); tibble(d = list(data.frame(a = 1), data.frame(a = 2)), e = list(data.frame(a = 1), data.frame(a = 3))) |> unnest(c(d, e))  # unnest() would give two columns named a
f <- function(g, n) if (n > 0) f(sqrt, n - 1) else g(1); f(sqrt, 2)  # it calls itself, and gives several kinds
library(boot); if (runif(1) > 0.5) library(MASS); data(npk); npk  # it loads depends on the path taken
tidyr::unnest_wider(cars, 1:2)  # unnest_wider() of several columns
tidyr::unnest_longer(cars, dist)  # unnest_longer() of something other than vectors
tidyr::pivot_longer(iris, 1:2, names_to = c("a", "b"), names_sep = "[.]", cols_vary = "slowest")  # of names that have parts
tidyr::pivot_longer(cars, 1:2, values_transform = list(a = sqrt))  # values_transform for several columns
tidyr::pivot_wider(sleep, names_from = group, values_from = extra, names_glue = "{toupper(group)}")  # the names of new columns are computed
tidyr::separate_wider_delim(sleep, ID, "-", names = "a", too_few = "debug")  # that reports on pieces
tidyr::separate_wider_regex(sleep, ID, letters)  # with patterns that are not written in place
tidyr::separate(sleep, ID, "a", "")  # an empty pattern
tidyr::unite(dplyr::group_by(sleep, ID), a, ID, group)  # a column that groups the rows is joined
tidyr::pivot_longer(tidyr::pivot_wider(sleep, names_from = group, values_from = extra), "1", names_to = ".value")  # the names of columns that are not known are taken
tidyr::pivot_longer(cars, 1, names_pattern = "a")  # group must be from 0 to 0
tidyr::pivot_longer(iris, 1:2, names_to = c("a", NA), names_sep = "[.]")  # two columns have the same parts
tidyr::pivot_longer(iris, 1:2, names_to = c("Species", "b"), names_sep = "[.]")  # two columns of one name
tidyr::pivot_longer(dplyr::mutate(tidyr::pivot_wider(sleep, names_from = group, values_from = extra), a = TRUE), c(a, `1`))  # factors or truth values are put among
tidyr::pivot_wider(sleep, names_from = ID, values_from = extra, values_fn = range)  # may not give one value
tidyr::gather(sleep, a, b, 2:3)  # gather() of factors
tidyr::spread(tidyr::pivot_wider(sleep, names_from = group, values_from = extra), ID, `1`)  # spread() of columns that are not known
car::recode(x, "1='a'")  # recode() that mixes text and numbers
car::recode(x, "1")  # the rule 1 is not of the form values = value
library(mosaic); do(2) * broom::tidy(lm(dist ~ shuffle(speed), data = cars))  # a table that names a shuffled term
library(mosaic); library(parallel); do(2) * rnorm(1)  # with parallel attached
attr(x, "unit")  # attr() of other than the condition of a failed try()
file("a.txt", "rb")  # a connection that is not opened for reading or writing text
sink()  # sink() within another, or with none to end
rainbow(0)  # rainbow() of no colours, or of over a hundred
knitr::kable(cars, format = 1)  # a scalar is used where the name of a format is needed
kableExtra::kable_styling(x)  # is used where a table from kable() is needed
mtext("a", side = 5)  # a plot has only four sides
stripchart(matrix(x, 1))  # a strip chart of a matrix
read.csv(header = TRUE)  # read.csv() without just one of file and text
read.table(text = "1 2\n3")  # its text cannot be read
array(1:8, c(2, 2, 2), list(1:2))  # with an item for each dimension
t(ftable(Titanic))  # of a flat table
ftable(Titanic) > 3  # a flat table is compared
dimnames(array(1:8, c(2, 2, 2)))  # does not keep
margin.table(Titanic, "Deck")  # is not known to have
addmargins(x)  # where a table is needed
Titanic[1, 2]  # fewer subscripts
apply(Titanic, 1, list)  # other things than vectors
as.data.frame(array(1:8, c(2, 2, 2)))  # is no table
as.table(fit)  # where a table is needed
addmargins(Titanic, FUN = list(sum, mean))  # a function for each margin
addmargins(Titanic, FUN = function(v) 1)  # has no name
addmargins(Titanic, FUN = range)  # just give one number
xtabs(x ~ .)  # a dot for columns
xtabs(dist ~ speed, cars, addNA = TRUE)  # with addNA
xtabs(dist ~ speed, cars, na.action = na.omit)  # another action
ftable(ftable(Titanic))  # that is not flat
if (x[1] > 0) z <- 1; ls()  # it is not known which variables there are
environment(mean)  # a function that no other has made
rapply(split(x, x), mean)  # a list whose items are not known
writeLines(as.character(rnorm(1)), "a.R"); source("a.R")  # a file whose text is computed
if (x[1] > 0) writeLines("1", "a.R"); source("a.R")  # written in a branch
writeLines("1", "a.R"); f <- function() { source("a.R"); 1 }; f()  # source() inside a function
writeLines("1", "a.R"); e <- new.env(); e$a <- 1; source("a.R", local = e)  # an environment that is not new
e <- new.env(); same <- e; same$a <- 1; e$a  # new.env() has no translation
Find(is.na, x, nomatch = 0)  # nomatch is given to Find()
survival::survfit(Surv(mpg) ~ 1, mtcars, type = "fh2")  # survfit() of that type
survival::survfit(Surv(wt, mpg, am) ~ 1, mtcars)  # survfit() of other things than Surv(time, status) and
survival::survfit(survival::coxph(Surv(mpg) ~ wt, mtcars, weights = cyl))  # the curves of a Cox model with weights
survival::survfit(survival::coxph(as.formula(paste("Surv(mpg) ~", x[1])), mtcars))  # whose formula is not known
survival::survfit(survival::coxph(Surv(mpg) ~ wt + strata(am), mtcars), read.csv("absent.csv"))  # whose columns are not known
survival::concordance(Surv(mpg) ~ wt + hp, mtcars)  # concordance() of a formula with several terms
survival::concordance(survival::coxph(Surv(mpg) ~ wt + strata(am), mtcars), newdata = mtcars)  # with strata, for new cases
summary(survival::survfit(Surv(mpg) ~ am, mtcars), times = c(30, 20))  # not in rising order
summary(survival::survfit(Surv(mpg) ~ am, mtcars), rmean = "individual")  # does not end at one time
quantile(survival::survfit(Surv(mpg) ~ am, mtcars), 0)  # the quantile of a survival curve at 0
survival::Surv(x)[1, 1, drop = FALSE]  # survival times are indexed with an option
survival::coxph(Surv(mpg) ~ wt + frailty(cyl), mtcars)  # a Cox model with frailty()
survival::clogit(as.formula(paste("am ~", x[1])), mtcars)  # clogit() of a formula that is computed
summary(survival::coxph(Surv(mpg) ~ wt, mtcars), conf.int = FALSE)  # without its limits
residuals(survival::coxph(Surv(mpg) ~ wt, mtcars), "partial")  # with the option "partial"
predict(survival::coxph(Surv(mpg) ~ wt + offset(am), mtcars), mtcars, "expected")  # by a Cox model with an offset
anova(survival::coxph(Surv(mpg) ~ wt, mtcars), lm(mpg ~ wt, mtcars))  # of a Cox model and something else
fitted(survival::coxph(Surv(mpg) ~ wt, mtcars))  # fitted() of a Cox model
survival::survreg(Surv(mpg) ~ wt + strata(am), mtcars)  # survreg() with strata()
survival::survreg(Surv(mpg) ~ wt, mtcars, dist = "t")  # survreg() of that distribution
anova(survival::survreg(Surv(mpg) ~ wt, mtcars))  # without others of its kind
broom::tidy(survival::coxph(Surv(mpg) ~ wt, mtcars, weights = drat))  # may or may not be robust
broom::tidy(survival::survfit(survival::coxph(Surv(mpg) ~ wt, mtcars), mtcars))  # the curves of several new cases
broom::glance(survival::survfit(Surv(mpg) ~ am, mtcars))  # glance() of several survival curves
broom::tidy(survival::survdiff(Surv(mpg) ~ am + vs, mtcars))  # a log-rank test with several terms
all.equal(fit, fit)  # whole values other than
rle(iris$Species)  # rle() of a factor
for (level in iris$Species) level > "a"  # an element of a factor is compared
for (level in iris$Species) max(level)  # an element of a factor is compared
unstack(iris)  # or just two columns
aggregate(as.data.frame(VADeaths), list(1:5), range)  # for columns that are not known
aggregate(x, data.frame(VADeaths), sum, drop = FALSE)  # aggregate() of columns that are not known
colSums(iris)  # a data frame with text or factors is used as a matrix
array(0, c(2, 2, 2)) + m  # an array is combined with a matrix
apply(x, 1, sqrt)  # where a matrix, by rows or by columns, is
m[cbind("a", "b")]  # does not keep
sweep(Titanic, 1, 1:4, atan2)  # that is not an operator
tryCatch(1, late = function(e) 2)  # which nothing is seen to raise
stop(warningCondition("no"))  # a condition that is no error is raised as one
stop(errorCondition("no", class = "own", args = 1))  # a condition has a part called args
tryCatch(stop(errorCondition("no", class = "own")), error = function(e) class(e))  # may be one of the script's own
unlist(split(x, x), recursive = FALSE)  # by one level
eval(x, cars)  # eval() of code that is not written out in quote()
eval(quote(speed), cars, baseenv())  # among other variables than those at hand
do.call(quote, list(1))  # where code is needed
time(rev(Nile))  # whose times the translation has not kept
EuStockMarkets / EuStockMarkets  # arithmetic between time series, of which one has several columns
cbind(EuStockMarkets, Nile)  # cbind() of several time series and a matrix
cbind(Nile, Nile)  # that do not each have a name
ts(matrix(x))  # ts() of a matrix that may have one column
aggregate(EuStockMarkets)  # aggregate() of several time series
aggregate(UKgas, FUN = range)  # may not give one number
pacf(EuStockMarkets)  # pacf() of several series
stats::filter(EuStockMarkets, 1)  # stats::filter() of other than one series
arima(EuStockMarkets)  # arima() of several series
arima(lh, method = "CSS")  # by conditional least squares alone
arima(x, seasonal = c(1, 0, 0))  # whose frequency is not known
arima(lh, xreg = matrix(1:96, 48))  # regressors that have no names
AIC(arima(lh), lm(dist ~ speed, cars))  # not all variables from arima()
array(0, c(2, 2, 2))[1, 1]  # fewer subscripts than it has dimensions
merge(cars, cars, by = TRUE)  # merge() by truth values
sort(read.csv("absent.csv")$a, method = "radix")  # may or may not be text
iris == x  # its columns cannot be paired
attr(fit, "note") <- 1  # is given such an attribute
attributes(m)  # attributes() of a value that may have R's own
attr(structure(x, unit = "g"), "un")  # of a value that has others
tryCatch(suppressMessages(message("a")), condition = function(c) 1)  # of which some are suppressed
get("x", envir = baseenv())  # get() from another environment
HoltWinters(EuStockMarkets)  # HoltWinters() of several series
predict(HoltWinters(UKgas, seasonal = "mult"), 2, TRUE)  # with multiplicative seasons
ar(lh, method = "burg")  # ar() by another method
survival::survfit(Surv(mpg, factor(gear)) ~ 1, mtcars)  # curve of competing events is printed
survival::coxph(Surv(mpg, factor(gear)) ~ 1, mtcars)  # several kinds of event, which compete
survival::survSplit(Surv(mpg, am) ~ log(wt), mtcars, cut = 20)  # survSplit() of other things than Surv() and columns
plot(survival::survfit(Surv(mpg) ~ 1, mtcars), fun = "cloglog")  # a plot of survival curves on that scale
predict(survival::coxph(Surv(mpg) ~ wt, mtcars), type = "risk", se.fit = TRUE)  # with strata or of that type
tapply(x, list(x, x), factor)  # one value for each cell
as.data.frame(table(x, x, dnn = sample(letters, 2)))  # sides' names are not known
tapply(INDEX = 1, X = day, FUN = max)  # tapply() of dates
NextMethod()  # NextMethod() outside a method
structure(list(a = 1), class = sample(letters, 1))  # the class that is set is computed
sapply(1:20, function(k) day + k)  # dates are gathered into a vector
acf(lh, plot = FALSE)[1:2]  # correlations are chosen by their lags
survival::basehaz(fit)  # is used where a Cox model is needed
survival::cox.zph(fit)  # is used where a Cox model is needed
survival::concordance(fit)  # is used where a formula, or the result of coxph()
f <- (function() function(a = 1) missing(a))(); f(2)  # has a default, and the function asks whether it is missing
f <- (function() function(a) missing(a))(); f(2); f(m)  # is called with arguments of several kinds
for (k in 1:20) { y <- mystery(m); m[1] <- y }  # mystery() has no translation
quantile(1:9, 50)  # probabilities outside 0 to 1
integrate(function(v) max(v, 1), 0, 2)  # takes no vectors
integrate(function(v) if (v > 1) v else 0, 0, 2)  # takes no vectors
predict(lm(cars$dist ~ cars$speed), cars[1:2, ])  # R ignores new cases
glm(c("a", "b", "a") ~ c(1, 2, 4), binomial)  # a binomial response of text
weights(lm(dist ~ speed, cars, na.action = na.exclude))  # may have gaps for the cases
car::vif(lm(mpg ~ wt + factor(cyl), mtcars))  # several columns of numbers
approx(1:3, 4:6, 2, ties = max)  # another rule for ties
convolve(1:3, 4:6)  # a circular convolve()
ts.intersect(ts(c(1, NA, 3)), ts(1:3))  # may have gaps
arima(cumsum(rnorm(50)), c(2, 1, 2))  # rounding moves the end
fit <- nlm(function(p) (p - 1)^2, 0)  # mostly rounding error
kappa(m)  # kappa() that is not exact
qr.Q(m)  # where the result of qr() is needed
asplit(as.matrix(cars), 1)  # asplit() of a matrix with names
cat(try(if (x[1] > 0) stop("no") else 1, silent = TRUE))  # also names the call that failed
x %in% cars  # of which R compares whole columns
mapply(sum, list(1, 2:3), list(1, 2, 3:4, 5))  # lists of different lengths
stringr::str_trunc("abc", 2, "center")  # str_trunc() in the centre
stringr::str_replace("a", "a", nchar)  # a replacement by a function that draws, or gives no text
svd(longley)$u  # singular vectors may have other signs
cbind(x, x + 1, deparse.level = 2)  # deparse.level = 2
r <- charToRaw("a")  # raw values are kept
cars[1, 1, 1] <- 0  # more than two indices
lubridate::parse_date_time("2020", 1)  # where text is needed
MASS::mvrnorm(9, c(1, 2, 3), vcov(lm(mpg ~ wt + hp, mtcars)))  # from a fit's covariances
show <- function(v) print(v); text <- capture.output(show(x))  # lays out in its own way
optim(1:2, function(p) sum(exp(p) - p), method = "BFGS")$counts  # the last bit of the objective
class(ordered(c("a", "b")))  # is not known
l <- list(1, 2); l[sum(x) - 4] <- list(NULL)  # NULL is stored in a list
r <- tryCatch(t.test(x), error = function(e) "failed"); length(r)  # that may be a text instead
l <- lapply(list(a = x, b = x), function(v) tryCatch(c(est = 1, se = 2), error = conditionMessage)); do.call(rbind, l)[, "est"]  # indexed by names
here::i_am("elsewhere/b.R")  # another top
try(dplyr::rows_patch(cars, cars[1, ], by = "speed"))  # finds amiss in its keys
dplyr::bind_rows(lapply(sample(c(a = 1, b = 2), 3, TRUE), function(k) data.frame(k)), .id = "from")  # asks for names
dplyr::bind_rows(purrr::accumulate(c(a = 1, b = 2), function(s, k) s + k, .init = c(u = 1, v = 2)), .id = "from")  # asks for names
