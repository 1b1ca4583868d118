"""Former modules, each in a new interpreter, where nothing has been imported for them."""

import subprocess
import sys

import pytest


@pytest.mark.parametrize(
    "script",
    [
        "from decrema.studies.statistics import Estimate; Estimate(1, 0, 2)",
        "import decrema.studies.positions; decrema.studies.positions.with_positions",
        "import pickle; pickle.loads(b'cdecrema.studies.watch\\nEvent\\n.').__name__",
        "from decrema.report.page import *; write_report",
        "import sys, decrema.report.page; assert 'decrema.report.html' not in sys.modules",
        "import sys, decrema; assert not {'decrema.io', 'decrema.studies'} & set(sys.modules)",
    ],
)
def test_an_old_path_works_and_costs_nothing_until_it_is_used(script):
    subprocess.run([sys.executable, "-c", script], check=True)
