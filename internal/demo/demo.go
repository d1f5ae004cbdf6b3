// Package demo embeds a real leukaemia study. README.md gives its credit and licence.
package demo

import (
	"embed"
	"io/fs"
)

//go:embed study
var files embed.FS

// Study returns a folder that holds the study as MAGE-TAB: an IDF, an SDRF and a gzipped matrix.
func Study() fs.FS {
	study, _ := fs.Sub(files, "study") // Sub fails only on a malformed name
	return study
}
