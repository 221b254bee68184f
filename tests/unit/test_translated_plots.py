"""What translated plots draw."""

import numpy as np
import pytest

from pyboot import BootError, datasets, rstats
from pyboot.interop import translate

plt = pytest.importorskip("matplotlib.pyplot")
to_hex = pytest.importorskip("matplotlib.colors").to_hex
RED = "#df536b"  # the second colour of R's palette


@pytest.fixture(autouse=True)
def closed_figures():
    plt.close("all")
    yield
    plt.close("all")


def drawn(script):
    """Run a translation that has no mark, and return the axes of each figure."""
    translation = translate(script)
    assert not translation.gaps
    exec(translation.code.removesuffix("plt.show()\n"), {})
    return [plt.figure(number).axes for number in plt.get_fignums()]


MATHEMATICS = {
    "expression(hat(theta)^'*')": r"$\hat{\theta}^{*}$",
    "expression(bar(x)[1] - bar(x)[2])": "$\\bar{x}_{1}$ \N{MINUS SIGN} $\\bar{x}_{2}$",
    "expression(paste('Density of ', sigma^2, ' in $'))": r"Density of $\sigma^{2}$ in \$",
    "expression(beta[0]^2 * x)": r"$\beta_{0}^{2}x$",
    "expression(x[i][j])": "${x_{i}}_{j}$",
    "expression(mu * x ~~ 'per cent')": r"$\mu x$  per cent",
    "expression(frac(SS['95% CI'], sqrt(n)))": r"$\frac{\text{SS}_{\text{95% CI}}}{\sqrt{n}}$",
    "expression(F[n](x) %+-% 2)": "$F_{n}(x)$ ± 2",
    "bquote(rho == .(round(k / 3, 2)))": r"$\rho$ = 0.67",
    "bquote(chi[.(k)]^2)": r"$\chi_{\text{2}}^{2}$",
    "substitute(lambda == v, list(v = k / 3))": r"$\lambda$ = 0.6666667",
    r"TeX('95\\% of $\\hat{p} \\le 1$')": r"95% of $\hat{p} \leq 1$",
    r"latex2exp::TeX(paste('\\alpha =', k))": r"$\alpha$ = 2",
    "'from $1 to $2'": r"from \$1 to \$2",
}


def test_mathematics_in_labels_becomes_mathtext_that_can_be_set():
    figures = drawn("k <- 2\n" + "\n".join(f"plot(1:2, main = {r})" for r in MATHEMATICS))
    assert [axes[0].get_title() for axes in figures] == list(MATHEMATICS.values())
    for (ax,) in figures:
        assert ax.title.get_window_extent().width > 0


@pytest.mark.parametrize("label", ["expression(a %subset% b)", r"TeX('$\\unheard{x}$')"])
def test_a_label_that_cannot_be_set_is_marked_and_the_plot_stands(label):
    translation = translate(f"plot(1:2, main = {label})")
    assert "in a label" in translation.gaps[0].reason
    assert "\nplt.plot(" in translation.code


def test_each_point_and_line_has_its_own_looks():
    (scatter,), (lines,) = drawn(
        "g <- factor(c('b', 'a', 'b')); plot(1:3, col = g, pch = 19)\n"
        "plot(NULL, xlim = c(0, 4)); shades <- c('gray40', 'green')\n"
        "segments(1:3, 0, y1 = 4:6, col = shades, lty = 1:3)"
    )
    assert list(map(to_hex, scatter.collections[0].get_facecolor())) == [RED, "#000000", RED]
    assert [to_hex(line.get_color()) for line in lines.lines] == ["#666666", "#00ff00", "#666666"]
    assert [line.get_linestyle() for line in lines.lines] == ["-", "--", ":"]
    assert lines.lines[2].get_xydata().tolist() == [[3, 0], [3, 6]]


def test_a_legend_has_a_key_for_each_label():
    ((ax,),) = drawn("plot(1:3); legend('top', legend = 1:5 / 2, col = 1:2, lty = 2)")
    legend = ax.get_legend()
    assert [text.get_text() for text in legend.texts] == ["0.5", "1", "1.5", "2", "2.5"]
    assert [to_hex(key.get_color()) for key in legend.legend_handles][2:4] == ["#000000", RED]


def test_a_line_through_the_origin_has_the_one_coefficient_as_its_slope():
    ((ax,),) = drawn(
        "x <- 1:3; y <- 2 * x; plot(x, y)\nabline(lm(y ~ x - 1)); abline(lm(y + 1 ~ x))"
    )
    ends = [(*line.get_xy1(), line.get_slope()) for line in ax.lines[1:]]
    np.testing.assert_allclose(ends, [(0, 0, 2), (0, 1, 2)])


def test_pages_fill_in_order_and_have_no_empty_panels():
    figures = drawn("par(mfcol = c(2, 2)); for (k in 1:6) hist(1:9); par(mfrow = c(1, 1)); plot(1)")
    assert list(map(len, figures)) == [4, 2, 1]
    assert [ax.get_subplotspec().num1 for ax in figures[0]] == [0, 2, 1, 3]


def test_a_page_that_was_closed_is_not_drawn_on():
    panels = rstats.layout([[1, 2]])
    first = next(panels)
    plt.close("all")
    plt.figure()
    assert next(panels).figure not in (first.figure, plt.figure(1))


def test_each_chunk_starts_with_a_whole_page():
    text = "```{r}\npar(mfrow = c(1, 2)); plot(1)\n```\n\n```{r}\nplot(2)\n```\n"
    assert translate(text, document=True).code.count("next(panels)") == 1


def test_a_plot_does_without_a_look_that_is_not_understood_unless_that_may_draw():
    translation = translate("plot(1:3, col = terrain.colors(3))")
    assert "the plot lacks its setting col" in translation.gaps[0].reason
    assert "\nplt.plot(" in translation.code
    assert "may draw" in translate("f <- function() mystery(); plot(1:3, cex = f())").code
    assert "rstats.jitter(" in translate("plot(1:3, cex = jitter(1:3))").code


def test_a_fit_names_its_most_extreme_cases():
    cars = datasets.load("cars")
    (ax,) = rstats.lm("dist ~ speed", cars).plot(1)
    assert sorted(text.get_text() for text in ax.texts) == ["23", "35", "49"]  # as in R's plot


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: rstats.hist([np.nan]), "x must hold a finite value"),
        (lambda: rstats.hist([1, 9], [0, 5]), "some 'x' not counted: breaks run from 0 to 5"),
        (lambda: rstats.hist([1, 9], 0), "breaks must be a number of cells"),
        (lambda: rstats.hist([1, 9], col="reed"), "col must hold R's colours; got 'reed'"),
        (lambda: rstats.barplot([1, 2], names_arg=["a"]), "names_arg must hold 2 names; got 1"),
        (lambda: rstats.boxplot({"a": []}), "x must hold a finite value"),
        (lambda: rstats.layout([[1, 3]]), "numbers the panels from 1, with no gap"),
        (lambda: rstats.lm("dist ~ speed", datasets.load("cars")).plot(7), "from 1 to 6"),
    ],
)
def test_bad_input_is_refused_before_a_figure_is_made(call, message):
    with pytest.raises(BootError, match=message):
        call()
    assert not plt.get_fignums()


def test_a_time_series_is_a_line():
    figures = drawn("plot(log(lynx)); plot(ts(1:5)); plot(1:5)")
    assert [ax.lines[0].get_linestyle() for (ax,) in figures] == ["-", "-", "None"]
