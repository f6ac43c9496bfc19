#!/usr/bin/env bash
# Measures everything in results/ again. Keep the machine otherwise idle.
#
# Finished parts are kept in out/, under the commit's name, so running this again goes on where it stopped.
# With arguments, it measures just those parts. results/ changes only when every part is from one commit.
set -euo pipefail
cd "$(dirname "$0")/.."

if [ -n "$(git status --porcelain --untracked-files=no)" ]; then
  echo "commit your changes first: every recorded figure names the commit that it measured" >&2
  exit 2
fi
commit=$(git describe --always --abbrev=12)
kept=$PWD/out/reproduce/$commit
mkdir -p "$kept/partial"
make --silent build
go test -c -ldflags "-X netsynth/internal/harness/build.commit=$commit" -o "$kept/bench.test" ./bench
go test -c -o "$kept/kernel.test" ./solvers/blockipm/internal/dense

measure() { (cd bench && "$kept/bench.test" -test.run '^$' -test.timeout 0 -test.bench "$@") | tee "$file"; }
run_part() {
  case $1 in
    sweep) bin/netsynth sweep results/sweep.toml -o "$file" ;;
    claims) bin/netsynth claims --with results/claims.toml -o "$file" ;;
    kernel) { echo "commit: $commit" && "$kept/kernel.test" -test.run '^$' -test.bench . -test.benchtime 300ms; } | tee "$file" ;;
    flows) measure '^BenchmarkFlows' -test.benchtime 1x ;;
    peers) measure Peers -test.benchtime 300ms ;;
    mincost) measure MinCost -test.benchtime 1s ;;
    steps) measure Steps -test.benchtime 200ms ;;
    growth) measure Growth -test.benchtime 1x ;;
    read) measure Read -test.benchtime 2x ;;
    gap) measure Gap -test.benchtime 1x ;;
    memory) measure Memory -test.benchtime 1x ;;
    suite) measure Suite -test.benchtime 300ms ;;
    command) measure Command -test.benchtime 1s ;;
    grids) measure Grids -test.benchtime 1x ;;
    newbuild) measure NewBuild -test.benchtime 1x ;;
    outages) measure Outages -test.benchtime 500ms ;;
    choice) measure ChoiceOfFlow -test.benchtime 500ms ;;
    few) measure Few -test.benchtime 500ms ;;
    hunt) measure Hunt -test.benchtime 1x ;;
    *) echo "no part is called $1" >&2; exit 2 ;;
  esac
}
file_of() { if [ "$1" = claims ]; then echo claims.json; else echo "$1.txt"; fi; }

all=(hunt few command grids mincost peers kernel outages choice read growth memory steps flows sweep suite newbuild gap claims)
[ $# -gt 0 ] || set -- "${all[@]}"
for part; do
  file=$kept/partial/$(file_of "$part")
  if [ ! -e "$kept/$(file_of "$part")" ]; then
    echo "== $part, at $(date +%T)"
    run_part "$part"
    mv "$file" "$kept"
  fi
done

for part in "${all[@]}"; do
  if [ ! -e "$kept/$(file_of "$part")" ]; then
    echo "results/ is unchanged, since $part has yet to be measured at $commit"
    exit
  fi
done
cp "$kept"/*.txt "$kept"/*.json results/
