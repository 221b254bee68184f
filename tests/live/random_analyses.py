"""Small analyses of a trial's data, made at random in an ordinary analyst's style.

A template's <slots> are filled from the rule of that name. Results go to r1, r2 and so on.
"""

# ruff: noqa: E501  (a choice cannot span lines)

import random
import re

import numpy as np
import pandas as pd

TRIALS = 6


def trial(seed):
    """Make data, with gaps in some of the columns."""
    draw = np.random.default_rng(seed)
    size = int(draw.integers(24, 40))
    start = pd.Timestamp("2021-01-01") + pd.to_timedelta(draw.integers(0, 300, size), "D")
    data = pd.DataFrame(
        {
            "id": draw.permutation(size) + 1,
            "arm": draw.permutation(np.resize(["placebo", "drug", "High dose"], size)),
            "site": draw.permutation(np.resize(["north", "South", "east", "north"], size)),
            "dose": draw.permutation(np.resize([1, 2, 10], size)),
            "x": draw.normal(5, 2, size).round(2),
            "y": draw.normal(20, 5, size).round(1),
            "visits": draw.poisson(3, size),
            "ok": pd.array(draw.random(size) < 0.6, "boolean"),
            "start": start,
            "end": start + pd.to_timedelta(draw.integers(1, 90, size), "D"),
        }
    )
    for name in "site", "y", "visits", "ok", "end":
        if seed and draw.random() < 0.6:
            data[name] = data[name].mask(draw.permutation(size) < 3)
    return data


def _with_a_gap(data, name):
    return data.assign(**{name: data[name].mask(data.index == 4)})


# How next month's file may differ.
ALTERATIONS = {
    "other rows": lambda d: d.iloc[::-1].iloc[3:],
    "a gap in numbers": lambda d: _with_a_gap(d, "x"),
    "a gap in labels": lambda d: _with_a_gap(d, "arm"),
    "a gap in truth values": lambda d: _with_a_gap(d, "ok"),
    "no gaps": lambda d: d.dropna(),
    "a word among numbers": lambda d: d.assign(y=d.y.astype(object).mask(d.index == 2, "n/a")),
    "fractions among counts": lambda d: d.assign(dose=d.dose / 2, visits=d.visits + 0.5),
    "codes for labels": lambda d: d.assign(site=pd.factorize(d.site)[0]),
    "words for truth values": lambda d: d.assign(ok=d.ok.map({True: "yes", False: "no"})),
    "numbers for truth values": lambda d: d.assign(ok=d.ok.astype(float)),
    "a new level": lambda d: d.assign(arm=d.arm.mask(d.index % 5 == 0, "Active")),
    "a level fewer": lambda d: d[(d.arm != "High dose") & (d.site != "east")],
    "columns in another order": lambda d: d.iloc[:, ::-1],
    "another column": lambda d: d.assign(cutoff=d.x.mask(d.index == 1) + 1),
    "a renamed column": lambda d: d.rename(columns={"x": "x2"}),
    "an empty column": lambda d: d.assign(y=np.nan),
}


def write_trial(data, stem):
    """Write the files that Python can. SAVING makes the others from the first."""
    written = data.copy()
    for name in data.select_dtypes(["boolean", "bool"]):
        written[name] = data[name].map({True: "TRUE", False: "FALSE"})
    written.to_csv(f"{stem}.csv", index=False, na_rep="NA")
    data.to_excel(f"{stem}.xlsx", index=False)


SAVING = """
d <- read.csv("STEM.csv")
if (is.character(d$arm)) d$arm <- factor(d$arm, union(LEVELS, d$arm))
for (name in intersect(c("start", "end"), names(d))) try(d[[name]] <- as.Date(d[[name]]))
saveRDS(d, "STEM.rds")
x <- 1:3; y <- c(2, 4, 8)
save(d, x, y, file = "STEM.RData")
""".replace("LEVELS", 'c("placebo", "unused", "drug", "High dose")')

