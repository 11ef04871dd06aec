#!/usr/bin/env bash
# Regenerates the study of docs/findings.md. Usage: scripts/study.sh [FOLDER], by default results/study.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
out=${1:-$root/results/study}
cargo build --release --locked --manifest-path "$root/Cargo.toml"
mcsp=${CARGO_TARGET_DIR:-$root/target}/release/mcsp

for name in ratios hub theorem6 estimators relaxations cores; do
    "$mcsp" run "study-$name" --out "$out/$name" --fresh
done

# A hunt is limited by its number of candidates, so it ends the same on every machine.
hunt() {
    local steps=$1 n=$2 stem
    shift 2
    stem=$(echo "$* n$n" | tr ' =' '--')
    "$mcsp" hunt --solver "$@" --n "$n" --steps "$steps" --seed 1 -o "$out/hunts/$stem.mcsp" |
        awk -v file="$stem.mcsp" -v columns="$columns" '
            { key = $1; sub(/^[^ ]+ +/, ""); fact[key] = $0 }
            END {
                fact["file"] = file
                count = split(columns, keys, ",")
                for (i = 1; i <= count; i++) printf "%s%s", fact[keys[i]], (i < count ? "," : "\n")
            }'
}
columns=solver,n,value,value_low,value_high,runs,optimum,ratio,bound,verdict,candidates,solver_failures,file
export -f hunt
export mcsp out columns

hunts() {
    for n in 5 9 13 21; do
        echo 2000000 $n derandomized
        echo 100000 $n derandomized order=random
        for relaxation in paper tight hull; do
            echo 60000 $n conditional relaxation=$relaxation
            echo 5000 $n randomized relaxation=$relaxation
        done
    done
}
echo "Hunting for worst cases" >&2
rows=$(hunts | xargs -L 1 -P "$(getconf _NPROCESSORS_ONLN)" bash -o pipefail -c 'hunt "$@"' hunt)
{
    echo "$columns"
    LC_ALL=C sort -t, -k1,1 -k2,2n <<< "$rows"
} | tee "$out/hunts/hunts.csv"
