package sweep

import (
	"fmt"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// defaultArrayTasks follows from Slurm's default MaxArraySize.
const defaultArrayTasks = 1000

var arrayLimits = regexp.MustCompile(`(?m)^MaxArraySize\s*=\s*(\d+)|\bmax_array_tasks=(\d+)`)

// SlurmArrayTasks asks the cluster how many tasks, numbered from 1, one job array may have.
func SlurmArrayTasks() int {
	config, _ := exec.Command("scontrol", "show", "config").Output() // without it, the default holds
	tasks := -1
	for _, match := range arrayLimits.FindAllStringSubmatch(string(config), -1) {
		limit, _ := strconv.Atoi(match[1] + match[2])
		if match[1] != "" { // which no index may reach
			limit = max(0, limit-1)
		}
		if tasks < 0 || limit < tasks {
			tasks = limit
		}
	}
	if tasks < 0 {
		return defaultArrayTasks
	}
	return tasks
}

// SlurmScripts returns batch scripts that run the plan's shards as job arrays of at most the given
// number of tasks, or for 0 as plain jobs. Each shard writes one results file into the folder, and
// submitting again resumes it. Paths must be absolute, and the same on the nodes.
func (p *Plan) SlurmScripts(program, spec, folder string, shards, arrayTasks int) (scripts []string) {
	threads := slices.Max(append([]int64{1}, p.Threads.values...))
	// At worst every run reaches its limit. Reading and verifying come on top.
	worst := time.Duration(p.TimeLimit).Minutes()*1.1 + (grace + 10*time.Second).Minutes()
	minutes := 5 + int(worst*float64(p.Runs(Shard{1, shards})))
	for before := 0; before < shards; before += max(1, arrayTasks) {
		array, task := fmt.Sprintf("#SBATCH --array=1-%d\n", min(arrayTasks, shards-before)), "%a"
		if arrayTasks == 0 {
			array, task = "", "1"
		}
		if before > 0 {
			task = fmt.Sprintf("%d+%s", before, task)
		}
		scripts = append(scripts, fmt.Sprintf(`#!/bin/sh
#SBATCH --job-name=netsynth
%[8]s#SBATCH --cpus-per-task=%[2]d
#SBATCH --mem=%[3]dM
#SBATCH --time=%[4]d
#SBATCH --output=shard-%[9]s-of-%[1]d.log
#SBATCH --open-mode=append
export GOMAXPROCS="${SLURM_CPUS_PER_TASK:-%[2]d}"
shard=$((%[10]d + ${SLURM_ARRAY_TASK_ID:-1}))
exec %[5]s sweep %[6]s --shard "$shard/%[1]d" -o %[7]s"/shard-$shard-of-%[1]d.txt"
`, shards, threads, p.MemoryLimit>>20*5/4+256, minutes, quote(program), quote(spec), quote(folder), array, task, before))
	}
	return scripts
}

func quote(word string) string { return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'" }
