"""Plants faults in a copy of the source, and expects layers.py to name each. Run it from the project's root."""
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from layers import LAYERS

PLANTED = [
    ("engine/src/kernel/condition.cpp", "<hawser/engine/process/actor.hpp>", "kernel, process include each other"),
    ("pdl/src/language/syntax/lexer.cpp", '"language/run/world.hpp"', "pdl/language: the folders"),
    ("terminal_models/src/scenario/field.cpp", "<hawser/terminal_models/rail/read.hpp>", "include each other"),
    ("engine/src/text/strings.cpp", "<hawser/studies/ranks/ranks.hpp>", "lies above it"),
    ("pdl/src/sets/set_core.cpp", "<hawser/engine/kernel/time.hpp>", "no file within its reach"),
    ("terminal_models/src/open.cpp", "<hawser/engine/detail/memory/intrusive_list.hpp>", "is internal"),
    ("terminal_models/src/bulk/process/simulate.cpp", "<hawser/terminal_models/bulk/statistics/event_statistics.hpp>",
     "other formulation"),
    ("terminal_models/src/port/quay.cpp", "<hawser/terminal_models/bulk/storage/yard.hpp>", "must stand alone"),
    ("terminal_models/src/open.cpp", "<hawser/terminal_models/scenario/csv.hpp>", "only for released programs"),
    ("compat/terminal_models/src/csv_table.cpp", "<hawser/engine/detail/memory/intrusive_list.hpp>", "is internal"),
    ("compat/terminal_models/src/csv_table.cpp", "<hawser/engine/kernel/nothing.hpp>", "no file within its reach"),
    ("studies/src/sweep/results_folder.cpp", "<unistd.h>", "put that in platform/"),
]

with tempfile.TemporaryDirectory() as root:
    for layer in [*LAYERS, "compat"]:
        shutil.copytree(layer, Path(root, layer))
    for name, include, complaint in PLANTED:
        file = Path(root, name)
        sound = file.read_text()
        file.write_text(f"#include {include}\n{sound}")
        done = subprocess.run([sys.executable, Path(__file__).with_name("layers.py"), root], capture_output=True, text=True)
        if done.returncode == 0 or complaint not in done.stderr:
            sys.exit(f"{include} in {name} was not found out:\n{done.stderr}")
        file.write_text(sound)
