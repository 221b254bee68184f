library(lubridate)

# Times in their zones. The clocks of New York went forward on 10 March 2024.
seen <- as.POSIXct(c("2024-03-09 22:15:00", "2024-03-10 08:30:45", "2024-03-12 00:00:00"),
                   tz = "America/New_York")
opened <- strptime("1 Mar 2024 4:05 pm", "%d %b %Y %I:%M %p", tz = "UTC")
seen
format(seen, "%e %H:%M %Z", tz = "Asia/Tokyo")
strftime(opened, "%T", tz = "UTC")
seen + 3600
seen + days(1)
seen + ddays(1)
seen - hours(2) - minutes(1:3) + seconds(5)
seen + (hours(1) + minutes(30)) * 2
range(seen)
mean(seen)
c(seen[2], rep(seen[1], 2))
sort(unique(seen), decreasing = TRUE)
seen > "2024-03-11"
seq(seen[1], by = "90 min", length.out = 4)
as.POSIXlt(seen)$wday + as.POSIXlt(seen)$hour
hour(with_tz(seen, "UTC"))
as.numeric(force_tz(seen, "UTC")) - as.numeric(seen)
trunc(seen, "hours")
round(seen, "mins")
round_date(seen, "30 mins")
ceiling_date(seen, "hour")
floor_date(seen, "month")
as.integer(cut(seen, "day"))
cut(seen[1] + 1500 * 0:3, "30 mins")
ISOdate(2024, 2, 28:30)
ISOdatetime(2024, 1, 2, 3, 4, 5, "UTC") == make_datetime(2024, 1, 2, 3, 4, 5)
as_datetime(86400.5) < as_datetime("1970-01-02T00:00:01")
c(ymd_h("2024-01-02 03"), ymd_hm("2024/01/02 3:04"), ymd_hms("2024-01-02T03:04:05+01:00"))
c(dmy_h("2.1.24 03"), dmy_hm("2 Jan 2024 03:04"), dmy_hms("02012024 030405"))
c(mdy_h("1/2/24 3pm"), mdy_hm("1/2/24 12:04 AM"), mdy_hms("Jan 2, 2024 03:04:05"))
parse_date_time(c("2024-01-25", "26/01/2024 10:30"), c("ymd", "dmy HM"))
c(is.Date(seen), is.POSIXct(seen))
data.frame(seen, since = seen - seen[1])

# Spans.
diff(seen)
as.numeric(mean(diff(seen)), units = "mins")
diff(seen) > 20
diff(seen) > minutes(600)
wait <- seen[3] - seen[1]
units(wait) <- "hours"
format(wait)
units(wait)
opened + as.difftime(90, units = "mins")
as.numeric(base::as.difftime("01:30:00"), units = "mins")
difftime("2024-03-01", "2024-01-01", units = "weeks")
period_to_seconds(hms("01:02:03") + hm("01:02") + ms("01:02"))
as.numeric(as.duration(seen - opened), "hours")
as.numeric(dseconds(1) + dminutes(1) + dhours(1) + dweeks(1) + dmonths(1) + dyears(1))

# The calendar.
born <- ymd(c("2020-02-29", "2019-08-31", "2001-12-01"))
census <- ymd("2021-02-28")
born + months(c(12, 1, 2))
born %m+% months(c(12, 1, 2))
interval(born, census) %/% years(1)
time_length(interval(born, census), "years")
time_length(born %--% census, "month")
interval(born, census) / weeks(1)
int_length(interval(born, census))
int_start(interval(born, census)) < int_end(interval(born, census))
born %within% interval(ymd("2019-01-01"), census)
int_overlaps(interval(born[3], born[2]), interval(born[1], census))
quarter(born, with_year = TRUE, fiscal_start = 4)
semester(born) + isoyear(born)
epiweek(born) + epiyear(born)
days_in_month(born)
leap_year(born)
rollback(born)
date(seen)
c(ym("2024-03"), my("4/2024"))
median(born)
as.numeric(julian(born)) - unclass(born[1])
quarters(c(born, NA))
sapply(born, function(day) format(day, "%G-W%V"))
tapply(born, c("a", "b", "a"), max)
later <- Map(function(day, n) day + n, born, 1:3)
do.call(c, later)
purrr::map_chr(born, format)
seq(census, by = "week", along.with = born)
match(census - 365, born)
cut(born, ymd(c("2000-01-01", "2020-01-01", "2030-01-01")))
seq(born[2], census, length.out = 3)
as.Date("2024-060", "%Y-%j")
as.Date("01/02/2024", tryFormats = c("%Y-%m-%d", "%d/%m/%Y"))
cut(born[1:2], "2 months")
setNames(1:3, born)
expand.grid(born = born[1:2], arm = 1:2)
day(born) <- 15
month(born) <- 2
year(born) <- 2000
born

Sys.setenv(TZ = "Asia/Tokyo")
as.numeric(as.POSIXct("1970-01-02 10:00"))
as.Date(seen)
as.Date(as.POSIXlt(seen))
strftime(seen, "%H")
