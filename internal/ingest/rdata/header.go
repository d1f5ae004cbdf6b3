package rdata

import (
	"errors"
	"fmt"
	"io"

	"workbench/internal/ingest/lazy"
)

// ErrNotR says that a file does not start as R's do.
var ErrNotR = errors.New("it is not an R data file")

// signature matches the start of a file. A workspace (.rda, .RData) has one line
// more than a single object (.rds). The next line names the form, and the version follows.
var signature = lazy.Regexp(`^(RD[XAB][1-9]\r?\n)?` +
	`(?:(X\n)\x00\x00\x00[\x01-\x09]|B\n[\x01-\x09]\x00\x00\x00|A\r?\n[23]\r?\n\d{6}\r?\n(?:131840|197888)\r?\n)`)

const signatureBytes = 32

// Is reports whether the first bytes of an unpacked file are those of R's data files.
func Is(head []byte) bool { return signature().Match(head) }

// readHeader reads up to the first value, and reports whether that is a workspace's list of objects.
func (d *decoder) readHeader() (workspace bool) {
	head, err := d.source.Peek(signatureBytes)
	parts := signature().FindSubmatch(head)
	switch {
	case parts == nil && err != nil && !errors.Is(err, io.EOF):
		d.fail(err)
		return false
	case parts == nil:
		d.fail(ErrNotR)
		return false
	case parts[2] == nil:
		d.fail(errors.New("it was saved as ASCII or in a machine's own byte order; " +
			"load it in R and save it again with saveRDS(x, file), without ascii = TRUE"))
		return false
	}
	d.skip(len(parts[1]) + len(parts[2]))
	version := d.integer()
	d.skip(8) // These are the versions of R that wrote the file and that can read it.
	switch version {
	case 2:
	case 3:
		d.native = encodingNamed(string(d.bytes(d.count())))
	default:
		d.fail(fmt.Errorf("it has version %d of R's format; save it in R with version = 3", version))
	}
	return parts[1] != nil
}
