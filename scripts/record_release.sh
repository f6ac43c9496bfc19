#!/usr/bin/env bash
# Has a released program write the files that every later release must open.
# Usage: scripts/record_release.sh PROGRAM COMMIT
set -euo pipefail
program=$(realpath "$1")
cd "$(dirname "$0")/.."
root=$PWD
mkdir "internal/released/testdata/$2"
cd "internal/released/testdata/$2"

record_help() {
  local help
  help=$("$program" "$@" --help)
  printf '$ netsynth%s\n%s\n' "${*:+ $*}" "$help"
  for command in $(sed -n '/^Available Commands:/,/^$/s/^  \([a-z-]*\) .*/\1/p' <<<"$help"); do
    [ "$command" = completion ] || [ "$command" = help ] || record_help "$@" "$command"
  done
}
record_help >help.txt

# A solution is named INSTANCE.SOLVER.solution.json.
"$program" generate --topology grid --nodes 9 --uncertainty noise --scenarios 3 -o grid.json
"$program" generate --topology backbone --nodes 12 --uncertainty outage -o backbone.json
"$program" convert "$root/network/format/testdata/everything.json" -o everything.json
"$program" convert "$root/solvers/solvertest/testdata/infeasible-limit.json" -o short.json
"$program" convert "$root/solvers/solvertest/testdata/infeasible-negative-base.json" -o stuck.json
for solver in dw dw-paper dw-lp highs-simplex highs-ipm highs-hipo highs-pdlp; do
  "$program" solve grid.json --solver "$solver" --json >"grid.$solver.solution.json"
done
"$program" solve everything.json --json >everything.dw.solution.json
"$program" solve backbone.json --json --trace trace.jsonl --trace-cuts >backbone.dw.solution.json
"$program" solve backbone.json --json --gap 0.3 >backbone.gap.solution.json
"$program" solve short.json --json >short.dw.solution.json || [ $? = 3 ]
"$program" solve stuck.json --json >stuck.dw.solution.json || [ $? = 3 ]
"$program" solve grid.json --json --solver highs-ipm --time-limit 1ns >stopped.json || [ $? = 4 ]
"$program" claims --quick --only 1,3,5 -o claims.json

cat >sweep.toml <<'SPEC'
format = "netsynth-sweep/1"
solvers = ["dw", "dw-paper/dinic", "highs-ipm"]
repeats = 2
seeds = [3]
time_limit = "1m"
memory_limit = "2GiB"
threads = 1
gap = 0.0
files = ["short.json", "grid.json"]

[[grid]]
topology = ["random", "backbone"]
uncertainty = "damage"
nodes = 10
degree = 2
scenarios = 3
SPEC
"$program" sweep sweep.toml -o whole.txt
head -n -14 whole.txt >half-finished.txt
rm whole.txt
"$program" report half-finished.txt --format csv --tables cells >cells.csv
