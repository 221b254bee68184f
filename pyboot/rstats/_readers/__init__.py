"""R's readers of files, and the steps by which they turn a file into columns."""