READS = (
    'd <- read.csv("STEM.csv"); d$start <- as.Date(d$start); d$end <- as.Date(d$end)',
    'd <- read.csv("STEM.csv", stringsAsFactors = TRUE)\n'
    'd <- transform(d, start = as.Date(start), end = as.Date(end, "%Y-%m-%d"))',
    'd <- readr::read_csv("STEM.csv", show_col_types = FALSE)',
    'd <- readxl::read_excel("STEM.xlsx") %>% mutate(start = as.Date(start), end = as.Date(end))',
    'd <- readRDS("STEM.rds")',
    'load("STEM.RData")',
)
OPENING = """library(boot); library(dplyr); library(tidyr)
set.seed(7)
cutoff <- 4.5
sites <- data.frame(site = SITES, size = c(3, 8, 5, 1), x = 4:1)"""
SITES = (
    'c("north", "east", "west", "South")',
    'factor(c("west", "north", "east", "east"))',
    'c("north", NA, "South", "South")',
)

# The choices of each rule are parted by the end of a line, or by a broken bar.
RULES = {
    "number": "x ¦ y ¦ y ¦ visits ¦ dose",
    "full": "x ¦ dose ¦ id",
    "group": "arm ¦ arm ¦ site ¦ site ¦ dose ¦ ok",
    "label": "arm ¦ site",
    "pair": "arm, site ¦ site, ok ¦ dose, arm ¦ ok, dose",
    "keys": "<group> ¦ <group> ¦ <pair>",
    "column": "<number> ¦ <group> ¦ end",
    "average": "mean ¦ median ¦ sum ¦ sd ¦ max ¦ min",
    "skip": " ¦ , na.rm = TRUE ¦ , na.rm = TRUE",
    "few": "1 ¦ 2 ¦ 3 ¦ 5",
    "test": """
        x > cutoff ¦ y < 21 ¦ arm == "drug" ¦ site != "north" ¦ ok ¦ !ok ¦ !is.na(y) ¦ visits >= 2
        site %in% c("north", "South") ¦ x > mean(x) ¦ y > median(y, na.rm = TRUE) ¦ dose != 2
        start > as.Date("2021-04-01") ¦ end <= "2021-09-30" ¦ x > 3 & y > 15 ¦ ok | dose == 1
        end - start > 30 ¦ arm != "placebo" & !is.na(site)
    """,
    "mask": """
        d$x > cutoff ¦ d$y < 21 ¦ d$arm == "drug" ¦ d$site != "north" ¦ d$ok ¦ !is.na(d$y)
        d$arm %in% c("drug", "placebo") ¦ complete.cases(d) ¦ which(d$y > 18) ¦ d$ok & d$x > 4
        order(d$<column>, -d$x) ¦ !duplicated(d$<group>) ¦ sample(nrow(d), 20) ¦ -(1:3) ¦ 1:20
    """,
    "new": """
        <number> / <full> ¦ log(<number> + 3) ¦ <number> - mean(<number><skip>) ¦ <test>
        ifelse(<test>, "high", "low") ¦ ifelse(<test>, <number>, 0) ¦ as.numeric(end - start)
        factor(<group>) ¦ as.numeric(factor(<group>)) ¦ cut(<number>, c(-Inf, 2, 5, 20, Inf))
        paste(arm, dose) ¦ as.character(<column>) ¦ as.integer(<test>) ¦ rank(<full>) ¦ 1
        factor(dose, labels = c("low", "mid", "top"), levels = c(1, 2, 10)) ¦ cumsum(<number>)
        factor(site, exclude = "east") ¦ as.numeric(difftime(end, start, units = "weeks"))
        start + 7 ¦ months(start) ¦ format(end, "%Y-%m") ¦ as.numeric(start - min(start))
        as.numeric(scale(<number>)) ¦ is.na(<column>) ¦ round(<number>) ¦ "all"
    """,
    "tidy": """
        <new> ¦ <new> ¦ <new> ¦ n() ¦ row_number() ¦ lag(<column>) ¦ <number> - lead(<number>)
        case_when(<test> ~ "a", <test> ~ "b", TRUE ~ "c") ¦ case_when(<test> ~ 1, <test> ~ x)
        if_else(<test>, 1, 0) ¦ coalesce(<number>, 0) ¦ between(<number>, 2, 19) ¦ na_if(dose, 2)
        <number> / sum(<number><skip>) ¦ first(<column>) ¦ sample(<full>, replace = TRUE)
        if_else(<test>, "y", "n", missing = "?") ¦ haven::as_factor(<group>)
    """,
    "summary": """
        <average>(<number><skip>) ¦ <average>(<number><skip>) ¦ n() ¦ n_distinct(<column>)
        mean(<test><skip>) ¦ sum(is.na(<column>)) ¦ quantile(<number>, 0.25, na.rm = TRUE)
        sd(<number><skip>) / sqrt(n()) ¦ first(<column>) ¦ last(<column>) ¦ any(<test>)
        mean(y[ok], na.rm = TRUE) ¦ paste(<label>[1], n()) ¦ min(start) ¦ max(x) - min(x)
        mean(sample(x, 5, replace = TRUE)) ¦ length(unique(<group>)) ¦ weighted.mean(x, dose)
        as.numeric(max(start) - min(start)) ¦ n_distinct(<pair>)
    """,
    "verb": """
        filter(<test>) ¦ filter(<test>, <test>) ¦ mutate(z = <tidy>) ¦ mutate(z = <tidy>, w = x * 2)
        arrange(<column>) ¦ arrange(desc(<column>), x) ¦ arrange(<group>, desc(abs(x - 5)))
        drop_na() ¦ drop_na(<column>) ¦ drop_na(y, ok) ¦ slice(2:50) ¦ slice(1) ¦ slice(n())
        slice(c(1, 3, 99)) ¦ slice(-1) ¦ slice_head(n = <few>) ¦ slice_tail(n = <few>)
        slice_max(<number>, n = <few>) ¦ slice_min(<number>, with_ties = FALSE) ¦ arrange("x")
        distinct(<keys>, .keep_all = TRUE) ¦ sample_frac(1, replace = TRUE) ¦ sample_n(1)
        slice_sample(n = 12) ¦ slice_sample(prop = 0.5) ¦ filter(n() > 8) ¦ ungroup()
        semi_join(sites, by = "site") ¦ anti_join(sites, by = "site") ¦ as_tibble()
        left_join(select(sites, -x), by = "site") ¦ mutate(y = ifelse(is.na(y), 0, y))
    """,
    "ending": """
        summarise(a = <summary>) ¦ summarise(a = <summary>, b = <summary>) ¦ count(<keys>)
        summarise(m = mean(x), s = sd(y<skip>), n = n(), se = s / sqrt(n), .groups = "drop")
        count(<keys>, sort = TRUE) ¦ count(<group>, wt = <number>, name = "total") ¦ tally()
        count(<pair>) %>% mutate(share = n / sum(n)) ¦ count(big = <test>) ¦ distinct(<keys>)
        summarise(x = mean(x), top = max(x)) %>% mutate(k = row_number()) ¦ summarise(mean(x))
        select(<column>, id) ¦ select(-<column>) ¦ select(arm:x, -dose) ¦ select(where(is.numeric))
        select(result = y, everything()) ¦ select(starts_with("s"), 1) ¦ pull(<column>) ¦ nrow()
        rename(group = arm, k = dose) %>% summarise(m = mean(k)) ¦ transmute(id, z = <tidy>)
        <join>(sites, by = "site") ¦ <join>(rename(sites, place = site), by = c("site" = "place"))
        <join>(count(d, arm), by = join_by(arm)) ¦ <join>(data.frame(dose = c(10, 1), k = 1:2))
        bind_rows(head(d, 2)) %>% summarise(k = n()) ¦ bind_cols(k = 1) %>% summarise(k = sum(k))
        transform(k = 1) %>% summarise(k = sum(k)) ¦ select(-arm) %>% summarise(k = n())
        as.data.frame() ¦ identity()
    """,
    "join": "left_join ¦ inner_join ¦ full_join",
    "pipeline": """
        d %>% <ending> ¦ d %>% <verb> ¦ d %>% <verb> %>% <ending> ¦ d %>% <verb> %>% <verb>
        d %>% group_by(<keys>) %>% <ending> ¦ d %>% group_by(<keys>) %>% <verb>
        d %>% group_by(<keys>) %>% <verb> %>% <ending> ¦ d %>% <verb> %>% group_by(<keys>) %>% <ending>
        d %>% group_by(z = <test>) %>% summarise(a = <summary>)
    """,
    "change": """
        d <- d[<mask>, ] ¦ d <- subset(d, <test>) ¦ d <- na.omit(d) ¦ d <- droplevels(d)
        d$z <- with(d, <new>) ¦ d <- transform(d, z = <new>) ¦ d <- d %>% filter(<test>)
        d$arm <- factor(d$arm) ¦ d$site <- as.factor(d$site) ¦ d$arm <- as.character(d$arm)
        d$arm <- relevel(factor(d$arm), ref = "placebo") ¦ d$y[is.na(d$y)] <- mean(d$y, na.rm = TRUE)
        d$arm <- factor(d$arm, levels = c("placebo", "drug", "High dose", "none"))
        d$y[d$x > 7] <- NA ¦ d <- as.data.frame(d) ¦ d <- rbind(d, d[1:3, ]) ¦ d$ok <- d$y > 20
        d <- cbind(d, k = seq_len(nrow(d))) ¦ d <- d %>% arrange(<column>) ¦ d <- drop_na(d, y)
        d$end[<mask>] <- NA ¦ d$site <- factor(d$site); levels(d$site) <- c(levels(d$site), "new")
        d$arm <- factor(d$arm); contrasts(d$arm) <- <coding>
        d$arm <- factor(d$arm); levels(d$arm)[levels(d$arm) == "High dose"] <- "top"
    """,
    "coding": """
        contr.sum(3) ¦ contr.helmert(3) ¦ contr.treatment(3, base = 2) ¦ "contr.sum"
        cbind(a = c(1, -1, 0), b = c(1, 1, -2)) ¦ contr.sum(nlevels(d$arm))
    """,
    "table": """
        table(d$<group>) ¦ table(d$<group>, d$<group>) ¦ with(d, table(<pair>)) ¦ table(k = d$<group>)
        table(d$<group>, useNA = "ifany") ¦ prop.table(table(d$<group>))
        prop.table(table(d$arm, d$<group>), 2) ¦ table(factor(d$<group>))
        round(100 * prop.table(table(d$<group>)), 1) ¦ t(table(d$site, d$<group>))
    """,
    "formula": "y ~ x ¦ y ~ arm ¦ y ~ x + site ¦ x ~ arm + ok ¦ y ~ factor(dose) ¦ x ~ arm * dose",
    "statistic": """
        mean(e$y, na.rm = TRUE) ¦ with(e, mean(x) / mean(y, na.rm = TRUE)) ¦ mean(e$ok, na.rm = TRUE)
        mean(e$x[e$arm == "drug"]) - mean(e$x[e$arm != "drug"]) ¦ coef(lm(y ~ x, data = e))[2]
        median(subset(e, <test>)$x) ¦ e %>% filter(<test>) %>% summarise(m = sum(x)) %>% pull(m)
        max(tapply(e$x, e$<group>, mean), na.rm = TRUE) ¦ max(table(e$<group>))
        max(aggregate(x ~ <group>, e, mean)$x) ¦ mean(as.numeric(e$end - e$start), na.rm = TRUE)
        e %>% group_by(<group>) %>% summarise(m = mean(x)) %>% pull(m) %>% max()
    """,
    "result": """
        <pipeline> ¦ <pipeline> ¦ <pipeline> ¦ <pipeline> ¦ <pipeline> ¦ <pipeline> ¦ <pipeline>
        <pipeline> ¦ <pipeline> ¦ <pipeline> ¦ <pipeline> ¦ <pipeline> ¦ <pipeline> ¦ <pipeline>
        d ¦ d[<mask>, c("id", "<number>")] ¦ subset(d, <test>, select = c(id, <column>))
        subset(d, select = -c(start, end)) ¦ with(d, <new>) ¦ d$<column>[<mask>] ¦ <table> ¦ <table>
        as.data.frame(<table>) ¦ as.data.frame(<table>, stringsAsFactors = FALSE)
        data.frame(<table>) ¦ sort(table(d$<group>), decreasing = TRUE) ¦ levels(d$<label>)
        sort(unique(d$<group>)) ¦ names(which.max(table(d$<label>))) ¦ nlevels(factor(d$<group>))
        as.vector(table(factor(d$<group>, exclude = NULL))) ¦ colSums(is.na(d)) ¦ rownames(d)
        tapply(d$<number>, d$<group>, <average><skip>) ¦ with(d, tapply(x, list(<pair>), mean))
        aggregate(<number> ~ <group>, data = d, FUN = <average>) ¦ aggregate(x ~ arm + site, d, length)
        aggregate(cbind(x, y) ~ <group>, d, <average>) ¦ aggregate(. ~ arm, d[c("arm", "x", "y")], sum)
        aggregate(d$<number>, by = list(g = d$<group>), FUN = <average><skip>)
        aggregate(d[, c("x", "y")], list(d$arm, d$<group>), function(v) mean(v<skip>))
        aggregate(log(y) ~ <group>, d, mean, subset = x > 3) ¦ ave(d$<number>, d$<group>)
        ave(d$x, d$arm, d$<group>, FUN = length) ¦ sapply(split(d$<number>, d$<group>), mean<skip>)
        sapply(split(d, d$<group>), nrow) ¦ sapply(split(d$x, list(d$arm, d$site)), sum)
        split(d, d$arm)$drug ¦ sapply(split(d, ~<group>, drop = TRUE), function(e) max(e$x))
        do.call(rbind, lapply(split(d, d$<group>, drop = TRUE), function(e) data.frame(g = e$arm[1], m = mean(e$x))))
        bind_rows(lapply(split(d, d$<group>), head, 2), .id = "part")
        bind_rows(a = filter(d, <test>), b = sites, .id = "from") ¦ rbind(subset(d, <test>), d[1:2, ])
        cbind(d[c("id", "arm")], z = d$x * 2) ¦ cbind(k = 1, d[1:4, 1:3]) ¦ cbind(d[1:2], d[5:6])
        data.frame(d$id, g = d$<group>, k = 1, stringsAsFactors = TRUE) ¦ tibble(a = d$x, b = a > 5)
        data.frame(v = c(d$x, d$y), g = c("x", "y"), stringsAsFactors = FALSE)
        data.frame(m = colMeans(d[c("x", "y")], na.rm = TRUE), k = 1:2)
        sapply(d, is.numeric) ¦ sapply(d[c("x", "y", "visits")], <average><skip>) ¦ dim(d)
        c(isTRUE(d$ok[1]), is.numeric(d$ok), is.character(d$arm), is.factor(d$site))
        unique(d[c("arm", "site", "ok")]) ¦ cor(d$x, d$y, use = "complete.obs")
        coef(lm(<formula>, data = d)) ¦ coef(lm(<formula>, data = d)) ¦ coef(lm(y ~ arm, data = d))
        coef(glm(ok ~ x, binomial, d)) ¦ summary(lm(<formula>, d))$sigma
        t.test(x ~ ok, data = d)$p.value ¦ coef(lm(y ~ start, d))
        boot(d, function(data, i) { e <- data[i, ]; <statistic> }, R = 5)$t
        boot(d, function(data, i) { e <- data[i, ]; <statistic> }, R = 5)$t
        replicate(4, { e <- d; e$arm <- sample(e$arm); <statistic> })
        { out <- numeric(4); for (k in 1:4) { e <- d[sample(nrow(d), replace = TRUE), ]; out[k] <- <statistic> }; out }
    """,
}


def _filled(template, draw):
    def choice(slot):
        rule = RULES[slot[1]]
        options = re.split(r" ¦ |\n +", rule.strip() if "\n" in rule else rule)
        return _filled(draw.choice(options), draw)

    return re.sub(r"<([a-z]+)>", choice, template)


def random_analysis(seed, stem=None):
    """Return a program, and the names of its results."""
    draw = random.Random(seed)
    reading = draw.choice(READS).replace("STEM", stem or f"trial{seed % TRIALS}")
    lines = [OPENING.replace("SITES", draw.choice(SITES)), reading]
    lines += [_filled("<change>", draw) for _ in range(draw.choice([0, 1, 1, 2]))]
    names = ["r1", "r2", "r3"]
    lines += [f"{name} <- {_filled('<result>', draw)}" for name in names]
    return "\n".join(lines), names
