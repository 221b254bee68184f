"""in_r in a running program: scope, stream, output, errors, functions, handles and workers."""

import copy
import gc
import os
import pickle
import signal
import sys
import threading
import warnings
import weakref
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from pyboot import BootError, BootWarning, StatisticError, boot, rstats, set_seed
from pyboot._random.stream import current_stream
from pyboot.interop import in_r

X = np.array([3.0, 1.0, 4.0, 1.5, 9.0, 2.0, 6.0])


@pytest.fixture(autouse=True)
def tidy_r(r, tmp_path, monkeypatch):
    """Leave R's variables, packages and options as they were."""
    monkeypatch.chdir(tmp_path)
    before = in_r("list(as.list(globalenv()), search(), options('digits', 'warn'), identity)")
    yield
    in_r(
        "rm(list = ls(globalenv()), envir = globalenv()); list2env(was[[1]], globalenv())\n"
        "lapply(setdiff(search(), was[[2]]), detach, character.only = TRUE); options(was[[3]])",
        was=before,
    )


def from_r(r, source):
    """Evaluate without in_r."""
    return np.array(r(source))


# Scope


def test_assignments_persist_and_values_do_not():
    in_r("given <- 'global'")
    assert in_r("given <- given + 1; made <- given * 2; made", given=1.0, other=0) == 4
    assert in_r("list(given, made, exists('other'))") == ["global", 4, False]


def test_a_closure_keeps_its_values_and_sees_later_globals():
    in_r("k <- 1; f <- function() k + given; model <- y ~ given", given=10.0)
    in_r("k <- 2; given <- 0")
    assert in_r("c(f(), get('given', environment(model)))").tolist() == [12, 10]


def test_a_function_called_in_a_loop_sees_what_the_loop_assigns():
    in_r("add <- function() total <<- total + k")
    assert in_r("{ total <- 0; for (k in cbind(ks)[, 1]) add(); total }", ks=[1, 2, 4]) == 7


def test_assignments_that_the_text_hides_persist():
    # R is shared with other tests, which may have left common names in it.
    code = "if (!exists('unmet')) unmet <- v; assign('hidden', unmet); data(women); 1"
    assert in_r(code, v=2) == 1
    assert in_r("c(unmet, hidden, exists('women', inherits = FALSE))").tolist() == [2, 2, 1]


def test_packages_dispatch_to_methods_that_the_code_defines():
    code = (
        "coef.mine <- function(x, ...) c(a = v); vcov.mine <- function(x, ...) cbind(a = c(a = 1))"
    )
    in_r(code, v=2.0)
    assert in_r("mean(confint.default(structure(1, class = 'mine')))") == pytest.approx(2)


def test_any_name_can_be_given():
    assert in_r("my.data + code + `a b`", **{"my.data": 1, "code": 2, "a b": 4}) == 7


def test_data_table_changes_a_handle_in_place():
    table = in_r("library(data.table); data.table(g = c(1, 1, 2), x = 1:3)")
    in_r("d[, m := sum(x), by = g]", d=table)
    assert in_r("d$m", d=table).tolist() == [3, 3, 3]


# The stream


@pytest.mark.parametrize("kind", ["Mersenne-Twister", "L'Ecuyer-CMRG"])
@pytest.mark.parametrize("sampler", ["Rejection", "Rounding"])
@pytest.mark.parametrize("seeder", ["Python", "R"])
def test_both_draw_from_one_stream(r, kind, sampler, seeder):
    seeding = f'suppressWarnings(set.seed(5, "{kind}", sample.kind = "{sampler}"))'
    expected = from_r(r, f"{seeding}; c(runif(2), rnorm(700), sample(9), sample(9), rexp(1))")
    if seeder == "R":
        in_r(seeding)
    else:
        set_seed(5, kind, sampler)
    ours = [rstats.runif(2), in_r("rnorm(700)"), rstats.sample(range(1, 10)), in_r("sample(9)")]
    np.testing.assert_array_equal(np.hstack([*ours, rstats.rexp(1)]), expected)


def test_a_seeded_run_that_draws_in_r_is_rs_and_leaves_the_shared_stream(r):
    r("x <- c(3, 1, 4, 1.5, 9, 2, 6); set.seed(7)")
    expected = from_r(r, "boot(x, function(x, i) median(x[i]) + rnorm(1) + runif(1), 200)$t")
    before = current_stream().state()

    def noisy(x, i):
        return in_r("median(x) + rnorm(1)", x=x[i]) + rstats.runif(1)

    np.testing.assert_array_equal(boot(X, noisy, R=200, seed=7).t, expected)
    np.testing.assert_array_equal(current_stream().state(), before)


def test_draws_before_an_error_count(r):
    expected = from_r(r, "set.seed(1); runif(2)")[1]
    with pytest.raises(BootError):
        in_r("runif(1); stop()")
    assert rstats.runif(1) == expected


