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
