// Package fetch downloads a study from ArrayExpress or GEO into a local cache.
package fetch

import (
	"cmp"
	"context"
	"fmt"
	"net/url"
	"regexp"
	"strings"
	"time"

	"workbench/internal/cohort"
	"workbench/internal/provenance"
)

// The public services. Fetch never falls back on them: the caller passes them in.
const (
	DefaultBioStudiesURL = "https://www.ebi.ac.uk/biostudies"
	DefaultGEOURL        = "https://ftp.ncbi.nlm.nih.gov/geo"
)

// Options says where to download from and to.
type Options struct {
	BioStudiesURL string // required for an ArrayExpress accession
	GEOURL        string // required for a GEO accession
	CacheDir      string // required
	Platform      string // such as GPL96, for a GEO series that has several
	UserAgent     string
	Refresh       bool // download again what the cache holds

	// Progress counts bytes, with 0 ≤ done ≤ total and total > 0. The total grows
	// when a size comes to be known, and done falls back when a file starts again.
	Progress func(done, total int)
	// Say gets the total size, then retries and cache hits, a line at a time.
	Say func(message string)

	Attempts       int           // for each request; 0 means 4
	Backoff        time.Duration // before the first retry, then doubling; 0 means 1 s
	Pause          time.Duration // between downloads; 0 means 100 ms
	ConnectTimeout time.Duration // 0 means 30 s
	IdleTimeout    time.Duration // the longest silence of a server; 0 means 60 s
}

// File is a complete, checked download.
type File struct {
	Name   string // the published path, with slashes
	Path   string // absolute, in the cache, with its published base name
	SHA256 string
	cohort.Download
}

// Study is what there is to ingest for an accession.
type Study struct {
	Accession string // in upper case
	Name      string // for the dataset: the accession, with the platform if the series has several
	Files     []File
	Notes     []cohort.Note
}

var (
	arrayExpressAccession = regexp.MustCompile(`^E-[A-Z]{4}-[0-9]{1,9}$`)
	geoAccession          = regexp.MustCompile(`^GSE[1-9][0-9]{0,8}$`)
)

// Fetch downloads the files of an ArrayExpress study (E-XXXX-n) or a GEO series (GSEn).
func Fetch(ctx context.Context, accession string, o Options) (Study, error) {
	accession = strings.ToUpper(strings.TrimSpace(accession))
	o = o.withDefaults()
	c := newClient(o)
	defer c.http.CloseIdleConnections()
	switch {
	case arrayExpressAccession.MatchString(accession):
		return c.fetchArrayExpress(ctx, accession)
	case geoAccession.MatchString(accession):
		return c.fetchGEO(ctx, accession)
	}
	return Study{}, fmt.Errorf("%q is not the accession of a study; give an ArrayExpress one (E-XXXX-n, such as E-GEOD-49454) "+
		"or a GEO series (GSEn, such as GSE4107)", accession)
}

func (o Options) withDefaults() Options {
	o.Platform = strings.ToUpper(strings.TrimSpace(o.Platform))
	o.UserAgent = cmp.Or(o.UserAgent, "workbench")
	o.Attempts = cmp.Or(o.Attempts, 4)
	o.Backoff = cmp.Or(o.Backoff, time.Second)
	o.Pause = cmp.Or(o.Pause, 100*time.Millisecond)
	o.ConnectTimeout = cmp.Or(o.ConnectTimeout, 30*time.Second)
	o.IdleTimeout = cmp.Or(o.IdleTimeout, time.Minute)
	if o.Progress == nil {
		o.Progress = func(int, int) {}
	}
	if o.Say == nil {
		o.Say = func(string) {}
	}
	return o
}

// baseURL checks the value of a setting and returns it without a final slash.
func baseURL(setting, value string) (string, error) {
	parsed, err := url.Parse(value)
	if err == nil && parsed.User != nil {
		return "", fmt.Errorf("%s holds a user name or password, which would be stored with the dataset; remove it", setting)
	}
	if err != nil || (parsed.Scheme != "http" && parsed.Scheme != "https") || parsed.Hostname() == "" || strings.ContainsAny(value, "?#") {
		return "", fmt.Errorf("%s is %q; set it to an address of the form https://HOST/PATH", setting,
			provenance.WithoutURLSecrets(value))
	}
	return strings.TrimRight(parsed.String(), "/"), nil
}

// byHand adds the remedy that every failed download has.
func byHand(err error) error {
	return fmt.Errorf("%w; try again later, or download the files by hand and give them to `workbench ingest`", err)
}

// withRemedy adds a remedy to a failure, unless the user has interrupted the work.
func withRemedy(ctx context.Context, err error, remedy func(error) error) error {
	if ctx.Err() != nil {
		return ctx.Err()
	}
	return remedy(err)
}

// shellWord quotes a path for a suggested command, in the way that Unix and Windows shells share.
func shellWord(path string) string {
	if strings.ContainsAny(path, " &'();") {
		return `"` + path + `"`
	}
	return path
}
