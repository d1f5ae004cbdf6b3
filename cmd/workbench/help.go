package main

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"workbench/internal/phrase"
	"workbench/internal/table"
)

const helpMargin = "  "

// helpText is a command's help, laid out within a width. Cobra's own would not wrap.
type helpText struct {
	width int
	lines []string
}

func writeHelp(out io.Writer, cmd *cobra.Command, width int) error {
	h := helpText{width: width}
	h.describe(cmp.Or(cmd.Long, cmd.Short+"."))
	h.section("Usage")
	if cmd.HasAvailableSubCommands() {
		h.commands(cmd.CommandPath() + " COMMAND")
	} else {
		h.commands(cmd.UseLine())
	}
	h.section("Examples")
	h.commands(cmd.Example)
	for _, group := range cmd.Groups() {
		h.list(group.Title, subcommandsIn(cmd, group.ID))
	}
	if len(cmd.Groups()) > 0 {
		h.list("Other", subcommandsIn(cmd, ""))
	} else {
		h.list("Commands", subcommandsIn(cmd, ""))
	}
	h.flags(cmd)
	if cmd.HasAvailableSubCommands() {
		h.lines = append(h.lines, "")
		h.describe(fmt.Sprintf("`%s COMMAND --help` says more about one.", cmd.CommandPath()))
	}
	_, err := io.WriteString(out, strings.Join(h.lines, "\n")+"\n")
	return err
}

// describe wraps each paragraph anew. An indented one is a list of terms, each followed by two spaces and its
// meaning, or else it holds commands.
func (h *helpText) describe(text string) {
	for i, paragraph := range strings.Split(strings.TrimSpace(text), "\n\n") {
		if i > 0 {
			h.lines = append(h.lines, "")
		}
		switch {
		case strings.TrimLeft(paragraph, " \t") == paragraph:
			h.lines = append(h.lines, table.Wrap(strings.Join(strings.Fields(paragraph), " "), "", h.width)...)
		case termsIn(paragraph) != nil:
			h.terms(termsIn(paragraph))
		default:
			h.commands(paragraph)
		}
	}
}

func termsIn(paragraph string) (terms []table.Entry) {
	for line := range strings.Lines(paragraph) {
		term, meaning, found := strings.Cut(strings.TrimSpace(line), "  ")
		if !found {
			return nil
		}
		terms = append(terms, termOf(term, strings.TrimSpace(meaning)))
	}
	return terms
}

func termOf(term, meaning string) table.Entry { return table.Is("", term, table.Text(meaning)) }

func (h *helpText) section(title string) { h.lines = append(h.lines, "", title+":") }

func (h *helpText) commands(text string) {
	for line := range strings.Lines(text) {
		h.lines = append(h.lines, table.WrapCommand(helpMargin+strings.TrimSpace(line), h.width)...)
	}
}

func (h *helpText) terms(terms []table.Entry) {
	for _, line := range table.ListLines(terms, h.width-len(helpMargin)) {
		h.lines = append(h.lines, helpMargin+line)
	}
}

func (h *helpText) list(title string, terms []table.Entry) {
	if len(terms) > 0 {
		h.section(title)
		h.terms(terms)
	}
}

func subcommandsIn(parent *cobra.Command, group string) (terms []table.Entry) {
	for _, cmd := range parent.Commands() {
		if cmd.GroupID == group && !cmd.Hidden {
			terms = append(terms, termOf(cmd.Name(), cmd.Short))
		}
	}
	return terms
}

// sectionKey is the annotation that holds the title under which help lists a flag.
const sectionKey = "help section"

// inSection lists some of a command's flags under a title of their own, after those that have none.
func inSection(cmd *cobra.Command, title string, names ...string) {
	for _, name := range names {
		cobra.CheckErr(cmd.Flags().SetAnnotation(name, sectionKey, []string{title})) // fails only for an unknown flag
	}
}

func (h *helpText) flags(cmd *cobra.Command) {
	const usual, global = "Flags", "Flags of every command"
	titles, terms := []string{usual}, map[string][]table.Entry{}
	add := func(title string, flag *pflag.Flag) {
		if !slices.Contains(titles, title) {
			titles = append(titles, title)
		}
		if flag.Name != "help" {
			terms[title] = append(terms[title], flagTerm(flag))
		}
	}
	cmd.LocalFlags().VisitAll(func(flag *pflag.Flag) {
		add(cmp.Or(strings.Join(flag.Annotations[sectionKey], ""), usual), flag)
	})
	cmd.InheritedFlags().VisitAll(func(flag *pflag.Flag) { add(global, flag) })
	for _, title := range titles {
		h.list(title, terms[title])
	}
}

func flagTerm(flag *pflag.Flag) table.Entry {
	value, usage := pflag.UnquoteUsage(flag)
	if !slices.Contains([]string{"", "false", "[]"}, flag.DefValue) {
		usage += fmt.Sprintf(" (default: %s)", flag.DefValue)
	}
	return termOf(strings.TrimSpace("--"+flag.Name+" "+value), usage)
}

// newHelpCommand differs from cobra's in that an unknown topic is wrong usage.
func newHelpCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "help [COMMAND]",
		Short:   "Explain a command and its flags",
		Example: "  workbench help report patients",
		ValidArgsFunction: func(cmd *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
			topic, _, _ := cmd.Root().Find(args) // The root accepts any arguments.
			return subcommandNames(topic), cobra.ShellCompDirectiveNoFileComp
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			topic, rest, err := cmd.Root().Find(args)
			if err != nil {
				return err
			}
			if len(rest) > 0 && topic.HasSubCommands() {
				return unknownCommand(topic, rest[0])
			}
			topic.InitDefaultVersionFlag()
			return topic.Help()
		},
	}
}

func subcommandNames(parent *cobra.Command) (names []string) {
	for _, cmd := range parent.Commands() {
		if !cmd.Hidden {
			names = append(names, cmd.Name())
		}
	}
	return names
}

func unknownCommand(parent *cobra.Command, name string) error {
	if parent.HasParent() {
		return usagef("unknown command %q for %s; choose %s", name, parent.Name(),
			phrase.Or(phrase.ByLikeness(name, subcommandNames(parent))))
	}
	if similar := parent.SuggestionsFor(name); len(similar) > 0 {
		return usagef("unknown command %q; did you mean %s?", name, phrase.Or(phrase.ByLikeness(name, similar)))
	}
	return usagef("unknown command %q", name)
}
