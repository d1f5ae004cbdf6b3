package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"workbench/internal/provenance"
)

func init() { cobra.EnableCommandSorting = false } // help lists commands in the order of their use

func newRootCommand(a *app) *cobra.Command {
	root := &cobra.Command{
		Use:   "workbench",
		Short: "Find out whether gene expression predicts a patient's outcome",
		Long: `workbench finds out whether gene expression predicts an outcome: a number, a yes or no, or survival.
It tests its models on patients whom they never saw, predicts new patients, and keeps the data, the results
and an audit trail in one file.

Start with demo. For your own study, ingest the files, see the outcomes with describe, and then run one.`,
		Example: `  workbench demo
  workbench ingest expression.tsv --outcomes patients.csv --name study
  workbench run study --outcome age`,
		Version:       fmt.Sprintf("%s (commit %s)", provenance.Version(), provenance.Commit()),
		SilenceErrors: true,
		SilenceUsage:  true,

		SuggestionsMinimumDistance: 2,
	}
	root.Args = cobra.ArbitraryArgs
	root.RunE = func(cmd *cobra.Command, args []string) error {
		if len(args) > 0 {
			return unknownCommand(cmd, args[0])
		}
		return cmd.Help()
	}
	root.SetFlagErrorFunc(blameCommandFirst)
	root.SetHelpFunc(func(cmd *cobra.Command, _ []string) {
		_ = writeHelp(cmd.OutOrStdout(), cmd, a.out.OutWidth) // Cobra takes no error from here.
	})
	root.SetHelpCommand(newHelpCommand())
	root.PersistentFlags().String("config", "", "settings `FILE` (default: ./config.yaml, if there is one)")
	addSettings(root, root.PersistentFlags(), "db", "format", "user", "quiet")

	addGroup(root, "Data", newDemoCommand(a), newIngestCommand(a), newFetchCommand(a), newDatasetsCommand(a),
		newDescribeCommand(a), newQCCommand(a), newExcludeCommand(a))
	addGroup(root, "Analysis", newRunCommand(a), newPredictCommand(a), newExplainCommand(a), newSimulateCommand(a))
	addGroup(root, "Results", newRunsCommand(a), newShowCommand(a), newReportCommand(a), newDiffCommand(a), newSQLCommand(a), newExportCommand(a))
	addGroup(root, "Audit trail", newNoteCommand(a), newRetractCommand(a), newReplayCommand(a), newAuditCommand(a),
		newBackupCommand(a), newRestoreCommand(a))
	addGroup(root, "Computing clusters", newWorkCommand(a), newCollectCommand(a))
	addBuiltInCommands(root)
	return root
}

// blameCommandFirst keeps a mistyped command from being reported as a flag that its parent lacks.
func blameCommandFirst(cmd *cobra.Command, err error) error {
	if cmd.HasSubCommands() && cmd.Flags().NArg() > 0 {
		return unknownCommand(cmd, cmd.Flags().Arg(0))
	}
	return err
}

func addGroup(root *cobra.Command, title string, commands ...*cobra.Command) {
	root.AddGroup(&cobra.Group{ID: title, Title: title})
	for _, command := range commands {
		command.GroupID = title
		root.AddCommand(command)
	}
}

// withSubcommands makes a missing or mistyped subcommand wrong usage, which cobra would let pass.
func withSubcommands(parent *cobra.Command, subcommands ...*cobra.Command) *cobra.Command {
	parent.AddCommand(subcommands...)
	parent.Args = cobra.ArbitraryArgs
	parent.RunE = func(cmd *cobra.Command, args []string) error {
		if len(args) == 0 {
			return usagef("%s needs one of: %s", cmd.Name(), strings.Join(subcommandNames(cmd), ", "))
		}
		return unknownCommand(cmd, args[0])
	}
	return parent
}

func addBuiltInCommands(root *cobra.Command) {
	root.InitDefaultHelpCmd()
	root.InitDefaultCompletionCmd()
	for _, command := range root.Commands() {
		if command.Name() == "completion" {
			command.Short = "Print a script that lets your shell complete commands and names"
			withSubcommands(command).Example = "  workbench completion bash > workbench.bash"
			for _, shell := range command.Commands() {
				shell.Example = "  workbench completion " + shell.Name()
			}
		}
	}
}
