# Tables of any number of factors.
t3 <- with(mtcars, table(cyl, gear, am))
t3
dim(t3); dimnames(t3); sum(t3)
t3[, , "1"]
t3["4", "4", "1"]
t3[, 2, 1]
t3[1:2, , ]
ftable(t3)
ftable(t3, row.vars = c("am", "cyl"))
ftable(t3, row.vars = 1, col.vars = 3)

t3 <- xtabs(~ cyl + gear + am, mtcars)
margin.table(t3, 1); margin.table(t3, c(1, 3)); marginSums(t3, "gear")
round(prop.table(t3), 3)
round(prop.table(t3, c(1, 3)), 2)
addmargins(t3)
ftable(addmargins(t3, 2))
as.data.frame(t3)
as.data.frame(margin.table(t3, 2))
summary(t3)

Titanic
apply(Titanic, c(3, 4), sum)
apply(Titanic, "Class", sum)
ft <- ftable(Titanic, row.vars = 1:3)
round(100 * prop.table(ft, 1), 1)
ftable(Survived ~ Sex + Class, data = Titanic)
aperm(HairEyeColor, c(3, 1, 2))[, , "Blue"]
chisq.test(HairEyeColor[, , "Female"])
x <- UCBAdmissions
x["Admitted", , ] / apply(x, c(2, 3), sum)
apply(x, 3, function(m) prop.table(m, 2)[1, ])
for (d in dimnames(x)$Dept) cat(d, x["Admitted", "Male", d], "\n")
for (k in 1:dim(x)[3]) print(fisher.test(x[, , k])$p.value)

m <- with(CO2, tapply(uptake, list(Type, Treatment, conc), mean))
round(m, 1)
m[, , "95"]
ftable(round(m, 1))
as.data.frame.table(m, responseName = "uptake")
m > 30
m / m
apply(m, 1:2, max)
with(warpbreaks, tapply(breaks, list(wool = wool, tension = tension), quantile, 0.9))

tab <- table(warpbreaks[c("wool", "tension")])
addmargins(tab, FUN = list(Total = sum))
addmargins(tab, 1, mean)
addmargins(prop.table(tab, "wool"), 2)
summary(tab)
xtabs(breaks ~ ., warpbreaks)
xtabs(breaks ~ tension, warpbreaks, subset = wool == "A")
ftable(xtabs(ncases ~ agegp + alcgp + tobgp, esoph, subset = agegp %in% c("45-54", "55-64"), drop.unused.levels = TRUE))
as.table(matrix(1:4, 2))
as.data.frame(as.table(VADeaths))
as.table(c(a = 1, b = 2))

res <- array(NA, c(2, 3, 2), dimnames = list(n = c(10, 20), dist = c("a", "b", "c"), stat = c("mean", "sd")))
set.seed(1)
for (i in 1:2) for (j in 1:3) { x <- rnorm(10 * i); res[i, j, ] <- c(mean(x), sd(x)) }
round(res, 3)
ftable(round(res, 2))
a <- array(1:24, c(2, 3, 4), list(c("a", "b"), NULL, letters[1:4]))
a[1, 2, 3] <- 0
a["b", , ] <- 1:12
a
aperm(array(1:24, 2:4))

aq <- airquality
t3 <- table(hot = aq$Temp > 80, oz = aq$Ozone > 40, m = aq$Month, useNA = "ifany")
ftable(t3)
round(prop.table(t3, 2), 2)[, , 1]
head(as.data.frame(t3), 8)
with(aq, ftable(Month, Temp > 80, Wind > 10))
is.table(t3)
proportions(tab, 1:2)
by(mtcars$mpg, mtcars$am == 1, mean)
by(mtcars$mpg, mtcars[c("am", "vs")], mean)
sprintf("%5.1f", c(1.25, NA))
round(scale(head(women, 3)), 2)
