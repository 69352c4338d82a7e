"""Makes an invented year of calls, whose "real" times are those of one run with a known efficiency.

Usage: make_river_calls.py HAWSER EFFICIENCY SEED > calls.csv. examples/study/river_calls.csv has 0.65 and 2025.
"""
import csv
import random
import subprocess
import sys
import tempfile
from datetime import datetime, timedelta
from pathlib import Path

# The share of the calls, and the ranges of tonnes, length and draught.
CLASSES = [(4, (45, 56), (185, 199), (11.5, 12.6)), (5, (66, 78), (222, 229), (13.2, 14.1)),
           (2, (88, 98), (245, 255), (14.0, 14.4))]
SCENARIO = Path(__file__).parents[2] / "examples/study/river_quay.toml"
HEADER = "name,arrival,tonnes,length,draught,customer,half"


def invented_calls(seed: int) -> list[str]:
    draw = random.Random(seed)
    rows: list[str] = []
    time = datetime(2025, 1, 1)
    while (time := time + timedelta(minutes=round(draw.gammavariate(2, 23 * 60)))).year == 2025:
        _, tonnes, length, draught = draw.choices(CLASSES, [one[0] for one in CLASSES])[0]
        rows.append(f"Ship {len(rows) + 1},{time:%Y-%m-%d %H:%M},{100 * round(10 * draw.uniform(*tonnes))},"
                    f"{draw.randint(*length)},{draw.uniform(*draught):.1f},"
                    f"{draw.choice(['Steelworks', 'Power station'])},{1 if time.month <= 6 else 2}")
    return rows


def main(hawser: str, efficiency: str, seed: str) -> None:
    rows = invented_calls(int(seed))
    with tempfile.TemporaryDirectory() as scratch:
        planned, simulated = Path(scratch, "planned.csv"), Path(scratch, "simulated.csv")
        planned.write_text("\n".join([HEADER, *rows]))
        subprocess.run([hawser, "run", SCENARIO, "--set", f"inbound.schedule={planned}", "--seed", seed,
                        "--set", f"inbound.efficiency={efficiency}", "--replications", "1", "--calls", simulated],
                       check=True, stdout=subprocess.DEVNULL)
        times = {call["name"]: call for call in csv.DictReader(simulated.read_text(encoding="utf-8-sig").splitlines())}
    print(HEADER + ",berthed,departed")
    for row in rows:
        call = times[row.split(",")[0]]
        print(f"{row},{call['end_of_wait']},{call['departure']}")


main(*sys.argv[1:])
