package fetch

import (
	"context"
	"encoding/json"
	"net/url"
	"regexp"
	"strings"
)

// fileHost knows the two ways to an ArrayExpress study's files.
type fileHost struct {
	route    string // the service's own, which redirects
	direct   string // the folder that it redirects to; empty if the service does not say
	modified string // when the study last changed, as a second guard on the cache; may be empty
}

// findFileHost asks the service about a study. Most downloads can do without the answer, so it asks only once.
func (c *client) findFileHost(ctx context.Context, studyAddress, route string) fileHost {
	once := *c
	once.Attempts = 1
	info, _ := getPage(ctx, &once, studyAddress+"/info", parseJSON[struct {
		Modified json.Number
		HTTPLink string
	}])
	host := fileHost{route: route, modified: info.Modified.String()}
	if folder, err := baseURL("httpLink", info.HTTPLink); err == nil {
		host.direct = folder + "/Files"
	}
	return host
}

// mangledByRoute matches the names that the route gets wrong. It reads + as a
// space and drops two dots, which can name another file, and fails on letters outside ASCII.
var mangledByRoute = regexp.MustCompile(`\+|\.\.|[^[:ascii:]]`)

// addresses returns where to ask for a file, the surer way first.
func (h fileHost) addresses(path string) []string {
	escaped := escapePath(path)
	switch {
	case h.direct == "":
		return []string{h.route + escaped}
	case mangledByRoute.MatchString(path):
		return []string{h.direct + escaped, h.route + escaped}
	}
	return []string{h.route + escaped, h.direct + escaped}
}

// escapePath escapes all but the unreserved characters of each segment, which url.PathEscape does not.
func escapePath(path string) string {
	var escaped strings.Builder
	for segment := range strings.SplitSeq(path, "/") {
		escaped.WriteString("/" + strings.ReplaceAll(url.QueryEscape(segment), "+", "%20"))
	}
	return escaped.String()
}
