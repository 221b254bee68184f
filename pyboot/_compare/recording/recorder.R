# Runs a script for `pyboot check`, and logs its calls of boot's functions, its draws and its
# variables. logs.py and r_log.py describe the log. Paths and names arrive as data, in the folder
# that PYBOOT_CHECK names; the only text that is parsed is the script.

local(envir = new.env(parent = baseenv()), {

folder <- Sys.getenv("PYBOOT_CHECK")
told <- function(name) readLines(file.path(folder, name), encoding = "UTF-8", warn = FALSE)
process <- Sys.getpid()
statement <- 0L  # the first line of the top-level statement that is running
srcfile <- NULL

# ---- The log

SHARED <- 0L; CALL <- 1L; DRAWN <- 2L; SEEDED <- 3L; REACHED <- 4L; VARIABLE <- 5L
VERSIONS <- 6L; ERROR <- 7L
written <- 0

sys.source(file.path(folder, "wire.R"), environment())

# The file is opened for each entry, because a script may close every connection.
log_entry <- function(kind, line, content = raw()) {
  log <- file(file.path(folder, "log"), "ab")
  on.exit(close(log))
  writeBin(c(bytes(c(kind, line)), bytes(as.double(length(content))), content), log)
  offset <- written
  written <<- written + 16 + length(content)
  offset
}

log_text <- function(kind, line, text) {
  log_entry(kind, line, charToRaw(enc2utf8(paste(text, collapse = "\n"))))
}

encode_record <- function(x, depth = 5L) {
  if (inherits(x, "pyboot_shared")) return(encode_elsewhere(unclass(x) + 16))
  if (is.function(x)) x <- "a function"
  if (is.list(x) && depth == 0L) return(encode_opaque(x))
  encode(x, function(item) encode_record(item, depth - 1L))
}

# A loop's calls mostly have the same data, and an interval has the replicates of the last run.
latest <- new.env()
share <- function(x, slot) {
  if (!is.data.frame(x) && (!is.atomic(x) || length(x) < 128L)) return(x)
  if (!identical(latest[[slot]]$value, x)) {
    latest[[slot]] <- list(value = x, offset = log_entry(SHARED, 0L, encode_record(x)))
  }
  structure(latest[[slot]]$offset, class = "pyboot_shared")
}

share_each <- function(x) {
  for (k in seq_along(x)) x[k] <- list(share(x[[k]], paste0("$", names(x)[k])))
  x
}

# ---- The stream

first_words <- function(seed) if (is.integer(seed)) seed[seq_len(min(7L, length(seed)))]
position <- function() first_words(globalenv()$.Random.seed)

last_position <- NULL
log_position <- function(kind, line) {
  now <- position()
  if (kind == SEEDED || !identical(now, last_position)) log_entry(kind, line, bytes(c(now, 0L)))
  last_position <<- now
}

# ---- Calls

RUNS <- told("runs")
RUN_FIELDS <- c("t0", "t", "R", "sim", "stype", "strata", "weights", "L", "pred.i", "l", "endcorr",
                "n.sim", "norm", "mle", "ran.args")
FAILED <- new.env()

current_line <- function() {
  for (call in rev(sys.calls())) {
    where <- attr(call, "srcref")
    if (!is.null(where) && identical(attr(where, "srcfile"), srcfile)) return(where[[1L]])
  }
  statement
}

# Whether one of the recorded functions made this call, by way of a statistic or not. One that is
# merely an argument, as in boot.ci(boot(...)), has the script for its parent.
is_inner <- function(frame) {
  parents <- sys.parents()
  while (parents[frame] > 0L && parents[frame] < frame) {
    frame <- parents[frame]
    if (exists(".pyboot", sys.frame(frame), inherits = FALSE)) return(TRUE)
  }
  FALSE
}

# The package whose own code makes this call, as lapply()'s does not; or "".
calling_package <- function(name, frame) {
  parents <- sys.parents()
  while (parents[frame] > 0L && parents[frame] < frame) {
    frame <- parents[frame]
    home <- topenv(sys.frame(frame))
    if (!isNamespace(home)) break
    if (name %in% all.names(body(sys.function(frame)))) return(environmentName(home))
  }
  ""
}

extra_arguments <- function(frame) {
  tryCatch(eval(quote(list(...)), frame), error = function(e) list())
}

supplied_arguments <- function(f, frame) {
  formal <- names(formals(f))
  is_given <- function(name) name != "..." && !eval(call("missing", as.name(name)), frame)
  c(mget(Filter(is_given, formal), frame), if ("..." %in% formal) extra_arguments(frame))
}

enter <- function(name) {
  frame <- sys.parent()
  if (Sys.getpid() != process || is_inner(frame)) return(NULL)
  package <- calling_package(name, frame)
  if (package == "boot") return(NULL)
  # A run's arguments must stay unevaluated: when they draw decides what boot() takes for its seed.
  arguments <- if (!name %in% RUNS) supplied_arguments(sys.function(frame), parent.frame())
  log_position(DRAWN, statement)
  list(name = name, package = package, line = current_line(), arguments = arguments,
       start = position())
}

# The source of a statistic, and of the script's functions that it names.
source_of <- function(f, depth = 2L) {
  text <- deparse(f, control = NULL)
  if (depth == 0L || is.primitive(f) || isNamespace(topenv(environment(f)))) return(text)
  for (name in unique(all.names(body(f)))) {
    helper <- get0(name, globalenv(), mode = "function", inherits = FALSE)
    if (!is.null(helper)) text <- c(text, source_of(helper, depth - 1L))
  }
  text
}

describe_run <- function(run, frame) {
  noted <- first_words(run$seed)
  start <- if (is.null(frame$.pyboot_start)) noted else frame$.pyboot_start
  extras <- Filter(function(x) is.atomic(x) || is.function(x), extra_arguments(frame))
  list(result = share_each(unclass(run)[intersect(RUN_FIELDS, names(run))]),
       data = share(run$data, "data"), start = start, is_seed_early = !identical(start, noted),
       arguments = c(share_each(extras), simple = frame$simple),
       source = if (is.function(run$statistic)) paste(source_of(run$statistic), collapse = "\n"))
}

describe_analysis <- function(entered, result) {
  arguments <- entered$arguments
  run <- arguments[["boot.out"]]
  if (is.list(result)) result <- Filter(is.numeric, unclass(result)[names(result) != "seed"])
  list(result = result, data = share(arguments[["data"]], "data"), start = entered$start,
       run = if (is.list(run)) share_each(list(t0 = run[["t0"]], t = run[["t"]])),
       arguments = share_each(arguments[!names(arguments) %in% c("data", "boot.out", "glmfit")]))
}

leave <- function(entered, result) {
  if (is.null(entered) || identical(result, FAILED)) return()
  is_run <- entered$name %in% RUNS
  record <- if (is_run) describe_run(result, parent.frame()) else describe_analysis(entered, result)
  label <- if (is_run && entered$package == "car") "Boot" else entered$name
  record <- c(record, list(about = c(entered$name, label, entered$package)))
  log_entry(CALL, entered$line, encode_record(record))
  log_position(DRAWN, entered$line)
}

rebind <- function(name, f, homes) {
  for (home in homes) {
    unlockBinding(name, home)
    assign(name, f, home)
    lockBinding(name, home)
  }
}

# Code goes inside each function, as with trace(), so that match.call() and missing() see no change.
prefixed <- function(f, ...) {
  body(f) <- as.call(c(as.name("{"), ..., body(f)))
  f
}

# boot() notes the seed and only then evaluates its data, which may draw, as in boot(rnorm(9), ...).
noting_start <- function(f) {
  steps <- as.list(body(f))
  at <- Position(function(step) identical(step, quote(n <- NROW(data))), steps)
  if (!is.na(at)) body(f) <- as.call(append(steps, bquote(.pyboot_start <- .(position)()), at))
  f
}

seeded <- function() {
  frame <- sys.parent()
  if (Sys.getpid() != process || is_inner(frame)) return()
  if (calling_package("set.seed", frame) == "") log_position(SEEDED, current_line())
}

instrument <- function() {
  boot <- loadNamespace("boot")
  homes <- c(boot, lapply(intersect("package:boot", search()), as.environment))
  for (name in c(RUNS, told("analyses"))) {
    rebind(name, homes = homes, prefixed(
      if (name == "boot") noting_start(boot$boot) else boot[[name]],
      bquote(.pyboot <- .(enter)(.(name))),
      bquote(on.exit(.(leave)(.pyboot, returnValue(.(FAILED)))))
    ))
  }
  rebind("set.seed", prefixed(set.seed, bquote(on.exit(.(seeded)()))), list(baseenv()))

  # Scripts look here for their own file.
  arguments <- commandArgs()
  arguments[startsWith(arguments, "--file=")] <- paste0("--file=", Sys.getenv("PYBOOT_SCRIPT"))
  rebind("commandArgs", homes = list(baseenv()), function(trailingOnly = FALSE) {
    if (trailingOnly) character() else arguments
  })
}

# ---- The script

log_variables <- function(...) {
  if (Sys.getpid() != process) return()
  log_position(DRAWN, statement)
  names <- ls(globalenv())
  for (name in names[sub("_+$", "", chartr(".", "_", names)) %in% told("words")]) {
    value <- globalenv()[[name]]
    if (!is.numeric(value) && !is.data.frame(value)) next
    log_entry(VARIABLE, 0L, encode_record(list(name, value)))
  }
}

fail <- function(error) {
  call <- conditionCall(error)
  is_ours <- is.null(call) || identical(call[[1L]], quote(eval)) || statement == 0L
  where <- if (is_ours) "" else paste0(" in ", deparse(call, nlines = 1L))
  log_text(ERROR, statement, paste0("Error", where, ": ", conditionMessage(error)))
  quit("no", 1L)
}

# Nearly every document begins by setting knitr's options, which matter only to knitr.
is_idle <- function(code) {
  is.call(code) && identical(all.names(code[[1L]])[1:3], c("$", "::", "knitr")) &&
    !requireNamespace("knitr", quietly = TRUE)
}

run_statement <- function(code) {
  outcome <- withVisible(eval(code, globalenv()))
  if (outcome$visible) eval(quote(base::print(x)), list(x = outcome$value), globalenv())
}

run_script <- function() {
  instrument()
  log_text(VERSIONS, 0L, c(format(getRversion()), utils::packageDescription("boot")$Version))
  # A loop that is compiled at the top level forgets its line numbers. Functions keep theirs.
  compiler::enableJIT(min(compiler::enableJIT(-1L), 2L))
  options(device = function(...) grDevices::pdf(NULL))
  lines <- told("code")
  srcfile <<- srcfilecopy(basename(Sys.getenv("PYBOOT_SCRIPT")), lines)
  script <- parse(text = lines, srcfile = srcfile, keep.source = TRUE, encoding = "UTF-8")
  may_fail <- as.integer(told("may_fail"))
  .Internal(set.seed(as.integer(told("seed")), NULL, NULL, NULL))
  log_position(DRAWN, 0L)
  reg.finalizer(globalenv(), log_variables, onexit = TRUE)  # a script may end with quit()
  for (k in seq_along(script)) {
    statement <<- attr(script, "srcref")[[k]][[1L]]
    log_entry(REACHED, statement)
    if (is_idle(script[[k]])) next
    if (statement %in% may_fail) try(run_statement(script[[k]])) else run_statement(script[[k]])
    log_position(DRAWN, statement)
  }
}

tryCatch(run_script(), error = fail)
invisible()

})
