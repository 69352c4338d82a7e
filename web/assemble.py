"""Puts the engine, the editor, the examples and the page's own files in one HTML file.

Usage: assemble.py FOLDER_OF_THE_ENGINE PAGE
"""
import base64
import gzip
import html
import json
import re
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PAGE = ROOT / "web/page"
CODEMIRROR = Path("/usr/share/javascript/codemirror")
EDITOR = ["lib/codemirror.js", "mode/toml/toml.js", "addon/edit/matchbrackets.js"]
SCRIPTS = ["../../studies/src/report/page/dates", "dom", "engine_client", "workbooks", "project", "scenario_text", "storage", "sharing", "menu",
           "pdl_mode", "editor_pane", "file_roles", "file_tabs", "opening", "inputs", "actions", "run_view", "study_view", "state_cards",
           "step_view", "compare_view", "app"]
LICENCES = {"CodeMirror": "libjs-codemirror", "Chart.js": "libjs-chart.js", "JSZip": "node-jszip", "pako": "node-pako", "lie": "node-lie",
            "immediate": "node-immediate", "setImmediate": "node-setimmediate", "fmt": "libfmt-dev", "JSON for Modern C++": "nlohmann-json3-dev",
            "toml++": "libtomlplusplus-dev", "Emscripten, with musl and libc++": "emscripten"}


def read(path):
    return path.read_text(encoding="utf-8")


def files(pattern):
    return [{"name": path.name, "text": read(path)} for path in sorted(ROOT.glob(pattern))]


def lessons():
    """Each has its model, or else the one that its commands begin with, and its paragraphs."""
    for title, body in re.findall(r"^## (\d\..*?)\n(.*?)(?=^## |\Z)", read(ROOT / "docs/course.md"), re.S | re.M):
        model = re.search(r"^```pdl\n(.*?)^```", body, re.S | re.M)
        text = model[1] if model else read(ROOT / f"examples/pdl/{re.search(r'hawser new (.+?) ', body)[1]}.pdl")
        prose = re.sub(r"^```.*?^```", "", body, flags=re.S | re.M)
        prose = re.sub(r"\[(.*?)\]\(.*?\)", r"\1", re.sub(r"\s*\(\[Answer\]\(.*?\)\)", "", prose))
        paragraphs = [" ".join(paragraph.split()) for paragraph in prose.split("\n\n")]
        output = re.search(r"^```text\n(.*?)^```", body, re.S | re.M)
        yield {"group": "The course", "title": title, "files": [{"name": f"lesson_{title[0]}.pdl", "text": text}],
               "output": output and output[1],
               "prose": [one for one in paragraphs if one and not one.startswith("With the command")]}


def for_script(text):
    assert not re.search("</script|<!--", text, re.I), "this would end its element"
    return text


def as_json(value):
    return json.dumps(value).replace("<", "\\u003c")


engine, target = map(Path, sys.argv[1:3])
answers = [{"group": "Answers to the exercises", "title": Path(file["name"]).stem.replace("_", " "), "files": [file]}
           for file in files("examples/pdl/course/*.pdl")]
examples = {"course": [*lessons(), *answers], "shared": files("examples/**/small_port.pdl") + files("examples/**/unloader_terminal.pdl")}
parts = {
    "style": read(CODEMIRROR / "lib/codemirror.css") + read(PAGE / "style.css"),
    "licences": "".join(f"<details><summary>{name}</summary><pre>{html.escape(read(Path('/usr/share/doc', package, 'copyright')))}</pre></details>"
                        for name, package in LICENCES.items()),
    "examples": as_json(examples),
    "worker": as_json(read(engine / "engine.js") + read(PAGE / "worker.js")),
    "wasm": base64.b64encode(gzip.compress((engine / "engine.wasm").read_bytes(), mtime=0)).decode(),
    "libraries": for_script("\n".join(read(path) for path in [*(CODEMIRROR / name for name in EDITOR), engine / "jszip.js"])),
    "script": for_script("\n".join(read(PAGE / f"{name}.js") for name in SCRIPTS)),
}
target.write_text(re.sub(r"\{\{(\w+)\}\}", lambda match: parts[match[1]], read(PAGE / "page.html")), encoding="utf-8")