def test_a_request_that_r_cannot_read_leaves_the_stream(r):
    expected = from_r(r, "set.seed(1); runif(3)")[2]
    in_r("runif(1)")
    rstats.runif(1)
    with pytest.raises(BootError, match="nul"):
        in_r("x", x="a\0b")
    assert rstats.runif(1) == expected


@pytest.mark.parametrize("choice", ["'Wichmann-Hill'", "normal.kind = 'Box-Muller'"])
def test_a_generator_that_cannot_be_shared_is_refused(r, choice):
    expected = from_r(r, "set.seed(1); rnorm(1)")
    with pytest.raises(BootError, match="cannot share"):
        in_r(f"RNGkind({choice})")
    assert in_r("rnorm(1)") == expected


@pytest.mark.parametrize("source", ["as.matrix(women)", "dplyr::as_tibble(women)", "boot::city"])
def test_a_statistic_sends_the_data_as_they_came(source):
    def same(d, i):
        return in_r(f"identical(e, ({source})[i + 1, ])", e=d.iloc[i], i=i)

    assert boot(in_r(source), same, R=3).t.all()


def test_a_bootstrap_of_lmer_is_rs(r):
    in_r("suppressMessages(library(lme4))")
    fit = "suppressMessages(lmer(Reaction ~ Days + (1 | Subject), data = e))"
    run = f"boot(sleepstudy, function(d, i) {{ e <- d[i, ]; fixef({fit})[2] + rnorm(1) }}, 5)"
    expected = from_r(r, f"set.seed(1); c({run}$t, runif(1))")

    def slope(d, i):
        return in_r("fixef(fit) + rnorm(1)", fit=in_r(fit, e=d.iloc[i]))["Days"]

    ours = boot(in_r("sleepstudy"), slope, R=5).t
    np.testing.assert_allclose(np.append(ours, rstats.runif(1)), expected, rtol=1e-10)


def test_every_replicate_calls_r():
    in_r("calls <- 0")
    run = boot(X, lambda x, i: x[i].mean() + in_r("calls <- calls + 1") * 0, R=2000)
    assert in_r("calls") > len(run.t)


# Output, warnings and errors


def test_output_goes_to_pythons_streams_in_order(capsys, monkeypatch):
    assert in_r("print(1); message('é'); 2") == 2
    assert capsys.readouterr() == ("[1] 1\n", "é\n")
    monkeypatch.setattr(sys, "stderr", sys.stdout)
    in_r("cat('a'); message('b'); f(); cat('d')", f=lambda: print("c"))
    assert capsys.readouterr().out == "ab\nc\nd"


def test_r_runs_as_under_rscript():
    assert in_r("interactive()") is False


def test_warnings_point_at_the_call_and_obey_rs_option():
    with pytest.warns(BootWarning, match=r"^NaNs produced.*log\(-1\)") as caught:
        in_r("log(-1)")
    assert caught[0].filename == __file__
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        in_r("options(warn = -1); log(-1)")
    with pytest.raises(BootError, match="NaNs produced"):
        in_r("options(warn = 2); log(-1)")


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("stop('no luck')", r"`stop\('no luck'\)`: no luck$"),
        ("solve(diag(0, 2))", r"`solve\(diag\(0, 2\)\)`: in solve.default.*singular"),
        ("1 +* 2", r"2`: <text>:1:4: unexpected '\*'"),
        ("1\r\nstop('second line')", "second line$"),
        ("invokeRestart('abort')", "abandoned the call.*invokeRestart"),
        ("library(absentpkg)", r'install.packages\("absentpkg"\)'),
        ("absentpkg::f()", r'install.packages\("absentpkg"\)'),
        ("f <- function() f(); f()", "nested too deeply|stack"),
        (5, "code must be R source"),
    ],
)
def test_errors_name_the_code(code, message, capsys):
    with pytest.raises(BootError, match=message):
        in_r(code)
    assert capsys.readouterr() == ("", "")
    assert in_r("1 + 1") == 2


def test_an_error_in_a_statistic_is_the_runs():
    with pytest.raises(StatisticError, match="tied"):
        boot(X, lambda x, i: in_r("if (anyDuplicated(i)) stop('tied') else 1", i=i), R=9)


def test_quit_is_pythons_exit():
    with pytest.raises(SystemExit) as leaving:
        in_r("try(quit(status = 3))")
    assert leaving.value.code == 3


@pytest.mark.skipif(sys.platform == "win32", reason="a process cannot send itself Ctrl-C")
@pytest.mark.parametrize(
    "code", ["repeat try(1)", "Sys.sleep(60)", "repeat cat('')", "repeat try(f())"]
)
def test_ctrl_c_stops_r(code, capsys):
    timer = threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT))
    with pytest.raises(KeyboardInterrupt):
        in_r(f"start(); {code}", start=timer.start, f=lambda: sum(range(10**5)))
    assert in_r("for (k in 1:1e4) k; 1") == 1
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    assert capsys.readouterr().err == ""


