"""The peak memory of a statement, in a fresh process."""

import json
import subprocess
import sys

# Writing 5 to clear_refs resets the peak. Only Linux has these files.
_PROGRAM = """
import json, re, sys
from pathlib import Path

status = Path("/proc/self/status")
def size(field):
    return 1024 * int(re.search(field + r":\\s*(\\d+)", status.read_text())[1])

_, setup, statement, *arguments = sys.argv
exec(setup)
if linux := status.exists():
    Path("/proc/self/clear_refs").write_text("5")
    before = size("VmRSS")
exec(statement)
print(json.dumps(size("VmHWM") - before if linux else None))
"""


def peak_bytes(setup: str, statement: str, *arguments: object) -> int | None:
    """The bytes by which the resident size peaks above that after `setup`.

    Both pieces of code can read `arguments`, as strings.
    """
    command = [sys.executable, "-c", _PROGRAM, setup, statement, *map(str, arguments)]
    return json.loads(subprocess.check_output(command))
