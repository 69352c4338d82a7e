"""Plants one fault at a time in either bulk formulation, and expects `hawser compare` to fail on it.

So each has rules and books of its own, and their agreement is evidence. Usage: faults.py RELEASE_BUILD, from the root.
"""
import json
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

FAULTS = [
    # The DEVS side.
    ("bulk/rules/allocator.cpp", "? -to_tonnes(bookable)", "? to_tonnes(bookable)"),
    ("bulk/rules/allocator.cpp", "if (total >= visit.load) return machine;", ""),
    ("bulk/rules/allocator.cpp", "job.work += back.setup;", ""),
    ("bulk/rules/allocator.cpp", "data_.places[earlier] < data_.places[place]", "false"),
    ("bulk/rules/stockyard.cpp", "(pile.taken + grid_ - 1) / grid_", "pile.taken / grid_ + 2"),
    ("bulk/rules/waiting_list.cpp", "least_[2 * node] <= load ? 2 * node : (2 * node) + 1",
     "least_[(2 * node) + 1] <= load ? (2 * node) + 1 : 2 * node"),
    ("bulk/rules/ledger.cpp", "allocators_[running.job->visit.side].delay(running.job->place);", ""),
    ("bulk/rules/ledger.cpp", "room -= load;", ""),
    ("bulk/books/books.cpp", "if (counts) ++side.arrived;", "++side.arrived;"),
    ("bulk/books/books.cpp", "work.done >= duty.from && ", ""),
    ("bulk/books/kpis.cpp", "count_wait(*visit);", ""),
    # The process side.
    ("parts/yard.cpp", "return -to_tonnes(offer.mass);", "return to_tonnes(offer.mass);"),
    ("parts/yard.cpp", "if (machine->is_free() && reached >= visit.load) return machine;", ""),
    ("parts/yard.cpp", "if (storage_period_ > 0) store(lot);", ""),
    ("parts/job.cpp", ": work_ + in_turn->setup", ": work_"),
    ("parts/job.cpp", "machine.busy_.set(machine.at_work_ && !stop ? 1 : 0);", ""),
    ("parts/dispatcher.cpp", "earlier->is_smaller_than(**open)", "false"),
    ("parts/candidates.cpp", "? Lack::turn : Lack::machine", "? Lack::turn : Lack::berth"),
    ("parts/vehicle.cpp", "if (step == Step::halt) this->berth().due_free = forever;", ""),
    ("parts/quay.cpp", "vehicle.is_served() ? 0 : overtime_of(vehicle.visit)", "0"),
    ("parts/quay.cpp", "account.moved = 0;", ""),
    ("bulk/process/planner.cpp", "client.target + client.awaited", "client.target"),
]
COMPARE = ["compare", "examples/bulk/coal_export.toml", "--replications", "1", "--set", "run.length=90 days", "--set",
           'breakdowns=[{machines = "all", between = "exponential(100) h", repair = "exponential(3) h"}]']

build = Path(sys.argv[1]).resolve()
compilers = {entry["file"]: entry["command"] for entry in json.loads((build / "compile_commands.json").read_text())}
linker = subprocess.check_output(["ninja", "-C", build, "-t", "commands", "-s", "bin/hawser"], text=True).strip(": &\n")


def compare_with(fault):
    name, sound, faulty = fault
    source = Path("terminal_models/src", name).resolve()
    text = source.read_text()
    assert text.count(sound) == 1, f"{name} must hold once: {sound}"
    with tempfile.TemporaryDirectory() as scratch:
        copy, compiled, program = (f"{scratch}/{file}" for file in ("faulty.cpp", "faulty.o", "hawser"))
        Path(copy).write_text(text.replace(sound, faulty))
        flags = shlex.split(compilers[str(source)])
        subprocess.run([*flags[:flags.index("-o")], "-O0", "-w", "-c", copy, "-o", compiled], check=True)
        words = [program if word == "bin/hawser" else word for word in shlex.split(linker)]
        subprocess.run([words[0], compiled, *words[1:]], cwd=build, check=True)  # It goes before the library's own.
        done = subprocess.run([program, *COMPARE], capture_output=True, text=True)
    return done.returncode == 1 and "differ" in done.stdout


subprocess.run([build / "bin/hawser", *COMPARE], check=True, capture_output=True)
with ThreadPoolExecutor(2) as pool:
    missed = [f"not found out: {fault}" for fault, found in zip(FAULTS, pool.map(compare_with, FAULTS)) if not found]
print(f"{len(FAULTS) - len(missed)} of {len(FAULTS)} faults make the formulations differ")
sys.exit("\n".join(missed) or None)
