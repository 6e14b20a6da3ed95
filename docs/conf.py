"""The site that `./dev docs` builds. It starts with the README, whose table gives the contents."""

import re
import shutil
import sys
from pathlib import Path
from typing import Any

ROOT = Path(__file__).parents[1]
sys.path.insert(0, str(ROOT / "examples" / "python"))

project = "ono"
copyright = "The ono contributors"
release = ".".join(re.findall(r"VERSION_[A-Z]+ (\d+)", (ROOT / "include/ono/core/version.hpp").read_text()))
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon", "sphinxcontrib.katex"]
root_doc = "README"
include_patterns = ["README.md", "CHANGELOG.md", "docs/*.md"]
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
autodoc_mock_imports = ["ono._processor", "ono._avx2", "ono._baseline"]
autodoc_member_order = "bysource"
autodoc_typehints = "none"
default_role = "code"
napoleon_use_ivar = True
html_theme = "furo"

# With the system's copy of KaTeX's fonts, the site needs no network.
if Path("/usr/share/javascript/katex").is_dir():
    html_static_path = ["/usr/share/javascript/katex"]
    katex_css_path = "katex.min.css"


def add_contents(_: Any, page: str, source: list[str]) -> None:
    for part, links in re.findall(r"^\| (\w+) \| (\[.*) \|$", source[0], re.M) if page == root_doc else []:
        pages = "\n".join(re.findall(r"\((\S+)\.md\)", links))
        source[0] += f"\n```{{toctree}}\n:caption: {part}\n:hidden:\n\n{pages}\n```\n"


def add_index(app: Any, error: Exception | None) -> None:
    if error is None:
        shutil.copy(Path(app.outdir, "README.html"), Path(app.outdir, "index.html"))


def setup(app: Any) -> None:
    app.connect("source-read", add_contents)
    app.connect("build-finished", add_index)
