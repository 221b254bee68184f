# Nested lists, names that are looked up, and loops whose items differ.
costs <- list(rent = 410.5, staff = list(pay = c(30, 41.5), extra = list(bus = 2.25)), tax = 17)
total <- function(node) if (is.list(node)) sum(sapply(node, total)) else sum(node)
outline <- function(node, depth = 0) for (name in names(node)) {
  cat(strrep(" ", depth), name, total(node[[name]]), "\n")
  if (is.list(node[[name]])) outline(node[[name]], depth + 1)
}
outline(costs)
unlist(costs)
rapply(costs, function(x) round(max(x) / 3, 2))

heirs <- list(ann = c("bo", "cy"), bo = "di", di = c("ed", "flo"))
line_of <- function(who) if (is.null(heirs[[who]])) character(0) else c(heirs[[who]], unlist(lapply(heirs[[who]], line_of)))
line_of("ann")

visits <- list(list(id = "a", kg = 70.5), list(id = "b"), list(id = "c", kg = 61))
sapply(visits, function(v) v$kg %||% -1)
lengths(list(some = c(1.5, 2), none = NULL))
unlist(Filter(function(x) length(x) > 1, list(some = c(1.5, 2), none = NULL, one = 4)))
`%out%` <- Negate(`%in%`)
c(3, 4) %out% 1:3

price <- c(tea = 2.5, jam = 4.25)
basket <- c("jam", "ham", "tea")
unname(price[basket])
for (item in basket) cat(item, is.na(price[item]), "\n")
with(as.list(price * 2), tea + jam)

set.seed(1)
winners <- replicate(20, names(which.max(price + runif(2, 0, 3))))
table(winners)
passed <- cbind(low = mtcars$mpg[1:3] < 22, light = mtcars$wt[1:3] < 2.7)
apply(passed, 1, function(row) toString(names(row)[row]))

for (value in list(2.5, "two", c(1.5, 3))) cat(class(value), length(value), "\n")
inverse <- tryCatch(solve(matrix(c(2, 1, 1, 3), 2)), error = function(e) NULL)
round(sapply(list(u = c(1, 0), v = c(2, 5)), function(x) drop(inverse %*% x)), 2)

river <- list(km = 12.5, feeds = list(list(km = 3), list(km = 4.25, feeds = list(list(km = 1)))))
upstream <- function(r) r$km + sum(vapply(r$feeds, upstream, numeric(1)))
upstream(river)
c(heirs[[basket[2]]], "nobody")
forms <- list(go = list(past = "went"), ox = list(many = "oxen", own = "ox's"))
for (word in names(forms)) cat(unlist(forms[[word]]), is.null(forms[[word]]$past), "\n")
names(unlist(forms, recursive = FALSE))
settings <- list(a = 1.5)
settings[c("b", "c")] <- list(2.5, "three")
settings[c("a", "c")] <- NULL
unlist(settings)
length(unlist(lapply(2:3, function(k) lapply(1:k, sqrt)), recursive = FALSE))
Position(function(x) x > 9, c(2, 4), nomatch = 0) + Position(function(x) x > 1, c(2, 4, 0), right = TRUE)
grid <- seq(0.5, 3, 0.5); dim(grid) <- c(2, 3)
dimnames(grid) <- list(c("up", "down"), NULL)
links <- matrix(0, 2, 2, dimnames = rep(list(c("p", "q")), 2))
links[cbind(c(1, 2), c(2, 2))] <- c(0.5, 1.5)
links
sapply(c(flat = dist ~ 1, line = dist ~ speed), function(f) sigma(lm(f, cars)))
table(c(factor("z"), factor(c("a", "z"))), ifelse(c(TRUE, FALSE, TRUE), factor(c("v", "u", "u")), 0))
sums <- sapply(list(u = 1:3, v = 4:6), function(x) sapply(price, function(p) p * sum(x)))
sums["jam", ]
scores <- data.frame(a = c("1", "22"), b = c("333", "4"))
for (column in names(scores)) scores[[column]] <- nchar(scores[[column]])
colMeans(scores)
costs[[c("staff", "extra", "bus")]] + getElement(costs, "tax")
do.call(rbind.data.frame, list(list(k = "a", v = 1.5), list(k = "b", v = 2.25)))

counts <- integer(0)
for (word in basket[c(1, 3, 1)]) counts[word] <- if (is.na(counts[word])) 1 else counts[word] + 1
counts
moves <- matrix(c(0.9, 0.2, 0.1, 0.8), 2); state <- c(1, 0)
for (k in 1:30) state <- state %*% moves
state
do.call(rbind, Reduce(function(s, k) s %*% moves, 1:3, c(0, 1), accumulate = TRUE))
do.call(paste, c(cars[1:2, ], sep = "/"))
few <- head(iris, 3); petal <- startsWith(names(few), "Petal")
few[petal] <- lapply(few[petal], function(x) x * 2.54)
colMeans(few[, !names(few) %in% "Species"])
price[c("ham", "tea")] <- c(5.5, 3); price
unlist(head(as.list(price), 2))
paths <- sapply(c(slow = 0.1, fast = 0.5), function(a) cumsum(a * which(cars$speed > 23))[-1])
round(paths[1:2, ], 2); colMeans(paths)
pairs <- strsplit(c("a=1", "b=22"), "=")
data.frame(key = sapply(pairs, head, 1), size = as.numeric(sapply(pairs, tail, 1)) / 4)
sheet <- data.frame(id = 1:3, a = c(1, 5, 2), b = c(4, 4, 9)); wide <- colMeans(sheet) > 2.5
sheet[c(1, 3), names(sheet)[wide]] <- 0.5
sheet
sapply(data.frame(kg = c(1.5, 4), ill = c(TRUE, FALSE)), function(v) if (is.numeric(v)) mean(v) else sum(v) + 10)
held <- list()
lend <- function(who, what) { if (length(held[[who]]) < 2) held[[who]] <<- c(held[[who]], what); invisible() }
for (k in 1:20) lend(if (k %% 2) "ann" else "bo", k / 4)
unlist(held)
# A negative number leaves a column out, on both sides of an assignment.
doses <- data.frame(g = c("a", "b"), x = c(1.234, 2.345), y = c(30.12, 40.56))
doses[-1] <- round(doses[-1], 1)
print(doses)
doses[-1] <- lapply(doses[-1], signif, 1)
print(doses)
# Rows that only have numbers are chosen by those numbers as text.
outliers <- names(which(abs(rstudent(lm(Ozone ~ Temp, airquality))) > 2))
print(airquality[outliers, 1:3])
# A loop makes a column by assigning into it.
for (i in 1:2) doses$twice[i] <- i * 2
for (i in 1:2) doses$note[i] <- tryCatch(if (i == 2) stop("no") else "ok", error = function(e) "bad")
print(doses)
# A data set that is a factor goes into a frame by position, with its levels.
states <- as.data.frame(state.x77)
states$region <- state.region
print(tapply(states$Income, states$region, mean))
# A named argument may take the first parameter from the value that is searched for.
worth <- function(flows, rate) sum(flows / (1 + rate)^(0:2))
print(uniroot(worth, c(0, 1), flows = c(-10, 6, 7))$root)
cites <- c(40, 22, 9, 7, 3, 1)
print(coef(lm(log(cites) ~ seq_along(cites), subset = 1:4)))
print(coef(MASS::rlm(stack.loss ~ ., data = stackloss, psi = MASS::psi.bisquare)))
