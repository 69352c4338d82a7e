#!/usr/bin/env bash
# Keeps what compatibility_test.py needs of a release: its examples with their output, the list of its headers, its
# figures, and a result folder that it left half done. Usage: record.sh BUILT_CHECKOUT ARCHIVE.tar.xz
set -euo pipefail
checkout=$(realpath "$1") archive=$(realpath "$2") stored=$(realpath "$(dirname "$0")/stored") scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cmake --install "$checkout/build" --prefix "$scratch/prefix" >/dev/null
PATH=$scratch/prefix/bin:$PATH
mkdir "$scratch/kept" && cd "$scratch/kept"

cp -r "$checkout/examples" . && cp -r "$checkout/tests/examples" output
cp -r "$stored" examples
find "$scratch/prefix/include" -name '*.hpp' -printf '%P\n' | sort >headers.txt
for model in examples/*/*.toml examples/*/*.pdl; do
    hawser run "$model" --replications 2 --format json >"$model.json" 2>/dev/null
    [[ $model != *.pdl ]] || hawser run "$model" --quiet >"$model.txt" 2>/dev/null
done

echo "sweep examples/stored/cyrillic.toml --vary outbound.efficiency=0.7,0.8 --replications 3 --out folder" >sweep.txt
hawser $(<sweep.txt) >/dev/null 2>&1
mv folder/results.csv whole.csv
truncate --size "$(($(head -n 4 folder/finished.log | wc -c) + 40))" folder/finished.log # Three runs and a torn line.
tar --sort=name --mtime=@0 --owner=0 --group=0 --numeric-owner -cJf "$archive" -- *
