"""A planner's work in the page, held against the command. Usage: planner_test.py HAWSER PAGE, from the root."""

import csv
import io
import json
import re
import shutil
import subprocess
import unittest
import zipfile
from pathlib import Path

from firefox_page import FirefoxPage
from page import READY
from page_case import HAWSER, PageCase

TIDAL = Path("examples/bulk/tidal_import.toml")
RIVER = Path("examples/study/river_quay.toml")
MARKUP = "<img src=x onerror=reportError(1)>"


def month(tonnes=20000, first="Ship 1"):
    """An invented list: a ship every third day of March."""
    rows = [
        f"{f'Ship {day}' if day > 1 else first},2025-03-{day:02} 06:00,{tonnes},190,no\n" for day in range(1, 31, 3)
    ]
    return "Vessel,ETA,Quantity (t),LOA,Contract\n" + "".join(rows)


def tides():
    rows = [f"2025-03-{1 + 6 * k // 24:02},{6 * k % 24:02}:00,{2 * (-1) ** k}\n" for k in range(124)]
    return "Date,Time,Height (m)\n" + "".join(rows)


class Planner(PageCase):
    def start(self, example):
        self.page.load("")
        self.page.choose("#examples", example)

    def run_with(self, replications):
        self.page.fill("#replications", str(replications))
        self.page.click("#run")

    def fill_rows(self, holder, *pairs):
        self.page.value(f"[...document.querySelectorAll('{holder} .pair button')].forEach(button => button.click())")
        for pair in pairs:
            self.page.click(f"{holder} .add")
            for which, text in zip(("first", "last"), pair, strict=True):
                self.page.fill(f"{holder} .pair:last-of-type input:{which}-of-type", text)

    def assert_study(self, *arguments):
        """Runs the study of the form, and gives its report's answer."""
        self.page.click("#run")
        self.assertRegex(self.page.text("#status"), "^Done", self.page.text("#problems"))
        expected = json.loads(self.hawser(*arguments, "--format", "json", check=False))
        self.assert_alike(json.loads(self.page.download("JSON")), expected)
        return self.page.in_report("document.querySelector('.answer').textContent")


