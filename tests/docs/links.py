"""Checks that every link in the manual leads to a file, and to a heading if it names one.

Usage: links.py FOLDER, where FOLDER holds README.md and docs/: the project's root, or the installed documentation.
"""
import re
import sys
from pathlib import Path


def pages_in(folder: Path) -> list[Path]:
    return [folder / "README.md", *sorted(folder.glob("docs/*.md"))]


def anchors_of(page: Path) -> list[str]:
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.M)
    return [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]


def dead_links(page: Path) -> list[str]:
    prose = re.sub(r"```.*?```|`[^`]*`", "", page.read_text(), flags=re.S)
    faults = []
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        linked = page.parent / target if target else page
        if not linked.exists():
            faults.append(f"{page}: the link to {target} leads nowhere")
        elif anchor and anchor not in anchors_of(linked):
            faults.append(f"{page}: {linked} has no heading {anchor}")
    return faults


if __name__ == "__main__":
    sys.exit("\n".join(fault for page in pages_in(Path(sys.argv[1])) for fault in dead_links(page)) or None)
