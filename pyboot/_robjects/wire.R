# Turns R's values into bytes, bit for bit, with nothing but base R. wire.py describes the format.

TYPES <- c("NULL", "logical", "integer", "double", "character", "list")
OPAQUE <- 6L; ELSEWHERE <- 7L
ATTRIBUTES <- c("names", "dim", "dimnames", "class", "levels", "row.names", "tsp", "tzone", "units",
                "contrasts", "conf.level")

bytes <- function(x) writeBin(x, raw(), endian = "little", useBytes = TRUE)

encode_strings <- function(x) {
  missing <- if (anyNA(x)) which(is.na(x)) else integer()
  x[missing] <- ""
  text <- bytes(enc2utf8(x))
  c(bytes(c(length(text), length(missing), missing - 1L)), text)
}

encode_attributes <- function(kept, each) {
  if (length(kept)) c(encode_strings(names(kept)), unlist(lapply(kept, each), use.names = FALSE))
}

# What is not sent is still described.
encode_opaque <- function(x, more = NULL, each = encode) {
  about <- list(type = typeof(x), class = oldClass(x))
  if (is.atomic(x) || is.list(x)) {
    about <- c(about, list(length = as.double(length(unclass(x))), dim = attr(x, "dim"),
                           levels = attr(x, "levels"), has_na = is.atomic(x) && anyNA(x)))
  }
  about <- c(lapply(about[lengths(about) > 0L], as.vector), more)
  c(bytes(c(OPAQUE, 0L, length(about))), encode_attributes(about, each))
}

encode_elsewhere <- function(offset) c(bytes(c(ELSEWHERE, 0L, 0L)), bytes(as.double(offset)))

# `each` encodes the items of a list, and attributes.
encode <- function(x, each = encode) {
  if (is.object(x) && inherits(x, "POSIXlt")) x <- as.POSIXct(x)
  kind <- match(typeof(x), TYPES) - 1L
  if (is.na(kind) || isS4(x)) return(encode_opaque(x))
  kept <- attributes(x)
  if (!is.null(kept)) {
    kept <- kept[names(kept) %in% ATTRIBUTES]
    if (!is.null(kept$row.names)) kept$row.names <- .row_names_info(x, 0L)  # 1:n in its short form
    attributes(x) <- NULL
  }
  c(bytes(c(kind, length(x), length(kept))),
    if (kind == 5L) unlist(lapply(x, each))
    else if (kind == 4L) encode_strings(x)
    else if (kind > 0L) bytes(x),
    encode_attributes(kept, each))
}
