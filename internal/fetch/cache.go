package fetch

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"
	"unicode"

	"github.com/gofrs/flock"

	"workbench/internal/cohort"
	"workbench/internal/disk"
	"workbench/internal/provenance"
)

const lockPoll = 50 * time.Millisecond

// cache is one study's part of the cache folder, locked against other processes:
//
//	KEY/ACCESSION/         finished files, under their published paths
//	KEY/.state/ACCESSION/  the lock, the download under way, and a receipt for each file
//
// KEY is a digest of the service's base URL.
type cache struct {
	files, state string
	lock         *flock.Flock
}

// receipt vouches for a cached file. It is written last, and a file whose digest
// differs from its receipt's counts as absent, so a crash at any point is harmless.
type receipt struct {
	cohort.Download
	ETag   string
	Stamp  string
	Size   int64
	SHA256 string
}

func (c *client) openCache(ctx context.Context, base, accession string) (*cache, error) {
	if c.CacheDir == "" {
		return nil, errors.New("cache_dir is empty; set it to a folder for downloads")
	}
	folder, err := disk.Absolute(c.CacheDir)
	if err != nil {
		return nil, unusableCache(err)
	}
	root := filepath.Join(folder, key(base))
	state := filepath.Join(root, ".state", accession)
	if err := os.MkdirAll(state, 0o777); err != nil {
		return nil, unusableCache(err)
	}
	lock, err := newLock(filepath.Join(state, "lock"))
	if err != nil {
		return nil, unusableCache(err)
	}
	locked, err := lock.TryLock()
	if err == nil && !locked {
		c.Say("waiting for another process that is fetching " + accession)
		_, err = lock.TryLockContext(ctx, lockPoll)
	}
	if disk.LacksLocks(err) {
		return nil, fmt.Errorf("the cache %s is on a file system that does not lock files (%w); "+
			"set cache_dir to a folder on another, such as a local disk", folder, err)
	}
	if err != nil {
		return nil, withRemedy(ctx, err, unusableCache)
	}
	return &cache{filepath.Join(root, accession), state, lock}, nil
}

// newLock opens its file for writing, without which NFS refuses an exclusive lock.
func newLock(name string) (*flock.Flock, error) {
	// The file is made here so that the umask decides who shares it. The library would keep it to one user.
	file, err := os.OpenFile(name, os.O_CREATE|os.O_RDWR, 0o666)
	if err != nil {
		return nil, err
	}
	return flock.New(name, flock.SetFlag(os.O_CREATE|os.O_RDWR)), file.Close()
}

func unusableCache(err error) error {
	return fmt.Errorf("cannot write to the cache: %w; make room there, or set cache_dir to another folder", err)
}

func key(text string) string {
	digest := sha256.Sum256([]byte(text))
	return hex.EncodeToString(digest[:8])
}

// isSafeName reports whether a published path stays inside its folder and can be printed.
func isSafeName(name string) bool {
	local, err := filepath.Localize(name)
	return err == nil && filepath.IsLocal(local) && name != "." &&
		!strings.ContainsFunc(name, func(r rune) bool { return r == '\\' || unicode.IsControl(r) })
}

func (c *cache) path(name string) string { return filepath.Join(c.files, filepath.FromSlash(name)) }

func (c *cache) receiptPath(name string) string { return filepath.Join(c.state, key(name)+".json") }

// lookUp returns the receipt of a file that is intact and is still listed as it was, or nil.
func (c *cache) lookUp(remote remoteFile) *receipt {
	var held receipt
	text, err := os.ReadFile(c.receiptPath(remote.name))
	if err != nil || json.Unmarshal(text, &held) != nil || held.Stamp != remote.stamp {
		return nil
	}
	if digest, err := disk.SHA256(c.path(remote.name)); err != nil || digest != held.SHA256 {
		return nil
	}
	held.FinalURL = provenance.WithoutURLSecrets(held.FinalURL) // an earlier release kept them
	return &held
}

// createPart opens the file to download into. Its name is fixed, so a killed process leaves at most one.
func (c *cache) createPart() (*os.File, error) { return os.Create(filepath.Join(c.state, "part")) }

// keep closes a checked download, moves it into place and completes its receipt.
func (c *cache) keep(part *os.File, name string, got *receipt) (err error) {
	if err := part.Close(); err != nil {
		return err
	}
	if got.SHA256, err = disk.SHA256(part.Name()); err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(c.path(name)), 0o777); err != nil {
		return err
	}
	if err := os.Rename(part.Name(), c.path(name)); err != nil {
		return err
	}
	text, err := json.Marshal(got)
	if err != nil {
		return err
	}
	return os.WriteFile(c.receiptPath(name), text, 0o666)
}
