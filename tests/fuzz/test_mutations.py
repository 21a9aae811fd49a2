"""A quick, seeded share of what the fuzzer does."""

import random

import pytest

from tests.fuzz.targets import READERS, check, seeds

PIECES = [
    *(b"", b"0", b"-1", b"9" * 5000, b"nan", b"1e400", b"\r", b"\0", b"\xff", "\xb2".encode()),
    *(bytes([byte]) for byte in b'"\n\t []{}<>*#%:,;&'),
]


def mutated(data, rng):
    data = bytearray(data)
    for _ in range(rng.randint(1, 3)):
        start, other = (rng.randint(3, len(data)) for _ in range(2))
        piece = rng.choice([rng.choice(PIECES), data[other : other + rng.randrange(20)]])
        data[start : start + rng.choice([0, 1, 2, len(data)])] = piece
    data[1:3] = rng.randbytes(2) if rng.random() < 0.5 else b"\0\0"
    return bytes(data)


@pytest.mark.parametrize("reader", READERS)
def test_damage_gives_a_result_or_a_clear_error(reader):
    rng, number = random.Random(str(reader)), READERS.index(reader)
    own = [seed for seed in seeds() if seed[0] == number] or seeds()
    for _ in range(100 if reader else 1000):
        check(mutated(bytes([number]) + rng.choice(own)[1:], rng))
