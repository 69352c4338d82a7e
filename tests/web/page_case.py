"""What the tests of the page share. They take the command and the page as their first two arguments."""

import json
import subprocess
import sys
import unittest
from pathlib import Path

from page import Page

HAWSER, BUILT = str(Path(sys.argv.pop(1)).resolve()), sys.argv.pop(1)


class PageCase(unittest.TestCase):
    page_class, built = Page, BUILT

    @classmethod
    def setUpClass(cls):
        cls.page = cls.page_class(BUILT)

    @classmethod
    def tearDownClass(cls):
        cls.page.close()

    def tearDown(self):
        problems, self.page.problems = self.page.problems, []
        self.assertEqual(problems, [])

    def file(self, name, content):
        path = self.page.folder / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    def hawser(self, *arguments, folder=None, check=True):
        return subprocess.run([HAWSER, *arguments], check=check, capture_output=True, text=True, cwd=folder).stdout

    def command(self, *arguments):
        return self.hawser("run", *arguments)

    def assert_alike(self, found, expected, where=""):
        """As equal as two C libraries allow."""
        if isinstance(expected, dict):
            self.assertEqual(list(found), list(expected), where)
            for key in expected:
                self.assert_alike(found[key], expected[key], f"{where}/{key}")
        elif isinstance(expected, list):
            self.assertEqual(len(found), len(expected), where)
            for i, (one, other) in enumerate(zip(found, expected, strict=True)):
                self.assert_alike(one, other, f"{where}/{i}")
        elif isinstance(expected, float):
            self.assertAlmostEqual(found, expected, delta=1e-8 * max(1, abs(expected)), msg=where)
        else:
            self.assertEqual(found, expected, where)

    def assert_figures(self, *arguments):
        """The page has the KPIs that the command gives with these arguments. Returns their means."""
        expected = json.loads(self.command(*arguments, "--format", "json"))["kpis"]
        has_figures = "JSON" in self.page.texts("#downloads button")
        found = json.loads(self.page.download("JSON"))["kpis"] if has_figures else {}
        self.assertEqual(list(found), list(expected), self.page.text("#problems"))
        for name, kpi in expected.items():
            delta = 1e-9 * max(1, abs(kpi["mean"] or 0))
            self.assertAlmostEqual(found[name]["mean"], kpi["mean"], delta=delta, msg=name)
        return {name: kpi["mean"] for name, kpi in found.items()}
