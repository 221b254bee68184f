# The log of a script's run, which logs.py describes. The files of this folder and wire.R are run as
# one, in an environment of their own. Paths and names arrive as data, in `folder`;
# the only text that is parsed is the script.

open_file <- base::file  # as it is before files.R watches it
told <- function(name) {
  input <- open_file(file.path(folder, name), "rb")
  on.exit(close(input))
  readLines(input, encoding = "UTF-8", warn = FALSE)
}
process <- Sys.getpid()
statement <- 0L  # the first line of the top-level statement that is running

SHARED <- 0L; CALL <- 1L; DRAWN <- 2L; SEEDED <- 3L; REACHED <- 4L; DONE <- 5L
VERSIONS <- 6L; ERROR <- 7L
written <- 0

# The file is opened for each entry, because a script may close every connection.
append_entry <- function(name, kind, line, content) {
  force(content)  # it may log entries of its own
  log <- open_file(file.path(folder, name), "ab")
  on.exit(close(log))
  writeBin(c(bytes(c(kind, line)), bytes(as.double(length(content)))), log)
  writeBin(content, log)
}

# Returns the offset of the content.
log_entry <- function(kind, line, content = raw()) {
  append_entry("log", kind, line, content)
  written <<- written + 16 + length(content)
  written - length(content)
}

# The line of the script that is running, however deep in its own functions.
current_line <- function() {
  for (call in rev(sys.calls())) {
    where <- attr(call, "srcref")
    before <- attr(where, "srcfile")$pyboot_lines_before
    if (!is.null(before)) return(before + where[[1L]])
  }
  statement
}

# port.R has its own.
is_muted <- FALSE
count_calls <- function(change) NULL
is_followed <- function() !is_muted && Sys.getpid() == process

# probes.R, if it is there, has its own.
with_probes <- function(code, ordinal) code
note_assigned <- write_probes <- function(...) NULL

# ---- Putting code into R's functions

rebind <- function(name, f, homes) {
  for (home in homes) {
    unlockBinding(name, home)
    assign(name, f, home)
    lockBinding(name, home)
  }
}

homes_of <- function(package) {
  if (package == "base") return(list(baseenv()))
  c(loadNamespace(package), lapply(intersect(paste0("package:", package), search()), as.environment))
}

# bquote() would be plainer, but before R 4 it fails on a call whose function is itself a call.
call_of <- function(f, ...) as.call(list(f, ...))

# Code goes inside each function, as with trace(), so that match.call() and missing() see no change.
prefixed <- function(f, ...) {
  body(f) <- as.call(c(as.name("{"), ..., body(f)))
  f
}
