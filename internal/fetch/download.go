package fetch

import (
	"context"
	"errors"
	"fmt"
	"os"
)

// remoteFile is a file that a service lists.
type remoteFile struct {
	name     string // the published path, with slashes
	url      string
	size     int64  // 0 unless the listing gives it exactly
	stamp    string // what the listing says of its size and date; another stamp means another file
	isSeries bool   // must be a whole GEO series matrix
}

// download brings the files of one study into the cache, one at a time.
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
		if err != nil {
			return nil, err
		}
		report(got.Size, got.Size)
		done += int(got.Size)
		files = append(files, File{store.path(remote.name), got.SHA256, got.Download})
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
func (c *client) obtain(ctx context.Context, store *cache, remote remoteFile, report func(have, size int64)) (got *receipt, fresh bool, err error) {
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

	t := transfer{remote: remote, held: held, part: part, report: report}
	err = c.retry(ctx, remote.url, func() error { return t.attempt(ctx, c) })
	switch {
	case errors.Is(err, errUnchanged):
		return held, false, nil
	case isDiskError(err):
		return nil, false, unusableCache(err)
	case err != nil:
		return nil, false, withRemedy(ctx, err, byHand)
	}
	if err := store.keep(part, remote.name, &t.got); err != nil {
		return nil, false, unusableCache(err)
	}
	return &t.got, true, nil
}

func totalSize(remotes []remoteFile) (total int64) {
	for _, remote := range remotes {
		total += remote.size
	}
	return total
}
