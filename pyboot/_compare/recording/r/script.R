# Running the script's statements, and logging what each has done.

running <- NULL
plots <- 0L
attached <- search()
last_seed <- NULL
seed_offset <- NULL

# What the script says is part of its output, which is one file. What packages say is not.
on_message <- function(condition) {
  frames <- seq_len(sys.nframe())
  at <- Position(function(k) identical(sys.function(k), base::message), frames, right = TRUE)
  is_own <- !is.na(at) && !isNamespace(topenv(sys.frame(sys.parents()[at])))
  if (!is_own && !is.null(findRestart("muffleMessage"))) invokeRestart("muffleMessage")
}

on_warning <- function(condition) {
  if (getOption("warn") < 2L && !is.null(findRestart("muffleWarning"))) invokeRestart("muffleWarning")
}

error_text <- function(error) {
  call <- conditionCall(error)
  is_ours <- is.null(call) || identical(call[[1L]], quote(eval)) || is.null(running)
  where <- if (is_ours) "" else paste0(" in ", deparse(call, nlines = 1L))
  paste0("Error", where, ": ", paste(conditionMessage(error), collapse = "\n"))
}

fail <- function(error) {
  log_entry(ERROR, statement, charToRaw(enc2utf8(error_text(error))))
  running <<- NULL
  quit("no", 1L)
}

is_call_of <- function(code, names) {
  is.call(code) && is.name(code[[1L]]) && as.character(code[[1L]]) %in% names
}

# Nearly every document begins by setting knitr's options, which matter only to knitr.
is_idle <- function(code) {
  is.call(code) && identical(all.names(code[[1L]])[1:3], c("$", "::", "knitr")) &&
    !requireNamespace("knitr", quietly = TRUE)
}

evaluate <- function(code, where) {
  is_print <- is_call_of(code, "print")
  # R would compile a loop too, but then forget its line numbers.
  if (is_call_of(code, c("for", "while", "repeat")) && compiler::enableJIT(-1L) > 2L) {
    code <- tryCatch(compiler::compile(code, globalenv(), list(suppressAll = TRUE), where),
                     error = function(e) code)
  }
  outcome <- withVisible(eval(code, globalenv()))
  # data.table tells from the calls above it that `d[, x := 1]` is not to be printed.
  if (outcome$visible && inherits(outcome$value, "data.table") && isNamespaceLoaded("data.table")) {
    outcome$visible <- data.table::shouldPrint(outcome$value)
  }
  if (outcome$visible || is_print) running$shown <<- c(class(outcome$value), typeof(outcome$value))
  if (outcome$visible) eval(quote(base::print(x)), list(x = outcome$value), globalenv())
}

printed_size <- function() file.size(file.path(folder, "printed"))

finish_statement <- function() {
  if (is.null(running) || Sys.getpid() != process) return()
  level <- compiler::enableJIT(0L)  # to compile the recorder would take longer than to run it
  on.exit(compiler::enableJIT(level))
  done <- running
  running <<- NULL
  log_position()
  if (!identical(globalenv()$.Random.seed, last_seed)) {
    last_seed <<- globalenv()$.Random.seed
    seed_offset <<- log_entry(SHARED, 0L, encode(last_seed))
  }
  code <- done$parsed
  done$parsed <- NULL
  target <- if (is_call_of(code, c("<-", "=")) && is.name(code[[2L]])) as.character(code[[2L]])
  packages <- rev(grep("^package:", setdiff(search(), attached), value = TRUE))
  attached <<- search()
  variables <- note_variables(all.names(code), target)
  note_assigned(done$ordinal, as.character(names(variables$set)))
  # These go in a log of their own, which is turned into the recording's JSON.
  append_entry("statements", DONE, statement, encode(c(
    done, variables, note_files(),
    list(log_end = written, stream = seed_offset, plots = plots, digits = getOption("digits"),
         packages = sub("^package:", "", packages), printed_end = printed_size())
  )))
}

run_statement <- function(code, where, ordinal, may_fail) {
  before <- attr(where, "srcfile")$pyboot_lines_before
  statement <<- before + where[[1L]]
  log_entry(REACHED, statement)
  running <<- list(ordinal = ordinal, last = before + where[[3L]], parsed = code,
                   code = paste(as.character(where), collapse = "\n"),
                   log_start = written, printed_start = printed_size())
  plots <<- 0L
  follow_draws()
  run <- function() {
    if (is_idle(code)) return()
    withCallingHandlers(evaluate(with_probes(code, ordinal), where), message = on_message, warning = on_warning)
  }
  if (may_fail) tryCatch(run(), error = function(e) running$error <<- error_text(e)) else run()
  finish_statement()
}

