#!/usr/bin/env bash
# Uses the archive and the Debian package away from the checkout. Usage: packages.sh FOLDER PLAIN_COMMAND, from the root.
set -euo pipefail
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
mkdir "$scratch"/{archive,made}
cp "$1"/hawser*.{deb,tar.gz} "$scratch/made"
tar -xzf "$scratch"/made/*.tar.gz -C "$scratch/archive" --strip-components=1
dpkg-deb --extract "$scratch"/made/*.deb "$scratch/deb"

for prefix in "$scratch/archive" "$scratch/deb/usr"; do
    (cd "$prefix" && bin/hawser new coal_export >t.toml && bin/hawser run t.toml --report r.html >figures.txt)
    grep -q 'Loaded onto ships' "$prefix/figures.txt"
    grep -q '"scene"' "$prefix/r.html"
    [[ ! -f $1/web/hawser.html ]] || cmp "$1/web/hawser.html" "$prefix/share/hawser/hawser.html"
done
valgrind --quiet --tool=none "$scratch/archive/bin/hawser" --version >/dev/null # Profilers must be able to start it.
for model in examples/*/*.toml examples/pdl/*.pdl; do
    options=(run "$model" --replications 2 --seed 7 --format json)
    "$2" "${options[@]}" >"$scratch/plain.json"
    "$scratch/archive/bin/hawser" "${options[@]}" | cmp - "$scratch/plain.json"
done
"$(dirname "$0")/consume.sh" "$scratch/port" -DCMAKE_PREFIX_PATH="$scratch/deb/usr"

# Every library that the command links belongs to a package that the .deb depends on, and apt can satisfy them all.
depends=$(dpkg-deb --field "$scratch"/made/*.deb Depends)
for library in $(objdump -p "$scratch/deb/usr/bin/hawser" | awk '$1 == "NEEDED" { print $2 }'); do
    owners=$(dpkg-query --search "*/$library" | cut -d: -f1) # Several, if a 32-bit copy is installed too.
    grep -qwF "$owners" <<<"$depends" || { echo "the .deb depends on no package that has $library" >&2; exit 1; }
done
apt-get install --simulate --no-install-recommends "$scratch"/made/*.deb >/dev/null
echo "The archive and the Debian package work."
