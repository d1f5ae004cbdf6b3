package fetch

import (
	"archive/zip"
	"bytes"
	"encoding/json"
	"fmt"
	"net/http"
	"net/url"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/fstest"
	"time"
)

const (
	studyPath = "/biostudies/api/v1/studies/E-MTAB-1"
	filesPath = "/biostudies/files/E-MTAB-1/"
	idfText   = "Investigation Title\tA study\n"
	sdrfText  = "Source Name\tCharacteristics[age]\n"
	tableText = "id\ts1\na\t1\n"
)

func fileJSON(path string, size int) string {
	quoted, _ := json.Marshal(path)
	return fmt.Sprintf(`{"path":%s,"size":%d,"type":"file"}`, quoted, size)
}

// studyJSON mixes objects and arrays of objects, as the service does.
func studyJSON(processed ...string) string {
	return `{"accno":"E-MTAB-1","section":{"type":"Study","subsections":[{"type":"Author"},[{"type":"Assays and Data","subsections":[
		{"type":"Raw Data","files":[` + fileJSON("raw.txt", 1e9) + `]},
		{"type":"Processed Data","files":[[` + strings.Join(processed, ",") + `]]},
		{"type":"MAGE-TAB Files","files":[` + fileJSON("E-MTAB-1.sdrf.txt", len(sdrfText)) + `,[` + fileJSON("E-MTAB-1.idf.txt", len(idfText)) + `]]},
		{"type":"Array Designs","links":[[{"url":"A-AFFY-57","attributes":[{"name":"Type","value":"Array Design"}]}]]}]}]]}}`
}

func newArrayExpress(t *testing.T, processed ...string) *service {
	s := newService(t)
	s.on(studyPath, ok(studyJSON(processed...)))
	s.on(studyPath+"/info", ok("{}"))
	s.on(filesPath+"E-MTAB-1.idf.txt", ok(idfText))
	s.on(filesPath+"E-MTAB-1.sdrf.txt", ok(sdrfText))
	return s
}

func baseNames(study Study) (names []string) {
	for _, file := range study.Files {
		names = append(names, filepath.Base(file.Path))
	}
	return names
}

func TestStudyOnAnotherHost(t *testing.T) {
	const name = "sub dir/50% #1?.txt"
	processed := []string{fileJSON(name, len(tableText)), fileJSON(name, len(tableText)), fileJSON("reads.BAM", 1e12), fileJSON("empty.txt", 0)}
	s, fileHost := newArrayExpress(t), newService(t)
	finalURL := fileHost.url + (&url.URL{Path: "/Files/" + name}).EscapedPath()
	s.on(studyPath, reply(http.StatusFound, "", "Location", fileHost.url+"/E-MTAB-1.json"))
	s.on(filesPath+name, reply(http.StatusFound, "", "Location", finalURL))
	fileHost.on("/E-MTAB-1.json", ok(studyJSON(processed...)))
	fileHost.on("/Files/"+name, cut(tableText, "ETag", `"1"`), static(tableText, time.Time{}, `"1"`))
	const size = len(idfText + sdrfText + tableText)
	var progress []int
	s.options.Progress = func(done, total int) {
		if progress = append(progress, done); total != size {
			t.Errorf("progress is out of %d, want %d", total, size)
		}
	}

	study := s.fetch("e-mtab-1")
	if got := baseNames(study); !slices.Equal(got, []string{"E-MTAB-1.idf.txt", "E-MTAB-1.sdrf.txt", "50% #1?.txt"}) {
		t.Fatalf("got %q", got)
	}
	table := study.Files[2]
	wantContent(t, table, tableText)
	if table.URL != s.url+filesPath+"sub%20dir/50%25%20%231%3F.txt" || table.FinalURL != finalURL {
		t.Errorf("got %+v", table)
	}
	if fileHost.wantRequests("/Files/"+name, 2).Get("Range") == "" {
		t.Error("the range was lost in the redirect")
	}
	if !slices.IsSorted(progress) || progress[len(progress)-1] != size {
		t.Errorf("progress went %v", progress)
	}
	wantPhrases(t, s.said[0], fmt.Sprintf("3 files (%d B)", size))
	wantPhrases(t, fmt.Sprint(study.Notes), "A-AFFY-57", "2 processed files", "empty.txt, reads.BAM")
}

