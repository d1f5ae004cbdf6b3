package config

import (
	"os"
	"strconv"
	"strings"

	"github.com/pbnjay/memory"
)

// MemoryLimit returns the most bytes that work may need, or 0 if that is not known.
func (c *Config) MemoryLimit() int64 {
	if c.MaxMemoryMB > 0 {
		return int64(c.MaxMemoryMB) * 1e6
	}
	limit := int64(memory.TotalMemory())
	for _, file := range controlGroupLimits() {
		content, _ := os.ReadFile(file) // absent on other systems, and "max" when there is no limit
		if bytes, err := strconv.ParseInt(strings.TrimSpace(string(content)), 10, 64); err == nil {
			limit = min(limit, bytes)
		}
	}
	return limit
}

// controlGroupLimits names the files in which Linux caps a container or a cluster job.
func controlGroupLimits() []string {
	files := []string{"/sys/fs/cgroup/memory/memory.limit_in_bytes", "/sys/fs/cgroup/memory.max"}
	membership, _ := os.ReadFile("/proc/self/cgroup")
	_, group, _ := strings.Cut(string(membership), "0::/")
	folder := "/sys/fs/cgroup"
	for part := range strings.SplitSeq(strings.TrimSpace(group), "/") {
		folder += "/" + part
		files = append(files, folder+"/memory.max")
	}
	return files
}
