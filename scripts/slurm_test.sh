#!/usr/bin/env bash
# Runs a sweep as two job arrays on a private one-node Slurm on loopback, cancels it, and resumes it.
# Needs root, and Debian's slurmctld, slurmd, slurm-client and munge.
set -euo pipefail
netsynth=$(cd "$(dirname "$0")/.." && pwd)/bin/netsynth
for program in munged mungekey slurmctld slurmd sbatch; do
  command -v $program >/dev/null || { echo "$program is missing: apt-get install slurmctld slurmd slurm-client munge" >&2; exit 1; }
done

work=$(mktemp -d)
chmod 755 "$work"
cd "$work"
finish() {
  [ $? = 0 ] || tail -n 20 ./*.log "the results"/*.log
  jobs -p | xargs -r kill
  wait
  rm -rf "$work"
}
trap finish EXIT
await() {
  for _ in $(seq 600); do
    if eval "$1" >/dev/null 2>&1; then return; fi
    sleep 0.2
  done
  echo "gave up waiting for: $1" >&2
  exit 1
}

host=$(hostname -s)
export SLURM_CONF=$work/slurm.conf
mkdir state spool
cat >slurm.conf <<EOF
ClusterName=test
SlurmctldHost=$host(127.0.0.1)
SlurmctldPort=16817
SlurmdPort=16818
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthInfo=socket=$work/munge.socket
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MaxArraySize=3
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SlurmdParameters=config_overrides
NodeName=$host NodeAddr=127.0.0.1 CPUs=2 RealMemory=4000
PartitionName=all Nodes=$host Default=YES State=UP
EOF
mungekey --create --keyfile="$work/munge.key"
munged --foreground --force --key-file="$work/munge.key" --socket="$work/munge.socket" \
  --pid-file="$work/munge.pid" --seed-file="$work/munge.seed" >munge.log 2>&1 &
await "test -S munge.socket"
slurmctld -D >slurmctld.log 2>&1 &
slurmd -D >slurmd.log 2>&1 &
await "sinfo --noheader --format=%T | grep -x idle"

cat >spec.toml <<EOF
solvers = ["dw", "dw-paper", "highs-ipm"]
seeds = [1, 2, 3]
repeats = 4
time_limit = "30s"
memory_limit = "500MiB"

[[grid]]
topology = "grid"
nodes = [25, 49]
scenarios = 20
EOF
runs() { cat "the results"/*.txt | grep -c "^Benchmark.*$1"; }

"$netsynth" sweep spec.toml -o "the results" --slurm 3
await "runs verified"
scancel --name=netsynth
await '[ -z "$(squeue --noheader)" ]'
echo "cancelled after $(runs verified) runs"
[ "$(runs verified)" -lt 72 ]

"$netsynth" sweep spec.toml -o "the results" --slurm 3 --sbatch=--wait
"$netsynth" report "the results" --tables summary,correctness | tee report.log
[ "$(runs '')" = 72 ]
[ "$(runs verified)" = 72 ]
[ "$(grep -ho '^Benchmark\S*' "the results"/*.txt | sort | uniq -c | awk '{print $1}' | sort -u)" = 4 ]
echo "the job arrays ran each of their 72 runs once"
