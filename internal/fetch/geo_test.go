package fetch

import (
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

func TestSeriesCarriesItsOrigin(t *testing.T) {
	s := newGEO(t, static(oldMatrix, published, ""))
	t.Chdir(s.options.CacheDir)
	s.options.CacheDir = "relative"
	var done, total int
	s.options.Progress = func(d, t int) { done, total = d, t }
	study := s.fetch(" gse1234 ")
	if study.Accession != "GSE1234" || study.Name != "GSE1234" || len(study.Files) != 1 {
		t.Fatalf("got %+v", study)
	}
	file := study.Files[0]
	wantContent(t, file, oldMatrix)
	retrieved, err := time.Parse(time.RFC3339, file.RetrievedAt)
	if err != nil || retrieved.Location() != time.UTC || !filepath.IsAbs(file.Path) || filepath.Base(file.Path) != matrixName ||
		file.URL != s.url+matrixPath || file.FinalURL != file.URL || file.LastModified != "Mon, 06 May 2024 07:08:09 GMT" {
		t.Errorf("got %+v", file)
	}
	if done != len(oldMatrix) || total != done {
		t.Errorf("progress ended at %d of %d", done, total)
	}
	wantPhrases(t, s.said[0], matrixName, "3.1K")
}

func TestSeriesFolder(t *testing.T) {
	for accession, stub := range map[string]string{"GSE1": "GSEnnn", "GSE567": "GSEnnn", "GSE1234": "GSE1nnn", "GSE185553": "GSE185nnn"} {
		if got := seriesFolder(accession); got != "/series/"+stub+"/"+accession+"/" {
			t.Errorf("%s is in %s", accession, got)
		}
	}
}

func TestSeveralPlatforms(t *testing.T) {
	const first, second = "GSE1234-GPL96_series_matrix.txt.gz", "GSE1234-GPL961_series_matrix.txt.gz"
	s := newService(t)
	s.on(listingPath, ok(listing("", first, second, first, "GSE12345-GPL1_series_matrix.txt.gz", "../"+matrixName)))
	s.on(listingPath+first, ok(gzipped(seriesText(""))))
	s.on(listingPath+second, ok(newMatrix))

	s.wantFailure("GSE1234", ": GPL96 (3.1K), GPL961 (3.1K); choose one with --platform")
	s.options.Platform = "GPL9"
	s.wantFailure("GSE1234", "no matrix for GPL9;", "GPL96 (3.1K), GPL961")
	s.wantEmptyCache()
	s.options.Platform = "GPL96"
	s.wantFailure("GSE1234", "no expression values", "Another --platform")
	s.options.Platform = "gpl961"
	study := s.fetch("GSE1234")
	wantContent(t, study.Files[0], newMatrix)
	if study.Name != "GSE1234-GPL961" || len(study.Notes) != 1 || !strings.HasPrefix(study.Notes[0].Text, "GPL961;") {
		t.Errorf("got %+v", study)
	}
}

func TestPlatformIsCheckedAgainstALoneMatrix(t *testing.T) {
	s := newGEO(t, ok(oldMatrix))
	s.options.Platform = "GPL96"
	wantContent(t, s.fetch("GSE1234").Files[0], oldMatrix)
	s.options.Platform = "GPL570"
	s.wantFailure("GSE1234", "not of GPL570", "leave out --platform")
}

func TestEmptyTableIsKeptForItsOutcomes(t *testing.T) {
	empty := gzipped(strings.ReplaceAll(seriesText("\n"), "\n", "\r\n"))
	s := newGEO(t, ok(empty))
	s.options.CacheDir = filepath.Join(s.options.CacheDir, "my cache")
	message := s.wantFailure("GSE1234", "no expression values", s.url+"/geo/series/GSE1nnn/GSE1234/suppl/")
	_, path, _ := strings.Cut(message, `--outcomes "`)
	if kept, err := os.ReadFile(strings.TrimSuffix(path, `"`)); string(kept) != empty {
		t.Errorf("the suggested file is not the series: %v", err)
	}
}

func TestListingFailures(t *testing.T) {
	for name, c := range map[string]struct {
		reply    http.HandlerFunc
		requests int
		want     string
	}{
		"forbidden":    {reply(http.StatusForbidden, errorPage), 3, "status 403 (Forbidden), on attempt 3 of 3; GEO answers so when it is busy"},
		"not found":    {reply(http.StatusNotFound, errorPage), 3, "status 404"},
		"overloaded":   {reply(http.StatusServiceUnavailable, ""), 3, "status 503"},
		"unauthorised": {reply(http.StatusUnauthorized, ""), 1, "status 401"},
		"challenge":    {ok(errorPage), 3, "not a directory listing"},
		"empty":        {ok(""), 3, "empty"},
		"cut":          {cut(listing("", matrixName, matrixName, matrixName)), 3, "cut short"},
		"no matrix":    {ok(listing("")), 1, "suppl/"},
	} {
		t.Run(name, func(t *testing.T) {
			s := newService(t)
			s.on(listingPath, c.reply)
			s.wantFailure("GSE1234", s.url+listingPath, c.want, "workbench ingest")
			s.wantRequests(listingPath, c.requests)
		})
	}
}

func TestScanSeriesTakesLinesOfAnyLength(t *testing.T) {
	row := "a" + strings.Repeat("\t1", 100_000) + "\n"
	found, err := scanSeries(t.Context(), strings.NewReader(gzipped(strings.TrimSpace(seriesText(row+row)))))
	if err != nil || found.rows != 2 {
		t.Errorf("got %+v, %v", found, err)
	}
}

func TestRecordedGEOReplies(t *testing.T) {
	const folder, name = "/geo/series/GSE185nnn/GSE185553/matrix/", "GSE185553_series_matrix.txt.gz"
	page, forbidden := sharedFile(t, "recorded/geo_matrix_listing_GSE185553.html"), sharedFile(t, "recorded/geo_403_page.html")
	matrices, err := parseListing([]byte(page), "GSE185553")
	if err != nil || len(matrices) != 1 || matrices[0] != (listedMatrix{name: name, date: "2026-07-12 00:35", size: "3.1K"}) {
		t.Errorf("got %+v, %v", matrices, err)
	}
	s := newService(t)
	s.on(folder, reply(http.StatusForbidden, forbidden), ok(forbidden), ok(page))
	s.on(folder+name, ok(forbidden), ok(oldMatrix))
	wantContent(t, s.fetch("GSE185553").Files[0], oldMatrix)
	s.wantSaid("status 403", "not a directory listing", "web page")
}

func TestRealSeries(t *testing.T) {
	for accession, rows := range map[string]int{"GSE4107": 54675, "GSE99709": 0, "GSE201926": 0} {
		found, err := scanSeries(t.Context(), strings.NewReader(sharedFile(t, "formats/geo/"+accession+"_series_matrix.txt.gz")))
		if err != nil || found.rows != rows || len(found.platforms) == 0 {
			t.Errorf("%s: got %+v, %v", accession, found, err)
		}
	}
}
