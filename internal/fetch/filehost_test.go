package fetch

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"
)

// withFileHost makes the study's info name a folder on another server, and returns that server.
func (s *service) withFileHost() *service {
	host := newService(s.T)
	s.on(studyPath+"/info", ok(fmt.Sprintf(`{"httpLink": %q}`, host.url+"/E-MTAB-1")))
	return host
}

const hostPath = "/E-MTAB-1/Files/"

func TestNamesThatTheRouteMangles(t *testing.T) {
	other := strings.ToUpper(tableText)
	for name, mangled := range map[string]http.HandlerFunc{
		"CD4+ cells.txt": reply(http.StatusNotFound, errorPage),
		"table..txt":     ok(other), // the route has dropped the dots, and found another file
		"größe/数据.txt":   ok(""),
	} {
		s := newArrayExpress(t, fileJSON(name, len(tableText)))
		s.on(filesPath+name, mangled)
		s.withFileHost().on(hostPath+name, ok(tableText))
		wantContent(t, s.fetch("E-MTAB-1").Files[2], tableText)
	}
}

func TestOnlyUnreservedCharactersGoUnescaped(t *testing.T) {
	const name = "a+b c&d=e@f:g$h_~-.txt"
	s := newArrayExpress(t, fileJSON(name, len(tableText)))
	s.on(filesPath+name, ok(tableText))
	if got := s.fetch("E-MTAB-1").Files[2].URL; got != s.url+filesPath+"a%2Bb%20c%26d%3De%40f%3Ag%24h_~-.txt" {
		t.Errorf("got %s", got)
	}
}

func TestTheFileHostStandsInForTheRoute(t *testing.T) {
	s := newArrayExpress(t, fileJSON("table.txt", len(tableText)))
	host := s.withFileHost()
	s.wantFailure("E-MTAB-1", s.url+filesPath+"table.txt", host.url+hostPath+"table.txt")
	host.on(hostPath+"table.txt", ok(tableText))
	if got := s.fetch("E-MTAB-1").Files[2].URL; got != host.url+hostPath+"table.txt" {
		t.Errorf("got %s", got)
	}
}

// withFileList gives a section a separate list of files. The route that pages such lists is absent.
func withFileList(t *testing.T, section, list string) *service {
	s := newArrayExpress(t)
	attribute := fmt.Sprintf(`"attributes":[{"name":"File List","value":%q}],`, list)
	study := studyJSON(fileJSON("table.txt", len(tableText)))
	s.on(studyPath, ok(strings.Replace(study, `"`+section+`",`, `"`+section+`",`+attribute, 1)))
	s.on(filesPath+"table.txt", ok(tableText))
	return s
}

func TestOnlyAListOfProcessedDataIsNeeded(t *testing.T) {
	raw := withFileList(t, "Raw Data", "raw.json")
	raw.fetch("E-MTAB-1")
	raw.wantRequests(studyPath+"/files", 0)

	wantPhrases(t, fmt.Sprint(withFileList(t, "Study", "all.json").fetch("E-MTAB-1").Notes), "1 file list", "all.json")

	for _, list := range []string{"more.json", "more"} {
		s := withFileList(t, "Processed Data", list)
		s.wantFailure("E-MTAB-1", studyPath+"/files", filesPath+"more.json")
		s.on(filesPath+"more.json", ok("["+fileJSON("more.txt", len(tableText))+"]"))
		s.on(filesPath+"more.txt", ok(tableText))
		if got := baseNames(s.fetch("E-MTAB-1")); !slices.Equal(got[2:], []string{"more.txt", "table.txt"}) {
			t.Errorf("got %q", got)
		}
	}
}

func TestAStudyGoesOnWithoutItsReadme(t *testing.T) {
	s := newArrayExpress(t, fileJSON("00_README.txt", 9), fileJSON("md5sum.txt", 9),
		fileJSON("table.txt", len(tableText)))
	s.on(filesPath+"table.txt", ok(tableText))
	study := s.fetch("E-MTAB-1")
	if got := baseNames(study); !slices.Equal(got[2:], []string{"table.txt"}) {
		t.Errorf("got %q", got)
	}
	wantPhrases(t, fmt.Sprint(study.Notes), "failed to deliver: 00_README.txt, md5sum.txt")

	newArrayExpress(t, fileJSON("readme.txt", 9)).wantFailure("E-MTAB-1", "no processed expression table")
	newArrayExpress(t, fileJSON("readme/spreadmean.txt", 9)).wantFailure("E-MTAB-1", "status 404")
}
