// Command release builds an archive of workbench for each target, and their checksums.
// Run it at the top of a git checkout:
//
//	go run ./tools/release -version 1.0.0
package main

import (
	"crypto/sha256"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"workbench/internal/provenance"
)

var (
	allTargets   = []string{"linux/amd64", "linux/arm64", "darwin/amd64", "darwin/arm64", "windows/amd64", "windows/arm64"}
	plainVersion = regexp.MustCompile(`^[0-9A-Za-z][0-9A-Za-z.+-]*$`)
)

func main() {
	version := flag.String("version", provenance.Version(), "the `version` to stamp and to name the archives by")
	out := flag.String("out", "dist", "the `folder` to write to")
	targets := flag.String("targets", strings.Join(allTargets, ","), "a comma-separated `list` of OS/ARCH")
	flag.Parse()
	if flag.NArg() > 0 {
		flag.Usage()
		os.Exit(2)
	}
	if err := release(*version, *out, strings.Split(*targets, ","), os.Stdout); err != nil {
		fmt.Fprintln(os.Stderr, "release:", err)
		os.Exit(1)
	}
}

// release writes the archives and SHA256SUMS, and lists each on log as it is finished.
func release(version, out string, targets []string, log io.Writer) error {
	if err := validate(version, targets); err != nil {
		return err
	}
	documents, err := readDocuments(os.DirFS("."))
	if err != nil {
		return fmt.Errorf("%w; run this at the top of the repository", err)
	}
	source, err := readCheckout()
	if err != nil {
		return err
	}
	if err := os.MkdirAll(out, 0o777); err != nil {
		return err
	}
	write := func(name string, content []byte) error {
		path := filepath.Join(out, name)
		if err := os.WriteFile(path, content, 0o666); err != nil {
			return err
		}
		_, err := fmt.Fprintln(log, path)
		return err
	}
	var sums []byte
	for _, name := range targets {
		goos, goarch, _ := strings.Cut(name, "/")
		archiveName, archive, err := build{version, source, goos, goarch}.archive(documents)
		if err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		if err := write(archiveName, archive); err != nil {
			return err
		}
		sums = fmt.Appendf(sums, "%x  %s\n", sha256.Sum256(archive), archiveName)
	}
	return write("SHA256SUMS", sums)
}

func validate(version string, targets []string) error {
	if !plainVersion.MatchString(version) {
		return fmt.Errorf("-version is %q; use letters, digits, '.', '+' and '-', as in 1.0.0", version)
	}
	for _, name := range targets {
		if !slices.Contains(allTargets, name) {
			return fmt.Errorf("unknown target %q; choose from %s", name, strings.Join(allTargets, ","))
		}
	}
	return nil
}
