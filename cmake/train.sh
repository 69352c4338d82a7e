#!/usr/bin/env bash
# The runs from which GCC learns what to optimise in the packages. Usage: train.sh COMMAND, from the root.
set -euo pipefail
for model in examples/{bulk,container,port,rail,study}/*.toml examples/pdl/*.pdl examples/port/harbour.pdl; do
    "$1" run "$model" --replications 2 --threads 1
done
for formulation in process devs mixed; do
    "$1" run examples/bulk/coal_export.toml --formulation $formulation --replications 2 --threads 1
done
