"""Streaks of small draws, interleaved at random with other uses of the stream, against R."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from pyboot import set_seed
from pyboot._random.stream import current_stream
from tests.interleavings import X, random_program, run_step
from tests.live.bridge import start_r


@pytest.mark.parametrize("seed", range(100, 125))
def test_random_interleavings_equal_rs(seed):
    r, program = start_r(), random_program(seed)
    set_seed(seed)
    try:
        r(f'set.seed({seed}, "default", "default", "default")')
        for step, n, a, repeats in program:
            expected = r(
                f"suppressWarnings(local({{X <- seq_len({len(X)}); n <- {n}; a <- {a}\n"
                f"as.numeric(unlist(lapply(seq_len({repeats}), function(k) {step})))}}))"
            )
            assert_allclose(run_step(step, n, a, repeats), list(expected), rtol=1e-13, err_msg=step)
        assert_array_equal(current_stream().state(), np.array(r(".Random.seed")))
    finally:
        r('RNGkind("default", "default", "default")')
