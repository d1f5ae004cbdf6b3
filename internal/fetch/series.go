package fetch

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"io"
	"regexp"
	"slices"
)

var platformID = regexp.MustCompile(`GPL[0-9]+`)

// series is what a download needs to know of a GEO series matrix.
type series struct {
	platforms []string
	rows      int // of the table, without its header
}

// scanSeries reads a gzipped series matrix to its end, and fails unless it is whole.
func scanSeries(ctx context.Context, packed io.Reader) (series, error) {
	text, err := gunzip(ctx, packed, maxUnpackedSize)
	if err != nil {
		return series{}, err
	}
	var found series
	var begun, ended bool
	err = eachLineStart(text, func(line []byte) {
		line = bytes.TrimLeft(line, "\" \t\r\n")
		switch {
		case bytes.HasPrefix(line, []byte("!Series_platform_id")):
			if id := string(platformID.Find(line)); id != "" && !slices.Contains(found.platforms, id) {
				found.platforms = append(found.platforms, id)
			}
		case bytes.HasPrefix(line, []byte("!series_matrix_table_begin")):
			begun = true
		case bytes.HasPrefix(line, []byte("!series_matrix_table_end")):
			ended = begun
		case begun && !ended && len(line) > 0 && !bytes.HasPrefix(line, []byte("ID_REF")):
			found.rows++
		}
	})
	if err == nil && !ended {
		err = damaged(errors.New("no table that ends in !series_matrix_table_end"))
	}
	return found, err
}

// eachLineStart visits the first few kilobytes of every line, however long it is.
func eachLineStart(text io.Reader, visit func([]byte)) error {
	lines := bufio.NewReader(text)
	for atStart := true; ; {
		piece, err := lines.ReadSlice('\n')
		if atStart {
			visit(piece)
		}
		atStart = err == nil
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil && !errors.Is(err, bufio.ErrBufferFull) {
			return err
		}
	}
}
