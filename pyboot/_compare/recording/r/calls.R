# Logging the script's calls of boot's functions.

RUNS <- told("runs")
RUN_FIELDS <- c("t0", "t", "R", "sim", "stype", "strata", "weights", "L", "pred.i", "l", "endcorr",
                "n.sim", "norm", "mle", "ran.args")
FAILED <- new.env()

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

is_in_recorded_call <- function() {
  for (frame in sys.frames()) if (!is.null(frame$.pyboot)) return(TRUE)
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
  if (!is_followed() || is_inner(frame)) return(NULL)
  package <- calling_package(name, frame)
  if (package == "boot") return(NULL)
  # A run's arguments must stay unevaluated: when they draw decides what boot() takes for its seed.
  arguments <- if (!name %in% RUNS) supplied_arguments(sys.function(frame), parent.frame())
  log_position()
  count_calls(1L)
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

described <- function(arguments) {
  lapply(arguments, function(x) {
    if (is.function(x)) "a function" else if (is.list(x) && !is.object(x)) described(x) else x
  })
}

describe_run <- function(run, frame) {
  noted <- first_words(run$seed)
  start <- if (is.null(frame$.pyboot_start)) noted else frame$.pyboot_start
  extras <- Filter(function(x) is.atomic(x) || is.function(x), extra_arguments(frame))
  list(result = described(unclass(run)[intersect(RUN_FIELDS, names(run))]),
       data = run$data, start = start, is_seed_early = !identical(start, noted),
       arguments = c(described(extras), simple = frame$simple),
       source = if (is.function(run$statistic)) paste(source_of(run$statistic), collapse = "\n"))
}

describe_analysis <- function(entered, result) {
  arguments <- entered$arguments
  run <- arguments[["boot.out"]]
  if (is.list(result)) result <- Filter(is.numeric, unclass(result)[names(result) != "seed"])
  list(result = result, data = arguments[["data"]], start = entered$start,
       run = if (is.list(run)) list(t0 = run[["t0"]], t = run[["t"]]),
       arguments = described(arguments[!names(arguments) %in% c("data", "boot.out", "glmfit")]))
}

leave <- function(entered, result) {
  if (is.null(entered)) return()
  count_calls(-1L)
  if (identical(result, FAILED)) return()
  is_run <- entered$name %in% RUNS
  record <- if (is_run) describe_run(result, parent.frame()) else describe_analysis(entered, result)
  label <- if (is_run && entered$package == "car") "Boot" else entered$name
  record <- c(record, list(about = c(entered$name, label, entered$package)))
  log_entry(CALL, entered$line, encode_value(record, has_contents = FALSE))
  log_position(DRAWN, entered$line)
}

# boot() notes the seed and only then evaluates its data, which may draw, as in boot(rnorm(9), ...).
noting_start <- function(f) {
  steps <- as.list(body(f))
  at <- Position(function(step) identical(step, quote(n <- NROW(data))), steps)
  note <- call("<-", quote(.pyboot_start), call_of(position))
  if (!is.na(at)) body(f) <- as.call(append(steps, note, at))
  f
}

record_calls <- function() {
  homes <- homes_of("boot")
  boot <- homes[[1L]]
  for (name in c(RUNS, told("analyses"))) {
    rebind(name, homes = homes, prefixed(
      if (name == "boot") noting_start(boot$boot) else boot[[name]],
      call("<-", quote(.pyboot), call_of(enter, name)),
      call("on.exit", call_of(leave, quote(.pyboot), call("returnValue", FAILED)))
    ))
  }
}
