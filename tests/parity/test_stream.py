import numpy as np
import pytest

from pyboot import rstats, set_seed
from pyboot._random.stream import current_stream
from tests.reference import recorded, stream_position


@pytest.mark.parametrize("seed", [0, 1, -7, 2147483647])
def test_seeding_gives_rs_state(seed):
    set_seed(seed)
    assert current_stream().state().tolist() == recorded("stream")[f"state {seed}"]


def weights(n, shape):
    k = np.arange(1.0, n + 1)
    return {"rising": k, "equal": np.ones(n), "tied": k % 4, "spiky": (k % 7) ** 6 + 1}[shape]


@pytest.mark.parametrize(
    "case",
    recorded("stream")["sample"],
    ids="{kind}-{sample_kind}-{n}-{size}-{replace}-{shape}".format_map,
)
def test_sample_draws_what_r_draws(case):
    n = int(case["n"])
    prob = None if case["shape"] == "none" else weights(n, case["shape"])
    set_seed(case["seed"], case["kind"], case["sample_kind"])
    drawn = rstats.sample(range(1, n + 1), case["size"], case["replace"], prob)
    assert drawn[:5].tolist() == case["first"]
    assert drawn @ np.arange(1, len(drawn) + 1) == case["checksum"]
    assert stream_position() == case["position"]
