"""Turns the C++ in Markdown pages into one program: extract_code.py OUTPUT PAGE...

A block with `int main()` stands alone. The other blocks of a page run one after another in one scope.
"""

import re
import sys
from pathlib import Path

includes = {"#include <ono/ono.hpp>"}
units = []
for page in map(Path, sys.argv[2:]):
    fragments = ""
    for block in re.findall(r"^```cpp\n(.*?)^```", page.read_text(encoding="utf-8"), re.M | re.S):
        includes.update(re.findall(r"^#include \S+", block, re.M))
        code = re.sub(r"^#include .*", "", block, flags=re.M)
        if "int main()" in code:
            units.append(code.replace("int main()", "void run()"))
        else:
            fragments += code
    units.append(f"void run() {{\n{fragments}}}\n")

program = sorted(includes)
program += [f"namespace unit{k} {{\n{unit}}}" for k, unit in enumerate(units)]
program += ["int main() {", *(f"unit{k}::run();" for k in range(len(units))), "}\n"]
Path(sys.argv[1]).write_text("\n".join(program), encoding="utf-8")