func TestStudyFailures(t *testing.T) {
	for name, c := range map[string]struct {
		reply    http.HandlerFunc
		requests int
		want     string
	}{
		"unknown":       {reply(http.StatusNotFound, `{"errorMessage":"Study not found"}`), 1, "unreleased or withdrawn"},
		"private":       {reply(http.StatusForbidden, `{"errorMessage":"Not\u001b yours"}`), 1, `not open to the public ("Not\x1b yours")`},
		"blocked":       {reply(http.StatusForbidden, "Forbidden"), 1, "blocks this program"},
		"overloaded":    {reply(http.StatusInternalServerError, errorPage), 3, "status 500"},
		"web page":      {ok(errorPage), 3, "web page"},
		"empty object":  {ok("{}"), 3, "describes no study"},
		"half the JSON": {ok(studyJSON()[:200]), 3, "not the JSON expected"},
		"wrong shape":   {ok(`{"section":{"files":[7]}}`), 3, "not the JSON expected"},
		"another study": {ok(`{"accno":"E-MTAB-2","section":{}}`), 1, "another study"},
		"too deep":      {ok(`{"section":` + strings.Repeat("[", 99) + strings.Repeat("]", 99) + "}"), 1, "limit of 32 levels"},
		"too large":     {ok(studyJSON(fileJSON("a.txt", maxFileSize+1))), 1, "a.txt is over the limit"},
		"case clash":    {ok(studyJSON(fileJSON("a.txt", 1), fileJSON("A.txt", 1))), 1, "only in case"},
	} {
		t.Run(name, func(t *testing.T) {
			s := newService(t)
			s.on(studyPath, c.reply)
			s.wantFailure("E-MTAB-1", s.url+studyPath, c.want)
			s.wantRequests(studyPath, c.requests)
			s.wantEmptyCache()
		})
	}
	newService(t).wantFailure("E-GEOD-99", "workbench fetch GSE99")
}

func TestUnsafeNamesAreRefused(t *testing.T) {
	for _, name := range []string{"../x.txt", "a/../../x.txt", "/x.txt", `..\x.txt`, "", ".", "a//b", "a\x1b[2J.txt", "a\x00"} {
		s := newArrayExpress(t, fileJSON(name, 1))
		s.wantFailure("E-MTAB-1", "not a safe name", strconv.Quote(name))
		s.wantEmptyCache()
	}
}

func TestListedFileThatFails(t *testing.T) {
	var archive bytes.Buffer
	writer := zip.NewWriter(&archive)
	check(t, writer.AddFS(fstest.MapFS{"table.txt": {Data: []byte(tableText)}}))
	check(t, writer.Close())
	zipped, packed := archive.String(), gzipped(tableText)
	for name, c := range map[string]struct {
		good  string
		reply http.HandlerFunc
		want  string
	}{
		"missing":      {tableText, reply(http.StatusNotFound, errorPage), "status 404"},
		"swallowed":    {tableText, ok(""), "empty"},
		"web page":     {tableText, ok(errorPage), "web page"},
		"short":        {tableText, ok(tableText[:4]), "got 4 of the 10 bytes listed"},
		"long":         {tableText, ok(tableText + "b"), "longer than the 10 bytes listed"},
		"damaged zip":  {zipped, ok(zipped[:len(zipped)-22] + strings.Repeat("\x00", 22)), "damaged"},
		"damaged gzip": {packed, ok(packed[:len(packed)-8] + strings.Repeat("\x00", 8)), "damaged"},
	} {
		t.Run(name, func(t *testing.T) {
			s := newArrayExpress(t, fileJSON("data", len(c.good)))
			s.on(filesPath+"data", c.reply)
			s.wantFailure("E-MTAB-1", s.url+filesPath+"data", c.want)
			s.on(filesPath+"data", ok(c.good))
			wantContent(t, s.fetch("E-MTAB-1").Files[2], c.good)
			s.wantSaid("1 downloaded, 2 unchanged")
		})
	}
}

