package config

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/spf13/viper"
	"go.yaml.in/yaml/v3"

	"workbench/internal/phrase"
)

const (
	defaultFile = "config.yaml"
	section     = "workbench"
)

var opensSection = regexp.MustCompile(`(?m)^\W*` + section + `\W?\s*:`)

// readFile loads the config file. One that was not named may be absent, or a
// pipeline's own that is not even YAML.
func readFile(v *viper.Viper, name string, named bool) error {
	content, err := os.ReadFile(name)
	if !named && errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		return fmt.Errorf("cannot read the config file: %w", err)
	}
	v.SetConfigType("yaml")
	err = v.ReadConfig(bytes.NewReader(content))
	isOurs := named || opensSection.Match(bytes.ReplaceAll(content, []byte{0}, nil)) // UTF-16 too
	line, fault := findBadSpace(string(content), err != nil)
	switch {
	case isOurs && line > 0:
		return fmt.Errorf("%s: line %d %s; use ordinary spaces", name, line, fault)
	case err == nil || !isOurs:
		return nil
	case !utf8.Valid(content) && bytes.IndexByte(content, 0) < 0:
		return fmt.Errorf("%s is in an old code page; save it as UTF-8", name)
	}
	return fmt.Errorf("%s: %w", name, errors.Unwrap(err))
}

var (
	// An editor indents with a tab, and text pasted from a page or a document brings no-break spaces.
	tabIndent = regexp.MustCompile(`^ *\t\s*[^\s#]`)
	// oddSpace matches a no-break space, or one of its relatives, before a key or on either side of its colon.
	oddSpace = regexp.MustCompile(`^[ \w]*:?[\x{a0}\x{2000}-\x{200b}\x{202f}\x{3000}]`)
)

// findBadSpace finds the first line with white space that YAML does not take for it. A file that parses can
// have one too, which then hides a setting of ours; other programs' sections are their own affair.
func findBadSpace(content string, failed bool) (line int, fault string) {
	inOurs := false
	for i, text := range strings.Split(strings.TrimPrefix(content, "\ufeff"), "\n") {
		if text != "" && text[0] < utf8.RuneSelf && unicode.IsLetter(rune(text[0])) {
			inOurs = strings.HasPrefix(text, section)
		}
		switch {
		case failed && tabIndent.MatchString(text):
			return i + 1, "is indented with a tab"
		case (failed || inOurs) && oddSpace.MatchString(text):
			return i + 1, "has a no-break space, or another unusual one"
		}
	}
	return 0, ""
}

// textDecoder gives viper our section with each value as it was typed. YAML's
// own reading would turn the user 007 into 7, and the seed 010 into 8.
type textDecoder struct{ keys []string }

func (d textDecoder) Decoder(string) (viper.Decoder, error) { return d, nil }

func (d textDecoder) Decode(content []byte, settings map[string]any) error {
	var file map[string]yaml.Node
	if err := yaml.Unmarshal(content, &file); err != nil {
		return err
	}
	ours, present := file[section]
	if !present {
		return nil
	}
	var nodes map[string]yaml.Node
	if err := ours.Decode(&nodes); err != nil {
		return fmt.Errorf("want a list of `key: value` lines under %s: %w", section, err)
	}
	values := map[string]any{}
	for key, node := range nodes {
		if !slices.Contains(d.keys, key) {
			return fmt.Errorf("line %d: unknown key %q under %s; the nearest are: %s",
				node.Line, key, section, phrase.Nearest(key, d.keys))
		}
		var value string
		var list []string
		switch {
		case node.Tag == "!!null": // as if it were not there
		case key == "methods" && node.Decode(&list) == nil:
			values[key] = strings.Join(list, ",")
		case node.Decode(&value) == nil:
			values[key] = value
		default:
			return fmt.Errorf("line %d: want a single value for %s", node.Line, key)
		}
	}
	settings[section] = values
	return nil
}
