#!/usr/bin/env bash
# Measures everything in results/ again, which takes about an hour and a half. Keep the machine otherwise idle.
# With arguments, measures only those parts.
set -euo pipefail
cd "$(dirname "$0")/.."
mkdir -p out/results

# Built once, so that every figure is from the same code.
go test -c -ldflags "-X netsynth/internal/harness/build.commit=$(git describe --always --dirty --abbrev=12 || true)" -o out/bench.test ./bench
cp bin/netsynth out/netsynth
measure() { (cd bench && ../out/bench.test -test.run '^$' -test.timeout 0 -test.bench "$@") | tee "out/results/$part.txt"; }

parts=("$@")
[ $# -gt 0 ] || parts=(sweep claims flows peers steps growth read gap beyond memory suite command grids newbuild outages choice few hunt mincost)
for part in "${parts[@]}"; do
  rm -f "out/results/$part".*
  case $part in
    sweep) out/netsynth sweep results/sweep.toml -o out/results/sweep.txt ;;
    claims) out/netsynth claims -o out/results/claims.json ;;
    flows) measure 'Flows|Pricing' -test.short -test.benchtime 1x -test.count 6 ;;
    peers) measure Peers -test.benchtime 500ms ;;
    steps) measure Steps -test.benchtime 1x -test.count 3 ;;
    growth) measure Growth -test.benchtime 1x ;;
    read) measure Read -test.benchtime 2x ;;
    gap) measure Gap -test.benchtime 1x ;;
    beyond) measure Beyond -test.benchtime 500ms ;;
    memory) measure Memory -test.benchtime 1x ;;
    suite) measure Suite -test.benchtime 500ms ;;
    command) measure Command -test.benchtime 1s ;;
    grids) measure Grids -test.benchtime 1x ;;
    newbuild) measure NewBuild -test.benchtime 1x ;;
    outages) measure Outages -test.benchtime 500ms ;;
    choice) measure ChoiceOfFlow -test.benchtime 500ms ;;
    few) measure Few -test.benchtime 500ms ;;
    hunt) measure Hunt -test.benchtime 1x ;;
    mincost) measure MinCost -test.benchtime 1s ;;
    *) echo "no part is called $part" >&2; exit 2 ;;
  esac
  mv "out/results/$part".* results/
done
