"""Results that users have saved must open, whole, in every later release."""

import copy
import pickle
import pkgutil
import re
import subprocess
import sys
import threading
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from pyboot import BootError, BootWarning, boot, boot_array, boot_ci, empinf, estimators, extend
from pyboot._record import stored as _stored
from tests.contracts.public import public_names
from tests.contracts.stored import write_text_strata
from tests.contracts.stored.write import other_results, results

FIXTURES = Path(__file__).parent / "stored"
HOURS = np.array([3.0, 5, 7, 18, 43, 85, 91, 98, 100, 130, 230, 487])


@pytest.fixture(scope="module", params=range(1, _stored.FORMAT_VERSION + 1))
def stored(request):
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*bytecode of Python")
        return pickle.loads((FIXTURES / f"format-{request.param}.pickle").read_bytes())


def test_a_stored_run_gives_rs_figures(stored):
    b = stored["city"]
    assert "t1* 1.520312 0.04570066   0.2190581" in str(b)
    assert b.kwargs == {"k": 1}
    for ci in (stored["city intervals"], boot_ci(b, type=["norm", "basic", "perc", "bca"])):
        assert "( 1.263,  2.110 )   ( 1.264,  2.117 )" in str(ci)


@pytest.mark.filterwarnings("ignore::pyboot.DiffersFromR")
def test_every_kind_of_stored_run_is_whole(stored):
    for name, fresh in results().items():
        b = stored[name]
        assert vars(b).keys() == vars(fresh).keys(), name
        if name == "city intervals":
            continue
        assert str(b).split("Call:")[0] == str(fresh).split("Call:")[0], name
        np.testing.assert_allclose(b.t, fresh.t, rtol=1e-12, err_msg=name)
        if b.sim not in ("parametric", "cond"):
            np.testing.assert_array_equal(boot_array(b), boot_array(fresh), err_msg=name)
        if not any(isinstance(f, _stored.Unavailable) for f in (b.statistic, b.ran_gen)):
            more = [extend(run, 3, seed=2).t for run in (b, fresh)]
            np.testing.assert_allclose(*more, rtol=1e-12, err_msg=name)


@pytest.mark.filterwarnings("ignore::pyboot.DiffersFromR")
def test_every_other_kind_of_result_is_whole(stored):
    for kept, fresh in zip(stored["others"], other_results(), strict=True):
        assert type(kept) is type(fresh)
        assert vars(kept).keys() == vars(fresh).keys()
        for name, value in vars(fresh).items():
            if callable(value):
                np.testing.assert_allclose(getattr(kept, name)(1.0), value(1.0), rtol=1e-6)
            elif np.asarray(value).dtype.kind == "f":
                np.testing.assert_allclose(getattr(kept, name), value, rtol=1e-6, atol=1e-9)


@pytest.mark.parametrize(
    "name", ["cases", "balanced", "same order", "clusters", "censored", "conditional"]
)
def test_a_run_keeps_the_order_that_its_text_strata_had(name):
    b, indices, extended = pickle.loads((FIXTURES / "text-strata.pickle").read_bytes())[name]
    fresh = write_text_strata.runs()[name]
    assert np.allclose(b.t, fresh.t) == (name == "same order")
    for run in (b, pickle.loads(pickle.dumps(b))):
        if name != "clusters":  # there is a label for each cluster, and those are sorted
            np.testing.assert_array_equal(np.asarray(run.strata), np.asarray(fresh.strata))
        if indices is not None:
            np.testing.assert_array_equal(boot_array(run, indices=True), indices)
        np.testing.assert_allclose(extend(run, 5, seed=2).t, extended, rtol=1e-12)
    more = [extend(run, 5, seed=2).t for run in (fresh, pickle.loads(pickle.dumps(fresh)))]
    np.testing.assert_array_equal(*more)


