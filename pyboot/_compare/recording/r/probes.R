# Noting the kinds of values at some calls, for migrate. It needs is_data(), and writes JSON.

probes <- strsplit(told("probes"), "\t", fixed = TRUE)  # a statement's number, a path, a variable
visits <- integer(length(probes))
samples <- vector("list", length(probes))
is_visible <- has_drawn <- logical(length(probes))
assignments <- character()
FIRST_VISITS <- 20L; LATER_EVERY <- 64L; MOST_SAMPLES <- 8L; MOST_ITEMS <- 1000L

json_text <- function(x) {
  if (!length(x)) return("[]")
  letters <- lapply(enc2utf8(as.character(x)), function(text) utf8ToInt(if (is.na(text)) "" else text))
  escaped <- vapply(letters, function(codes) {
    codes <- codes[!is.na(codes)]
    plain <- intToUtf8(codes, multiple = TRUE)
    paste(ifelse(codes < 32L | codes %in% c(34L, 92L), sprintf("\\u%04x", codes), plain), collapse = "")
  }, "")
  json_list(paste0('"', escaped, '"'))
}
json_list <- function(parts) paste0("[", paste(parts, collapse = ","), "]")
json_flag <- function(x) if (x) "true" else "false"

# Lengths count only as none, one or more, so that a loop gives few different kinds.
json_kind <- function(x, is_plain = TRUE) {
  dims <- if (is_plain && length(dim(x)) > 1L) c(min(nrow(x), 2L), dim(x)[-1L])
  is_list <- is_plain && is.list(x)
  items <- if (is_list) vapply(unclass(x)[seq_len(min(length(x), MOST_ITEMS))], json_kind, "")
  if (is_list && is.null(names(x))) items <- unique(items)
  sprintf(
    '{"type":"%s","classes":%s,"length":%d,"dims":%s,"names":%s,"has_sides":%s,"has_na":%s,"items":%s}',
    typeof(x), json_text(oldClass(x)), if (is_list) length(items) else if (is_plain) min(length(x), 2L) else 0L,
    json_list(dims), json_text(if (is_list) names(x) else if (is_plain && !is.null(names(x))) "name"),
    json_flag(is_plain && is.matrix(x) && !is.null(dimnames(x))),
    json_flag(is_plain && is.atomic(x) && anyNA(x)), json_list(items)
  )
}

# Some values would be data but for an attribute, such as what na.omit() has dropped.
plainer <- function(x) {
  if (is.data.frame(x)) {
    is_simple <- all(oldClass(x) %in% c("data.frame", "tbl_df", "tbl", "spec_tbl_df"))
    if (is_simple && is.null(attr(x, "terms"))) list(form = "frame", value = x[TRUE])
  } else if (is.atomic(x) && !is.object(x) && all(names(attributes(x)) %in% DISPENSABLE)) {
    if (is.matrix(x)) list(form = "matrix", value = x[, , drop = FALSE]) else
      if (is.null(dim(x))) list(form = "vector", value = c(x))
  }
}
DISPENSABLE <- c("names", "dim", "dimnames", "na.action", "label", "assign", "contrasts")

json_sample <- function(x) {
  found <- if (is_data(x)) list(form = "data", value = x) else plainer(x)
  is_plain <- !is.null(found) && (found$form == "data" || is_data(found$value)) &&
    !(is.list(x) && length(x) > MOST_ITEMS)
  reads <- if (typeof(x) == "closure" && !isNamespace(environment(x))) unique(all.names(body(x)))
  sprintf('{"form":"%s","kind":%s,"reads":%s}', if (is_plain) found$form else "handle",
          json_kind(if (is_plain) found$value else x, is_plain), json_text(reads))
}

probe <- function(id, value) {
  count <- visits[id] <<- visits[id] + 1L
  if (count > FIRST_VISITS && count %% LATER_EVERY != 0L) return(value)
  before <- globalenv()$.Random.seed
  outcome <- withVisible(value)
  name <- probes[[id]][3L]
  noted <- if (is.na(name)) outcome$value else get0(name, parent.frame())
  if (length(samples[[id]]) < MOST_SAMPLES) samples[[id]] <<- union(samples[[id]], json_sample(noted))
  is_visible[id] <<- is_visible[id] || outcome$visible
  has_drawn[id] <<- has_drawn[id] || !identical(before, globalenv()$.Random.seed)
  if (outcome$visible) outcome$value else invisible(outcome$value)
}

# A worker that the script starts has no such option, and runs the call as it is.
PROBING <- quote(getOption("pyboot.probe", function(id, value) value))
statement_of_probe <- as.integer(vapply(probes, `[`, "", 1L))

with_probes <- function(code, ordinal) {
  for (id in which(statement_of_probe == ordinal)) {
    path <- as.integer(strsplit(probes[[id]][2L], " ", fixed = TRUE)[[1L]])
    code[[path]] <- as.call(list(PROBING, id, code[[path]]))
  }
  code
}

note_assigned <- function(ordinal, names) {
  noted <- vapply(names, function(name) json_sample(globalenv()[[name]]), "")
  assignments <<- c(assignments, sprintf("[%d,%s,%s]", ordinal, json_text(names), json_list(noted)))
}

home_of <- function(name) {
  f <- get0(name, globalenv(), mode = "function")
  home <- if (is.null(f)) "" else if (is.primitive(f)) "base" else environmentName(topenv(environment(f)))
  if (home == "R_GlobalEnv") "" else home
}

write_probes <- function() {
  seen <- sprintf("[%s,%s,%s,%s]", vapply(samples, json_list, ""), vapply(is_visible, json_flag, ""),
                  vapply(has_drawn, json_flag, ""), vapply(visits > 0L, json_flag, ""))
  called <- told("called")
  output <- open_file(file.path(folder, "seen"), "wb")
  on.exit(close(output))
  writeLines(useBytes = TRUE, con = output, sprintf(
    '{"probes":%s,"assigned":%s,"called":%s,"homes":%s}', json_list(seen), json_list(assignments),
    json_text(called), json_text(vapply(called, home_of, ""))
  ))
}

options(pyboot.probe = probe)
