package main

import (
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"workbench/internal/config"
	"workbench/internal/sharedtest"
)

func (l *lab) page(name string) string { return string(l.read(filepath.Join("..", "..", name))) }

func (l *lab) pageNames() []string {
	paths, err := filepath.Glob(filepath.Join("..", "..", "docs", "*.md"))
	l.check(err)
	names := []string{"README.md"}
	for _, path := range paths {
		names = append(names, "docs/"+filepath.Base(path))
	}
	return names
}

// codeBlocks joins a page's fenced blocks in one language.
func (l *lab) codeBlocks(name, language string) string {
	code := ""
	for _, match := range regexp.MustCompile("(?s)```"+language+"\n(.*?)```").FindAllStringSubmatch(l.page(name), -1) {
		code += match[1]
	}
	if code == "" {
		l.Fatalf("%s has no %s block", name, language)
	}
	return code
}

func (l *lab) runProgram(program string, args ...string) string {
	l.Helper()
	command := exec.CommandContext(l.Context(), sharedtest.Program(l, program), args...)
	command.Dir, command.Env = l.dir, append(os.Environ(), "COLUMNS=80")
	out, err := command.CombinedOutput()
	if err != nil {
		l.Fatalf("%s: %v\n%s", program, err, out[max(len(out)-2000, 0):])
	}
	return string(out)
}

func everyCommand(parent *cobra.Command) []*cobra.Command {
	all := []*cobra.Command{parent}
	for _, child := range parent.Commands() {
		all = append(all, everyCommand(child)...)
	}
	return all
}

func newTestRoot() *cobra.Command { return newRootCommand(newApp(nil, io.Discard, io.Discard)) }

var (
	exampleLine = regexp.MustCompile(`(?m)(?:^ *|\| )workbench ([a-z-].*?)(?: +[>|#] .*)?$`)
	shellWord   = regexp.MustCompile(`"[^"]*"|\S+`)
)

// checkExamples parses the commands in a text without running them, as some would download.
func checkExamples(t *testing.T, text string) {
	t.Helper()
	for _, match := range exampleLine.FindAllStringSubmatch(text, -1) {
		words := shellWord.FindAllString(strings.ReplaceAll(match[1], `"$(cat head.txt)"`, strings.Repeat("0", 64)), -1)
		command, rest, err := newTestRoot().Find(words)
		for _, check := range []func() error{
			func() error { return command.ParseFlags(rest) },
			func() error { return command.ValidateArgs(command.Flags().Args()) },
			command.ValidateRequiredFlags, command.ValidateFlagGroups,
		} {
			if err == nil {
				err = check()
			}
		}
		if err != nil || command.HasSubCommands() {
			t.Errorf("%q is not a whole command: %v", match[0], err)
		}
	}
}

func TestEveryCommandHasHelpAndDocs(t *testing.T) {
	l := newLab(t)
	reference := l.page("docs/reference.md") + l.page("docs/ingest.md") + l.page("docs/screens.md")
	for _, command := range everyCommand(newTestRoot()) {
		path := strings.Fields(command.CommandPath())[1:]
		help := l.do(append(path, "--help")...)
		if !strings.Contains(help, "Examples:\n  workbench ") {
			t.Errorf("%v has no example", path)
		}
		checkExamples(t, command.Example)
		if len(path) == 0 || path[0] == "completion" || path[0] == "help" {
			continue
		}
		if !strings.Contains(reference, "`"+strings.Join(path, " ")) {
			t.Errorf("%v is not in the reference", path)
		}
		command.Flags().VisitAll(func(flag *pflag.Flag) {
			if !strings.Contains(reference, "`--"+flag.Name) && !strings.Contains(reference, "`"+strings.ReplaceAll(flag.Name, "-", "_")+"`") {
				t.Errorf("%v --%s is not in the reference", path, flag.Name)
			}
		})
	}
	for _, key := range config.Keys() {
		if !strings.Contains(reference, "`"+key+"`") {
			t.Errorf("the setting %s is not in the reference", key)
		}
	}
}

func TestDocsHaveValidCommandsAndLinks(t *testing.T) {
	l := newLab(t)
	for _, name := range l.pageNames() {
		for _, block := range regexp.MustCompile("(?s)```.*?```").FindAllString(l.page(name), -1) {
			checkExamples(t, block)
		}
		for _, link := range regexp.MustCompile(`\]\(([^)#:]+)[)#]`).FindAllStringSubmatch(l.page(name), -1) {
			if _, err := os.Stat(filepath.Join("..", "..", filepath.Dir(name), link[1])); err != nil {
				t.Errorf("%s: %v", name, err)
			}
		}
	}
}
