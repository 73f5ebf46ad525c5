"""Searches for a given weight, and the rate at which they draw and screen frames."""

import json
import statistics
import subprocess
import sys

from tests.benchmarks.harness import agree, duration, fresh, ratio
from tests.processes import ROOT, environment

TITLE = "Searching for a weight"
HEADER = ["job", "result", "beside", "its result", "speed-up"]
#: A group, a rank, and a weight that is one above the best known linear code.
TARGETS = [
    ("SmallGroup(160,199)", 32, 49),
    ("SmallGroup(165,1)", 31, 52),
    ("SmallGroup(171,1)", 55, 38),
    ("SmallGroup(186,2)", 62, 39),
]
SECONDS = 115
TURNS = 5
#: This search compiles or loads every kernel, those of long proofs too.
WARM_UP = 'fa.best_frames("SmallGroup(147,3)", [39], 60, at_least=35, rounds=1)'

#: Times the sampling of rank 55 for a weight above a floor, after ``rounds`` has been defined.
RATE = """
import json, sys, time
import frames_algebra as fa
from frames_algebra.groups.positions import core_of
from frames_algebra.search import sampling

core, floor = core_of(fa.group("SmallGroup(171,1)")), int(sys.argv[1])
{rounds}
one_round("warm-up")
start, frames, number = time.process_time(), 0, 0
while time.process_time() < start + 3:
    frames, number = frames + one_round(str(number)), number + 1
print(json.dumps(frames / (time.process_time() - start)))
"""
# Both take arguments like those that a search of one minute gives to its later rounds. Ours makes eight
# batches of 24 partial sums times 24 last summands. A frame whose partial sum fails counts as screened.
ROUNDS = """
def one_round(seed):
    sampling.sample_round(sampling.SamplingRound(core, 55, seed, 4608, floor, 1.5e11, 1.5e11 / 32))
    return 4608
"""
RELEASE_ROUNDS = """
def one_round(seed):
    sampling.sample_round(core, sampling.Round(55, seed, 64, floor, 7.5e10, None))
    return 64
"""


def add_options(parser):
    parser.add_argument(
        "--release", metavar="FOLDER", help="a copy of release 0.2.0, to compare sampling with"
    )


def screening_rate(folder, rounds, floor):
    """Frames for each second of CPU time, with the package in a folder."""
    command = [sys.executable, "-c", RATE.format(rounds=rounds), str(floor)]
    settings = environment(FRAMES_ALGEBRA_THREADS="1") | {"PYTHONPATH": str(folder)}
    return json.loads(subprocess.check_output(command, cwd=folder, env=settings, text=True))


def rate_rows(arguments):
    for weight in (39, 40):
        packages = [(ROOT, ROUNDS)] + [(arguments.release, RELEASE_ROUNDS)] * bool(arguments.release)
        # The speed of a shared machine drifts, so the two take turns, and each gets its median.
        turns = [[screening_rate(*package, weight - 1) for package in packages] for _ in range(TURNS)]
        ours, *others = map(statistics.median, zip(*turns, strict=True))
        row = [f"screen frames for a [171,55,{weight}] code, on one core", f"{ours:,.0f} a second"]
        if others:
            (theirs,) = others
            yield [*row, "release 0.2.0", f"{theirs:,.0f} a second", ratio(ours / theirs)]
        else:
            yield [*row, "", "", ""]


def target_rows():
    for name, rank, weight in TARGETS:
        search = f"fa.best_frames({name!r}, [{rank}], {SECONDS}, at_least={weight})"
        seconds, _, found = fresh(f"[(len(b.frame), b.code_weight) for b in {search}.values()]", WARM_UP)
        agree(True, all(reached >= weight for _, reached in found), f"the weight of {name}")
        result = "[{0},{2},{1}] in {3}".format(*found[0], rank, duration(seconds)) if found else "not in time"
        yield [f"find and prove weight {weight} at rank {rank} of `{name}`", result, "", "", ""]


def rows(arguments):
    yield from target_rows()
    yield from rate_rows(arguments)
