"""The expected values in ``tests/data``."""

import json
from pathlib import Path

DATA = Path(__file__).parent / "data"


def records(name):
    return [json.loads(line) for line in (DATA / f"{name}.jsonl").read_text().splitlines()]


PAPER = json.loads((DATA / "paper.json").read_text())
