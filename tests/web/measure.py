"""Prints the seconds from opening the page until it is ready, those of a run, and a KPI of that run.

Usage: measure.py PAGE MODEL KPI
"""
import json
import sys
from pathlib import Path

from page import Page

page = Page(sys.argv[1])
try:
    page.load(Path(sys.argv[2]).read_text())
    ready = page.value("performance.now()") / 1000
    page.click("#run")
    print(ready, page.value("document.body.dataset.seconds"), json.loads(page.download("JSON"))["kpis"][sys.argv[3]]["mean"])
finally:
    page.close()
