"""What worked with a release works with this build. record.sh makes the archives.

Usage: compatibility_test.py ARCHIVE BUILD [CMAKE OPTIONS]
"""
import csv
import json
import math
import os
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

archive, build = (Path(name).resolve() for name in sys.argv[1:3])
project = Path(__file__).resolve().parent


def run(*command):
    done = subprocess.run([str(word) for word in command], capture_output=True, text=True)
    assert done.returncode == 0, f"{command} failed:\n{done.stdout}{done.stderr}"
    return done


def check_kept(old, new, where):
    """All that `old` has is in `new`, rounding aside. There may be more keys."""
    if isinstance(old, dict):
        for key in old.keys() - {"warnings"}:
            assert key in new, f"{where} has lost {key}"
            check_kept(old[key], new[key], f"{where} {key}")
    elif isinstance(old, list):
        for old_item, new_item in zip(old, new, strict=True):
            check_kept(old_item, new_item, where)
    else:
        close = isinstance(old, float) and math.isclose(old, new, rel_tol=1e-9, abs_tol=1e-9)
        assert close or old == new, f"{where} was {old}, and is {new}"


def rows_of(path):
    with open(path, newline="") as file:
        return [{key: float(cell) for key, cell in row.items() if cell} for row in csv.DictReader(file)]


with tempfile.TemporaryDirectory() as scratch:
    os.chdir(scratch)
    with tarfile.open(archive) as kept:
        kept.extractall()
    run("cmake", "--install", build, "--prefix", "prefix")
    hawser = "prefix/bin/hawser"

    run("cmake", "-S", project, "-B", "built", f"-DRELEASED={scratch}", f"-DCMAKE_PREFIX_PATH={scratch}/prefix", *sys.argv[3:])
    run("cmake", "--build", "built", "--parallel", os.cpu_count())
    outputs = sorted(Path("output").iterdir())
    for expected in outputs:
        check_kept(expected.read_text(), run(Path("built", expected.stem)).stdout, expected.stem)

    figures = sorted(Path("examples").glob("*/*.json"))
    for expected in figures:
        model = expected.with_suffix("")
        given = run(hawser, "run", model, "--replications", 2, "--format", "json").stdout
        check_kept(json.loads(expected.read_text()), json.loads(given), model)
        if model.suffix == ".pdl":
            check_kept(expected.with_suffix(".txt").read_text(), run(hawser, "run", model, "--quiet").stdout, model)

    assert "3 finished runs were taken" in run(hawser, *Path("sweep.txt").read_text().split()).stderr
    check_kept(rows_of("whole.csv"), rows_of("folder/results.csv"), "the resumed folder")
    assert outputs and figures
    print(f"{len(outputs)} programs, {len(figures)} models and a folder give what they gave")
