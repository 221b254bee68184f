# Noticing which files a script reads and writes. Packages that open a file in compiled code, such
# as readr and data.table, expand its path in R first.

NOT_THE_SCRIPTS <- paste0(
  normalizePath(c(R.home(), .libPaths(), folder, "/dev", "/proc", "/sys"), "/", FALSE),
  "/"
)
stamps <- character()  # of each path that has been seen
touched <- character()
is_noting_path <- FALSE

stamp <- function(paths) {
  about <- file.info(paths, extra_cols = FALSE)
  ifelse(about$isdir %in% FALSE, sprintf("%.0f %.6f", about$size, as.double(about$mtime)), "")
}

note_path <- function(path) {
  if (is_noting_path || !is.character(path) || length(path) != 1L || is.na(path)) return()
  if (!nzchar(path) || nchar(path, "bytes") > 1000L || any(startsWith(path, NOT_THE_SCRIPTS))) return()
  is_noting_path <<- TRUE
  on.exit(is_noting_path <<- FALSE)
  path <- file.path(normalizePath(dirname(path), "/", FALSE), basename(path))
  if (any(startsWith(path, NOT_THE_SCRIPTS)) || path %in% touched) return()
  touched <<- c(touched, path)
  if (!path %in% names(stamps)) stamps[path] <<- stamp(path)
}

watch_files <- function() {
  # Every graphics device hands its file's name to the last.
  watched <- c(file = "base", gzfile = "base", bzfile = "base", xzfile = "base",
               path.expand = "base", checkIntFormat = "grDevices")
  for (name in names(watched)) {
    home <- homes_of(watched[[name]])[1L]
    f <- home[[1L]][[name]]
    if (is.null(f)) next
    rebind(name, prefixed(f, call_of(note_path, as.name(names(formals(f))[1L]))), home)
  }
}

# A connection may be written to long after it was opened, so every path is looked at again.
note_files <- function() {
  if (!length(stamps)) return(list())
  now <- stats::setNames(stamp(names(stamps)), names(stamps))
  changed <- names(now)[now != stamps & nzchar(now)]
  files <- list(read = setdiff(touched[nzchar(now[touched])], changed), written = changed)
  stamps <<- now
  touched <<- character()
  files
}
