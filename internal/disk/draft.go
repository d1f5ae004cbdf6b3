package disk

import (
	"crypto/rand"
	"errors"
	"io"
	"os"
	"path/filepath"
	"sync"
)

// Draft is a file that is written beside its target, and takes its name only once it is whole.
type Draft struct {
	*os.File
	target string
}

// NewDraft starts a file that will be called target, which must not be a link.
func NewDraft(target string, access Access) (*Draft, error) {
	// The name does not grow with the target's, which may be as long as a name can be.
	name := filepath.Join(filepath.Dir(target), "workbench-"+rand.Text()[:10]+".partial")
	file, err := access.create(name)
	if err != nil {
		return nil, err
	}
	temporaries.Store(name, nil)
	return &Draft{file, target}, nil
}

// Publish gives the file its name, in a way that survives a power cut.
func (d *Draft) Publish() error {
	if err := errors.Join(d.Sync(), d.Close()); err != nil {
		return err
	}
	if err := os.Rename(d.Name(), d.target); err != nil {
		return err
	}
	return SyncFolder(filepath.Dir(d.target))
}

// Discard removes the file, unless it has been published.
func (d *Draft) Discard() {
	_ = d.Close() // it may be closed already
	_ = RemoveTemporary(d.Name())
}

// Replace writes the file that name leads to, and leaves any old one as it was
// unless the new one is whole. The new file is no more open than the old.
// A pipe, a device or an open descriptor is simply written to.
func Replace(name string, access Access, write func(io.Writer) error) error {
	target, err := Target(name)
	if err != nil {
		return err
	}
	if old, err := os.Stat(target); err == nil {
		if !old.Mode().IsRegular() || isDescriptor(target) {
			return writeInPlace(target, write)
		}
		access = access.within(old)
	}
	draft, err := NewDraft(target, access)
	if err != nil {
		return err
	}
	defer draft.Discard()
	if err := write(draft); err != nil {
		return err
	}
	return draft.Publish()
}

func writeInPlace(name string, write func(io.Writer) error) error {
	file, err := os.OpenFile(name, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return err
	}
	return errors.Join(write(file), file.Close())
}

// temporaries holds, as its keys, the names of the drafts and folders that are not yet removed.
var temporaries sync.Map

// TemporaryFolder makes a folder that only this user can enter, in the system's place for them.
func TemporaryFolder() (string, error) {
	name, err := os.MkdirTemp("", "workbench-")
	if err != nil {
		return "", err
	}
	temporaries.Store(name, nil)
	return Absolute(name)
}

// RemoveTemporary removes a temporary file or folder.
func RemoveTemporary(name string) error {
	defer temporaries.Delete(name)
	return os.RemoveAll(name)
}

// RemoveTemporaries removes every draft and temporary folder, for a process that is about to end abruptly.
func RemoveTemporaries() {
	for name := range temporaries.Range {
		_ = RemoveTemporary(name.(string)) // nothing more can be done
	}
}
