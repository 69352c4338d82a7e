"""Plants one fault at a time in either bulk formulation, and expects `hawser compare` to fail on it.

So each has rules and statistics of its own, and their agreement is evidence. Faults in what they share, and in the
berthing index, must each fail a named test. Usage: faults.py RELEASE_BUILD, from the root.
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
    ("bulk/rules/yard_controller.cpp", "allocators_[running.job->visit.side].delay(running.job->place);", ""),
    ("bulk/rules/yard_controller.cpp", "room -= load;", ""),
    ("bulk/statistics/event_statistics.cpp", "if (counts) ++side.arrived;", "++side.arrived;"),
    ("bulk/statistics/event_statistics.cpp", "work.done >= duty.from && ", ""),
    ("bulk/statistics/event_statistics.cpp", "count_wait(*visit);", ""),
    # The process side.
    ("bulk/storage/yard.cpp", "return -to_tonnes(offer.mass);", "return to_tonnes(offer.mass);"),
    ("bulk/storage/yard.cpp", "return reached >= visit.load;", "return false;"),
    ("bulk/storage/yard.cpp", "if (storage_period_ > 0) store(lot);", ""),
    ("port/job_plan.cpp", ": work_ + setup", ": work_"),
    ("port/job.cpp", "machine.busy_.set(machine.at_work_ && !stop ? 1 : 0);", ""),
    ("port/berthing_rules.hpp", "earlier->is_smaller_than(**open)", "false"),
    ("port/berthing_rules.hpp", "lack = Lack::machine;", ""),
    ("port/vehicle.cpp", "if (step == Step::halt) berth_->due_free = due_to_begin_ = forever;", ""),
    ("port/quay_statistics.cpp", "vehicle.is_served() ? 0 : overtime_of(vehicle.visit)", "0"),
    ("port/quay_statistics.cpp", "account.moved = 0;", ""),
    ("bulk/process/arrivals_and_stoppages.cpp", "client.target + client.awaited", "client.target"),
]
CHANNEL_TEST = "tide? channel and tugs agree with a calculation in fixed steps"
POLICY_TEST = "the berthing policies*"
INDEX_TEST = "the berthing index agrees with the plain rules on random terminals"
SHARED_FAULTS = [
    ("port/channel.cpp", "fairway.one_way && other->way_ != passage.way_", "false", CHANNEL_TEST),
    ("port/channel.cpp", "closures_ > 0 || ", "", CHANNEL_TEST),
    ("port/tide.cpp", "std::max(opens, passes - duration)", "passes", CHANNEL_TEST),
    ("port/berthing_policies.cpp", "earlier(next, waiting.oldest(customer))",
     "earlier(next, waiting.oldest_servable(customer))", POLICY_TEST),
    ("port/berthing_policies.cpp", "lacks_only_a_place = true;", "", POLICY_TEST),
    ("port/berthing_policies.cpp", "now - oldest->arrival <= limit", "true", POLICY_TEST),
    ("port/waiting_vehicle_index.cpp", " || (reach_differs && lack == Lack::turn)", "", INDEX_TEST),
    ("port/needs_tree.cpp", "waited_[node] += waited_[node / 2];", "", "long queues *"),
    ("port/vehicle_search_tree.cpp", "if (!is_heavier) nodes_[added].available.subtract(node.available);", "", INDEX_TEST),
    ("port/berthing_queue.cpp", "!dispatcher_.has_own_rules() && std::ranges::all_of", "std::ranges::all_of", "own rules: *"),
]
# The sources that are compiled again for a fault in a header.
USERS = {"port/berthing_rules.hpp": ["port/waiting_vehicle_index.cpp", "port/berthing_queue.cpp", "port/dispatcher.cpp"]}
TESTS = "bin/test-terminal_models"
COMPARE = ["compare", "examples/bulk/coal_export.toml", "--replications", "1", "--set", "run.length=90 days", "--set",
           'breakdowns=[{machines = "all", between = "exponential(100) h", repair = "exponential(3) h"}]']

build = Path(sys.argv[1]).resolve()
compilers = {entry["file"]: entry["command"] for entry in json.loads((build / "compile_commands.json").read_text())}
# Without inlining, a faulty function replaces the sound one also for the callers in its own merged unit.
UNITS = [str(build / f"terminal_models/merged/{unit}.cpp") for unit in ("port", "bulk_rules")]
flags = shlex.split(compilers[UNITS[0]])
flags = [*flags[:flags.index("-o")], "-O0", "-w", "-c"]
uninlined = {unit: f"{unit}.o" for unit in UNITS}


def run_with(fault: tuple[str, ...], target: str, arguments: list[str]) -> subprocess.CompletedProcess[str]:
    name, sound, faulty = fault[:3]
    sources = Path("terminal_models/src").resolve()
    text = (sources / name).read_text()
    assert text.count(sound) == 1, f"{name} must hold once: {sound}"
    units = USERS.get(name, [name])
    linker = subprocess.check_output(["ninja", "-C", build, "-t", "commands", "-s", target], text=True).strip(": &\n")
    with tempfile.TemporaryDirectory() as scratch:
        unit, compiled, program = (f"{scratch}/{file}" for file in ("faulty.cpp", "faulty.o", "program"))
        Path(scratch, name).parent.mkdir(parents=True)
        Path(scratch, name).write_text(text.replace(sound, faulty))
        Path(unit).write_text("".join(f'#include "{file}"\n' for file in units))
        subprocess.run([*flags, "-iquote", scratch, unit, "-o", compiled], check=True)
        others = next(uninlined[merged] for merged in UNITS if str(sources / units[0]) in Path(merged).read_text())
        words = [program if word == target else word for word in shlex.split(linker)]
        first = [compiled, others, "-Wl,--allow-multiple-definition"]  # They go before the library's own.
        subprocess.run([words[0], *first, *words[1:]], cwd=build, check=True)
        return subprocess.run([program, *arguments], capture_output=True, text=True)


def is_found(fault: tuple[str, ...]) -> bool:
    if fault in FAULTS:
        done = run_with(fault, "bin/hawser", COMPARE)
        return done.returncode == 1 and "differ" in done.stdout
    done = run_with(fault, TESTS, [f"--test-case={fault[3]}", "--abort-after=1"])
    return done.returncode == 1 and "Status: FAILURE" in done.stdout


subprocess.run(["ninja", "-C", build, TESTS], check=True, capture_output=True)
subprocess.run([build / "bin/hawser", *COMPARE], check=True, capture_output=True)
subprocess.run([build / TESTS, "--test-case=" + ",".join({fault[3] for fault in SHARED_FAULTS})], check=True,
               capture_output=True)
with ThreadPoolExecutor(2) as pool:
    list(pool.map(lambda unit: subprocess.run([*flags, unit, "-o", uninlined[unit]], check=True), UNITS))
unchanged = (FAULTS[-1][0], FAULTS[-1][1], FAULTS[-1][1])
assert run_with(unchanged, "bin/hawser", COMPARE).returncode == 0, "the formulations differ without a fault"
missed = []
for faults, effect in (FAULTS, "make the formulations differ"), (SHARED_FAULTS, "in shared code and the index fail a test"):
    with ThreadPoolExecutor(2) as pool:
        found = list(pool.map(is_found, faults))
    missed += [f"not found out: {fault}" for fault, was_found in zip(faults, found) if not was_found]
    print(f"{sum(found)} of {len(faults)} faults {effect}")
sys.exit("\n".join(missed) or None)
