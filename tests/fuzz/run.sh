#!/usr/bin/env bash
# Fuzzes each parser from a few seeds, under a cap of 1 GB. Usage: run.sh BUILD SECONDS [PARSERS]
set -euo pipefail
build=$1 seconds=$2
shift 2
(($#)) || set -- units distributions dates csv workbook scenario folder pdl

seed() {
    local corpus=$build/corpus/$1 count=0
    mkdir -p "$corpus"
    shift
    for item in "$@"; do
        if [[ -f $item ]]; then cp "$item" "$corpus"; else printf '%b' "$item" >"$corpus/seed-$((++count))"; fi
    done
}
seed units '330 days' '16 320 t' '4.8e3 t/h' 'normal(60, 5) min' '45 km/h'
seed distributions 'uniform(1,2)' 'uniform_int(1,6)' 'exponential(5)' 'truncated_normal(1,2,3,4)' 'clamped_normal(1,2,3,4)' \
    'lognormal(3,2)' 'triangular(1,2,3)' 'erlang(2,3)' 'gamma(2,3)' 'weibull(2,3)' 'beta(1,2,3,4)' 'poisson(30)' \
    'pert(1,2,6)' 'rayleigh(2)' 'discrete(1:2,3:4)' 'tabulated(1:0,2:1)' 'by_period(0:1,8:normal(1,2),cycle:24)' 'arrival_rate(0:2,8:0,cycle:24)'
seed dates '2025-03-01T04:30:00.5+01:00' 'Sat, March 1st, 2025 4:30 pm' '01.03.25' '45717,1875' '20250301043000'
seed csv examples/bulk/ship_calls.csv 'x\nTonnes;customer;date;time\n1.200,5;1;13/3/25;4:30\nTotal;;;'
seed workbook examples/bulk/tidal_calls.xlsx \
    '<row r="1"><c r="A1" t="s"><v>0</v></c><c t="inlineStr"><is><t>Time</t></is></c><c t="str"><f/><v>Qty (kt)</v></c></row><row><c s="2"><v>45717</v></c><c s="3"><v>0.25</v></c><c s="5"><v>3.5</v></c></row>|<si><r><t>ETA</t></r><rPh/></si>|date1904="1"|<numFmt numFmtId="9" formatCode="[h]:mm\\ d;@"/><cellXfs><xf/><xf/><xf numFmtId="14"/><xf numFmtId="9"/></cellXfs>|'
seed scenario examples/*/*.toml
seed folder '{"columns":[["x","t"],["y",""]]}\n{"run":1,"values":[1.5,"nan"],"warnings":["w"]}' '{\n"format":1,"seed":1,"replications":2}'
seed pdl examples/pdl/*.pdl examples/pdl/*/*.pdl examples/port/*.pdl tests/fuzz/pdl_files/*.pdl

for parser in "$@"; do
    words=()
    [[ ! -f tests/fuzz/$parser.dict ]] || words=(-dict="tests/fuzz/$parser.dict")
    "$build/bin/fuzz-$parser" "$build/corpus/$parser" "${words[@]}" -max_total_time="$seconds" -rss_limit_mb=1024 -timeout=10 \
        -artifact_prefix="$build/$parser-" >"$build/$parser.log" 2>&1 || { tail -n 40 "$build/$parser.log"; exit 1; }
    echo "$parser: $(tail -n 1 "$build/$parser.log")"
done
