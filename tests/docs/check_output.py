"""The C++ of the manual must print each block of text that follows it: check_output.py PROGRAM PAGE..."""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

with tempfile.TemporaryDirectory() as folder:
    printed = subprocess.run([sys.argv[1]], cwd=folder, check=True, stdout=subprocess.PIPE, text=True).stdout
shown = [block for page in sys.argv[2:]
         for block in re.findall(r"^```cpp\n(?:(?!```).*\n)*```\n\n```text\n((?s:.*?))^```",
                                 Path(page).read_text("utf-8"), re.M)]


def roughly(text):
    """An estimate is promised only to a factor, so its power of ten must agree and its digit need not."""
    return re.sub(r"(estimated error )\d(e-\d+)", r"\1\2", text)


missing = [block for block in shown if roughly(block) not in roughly(printed)]
if missing or not shown:
    sys.exit(f"The manual shows:\n{''.join(missing)}\nbut its code prints:\n{printed}")
