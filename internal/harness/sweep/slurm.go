package sweep

import (
	"fmt"
	"strings"
	"time"
)

// SlurmScript returns a batch script that runs the plan as a job array of the given size, each task
// writing one results file into the folder. Submitting it again resumes every shard.
// Paths must be absolute, and the same on the nodes.
func (p *Plan) SlurmScript(program, spec, folder string, shards int) string {
	threads := max(1, p.Threads)
	// At worst every run reaches its limit. Reading and verifying come on top.
	worst := time.Duration(p.TimeLimit).Minutes()*1.1 + (grace + 10*time.Second).Minutes()
	minutes := 5 + int(worst*float64(p.Runs(Shard{1, shards})))
	return fmt.Sprintf(`#!/bin/sh
#SBATCH --job-name=netsynth
#SBATCH --array=1-%[1]d
#SBATCH --cpus-per-task=%[2]d
#SBATCH --mem=%[3]dM
#SBATCH --time=%[4]d
#SBATCH --output=shard-%%a-of-%[1]d.log
#SBATCH --open-mode=append
export GOMAXPROCS="${SLURM_CPUS_PER_TASK:-%[2]d}"
exec %[5]s sweep %[6]s --shard "$SLURM_ARRAY_TASK_ID/%[1]d" -o %[7]s"/shard-$SLURM_ARRAY_TASK_ID-of-%[1]d.txt"
`, shards, threads, p.MemoryLimit>>20*5/4+256, minutes, quote(program), quote(spec), quote(folder))
}

func quote(word string) string { return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'" }
