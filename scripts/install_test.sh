#!/usr/bin/env bash
# Checks that `make install` and the archive of `make dist` each run with no checkout and no cache, and that their docs have no dead link.
set -euo pipefail
cd "$(dirname "$0")/.."
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

make --silent install PREFIX="$scratch/installed here"
make --silent dist
mkdir "$scratch/unpacked"
tar -C "$scratch/unpacked" --strip-components 1 -xzf "dist/netsynth-$(go env GOOS)-$(go env GOARCH).tar.gz"

make --silent out/tools/python/ready
out/tools/python/bin/python scripts/check_docs.py links "$scratch/unpacked/share/doc/netsynth"

cd /
for prefix in "$scratch/installed here" "$scratch/unpacked"; do
  run() { env -i HOME="$scratch/nobody" "$prefix/bin/netsynth" "$@"; }
  run version | grep -F "$prefix/lib/netsynth/libhighs"
  run compare "$prefix/share/doc/netsynth/three-cities.json" >/dev/null
  test -s "$prefix/share/doc/netsynth/highs/LICENSE.txt"
done
for notice in go/LICENSE go/github.com/spf13/cobra/LICENSE.txt go/codeberg.org/go-fonts/liberation/LICENSE-SIL \
  highs/extern/metis/LICENSE.txt openblas/LICENSE.txt; do
  test -s "$scratch/unpacked/share/doc/netsynth/notices/$notice"
done
echo "both installations work"
