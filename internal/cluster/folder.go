// Package cluster keeps a plan: a folder through which a screen is computed elsewhere, by workers that
// never open the database. The folder holds
//
//	plan.json         the tasks, with their runs, costs and digests; written last
//	features, values  the expression data, once
//	tasks/N           all else that task N needs, and the digests of those two
//	results/N         its answers and the digest of the task, written whole or not at all
//	slurm.json, logs/ what was submitted to Slurm, and what it printed
//
// The database holds each task's digest, so nothing in the folder has to be taken on trust but that a worker
// did its sums.
package cluster

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"

	"workbench/internal/disk"
)

// layout numbers the form of a plan's files. It must rise when a change to compute.Job or record.Results
// would make an older program misread them.
const layout = 1

const (
	manifestFile    = "plan.json"
	featuresFile    = "features"
	valuesFile      = "values"
	submissionsFile = "slurm.json"
	tasksFolder     = "tasks"
	resultsFolder   = "results"
	logsFolder      = "logs"
)

// Manifest is the content of plan.json.
type Manifest struct {
	Layout         int     `json:"layout"`
	ID             string  `json:"id"`
	Database       string  `json:"database"`
	ProgramVersion string  `json:"program_version"`
	Threads        int     `json:"threads"` // for which the costs were estimated
	Tasks          []Entry `json:"tasks"`
}

// Entry describes one task.
type Entry struct {
	Number   int      `json:"task"`
	Runs     []int64  `json:"runs"`
	Outcomes []string `json:"outcomes"`
	Digest   string   `json:"sha256"`
	Cost
}

// Cost is what a task is expected to take.
type Cost struct {
	Seconds        float64 `json:"seconds"`
	Bytes          int64   `json:"memory_bytes"`
	BytesPerThread int64   `json:"memory_bytes_per_further_thread"`
}

// Folder is a plan on disk.
type Folder struct {
	Manifest
	Name   string // as the user gave it
	Path   string // absolute
	access disk.Access
}

// Open reads a plan's manifest. Files that are added to the folder will be no more open than that is.
func Open(name string) (*Folder, error) {
	path, err := disk.Absolute(name)
	if err != nil {
		return nil, err
	}
	f := &Folder{Name: name, Path: path}
	info, err := os.Stat(f.file(manifestFile))
	if err == nil {
		f.access, err = disk.NoWiderThan(info), f.readJSON(manifestFile, &f.Manifest)
	}
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, fmt.Errorf("%s holds no plan, as it has no %s; name the folder that `workbench run --plan` wrote",
			name, manifestFile)
	case err != nil:
		return nil, fmt.Errorf("cannot read the plan: %w; copy it again from where it was made", err)
	case f.Layout != layout && f.ProgramVersion != "":
		return nil, fmt.Errorf("%s was planned by workbench %s, whose plans this one cannot read; use that version",
			name, f.ProgramVersion)
	case !f.isWhole():
		return nil, fmt.Errorf("%s is damaged, or is not workbench's; copy it again from where the plan was made",
			f.shown(manifestFile))
	}
	return f, nil
}

func (m Manifest) isWhole() bool {
	for number, entry := range m.Tasks {
		if entry.Number != number || entry.Digest == "" {
			return false
		}
	}
	return m.Layout == layout && m.ID != "" && m.Threads > 0 && len(m.Tasks) > 0
}

func (f *Folder) file(name string) string { return filepath.Join(f.Path, name) }

// shown names a file in a message.
func (f *Folder) shown(name string) string { return filepath.Join(f.Name, name) }

func taskFile(number int) string   { return filepath.Join(tasksFolder, strconv.Itoa(number)) }
func resultFile(number int) string { return filepath.Join(resultsFolder, strconv.Itoa(number)) }

func (f *Folder) readJSON(name string, target any) error {
	content, err := os.ReadFile(f.file(name))
	if err != nil {
		return err
	}
	if err := json.Unmarshal(content, target); err != nil {
		return fmt.Errorf("%s is damaged (%w)", f.shown(name), err)
	}
	return nil
}

func (f *Folder) writeJSON(name string, value any) error {
	_, err := f.write(name, func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", "  ")
		return encoder.Encode(value)
	})
	return err
}
