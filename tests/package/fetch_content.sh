#!/usr/bin/env bash
# Gets hawser::pdl through FetchContent from a git URL, with the libraries of all other targets out of sight.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

git init --quiet --initial-branch=main "$scratch/origin"
cp -r "$here"/../../{CMakeLists.txt,cmake,engine,studies,pdl,terminal_models,compat,cli,web,examples,tests} "$scratch/origin"
git -C "$scratch/origin" add .
git -C "$scratch/origin" -c user.name=test -c user.email=test@example.invalid commit --quiet --message=snapshot

"$here/consume.sh" "$scratch/port" -DHAWSER_GIT_URL="file://$scratch/origin" -DCMAKE_UNITY_BUILD=ON --no-warn-unused-cli \
    -DCMAKE_DISABLE_FIND_PACKAGE_{tomlplusplus,CLI11,doctest,MPI}=ON
built=$(find "$scratch/port/build/_deps/hawser-build" -type f \( -name '*.a' -o -executable \) -printf '%f\n' | sort | xargs)
[[ $built == "libhawser_engine.a libhawser_pdl.a" ]] || { echo "FetchContent built more than it should: $built" >&2; exit 1; }
echo "FetchContent works."
