# Sends a package's data set to pyboot/datasets/_from_r.py, bit for bit.
#
# The argument is a folder with wire.R, and "request": the names of the data set and the package.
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

request <- readBin(file.path(folder, "request"), "character", 2)
source(file.path(folder, "wire.R"))
writeBin(encode(find_data(request[1], request[2])), file.path(folder, "reply"))