class InEachBrowser:
    def test_a_months_list_sets_the_run_of_each_bulk_example(self):
        calls = self.file("march.csv", month())
        paths = sorted(Path("examples/bulk").glob("*.toml"))
        self.assertEqual(len(paths), 4)
        for path in [*paths, RIVER, Path("examples/port/bay.toml")] if self.is_thorough else [TIDAL]:
            with self.subTest(path):
                text = path.read_text()
                side = "outbound" if 'kind = "export"' in text else "inbound"
                self.start("port with rules" if path.stem == "bay" else path.stem.replace("_", " "))
                self.page.drop(calls)
                self.run_with(2)
                keys = [f"{side}.schedule={calls}", "run.length=list", "run.warmup=0", "run.start=2025-03-01"]
                kpis = self.assert_figures(path, "--replications", "2", *(f"--set={key}" for key in keys))
                self.assertEqual(kpis[f"{side}_listed_finished"], 10)
                self.assertTrue(27 * 24 < kpis["run_length_h"] < 33 * 24, kpis["run_length_h"])

    def test_a_workbook_is_read_and_kept_over_a_reload(self):
        book = Path("examples/bulk/tidal_calls.xlsx").resolve()
        self.start("tidal import")
        self.page.drop(book)
        self.page.type("\n# mine")
        self.fill_rows("#left-fields", ("inbound.rows.Status", "Confirmed"))
        self.page.settle()
        self.page.load()
        self.assertEqual(self.page.texts("#left .file"), ["tidal_import.toml", "tidal_calls.xlsx"])
        self.run_with(2)
        scenario = self.file("tidal_import.toml", self.page.source())
        self.assertTrue(scenario.read_text().endswith("# mine"))
        shutil.copy(book, self.page.folder)
        self.assert_figures(scenario, "--set", "inbound.rows.Status=Confirmed", "--replications", "2")

    def test_files_are_saved_opened_and_shared_together(self):
        self.start("feeder port")
        names = ["feeder_port.toml", "feeder_calls.csv", "feeder_rules.pdl"]
        self.assertEqual(self.page.texts("#left .file"), names)
        self.page.push("feeder_rules.pdl")
        self.page.type("// é")
        saved = self.file("saved.zip", self.page.download_file("Save").read_bytes())
        with zipfile.ZipFile(saved) as archive:
            self.assertEqual(archive.namelist(), names)
            self.assertEqual(archive.read(names[1]), Path("examples/container", names[1]).read_bytes())
            rules = archive.read(names[2]).decode()
        self.assertTrue(rules.endswith("// é"))
        self.page.click("#share")
        link = self.page.on("#link", ".value")
        for reopen in (lambda: self.page.drop(saved), lambda: self.page.open(link, READY)):
            self.page.load("")
            reopen()
            self.assertEqual(self.page.texts("#left .file"), names)
            self.assertEqual(self.page.texts("#left .error, #left .warning"), [])
            self.page.push("feeder_rules.pdl")
            self.assertEqual(self.page.source(), rules)

    def test_the_worked_study(self):
        """As docs/study.md has it. Fewer replications leave the comparison with the command as strict."""
        count = ["--replications", "2"]
        self.start("river quay")
        self.assertIn("188 calls with 12,829,000 t", self.page.text("#reading"))
        self.run_with(2)
        self.assert_figures(RIVER, *count)

        self.page.click("#view-study")
        self.fill_rows("#left-fields", ("inbound.rows.half", "1"))
        self.fill_rows("#study-vary", ("inbound.efficiency", "0.55..0.8:0.05"))
        self.page.fill("#study-goal", "inbound_turnaround_error_h")
        fit = ["--set=inbound.rows.half=1", "--vary=inbound.efficiency=0.55..0.8:0.05"]
        answer = self.assert_study("sweep", RIVER, *fit, "--minimize=inbound_turnaround_error_h", *count)
        self.assertIn("has efficiency of ships = 0.65.", answer)
        if not self.is_thorough:
            return

        self.page.click("#study summary")
        self.fill_rows("#left-fields", ("inbound.efficiency", "0.65"))
        self.page.push("river_rules.pdl (not used)")
        self.page.choose("#left [name=role]", "the rules")
        fitted = [
            RIVER,
            "--set=inbound.efficiency=0.65",
            f"--set=terminal.rules={RIVER.parent}/river_rules.pdl",
            *count,
        ]
        self.page.choose("#study-kind", "Sensitivity")
        self.page.fill("#study-goal", "inbound_wait_mean_h")
        self.assertIn("quay", self.assert_study("sensitivity", *fitted, "--minimize=inbound_wait_mean_h"))

        self.page.click("#study summary")
        self.page.choose("#study-kind", "Sweep")
        self.page.choose("#study-designs", "river_designs.csv")
        self.page.fill("#study-baseline", "Today")
        self.page.fill("#study-goal", " ")
        self.fill_rows("#study-vary", ("inbound.density_factor", "1,1.25"))
        designs = ["--designs=examples/study/river_designs.csv", "--baseline=Today"]
        answer = self.assert_study("sweep", *fitted, *designs, "--vary=inbound.density_factor=1,1.25")
        self.assertIn("Fourth unloader", answer)

    def test_stop_ends_a_study_and_the_next_one_runs(self):
        self.page.load('Parameter N = 1\nMain\n  Loop(N)\n    Advance(1)\n  Report("end", Now)\n')
        self.page.click("#view-study")
        self.fill_rows("#study-vary", ("N", "1,1e15,2e15"))
        self.page.on("#run", ".click()")
        self.page.wait_for("/: [0-9] of 3 runs/.test(document.getElementById('status').textContent)")
        self.assertFalse(self.page.on("#progress", ".hidden"))
        self.page.click("#stop")
        self.assertEqual(self.page.text("#status"), "Stopped.")
        self.fill_rows("#study-vary", ("N", "1..40"))
        self.page.click("#run")
        cores = self.page.value("Math.min(40, navigator.hardwareConcurrency)")
        self.assertRegex(self.page.text("#status"), f"40 runs on {cores} of the cores")
        rows = csv.DictReader(io.StringIO(self.page.download("CSV")))
        self.assertEqual([row["end"] for row in rows], [str(n) for n in range(1, 41)])

    def test_a_ship_is_found_and_followed(self):
        self.start("tidal import")
        self.page.drop(self.file("<b>.csv", month(60000, MARKUP) + "Giant,2025-03-30 00:00,60000,400,no\n"))
        self.run_with(1)
        self.assertEqual(self.page.in_report("document.querySelector('.calls td').textContent"), MARKUP)
        refused = self.page.in_report("[...document.querySelectorAll('.refused td')].map(cell => cell.textContent)")
        self.assertEqual(refused[:3], ["Giant", "turned away", "no berth is long enough for 400 m"])
        self.page.in_report("document.querySelector('.calls td button').click()")
        followed = self.page.in_report("document.getElementById('followed').textContent")
        self.assertRegex(followed, f"^{re.escape(MARKUP)}: \\w+. 60,000 t, customer (Steelworks|Power station). ")
        self.assertEqual(self.page.in_report("document.getElementById('clock').textContent"), "2025-03-01 06:00")
        self.assertEqual(self.page.in_report("document.images.length") + self.page.value("document.images.length"), 0)
        self.assertEqual(self.page.texts("#left .file")[1], "<b>.csv")
        # All of the replay is in sight, in half of a window of 1280 pixels.
        wide = "document.getElementById('replay').parentElement"
        self.assertEqual(self.page.in_report(f"{wide}.scrollWidth"), self.page.in_report(f"{wide}.clientWidth"))

        found = list(csv.reader(io.StringIO(self.page.download("Save the calls"))))
        scenario, table = self.file("port.toml", self.page.source()), self.page.folder / "table.csv"
        self.command(scenario, "--replications", "1", "--calls", table, "--reasons")
        expected = list(csv.reader(io.StringIO(table.read_text())))
        self.assertEqual([row[:6] + row[-1:] for row in found], [row[:6] + row[-1:] for row in expected])


