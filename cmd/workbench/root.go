package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"workbench/internal/phrase"
	"workbench/internal/provenance"
	"workbench/internal/table"
)

func init() { cobra.EnableCommandSorting = false } // help lists commands in the order of their use

func newRootCommand(a *app) *cobra.Command {
	root := &cobra.Command{
		Use:   "workbench",
		Short: "Per-patient ridge regression on gene expression, with an audit trail",
		Long: `workbench predicts an outcome from gene expression by ridge regression. Personalized adaptive
validation (PAV) picks a penalty for each patient, and workbench shows how that compares with
cross-validation. Data, results and their provenance stay in one SQLite file.`,
		Example: `  workbench demo
  workbench ingest expression.tsv --outcomes patients.csv --name study
  workbench run study --outcome age`,
		Version:       fmt.Sprintf("%s (commit %s)", provenance.Version(), provenance.Commit()),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetUsageTemplate(strings.ReplaceAll(root.UsageTemplate(), ".FlagUsages ", fmt.Sprintf(".FlagUsagesWrapped %d ", table.Width)))
	root.PersistentFlags().String("config", "", "settings `FILE` (default: ./config.yaml, if there is one)")
	addSettings(root, root.PersistentFlags(), "db", "format", "user", "quiet")

	addGroup(root, "Data", newDemoCommand(a), newIngestCommand(a), newFetchCommand(a), newDatasetsCommand(a),
		newDescribeCommand(a), newQCCommand(a), newExcludeCommand(a))
	addGroup(root, "Analysis", newRunCommand(a), newPredictCommand(a), newExplainCommand(a), newSimulateCommand(a))
	addGroup(root, "Clusters", newWorkCommand(a), newCollectCommand(a))
	addGroup(root, "Results", newRunsCommand(a), newShowCommand(a), newReportCommand(a), newDiffCommand(a), newSQLCommand(a), newExportCommand(a))
	addGroup(root, "Audit trail", newNoteCommand(a), newRetractCommand(a), newReplayCommand(a), newAuditCommand(a),
		newBackupCommand(a), newRestoreCommand(a))
	addBuiltInExamples(root)
	return root
}

func addGroup(root *cobra.Command, title string, commands ...*cobra.Command) {
	root.AddGroup(&cobra.Group{ID: title, Title: title + ":"})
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
		var names []string
		for _, subcommand := range cmd.Commands() {
			names = append(names, subcommand.Name())
		}
		if len(args) == 0 {
			return usagef("%s needs one of: %s", cmd.Name(), strings.Join(names, ", "))
		}
		return usagef("unknown command %q for %s; choose %s", args[0], cmd.Name(), phrase.Or(phrase.ByLikeness(args[0], names)))
	}
	return parent
}

func addBuiltInExamples(root *cobra.Command) {
	root.InitDefaultHelpCmd()
	root.InitDefaultCompletionCmd()
	for _, command := range root.Commands() {
		switch command.Name() {
		case "help":
			command.Example = "  workbench help report loo"
		case "completion":
			withSubcommands(command).Example = "  workbench completion bash > workbench.bash"
			for _, shell := range command.Commands() {
				shell.Example = "  workbench completion " + shell.Name()
			}
		}
	}
}
