package disk

import (
	"errors"
	"io/fs"
	"os"
)

// NewFolder makes a folder that admits no one whom a file with the given access would shut out.
func NewFolder(name string, access Access) error {
	// Whoever may read a file may enter a folder.
	mode := access.mode | access.mode&0o444>>2
	if err := os.Mkdir(name, mode); err != nil {
		return err
	}
	created, err := os.Stat(name)
	if err != nil {
		return err
	}
	// A folder is still empty at this point, so nothing can be seen before its group is right.
	if access.group != anyGroup && access.group != groupOf(created) && os.Chown(name, -1, access.group) != nil {
		return os.Chmod(name, withoutGroup(created.Mode()))
	}
	return nil
}

// MakeFolder is NewFolder, but leaves a folder that exists as it is.
func MakeFolder(name string, access Access) error {
	if err := NewFolder(name, access); !errors.Is(err, fs.ErrExist) {
		return err
	}
	return nil
}
