//go:build unix

package main

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"regexp"
	"strings"
	"testing"
)

// serveStudy serves smallStudy as E-MTAB-1 on a loopback server, whose route
// redirects to a file with the given query. It returns the arguments that fetch it.
func (l *lab) serveStudy(query string) []string {
	const study = `{"section": {"type": "Processed Data", "files": [{"path": "x.tsv"}]}}`
	routes := http.NewServeMux()
	serve := func(path, body string) {
		routes.HandleFunc(path, func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, body) })
	}
	serve("/api/v1/studies/E-MTAB-1", study)
	routes.Handle("/files/E-MTAB-1/x.tsv", http.RedirectHandler("/host/x.tsv"+query, http.StatusFound))
	serve("/host/x.tsv", smallStudy().matrix())
	server := httptest.NewServer(routes)
	l.Cleanup(server.Close)
	return []string{
		"fetch", "E-MTAB-1", "--biostudies-url", server.URL, "--geo-url", server.URL, "--cache-dir", l.path("cache"),
	}
}

// NFS refuses an exclusive flock, with EBADF, on a file that is not open for writing.
func TestLocksSuitNFS(t *testing.T) {
	l := newLab(t)
	ended, _ := l.traced("-e trace=flock -e inject=flock:error=EBADF", l.ingestArgs("study", smallStudy())...)
	ended.want(t, exitDone)

	ended, trace := l.traced("-e trace=openat", l.serveStudy("")...)
	ended.want(t, exitDone)
	if !strings.Contains(trace, `/lock", O_RDWR`) || strings.Contains(trace, `/lock", O_RDONLY`) {
		t.Errorf("the cache's lock is opened as %q", regexp.MustCompile(`/lock", .*`).FindAllString(trace, -1))
	}
}

func TestAFileSystemWithoutLocksIsNamed(t *testing.T) {
	l := newRunLab(t)
	for _, failure := range []string{"ENOLCK", "ENOSYS"} {
		for _, command := range []string{"runs", "note 1 text", "backup copy.db"} {
			ended, _ := l.traced("-P "+l.db+" -e inject=fcntl:error="+failure, strings.Fields(command)...)
			ended.want(t, exitFailed, "does not lock files")
		}
		ended, _ := l.traced("-e trace=flock -e inject=flock:error="+failure, l.serveStudy("")...)
		ended.want(t, exitFailed, "does not lock files", "cache_dir")
	}
}

func TestWALModeIsNamed(t *testing.T) {
	const cure = "PRAGMA journal_mode = DELETE"
	l := newRunLab(t)
	l.check(l.exec("PRAGMA journal_mode = WAL"))
	l.ends("note", "1", "text").want(t, exitDone, "WAL mode", cure)
	backup := &lab{t, l.dir, l.path("backup.db")}
	l.do("backup", backup.db)
	if said := backup.ends("audit", "verify", "--head", l.head()); said.status != exitDone || said.stderr != "" {
		t.Errorf("the backup is not one plain file: %+v", said)
	}
	l.makeReadOnly()("runs").want(t, exitFailed, "WAL mode", cure)
}

func TestAHotJournalIsExplainedToAReader(t *testing.T) {
	l := newRunLab(t)
	l.crash()
	l.makeReadOnly()("runs").want(t, exitFailed, "was cut short", "do not delete")
}

func TestSecretsInURLsAreNotRecorded(t *testing.T) {
	l := newLab(t)
	fetch := l.serveStudy("?X-Amz-Signature=s3cret&t=s3cret#s3cret")
	unused := strings.Replace(fetch[3], "://", "://ana:s3cret@", 1) + "/?key=s3cret"
	l.do(append(fetch, "--geo-url="+unused, "--reason", "as agreed at "+unused+"&id=7")...)
	if strings.Contains(string(l.read(l.db)), "s3cret") {
		t.Errorf("a secret was stored:\n%s", l.do("sql", "SELECT command, reason, final_url FROM v_audit, v_sources"))
	}
	if l.count("SELECT count(*) FROM v_sources WHERE final_url LIKE '%/host/x.tsv?%'") != 1 ||
		l.count("SELECT count(*) FROM v_audit WHERE reason LIKE '%&id=7' AND command LIKE '%--geo-url=http://%'") != 1 {
		t.Error("more than the secrets was left out")
	}
}
