package fetch

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"os"
	"regexp"
	"slices"
	"strings"

	"workbench/internal/cohort"
)

// listedMatrix is a series matrix in a directory listing.
type listedMatrix struct {
	name     string
	platform string // empty when the series has only one
	date     string
	size     string // rounded, such as 3.1K
}

var (
	matrixLink = regexp.MustCompile(`(?i:href)=["']((GSE[0-9]+)(?:-(GPL[0-9]+))?_series_matrix\.txt\.gz)["']` +
		`(?:[^<]*</a>\s*([0-9][-0-9A-Za-z]+ [0-9:]+) +([0-9.]+[KMGT]?))?`)
	listingTitle = regexp.MustCompile(`(?i)<(title|h1)>\s*Index of `)
)

func (c *client) fetchGEO(ctx context.Context, accession string) (Study, error) {
	base, err := baseURL("geo_url", c.GEOURL)
	if err != nil {
		return Study{}, err
	}
	if platformID.FindString(c.Platform) != c.Platform {
		return Study{}, fmt.Errorf("--platform is %q; give a GEO platform, such as GPL96", c.Platform)
	}
	c.alsoTransient = []int{http.StatusForbidden, http.StatusNotFound}
	folder := base + seriesFolder(accession)
	matrices, err := getPage(ctx, c, folder+"matrix/", func(page []byte) ([]listedMatrix, error) { return parseListing(page, accession) })
	if err != nil {
		return Study{}, withRemedy(ctx, err, explainListingFailure)
	}
	if len(matrices) == 0 {
		return Study{}, fmt.Errorf("%smatrix/ lists no series matrix; look for data under %ssuppl/ and give it to `workbench ingest`", folder, folder)
	}
	matrix, err := chooseMatrix(accession, matrices, c.Platform)
	if err != nil {
		return Study{}, err
	}
	c.Say(accession + ": " + matrix.name + matrix.sizeInBrackets())
	remote := remoteFile{
		name: matrix.name, urls: []string{folder + "matrix/" + matrix.name},
		stamp: matrix.date + " " + matrix.size, isSeries: true,
	}
	files, err := c.download(ctx, base, accession, []remoteFile{remote})
	if err != nil {
		return Study{}, err
	}
	found, err := scanSeriesFile(ctx, files[0].Path)
	switch {
	case err != nil:
		return Study{}, err
	case matrix.platform == "" && c.Platform != "" && !slices.Contains(found.platforms, c.Platform):
		return Study{}, fmt.Errorf("%s has one series matrix, and it is not of %s; leave out --platform", accession, c.Platform)
	case found.rows == 0:
		return Study{}, emptyTableError(folder, files[0].Path, matrices)
	}
	study := Study{Accession: accession, Name: accession, Files: files}
	if matrix.platform != "" {
		study.Name += "-" + matrix.platform
		study.Notes = []cohort.Note{{Topic: "platform", Text: fmt.Sprintf("%s; %s lists %s", matrix.platform, accession, listPlatforms(matrices))}}
	}
	return study, nil
}

// seriesFolder is the path of a series: its parent has nnn for the last one to three digits.
func seriesFolder(accession string) string {
	stub := accession[:max(len("GSE"), len(accession)-3)] + "nnn"
	return "/series/" + stub + "/" + accession + "/"
}

// parseListing finds the matrices of one series in an Apache directory listing.
func parseListing(page []byte, accession string) ([]listedMatrix, error) {
	var matrices []listedMatrix
	seen := map[string]bool{}
	for _, link := range matrixLink.FindAllStringSubmatch(string(page), -1) {
		if name := link[1]; link[2] == accession && !seen[name] {
			seen[name] = true
			matrices = append(matrices, listedMatrix{name: name, platform: link[3], date: link[4], size: link[5]})
		}
	}
	if len(matrices) == 0 && !listingTitle.Match(page) {
		return nil, errors.New("got a page that is not a directory listing")
	}
	return matrices, nil
}

func explainListingFailure(err error) error {
	if status, ok := errors.AsType[*statusError](err); ok && (status.code == http.StatusForbidden || status.code == http.StatusNotFound) {
		err = fmt.Errorf("%w; GEO answers so when it is busy, as well as for a series that is private or has no matrix: check the accession", err)
	}
	return byHand(err)
}

func chooseMatrix(accession string, matrices []listedMatrix, platform string) (listedMatrix, error) {
	if len(matrices) == 1 && (platform == "" || matrices[0].platform == "") {
		return matrices[0], nil
	}
	if platform == "" {
		return listedMatrix{}, fmt.Errorf("%s has a matrix for each of several platforms: %s; choose one with --platform", accession, listPlatforms(matrices))
	}
	for _, matrix := range matrices {
		if matrix.platform == platform {
			return matrix, nil
		}
	}
	return listedMatrix{}, fmt.Errorf("%s has no matrix for %s; give --platform one of %s", accession, platform, listPlatforms(matrices))
}

func listPlatforms(matrices []listedMatrix) string {
	var items []string
	for _, matrix := range matrices {
		if matrix.platform != "" {
			items = append(items, matrix.platform+matrix.sizeInBrackets())
		}
	}
	return strings.Join(items, ", ")
}

func (m listedMatrix) sizeInBrackets() string {
	if m.size == "" {
		return ""
	}
	return " (" + m.size + ")"
}

func scanSeriesFile(ctx context.Context, path string) (series, error) {
	file, err := os.Open(path)
	if err != nil {
		return series{}, err
	}
	defer file.Close()
	return scanSeries(ctx, file)
}

func emptyTableError(folder, path string, matrices []listedMatrix) error {
	message := fmt.Sprintf("the series matrix describes its samples but holds no expression values, as is usual for RNA-seq; "+
		"download the counts from %ssuppl/ and run: workbench ingest COUNTS --outcomes %s", folder, shellWord(path))
	if len(matrices) > 1 {
		message += "\nAnother --platform may have values: " + listPlatforms(matrices)
	}
	return errors.New(message)
}
