package fetch

import (
	"cmp"
	"context"
	"fmt"
	"path"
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
	host := c.findFileHost(ctx, address, base+"/files/"+accession)
	if err := c.addFileLists(ctx, &listed, address, host); err != nil {
		return Study{}, withRemedy(ctx, err, byHand)
	}
	wanted, skipped, err := selectFiles(listed.files)
	if err != nil {
		return Study{}, byHand(fmt.Errorf("%s: %w", address, err))
	}
	if len(wanted) == 0 {
		return Study{}, noMatrixError(accession, "")
	}
	remotes := asRemotes(wanted, host)
	c.Say(fmt.Sprintf("%s: %s (%s)", accession, phrase.Count(len(remotes), "file"), phrase.Bytes(totalSize(remotes))))
	files, err := c.download(ctx, base, accession, remotes)
	if err != nil {
		return Study{}, err
	}
	var sdrfPath string
	var hasTable bool
	var undelivered []string
	for _, file := range wanted {
		at := slices.IndexFunc(files, func(got File) bool { return got.Name == file.path })
		switch {
		case at < 0:
			undelivered = append(undelivered, file.path)
		case file.kind == sdrfFile:
			sdrfPath = cmp.Or(sdrfPath, files[at].Path)
		case file.kind == processedFile && !file.isAside():
			hasTable = true
		}
	}
	if !hasTable {
		return Study{}, noMatrixError(accession, sdrfPath)
	}
	notes := studyNotes(listed, skipped, undelivered)
	return Study{Accession: accession, Name: accession, Files: files, Notes: notes}, nil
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

func asRemotes(files []listedFile, host fileHost) []remoteFile {
	remotes := make([]remoteFile, len(files))
	for i, file := range files {
		remotes[i] = remoteFile{
			name: file.path, urls: host.addresses(file.path), size: file.bytes(),
			stamp: host.modified + " " + file.size.String(), optional: file.isAside(),
		}
	}
	return remotes
}

// aside matches the names of files that describe the data and hold none.
var aside = regexp.MustCompile(`(?i)(^|[^a-z])(read[ _-]?me|licen[cs]e|md5(sums?)?|(check|sha256)sums?)([^a-z]|$)`)

// isAside is kept narrow, as a study that went on without one of its tables would silently lack samples.
func (f listedFile) isAside() bool {
	return f.kind == processedFile && aside.MatchString(path.Base(f.path))
}

func noMatrixError(accession, sdrfPath string) error {
	command := "workbench ingest MATRIX"
	if sdrfPath != "" {
		command += " --outcomes " + shellWord(sdrfPath)
	}
	return fmt.Errorf("%s lists no processed expression table, as is common for sequencing studies; "+
		"get a matrix from its authors, from Expression Atlas or from the raw data, and run: %s", accession, command)
}

func studyNotes(listed catalogue, skipped, undelivered []string) (notes []cohort.Note) {
	if len(listed.arrayDesigns) > 0 {
		notes = append(notes, cohort.Note{Topic: "array design", Text: strings.Join(listed.arrayDesigns, ", ")})
	}
	warnOf := func(names []string, noun, why string) {
		if len(names) > 0 {
			text := fmt.Sprintf("%s %s: %s", phrase.Count(len(names), noun), why, phrase.Few(names))
			notes = append(notes, cohort.Note{Topic: "not downloaded", Text: text, Warning: true})
		}
	}
	warnOf(skipped, "processed file", "that cannot be a table")
	warnOf(undelivered, "accompanying file", "that the service failed to deliver")
	warnOf(listed.unreadLists, "file list", "outside the processed data that the service failed to deliver")
	return notes
}
