package config

import (
	"cmp"
	"fmt"
	"os"
	"runtime"
	"slices"
	"strings"

	"github.com/spf13/pflag"
	"github.com/spf13/viper"

	"workbench/internal/phrase"
)

const variablePrefix = "WORKBENCH_"

// FlagName gives the flag of a key: cv_loss is --cv-loss.
func FlagName(key string) string { return strings.ReplaceAll(key, "_", "-") }

func variableName(key string) string { return variablePrefix + strings.ToUpper(key) }

// Keys lists every setting.
func Keys() []string {
	var keys []string
	for _, s := range new(Config).settings() {
		keys = append(keys, s.key)
	}
	return keys
}

// AddFlag registers a setting's flag, and returns the words that it takes, if they are few.
func AddFlag(flags *pflag.FlagSet, key string) (choices []string) {
	s := new(Config).settings()[slices.Index(Keys(), key)]
	if s.standard == "false" {
		flags.Bool(FlagName(key), false, s.usage)
	} else {
		flags.String(FlagName(key), s.standard, s.usage)
	}
	return s.choices
}

// Defaults returns the settings of a user who has changed none.
func Defaults() (*Config, error) {
	return resolve(func(s setting) (string, string) { return s.standard, "the default of " + s.key })
}

// Load resolves the settings. flags holds --config, and those that AddFlag registered.
func Load(flags *pflag.FlagSet) (*Config, error) {
	v := viper.NewWithOptions(viper.WithDecoderRegistry(textDecoder{Keys()}))
	named, _ := flags.GetString("config") // empty without the flag
	named = cmp.Or(named, os.Getenv(variableName("config")))
	file := cmp.Or(named, defaultFile)
	if err := readFile(v, file, named != ""); err != nil {
		return nil, err
	}
	chosen := map[string]bool{}
	c, err := resolve(func(s setting) (value, source string) {
		key, flag := section+"."+s.key, flags.Lookup(FlagName(s.key))
		v.SetDefault(key, s.standard)
		v.MustBindEnv(key, variableName(s.key))
		if flag != nil {
			_ = v.BindPFlag(key, flag) // fails only for nil
		}
		value, chosen[s.key] = v.GetString(key), true
		switch {
		case flag != nil && flag.Changed:
			return value, "--" + flag.Name
		case os.Getenv(variableName(s.key)) != "":
			return value, variableName(s.key)
		}
		chosen[s.key] = strings.ReplaceAll(value, " ", "") != s.standard
		return value, fmt.Sprintf("%s in %s", s.key, file)
	})
	if err != nil {
		return nil, err
	}
	c.chosen, c.Warnings = chosen, mistypedVariables()
	if named != "" && !v.InConfig(section) {
		c.Warnings = append(c.Warnings, fmt.Sprintf("%s has no top-level key %q, so it sets nothing", named, section+":"))
	}
	return c, nil
}

func resolve(lookUp func(setting) (value, source string)) (*Config, error) {
	c := new(Config)
	for _, s := range c.settings() {
		value, source := lookUp(s)
		if err := s.parse(value); err != nil {
			return nil, fmt.Errorf("bad value %q for %s: %w", value, source, err)
		}
	}
	c.Analysis.Threads = cmp.Or(c.Analysis.Threads, runtime.GOMAXPROCS(0))
	return c, nil
}

// mistypedVariables words a warning for each variable that narrowly misses a
// setting's. Others with the prefix are left alone, as they may be another program's.
func mistypedVariables() []string {
	var warnings []string
	for _, entry := range os.Environ() {
		name, _, _ := strings.Cut(entry, "=")
		if !strings.HasPrefix(name, variablePrefix) {
			continue
		}
		for _, key := range Keys() {
			if phrase.IsTypoOf(name, variableName(key)) {
				warnings = append(warnings, fmt.Sprintf("%s is not a setting and is ignored; did you mean %s?", name, variableName(key)))
			}
		}
	}
	return warnings
}
