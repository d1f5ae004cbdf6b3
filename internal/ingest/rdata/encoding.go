package rdata

import (
	"bytes"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
)

// The bits of a string's flags that declare its encoding.
const (
	markedLatin1 flags = 1 << 14
	markedUTF8   flags = 1 << 15
)

// encodingNamed finds the code page of the machine that wrote a file. It is nil
// for UTF-8, and for ASCII and unknown names, which say nothing of other bytes.
func encodingNamed(name string) encoding.Encoding {
	name = strings.ToLower(name)
	switch name {
	case "utf-8", "utf8", "ansi_x3.4-1968", "us-ascii", "ascii":
		return nil
	case "cp932":
		name = "shift_jis"
	case "cp936":
		name = "gbk"
	case "cp949":
		name = "euc-kr"
	case "cp950":
		name = "big5"
	}
	found, _ := htmlindex.Get(name) // It is nil if the name is unknown.
	return found
}

// toUTF8 decodes a string by its own mark, or else by the file's declared code
// page. With neither, it is UTF-8 if it can be, and otherwise a guess is noted.
func (d *decoder) toUTF8(raw []byte, f flags) string {
	page := d.native
	switch {
	case !bytes.ContainsFunc(raw, func(r rune) bool { return r >= utf8.RuneSelf }):
		return string(raw)
	case f&markedLatin1 != 0:
		page = charmap.Windows1252 // R reads its "latin1" as this superset.
	case utf8.Valid(raw) && (f&markedUTF8 != 0 || page == nil):
		return string(raw)
	case d.legacy != nil:
		page = d.legacy
	}
	guessed := page == nil
	if guessed {
		page = charmap.Windows1252
	}
	decoded, _ := page.NewDecoder().Bytes(raw) // Decoders replace what is invalid, and do not fail.
	text := strings.ToValidUTF8(string(decoded), "\ufffd")
	if guessed && d.guessedText == "" {
		d.guessedText = text
	}
	return text
}
