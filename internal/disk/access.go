package disk

import (
	"errors"
	"io/fs"
	"os"
)

const (
	ownerOnly    fs.FileMode = 0o600
	groupBits    fs.FileMode = 0o070
	othersBits   fs.FileMode = 0o007
	readAndWrite fs.FileMode = 0o666

	anyGroup = -1
)

// Access says who may use a file, at most.
type Access struct {
	mode  fs.FileMode
	group int  // the group that the mode's group bits are meant for
	exact bool // the umask does not narrow the mode
}

// NoWiderThan admits no one whom the given file shuts out. The umask may narrow it further.
func NoWiderThan(model fs.FileInfo) Access {
	return Access{mode: ownerOnly | model.Mode()&readAndWrite, group: groupOf(model)}
}

// SameAs admits those whom the given file admits, whatever the umask.
func SameAs(model fs.FileInfo) Access {
	access := NoWiderThan(model)
	access.exact = true
	return access
}

// within also shuts out those whom the given file shuts out.
func (a Access) within(other fs.FileInfo) Access {
	a.mode &= ownerOnly | other.Mode()
	if a.group != anyGroup && a.group != groupOf(other) {
		a.mode = withoutGroup(a.mode)
	}
	return a
}

// withoutGroup leaves a file's group only what everybody may do.
func withoutGroup(mode fs.FileMode) fs.FileMode {
	return mode &^ (groupBits &^ (mode & othersBits << 3))
}

// create makes a new file that is at no moment open to more people than a allows.
func (a Access) create(name string) (*os.File, error) {
	const flags = os.O_WRONLY | os.O_CREATE | os.O_EXCL
	file, err := os.OpenFile(name, flags, a.mode)
	if err != nil {
		return nil, err
	}
	created, err := file.Stat()
	if err != nil {
		return nil, errors.Join(err, file.Close(), os.Remove(name))
	}
	rightGroup := a.group == anyGroup || a.group == groupOf(created)
	if rightGroup && !a.exact {
		return file, nil
	}

	// The first file showed what the umask allows. Another group may have opened it, so it is not used.
	mode := a.mode
	if !a.exact {
		mode &= created.Mode()
	}
	if err := errors.Join(file.Close(), os.Remove(name)); err != nil {
		return nil, err
	}
	file, err = os.OpenFile(name, flags, ownerOnly)
	if err != nil {
		return nil, err
	}
	if !rightGroup && file.Chown(-1, a.group) != nil {
		mode = withoutGroup(mode)
	}
	_ = file.Chmod(mode) // where this fails, the file stays its owner's alone
	return file, nil
}
