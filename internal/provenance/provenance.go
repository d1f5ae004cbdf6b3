// Package provenance says who is running which build, where and how.
package provenance

import (
	"cmp"
	"os"
	"os/user"
	"runtime/debug"

	"workbench/internal/phrase"
)

// A release build sets these with -ldflags -X.
var version, commit string

const (
	developmentVersion = "0.1.0-dev"
	unknown            = "unknown"
)

// Origin is recorded with every event.
type Origin struct {
	Actor          string // the declared name, or else the account
	Account        string
	Host           string
	Command        string
	ProgramVersion string
	ProgramCommit  string
}

// Here describes this process, started with args on behalf of declaredName, which may be empty.
func Here(declaredName string, args []string) Origin {
	account := cmp.Or(os.Getenv("USER"), unknown)
	if current, err := user.Current(); err == nil {
		account = current.Username
	}
	host, err := os.Hostname()
	if err != nil {
		host = unknown
	}
	recorded := make([]string, len(args))
	for i, arg := range args {
		recorded[i] = WithoutURLSecrets(arg)
	}
	return Origin{
		Actor:          cmp.Or(declaredName, account),
		Account:        account,
		Host:           host,
		Command:        phrase.Command(recorded...),
		ProgramVersion: Version(),
		ProgramCommit:  Commit(),
	}
}

// Version returns the program's version.
func Version() string { return cmp.Or(version, developmentVersion) }

// Commit returns the commit that the program was built from, if the build recorded it.
func Commit() string {
	info, ok := debug.ReadBuildInfo()
	if commit != "" || !ok {
		return cmp.Or(commit, unknown)
	}
	revision, modified := unknown, ""
	for _, setting := range info.Settings {
		switch {
		case setting.Key == "vcs.revision":
			revision = setting.Value
		case setting.Key == "vcs.modified" && setting.Value == "true":
			modified = "+modified"
		}
	}
	return revision + modified
}
