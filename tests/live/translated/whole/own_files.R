library(readr)

# Tables that the script writes, and reads again.
dir.create("diets")
for (diet in levels(ChickWeight$Diet)) {
  rows <- ChickWeight[ChickWeight$Diet == diet, c("weight", "Time")]
  write.csv(rows, file.path("diets", paste0("diet_", diet, ".csv")), row.names = FALSE)
}
found <- list.files("diets", pattern = "csv$", full.names = TRUE)
pens <- lapply(found, read.csv)
names(pens) <- tools::file_path_sans_ext(basename(found))
sapply(pens, function(pen) max(pen$weight))
tools::file_ext(c(found[1], "notes", "a.tar.gz"))
dirname(c(found[1], "notes"))
file.size(found[1]) == file.info(found[1])$size
file.copy(found[1], "first.csv")
file.copy(found[2], "first.csv")
file.rename("first.csv", "diets/zero.csv")
nrow(read.csv("diets/zero.csv"))
list.files(".", pattern = "^zero", recursive = TRUE)
before <- setwd("diets")
file.create(c("a.tmp", "b.tmp"))
unlink("*.tmp")
length(list.files())
setwd(before)
unlink("diets")
dir.exists("diets")
unlink("diets", recursive = TRUE)
dir.exists("diets")

visits <- data.frame(who = c("al", NA, 'b"o'), on = as.Date("2022-02-27") + 0:2, kg = c(1.5, 2, NA))
sheet <- tempfile(fileext = ".tsv")
write_tsv(visits, sheet)
write_tsv(visits, sheet, append = TRUE)
diff(read_tsv(sheet, show_col_types = FALSE)$on)
write.table(visits, sheet, sep = "|", col.names = NA)
writeLines(read_lines(sheet, n_max = 4))
write.csv2(visits, sheet)
levels(read.csv2(sheet, row.names = 1, stringsAsFactors = TRUE)$who)
write.table(visits, quote = FALSE)
file.remove(sheet)

# Lines of text.
log <- file.path(tempdir(), "runs.log")
write_lines("# two runs", log)
write("run,seconds", log, append = TRUE)
for (run in 1:2) cat(sprintf("%d,%.2f\n", run, run / 3), file = log, append = TRUE)
input <- file(log, "r")
title <- readLines(input, n = 1)
runs <- read.csv(input)
close(input)
runs$seconds * 2
write_file("07F 61\n12M 80\n", log)
fixed <- read.fwf(log, c(2, 1, -1, 2), col.names = c("id", "sex", "kg"))
fixed$kg / fixed$id
sum(read.table(textConnection(c("u v", "1 2", "3 4")), header = TRUE)$v)
read_csv(I(c("a,b", "1,x", "2,y")), show_col_types = FALSE)$a
typed <- read_csv("on,arm\n05/01/2024,b", col_types = cols(on = col_date("%d/%m/%Y")))
typed$on + 1
note <- file(log)
writeLines(c("id,n", "007,3"), note)
close(note)
read.csv(log, colClasses = c(id = "character"))$id
cat("to the screen\n", file = stdout())
cat("", file = stderr())
problem <- tryCatch(nrow(read.csv("nowhere.csv")), warning = function(w) -1)
problem

# R's own files, and printouts.
kept <- tempfile(tmpdir = tempdir())
write_rds(lm(dist ~ speed, cars), kept)
coef(readRDS(kept))
doses <- c(1, 2.5)
save(list = "doses", file = kept)
print(load(kept))
saveRDS(list(arm = factor("b"), on = visits$on), kept)
levels(readRDS(kept)$arm)
max(readRDS(kept)$on)
report <- capture.output(t.test(extra ~ group, sleep))
report[5]
capture.output(cat("n =", 3, "\n"), file = log)
readLines(log)
getOption("digits")
Sys.getenv("NOT_SET_ANYWHERE", "fallback")

# A cache, and a fit in a file that does not stay.
if (file.exists("means.rds")) {
  means <- readRDS("means.rds")
} else {
  means <- colMeans(cars)
  saveRDS(means, "means.rds")
}
means["dist"]
saveRDS(lm(dist ~ speed, cars), "fit.rds")
sigma(readRDS("fit.rds"))
unlink("fit.rds")
halves <- file.path(tempdir(), c("early.txt", "late.txt"))
readr::write_delim(head(cars, 3), halves[1], delim = "|")
readr::write_delim(tail(cars, 3), halves[2], delim = "|")
both_halves <- readr::read_delim(halves, delim = "|", guess_max = Inf, show_col_types = FALSE)
