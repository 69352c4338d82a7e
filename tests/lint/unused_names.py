"""Finds using-declarations and namespace aliases that their file never uses. Usage: unused_names.py FILES

clang-tidy looks for those only in the file that is compiled, and in a unity build that is none of ours.
"""
import re
import sys
from pathlib import Path

DECLARATION = re.compile(r"^(?:using ((?:[\w:]+::\w+,?\s*)+)|namespace (\w+) = [\w:]+);", re.M)


def faults(path):
    text = Path(path).read_text()
    rest = DECLARATION.sub("", text)
    for listed, alias in DECLARATION.findall(text):
        for name in re.findall(r"(\w+)(?:,|$)", listed or alias):
            if not re.search(rf"\b{name}\b", rest):
                yield f"{path}: {name} is declared, but never used"


sys.exit("\n".join(fault for path in sys.argv[1:] for fault in faults(path)) or None)
