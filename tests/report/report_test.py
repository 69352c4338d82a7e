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
            for (const button of document.querySelectorAll('button:not(#play, .calls td button)')) button.click();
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
                             ["Waits by cause", "Costs", "Replay", "Calls", "Utilisation", "Over time", "Distributions", "Timeline", "Convergence", "All figures"])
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
        _, length, _, _, poses = self.browser.value(f"data.recording.scene.sprites.find(sprite => sprite[3] === '{name}' && sprite[2] === 26).slice(0, 5)")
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

    def text(self, selector):
        return self.browser.value(f"document.querySelector('{selector}').textContent")

    def enter(self, field, text):
        self.browser.value(f"{{ const field = document.getElementById('{field}'); field.focus(); field.select(); }}")
        self.browser.call("Input.insertText", text=text)
        self.browser.call("Input.dispatchKeyEvent", type="rawKeyDown", key="Enter", windowsVirtualKeyCode=13)

    def point_at(self, canvas, x, y):
        """`x` and `y` are scripts, which give pixels of the canvas."""
        self.browser.value(f"{canvas}.scrollIntoView({{block: 'center'}})")
        left, top = self.browser.value(f"(box => [box.x + {x}, box.y + {y}])({canvas}.getBoundingClientRect())")
        self.browser.call("Input.dispatchMouseEvent", type="mouseMoved", x=left, y=top)

    def test_ships_do_not_sail_through_each_other(self):
        for scenario, load in ((COAL, "outbound.density_factor=1"), (RIVER, "inbound.density_factor=1.25"),
                               ("examples/bulk/tidal_import.toml", "inbound.density_factor=1.4"), ("examples/bulk/coal_transshipment.toml", "run.warmup=0")):
            self.show("run", scenario, "--set", load, "--replications", 1)
            moving, overlaps = self.browser.value("""{
                const ships = data.recording.scene.sprites.filter(sprite => looks[sprite[0]] === "ship");
                const context = document.createElement("canvas").getContext("2d");
                let [moving, overlaps] = [0, []];
                for (let time = 0; time < 2400; time += 0.13) {
                    const here = ships.filter(({4: poses}) => poses[0][0] <= time && time < poses.at(-1)[0]).map(ship => drawSprite(context, ship, time, 1));
                    for (const {box: [x, y, w, h], name} of here.filter(one => one.words.includes(": moving"))) {
                        ++moving;
                        overlaps.push(...here.filter(({box: b, name: other}) => other !== name && b[0] + 0.3 < x + w && x + 0.3 < b[0] + b[2] && b[1] < y + h && y < b[1] + b[3])
                            .map(other => [time, name, other.name]));
                    }
                }
                [moving, overlaps.slice(0, 3)] }""")
            self.assertGreater(moving, 500)
            self.assertEqual(overlaps, [])

    def test_a_ship_is_found_by_name_and_the_replay_goes_to_a_time(self):
        calls = self.folder / "calls.csv"
        calls.write_text("name,arrival,tonnes,customer,draught\nDawn,2025-03-01 00:00,30000,Steelworks,9\nPetrel,2025-03-01 00:10,40000,Power station,9\n"
                         "Deep,2025-03-02 00:00,40000,Steelworks,16\nDawn,2025-03-09 12:00,20000,Steelworks,9\n")
        self.show("run", "examples/bulk/tidal_import.toml", "--replications", 1, *(f"--set={key}" for key in (
            f"inbound.schedule={calls}", "run.start=2025-03-01", "run.length=list", "channel.tugs=1", "breakdowns=[]", "inbound.machines_per_vehicle=1")))
        self.enter("go-to", "2025-03-07 8:15")
        self.assertEqual(self.text("#clock"), "2025-03-07 08:15")
        self.browser.value("document.querySelector('.joined select').selectedIndex = 3; document.getElementById('later').click()")
        self.assertEqual(self.text("#clock"), "2025-03-07 08:25")
        self.enter("find", "petr")
        # Dawn has the only tug for the 1.5 hours of its transit.
        self.assertEqual((self.text("#clock"), self.text("#followed")), ("2025-03-01 00:10", "Petrel: waiting. 40,000 t, customer Power station. Waits 1.3 h for a tug"))
        for expected in ("2025-03-01 00:10", "2025-03-09 12:00", "2025-03-01 00:00"):
            self.enter("find", "daw")
            self.assertEqual(self.text("#clock"), expected)
        self.enter("go-to", "2026-01-01")
        self.assertIn("The replay covers only 2025-03-01 00:00 to 2025-03-", self.text("#followed"))
        self.enter("filter-calls", "turned")
        self.assertIn("Deepturned awayno tide floats its draught of 16 m in the channel", self.text(".calls tbody"))
        self.enter("filter-calls", "inbound")
        self.browser.value("[...document.querySelectorAll('.calls .sorter')].find(button => button.textContent === 'Tonnes').click()")
        self.assertEqual(self.browser.value("[...document.querySelectorAll('.calls td:nth-child(5)')].map(cell => cell.textContent)"), ["20,000", "30,000", "40,000", "40,000"])
        # A tick between two midnights has its date too.
        self.assertEqual(self.browser.value("timeAxis(17, 31, 4).map(tick => tick[1])"), ["2025-03-01 18:00", "2025-03-02", "06:00"])

    def test_the_tooltip_follows_the_replay_under_a_resting_pointer(self):
        model = self.folder / "stays.pdl"
        model.write_text(f'Main\n  Draw("box", -50, -9, 50, 9, Label("{NAMES[0]}"))\n  PlaceAt(0, 0)\n  Advance(1)\n  MoveTo(0, 0.01, 9)\n')
        self.show("run", model)
        self.enter("go-to", "0")
        self.point_at("document.getElementById('replay')", "box.width / 2", "box.width / 800 * (24 + 9 * 7.52)")
        self.browser.wait_for("document.getElementById('tip').textContent === 'Main: idle'")
        self.browser.value("document.getElementById('play').click()")
        self.browser.wait_for("document.getElementById('tip').textContent === 'Main: moving'")
        self.assertEqual(self.browser.value("document.images.length"), 0)

    def test_a_replay_of_a_part_says_so(self):
        self.show("run", "examples/pdl/agvs.pdl")
        self.assertNotIn("covers only", self.browser.value("document.getElementById('replay').closest('section').querySelector('.note').textContent"))
        for model, words in ((["examples/pdl/agvs.pdl", "--set", "run.length=2592000"], "of a run that ends at day 30, 00:00:00"),
                             (["examples/container/feeder_port.toml", "--replications", 1], "The replay covers only 202")):
            self.show("run", *model)
            self.assertIn(words, self.browser.value("document.getElementById('replay').closest('section').querySelector('.note').textContent"))

    def test_a_chart_zooms_and_has_tooltips(self):
        model = self.folder / "stairs.pdl"
        model.write_text("Stock = 0\nPlot Stock\nMain\n  Loop(8)\n    Advance(10)\n    Stock += 5\n")
        self.show("run", model)
        surface = "document.querySelector('canvas[aria-label=Stock]')"
        chart = f"Chart.getChart({surface})"
        self.browser.value(f"{surface}.closest('.grid').querySelector('[title=\"Zoom in\"]').click()")
        self.assertEqual(self.browser.value(f"[{chart}.scales.x.min, {chart}.scales.x.max]"), [20, 60])
        self.point_at(surface, f"{chart}.scales.x.getPixelForValue(39)", 60)
        self.browser.wait_for(f"{chart}.tooltip.body?.[0]?.lines.join() === 'From t = 30,15 '")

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
