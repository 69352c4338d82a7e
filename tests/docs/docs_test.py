"""The docs show only code that the tests compile and run, output that it gave, and links that lead somewhere.

A block marked cpp, cmake, toml, csv or "pdl port" must stand in a file under examples/, tests/ or the parts, and one marked output in
tests/examples/. A line "..." or "// ..." skips ahead. Each line of a block marked console is run, and a block
marked printed must stand in what the last of those printed.
Usage: docs_test.py FOLDER_OF_THE_COMMAND, from the project's root.
"""
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from links import dead_links, pages_in

SOURCES = {"cpp": ["examples/**/*.[ch]pp", "tests/**/*.[ch]pp", "terminal_models/src/port/*.cpp",
                   "terminal_models/src/container/gate.cpp"],
           "cmake": ["tests/package/**/CMakeLists.txt"],
           "toml": ["examples/**/*.toml"], "csv": ["examples/**/*.csv"], "pdl port": ["examples/port/**/*.pdl", "examples/study/*.pdl", "examples/container/*.pdl"],
           "python": ["examples/python/*.py"], "output": ["tests/examples/*.txt"]}


def squeezed(text):
    return " ".join(text.split())


texts = {kind: [squeezed(path.read_text()) for pattern in patterns for path in Path().glob(pattern)]
         for kind, patterns in SOURCES.items()}
faults = []
checked = 0
for page in pages_in(Path()):
    content = page.read_text()
    with tempfile.TemporaryDirectory() as scratch:
        os.symlink(Path("examples").resolve(), Path(scratch, "examples"))
        for kind, block in re.findall(r"^```(pdl port$|csv \S+|\w*)[^\n]*\n(.*?)^```", content, re.S | re.M):
            if kind in texts or kind == "printed":
                checked += 1
                pattern = ".*".join(re.escape(squeezed(part)) for part in re.split(r"^ *(?://)? ?\.\.\.$", block, flags=re.M))
                if not any(re.search(pattern, text) for text in texts.get(kind) or [squeezed(done.stdout)]):
                    faults.append(f"{page}: this {kind} block is in no tested file:\n{block}")
            elif kind == "console":
                checked += 1
                done = subprocess.run(["bash", "-eo", "pipefail", "-c", block], cwd=scratch, capture_output=True, text=True,
                                      env={**os.environ, "PATH": sys.argv[1] + ":" + os.environ["PATH"]})
                if done.returncode != 0:
                    faults.append(f"{page}: these commands fail:\n{block}{done.stderr}")
    faults += dead_links(page)
print(checked, "blocks checked")
sys.exit("\n".join(faults) or (None if checked else "no blocks were found"))
