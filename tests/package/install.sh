#!/usr/bin/env bash
# Installs a build, moves it, and uses it through find_package. Usage: install.sh BUILD [CMAKE OPTIONS]
set -euo pipefail
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cmake --install "$1" --prefix "$scratch/first" >/dev/null
mv "$scratch/first" "$scratch/prefix"
"$(dirname "$0")/consume.sh" "$scratch/port" -DCMAKE_PREFIX_PATH="$scratch/prefix" "${@:2}"
"$scratch/port/build/everything"
