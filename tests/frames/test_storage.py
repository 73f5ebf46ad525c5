import json

import pytest

import frames_algebra as fa
from frames_algebra import BinaryFrame, InputError, ParsevalGroupFrame, load_frame
from tests.groups.test_contract import AffineMaps
from tests.reference import DATA, PAPER

#: The frames in tests/data/format1, which every later release must read.
SAMPLES = {
    "abelian": ParsevalGroupFrame.from_synthesis_matrix("Z3^2", PAPER["z3^2_frame"]["synthesis"]),
    "dihedral": ParsevalGroupFrame.from_coefficients(fa.GroupAlgebra("D3")("1 + a + a^2")),
    "orbit": BinaryFrame.from_orbit(fa.Representation("Z3", [["01", "11"]]), "10"),
    "plain": BinaryFrame.from_vectors(["10", "11", "00"]),
}


@pytest.mark.parametrize("name", SAMPLES)
def test_format_1_still_opens(name):
    assert load_frame(DATA / "format1" / f"{name}.json") == SAMPLES[name]


@pytest.mark.parametrize(
    "frame",
    [
        *SAMPLES.values(),
        *(
            fa.random_frame(g, seed=1)
            for g in ("Z1", "HW3", "SL(2,3)", "<x,y | x^3, y^2, (xy)^3>", AffineMaps(), "Z6561")
        ),
        BinaryFrame.from_synthesis_matrix(fa.BinaryMatrix.zero(0, 2)),
    ],
    ids=lambda frame: repr(frame)[:40],
)
def test_round_trip(frame, tmp_path):
    frame.save(tmp_path / "frame.json")
    assert load_frame(tmp_path / "frame.json") == frame
    assert [path.name for path in tmp_path.iterdir()] == ["frame.json"]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"version": 2}, "newer"),
        ({"format": "other"}, "not a saved frame"),
        ({"eta": "100000"}, "does not belong"),
        ({"eta": "110000"}, "not symmetric"),
        ({"length": 5}, "length is 5"),
        (
            {
                "group": {
                    "name": "G",
                    "generators": ["a", "b"],
                    "steps": [[1, 2, 0], [1, 0, 2]],
                    "values": None,
                }
            },
            "no group",
        ),
    ],
)
def test_a_changed_file_is_refused(change, message, tmp_path):
    record = json.loads((DATA / "format1" / "dihedral.json").read_text())
    (tmp_path / "frame.json").write_text(json.dumps(record | change))
    with pytest.raises(InputError, match=message):
        load_frame(tmp_path / "frame.json")


def test_a_failed_save_keeps_the_old_file(tmp_path, monkeypatch):
    def fail(_):
        raise OSError(28, "No space left on device")

    (tmp_path / "frame.json").write_text("old")
    monkeypatch.setattr("os.fsync", fail)
    with pytest.raises(InputError, match="No space"):
        SAMPLES["plain"].save(tmp_path / "frame.json")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]
