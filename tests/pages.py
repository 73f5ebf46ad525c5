"""The examples in the README and the docs."""

import doctest
import re

from tests.processes import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def blocks(page, language):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", page.read_text("utf-8"))


def run_examples(page, language, names):
    """The numbers of failed and of tried examples."""
    examples = doctest.DocTestParser().get_doctest(
        "\n".join(blocks(page, language)), names, page.name, None, 0
    )
    return doctest.DocTestRunner(optionflags=FLAGS).run(examples)
