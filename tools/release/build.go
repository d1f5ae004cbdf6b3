package main

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"
)

const mainPackage = "./cmd/workbench"

// checkout is the state of the source.
type checkout struct {
	commit string
	time   time.Time // of the commit; it dates every file, so that a rebuild gives the same bytes
}

func readCheckout() (checkout, error) {
	head, err := output(exec.Command("git", "log", "-1", "--no-show-signature", "--format=%H %ct"))
	if err != nil {
		return checkout{}, err
	}
	var commit string
	var seconds int64
	if _, err := fmt.Sscan(head, &commit, &seconds); err != nil {
		return checkout{}, fmt.Errorf("git describes the commit as %q: %w", head, err)
	}
	changes, err := output(exec.Command("git", "status", "--porcelain"))
	if changes != "" {
		commit += "+modified"
	}
	return checkout{commit, time.Unix(seconds, 0).UTC()}, err
}

// build is one version for one target.
type build struct {
	version string
	checkout
	goos, goarch string
}

// archive compiles the program and packs it with the documents and its libraries' licences.
func (b build) archive(documents []entry) (name string, content []byte, err error) {
	program, err := b.compile()
	if err != nil {
		return "", nil, err
	}
	licences, err := b.libraryLicences()
	if err != nil {
		return "", nil, err
	}
	folder := fmt.Sprintf("workbench_%s_%s_%s", b.version, b.goos, b.goarch)
	extension, pack := ".tar.gz", packTarGz
	if b.goos == "windows" {
		extension, pack = ".zip", packZip
	}
	var packed bytes.Buffer
	err = pack(&packed, folder, b.time, slices.Concat([]entry{program}, documents, licences))
	return folder + extension, packed.Bytes(), err
}

func (b build) compile() (entry, error) {
	scratch, err := os.MkdirTemp("", "workbench-release")
	if err != nil {
		return entry{}, err
	}
	defer os.RemoveAll(scratch)
	name := "workbench"
	if b.goos == "windows" {
		name += ".exe"
	}
	path := filepath.Join(scratch, name)
	linkerFlags := fmt.Sprintf("-s -w -X workbench/internal/provenance.version=%s -X workbench/internal/provenance.commit=%s", b.version, b.commit)
	if _, err := b.goTool("build", "-trimpath", "-ldflags", linkerFlags, "-o", path, mainPackage); err != nil {
		return entry{}, err
	}
	content, err := os.ReadFile(path)
	return entry{name, programMode, content}, err
}

var licenceName = regexp.MustCompile(`(?i)^([a-z0-9]+-)?(licen[cs]e|copying|notice)`)

// libraryLicences collects the notices that the linked modules require a binary to come with.
func (b build) libraryLicences() ([]entry, error) {
	const format = `{{if .Standard}}go={{.Root}}{{else if not .Module.Main}}{{.Module.Path}}={{.Module.Dir}}{{end}}`
	list, err := b.goTool("list", "-deps", "-f", format, mainPackage)
	if err != nil {
		return nil, err
	}
	var licences []entry
	for _, line := range slices.Compact(slices.Sorted(strings.SplitSeq(list, "\n"))) {
		module, folder, _ := strings.Cut(line, "=")
		files, err := os.ReadDir(folder)
		if err != nil {
			return nil, err
		}
		for _, file := range files {
			if file.IsDir() || !licenceName.MatchString(file.Name()) || filepath.Ext(file.Name()) == ".go" {
				continue
			}
			content, err := os.ReadFile(filepath.Join(folder, file.Name()))
			if err != nil {
				return nil, err
			}
			licences = append(licences, entry{"licences/" + module + "/" + file.Name(), documentMode, content})
		}
	}
	return licences, nil
}

// goTool runs go for the oldest processors of the target, whatever the environment asks.
func (b build) goTool(args ...string) (string, error) {
	command := exec.Command("go", args...)
	command.Env = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+b.goos, "GOARCH="+b.goarch, "GOAMD64=v1", "GOARM64=v8.0")
	return output(command)
}

func output(command *exec.Cmd) (string, error) {
	var complaint strings.Builder
	command.Stderr = &complaint
	text, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("%s: %w\n%s", command, err, complaint.String())
	}
	return strings.TrimSpace(string(text)), nil
}
