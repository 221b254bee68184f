# Reading numbers, names and delimited text.

set.seed(1)
digits <- function(n, k) vapply(seq_len(n), function(i) paste(sample(0:9, k, TRUE), collapse = ""), "")
texts <- c(
  # R's doubles for these are not the nearest ones.
  "0.005754", "-0.002877", "0.011227", "0.022454", "0.023859",
  paste0(digits(40, 2), ".", digits(40, 15), "e", sample(-40:40, 40)),
  paste0(digits(30, 19), "e", sample(-280:280, 30)),
  paste0(digits(30, 12), ".", digits(30, 20)),
  paste0(digits(30, 1), ".", digits(30, 16), "e-", 296:325),
  "1.7976931348623157e308", "1.7976931348623158e308", "1e5000", "0e5000", "1e-99999999999", "-0",
  " 5. ", "+.5", "1E+2", "0x1A", "0x1.8p-3", "0x1.23456789abcdef123p4", "0x1p-1074", "-inf",
  "Infinity", "NaN"
)
record("numbers", list(texts = texts, hex = sprintf("%a", as.numeric(texts))))
others <- c("", ".", "1e", "1e+", "1d3", "1L", "1_0", "e5", "--1", "1e5.0", "1 2", "0x", "\uff11")
stopifnot(is.na(suppressWarnings(as.numeric(others))))
record("not numbers", others)

names <- c("a b", "a.b", "a.b", "", "", "X", "_a", ".1", ".a", "...", "..1", "if", "NA", "a.b.1",
           "in", "2nd", "gr\u00f6\u00dfe", "m\u00b2", "%", "TRUE", "T", "a_1")
record("names", list(given = names, made = make.names(names), unique = make.names(names, TRUE)))

case <- function(name, reader, text, ...) {
  frame <- suppressWarnings(match.fun(reader)(text = text, ...))
  columns <- lapply(unname(as.list(frame)), function(x) {
    values <- if (is.double(x) && !is.object(x)) sprintf("%a", x) else as.character(x)
    list(class = class(x)[1], values = I(values), missing = I(is.na(x)), levels = I(c(levels(x), character())))
  })
  record(name, list(reader = reader, text = text, arguments = list(...), names = I(names(frame)),
                    rows = I(rownames(frame)), columns = columns))
}

mixed <- paste(
  "id,dose (mg),2nd,,ok,ok,note,big",
  "1,0.005754,7,a,T,TRUE,None,2147483647",
  "2,NA,,B,F,NA,n/a,2147483648",
  "3,1e3,-9,b,FALSE,,,0x10",
  '4, 2.5 ,+3,"NA",TRUE,F,"x, ""y""",Inf', sep = "\n")
case("types and names", "read.csv", mixed)
case("factors", "read.csv", "g,n\nb,1\n,2\nNA,3\n10,4\n9,5", stringsAsFactors = TRUE)
case("as is by name", "read.csv", "g,h\nb,x\na,y", as.is = "h")
case("as is by number", "read.csv", "g,h\nb,x\na,y", as.is = 1)
case("names unchecked", "read.csv", mixed, check.names = FALSE, tryLogical = FALSE)
case("other missing values", "read.csv", mixed, na.strings = c("None", "-9", "", "NA"))
case("NA as text", "read.csv", "a,b\nNA,-99\nx,1", na.strings = -99)
case("words that are not logical", "read.csv", "a,b,c,d,e\ntrue,t,T,NAN,1 \nfalse,f,1,1,2")
case("row names by number", "read.csv", mixed, row.names = 7, nrows = 2)
case("row names by name", "read.csv", "x,id\n1,10\n2,30", row.names = "id")
case("row names given", "read.csv", "x\n1\n2", row.names = c("u", "v"))
case("row names of write.csv", "read.csv", '"","x"\n"1",5\n"2",6', row.names = 1)
case("short header", "read.csv", "a,b\nr1,1,2\nr2,3,4")
case("short header of one name", "read.csv", "a\nr1,1\nr2,3")
case("short header above exponents", "read.csv", "a\nr1,2e3\nr2,3")
case("classes", "read.csv", "a,b,c,d,e,f,g\n01,10, true,1,2020-01-31,x,7\n2,9,F,,NA,y,8",
     colClasses = c("character", "factor", "logical", "numeric", "Date", "NULL", "integer"))
case("one class", "read.csv", "a,b\n01,2", colClasses = "character")
case("no header", "read.csv", "1,a\n2,b,3", header = FALSE)
case("column names", "read.csv", "a,b\n1,2", col.names = c("x y", "z"))
case("only a header", "read.csv", "a,b")
case("short rows", "read.csv", "a,b,c\n1,2\n3,4,x\n\n5,6,y")
case("blank lines kept", "read.csv", "a\n1\n\n3", blank.lines.skip = FALSE)
case("spaces", "read.csv", ' a ," b "\n x , "y" \nz,w')
case("spaces stripped", "read.csv", ' a ," b "\n " x " , y \n NA ,z', strip.white = TRUE)
case("quotes", "read.csv", 'a,b\nx"y,z"w,2\n"two\nlines",3\nO\'Brien,4\n#5,5')
case("no quotes", "read.csv", 'a,b\n5" pipe,2', quote = "")
case("skip and comments", "read.csv", 'Title\na,b\n1,x#y\n#z\n3,"#"', skip = 1, comment.char = "#")
case("flush", "read.csv", paste0("a,b\n", strrep("1,2\n", 5), "3,4,5"), flush = TRUE)
case("long numerals", "read.csv", "a,b\n9007199254740992,9007199254740991", numerals = "no.loss")
case("escapes", "read.csv", "a,b\nx\\ty,\\x41\\101", allowEscapes = TRUE)
case("one column of prose", "read.csv", "full name\nAnn Lee\nBo Yu")
case("text in the first row", "read.csv", "a,b\nNone,n/a\n1,2\n3,4\n5,6")
case("years as names", "read.csv", "place,2019,2020\nx,1,2\ny,3,4")
case("decimal commas", "read.csv2", "a;b;c\n0,005754;1;x,y\n-1,5e2;NA;z")
case("one column of decimal commas", "read.csv2", "a\n1,5\n2,5")
case("white space", "read.table", "# note\n 1\t a  'b c'\n\n2 O'Brien \"d\\\"e\" # more")
case("names read as data", "read.table", "x y\n1 2")
case("header found", "read.table", 'x y\n"a b" 1 2\nc 3 4')
case("tabs", "read.table", "x\ty z\n1\tp q\n\tr", sep = "\t", header = TRUE)
case("filled", "read.table", "1 a\n2 b 3\n4 c", header = FALSE, fill = TRUE)