# A piece is a row of numbers: the lines before it, its own, and whether it may fail.
parse_piece <- function(piece, lines, may_be_skipped = FALSE) {
  text <- lines[piece[1L] + seq_len(piece[2L])]
  srcfile <- srcfilecopy(basename(Sys.getenv("PYBOOT_SCRIPT")), text)
  srcfile$pyboot_lines_before <- piece[1L]
  statement <<- piece[1L] + 1L
  tryCatch(parse(text = text, srcfile = srcfile, keep.source = TRUE, encoding = "UTF-8"),
           error = function(e) {
             line <- regmatches(conditionMessage(e), regexec(":([0-9]+):[0-9]+:", conditionMessage(e)))
             if (length(line[[1L]])) statement <<- piece[1L] + min(as.integer(line[[1L]][2L]), piece[2L])
             if (piece[3L]) expression() else if (!may_be_skipped) stop(e)
           })
}

has_condition <- function(k) file.exists(file.path(folder, paste0("condition-", k)))

is_wanted <- function(k) {
  if (!has_condition(k)) return(TRUE)
  condition <- parse(text = told(paste0("condition-", k)), encoding = "UTF-8")
  wanted <- suppressWarnings(suppressMessages(eval(condition, globalenv())))
  if (is.numeric(wanted) && any(wanted != 0)) {
    stop("eval picks statements by number, which pyboot cannot follow. Split the chunk.")
  }
  !is.numeric(wanted) && !isFALSE(wanted)
}

log_versions <- function() {
  loaded <- sort(loadedNamespaces())
  versions <- vapply(loaded, function(name) as.character(getNamespaceVersion(name)), "")
  r <- format(getRversion())
  log_entry(VERSIONS, 0L, encode(c(R = r, versions[versions != r])))  # the rest are R's own
}

prepare_session <- function() {
  # The script is UTF-8 by now. In another locale its strings would not equal those of its data.
  for (locale in c("C.UTF-8", "en_US.UTF-8")) {
    if (!l10n_info()[["UTF-8"]]) suppressWarnings(Sys.setlocale("LC_CTYPE", locale))
  }
  options(device = function(...) grDevices::pdf(NULL), try.outFile = file.path(folder, "tried"))
  for (hook in c("plot.new", "grid.newpage")) setHook(hook, function() plots <<- plots + 1L)
  # Scripts look here for their own file.
  arguments <- commandArgs()
  arguments[startsWith(arguments, "--file=")] <- paste0("--file=", Sys.getenv("PYBOOT_SCRIPT"))
  rebind("commandArgs", homes = homes_of("base"), function(trailingOnly = FALSE) {
    if (trailingOnly) character() else arguments
  })
  held <<- as.list.environment(globalenv())  # what a start-up file has left is not the script's
}

run_script <- function() {
  level <- compiler::enableJIT(0L)
  prepare_session()
  record_calls()
  follow_seeds()
  watch_files()
  log_versions()
  pieces <- lapply(strsplit(told("pieces"), " "), as.integer)
  lines <- told("code")
  parsed <- lapply(seq_along(pieces), function(k) parse_piece(pieces[[k]], lines, has_condition(k)))
  .Internal(set.seed(as.integer(told("seed")), NULL, NULL, NULL))
  log_position()
  # A script may end with quit().
  reg.finalizer(globalenv(), onexit = TRUE, function(...) {
    finish_statement()
    if (Sys.getpid() != process) return()
    log_versions()
    write_probes()
  })
  compiler::enableJIT(level)
  before <- cumsum(c(0L, lengths(parsed)))
  for (k in seq_along(pieces)) {
    statement <<- pieces[[k]][1L] + 1L
    if (!is_wanted(k)) next
    if (is.null(parsed[[k]])) parse_piece(pieces[[k]], lines)  # its syntax error counts only now
    for (j in seq_along(parsed[[k]])) {
      where <- attr(parsed[[k]], "srcref")[[j]]
      run_statement(parsed[[k]][[j]], where, before[k] + j - 1L, pieces[[k]][3L] == 1L)
    }
  }
}

tryCatch(run_script(), error = fail)
