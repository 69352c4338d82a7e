"""Opens reports in headless Chromium and uses them. Usage: report_test.py HAWSER, from the project's root."""
import csv
import os
import shutil
import subprocess
import sys
import tempfile
import time
import unittest
import zipfile
from pathlib import Path
from xml.etree import ElementTree

sys.path.insert(0, str(Path(__file__).parent.parent / "support"))
from browser import Browser

HAWSER = sys.argv.pop(1)
COAL = "examples/bulk/coal_export.toml"
RIVER = "examples/study/river_quay.toml"
NAMES = ["</script><script>console.error('ran')</script><img src=x>", "=1+1", "Söderhamn"]


class Reports(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.folder = Path(tempfile.mkdtemp())
        cls.browser = Browser(cls.folder / "profile")

    @classmethod
    def tearDownClass(cls):
        cls.browser.close()
        shutil.rmtree(cls.folder, ignore_errors=True)

    def show(self, *arguments, width=1280):
        """Makes and opens a report, presses all its buttons, and gives its headings."""
        self.report = self.folder / f"{self.id()}-{time.monotonic_ns()}.html"
        subprocess.run([HAWSER, *map(str, arguments), "--report", self.report], check=True, capture_output=True)
        self.browser.open(self.report.as_uri(), "document.querySelector('footer') !== null && "
                          "[...document.querySelectorAll('canvas')].every(canvas => canvas.style.height !== '')", width)
        self.browser.value("""
            for (const button of document.querySelectorAll('button:not(#play)')) button.click();
            for (const select of document.querySelectorAll('select')) {
                select.selectedIndex = Math.min(2, select.length - 1);
                select.dispatchEvent(new Event('change'));
            }
            for (const canvas of document.querySelectorAll('canvas')) {
                const box = canvas.getBoundingClientRect();
                canvas.dispatchEvent(new PointerEvent('pointermove', {clientX: box.x + box.width / 2, clientY: box.y + 20}));
            }
            new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))""")
        self.assertLessEqual(self.browser.value("document.documentElement.scrollWidth"), width)
        self.assertEqual(self.browser.problems, [])
        return self.browser.value("[...document.querySelectorAll('h2')].map(heading => heading.textContent)")

    def play(self):
        picture = self.browser.value("document.getElementById('replay').toDataURL()")
        self.browser.value("document.getElementById('play').click()")
        self.browser.wait_for(f"document.getElementById('replay').toDataURL() !== '{picture}'")
        self.browser.value("""{
            const slider = document.getElementById('time');
            slider.value = slider.max * 0.99999;
            slider.dispatchEvent(new Event('input')); }""")
        self.browser.wait_for("document.getElementById('play').textContent === 'Play'")
        self.assertEqual(self.browser.problems, [])

    def test_coal_terminal(self):
        for width in (1280, 390):
            self.assertEqual(self.show("run", COAL, "--replications", 2, width=width),
                             ["Waits by cause", "Costs", "Replay", "Utilisation", "Over time", "Distributions", "Timeline", "Convergence", "All figures"])
            self.assertIn("hawser sensitivity", self.browser.value("document.querySelector('main > :first-child').textContent"))
            self.assertGreater(self.browser.value("document.getElementById('time').valueAsNumber"), 30 * 24)
            self.play()
        self.assertLess(self.report.stat().st_size, 5e6)

    def test_a_continuous_quay_has_a_berth_plan_and_measured_times(self):
        for width in (1280, 390):
            headings = self.show("run", RIVER, "--replications", 2, width=width)
            self.assertLessEqual({"Simulated beside measured", "Costs", "Places on ship quay 1, in metres: the berth plan"}, set(headings))
        self.play()
        self.assertEqual(self.browser.value("data.recording.scatters.map(chart => chart.points.length)"), [188, 188])
        self.assertEqual(self.browser.value("data.recording.samples[1].measured.count"), 188)
        self.assertEqual(self.browser.value("data.recording.placeCharts[0].pieces.length"), 188)
        # The first ship lies at the quay's lower end, which is drawn at 150.4 of 1,000, with 699.2 for its 470 m.
        _, _, low, high, name = self.browser.value("data.recording.placeCharts[0].pieces[0]")
        _, length, _, _, poses = self.browser.value(f"data.recording.scene.sprites.findLast(sprite => sprite[3] === '{name}')")
        self.assertEqual(low, 0)
        self.assertAlmostEqual(length, high * 699.2 / 470, delta=0.1)
        self.assertAlmostEqual(poses[2][1], 150.4 + length / 2, delta=0.1)

    def test_named_designs_and_sensitivity(self):
        table = self.folder / "designs.csv"
        table.write_text(f"name,inbound.machines.1.count\nToday,\n{NAMES[0]},4\n")
        for width in (1280, 390):
            headings = self.show("sweep", RIVER, "--designs", table, "--vary", "inbound.density_factor=1,1.25", "--replications", 2, width=width)
            self.assertEqual(headings[1], "Differences from “Today”, with density factor of ships = 1.25")
            self.assertEqual(self.browser.value("document.querySelector('.differences span').textContent"), NAMES[0])
            self.assertIn("Differences from “As it is”", self.show("sensitivity", RIVER, "--minimize", "cost_per_year", "--replications", 1, width=width))

    def test_other_terminals(self):
        for name in ("bulk/ore_import", "bulk/coal_transshipment", "bulk/tidal_import", "container/automated_terminal"):
            self.assertIn("Replay", self.show("run", f"examples/{name}.toml", "--replications", 1))
            self.play()

    def test_a_container_terminal_with_a_gate(self):
        for width in (1280, 390):
            headings = self.show("run", "examples/container/feeder_port.toml", "--replications", 1, width=width)
            self.assertLessEqual({"A truck's turn time", "How full each block is, with the slots that are booked"}, set(headings))
        self.play()
        self.assertRegex(self.browser.value("document.querySelector('.answer').textContent"), r"^The terminal moves 7,790 containers.*Trucks take")
        self.assertEqual(self.browser.value("data.recording.scene.rows.map(row => row[1])"), ["Ships waiting", "Trucks at the gate", "Trucks inside"])

    def test_keys_are_put_in_words(self):
        for model, key, words in (("container/automated_terminal", "transport.agvs=5,9", "AGVs"),
                                  ("rail/tram_tunnel", "vehicle.max_speed=15 m/s,20 m/s", "Top speed of vehicles")):
            self.show("sweep", f"examples/{model}.toml", "--vary", key, "--replications", 1)
            text = self.browser.value("document.body.innerText")
            self.assertIn(words.lower(), text.lower())
            self.assertNotRegex(text.lower(), "transport agvs|vehicle max speed|travel time mean")

    def test_rail(self):
        headings = self.show("run", "examples/rail/tram_tunnel.toml")
        self.assertRegex(self.browser.value("document.querySelector('.answer').textContent"), r"^The number of vehicles .* is [\d.]+ an hour")
        self.assertLessEqual({"Time and distance", "Speed against distance"}, set(headings))

    def test_a_pdl_model_is_replayed_without_drawing_code(self):
        for model in (["job_shop.pdl", "--set", "RunTime=500"], ["tidal_harbour.pdl"]):
            self.assertLessEqual({"Replay", "Timeline"}, set(self.show("run", "examples/pdl/" + model[0], *model[1:])))
            self.play()

    def test_flows_are_drawn_as_slopes_and_a_stretch_as_a_berth_plan(self):
        model = self.folder / "quay.pdl"
        model.write_text("Quay: Stretch = 600\nPile: Level(900, 900)\nMain\n  Claim(Quay, 250, Between(100, 600))\n"
                         "  Transfer(600, From(Pile), AtMost(100))\n  Advance(2)\n")
        self.assertLessEqual({"Places on Quay", "What held the flows back"}, set(self.show("run", model)))
        self.assertEqual(self.browser.value("data.recording.placeCharts[0].pieces"), [[0, 8, 100, 350, "Main"]])
        pile = self.browser.value("data.recording.series.find(series => series.name === 'Pile')")
        self.assertEqual((pile["isRamp"], pile["steps"]), (True, [[0, 900], [6, 300], [8, 300]]))

    def test_a_pdl_model_with_a_start_shows_dates(self):
        model = self.folder / "dated.pdl"
        model.write_text('Run.Title = "Oil jetty"\nRun.Start = "2025-03-01 06:20"\nRun.TimeUnit = "minutes"\n'
                         "Quay: Resource = 1\nMain\n  Claim(Quay)\n  Advance(4000)\n")
        self.show("run", model)
        self.assertEqual(self.browser.value("document.querySelector('h1').textContent"), "Oil jetty")
        self.assertRegex(self.browser.value("document.getElementById('clock').textContent"), r"^2025-03-0\d \d\d:\d\d$")
        self.assertEqual(self.browser.value("timeAxis(0, 4000, 4)"), [[1060, "2025-03-02"], [2500, "2025-03-03"], [3940, "2025-03-04"]])

    def test_sweep_and_compare(self):
        short = ["--set", "run.length=10 days", "--replications", 3]
        self.assertIn("Response", self.show("sweep", COAL, *short, "--vary", "outbound.load_factor=1,1.2",
                                            "--vary", "yard.allocation=first,emptiest", "--out", self.folder / "sweep"))
        self.assertIn("Side by side", self.show("compare", COAL, *short))

    def test_search_opens_with_the_best_and_sorts(self):
        headings = self.show("search", "examples/bulk/tidal_import.toml", "--set", "run.length=60 days", "--vary", "inbound.machines.1.count=1..3",
                             "--minimize", "cost_per_year", "--subject-to", "inbound_wait_mean_h<=30", "--replications", 20, width=390)
        self.assertEqual(headings[:4], ["Cost against service", "Ranking", "Response", "In detail: Ship unloaders = 3"])
        self.assertIn("has ship unloaders = 3.", self.browser.value("document.querySelector('main > :first-child').textContent"))
        for order in ("123", "321"):
            self.browser.value("document.querySelectorAll('.sorter')[1].click()")
            self.assertEqual(self.browser.value("[...document.querySelectorAll('.ranking td:nth-child(2)')].map(cell => cell.textContent).join('')"), order)

    def test_names_stay_text(self):
        workbook = self.folder / "names.xlsx"
        with_xlsx = ["--xlsx", workbook] if os.environ.get("HAWSER_HAS_XLSX") else []
        self.show("sweep", COAL, "--set", "run.length=10 days", "--replications", 2, "--set", "title=" + NAMES[0],
                  "--vary", "customers.1.name=" + ",".join(NAMES), "--out", self.folder / "names", *with_xlsx)
        page = self.browser.value("document.body.innerText")
        for name in NAMES:
            self.assertIn(name, page)
        self.assertEqual(self.browser.value("document.images.length"), 0)

        with open(self.folder / "names/results.csv", encoding="utf-8", newline="") as file:
            self.assertEqual([row["customers.1.name"] for row in csv.DictReader(file)][::2], [NAMES[0], "'=1+1", NAMES[2]])
        if with_xlsx:
            with zipfile.ZipFile(workbook) as book:
                self.assertLessEqual(set(NAMES), set(ElementTree.fromstring(book.read("xl/sharedStrings.xml")).itertext()))
                self.assertNotIn(b"<f>", book.read("xl/worksheets/sheet1.xml") + book.read("xl/worksheets/sheet2.xml"))


unittest.main()
