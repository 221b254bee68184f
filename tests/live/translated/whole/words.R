library(stringr)
library(glue)
tags <- c("oak 12m", "Silver birch 7m", "unknown", "yew 31m and 2m")
named <- c(first = "a-b", second = "c-d-e")

# Matches.
where <- regexec("([a-z]+) ([0-9]+)(cm)?", tags)
regmatches(tags, where)
lengths(regmatches(tags, where))
first <- regexpr("[0-9]+", tags)
regmatches(tags, first)
substring(tags, first, first + attr(first, "match.length") - 1)
unlist(gregexpr("n", tags))
str_match(tags, "(\\d+)(c)?m")
sapply(str_match_all(tags, "(\\d+)(m)"), nrow)
str_locate(tags, "\\d+")
str_locate_all(tags[4], "m")[[1]]
strcapture("([a-z]+) ([0-9]+)", tags, data.frame(tree = character(), height = integer()))
str_extract_all(tags, "\\d+", simplify = TRUE)
str_detect("oak", c("a", "z"))
swaps <- c(oak = "elm", elm = "ash")
str_replace_all(tags, swaps)
sapply(strsplit(named, "-"), length)
toupper(named)
grep("e", named, value = TRUE)

# Words.
c(sQuote("a"), dQuote("b", FALSE), shQuote("c d"))
ngettext(length(tags), "tree", "trees")
abbreviate(c("Mississippi", "Missouri", "Personal Care"), 3)
tools::toTitleCase("the origin of mRNA: a history")
str_to_sentence(tags)
str_trunc(tags, 9)
strtrim(tags, 3)
str_pad(tags, 10, "both", "*")
strwrap("One sentence ends.  Another goes on and on.", 20, exdent = 2)
str_wrap(tags, 9)
word(tags, 1, 2)
str_flatten(tags, ", ", last = " or ")
str_flatten_comma(str_unique(str_replace_na(c("a", NA, "a"))))
glue_collapse(1:3, "-", last = "+")
startsWith(tags, c("o", "s", "u", "x"))
trimws("--a-b--", whitespace = "-")
chartr("a-c", "A-C", tags)
make.unique(c("a", "b", "a"))
make.names(rev(tags))
short <- c("abcd", "ef")
substr(short, 2, 3) <- "XYZ"
substring(short, 1) <- "_"
str_sub(short, -1, -1) <- "!"
short

# Templates and numbers.
trees <- data.frame(kind = c("oak", "yew"), height = c(12.25, 31))
trees |> glue_data("{kind}: {height}")
str_glue_data(trees, "{toupper(kind)}")
glue("
  {a} and
    {b}
  ", a = 1, b = "z")
sprintf("%*d|%-*s|%x", 5, 42L, 4, "ab", 255L)
sprintf("%2$s %1$.1f cm", c(1.25, NA), "k")
sprintf(c("%d a", "%03d b"), 1:4)
sprintf("%s", as.Date("2020-01-02"))
format(c(1234.5, 2), nsmall = 2, big.mark = ".", decimal.mark = ",")
formatC(c(1.5, 20), format = "f", digits = 2, drop0trailing = TRUE)
scales::percent(c(0.256, 0.5), accuracy = 0.1)
c(scales::comma(1234567), scales::dollar(c(-12.5, 1000)), scales::number(c(0.123, 0.2)))
strtoi(c("101", "11"), base = 2)
intToUtf8(rev(utf8ToInt("abc")))
scan(text = "1 2.5\n4", quiet = TRUE)
scan(text = "a,b", what = "", sep = ",", quiet = TRUE)
type.convert(c("1.5", "NA"), as.is = TRUE) * 2
readr::parse_double("1.5") + readr::parse_integer("2")
readr::parse_date("02/01/2020", "%d/%m/%Y")
