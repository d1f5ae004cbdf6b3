package config

import (
	"io/fs"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/pbnjay/memory"
)

// MemoryLimit returns the most bytes that work may need, or 0 if that is not known.
func (c *Config) MemoryLimit() int64 {
	if c.MaxMemoryMB > 0 {
		return int64(c.MaxMemoryMB) * 1e6
	}
	return min(int64(memory.TotalMemory()), controlGroupLimit(os.DirFS("/")))
}

// controlGroupLimit returns the least of the caps that Linux puts on the process's
// control group and on those above it, as it does for a container or a cluster job.
func controlGroupLimit(root fs.FS) int64 {
	limit := int64(math.MaxInt64)
	for _, folder := range controlGroupFolders(root) {
		// The first file is version 1's. Past memory.high, version 2 slows a job almost to a stop.
		for _, name := range []string{"memory.limit_in_bytes", "memory.max", "memory.high"} {
			content, _ := fs.ReadFile(root, folder+"/"+name) // absent, or "max", when there is no limit
			bytes, err := strconv.ParseInt(strings.TrimSpace(string(content)), 10, 64)
			if err == nil && bytes > 0 {
				limit = min(limit, bytes)
			}
		}
	}
	return limit
}

// controlGroupFolders lists the folders of the process's group and of its ancestors, in both versions.
func controlGroupFolders(root fs.FS) (folders []string) {
	version1, version2 := ownControlGroups(root)
	mounts, _ := fs.ReadFile(root, "proc/self/mountinfo") // absent on other systems
	for line := range strings.Lines(string(mounts)) {
		// ID PARENT DEVICE TOP-GROUP FOLDER OPTIONS... - TYPE SOURCE CONTROLLERS
		before, after, _ := strings.Cut(line, " - ")
		mount, system := strings.Fields(before), strings.Fields(after)
		if len(mount) < 5 || len(system) < 3 {
			continue
		}
		var group string
		switch {
		case system[0] == "cgroup2":
			group = version2
		case system[0] == "cgroup" && namesMemory(system[2]):
			group = version1
		default:
			continue
		}
		// In a container the mount shows only the groups from the container's own down.
		top, folder := strings.TrimSuffix(mount[3], "/"), strings.TrimPrefix(mount[4], "/")
		below, visible := strings.CutPrefix(group+"/", top+"/")
		folders = append(folders, folder)
		for part := range strings.SplitSeq(below, "/") {
			if visible && part != "" {
				folder += "/" + part
				folders = append(folders, folder)
			}
		}
	}
	return folders
}

// ownControlGroups reads lines of the form ID:CONTROLLERS:GROUP. Version 2 names no controllers.
func ownControlGroups(root fs.FS) (version1, version2 string) {
	membership, _ := fs.ReadFile(root, "proc/self/cgroup") // absent on other systems
	for line := range strings.Lines(string(membership)) {
		switch fields := strings.SplitN(strings.TrimSpace(line), ":", 3); {
		case len(fields) < 3:
		case fields[1] == "":
			version2 = fields[2]
		case namesMemory(fields[1]):
			version1 = fields[2]
		}
	}
	return version1, version2
}

func namesMemory(controllers string) bool {
	return slices.Contains(strings.Split(controllers, ","), "memory")
}
