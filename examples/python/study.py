"""Drives Hawser from Python: results and calls in pandas, and a model inside a SciPy optimiser.

Run it in the project's folder, with the hawser command on the path.
"""
import json
import subprocess
import tempfile
from pathlib import Path

import pandas as pd
from scipy.optimize import minimize_scalar

PORT = "examples/study/river_quay.toml"


def run(model: str, settings: dict[str, float], *flags: str) -> pd.DataFrame:
    """A row for each replication, and a column for each KPI."""
    command = ["hawser", "run", model, "--format", "json", *flags]
    for key, value in settings.items():
        command += ["--set", f"{key}={value}"]
    kpis = json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)["kpis"]
    return pd.DataFrame({name: kpi["values"] for name, kpi in kpis.items()})


with tempfile.TemporaryDirectory() as folder:
    table = str(Path(folder, "calls.csv"))
    results = run(PORT, {}, "--replications", "4", "--calls", table)
    calls = pd.read_csv(table, parse_dates=["arrival"])
ships = calls[calls["side"] == "inbound"]
print(f"mean wait: {results['inbound_wait_mean_h'].mean():.1f} h")
for customer, wait in ships.groupby("customer")["wait_h"].mean().items():
    print(f"{customer}: {wait:.1f} h")


def error(efficiency: float) -> float:
    kpis = run(PORT, {"inbound.efficiency": efficiency}, "--replications", "4")
    return float(kpis["inbound_turnaround_error_h"].mean())


best = minimize_scalar(error, bounds=(0.5, 0.9), method="bounded", options={"xatol": 0.002})
print(f"best efficiency: {best.x:.2f}")
