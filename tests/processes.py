"""Running Python and the command line in a process of their own."""

import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parent.parent
COMMAND = [sys.executable, "-m", "frames_algebra"]


def environment(**settings):
    return {**os.environ, "PYTHONPATH": str(ROOT), **settings}


def run_python(code, *arguments, **settings):
    command = [sys.executable, "-c", code, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, env=environment(**settings), timeout=240)


def run_gap(script, timeout=3600):
    """The lines that a GAP script prints."""
    script = f'SetPrintFormattingStatus("*stdout*", false);;\n{script}\nQUIT;\n'
    command = ["gap", "-q", "-b", "-o", "8g", "--quitonbreak"]
    result = subprocess.run(
        command, input=script, capture_output=True, text=True, timeout=timeout, check=True
    )
    return result.stdout.splitlines()
