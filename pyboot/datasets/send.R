# Sends a package's data set to pyboot/datasets/_from_r.py, bit for bit.
#
# The argument is a folder. Its file "request" holds the names of the data set and the package.
# The file "reply" gets a list with the `data`, or with the `names` that the package offers
# instead, or with nothing if the package is not installed.

folder <- commandArgs(trailingOnly = TRUE)[1]

find_data <- function(name, package) {
  if (!nzchar(system.file(package = package))) return(list())
  # An item is "name", or "name (file)" if its file holds several objects.
  items <- utils::data(package = package)$results[, "Item"]
  objects <- sub(" \\(.*", "", items)
  files <- sub(".* \\((.*)\\)$", "\\1", items)
  if (!name %in% c(objects, files)) return(list(names = objects))
  found <- new.env()
  utils::data(list = c(files[objects == name], name)[1], package = package, envir = found)
  list(data = if (name %in% ls(found)) found[[name]] else as.list(found, sorted = TRUE))
}

# A value is its type, its length, its elements, and then its attributes as a list with names.
send <- function(x, to) {
  put <- function(values) writeBin(values, to, endian = "little", useBytes = TRUE)
  if (inherits(x, "POSIXlt")) x <- as.POSIXct(x)
  if (isS4(x) || !typeof(x) %in% c("logical", "integer", "double", "character", "list")) x <- NULL
  kept <- attributes(x)
  kept <- kept[names(kept) %in% c("names", "class", "levels", "dim", "dimnames", "tsp", "row.names")]
  if (!is.null(kept$row.names)) kept$row.names <- as.character(kept$row.names)
  attributes(x) <- NULL
  put(typeof(x))
  put(length(x))
  if (is.character(x)) {
    put(is.na(x))
    put(enc2utf8(x))
  } else if (is.list(x)) {
    for (item in x) send(item, to)
  } else if (length(x)) {
    put(x)
  }
  put(length(kept))
  for (name in names(kept)) {
    put(name)
    send(kept[[name]], to)
  }
}

request <- readBin(file.path(folder, "request"), "character", 2)
reply <- file(file.path(folder, "reply"), "wb")
send(find_data(request[1], request[2]), reply)
close(reply)
