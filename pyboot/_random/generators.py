"""The two uniform generators, acting on a state laid out as R's ``.Random.seed``.

A state is an array of unsigned 32-bit words: the code of the kinds, then the generator's own
words. Everything here is plain Python that numba can compile.

References
----------
Matsumoto and Nishimura (1998), ACM Transactions on Modeling and Computer Simulation 8, 3-30.
L'Ecuyer (1999), Operations Research 47, 159-164.
"""

from typing import Any

import numpy as np

from .._base.jit import compiled_as, jitable

# The code of the kinds is generator + 100 * normal kind + 10000 * sample kind, and in later
# versions of R also 100000 * binomial kind.
MERSENNE_TWISTER = 3
LECUYER = 7

# The twister's state is the code, the position of the next word, and a block of words.
BLOCK = 624
POSITION = 1
FIRST_WORD = 2
WORD_TO_UNIT = 2.0**-32
# R returns this in place of 0, to stay strictly inside (0, 1).
SMALLEST_UNIFORM = 0.5 * 2.328306437080797e-10

LECUYER_MODULI = (4294967087, 4294944443)


@jitable
def _mix(word: Any, following: Any, distant: Any) -> Any:
    joined = np.uint32((word & np.uint32(0x80000000)) | (following & np.uint32(0x7FFFFFFF)))
    twisted = np.uint32(0x9908B0DF) if joined & np.uint32(1) else np.uint32(0)
    return np.uint32(distant ^ (joined >> np.uint32(1)) ^ twisted)


@jitable
def twist(state: Any) -> None:
    """Replace the twister's block of words by the next block."""
    words = state[FIRST_WORD:]
    # Three stretches without wrap-around, so that the compiler can vectorise them.
    for k in range(227):
        words[k] = _mix(words[k], words[k + 1], words[k + 397])
    for k in range(396):
        words[k + 227] = _mix(words[k + 227], words[k + 228], words[k])
    words[623] = _mix(words[623], words[0], words[396])
    state[POSITION] = 0


@jitable
def temper(word: Any) -> Any:
    """Turn a word of the twister's state into a word of its output."""
    word = np.uint32(word ^ (word >> np.uint32(11)))
    word = np.uint32(word ^ ((word << np.uint32(7)) & np.uint32(0x9D2C5680)))
    word = np.uint32(word ^ ((word << np.uint32(15)) & np.uint32(0xEFC60000)))
    return np.uint32(word ^ (word >> np.uint32(18)))


@jitable
def _twister_uniform(state: Any) -> float:
    if state[POSITION] >= BLOCK:
        twist(state)
    word = temper(state[FIRST_WORD + state[POSITION]])
    state[POSITION] += 1
    return max(float(word) * WORD_TO_UNIT, SMALLEST_UNIFORM)


@jitable
def lecuyer_uniform(state: Any) -> float:
    """Advance the two recurrences of MRG32k3a, and combine them."""
    m1, m2 = LECUYER_MODULI
    first = (1403580 * int(state[2]) - 810728 * int(state[1])) % m1
    second = (527612 * int(state[6]) - 1370589 * int(state[4])) % m2
    state[1], state[2], state[3] = state[2], state[3], first
    state[4], state[5], state[6] = state[5], state[6], second
    return (first - second if first > second else first - second + m1) * 2.328306549295727688e-10


def _uniform_from_state(source: Any) -> float:
    return _twister_uniform(source) if len(source) > BLOCK else lecuyer_uniform(source)


@compiled_as(_uniform_from_state)
def next_uniform(source: Any) -> float:
    """Draw one uniform inside a kernel that `Stream.run` started.

    The source is a function when the kernel runs as Python, and the state when it is compiled
    or was meant to be.
    """
    value: float = source() if callable(source) else _uniform_from_state(source)
    return value
