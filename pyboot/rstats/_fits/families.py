"""R's families, for `glm`."""

from ..._models.families import Family, make_family


def gaussian(link: str = "identity") -> Family:
    """Return the family for normal errors.

    R name: ``gaussian``.

    Parameters
    ----------
    link : str
        One of "logit", "probit", "cauchit", "cloglog", "identity", "log", "sqrt", "inverse" and
        "1/mu^2".

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.gaussian("log").link
    'log'
    """
    return make_family("gaussian", link)


def binomial(link: str = "logit") -> Family:
    """Return the family for successes among trials.

    R name: ``binomial``.

    Parameters
    ----------
    link : str
        As for `gaussian`.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.binomial("probit").link
    'probit'
    """
    return make_family("binomial", link)


def poisson(link: str = "log") -> Family:
    """Return the family for counts.

    R name: ``poisson``.

    Parameters
    ----------
    link : str
        As for `gaussian`.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.poisson("sqrt").link
    'sqrt'
    """
    return make_family("poisson", link)


def Gamma(link: str = "inverse") -> Family:
    """Return the family for positive responses with a constant coefficient of variation.

    R name: ``Gamma``.

    Parameters
    ----------
    link : str
        As for `gaussian`.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.Gamma("log").link
    'log'
    """
    return make_family("Gamma", link)


def inverse_gaussian(link: str = "1/mu^2") -> Family:
    """Return the family for positive responses whose variance grows as the mean cubed.

    R name: ``inverse.gaussian``.

    Parameters
    ----------
    link : str
        As for `gaussian`.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.inverse_gaussian("log").link
    'log'
    """
    return make_family("inverse.gaussian", link)


def quasibinomial(link: str = "logit") -> Family:
    """Return the family for proportions, with an estimated dispersion.

    R name: ``quasibinomial``.

    Parameters
    ----------
    link : str
        As for `gaussian`.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.quasibinomial("cloglog").link
    'cloglog'
    """
    return make_family("quasibinomial", link)


def quasipoisson(link: str = "log") -> Family:
    """Return the family for counts, with an estimated dispersion.

    R name: ``quasipoisson``.

    Parameters
    ----------
    link : str
        As for `gaussian`.

    Examples
    --------
    >>> from pyboot import rstats
    >>> rstats.quasipoisson("identity").link
    'identity'
    """
    return make_family("quasipoisson", link)


def quasi(link: str = "identity", variance: str = "constant") -> Family:
    """Return the family that is given by a link and a variance function alone.

    R name: ``quasi``.

    Parameters
    ----------
    link : str
        As for `gaussian`.
    variance : {"constant", "mu(1-mu)", "mu", "mu^2", "mu^3"}
        How the variance depends on the mean.

    Examples
    --------
    >>> from pyboot import rstats
    >>> float(rstats.quasi("log", "mu^2").variance(3.0))
    9.0
    """
    return make_family("quasi", link, variance)