def test_intervals_keep_their_adjustments_where_they_had_any(stored):
    assert (stored["city intervals"].z0, stored["city intervals"].acceleration) == (None, None)
    ci = boot_ci(stored["city"], type="bca")
    again = pickle.loads(pickle.dumps(ci))
    assert (again.z0, again.acceleration) == (float(ci.z0), float(ci.acceleration))


def test_a_lambda_survives_in_a_new_process(tmp_path):
    scale = 2
    b = boot(HOURS, lambda x, i, shift: scale * x[i].mean() + shift, 9, shift=1)
    (tmp_path / "b.pickle").write_bytes(pickle.dumps(b))
    script = (
        "import pickle, pyboot; b = pickle.load(open('b.pickle', 'rb')); "
        "print(*pyboot.empinf(b, shift=1))"
    )
    done = subprocess.run(
        [sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True, check=True
    )
    np.testing.assert_allclose(np.array(done.stdout.split(), float), 2 * (HOURS - HOURS.mean()))


@pytest.mark.filterwarnings("ignore::pyboot.DiffersFromR")
def test_a_pickle_names_no_private_module():
    stored = pickle.dumps([results(), other_results()])
    assert re.findall(rb"pyboot[.\w]*\._\w+", stored) == []


def test_bytecode_of_another_python_is_set_aside_and_kept(monkeypatch):
    b = boot(HOURS, lambda x, i: x[i].mean(), 9)
    saved = pickle.dumps(b)
    with monkeypatch.context() as patch:
        patch.setattr(_stored, "_PYTHON", "4.0")
        with pytest.warns(BootWarning, match="bytecode of Python"):
            loaded = pickle.loads(saved)
        np.testing.assert_array_equal(loaded.t, b.t)
        with pytest.raises(BootError, match="could not be restored"):
            empinf(loaded)
        saved_again = pickle.dumps(loaded)
    np.testing.assert_allclose(empinf(pickle.loads(saved_again)), HOURS - HOURS.mean())


def test_a_statistic_that_cannot_be_pickled_does_not_cost_the_replicates():
    lock = threading.Lock()
    b = boot(HOURS, lambda x, i: x[i].mean() + lock.locked(), 9)
    with pytest.warns(BootWarning, match="saved without it"):
        saved = pickle.dumps(b)
    with pytest.warns(BootWarning, match="its statistic is not"):
        np.testing.assert_array_equal(pickle.loads(saved).t, b.t)


class Unreadable(pd.Series):
    """Data in a format that its library has since dropped."""

    def __reduce_ex__(self, protocol):
        return int, ("no longer understood",)


def test_data_that_cannot_be_read_do_not_cost_the_replicates():
    b = boot(HOURS, lambda x, i: x[i].mean(), 999, seed=1)
    b.data = Unreadable(HOURS)
    with pytest.warns(BootWarning, match="its data is not"):
        loaded = pickle.loads(pickle.dumps(b))
    assert str(loaded) == str(b)
    assert boot_ci(loaded, type="bca").limits() == boot_ci(b, type="bca").limits()
    with pytest.raises(BootError, match="data could not be restored"):
        empinf(loaded, type="jack")


def test_a_later_format_is_refused(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(_stored, "FORMAT_VERSION", 99)
        saved = pickle.dumps(boot(HOURS, estimators.mean(), 9))
    with pytest.raises(BootError, match="newer release"):
        pickle.loads(saved)


@pytest.mark.parametrize("duplicate", [copy.copy, copy.deepcopy])
def test_a_copy_keeps_the_same_statistic(duplicate):
    b = boot(HOURS, lambda x, i: x[i].mean(), 9)
    other = duplicate(b)
    assert other.statistic is b.statistic
    assert np.shares_memory(other.t, b.t) == (duplicate is copy.copy)


def test_a_statistic_can_use_any_export_and_still_name_no_private_module():
    names = [name for name in public_names() if name.split(".")[1] not in ("datasets", "interop")]
    assert [name for name in names if b"._" in pickle.dumps(pkgutil.resolve_name(name))] == []
