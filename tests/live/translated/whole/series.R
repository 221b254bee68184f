# Times
sales <- ts(c(12, 15, 19, 14, 13, 17, 22, 15, 16, 19, 25, 18, 17), start = c(2019, 2), frequency = 4)
sales
c(start(sales), end(sales), frequency(sales), deltat(sales), tsp(sales), is.ts(sales))
recent <- window(sales, start = 2021)
recent
tapply(sales, cycle(sales), mean)
time(sales)[which.max(sales)]
aggregate(window(sales, 2020), FUN = mean)
aggregate(ldeaths, 4)
growth <- 100 * diff(log(sales), lag = 4)
round(growth, 1)
round(diff(sales) / stats::lag(sales, -1), 2)
sales[3] <- NA
tail(sales, 3)
both <- cbind(all = sales, recent)
both
yearly <- data.frame(year = floor(time(Nile)), flow = Nile, log(Nile))
head(yearly, 3)
coef(lm(Nile ~ time(Nile)))
head(as.ts(c(2, 4, 7)), 2)

# Several series
returns <- diff(log(EuStockMarkets))
round(cor(returns), 2)
head(returns[, "DAX"] - returns[, "CAC"], 3)
belts <- as.data.frame(window(Seatbelts, start = c(1984, 10)))
belts[, c("drivers", "law")]

# Filters and correlations
smooth <- stats::filter(Nile, rep(1 / 5, 5))
window(smooth, end = 1875)
start(na.omit(smooth))
stats::filter(c(4, 0, 0, 2), 0.5, method = "recursive", init = 1)
embed(1:5, 3)
partial <- pacf(lh, lag.max = 4, plot = FALSE)
partial
c(partial$acf[2, 1, 1], partial$acf[, , 1])
acf(ldeaths, 3, type = "covariance", plot = FALSE)
cross <- ccf(mdeaths, fdeaths, lag.max = 3, plot = FALSE)
cross$lag[which.max(cross$acf)]
Box.test(diff(Nile), lag = 6, type = "Ljung")
parts <- decompose(UKgas, "multiplicative")
round(parts$figure, 3)
head(UKgas / parts$seasonal, 4)
local <- stl(log(UKgas), s.window = "periodic")
apply(local$time.series, 2, sd)

# Models
simple <- arima(lh, order = c(1, 0, 0))
simple
mixed <- arima(lh, c(1, 0, 1), method = "ML")
AIC(simple, mixed)
c(coef(simple), simple$sigma2, BIC(simple), logLik(simple), nobs(simple), sqrt(diag(vcov(simple))))
confint(simple)
broom::tidy(mixed)
broom::glance(mixed)
airline <- arima(log(USAccDeaths), c(0, 1, 1), seasonal = list(order = c(0, 1, 1), period = 12))
ahead <- predict(airline, n.ahead = 3)
round(exp(cbind(mean = ahead$pred, upper = ahead$pred + 2 * ahead$se)))
Box.test(residuals(airline), 12, fitdf = 2)$p.value
year <- seq_along(LakeHuron)
predict(arima(LakeHuron, c(1, 0, 0), xreg = year), 2, newxreg = 99:100)
least <- ar.ols(lh, order.max = 3)
c(least$ar, least$x.intercept)
smoothed <- HoltWinters(UKgas)
smoothed
predict(smoothed, 2, prediction.interval = TRUE)
level <- HoltWinters(Nile, beta = FALSE, gamma = FALSE)
c(level$alpha, coef(level), sd(residuals(level)), end(level$x))
head(fitted(level)[, "xhat"], 2)
predict(level, 2)
