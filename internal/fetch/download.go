package fetch

import (
	"context"
	"errors"
	"fmt"
	"os"
)

// remoteFile is a file that a service lists.
type remoteFile struct {
	name     string   // the published path, with slashes
	urls     []string // where to get it, in the order to try
	size     int64    // 0 unless the listing gives it exactly
	stamp    string   // what the listing says of its size and date; another stamp means another file
	isSeries bool     // must be a whole GEO series matrix
	optional bool     // the study is whole without it
}

// download brings the files of one study into the cache, one at a time.
// It leaves out an optional file that the service fails to deliver.
func (c *client) download(ctx context.Context, base, accession string, remotes []remoteFile) ([]File, error) {
	store, err := c.openCache(ctx, base, accession)
	if err != nil {
		return nil, err
	}
	defer store.lock.Close()

	var files []File
	var done, reused int
	total := int(totalSize(remotes))
	for i, remote := range remotes {
		others := total - int(remote.size)
		report := func(have, size int64) {
			total = others + int(max(have, size))
			if size > 0 {
				c.Progress(done+int(have), total)
			}
		}
		got, fresh, err := c.obtain(ctx, store, remote, report)
		if failure, ok := errors.AsType[undeliveredError](err); ok && remote.optional {
			c.Say(fmt.Sprintf("going on without %s: %v", remote.name, failure.error))
			done += int(remote.size)
			continue
		}
		if err != nil {
			return nil, err
		}
		report(got.Size, got.Size)
		done += int(got.Size)
		files = append(files, File{remote.name, store.path(remote.name), got.SHA256, got.Download})
		if !fresh {
			reused++
		} else if i+1 < len(remotes) {
			if err := sleep(ctx, c.Pause); err != nil {
				return nil, err
			}
		}
	}
	c.Say(fmt.Sprintf("%d downloaded, %d unchanged in the cache: %s", len(files)-reused, reused, store.files))
	return files, nil
}

// obtain returns the receipt of an up-to-date copy, and whether it had to be downloaded.
func (c *client) obtain(
	ctx context.Context, store *cache, remote remoteFile, report func(have, size int64),
) (got *receipt, fresh bool, err error) {
	if err := ctx.Err(); err != nil {
		return nil, false, err
	}
	var held *receipt
	if !c.Refresh {
		held = store.lookUp(remote)
	}
	if held != nil && held.ETag == "" && held.LastModified == "" {
		return held, false, nil // this server offers no way to ask, so the listing's word stands
	}
	part, err := store.createPart()
	if err != nil {
		return nil, false, unusableCache(err)
	}
	defer os.Remove(part.Name())
	defer part.Close()

	var failures []error
	for _, address := range remote.urls {
		t := transfer{remote: remote, url: address, held: held, part: part, report: report}
		err := c.retry(ctx, address, func() error { return t.attempt(ctx, c) })
		switch {
		case errors.Is(err, errUnchanged):
			return held, false, nil
		case isDiskError(err):
			return nil, false, unusableCache(err)
		case err != nil && ctx.Err() != nil:
			return nil, false, ctx.Err()
		case err != nil:
			failures = append(failures, err)
			continue
		}
		if err := store.keep(part, remote.name, &t.got); err != nil {
			return nil, false, unusableCache(err)
		}
		return &t.got, true, nil
	}
	return nil, false, byHand(undeliveredError{errors.Join(failures...)})
}

// undeliveredError means that no address of a file gave it whole.
type undeliveredError struct{ error }

func (e undeliveredError) Unwrap() error { return e.error }

func totalSize(remotes []remoteFile) (total int64) {
	for _, remote := range remotes {
		total += remote.size
	}
	return total
}