func TestModifiedStudyIsDownloadedAgain(t *testing.T) {
	s := newArrayExpress(t, fileJSON("data", 1))
	s.on(studyPath+"/info", ok(`{"modified":1700000000000}`), ok(`{"modified":1700000000000}`), ok(`{"modified":1800000000000}`))
	s.on(filesPath+"data", ok("1"), ok("2"))
	for _, want := range []string{"1", "1", "2"} {
		wantContent(t, s.fetch("E-MTAB-1").Files[2], want)
	}
}

func TestStudyWithoutAMatrix(t *testing.T) {
	s := newArrayExpress(t, fileJSON("reads.bam", 1e9))
	s.wantFailure("E-MTAB-1", "no processed expression table", "--outcomes ", "E-MTAB-1.sdrf.txt")
	s.wantRequests(filesPath+"reads.bam", 0)
	s.on(studyPath, ok(`{"section":{"type":"Study"}}`))
	s.wantFailure("E-MTAB-1", "no processed expression table")
}

func TestSeparateFileListIsPaged(t *testing.T) {
	items := slices.Repeat([]string{`{"path":"raw.txt","Size":"9","Section":"raw-data"}`}, 2*filesPerPage)
	items[0] = `{"path":"first.txt","Size":"10","Section":"processed-data"}`
	items[len(items)-1] = `{"path":"last.txt","Size":10,"Section":"processed-data"}`
	s := newArrayExpress(t)
	s.on(studyPath, ok(strings.Replace(studyJSON(), `"Processed Data",`, `"Processed Data","attributes":[{"name":"File List","value":"list.json"}],`, 1)))
	s.on(studyPath+"/files", func(w http.ResponseWriter, r *http.Request) {
		limit, _ := strconv.Atoi(r.FormValue("limit"))
		offset, _ := strconv.Atoi(r.FormValue("offset"))
		page := items[min(offset, len(items)-limit):][:limit]
		ok(fmt.Sprintf(`{"items":[%s],"pagination":{"total":%d}}`, strings.Join(page, ","), len(items)))(w, r)
	})
	s.on(filesPath+"first.txt", ok(tableText))
	s.on(filesPath+"last.txt", ok(tableText))
	if got := baseNames(s.fetch("E-MTAB-1")); !slices.Equal(got[2:], []string{"first.txt", "last.txt"}) {
		t.Errorf("got %q", got)
	}
	s.wantRequests(studyPath+"/files", 2)

	for total, want := range map[int]string{0: "only part", 5: "only part", maxListedFiles + 1: "over the limit"} {
		s.on(studyPath+"/files", ok(fmt.Sprintf(`{"items":[],"pagination":{"total":%d}}`, total)))
		s.wantFailure("E-MTAB-1", want)
	}
}

func TestRecordedStudy(t *testing.T) {
	study, err := parseStudy([]byte(sharedFile(t, "recorded/biostudies_study_E-GEOD-30436.json")))
	check(t, err)
	wanted, skipped, err := selectFiles(study.files)
	check(t, err)
	if len(study.files) != 50 || len(wanted) != 26 || len(skipped) != 0 || !slices.Equal(study.arrayDesigns, []string{"A-AFFY-57"}) {
		t.Fatalf("wanted %v and skipped %v of %+v", wanted, skipped, study)
	}
	want := []listedFile{
		{path: "E-GEOD-30436.idf.txt", size: "4266", kind: idfFile},
		{path: "E-GEOD-30436.sdrf.txt", size: "18306", kind: sdrfFile},
		{path: "GSM754875_sample_table.txt", size: "1617535", kind: processedFile},
	}
	if !slices.Equal(wanted[:3], want) {
		t.Errorf("got %+v", wanted[:3])
	}
}
