// Package disk names and writes files so that none is lost, mistaken for
// another, or left more open than the data that it came from.
package disk

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
)

// Absolute returns an absolute name for the file that the system opens under name.
//
// filepath.Abs removes "folder/.." as text, which names another file when the
// folder, or the working folder, is a symbolic link. Links after the last ".."
// stay as the user wrote them, and the file itself need not exist.
func Absolute(name string) (string, error) {
	if runtime.GOOS == "windows" {
		return filepath.Abs(name) // Windows itself removes ".." as text
	}
	if !filepath.IsAbs(name) {
		working, err := os.Getwd()
		if err != nil {
			return "", err
		}
		name = working + "/" + name
	}
	last := strings.LastIndex(name+"/", "/../")
	if last < 0 {
		return filepath.Clean(name), nil
	}
	end := last + len("/..")
	parent, err := filepath.EvalSymlinks(name[:end])
	if err != nil {
		return "", err
	}
	return filepath.Join(parent, name[end:]), nil
}

// Joinable returns a name for the same file that is safe to give to
// filepath.Join and filepath.Dir. That is name itself, unless removing its ".."
// as text would lead elsewhere.
func Joinable(name string) string {
	if !slices.Contains(strings.Split(name, "/"), "..") {
		return name
	}
	actual, err := Absolute(name)
	if err != nil {
		return name // opening it will give the reason
	}
	cleaned, err := Absolute(filepath.Clean(name))
	if err == nil && cleaned == actual {
		return name
	}
	return actual
}

// descriptorFolder matches the folders whose entries are a process's open files, as /dev/stdout leads to.
var descriptorFolder = regexp.MustCompile(`^(/dev|/proc/.+)/fd$`)

func isDescriptor(name string) bool { return descriptorFolder.MatchString(filepath.Dir(name)) }

// Target follows every link in name, and returns the absolute name that
// writing to it would change. The file need not exist, but its folder must.
func Target(name string) (string, error) {
	const mostLinks = 40
	for range mostLinks {
		absolute, err := Absolute(name)
		if err != nil {
			return "", err
		}
		folder, err := filepath.EvalSymlinks(filepath.Dir(absolute))
		if err != nil {
			return "", err
		}
		name = filepath.Join(folder, filepath.Base(absolute))
		next, err := os.Readlink(name)
		isLink := err == nil
		if !isLink || isDescriptor(name) {
			return name, nil
		}
		if !filepath.IsAbs(next) {
			next = folder + string(filepath.Separator) + next
		}
		name = next
	}
	return "", &fs.PathError{Op: "open", Path: name, Err: errors.New("too many levels of symbolic links")}
}

// Same reports whether two names lead to one existing file.
func Same(a, b string) bool {
	first, errFirst := os.Stat(a)
	second, errSecond := os.Stat(b)
	return errFirst == nil && errSecond == nil && os.SameFile(first, second)
}

// Exists reports whether anything has this name, be it a link that leads nowhere.
func Exists(name string) bool {
	_, err := os.Lstat(name)
	return err == nil
}
