package text

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	utf16 "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/unicode/norm"
)

// LegacyEncoding finds a code page by name. It is nil for the Unicode forms,
// which are recognised from the content.
func LegacyEncoding(name string) (encoding.Encoding, error) {
	aliases := map[string]string{"": "utf-8", "cp932": "shift_jis", "cp936": "gbk", "cp949": "euc-kr", "cp950": "big5",
		"latin-1": "latin1", "macroman": "macintosh"}
	if alias, ok := aliases[strings.ToLower(name)]; ok {
		name = alias
	}
	found, err := htmlindex.Get(name)
	if err != nil {
		return nil, errors.New("not a known encoding; " +
			"try windows-1250, windows-1251, macintosh, gbk, shift_jis or euc-kr")
	}
	if canonical, _ := htmlindex.Name(found); strings.HasPrefix(canonical, "utf-") {
		found = nil
	}
	return found, nil
}

const headBytes = 512

// IsText reports whether a file's first bytes can be text.
func IsText(head []byte) bool {
	if wide, _ := wideEncoding(head); wide != nil {
		return true
	}
	controls := 0
	for _, b := range head {
		if b < '\t' || (b > '\r' && b < 0x1a) {
			controls++
		}
	}
	return controls <= 1+len(head)/50
}

// wideEncoding recognises UTF-16 and UTF-32 by their mark, and UTF-16 also by
// the zero in every other byte.
func wideEncoding(head []byte) (encoding.Encoding, string) {
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	mostly := func(side int) bool { return 3*zeros[side] > len(head) && 10*zeros[1-side] < zeros[side] }
	switch {
	case bytes.HasPrefix(head, []byte("\xff\xfe\x00\x00")), bytes.HasPrefix(head, []byte("\x00\x00\xfe\xff")):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), "UTF-32"
	case bytes.HasPrefix(head, []byte("\xff\xfe")), bytes.HasPrefix(head, []byte("\xfe\xff")), mostly(1):
		return utf16.UTF16(utf16.LittleEndian, utf16.UseBOM), "UTF-16"
	case mostly(0):
		return utf16.UTF16(utf16.BigEndian, utf16.UseBOM), "UTF-16"
	}
	return nil, ""
}

// asUTF8 drops a byte-order mark and converts the wide forms of Unicode.
func asUTF8(source io.Reader) (io.Reader, string) {
	buffered := bufio.NewReaderSize(&stickyReader{source: source}, headBytes)
	head, _ := buffered.Peek(headBytes) // an error comes again on reading
	if wide, name := wideEncoding(head); wide != nil {
		return wide.NewDecoder().Reader(buffered), name
	}
	if mark := "\ufeff"; bytes.HasPrefix(head, []byte(mark)) {
		_, _ = buffered.Discard(len(mark)) // they have been peeked at
	}
	return buffered, ""
}

// stickyReader repeats its first error, so that a peek cannot swallow it.
type stickyReader struct {
	source io.Reader
	err    error
}

func (s *stickyReader) Read(p []byte) (n int, err error) {
	if s.err == nil {
		n, s.err = s.source.Read(p)
	}
	return n, s.err
}

// Decode turns a cell from Cut into text: UTF-8 in composed form, on one line,
// with ordinary spaces and none around it. It is safe for concurrent use.
func (r *Reader) Decode(cell []byte) string {
	if len(cell) > 3 && cell[0] == '=' && cell[1] == '"' && cell[len(cell)-1] == '"' {
		cell = cell[2 : len(cell)-1] // ="007" keeps Excel from dropping the zeros
	}
	plain := true
	for _, b := range cell {
		plain = plain && ' ' <= b && b < utf8.RuneSelf
	}
	if plain {
		return string(cell)
	}
	text := string(cell)
	if !utf8.Valid(cell) {
		example := r.decodeLegacy(cell)
		r.legacyExample.CompareAndSwap(nil, &example)
		text = example
	}
	return norm.NFC.String(strings.TrimSpace(strings.Map(plainRune, text)))
}

func plainRune(r rune) rune {
	switch {
	case r == 0 || r == 0x1a || r == '\ufeff' || r == '\u200b':
		return -1
	case unicode.IsSpace(r):
		return ' '
	}
	return r
}

func (r *Reader) decodeLegacy(cell []byte) string {
	if r.legacy != nil {
		if decoded, err := r.legacy.NewDecoder().Bytes(cell); err == nil {
			return string(decoded)
		}
	}
	var decoded strings.Builder
	for len(cell) > 0 {
		char, size := utf8.DecodeRune(cell)
		if size == 1 {
			char = charmap.Windows1252.DecodeByte(cell[0])
		}
		decoded.WriteRune(char)
		cell = cell[size:]
	}
	return decoded.String()
}

// LegacyExample returns a cell that was not UTF-8, as it was decoded, or "".
func (r *Reader) LegacyExample() string {
	if example := r.legacyExample.Load(); example != nil {
		return *example
	}
	return ""
}
