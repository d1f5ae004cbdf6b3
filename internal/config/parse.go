package config

import (
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"workbench/internal/phrase"
)

func text(target *string) func(string) error {
	return func(value string) error {
		*target = strings.TrimSpace(value)
		return nil
	}
}

// path expands a leading ~/, which no shell has done in a file.
func path(target *string, required bool) func(string) error {
	return func(value string) error {
		if *target = value; required && value == "" {
			return errors.New("want a name")
		}
		rest, inHome := strings.CutPrefix(value, "~/")
		if !inHome {
			return nil
		}
		home, err := os.UserHomeDir()
		*target = home + string(filepath.Separator) + rest // Join would remove ".." as text
		return err
	}
}

// oneOf is a setting that takes one of a few words, the first by default.
func oneOf[T ~string](key, usage string, target *T, choices ...T) setting {
	words := make([]string, len(choices))
	for i, choice := range choices {
		words[i] = string(choice)
	}
	return setting{key: key, standard: words[0], usage: usage + ": " + phrase.Or(words), choices: words, parse: Choice(target, choices...)}
}

// Choice parses one of a few words.
func Choice[T ~string](target *T, choices ...T) func(string) error {
	return func(value string) error {
		if *target = T(strings.ToLower(value)); !slices.Contains(choices, *target) {
			return fmt.Errorf("want %s", phrase.Or(choices))
		}
		return nil
	}
}

func boolean(target *bool) func(string) error {
	return func(value string) (err error) {
		if *target, err = strconv.ParseBool(value); err != nil {
			return errors.New("want true or false")
		}
		return nil
	}
}

// Whole parses a decimal whole number from low to high.
func Whole(target *int, low, high int) func(string) error {
	return func(value string) (err error) {
		if *target, err = strconv.Atoi(value); err != nil || *target < low || *target > high {
			return fmt.Errorf("want a whole number from %d to %d", low, high)
		}
		return nil
	}
}

func seed(target *int64) func(string) error {
	return func(value string) (err error) {
		if *target, err = strconv.ParseInt(value, 10, 64); err != nil {
			return errors.New("want a whole number of at most 18 digits")
		}
		return nil
	}
}

// between parses a number strictly between low and high.
func between(target *float64, low, high float64) func(string) error {
	return func(value string) (err error) {
		if *target, err = strconv.ParseFloat(value, 64); err != nil || !(*target > low && *target < high) {
			return fmt.Errorf("want a number above %g and below %g", low, high)
		}
		return nil
	}
}

func webAddress(target *string) func(string) error {
	return func(value string) error {
		*target = value
		if address, err := url.Parse(value); err != nil || address.Host == "" || address.Scheme != "http" && address.Scheme != "https" {
			return errors.New("want an http or https URL")
		}
		return nil
	}
}