def test_threads_take_turns():
    with ThreadPoolExecutor(3) as pool:
        sums = list(pool.map(lambda n: in_r("sum(seq_len(n))", n=n), range(60)))
    assert sums == [n * (n + 1) // 2 for n in range(60)]


# Python's functions


def test_r_optimises_a_python_function(r):
    expected = from_r(r, "optim(c(0, 0), function(p) sum((p - 1:2)^2))$par")
    found = in_r("optim(c(0, 0), f, to = 1:2)", f=lambda p, to: ((p - to) ** 2).sum())
    np.testing.assert_array_equal(found["par"], expected)


def test_a_function_gets_handles_and_python_names():
    def f(fit, na_rm, lambda_):
        return [in_r("nobs(fit)", fit=fit), na_rm, lambda_]

    assert in_r("f(lm(height ~ 1, women), na.rm = 2L, lambda = 3L)", f=f).tolist() == [15, 2, 3]


def test_a_function_shares_the_stream(r):
    expected = from_r(r, "set.seed(1); runif(7)")
    drawn = in_r(
        "c(sapply(1:2, \\(k) f(runif(1))))", f=lambda u: [u, *rstats.runif(1), in_r("runif(1)")]
    )
    np.testing.assert_array_equal([*drawn, *rstats.runif(1)], expected)


def test_a_functions_exception_is_an_error_in_r_and_itself_in_python():
    assert "ZeroDivisionError" in in_r("tryCatch(f(), error = conditionMessage)", f=lambda: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        in_r("sapply(0, f)", f=lambda x: 1 / x)


def test_a_function_lives_as_long_as_r_holds_it():
    def double(x):
        return 2 * x

    alive = weakref.ref(double)
    in_r("kept <- f; NULL", f=double)
    del double
    assert in_r("gc(); kept(2)") == 4
    in_r("rm(kept); gc(); NULL")
    gc.collect()
    assert alive() is None


# Handles


@pytest.mark.parametrize("source", ["summary(lm(mpg ~ wt, mtcars))", "Nile", "getClass('numeric')"])
def test_a_handle_prints_as_in_r(r, source, capsys):
    handle = in_r(source)
    assert capsys.readouterr().out == ""
    assert str(handle) == repr(handle) == "\n".join(r(f"capture.output(print({source}))"))


def test_a_handle_is_not_taken_for_true():
    with pytest.raises(TypeError, match=r'class "flag".*as.vector'):
        bool(in_r("structure(FALSE, class = 'flag')"))


def test_handles_are_released():
    in_r("freed <- 0; count <- function(e) freed <<- freed + 1")
    handles = [in_r("local({ reg.finalizer(environment(), count); environment() })") for _ in X]
    survivor = copy.copy(handles[0])
    assert in_r("gc(); freed") == 0
    del handles
    assert in_r("gc(); freed") == len(X) - 1
    others = [in_r("y ~ x") for _ in X]
    assert in_r("is.environment(e) && is.call(f[[1]])", e=survivor, f=others)
    del survivor
    assert in_r("gc(); freed") == len(X)


def test_a_pickled_handle_keeps_its_values_and_functions():
    handle = in_r("function(x) f(x) + k", f=np.sqrt, k=1.0)
    restored = pickle.loads(pickle.dumps(pickle.loads(pickle.dumps(handle))))
    assert in_r("g(9)", g=restored) == 4


# Plots


def test_plots_leave_only_the_files_that_the_code_asks_for(tmp_path):
    in_r("plot(1:3); plot(lm(mpg ~ wt, mtcars))")
    in_r("png(file)", file="own.png")
    print(in_r("lattice::xyplot(mpg ~ wt, mtcars)"))
    in_r("graphics.off()")
    assert os.listdir(tmp_path) == ["own.png"]


# Workers


def test_workers_have_the_callers_session():
    in_r("library(splines); options(digits = 3); attach(list(shift = 1), name = 'mine')")
    in_r("size <- function(x) UseMethod('size'); size.default <- function(x) f(x)", f=np.mean)
    model = in_r("y ~ ns(x, df)", df=2)

    def statistic(x, i):
        code = "c(size(x) + shift, getOption('digits'), ncol(model.matrix(m, list(x = x, y = x))))"
        return *in_r(code, x=x[i] + np.arange(7) / 9, m=model), in_r("Sys.getpid()")

    for change in ("NULL", "shift <- 5; options(digits = 4)"):  # the second run reuses the workers
        in_r(change)
        serial = boot(X, statistic, R=12, seed=1)
        shared = boot(X, statistic, R=12, seed=1, parallel="multicore", ncpus=2)
        np.testing.assert_array_equal(shared.t[:, :3], serial.t[:, :3])
        assert os.getpid() not in shared.t[:, 3]
