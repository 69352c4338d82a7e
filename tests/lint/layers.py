"""Checks the includes of the product. Usage: layers.py [ROOT]

Each names a file of the checkout, and points down the layers. No two folders include each other, at any depth: neither
as they lie on disk, nor with include/, detail/ and src/ taken as one. The files that lie directly in a folder count as
one more subfolder. Terminal models and examples use only what an outside user can. The port library uses no terminal
model. compat/ may include all that its library may, and nothing else includes compat/.
"""
import graphlib
import os
import re
import sys
from collections import defaultdict
from pathlib import Path

LAYERS = ["engine", "studies", "pdl", "terminal_models", "cli", "web", "examples"]
GENERATED = {"report_page.hpp", "example_scenarios.hpp"}
PORT = re.compile(r"terminal_models/(src|include/hawser/terminal_models(/detail)?)/port[/.]")
PROCESS_SIDE = re.compile(r"terminal_models/.*(port|bulk/storage|bulk/process)/")
DEVS_SIDE = re.compile(r"bulk/(devs|rules|statistics)/")
SYSTEM_HEADER = re.compile(r"<(unistd|fcntl|cxxabi|iconv|pthread|sys/\w+)\.h>|\basm\b|__builtin|__int128")


def layer_of(path: Path) -> str:
    """compat/engine also serves studies, which is part of the same library."""
    if path.parts[0] != "compat":
        return path.parts[0]
    return "studies" if path.parts[1] == "engine" else path.parts[1]


def find(source, delimiter, name):
    layer = layer_of(source)
    if delimiter == "<":
        places = [Path(other, "include") for other in LAYERS] + sorted(Path("compat").glob("*/include"))
    elif source.parts[0] == "compat":
        places = [source.parent, Path(source.parts[1], "src")]
    else:
        places = [Path(layer, "src")] if source.parts[1] == "src" else [source.parent]
        places += [Path("engine/src")] * (layer == "studies" or (layer == "cli" and name.startswith("platform/")))
        places += [Path("cli")] * (layer == "web" and name == "study.hpp")
    return next((place / name for place in places if (place / name).is_file()), None)


def concept(path):
    """engine/include/hawser/engine/detail/kernel and engine/src/kernel are both engine/kernel."""
    return tuple(re.sub(r"/(src|include/hawser(/\w+(/detail)?(?=/))?)/", "/", path.as_posix(), count=1).split("/"))


def cycles(edges, place_of):
    graphs = defaultdict(lambda: defaultdict(dict))
    for source, header in edges:
        a, b = (place_of(path)[:-1] + ("*",) for path in (source, header))
        if a != b:
            shared = len(os.path.commonprefix([a, b]))
            graphs[a[:shared]][a[shared]][b[shared]] = f"{source} includes {header}"
    for parent, graph in graphs.items():
        try:
            graphlib.TopologicalSorter(graph).prepare()
        except graphlib.CycleError as error:
            ring = error.args[1]
            steps = "".join(f"\n  {graph[later][earlier]}" for earlier, later in zip(ring, ring[1:]))
            yield f"{'/'.join(parent) or '.'}: the folders {', '.join(sorted(set(ring)))} include each other:{steps}"


def moved_headers():
    """The old paths for which the build writes a forwarding header."""
    rows = re.findall(r"^(\S+){(\S+)}", Path("compat/moved_headers.txt").read_text(), re.MULTILINE)
    return {f"hawser/{folder}{name}.hpp" for folder, names in rows for name in names.split(",")}


def faults():
    edges = []
    moved = moved_headers()
    for folder in [*LAYERS, "compat"]:
        for source in sorted(Path(folder).rglob("*.[ch]pp")):
            layer = layer_of(source)
            rank = LAYERS.index(layer)
            text = source.read_text()
            outsider = rank > LAYERS.index("pdl")
            if outsider and re.search(r"\bdetail::", text):
                yield f"{source}: uses the library's internals (detail::)"
            if "platform" not in source.parts and SYSTEM_HEADER.search(text):
                yield f"{source}: uses the system or a compiler's extension; put that in platform/"
            if "<fmt/core.h>" in text or ("fmt::join" in text and "<fmt/ranges.h>" not in text):
                yield f"{source}: fmt 11 needs <fmt/format.h>, and <fmt/ranges.h> for fmt::join"
            for delimiter, name in re.findall(r'#include (<(?=hawser/)|")([^>"]+)', text):
                header = find(source, delimiter, name)
                if name in GENERATED or (folder == "compat" and name in moved):
                    continue
                if header is None or ".." in name:
                    yield f"{source}: includes {name}, which is no file within its reach"
                elif header.parts[0] == "compat" and folder != "compat":
                    yield f"{source}: includes {header}, which is only for released programs"
                elif LAYERS.index(layer_of(header)) > rank:
                    yield f"{source}: includes {header}, which lies above it"
                elif PORT.match(source.as_posix()) and header.parts[0] == layer and not PORT.match(header.as_posix()):
                    yield f"{source}: includes {header}, but the port library must stand alone"
                elif PROCESS_SIDE.search(source.as_posix()) and DEVS_SIDE.search(header.as_posix()):
                    yield f"{source}: includes {header}, which belongs to the other formulation"
                elif outsider and layer_of(header) != layer and "detail" in header.parts:
                    yield f"{source}: includes {header}, which is internal"
                elif folder != "compat":
                    edges.append((source, header))
    yield from cycles(edges, concept)
    yield from cycles(edges, lambda path: path.parts)


if __name__ == "__main__":
    os.chdir(sys.argv[1] if len(sys.argv) > 1 else ".")
    sys.exit("\n".join(faults()) or None)
