"""Includes point only down the layers, and the terminal models use only what an outside user can."""
import re
import sys
from pathlib import Path

MAY_USE = {"engine": ["engine"], "pdl": ["engine", "pdl"], "terminal_models": ["engine", "pdl", "terminal_models"],
           "cli": ["engine", "pdl", "terminal_models"], "examples": ["engine", "pdl", "terminal_models"]}
LIBRARIES = MAY_USE["cli"]


def header_behind(include):
    """<hawser/engine/kernel/time.hpp> is engine/kernel/time.hpp, and <hawser/devs.hpp> is engine/devs.hpp."""
    return next(path for path in [Path(include), *(Path(library, include) for library in LIBRARIES)] if path.is_file())


def is_internal(header):
    listed = re.search(r"INTERNAL([^)]*)\)", Path(header.parts[0], "CMakeLists.txt").read_text()).group(1).split()
    return header.relative_to(header.parts[0]).as_posix() in listed or header.match("pdl/language/*/*")


faults = []
for layer, allowed in MAY_USE.items():
    for source in sorted(Path(layer).rglob("*.[ch]pp")):
        text = source.read_text()
        if '#include "../' in text:
            faults.append(f"{source}: includes by a relative path")
        if layer not in ("engine", "pdl") and re.search(r"\bdetail::", text):
            faults.append(f"{source}: uses the library's internals (detail::)")
        for header in map(header_behind, re.findall(r"#include <hawser/([^>]+)>", text)):
            if header.parts[0] not in allowed:
                faults.append(f"{source}: includes {header}, which lies above it")
            elif header.parts[0] != layer and is_internal(header):
                faults.append(f"{source}: includes {header}, which is not installed")
sys.exit("\n".join(faults) or None)
