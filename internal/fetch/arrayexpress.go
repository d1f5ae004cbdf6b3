package fetch

import (
	"cmp"
	"context"
	"fmt"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"workbench/internal/cohort"
	"workbench/internal/phrase"
)

// notATable matches the reads, tracks, images and the like that studies file under processed data.
var notATable = regexp.MustCompile(`(?i)\.(ba[im]|cram|sam|f(ast)?q|vcf|bed|bedgraph|bw|bigwig|wig|cel|chp|idat|` +
	`h5|h5ad|loom|rds|rda|rdata|html?|pdf|docx?|png|jpe?g|tiff?)(\.gz|\.bz2)?$`)

func (c *client) fetchArrayExpress(ctx context.Context, accession string) (Study, error) {
	base, err := baseURL("biostudies_url", c.BioStudiesURL)
	if err != nil {
		return Study{}, err
	}
	if c.Platform != "" {
		return Study{}, fmt.Errorf("--platform is for GEO series, and %s is an ArrayExpress study; leave it out", accession)
	}
	address := base + "/api/v1/studies/" + accession
	listed, err := c.readCatalogue(ctx, address, accession)
	if err != nil {
		return Study{}, err
	}
	wanted, skipped, err := selectFiles(listed.files)
	if err != nil {
		return Study{}, byHand(fmt.Errorf("%s: %w", address, err))
	}
	if len(wanted) == 0 {
		return Study{}, noMatrixError(accession, "")
	}
	remotes := asRemotes(wanted, base+"/files/"+accession, c.readModified(ctx, address))
	c.Say(fmt.Sprintf("%s: %s (%s)", accession, phrase.Count(len(remotes), "file"), phrase.Bytes(totalSize(remotes))))
	files, err := c.download(ctx, base, accession, remotes)
	if err != nil {
		return Study{}, err
	}
	firstOf := func(kind fileKind) string {
		if i := slices.IndexFunc(wanted, func(file listedFile) bool { return file.kind == kind }); i >= 0 {
			return files[i].Path
		}
		return ""
	}
	if firstOf(processedFile) == "" {
		return Study{}, noMatrixError(accession, firstOf(sdrfFile))
	}
	return Study{Accession: accession, Name: accession, Files: files, Notes: studyNotes(listed.arrayDesigns, skipped)}, nil
}

// selectFiles returns the IDF, the SDRF and the processed tables, in that order and
// once each, and the names of the other processed files.
func selectFiles(listed []listedFile) (wanted []listedFile, skipped []string, err error) {
	listed = slices.Clone(listed)
	slices.SortStableFunc(listed, func(a, b listedFile) int { return cmp.Or(cmp.Compare(a.kind, b.kind), cmp.Compare(a.path, b.path)) })
	seen := map[string]string{} // by lower-case path, since macOS and Windows ignore case
	for _, file := range listed {
		earlier, repeated := seen[strings.ToLower(file.path)]
		switch {
		case file.kind == otherFile || repeated && earlier == file.path:
			continue
		case !isSafeName(file.path):
			return nil, nil, fmt.Errorf("the study lists %.200q, which is not a safe name for a file in its folder", file.path)
		case file.isDirectory || file.size == "0" || notATable.MatchString(file.path):
			skipped = append(skipped, file.path)
		case repeated:
			return nil, nil, fmt.Errorf("the study lists both %q and %q, which differ only in case", earlier, file.path)
		case file.bytes() > maxFileSize:
			return nil, nil, overLimit(file.path, maxFileSize)
		default:
			wanted = append(wanted, file)
		}
		seen[strings.ToLower(file.path)] = file.path
	}
	return wanted, skipped, nil
}

// bytes is the listed size, or 0 if there is no usable one.
func (f listedFile) bytes() int64 {
	size, _ := f.size.Int64() // 0 if malformed, the largest integer if too large
	return max(0, size)
}

func asRemotes(files []listedFile, folder, modified string) []remoteFile {
	remotes := make([]remoteFile, len(files))
	for i, file := range files {
		address := folder
		for segment := range strings.SplitSeq(file.path, "/") {
			address += "/" + url.PathEscape(segment)
		}
		remotes[i] = remoteFile{name: file.path, url: address, size: file.bytes(), stamp: modified + " " + file.size.String()}
	}
	return remotes
}

func noMatrixError(accession, sdrfPath string) error {
	command := "workbench ingest MATRIX"
	if sdrfPath != "" {
		command += " --outcomes " + shellWord(sdrfPath)
	}
	return fmt.Errorf("%s lists no processed expression table, as is common for sequencing studies; "+
		"get a matrix from its authors, from Expression Atlas or from the raw data, and run: %s", accession, command)
}

func studyNotes(arrayDesigns, skipped []string) (notes []cohort.Note) {
	if len(arrayDesigns) > 0 {
		notes = append(notes, cohort.Note{Topic: "array design", Text: strings.Join(arrayDesigns, ", ")})
	}
	if len(skipped) > 0 {
		text := phrase.Count(len(skipped), "processed file") + " that cannot be a table: " + phrase.Few(skipped)
		notes = append(notes, cohort.Note{Topic: "not downloaded", Text: text, Warning: true})
	}
	return notes
}
