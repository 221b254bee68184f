"""The comparison on which the parity tests rest."""

import pytest

from tests.reference import assert_close


def test_a_small_entry_is_checked_beside_a_large_one():
    assert_close([1e6, 1e-5 * (1 + 1e-11), 1e-10], [1e6, 1e-5, 0], 1e-10)
    with pytest.raises(AssertionError):
        assert_close([1e6, 2e-5], [1e6, 1e-5], 1e-10)
