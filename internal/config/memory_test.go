package config

import (
	"math"
	"testing"
	"testing/fstest"
)

func TestTheProcessesOwnControlGroupIsSeen(t *testing.T) {
	const (
		version1 = "35 31 0:32 / /sys/fs/cgroup/memory rw,relatime shared:9 - cgroup cgroup rw,memory\n" +
			"32 31 0:29 / /sys/fs/cgroup/cpu rw - cgroup cgroup rw,cpu\n"
		version2  = "30 23 0:26 / /sys/fs/cgroup rw,nosuid - cgroup2 cgroup2 rw\n"
		unlimited = "9223372036854771712\n"
	)
	for name, c := range map[string]struct {
		mounts, groups string
		files          map[string]string
		want           int64
	}{
		"a job in version 1": {version1, "5:cpu:/other\n4:memory:/slurm/job_7/step_0\n0::/\n", map[string]string{
			"sys/fs/cgroup/memory/memory.limit_in_bytes":                    unlimited,
			"sys/fs/cgroup/memory/slurm/job_7/memory.limit_in_bytes":        "4000\n",
			"sys/fs/cgroup/memory/slurm/job_7/step_0/memory.limit_in_bytes": unlimited,
			"sys/fs/cgroup/memory/slurm/job_8/memory.limit_in_bytes":        "1000\n",
			"sys/fs/cgroup/memory/other/memory.limit_in_bytes":              "1000\n",
		}, 4000},
		"version 1 mounted elsewhere": {"3 1 0:3 / /cgroup rw - cgroup none rw,cpu,memory\n", "1:cpu,memory:/job\n",
			map[string]string{"cgroup/job/memory.limit_in_bytes": "5000\n"}, 5000},
		"a job in a container": {"3 1 0:3 /docker/c /sys/fs/cgroup/memory ro - cgroup cgroup rw,memory\n",
			"4:memory:/docker/c/job\n", map[string]string{
				"sys/fs/cgroup/memory/memory.limit_in_bytes":     "9000\n",
				"sys/fs/cgroup/memory/job/memory.limit_in_bytes": "6000\n",
			}, 6000},
		"a job in version 2": {version2, "0::/jobs/7\n", map[string]string{
			"sys/fs/cgroup/jobs/memory.max":    "8000\n",
			"sys/fs/cgroup/jobs/7/memory.max":  "max\n",
			"sys/fs/cgroup/jobs/7/memory.high": "7000\n",
		}, 7000},
		"a container in version 2": {version2, "0::/\n", map[string]string{"sys/fs/cgroup/memory.max": "3000\n"}, 3000},
		"another system":           {"", "", nil, math.MaxInt64},
	} {
		root := fstest.MapFS{
			"proc/self/mountinfo": {Data: []byte(c.mounts)},
			"proc/self/cgroup":    {Data: []byte(c.groups)},
		}
		for file, content := range c.files {
			root[file] = &fstest.MapFile{Data: []byte(content)}
		}
		if got := controlGroupLimit(root); got != c.want {
			t.Errorf("%s: got %d, want %d", name, got, c.want)
		}
	}
}
