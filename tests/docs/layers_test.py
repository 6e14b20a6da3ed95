"""The includes of the library against the table of layers in docs/architecture.md."""

import re
import unittest
from pathlib import Path

ROOT = Path(__file__).parents[2]
LIBRARY = ROOT / "include" / "ono"


def layers_from_the_bottom():
    table = (ROOT / "docs" / "architecture.md").read_text().split("## Layers")[1].split("\n## ")[0]
    rows = [line.split("|")[2] for line in table.splitlines() if line.startswith("| ")][1:]
    return [[folder.rstrip("/") for folder in re.findall(r"`([\w/.]+/)`", row)] for row in reversed(rows)]


class Layers(unittest.TestCase):
    def test_each_folder_has_one_place(self):
        found = {str(path.parent.relative_to(LIBRARY)) for path in LIBRARY.rglob("*.hpp")}
        self.assertCountEqual(sum(layers_from_the_bottom(), []), found)
        self.assertLessEqual(sum(folder.startswith("detail") for folder in found), 16)

    def test_includes_point_down(self):
        height = {folder: place for place, layer in enumerate(layers_from_the_bottom()) for folder in layer}
        upwards = [f"{path.relative_to(LIBRARY)} includes {header}" for path in LIBRARY.rglob("*.hpp")
                   if path.name != "sea.hpp"
                   for header in re.findall(r"#include <ono/(.*)>", path.read_text())
                   if height[str(Path(header).parent)] > height[str(path.parent.relative_to(LIBRARY))]]
        self.assertEqual(upwards, [])
