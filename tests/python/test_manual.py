"""The Python of each page runs, in one scope, and prints the block of text that follows it."""

import re
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
BLOCK = re.compile(r"^```python\n(.*?)^```(?:\n\n```text\n(.*?)^```)?", re.M | re.S)
RELEASED = ROOT / "tests" / "released" / "manual"
PAGES = [
    page
    for page in [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md")), *sorted(RELEASED.glob("*.md"))]
    if BLOCK.search(page.read_text())
]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_page(page, capsys):
    data = RELEASED if page.parent == RELEASED else ROOT / "examples" / "data"
    shutil.copytree(data / "shelf-sea", ".", dirs_exist_ok=True)
    scope = {"__name__": "__main__"}
    for code, shown in BLOCK.findall(page.read_text()):
        compiled = compile(code, page.name, "exec")
        if "SLURMCluster" not in code:
            exec(compiled, scope)
            assert capsys.readouterr().out == shown
