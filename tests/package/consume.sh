#!/usr/bin/env bash
# Builds and runs the user's project outside the checkout. Usage: consume.sh FOLDER [CMAKE OPTIONS]
set -euo pipefail
cp -r "$(dirname "$0")/consumer" "$1"
cmake -S "$1" -B "$1/build" -DCMAKE_EXPORT_COMPILE_COMMANDS=ON "${@:2}" >/dev/null
cmake --build "$1/build" --parallel "$(nproc)" >/dev/null
"$1/build/port"
if grep -q -e ' -W' "$1/build/compile_commands.json"; then
    echo "Hawser imposes warning flags on its user" >&2
    exit 1
fi
