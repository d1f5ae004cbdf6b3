package fetch

import (
	"path/filepath"
	"strings"
	"testing"
)

func TestBadRequestsReachNoServer(t *testing.T) {
	s := newService(t)
	for _, accession := range []string{"", "GSE", "GSE0123", "GSM1", "GPL96", "A-AFFY-57", "E-MTAB-", "E-MTAB-1/../x", "GSE1\nGSE2"} {
		s.wantFailure(accession, "not the accession of a study")
	}
	s.options.Platform = "96"
	s.wantFailure("GSE1", "--platform", "such as GPL96")
	s.wantFailure("E-MTAB-1", "--platform is for GEO")
	s.options.Platform = ""
	host := strings.TrimPrefix(s.url, "http://")
	for _, base := range []string{"", host, "ftp://" + host, "http://", s.url + "?a=b", s.url + "#", "http://me:secret@" + host} {
		s.options.GEOURL, s.options.BioStudiesURL = base, base
		s.wantFailure("E-MTAB-1", "biostudies_url")
		if message := s.wantFailure("GSE1", "geo_url"); strings.Contains(message, "secret") {
			t.Errorf("the password is shown: %s", message)
		}
	}
	if len(s.requests) > 0 {
		t.Errorf("requests were made: %v", s.requests)
	}
}

func wantInsideFolder(t *testing.T, name string) {
	t.Helper()
	store := cache{files: filepath.Join("cache", "study")}
	if !strings.HasPrefix(store.path(name), store.files+string(filepath.Separator)) {
		t.Errorf("%q would be written to %s", name, store.path(name))
	}
}

func FuzzListing(f *testing.F) {
	f.Add(listing("", matrixName), "")
	f.Add(listing("06-May-2024 07:08", "GSE1234-GPL1_series_matrix.txt.gz", "GSE1234-GPL2_series_matrix.txt.gz"), "GPL2")
	f.Add(errorPage, "GPL1")
	f.Fuzz(func(t *testing.T, page, platform string) {
		matrices, _ := parseListing([]byte(page), "GSE1234")
		for _, matrix := range matrices {
			wantInsideFolder(t, matrix.name)
			wantPhrases(t, page, matrix.name)
		}
		chosen, err := chooseMatrix("GSE1234", matrices, platform)
		if err == nil && len(matrices) > 1 && (platform == "" || chosen.platform != platform) {
			t.Errorf("%q chose %+v from %+v", platform, chosen, matrices)
		}
	})
}

func FuzzStudy(f *testing.F) {
	f.Add(studyJSON(fileJSON("a b/c.txt", 3), fileJSON("reads.bam", 9)))
	f.Add(studyJSON(fileJSON("../x", -1)))
	f.Add(`{"section":[[null,{"files":{"path":"a.processed.1.zip","size":"1e3"}}]]}`)
	f.Fuzz(func(t *testing.T, page string) {
		study, _ := parseStudy([]byte(page))
		wanted, _, _ := selectFiles(study.files)
		for _, remote := range asRemotes(wanted, fileHost{route: "route", direct: "direct"}) {
			wantInsideFolder(t, remote.name)
			unescaped := strings.ContainsAny(strings.Join(remote.urls, ""), "?#+ ")
			if unescaped || remote.size < 0 || remote.size > maxFileSize {
				t.Errorf("got %+v", remote)
			}
		}
	})
}

func FuzzSeries(f *testing.F) {
	f.Add(seriesText("a\t1\n"))
	f.Add("!series_matrix_table_end\n!series_matrix_table_begin")
	f.Fuzz(func(t *testing.T, text string) {
		found, err := scanSeries(t.Context(), strings.NewReader(gzipped(text)))
		if err == nil && (!strings.Contains(text, "!series_matrix_table_end") || found.rows >= strings.Count(text, "\n")) {
			t.Errorf("accepted with %d rows", found.rows)
		}
	})
}
