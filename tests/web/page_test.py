"""Uses the page, and holds it against the command. Usage: page_test.py HAWSER PAGE, from the project's root."""
import json
import re
import subprocess
import sys
import unittest
from pathlib import Path

from page import READY, Page

HAWSER, BUILT = sys.argv.pop(1), sys.argv.pop(1)
COAL = "examples/bulk/coal_export.toml"
CONTROL, SHIFT = 2, 8
TWO_SHIPS = """Quay: Resource = 1
Ship: (SimElement)
Ship.Process
  Claim(Quay)
  Advance(4)
  Release(Quay)
  Write(Name, "leaves at", Now)
Main
  Ship.Create.Start
  Advance(1)
  Ship.Create.Start
"""


class Tests(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.page = Page(BUILT)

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

    @staticmethod
    def command(*arguments):
        return subprocess.run([HAWSER, "run", *arguments], check=True, capture_output=True, text=True).stdout

    def assert_figures(self, *arguments):
        """The page has the KPIs that the command gives with these arguments."""
        expected = json.loads(self.command(*arguments, "--format", "json"))["kpis"]
        found = json.loads(self.page.download("JSON"))["kpis"] if "JSON" in self.page.texts("#downloads button") else {}
        self.assertEqual(list(found), list(expected))
        for name, kpi in expected.items():
            self.assertAlmostEqual(found[name]["mean"], kpi["mean"], delta=1e-9 * max(1, abs(kpi["mean"] or 0)), msg=name)

    def test_built_ins_are_highlighted_as_the_registry_names_them(self):
        self.page.load("Job: (SimElement)\nMain\n  Job.Create.Deliver\n  Write(Sqrt(4), Job.SerialNumber)\n")
        self.assertEqual(self.page.texts("#left .cm-builtin"), ["SimElement", "Create", "Deliver", "Write", "Sqrt", "SerialNumber"])

    def test_every_example_writes_what_the_command_writes(self):
        paths = sorted(Path("examples/pdl").rglob("*.pdl"))
        self.assertGreaterEqual(len(paths), 20)
        for path in paths:
            with self.subTest(path):
                self.page.load(path.read_text(encoding="utf-8"))
                self.assertEqual(self.page.texts("#left .error, #left .warning"), [])
                self.page.click("#run")
                self.assertEqual(self.page.text("#output"), re.split(r"(?m)^.*: \d+ replications?, seed", self.command(path))[0])
                self.assert_figures(path)

    def test_an_error_is_shown_at_its_line_while_typing(self):
        self.page.load("Main\n  Advance(1)\n")
        self.page.type("  Advnace(2)\n  Write(Now)")
        row = "#left .CodeMirror-code > :nth-child(3) "
        self.assertIn("did you mean Advance?", self.page.text(row + ".error"))
        self.assertEqual(self.page.text(row + ".wrong"), "Advnace")
        self.page.click("#run")
        self.assertEqual(self.page.text("#output"), "")
        self.assertIn("Line 3", self.page.text("#problems"))

    def test_a_failing_run_keeps_its_lines_and_shows_where(self):
        self.page.load("Main\n  Write(7)\n  X = 1\n  Advance(X - 2)\n")
        self.page.click("#run")
        self.assertEqual(self.page.text("#output"), "7\n")
        self.assertIn("-1", self.page.text("#left .CodeMirror-code > :nth-child(4) .error"))

    def test_scenarios_endless_loops_and_warnings_of_a_run_mark_their_line(self):
        for text, line, kind, words in (
                ('format = 1\n[terminal]\nkind = "exprot"\n', 3, "error", "terminal.kind cannot be"),
                ("Main\n  Loop\n    Advance(0)\n", 3, "error", "zero-time loop"),
                ("X = 0\nMain\n  Advance(1)\n  Advance(until X = 1)\n", 4, "warning", "nothing was left to happen")):
            with self.subTest(text):
                self.page.load(text)
                self.page.click("#run")
                self.assertIn(words, " ".join(self.page.texts(f"#left .CodeMirror-code > :nth-child({line}) .{kind}")))

    def test_stepping_back_and_forth_returns_to_the_same_state(self):
        for name in ("tidal_harbour", "worldviews/mixed"):
            self.page.load(Path(f"examples/pdl/{name}.pdl").read_text(encoding="utf-8"))
            self.page.click("#view-step")
            states = []
            for _ in range(15):
                states.append(self.page.text("#state"))
                self.page.press("F8", 119)
            self.assertEqual(len(set(states)), 15)
            for state in reversed(states):
                self.page.press("F8", 119, SHIFT)
                self.assertEqual(self.page.text("#state"), state)

    def test_a_step_shows_who_waits_where(self):
        self.page.load(TWO_SHIPS)
        self.page.click("#view-step")
        self.page.fill("#to-time", "2")
        self.assertIn("Quay1 of 1Ship.1Ship.2", self.page.text("#state"))
        self.assertEqual(self.page.texts("#left .CodeMirror-code > :nth-child(5) .tag"), ["Ship.1"])
        self.page.fill("#to-line", "7")
        self.assertRegex(self.page.text("#state h2"), "^t = 4 ")
        self.assertEqual(self.page.texts("#left .CodeMirror-code > :nth-child(7) .running"), ["▶ Ship.1"])

    def test_a_dropped_file_that_the_model_uses_keeps_its_own_lines(self):
        used = self.file("work.pdl", "Work: Method\n  Advance(until HourOfDay = 6)\n")
        model = self.file("uses.pdl", 'Use "work.pdl"\nRun.Start = "2025-03-01 04:00"\nMain\n  Work\n  Write(Now, DayOfWeek)\n')
        self.page.load("")
        self.page.drop(model)
        self.assertIn("there is no file work.pdl; drop that file", self.page.text("#left .CodeMirror .error"))
        self.page.drop(used)
        self.assertEqual(self.page.texts("#left .CodeMirror .error"), [])
        self.page.load("")
        self.page.drop(used, model)
        self.assertEqual([word.strip() for word in self.page.texts("#left .cm-keyword")][0], "Use")
        self.assertEqual(self.page.texts("#left .cm-builtin"), ["Run.Start", "Write", "Now", "DayOfWeek"])
        self.page.click("#run")
        self.assertEqual(self.page.text("#output"), "2 6\n")
        self.page.click("#view-step")
        self.page.fill("#to-time", "1")
        self.assertIn("work.pdl:2", self.page.text("#state"))
        self.assertEqual(self.page.texts("#left .CodeMirror-code > :nth-child(2) .tag"), [])

    def test_stop_ends_an_endless_loop(self):
        self.page.load("Main\n  Write(1)\n  Loop\n    Advance(1)\n")
        self.page.on("#run", ".click()")
        self.page.wait_for("document.getElementById('output').textContent === '1\\n'")
        self.assertFalse(self.page.value(READY))
        self.page.click("#stop")
        self.assertEqual(self.page.text("#status"), "Stopped.")
        self.page.type("    Finish\n")
        self.page.press("Enter", 13, CONTROL)
        self.assertRegex(self.page.text("#status"), "^Done")

    def test_fields_set_parameters_seed_and_replications(self):
        path = self.file("draw.pdl", 'Parameter Most = 1\nMain\n  Report("x", Sample(Uniform(0, Most), "x"))\n')
        self.page.load(path.read_text())
        for selector, value in (("#fields input", "50"), ("#seed", "5000000000"), ("#replications", "3")):
            self.page.fill(selector, value)
        self.page.click("#run")
        self.assert_figures(path, "--set", "Most=50", "--seed", "5000000000", "--replications", "3")

    def test_two_models_on_one_clock(self):
        self.page.load("")
        self.page.drop(self.file("a.pdl", TWO_SHIPS), self.file("b.pdl", TWO_SHIPS.replace("Advance(1)", "Advance(5)")))
        self.page.click("#view-compare")
        self.page.click("#to-difference")
        self.assertRegex(self.page.text("#right-state h2"), "^t = 8 ")
        self.assertEqual(self.page.texts(".state .differs"), ["t=8Ship.2 leaves at 8"])
        self.page.click("#forward")
        self.assertEqual(self.page.texts(".state .differs"), ["t=8Ship.2 leaves at 8", "t=9Ship.2 leaves at 9"])
        self.page.choose("#examples", "events")
        self.page.choose("#other", "devs")
        self.assertIn("They write the same", self.page.text("#verdict"))

    def test_the_page_compares_times_in_the_replication_that_differs(self):
        late = 'Main\n  Advance(1 + (Sample(Uniform(0, 1), "u") < %s))\n  Write("gone")\n'
        self.page.load("")
        self.page.drop(self.file("a.pdl", late % 0), self.file("b.pdl", late % 0.1))
        self.page.click("#view-compare")
        self.page.click("#to-difference")
        self.assertRegex(self.page.text("#verdict"), r"in replication (?!1,)")
        self.assertEqual(self.page.texts(".state .differs"), ["t=1gone"])
        self.page.choose("#examples", "unloader process")
        self.page.choose("#other", "unloader adapted")
        self.assertIn("Compared in 30 replications", self.page.text("#verdict"))

    def test_the_step_view_shows_the_state_of_an_adapter(self):
        self.page.click("#view-step")
        self.page.choose("#examples", "6 two in a row")
        shown = ""
        for _ in range(12):
            self.page.click("#forward")
            shown += self.page.text("#state")
        for words in ("δext", "λ, δint", "at line ", "pending output: "):
            self.assertIn(words, shown)

    def test_a_dropped_list_gives_the_figures_of_the_command(self):
        scenario = self.file("coal.toml", re.sub(r"(?m)^warmup = .*", "warmup = 0", Path(COAL).read_text(encoding="utf-8")))
        calls = Path("examples/bulk/ship_calls.csv").read_text(encoding="utf-8")
        for path in (self.file("calls.csv", calls), self.file("old.csv", calls.encode("cp1252")),
                     self.file("Söder calls.csv", calls.replace("\n", "\r\n").encode("utf-16"))):
            self.page.load("")
            self.page.drop(scenario)
            self.page.drop(path)
            self.page.fill("#replications", "2")
            self.page.click("#run")
            self.assert_figures(scenario, "--set", f"outbound.schedule={path}", "--replications", "2")
            self.assertIn("Söderhamn", self.page.download("Save the report"))
        self.page.load()
        self.assertIn("Söder calls.csv, which does not exist; drop", self.page.text("#left .CodeMirror .error"))

    def test_two_lists_go_to_the_two_sides(self):
        calls = Path("examples/bulk/ship_calls.csv").read_bytes()
        lists = lambda: re.findall(r'(?m)^\[(\w+)\].*\nschedule = "(.*)"', self.page.source())
        self.page.load("")
        self.page.drop(COAL, self.file("a.csv", calls), self.file("b.csv", calls))
        self.assertEqual(lists(), [("inbound", "b.csv"), ("outbound", "a.csv")])
        self.page.choose("#side", "as the inbound")
        self.assertEqual(lists(), [("inbound", "a.csv"), ("outbound", "b.csv")])
        self.page.click(".chip button")
        self.assertEqual(lists(), [("outbound", "b.csv")])

    def test_results_are_marked_once_the_model_has_changed(self):
        self.page.load("Parameter N = 1")
        self.page.type("\nMain\n  Write(N)")
        self.page.fill("#fields input", "5")
        self.page.click("#run")
        self.assertEqual((self.page.text("#output"), self.page.on("#outdated", ".hidden")), ("5\n", True))
        self.page.on("#left .CodeMirror", ".CodeMirror.setValue('Parameter N = 2\\nMain\\n  Write(N)')")
        self.assertFalse(self.page.on("#outdated", ".hidden"))
        self.page.click("#run")
        self.assertEqual((self.page.text("#output"), self.page.on("#outdated", ".hidden")), ("2\n", True))

    def test_another_tab_wipes_out_no_text(self):
        self.page.load("Main\n")
        self.page.type("  Write(1)")
        self.page.value("""localStorage.setItem("hawser.left", '{"name": "theirs.pdl", "text": "Main // 2", "isEdited": true}')""")
        self.page.load()
        self.assertEqual(self.page.source(), "Main\n  Write(1)")
        self.page.choose("#examples", "theirs.pdl")
        self.assertEqual(self.page.source(), "Main // 2")


    def test_every_terminal_in_the_menu_gives_the_figures_of_the_command(self):
        self.page.load("")
        for path in sorted(Path("examples/bulk").glob("*.toml")):
            with self.subTest(path):
                self.page.choose("#examples", path.stem.replace("_", " "))
                self.page.fill("#replications", "1")
                self.page.click("#run")
                self.assert_figures(path, "--replications", "1")

    def test_a_link_stays_text_and_edits_outlive_a_reload(self):
        markup = "</script><img src=x onerror=console.error(1)>"
        self.page.load(f'Main\n  Write("{markup}")\n  Report("{markup}", 1)\n')
        self.page.click("#run")
        self.assertEqual(self.page.text("#output"), markup + "\n")
        self.page.click("#forward")
        self.assertIn(markup, self.page.text("#state"))
        self.assertEqual(self.page.value("document.images.length"), 0)

        self.page.type("  // 100% (é)")
        text = self.page.source()
        self.assertEqual(self.page.download("Save"), text)
        self.page.load()
        self.assertEqual(self.page.source(), text)
        self.page.click("#share")
        link = self.page.on("#link", ".value")
        self.page.load("Main")
        self.page.open(link, READY)
        self.assertEqual(self.page.source(), text)

    def test_an_example_does_not_wipe_out_an_edit(self):
        self.page.load("Main\n")
        self.page.type("  Write(42)")
        self.page.choose("#examples", "1. A process")
        self.page.choose("#examples", "model.pdl")
        self.assertEqual(self.page.source(), "Main\n  Write(42)")

    def test_every_lesson_runs_and_fits_a_small_screen(self):
        self.page.load("", width=1024)
        for lesson in range(1, 8):
            self.page.choose("#examples", f"{lesson}. ")
            self.page.click("#run")
            self.assertRegex(self.page.text("#status"), "^Done")
            self.assertLessEqual(self.page.value("document.documentElement.scrollWidth"), 1024)


unittest.main()
