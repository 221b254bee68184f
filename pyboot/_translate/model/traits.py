"""The classes of objects, and what else sets a value apart from others of its shape."""

import enum


class Class(enum.Enum):
    """The class of an object. Its value names it in messages."""

    RUN = "run"
    INTERVALS = "set of intervals"
    CROSS_VALIDATION = "cross-validation"
    LM = "linear model"
    GLM = "generalized linear model"
    RLM = "robust model"
    NLS = "nonlinear model"
    COX = "Cox model"
    SURVREG = "parametric survival model"
    MULTIVARIATE = "multivariate fit"
    ORDINAL = "model of an ordered response"
    DISCRIMINANT = "discriminant analysis"
    STRATA = "fit with error strata"
    DISTRIBUTION = "fitted distribution"
    SUMMARY = "summary of a model"
    FAMILY = "family"
    CURVE = "survival curve"
    STATES = "curve of competing events"
    LOG_RANK = "log-rank test"
    LIFETIMES = "set of survival times"
    SERIES = "time series"  # only in the names of methods
    HOLT_WINTERS = "fit of HoltWinters()"
    ARIMA = "fit of arima()"
    AUTOREGRESSION = "fit of ar()"
    TEST = "test"
    PAIRWISE_TESTS = "set of pairwise tests"
    POWER = "calculation of power"
    DENSITY = "density"
    ECDF = "distribution function"
    INTERPOLANT = "function through points"
    HISTOGRAM = "histogram"
    COMPONENTS = "set of components"
    TREE = "tree of clusters"
    CLUSTERS = "set of clusters"
    INTEGRAL = "result of integration"
    MARKDOWN = "formatted table"
    PLOT = "ggplot"
    PLOT_PART = "part of a ggplot"
    ABOUT_R = "description of R"
    CONNECTION = "connection"
    CONDITION = "caught error"  # or warning; its traits say which
    # Any other result, of which only the fields are used.
    OTHER = "result"


# The objects that are functions of numbers.
CALLABLE = (Class.ECDF, Class.INTERPOLANT)


class Trait(enum.Flag):
    """What sets a value apart from others of its shape."""

    NONE = 0
    MAY_DROP = enum.auto()  # a matrix that R makes a vector if it proves to have one row
    SELDOM_DROPS = enum.auto()  # the same, but its rows were not chosen by their values
    MAY_BE_MATRIX = enum.auto()  # what sapply() makes of results whose lengths are not known
    MAY_REPEAT = enum.auto()  # its names may
    MAY_LACK = enum.auto()  # its names are those of the groups that happen to occur
    GROWS = enum.auto()  # a vector that began empty, and is filled past its end
    SIZED = enum.auto()  # a list that was made at its full length
    # A list with places that may never be filled; or a value that is None where it has not been.
    MAY_BE_UNSET = enum.auto()
    MAY_BE_ABSENT = enum.auto()  # such a value, or a column, that is seen to be lacking at times
    RAGGED = enum.auto()  # a vector whose length is seen to hang on the path taken, or on an item
    TRUE_OR_TEXT = enum.auto()  # the result of all.equal()
    ONE_OR_NULL = enum.auto()  # a vector that is empty on one path, and a single value on the other
    MAY_BE_ZERO = enum.auto()  # an argument that is 0 in some call
    OPTIONAL = enum.auto()  # text from the command line, of which there may be none
    CLOCK = enum.auto()  # the seconds that stand for Sys.time()
    SYMMETRIC = enum.auto()  # a matrix whose rows have the names of its columns
    # A DataFrame that stands for a matrix, one side of which has only numbers for labels.
    BARE_ROWS = enum.auto()
    BARE_COLUMNS = enum.auto()
    NAMES_DROPPED = enum.auto()  # an array that has names in R
    COUNTS = enum.auto()  # the result of table()
    DISTANCES = enum.auto()  # the result of dist()
    LEVEL = enum.auto()  # text that is an element of a factor in R
    SERIES = enum.auto()  # a time series, which is plotted as a line
    TIMED = enum.auto()  # a column or a table whose labels are its times
    TIBBLE = enum.auto()
    ROWWISE = enum.auto()  # a frame whose verbs see one row at a time
    UNSORTED = enum.auto()  # a frame whose groups come in the order of their first rows
    KEEPS_EMPTY = enum.auto()  # a frame of which each unused level is a group too
    # A frame whose further columns have no name that the script uses; a run with named outputs.
    NAMES_KNOWN = enum.auto()
    ASSUMED = enum.auto()  # of an unknown kind, which is taken to be the one that its uses need
    CODED = enum.auto()  # it has contrasts, or labels for its codes that are not known
    IN_DOUBT = enum.auto()  # a result's field that may not be R's, for the reason in its ``maker``
    COMPLEX = enum.auto()  # numbers that come from fft()
    PADDED = enum.auto()  # a frame whose row names R pads to one width
    PARTIAL = enum.auto()  # a list that has more parts in R
    MAY_BE_MESSAGE = enum.auto()  # a result or a frame, for which a handler may give a text
    # In place of its value it may hold an exception, which try() or tryCatch() has caught.
    MAY_BE_TRY_ERROR = enum.auto()
    MAY_BE_ERROR = enum.auto()
    MAY_BE_WARNING = enum.auto()


BARE_SIDES = Trait.BARE_ROWS | Trait.BARE_COLUMNS
MAY_BE_CAUGHT = Trait.MAY_BE_TRY_ERROR | Trait.MAY_BE_ERROR | Trait.MAY_BE_WARNING
