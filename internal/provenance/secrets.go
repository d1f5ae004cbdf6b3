package provenance

import (
	"regexp"
	"strings"
)

// hidden stands where a secret was.
const hidden = "REDACTED"

var (
	webAddress = regexp.MustCompile(`[A-Za-z][A-Za-z0-9+.-]*://\S+`)
	// userInfo runs to the last @ before the path. What follows a colon and is no
	// port is a password, even if it holds a slash that should have been escaped.
	userInfo = regexp.MustCompile(`://(?:[^/?#]*|[^/?#@:\[]*:\d*[^\d/?#][^@]*)@`)
	// parameter matches one part of a query or a fragment, or a parameter in a path such as ;jsessionid=1.
	parameter = regexp.MustCompile(`[?&;#][^?&;#]+`)
	// secretName matches the names under which services pass tokens, keys and signatures.
	secretName = regexp.MustCompile(`(?i)token|key|sig|pass|pwd|secret|auth|cred|session|jwt|ticket|code`)
)

// WithoutURLSecrets hides whatever could be a secret in the URLs of a text: the
// user name, the password and the value of every parameter. The log can never be erased.
func WithoutURLSecrets(text string) string {
	return hideInURLs(text, func(string) bool { return true })
}

// WithoutSecrets is WithoutURLSecrets for what a person wrote, where a link such
// as https://host/view?id=7 must stay useful. It hides only parameters that are named like secrets.
func WithoutSecrets(prose string) string { return hideInURLs(prose, secretName.MatchString) }

func hideInURLs(text string, isSecret func(name string) bool) string {
	return webAddress.ReplaceAllStringFunc(text, func(address string) string {
		address = userInfo.ReplaceAllString(address, "://"+hidden+"@")
		inQuery := false
		return parameter.ReplaceAllStringFunc(address, func(part string) string {
			separator := part[:1]
			inQuery = inQuery || separator == "?" || separator == "#"
			name, _, hasValue := strings.Cut(part[1:], "=")
			switch {
			case hasValue && isSecret(name):
				return separator + name + "=" + hidden
			case !hasValue && inQuery && isSecret(""): // a bare token
				return separator + hidden
			}
			return part
		})
	})
}
