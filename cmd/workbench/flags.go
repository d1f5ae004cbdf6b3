package main

import (
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"workbench/internal/config"
	"workbench/internal/db"
	"workbench/internal/phrase"
)

// addSettings gives a command the flags of some settings.
func addSettings(cmd *cobra.Command, flags *pflag.FlagSet, keys ...string) {
	flags.SortFlags = false
	for _, key := range keys {
		if choices := config.AddFlag(flags, key); choices != nil {
			completeFlag(cmd, config.FlagName(key), cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp))
		}
	}
}

// addChoice gives a command a flag that takes one of a few words.
func addChoice[T ~string](cmd *cobra.Command, target *T, name, usage string, choices ...T) {
	words := make([]string, len(choices))
	for i, choice := range choices {
		words[i] = string(choice)
	}
	cmd.Flags().Func(name, usage+": "+phrase.Or(words), config.Choice(target, choices...))
	completeFlag(cmd, name, cobra.FixedCompletions(words, cobra.ShellCompDirectiveNoFileComp))
}

// addText gives a command a flag whose text, if given, must say something.
func addText(cmd *cobra.Command, target *string, name, usage string) {
	cmd.Flags().Func(name, usage, func(text string) error {
		if *target = strings.TrimSpace(text); *target == "" {
			return errors.New("want some text")
		}
		return nil
	})
}

func requireFlag(cmd *cobra.Command, name string) {
	cobra.CheckErr(cmd.MarkFlagRequired(name)) // fails only for a flag that does not exist
}

// addPeriod gives a command --since and --until. A bare date is a whole UTC day, month or year.
func addPeriod(cmd *cobra.Command, period *db.Period) {
	const since = "only from this `DATE` (2026-03 or 2026-03-01, UTC) or RFC 3339 time on"
	cmd.Flags().Func("since", since, func(text string) (err error) {
		period.Since, _, err = parseMoment(text)
		return err
	})
	cmd.Flags().Func("until", "only up to and including this `DATE` or time", func(text string) (err error) {
		_, period.Before, err = parseMoment(text)
		return err
	})
}

// parseMoment returns the span of time that text names.
func parseMoment(text string) (start, end time.Time, err error) {
	if year, err := time.Parse("2006", text); err == nil {
		return year, year.AddDate(1, 0, 0), nil
	}
	if month, err := time.Parse("2006-01", text); err == nil {
		return month, month.AddDate(0, 1, 0), nil
	}
	if day, err := time.Parse(time.DateOnly, text); err == nil {
		return day, day.AddDate(0, 0, 1), nil
	}
	if start, err = time.Parse(time.RFC3339, text); err != nil {
		return start, end, errors.New("want a date such as 2026-03-01 or 2026-03, or a time such as 2026-03-01T14:30:00Z")
	}
	if strings.Contains(text, ".") {
		return start, start.Add(time.Millisecond), nil
	}
	return start, start.Add(time.Second), nil
}

// takes checks the number of arguments, naming them as the command's usage line does.
func takes(least, most int) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		switch usage := cmd.Parent().CommandPath() + " " + cmd.Use; {
		case len(args) < least:
			return fmt.Errorf("an argument is missing; the usage is `%s`", usage)
		case len(args) > most:
			return fmt.Errorf("unexpected argument %q; the usage is `%s`, with quotes around text that has spaces", args[most], usage)
		}
		return nil
	}
}