class InChromium(InEachBrowser, Planner):
    is_thorough = True

    def test_every_example_of_the_command_is_in_the_menu(self):
        usage = subprocess.run([HAWSER, "new"], capture_output=True, text=True).stderr
        scenarios, models = (re.findall(r"\w+", part) for part in re.split(r";? for a \.\w+ file ", usage)[1:])
        self.assertGreaterEqual(len(scenarios), 12)
        self.page.load("")
        self.assertLessEqual({kind.replace("_", " ") for kind in models}, set(self.page.texts("#examples option")))
        for kind in scenarios:
            with self.subTest(kind):
                path = self.file(kind + ".toml", self.hawser("new", kind, folder=self.page.folder))
                self.page.choose("#examples", kind.replace("_", " "))
                self.assertEqual(self.page.source(), path.read_text())
                self.assertEqual(self.page.texts("#left .error, #left .warning"), [])
                self.run_with(1)
                self.assert_figures(path, "--replications", "1")

    def key(self, name):
        return re.findall(f'(?m)^{name} = "(.*?)"', self.page.source())

    def test_the_newest_list_runs_whatever_its_name(self):
        self.start("tidal import")
        # The scenario has "tidal_calls.xlsx" in a comment.
        for name, tonnes in (("old_calls.csv", 20000), ("calls.csv", 30000), ("tidal_calls.xlsx", 40000)):
            self.page.drop(self.file(name, month(tonnes)))
            self.assertEqual(self.key("schedule"), [name])
            self.assertIn(f"10 calls with {10 * tonnes:,} t", self.page.text("#reading"))
        self.assertIn("calls.csv (not used)", self.page.texts("#left .file"))

    def test_two_lists_go_to_the_two_sides(self):
        self.start("coal export")
        self.page.drop(self.file("a.csv", month()), self.file("b.csv", month()))
        self.assertEqual(self.key("schedule"), ["b.csv", "a.csv"])
        self.page.push("a.csv")
        self.page.choose("#left [name=role]", "the inbound")
        self.page.push("coal_export.toml")
        self.assertEqual(self.key("schedule"), ["a.csv", "b.csv"])
        self.page.push("a.csv")
        self.page.push("Remove")
        self.assertEqual(self.key("schedule"), ["b.csv"])

    def test_a_tide_table_becomes_the_tide(self):
        calls, tide = self.file("calls.csv", month()), self.file("levels.csv", tides())
        for drops in ([[calls], [tide]], [[tide, calls]]):
            self.start("tidal import")
            for files in drops:
                self.page.drop(*files)
            self.assertEqual((self.key("schedule"), self.key("table")), (["calls.csv"], ["levels.csv"]))
            self.assertNotIn("tide", self.page.text("#left .messages"))
        # The whole reading is in sight.
        self.page.click("#reading summary")
        self.assertIn("124 high and low waters", self.page.text("#reading"))
        self.assertLessEqual(self.page.on("#reading", ".scrollHeight"), self.page.on("#reading", ".offsetHeight"))
        self.assertLessEqual(self.page.on("#reading", ".getBoundingClientRect().bottom"), 800)

    def test_a_list_of_trains_goes_to_their_side(self):
        ships, trains = self.file("a.csv", month()), self.file("b.csv", month(3000).replace("Vessel", "Train"))
        for drops in ([[trains, ships]], [[ships], [trains]]):
            self.start("tidal import")
            for files in drops:
                self.page.drop(*files)
            self.assertEqual(self.key("schedule"), ["a.csv", "b.csv"])
            self.assertIn("b.csv is now the outbound calls, of trains.", self.page.text("#notice"))

    def test_removing_a_file_brings_the_old_keys_back(self):
        for example in ("tidal import", "coal export", "automated terminal"):
            self.start(example)
            original = self.page.source()
            self.page.drop(self.file("calls.csv", month()), self.file("levels.csv", tides()))
            self.assertEqual("chart datum" in self.page.text("#notice"), example == "tidal import")
            for name in ("calls.csv", "levels.csv"):
                self.page.push(name)
                self.page.push("Remove")
            self.assertEqual(self.page.source(), original)

    def test_fields_are_kept_and_shared_and_save_says_that_it_lacks_them(self):
        self.start("tidal import")
        self.fill_rows("#left-fields", ("run.length", "5 days"))
        self.page.fill("#seed", "7")
        self.page.fill("#replications", "3")
        self.page.drop(self.file("calls.csv", month()))
        self.assertIn("But you have set run.length", self.page.text("#notice"))
        self.page.download_file("Save")
        self.assertIn("lack what you have set in fields: run.length, Replications, Seed.", self.page.text("#notice"))
        self.page.click("#share")
        link = self.page.on("#link", ".value")
        for reopen in (self.page.load, lambda: self.page.open(link, READY)):
            reopen()
            values = self.page.value(
                "[...document.querySelectorAll('#replications, #seed, #fields input')].map(one => one.value)"
            )
            self.assertEqual(values[:4], ["3", "7", "run.length", "5 days"])

    def test_a_table_of_unknown_kind_takes_no_place(self):
        self.start("river quay")
        self.page.drop(self.file("getij.csv", "Datum;Hoogte\n2025-03-01 00:00;2\n"))
        self.assertIn("getij.csv is loaded, but not used", self.page.text("#notice"))
        self.page.push("river_quay.toml")
        self.assertEqual(self.page.source(), RIVER.read_text())

    def test_keys_are_set_in_any_layout_of_toml(self):
        run = 'start = 2025-01-01\nlength = "365 days"\nreplications = 16\n'
        tide = 'period = "12.42 h"\nrange = "5 m"\nhigh_at = "3 h"\n'
        layouts = (
            'run = { start = 2025-01-01, length = "365 days", warmup = "9 days" }  # a = [\n'
            'tide = {period="12.42 h",range="5 m"}\n',
            "run.start = 2025-01-01\n\"run\" . length = '365 days'\n"
            "tide.table = [\n  [0, 2], # high ]\n  [6, -2],\n]\n",
        )
        rest = re.sub(r"(?m)^\[(run|tide)\].*\n", "", TIDAL.read_text().replace(run, "").replace(tide, ""))
        for layout in layouts:
            self.page.load("")
            self.page.drop(self.file("port.toml", layout + rest))
            self.page.drop(self.file("calls.csv", month()), self.file("levels.csv", tides()))
            self.assertEqual(self.page.texts("#left .error"), [], self.page.source())
            self.assertIn("124 high and low waters", self.page.text("#reading"))

    def test_rules_join_the_scenario_and_show_their_own_errors(self):
        self.start("tidal import")
        rules = "Use Port\nParameter Opens = 6\nMayBerth(V: Vehicle, B: Berth): Method\n  Return HourOfDay >= Opns\n"
        self.page.drop(self.file("day.pdl", rules))
        self.assertEqual(self.key("rules"), ["day.pdl"])
        self.page.click("#left .messages .error")
        self.assertEqual(self.page.text("#left .wrong"), "Opns")
        self.page.drop(self.file("day.pdl", rules.replace("Opns", "Opens")))
        self.page.fill("#left-fields input[name='rules.Opens']", "12")
        self.page.push("Rename…")
        self.page.fill("#name", "noon")
        self.page.push("OK")
        self.assertEqual(self.page.texts("#left .file")[1], "noon.pdl")
        self.run_with(1)
        noon = self.file("noon.pdl", rules.replace("Opns", "Opens"))
        self.assert_figures(TIDAL, "--set", f"terminal.rules={noon}", "--set=rules.Opens=12", "--replications", "1")

    def test_a_folder_in_a_zip_opens_and_bad_files_change_nothing(self):
        path = self.page.folder / "port.zip"
        with zipfile.ZipFile(path, "w") as archive:
            archive.writestr("port/port.toml", RIVER.read_text().replace("river_calls.csv", "data/river_calls.csv"))
            archive.write("examples/study/river_calls.csv", "port/data/river_calls.csv")
            archive.writestr("port/data/last_year.csv", month())
            archive.writestr("__MACOSX/port/._port.toml", b"\0\5")
        self.page.load("")
        self.page.drop(path)
        tabs = ["port.toml", "river_calls.csv", "last_year.csv (not used)"]
        self.assertEqual(self.page.texts("#left .file"), tabs)
        self.assertIn("188 calls", self.page.text("#reading"))
        self.page.drop(self.file("cut.zip", path.read_bytes()[:-40]))
        self.assertIn("cut.zip cannot be opened: its zip is cut short", self.page.text("#notice"))
        self.assertEqual(self.page.texts("#left .file"), tabs)
        self.page.drop(self.file("cut.xlsx", Path("examples/bulk/tidal_calls.xlsx").read_bytes()[:-40]))
        self.assertIn("cut.xlsx: this is no sound workbook", self.page.text("#notice"))
        self.assertEqual(self.key("schedule"), ["river_calls.csv"])

    def test_a_link_keeps_its_kind_and_shows_that_it_is_cut_short(self):
        tunnel = Path("examples/rail/shared_tunnel.toml").read_text()
        self.page.load(tunnel)  # As the links of the last release were.
        self.page.click("#share")
        link = self.page.on("#link", ".value")
        self.page.open(link, READY)
        self.assertEqual((self.page.source(), self.page.texts("#left .error")), (tunnel, []))
        for cut in (link[:-3], link[: len(link) // 2], link[: link.index("#files=") + 9]):
            self.page.load("Main")
            self.page.open(cut, READY)
            self.assertIn("This link is cut short", self.page.text("#notice"))
            self.assertEqual(self.page.source(), "Main")

    def test_a_search_takes_the_runs_that_the_command_takes(self):
        model = self.file(
            "noisy.pdl",
            "Parameter X = 1\nMain\n  If X = 9 Then Advance(-X)\n"
            '  Report("cost", X + Sample(Normal(0, 1 + X / 2)))\n  Report("wait", 8 / X + Sample(Uniform(0, 1)))\n',
        )
        self.page.load("")
        self.page.drop(model)
        self.page.click("#view-study")
        self.page.choose("#study-kind", "Search")
        self.fill_rows("#study-vary", ("X", "1..9"))
        self.page.click("#run")
        self.assertIn("needs a goal", self.page.text("#status"))
        self.page.fill("#study-goal", "cost")
        self.fill_rows("#study-limits", ("wait", "<= 3"))
        self.page.click("#run")
        flags = ["--vary=X=1..9", "--minimize=cost", "--subject-to=wait<=3", "--format=json"]
        expected = json.loads(self.hawser("search", model.name, *flags, folder=self.page.folder, check=False))
        self.assert_alike(json.loads(self.page.download("JSON")), expected)
        self.assertIn("X=9, replication 1: ", self.page.text("#problems"))
        self.assertEqual(
            self.page.value("[...document.getElementById('kpis').options].map(one => one.value)"), ["cost", "wait"]
        )

    def test_a_kept_run_is_shown_beside_the_next(self):
        self.page.load(f'Parameter Extra = 0\nMain\n  Report("{MARKUP}", Extra + Sample(Normal(100, 20)))\n')
        self.run_with(5)
        self.page.push("Keep this run")
        self.page.fill("#left-fields input", "3")
        self.page.click("#run")
        cells = self.page.in_report("[...document.querySelectorAll('tr.differs td')].map(cell => cell.textContent)")
        # On common random numbers, the difference is exact although each mean is not.
        self.assertEqual(cells[0], MARKUP)
        self.assertRegex(cells[1], r"± \d+\.\d")
        self.assertRegex(cells[3], r"^\+3\.0+( ± 0\.0+)?$")
        self.assertIn("Extra = 3", self.page.in_report("document.body.innerText"))
        self.page.click("#kept button")
        self.page.click("#run")
        self.assertNotIn("Side by side", self.page.in_report("document.body.innerText"))

    def test_the_page_is_small(self):
        self.assertLess(Path(self.built).stat().st_size, 6e6)


class InFirefox(InEachBrowser, Planner):
    page_class, is_thorough = FirefoxPage, False

    def test_a_pdl_model_runs_steps_and_is_compared(self):
        self.start("port events")
        self.page.click("#run")
        self.assertTrue(self.command("examples/pdl/worldviews/events.pdl").startswith(self.page.text("#output")))
        self.assertGreater(len(self.page.text("#output")), 1000)
        self.page.press("F8", 119)
        self.assertIn("after event 1", self.page.text("#state h2"))
        self.page.click("#view-compare")
        self.assertIn("They write the same", self.page.text("#verdict"))


unittest.main()
