package input

import (
	"bytes"
	"strings"

	"workbench/internal/ingest/text"
)

// whyUnreadable names a file that is neither packed nor text, with the remedy.
func whyUnreadable(head []byte) string {
	const export = "; export the table as CSV or TSV"
	for _, known := range []struct{ magics, reason string }{
		{"SQLite format 3", "it is a SQLite database" + export},
		{"\xd0\xcf\x11\xe0", "it is an old (.xls) or password-protected workbook; save it as .xlsx or CSV"},
		{"\x89HDF", "it is an HDF5 file (such as .gctx, .h5ad or .loom)" + export},
		{"PAR1\x15", "it is a Parquet file" + export},
		{"%PDF-", "it is a PDF document" + export},
		{"BAM\x01|CRAM\x03|[CEL]", "it holds raw reads or intensities; process them into a matrix first"},
		{"7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd", "it is packed with 7z, rar or zstd; unpack it first"},
		{"version https://git-lfs", "it is a Git LFS pointer, not the data; run git lfs pull"},
	} {
		for magic := range strings.SplitSeq(known.magics, "|") {
			if bytes.HasPrefix(head, []byte(magic)) {
				return known.reason
			}
		}
	}
	start := strings.ToLower(strings.TrimLeft(string(head), "\ufeff \t\r\n"))
	switch {
	case strings.HasPrefix(start, "<!doctype"), strings.HasPrefix(start, "<html"), strings.HasPrefix(start, "<?xml"):
		return "it is a web page or XML, not a table; if it was downloaded, download the data itself"
	case !text.IsText(head):
		return "it is not text, a workbook or an archive" + export
	}
	return ""
}
