#!/usr/bin/env bash
# Installs a build, moves it, checks the links of its manual, and uses it through find_package.
# Usage: install.sh BUILD [CMAKE OPTIONS]
set -euo pipefail
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cmake --install "$1" --prefix "$scratch/first" >/dev/null
mv "$scratch/first" "$scratch/prefix"
python3 "$(dirname "$0")/../docs/links.py" "$scratch/prefix/share/doc/hawser"
"$(dirname "$0")/consume.sh" "$scratch/port" -DCMAKE_PREFIX_PATH="$scratch/prefix" "${@:2}"
"$scratch/port/build/everything"
