package machine

import (
	"testing"
	"testing/fstest"
)

func TestMemoryIsTheLeastLimitAboveThisProcess(t *testing.T) {
	const v1, v2 = " /sys/fs/cgroup/memory rw - cgroup cgroup rw,memory\n", " /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw\n"
	for name, c := range map[string]struct {
		files map[string]string
		want  float64
	}{
		"no limit":    {map[string]string{"proc/self/mountinfo": "1 2 0:3 /" + v2, "sys/fs/cgroup/memory.max": "max\n"}, 1024_000},
		"a container": {map[string]string{"proc/self/mountinfo": "1 2 0:3 /" + v2, "proc/self/cgroup": "0::/\n", "sys/fs/cgroup/memory.max": "700\n"}, 700},
		"Slurm on v2": {map[string]string{
			"proc/self/mountinfo": "1 2 0:3 /" + v2, "proc/self/cgroup": "0::/job_7/step_0/task_0\n",
			"sys/fs/cgroup/job_7/step_0/task_0/memory.max": "max\n", "sys/fs/cgroup/job_7/memory.max": "500\n", "sys/fs/cgroup/job_8/memory.max": "5\n",
		}, 500},
		"Slurm on v1": {map[string]string{
			"proc/self/mountinfo": "1 2 0:3 /" + v1, "proc/self/cgroup": "5:cpu,cpuacct:/other\n4:memory:/slurm/job_7/step_0\n0::/\n",
			"sys/fs/cgroup/memory/memory.limit_in_bytes": "9223372036854771712\n", "sys/fs/cgroup/memory/slurm/job_7/memory.limit_in_bytes": "300\n",
		}, 300},
		"a container on v1": {map[string]string{
			"proc/self/mountinfo": "1 2 0:3 /docker/ab" + v1, "proc/self/cgroup": "4:memory:/docker/ab/inner\n",
			"sys/fs/cgroup/memory/memory.limit_in_bytes": "900\n", "sys/fs/cgroup/memory/inner/memory.limit_in_bytes": "200\n",
		}, 200},
	} {
		root := fstest.MapFS{"proc/meminfo": {Data: []byte("MemTotal:  1000 kB\n")}}
		for file, text := range c.files {
			root[file] = &fstest.MapFile{Data: []byte(text)}
		}
		if got := memoryIn(root); got != c.want {
			t.Errorf("%s: got %g, want %g", name, got, c.want)
		}
	}
}
