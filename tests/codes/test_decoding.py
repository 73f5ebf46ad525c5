import numpy as np
import pytest

import frames_algebra as fa
from frames_algebra import BinaryCode, BinaryMatrix, DecodingError, InputError
from tests import naive
from tests.reference import records


def small_frames():
    yield from (c.frame for name in ("Z3^2", "A4", "Z15") for c in fa.classify(name))
    yield fa.BinaryFrame.from_synthesis_matrix(np.random.default_rng(0).integers(0, 2, (3, 12)))


@pytest.mark.parametrize("frame", [*small_frames()], ids=lambda frame: f"{len(frame)}-{frame.dimension()}")
def test_a_word_is_decoded_just_if_it_is_within_the_radius(frame):
    chooser = np.random.default_rng(1)
    messages = naive.words(frame.dimension())
    sent = np.asarray(frame.encode(messages))
    for _ in range(40):
        word = sent[chooser.integers(len(sent))] ^ (chooser.random(len(frame)) < 0.2)
        erased = chooser.random(len(frame)) < chooser.choice([0, 0.2, 0.5])
        costs = 2 * ((sent ^ word) & ~erased).sum(axis=1) + erased.sum()
        if costs.min() < frame.code_weight():
            assert frame.decode(word, np.flatnonzero(erased)) == tuple(messages[costs.argmin()])
        else:
            with pytest.raises(DecodingError, match=r"2t \+ s"):
                frame.decode(word, np.flatnonzero(erased))


def long_coders():
    (case,) = (case for case in records("distance_cases") if case["rank"] == 61)
    yield fa.ParsevalGroupFrame.from_doubling_orbits("Z5^3", case["J"]), 16
    yield fa.best_frames("HW5", [21])[21].frame, 40
    code = BinaryCode(np.random.default_rng(0).integers(0, 2, (24, 200)))
    yield code, code.minimum_distance()


def test_long_codes_at_the_edge_of_every_mixture():
    chooser = np.random.default_rng(2)
    for coder, distance in long_coders():
        messages = chooser.integers(0, 2, (distance, coder.dimension()))
        words, erasures = np.asarray(coder.encode(messages)), []
        for count, word in enumerate(words):
            places = chooser.permutation(len(word))
            erasures.append(places[:count])
            word[places[:count]] = chooser.integers(0, 2, count)
            word[places[count : count + (distance - 1 - count) // 2]] ^= 1
        assert coder.decode(words, erasures) == BinaryMatrix(messages)


def test_a_batch_names_the_words_that_fail():
    code = BinaryCode(["1111"])
    assert code.decode(["1110", "0001"], erasures=[0]) == BinaryMatrix(["1", "0"])
    assert code.decode(np.zeros((0, 4))).shape == (0, 1)
    with pytest.raises(DecodingError, match="word 1") as caught:
        code.decode(["1110", "1100", "0101"])
    assert caught.value.failed == (1, 2)


@pytest.mark.parametrize(
    ("word", "erasures", "message"),
    [
        ("111", (), "length 4"),
        ("1111", [4], "at most 3"),
        ("1111", [True], "integer"),
        (["1111"], [[0], [1]], "each"),
    ],
)
def test_bad_input(word, erasures, message):
    with pytest.raises(InputError, match=message):
        BinaryCode(["1111"]).decode(word, erasures)


def test_robustness_as_the_paper_defines_it():
    frame = fa.ParsevalGroupFrame.from_doubling_orbits("Z3^2", [(1, 0), (1, 1)])
    analysis = np.asarray(frame.analysis_matrix())
    for count in range(5):
        kept = (mask for mask in naive.words(9) if mask.sum() == 9 - count)
        assert frame.is_robust_to_erasures(count) == all(
            naive.rank(analysis[mask == 1]) == 5 for mask in kept
        )
        assert frame.is_robust_to_bit_flips(count) == (naive.distance(analysis.T) >= 2 * count + 1)
