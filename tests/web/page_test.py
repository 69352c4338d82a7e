"""Uses the page, and holds it against the command. Usage: page_test.py HAWSER PAGE, from the project's root."""
import json
import re
import unittest
from pathlib import Path

from page import READY
from page_case import PageCase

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


class Tests(PageCase):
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
        self.page.choose("#examples", "port events")
        self.page.choose("#other", "port devs")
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
            self.assert_figures(scenario, "--set", f"outbound.schedule={path}", "--set", "run.length=list", "--replications", "2")
            self.assertIn("Söderhamn", self.page.download("Save the report"))
        self.page.load(self.page.source())
        self.assertIn("Söder calls.csv, which does not exist; drop", self.page.text("#left .CodeMirror .error"))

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
        for lesson in range(1, 9):
            self.page.choose("#examples", f"{lesson}. ")
            self.page.click("#run")
            self.assertRegex(self.page.text("#status"), "^Done")
            if lesson != 4:  # Its output is random.
                self.assertEqual(self.page.text("#expected pre"), self.page.text("#output"))
                self.assertGreater(self.page.on("#expected", ".offsetHeight"), 0)
            self.assertLessEqual(self.page.value("document.documentElement.scrollWidth"), 1024)

    def compare(self, left, right, height=800):
        self.page.load("", height=height)
        self.page.drop(self.file("a.pdl", left), self.file("b.pdl", right))
        self.page.click("#view-compare")

    def test_each_compared_model_has_its_own_fields(self):
        model = "Parameter N = 10\nMain\n  Write(N)\n"
        self.compare(model, model)
        self.page.fill("#left-fields input", "200")
        self.page.settle()
        self.assertNotIn("They write the same", self.page.text("#verdict"))
        self.page.fill("#right-fields input", "7")
        self.page.on("#right .CodeMirror", f".CodeMirror.setValue({json.dumps(model.replace('10', '200'))})")
        self.page.settle()
        self.assertEqual(self.page.texts("#fields b"), ["a.pdl:", "b.pdl:"])
        self.assertEqual([self.page.on(f"#{side}-fields input", ".value") for side in ("left", "right")], ["200", "200"])
        self.assertIn("They write the same", self.page.text("#verdict"))

    def test_drop_save_and_share_are_for_the_pane_in_use(self):
        self.compare("Main\n  Write(1)\n", "Main\n  Write(2)\n")
        self.page.drop(self.file("a.pdl", "Main\n  Write(3)\n"), x=1000)
        self.page.type("  Write(4)", "#right")
        self.assertEqual((self.page.source(), self.page.source("#right")), ("Main\n  Write(1)\n", "Main\n  Write(3)\n  Write(4)"))
        self.assertIn("a.pdl (right)", self.page.text("#verdict"))
        self.assertEqual(self.page.download("Save"), self.page.source("#right"))
        self.page.click("#share")
        self.page.open(self.page.on("#link", ".value"), READY)
        self.assertEqual(self.page.source(), "Main\n  Write(3)\n  Write(4)")

    def test_the_first_difference_comes_into_sight(self):
        lines = "Main\n  Advance(1)\n  For I = %s\n    Write(I + 0.5 * (I = %d))\n"
        # The order within an instant is no difference.
        for order, odd in (("1 To 300", 5), ("1 To 300", 230), ("300 To 1 Step -1", 20)):
            self.compare(lines % ("1 To 300", 0), lines % (order, odd), height=480)
            self.page.click("#to-difference")
            self.assertEqual(self.page.texts(".state .differs"), [f"t=1{odd}", f"t=1{odd}.5"])
            self.assertEqual(self.page.value("""[...document.querySelectorAll('.state .differs')].map(row => {
                const box = row.getBoundingClientRect();
                return row.contains(document.elementFromPoint(box.x + 20, box.y + box.height / 2)); })"""), [True, True])

    def test_an_overloaded_resource_is_named(self):
        self.page.load("Clerk: Resource = 1\nCustomer: (SimElement)\nCustomer.Process\n  Claim(Clerk)\n  Advance(Sample(Exponential(50)))\n"
                       "  Release(Clerk)\n  Depart\nMain\n  Loop\n    Customer.Create.Start\n    Advance(Sample(Exponential(1)))\n")
        self.page.click("#run")
        self.assertRegex(self.page.text("#problems"), r"\d+ elements wait for Clerk")
        self.assertNotRegex(self.page.text("#problems"), "browser|--max-memory")
        self.page.on("#left .CodeMirror", ".CodeMirror.setValue('Main\\n  Write(1)')")
        self.page.click("#run")
        self.assertEqual(self.page.text("#output"), "1\n")

    def test_stop_drops_the_steps_that_are_queued(self):
        self.page.load("Main\n  Loop\n    Advance(1)\n")
        self.page.click("#view-step")
        self.page.value("{ for (let i = 0; i < 50; ++i) document.getElementById('forward').click(); document.getElementById('stop').click(); }")
        self.page.wait_for(READY)
        self.assertEqual((self.page.text("#status"), self.page.text("#state h2")), ("Stopped.", "t = 0 before the first event"))

    def test_stop_ends_a_model_that_writes_without_end(self):
        self.page.load("Main\n  Loop\n    Write(1)\n    Advance(1)\n")
        self.page.on("#run", ".click()")
        self.page.wait_for("document.getElementById('output').textContent.length > 990000")
        self.page.click("#stop")
        self.assertEqual(self.page.text("#status"), "Stopped.")
        # What froze the page was the layout of half a million lines.
        laid_out = "[...document.querySelectorAll('#output span')].filter(block => getComputedStyle(block).contentVisibility !== 'auto')"
        self.assertLess(self.page.value(laid_out + ".map(block => block.textContent).join('').length"), 40_000)
        self.assertEqual(set(self.page.text("#output").split("\n")), {"1", ""})

    def test_a_step_goes_to_a_time_as_it_is_shown_or_says_why_not(self):
        self.page.load("Main\n  Advance(1 / 3)\n  Write(1)\n  Advance(1)\n  Loop(6000000)\n    Advance(1)\n")
        self.page.click("#view-step")
        self.page.click("#forward")
        self.assertIn("t=0.3333333", self.page.text("#state"))
        self.page.fill("#to-time", "0.3333333")
        self.assertEqual((self.page.text("#state h2"), self.page.text("#status")), ("t = 0.3333333 after event 2", ""))
        self.page.fill("#to-time", "1")
        self.assertIn("Nothing happens at t=1", self.page.text("#status"))
        self.page.fill("#to-time", "1e9")
        self.assertIn("more than 5 million events ahead", self.page.text("#status"))

    def test_steps_have_dates(self):
        self.page.load('Run.Start = "2025-03-01"\nMain\n  Advance(30 + 1 / 7)\n  Write(1)\n  Advance(1)\n')
        self.page.click("#view-step")
        self.page.click("#forward")
        self.assertIn("2025-03-02 06:08:34Main", self.page.text("#state"))
        self.page.fill("#to-time", "2025-03-02 06:08:34")
        self.assertEqual(self.page.text("#state h2"), "t = 30.14286 (2025-03-02 06:08:34) after event 2")
        self.page.fill("#to-time", "2025-04-01")
        self.assertEqual(self.page.text("#status"), "The run ends at 2025-03-02 07:08:34, before 2025-04-01 00:00:00.")

    def test_run_may_be_pressed_while_the_page_loads(self):
        # Before the page's scripts are read, and before its engine is ready.
        for hook in ("new MutationObserver((changes, own) => { if (document.getElementById('stop')) { own.disconnect(); press(); } })"
                     ".observe(document, {childList: true, subtree: true})", "addEventListener('DOMContentLoaded', press)"):
            self.page.call("Page.enable")
            script = self.page.call("Page.addScriptToEvaluateOnNewDocument", source=f"{{ const press = () => document.getElementById('run')?.click(); {hook} }}")
            self.page.load("Main\n  Write(42)\n")
            self.page.call("Page.removeScriptToEvaluateOnNewDocument", **script)
            self.assertEqual(self.page.text("#output"), "42\n")

    def test_no_name_of_cpp_is_shown(self):
        self.page.load("Crane: (SimElement)\nCrane.Process\n  Advance\nMain\n  Crane.Create.Start\n  Advance(1)\n  Crane.Interrupt\n  Advance(1)\n  Crane.Resume\n")
        self.page.click("#view-step")
        shown = ""
        for _ in range(4):
            self.page.click("#forward")
            shown += self.page.text("#state")
        for words in ("waits for Resume", "waits for Proceed", "use Proceed first"):
            self.assertIn(words, shown)
        self.assertNotIn("()", shown)

    def test_new_rename_and_the_way_back(self):
        self.page.load("")
        self.page.choose("#examples", "1. A process")
        original = self.page.source()
        self.page.type("  // mine")
        self.page.push("Rename…")
        self.page.fill("#name", "ferry")
        self.page.push("OK")
        self.assertEqual(self.page.download_file("Save").name, "ferry.pdl")
        self.page.push("Back to the original")
        self.assertEqual((self.page.source(), self.page.texts("#left .file")), (original, ["lesson_1.pdl"]))
        self.page.click("#new")
        self.page.click("#run")
        self.assertEqual((self.page.text("#output"), self.page.on("#lesson", ".hidden")), ("It is 0\n", True))
        self.page.choose("#examples", "ferry.pdl")
        self.assertEqual(self.page.source(), original + "  // mine")

    def earlier_texts(self, count):
        keys = self.page.value("[...document.querySelectorAll('#examples optgroup:first-of-type option')].map(option => option.value)")
        texts = []
        for key in keys[:count]:
            self.page.value(f"{{ const menu = document.getElementById('examples'); menu.value = {json.dumps(key)}; menu.dispatchEvent(new Event('change')); }}")
            self.page.wait_for(READY)
            texts.append(self.page.source())
        return texts

    def test_an_edit_outlives_its_link_in_a_second_tab(self):
        first = self.page.new_tab()
        self.page.load("Main\n")
        self.page.type("  Write(7)")
        self.page.click("#share")
        link, second = self.page.on("#link", ".value"), self.page.new_tab()
        self.page.open(link, READY)
        self.page.close_tab(then=second)
        self.page.close_tab(then=first)
        self.page.load()
        self.page.choose("#examples", "2. Waiting")
        self.assertEqual(self.earlier_texts(1), ["Main\n  Write(7)"])

    def test_two_tabs_that_edit_by_turns_keep_both_texts(self):
        self.page.load("Main\n")
        self.page.type("  // a1")
        tabs = {"a": self.page.new_tab(), "b": self.page.session}
        self.page.load()
        for tab, words in (("b", " b1"), ("a", " a2"), ("b", " b2"), ("a", " a3")):
            self.page.session = tabs[tab]
            self.page.call("Page.bringToFront")
            self.page.type(words)
        self.page.session = tabs["b"]
        self.page.load()
        self.assertEqual(self.page.source(), "Main\n  // a1 b1 b2")
        self.page.close_tab(then=tabs["a"])
        self.page.load()
        self.assertEqual(self.earlier_texts(2), ["Main\n  // a1 a2 a3", "Main\n  // a1 b1 b2"])

    def test_texts_that_the_last_release_stored_are_still_there(self):
        page = self.page_class(self.built)
        self.addCleanup(page.close)
        page.open(self.file("empty.html", "").as_uri(), "true")
        for key, value in (("left", {"name": "mine.pdl", "text": "Main // 1", "isEdited": True}),
                           ("earlier", [{"name": "old.toml", "text": "# 2", "isEdited": True, "shelved": "then"}])):
            page.value(f"localStorage.setItem('hawser.{key}', {json.dumps(json.dumps(value))})")
        page.load()
        self.assertEqual(page.source(), "Main // 1")
        page.choose("#examples", "old.toml, then")
        self.assertEqual(page.source(), "# 2")

    def test_tab_reaches_each_control_and_esc_leaves_the_editor(self):
        self.page.load("")
        self.page.choose("#examples", "river quay")
        self.page.click("#view-study")
        self.page.on("#examples", ".focus()")
        reached = set()
        for _ in range(45):
            if self.page.value("document.activeElement.closest('.CodeMirror') !== null"):
                self.page.press("Escape", 27)
            self.page.press("Tab", 9)
            reached.add(self.page.value("document.activeElement.id || document.activeElement.textContent"))
        self.assertLessEqual({"new", "run", "widen", "Set a key…", "river_calls.csv", "Rename…", "How the list is read", "study-kind", "study-goal", "+ a limit"}, reached)


unittest.main()
