package dataset

import (
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"workbench/internal/db"
	"workbench/internal/disk"
)

// CheckName refuses a name that could not be told apart or typed back.
func CheckName(name string) error {
	if _, _, numbered := db.SplitReference(name); numbered {
		return fmt.Errorf("the dataset name %q ends like a version number; choose another with --name", name)
	}
	if strings.HasPrefix(name, "-") {
		return fmt.Errorf("the dataset name %q starts like a flag; choose another with --name", name)
	}
	if name == "" || name != strings.TrimSpace(name) || !utf8.ValidString(name) ||
		strings.ContainsFunc(name, unicode.IsControl) {
		return fmt.Errorf("the dataset name %q is empty, or has control characters or spaces at an end; "+
			"choose another with --name", name)
	}
	return nil
}

var fileSuffixes = regexp.MustCompile(
	`(?i)(_series_matrix|\.(txt|tsv|csv|tab|gct|xlsx|gz|xz|rds|rda|rdata|tgz|tar|zip|sdrf|idf|processed(\.\d+)?))+$`)

// NameFrom names a dataset after its first file or folder.
func NameFrom(path string) (string, error) {
	if path == "-" {
		return "", errors.New("standard input has no name to give the dataset; give one with --name")
	}
	absolute, err := disk.Absolute(path)
	if err != nil {
		return "", err
	}
	name := fileSuffixes.ReplaceAllString(filepath.Base(absolute), "")
	return name, CheckName(name)
}
