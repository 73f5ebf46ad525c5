import numpy as np
import pytest

from frames_algebra import BinaryMatrix, InputError, LimitError, limits, read_matrix

MATRIX = BinaryMatrix(["1010", "0111", "1100"])
FORMS = {
    "sage call": "M = matrix(GF(2), [[1,0,1,0],\n [0,1,1,1],\n [1,1,0,0]])",
    "named index": "id,a,b,c,d\n0,1,0,1,0\n1,0,1,1,1\n2,1,1,0,0\n",
    "fence": "```\n1010\n0111\n1100\n```",
    "bits": "1010\n0111\n1100\n",
    "spaces": "  1 0 1 0\n\n0 1 1 1  # second\n1 1 0 0",
    "csv": "1,0,1,0\n0,1,1,1\n1,1,0,0\n,,,\n",
    "title": "My frame, version 2\n% by rows\n1,0,1,0\n0,1,1,1\n1,1,0,0\n",
    "title with a number": "Frame 1\n1010\n0111\n1100\n",
    "header": "f1,f2,f3,f4\n1,0,1,0\n0,1,1,1\n1,1,0,0\n",
    "pandas": ",0,1,2,3\n0,1,0,1,0\n1,0,1,1,1\n2,1,1,0,0\n",
    "r": '"","V1","V2","V3","V4"\n"x",1,0,1,0\n"y",0,1,1,1\n"z",1,1,0,0\n',
    "semicolons": "sep=;\n1,0;0,0;1,0;0,0\n0,0;1,0;1,0;1,0\n1,0;1,0;0,0;0,0\n",
    "tsv": "TRUE\tFALSE\t1.0\t0.0\n0\t1\t1\t1\t\n1.000e+00\t1\t0\t0\n",
    "matlab": "% frame\nF = [1 0 1 0; 0, 1, ...\n 1, 1\n 1 1 0 0];\n",
    "bare matlab": "1 0 1 0; 0 1 1 1; 1 1 0 0",
    "python": "F = np.array([[1, 0, 1, 0],\n  [0, 1,\n 1, 1],\n  [1, 1, 0, 0]], dtype=np.uint8)\n",
    "tuples": "((1, 0, 1, 0), (0, 1, 1, 1), (1, 1, 0, 0))",
    "strings": "['1010', '0111', '1100']",
    "numpy": "[[1. 0. 1. 0.]\n [0. 1. 1. 1.]\n [1. 1. 0. 0.]]",
    "sage": "[1 0 1 0]\n[0 1 1 1]\n[1 1 0 0]\n",
    "gap": "m := [ [ Z(2)^0, 0*Z(2), Z(2)^0, 0*Z(2) ],\n"
    " [ 0*Z(2), Z(2)^0, Z(2), Z(2)^0 ], [ 1, 1, 0, 0 ] ] * Z(2);",
    "gap display": " 1 . 1 .\n . 1 1 1\n 1 1 . .\n",
    "latex": "\\[G=\\left[\\begin{smallmatrix}\n1 & \\lite{0} & 1 & 0\\\\\n"
    "0&1&1&1\\\\ 1&1&0&0\\\\[0.2em]\n\\end{smallmatrix}\\right]\\]",
    "latex array": "\\begin{array}{cc|cc} 1&0&1&0 \\\\ \\hline 0&1&1&1 \\\\ 1&1&0&0 \\end{array}",
}


@pytest.mark.parametrize("name", FORMS)
def test_forms_in_each_encoding(name, tmp_path):
    for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"):
        for ending in ("\n", "\r\n", "\r"):
            (tmp_path / "m").write_bytes(f"# é\n{FORMS[name]}".replace("\n", ending).encode(encoding))
            assert read_matrix(tmp_path / "m") == MATRIX


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1 0 1\n\n0 1\n", "line 3: this row has 2 entries, but line 1 has 3"),
        ("1 0\n0 1 1\n1 1 1\n", "line 2: this row has 3"),
        ("1\n0 1 1\n1 1 1\n", "line 2: this row has 3"),
        ("101\n021\n", "line 2: entry 2 must be 0 or 1, got '2'"),
        ("1,2,1\n0,1,1\n", "line 1: entry 2"),
        ("0,1,2\n0,1,1\n1,1,0\n", "line 1: entry 3"),
        ("1 0\n2 1\n", "line 2: entry 1"),
        ("1,O,1\n0,1,1\n", "line 1: entry 2 .* 'O'"),
        ("1,O\n0,1\n", "line 1: entry 2 .* 'O'"),
        ("1,,1\n0,1,1\n", "an empty cell"),
        ("[[1, 0],\n [0, -1]]", "line 2: entry 2"),
        ("[[1, 0],\n [0, 1]", "never closed"),
        ("A = [1 0; 0 1]\nB = [1 1; 0 1]", "line 2: .*just one"),
        ("A = [1 0 1]\nB = [1 1 0]", "just one"),
        ("[1 0; 1 1]'", "not evaluated"),
        ("np.transpose([[1, 0],\n [1, 1]])", "'np.transpose\\(' .* not evaluated"),
        ("F = 1 - [1 0; 1 1];", "not evaluated"),
        ("matrix(GF(2), 2, 2, [1, 0, 1, 1])", "not evaluated"),
        ("\\begin{bmatrix}1&0\\\\1&1\\end{bmatrix}^T", "not evaluated"),
        ("G = 101\n011\n110", "line 1: .* both words and a row"),
        ("1 0 1 first row here\n0 1 1\n1 1 0", "line 1: "),
        ("\\begin{pmatrix} 1&0\\\\\n0&2 \\end{pmatrix}", "line 2: entry 2"),
        ("#DIV/0!,1\n0,1\n", "line 1: entry 1"),
        ("f1,f2,f3\n1,0,\n0,1,\n", "line 2: .* header names 3"),
        ("no numbers here", "no rows"),
        ("", "no rows"),
        ("PK\x03\x04\0\0", "not a text file"),
    ],
)
def test_faults_are_named_with_their_line(text, message, tmp_path):
    (tmp_path / "m").write_text(text)
    with pytest.raises(InputError, match=message):
        read_matrix(tmp_path / "m")


def test_npy(tmp_path):
    path = tmp_path / "m.npy"
    for array in (np.asarray(MATRIX, bool), np.asfortranarray(np.asarray(MATRIX, ">f4"))):
        np.save(path, array)
        assert read_matrix(path) == MATRIX
    path.write_bytes(path.read_bytes()[:-1])
    with pytest.raises(InputError, match="cut short"):
        read_matrix(path)
    np.save(path, np.array([[print]], object))
    with pytest.raises(InputError, match="array of numbers"):
        read_matrix(path)


def test_missing_and_large_files(tmp_path):
    with pytest.raises(InputError, match="cannot read"):
        read_matrix(tmp_path / "m")
    (tmp_path / "m").write_text("1" * 100)
    with limits.override(file_bytes=99), pytest.raises(LimitError, match="file_bytes"):
        read_matrix(tmp_path / "m")
