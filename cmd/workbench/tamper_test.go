package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"workbench/internal/analysis"
	"workbench/internal/db"
	"workbench/internal/sharedtest"
)

type schemaObject struct{ Name, SQL string }

type column struct {
	Name, Type string
	PK         int
}

func (l *lab) tables() []schemaObject {
	return rowsOf[schemaObject](l, "sql", "SELECT name, sql FROM sqlite_schema WHERE type = 'table'")
}

func (l *lab) columns(table string) []column {
	return rowsOf[column](l, "sql", fmt.Sprintf("SELECT name, type, pk FROM pragma_table_info('%s')", table))
}

func (l *lab) head() string { return rowsOf[struct{ Digest string }](l, "audit", "head")[0].Digest }

// behindTriggers wraps a statement so that a table's triggers are away for it, and then back as they were.
func (l *lab) behindTriggers(table string) func(statement string) string {
	var drop, restore string
	for _, trigger := range rowsOf[schemaObject](l, "sql", "SELECT name, sql FROM sqlite_schema WHERE type = 'trigger' AND tbl_name = '"+table+"'") {
		drop, restore = drop+"DROP TRIGGER "+trigger.Name+";", restore+";"+trigger.SQL
	}
	return func(statement string) string {
		return "PRAGMA synchronous = OFF; BEGIN;" + drop + statement + restore + "; COMMIT"
	}
}

// another is SQL for a value that differs from the column's, for a real by one part in 10¹⁵.
func (c column) another() string {
	return strings.ReplaceAll(map[string]string{
		"TEXT":    `coalesce(@ || ' ', '')`,
		"INTEGER": `coalesce(@ - 1000, 0)`,
		"REAL":    `coalesce(@ * (1 + 1e-15) + 1e-300, 0)`,
		"BLOB":    `zeroblob(length(@))`,
	}[c.Type], "@", `"`+c.Name+`"`)
}

// tamperings alter one value in each column of a table, delete a row and insert one.
func (l *lab) tamperings(table string) []string {
	var keys, copied, statements []string
	columns := l.columns(table)
	for _, c := range columns {
		if c.PK == 0 {
			copied = append(copied, c.Name)
		} else {
			keys, copied = append(keys, c.Name), append(copied, c.another())
		}
	}
	oneRow := fmt.Sprintf("(%[1]s) = (SELECT %[1]s FROM %[2]s ORDER BY 1 DESC LIMIT 1)", strings.Join(keys, ", "), table)
	for _, c := range columns {
		statements = append(statements, fmt.Sprintf(`UPDATE %s SET "%s" = %s WHERE %s`, table, c.Name, c.another(), oneRow))
	}
	return append(statements,
		fmt.Sprintf("DELETE FROM %s WHERE %s", table, oneRow),
		fmt.Sprintf("INSERT INTO %[1]s SELECT %[2]s FROM %[1]s LIMIT 1", table, strings.Join(copied, ", ")))
}

// TestVerifyFindsEveryChange reads the tables from the schema, so new ones are covered.
func TestVerifyFindsEveryChange(t *testing.T) {
	if testing.Short() {
		t.Skip("verifies some hundreds of databases, with nothing concurrent")
	}
	l := newFullLab(t)
	pristine, head, target := l.read(l.db), l.head(), newLab(t)
	verifies := func(statement string) (bool, string) {
		l.check(os.WriteFile(target.db, pristine, 0o600))
		if err := target.exec(statement); err != nil {
			t.Fatalf("%s: %v", statement, err)
		}
		_, message, status := target.try("audit", "verify", "--head", head)
		return status != exitFailed, message
	}
	for _, table := range l.tables() {
		if l.count("SELECT count(*) FROM "+table.Name) == 0 {
			t.Errorf("table %s has no row to alter; give it one in newFullLab", table.Name)
			continue
		}
		wrap := l.behindTriggers(table.Name)
		if ok, message := verifies(wrap("SELECT 1")); !ok {
			t.Fatalf("moving the triggers of %s is itself found: %s", table.Name, message)
		}
		for _, statement := range l.tamperings(table.Name) {
			if ok, _ := verifies(wrap(statement)); ok {
				t.Errorf("not found: %s", statement)
			}
		}
	}
	for statement, want := range map[string]string{
		"DROP TRIGGER paths_no_delete":                                                           "lacks trigger paths_no_delete",
		"DROP VIEW v_comparison; CREATE VIEW v_comparison AS SELECT 1":                           "view v_comparison was altered",
		"INSERT INTO retractions VALUES (1, 999)":                                                "table retractions has a row that no event accounts for",
		l.behindTriggers("predictions")("UPDATE predictions SET predicted = 0 WHERE run_id = 2"): "(run-done, run 2) stored in table predictions was altered",
		l.behindTriggers("events")("UPDATE events SET actor = 'x' WHERE seq = 2"):                "event 2 (ingest, study@2) was altered",
	} {
		if ok, message := verifies(statement); ok || !strings.Contains(message, want) {
			t.Errorf("%.80s: got %q, want %q", statement, message, want)
		}
	}
}

// A later event, however well it is chained, must not be able to add to what a kept head sealed.
func TestVerifyFindsRowsAddedUnderALaterEvent(t *testing.T) {
	l := newFullLab(t)
	pristine, head := l.read(l.db), l.head()
	next := l.count("SELECT max(seq) + 1 FROM v_audit")
	for table, row := range map[string]string{
		"comparisons": "(1, 'loo', 'loocv', %d, 9, 11, 11, 0.1, 0.1, 0.1, 1.0)",
		"exclusions":  "(1, 'S02', %d, 'invented')",
		"sources":     "('study', 1, 9, %d, 'matrix', 'invented', 1, '', NULL, NULL, NULL, NULL)",
		"retractions": "(2, %d)",
	} {
		l.check(os.WriteFile(l.db, pristine, 0o600))
		l.check(l.exec("INSERT INTO " + table + " VALUES " + fmt.Sprintf(row, next)))
		l.do("note", "1", "its digest covers the row")
		if _, message, status := l.try("audit", "verify", "--head", head); status != exitFailed || !strings.Contains(message, "table "+table) {
			t.Errorf("%s: exit status %d: %s", table, status, message)
		}
	}
}

func TestExplainChecksItselfAgainstTheStoredPrediction(t *testing.T) {
	l := newFullLab(t)
	store, err := db.Open(t.Context(), l.db)
	l.check(err)
	defer store.Close()
	run, err := store.Run(t.Context(), 1)
	l.check(err)
	results, err := store.Results(t.Context(), run)
	l.check(err)
	for shift, agrees := range map[float64]bool{0: true, 0.001: false} {
		stored := results.Predictions[0]
		stored.Predicted += shift
		if _, err := (analysis.Engine{Store: store}).Explain(t.Context(), run, stored, results.Paths[0]); (err == nil) != agrees {
			t.Errorf("shifted by %v: %v", shift, err)
		}
	}
}

func TestOnlyAKeptHeadShowsACutOffLog(t *testing.T) {
	l := newLab(t)
	l.ingest("study", smallStudy())
	l.do("run", "study", "--outcome", "y")
	earlier := l.head()
	l.do("note", "1", "inconvenient")
	later := l.head()
	l.do("audit", "verify", "--head", earlier)
	l.check(l.exec(l.behindTriggers("events")("DELETE FROM events WHERE action = 'note'")))
	l.do("audit", "verify")
	if _, message, status := l.try("audit", "verify", "--head", later); status != exitFailed || !strings.Contains(message, "cut off") {
		t.Errorf("exit status %d: %s", status, message)
	}
}

func TestTriggersStopTheStockShell(t *testing.T) {
	l := newFullLab(t)
	for _, table := range l.tables() {
		first := l.columns(table.Name)[0].Name
		statements := []string{"UPDATE @ SET " + first + " = " + first, "DELETE FROM @", "REPLACE INTO @ SELECT * FROM @ LIMIT 1"}
		if table.Name == "feature_lists" {
			statements = append(statements, "REPLACE INTO @ (rowid, digest, seq, ids) VALUES (1, 'new', 1, '[]')")
		}
		for _, statement := range statements {
			if out, _ := l.shell(strings.ReplaceAll(statement, "@", table.Name)); !strings.Contains(out, "append-only") {
				t.Errorf("%s on %s: %q", statement, table.Name, out)
			}
		}
	}
	l.do("audit", "verify")
}

func TestRecomputingNoticesAlteredRecords(t *testing.T) {
	for _, c := range []struct{ table, change, command, want string }{
		{"predictions", "predicted = predicted + 0.001 WHERE run_id = 1 AND method = 'pav'", "replay 1", "does not replay"},
		{"predictions", "predicted = predicted + 0.001 WHERE run_id = 1", "export run 1 --out -", "run 1 is not as it was stored"},
		{"comparisons", "mean_abs_error = 0", "report loo 1", "run 1 is not as it was stored"},
		{"predictions", "observed = predicted", "predict 1", "run 1 is not as it was stored"},
		{"predictions", "upper = upper + 1", "replay 2", "does not replay"},
		{"paths", "points = json_set(points, '$[2][1]', 7)", "replay 1", "does not replay"},
		{"paths", "points = '[]'", "report path 1 --sample S02", "audit verify"},
		{"guarantee_checks", "n_tests = 5", "replay 3", "does not replay"},
		{"sample_values", "data = zeroblob(length(data))", "run study --outcome y", "audit verify"},
		{"annotations", "value = value + 1", "replay 1", "audit verify"},
	} {
		l := newFullLab(t)
		l.check(l.exec(l.behindTriggers(c.table)("UPDATE " + c.table + " SET " + c.change)))
		if _, message, status := l.try(strings.Fields(c.command)...); status != exitFailed || !strings.Contains(message, c.want) {
			t.Errorf("%s after %s: exit status %d, %s", c.command, c.change, status, message)
		}
		if logged := l.count("SELECT count(*) FROM v_audit WHERE reason LIKE 'differs%'"); (logged == 1) != (c.want == "does not replay") {
			t.Errorf("%s after %s: %d verdicts of differing", c.command, c.change, logged)
		}
	}
}

// TestRecipeIsCheckableWithoutTheProgram runs the independent checker that docs/audit.md names.
func TestRecipeIsCheckableWithoutTheProgram(t *testing.T) {
	python, l := sharedtest.Program(t, "python3"), newFullLab(t)
	check := func() (string, error) {
		out, err := exec.CommandContext(t.Context(), python, filepath.Join("..", "..", "docs", "check_chain.py"), l.db).CombinedOutput()
		return string(out), err
	}
	if out, err := check(); err != nil || !strings.Contains(out, l.head()) {
		t.Errorf("%v: %s", err, out)
	}
	pristine := l.read(l.db)
	for _, change := range []string{
		l.behindTriggers("comparisons")("UPDATE comparisons SET rmse = 0"),
		"INSERT INTO exclusions SELECT 1, 'S02', max(seq) + 1, 'invented' FROM events",
	} {
		l.check(os.WriteFile(l.db, pristine, 0o600))
		l.check(l.exec(change))
		l.do("note", "1", "a later event")
		if out, err := check(); err == nil {
			t.Errorf("%.60s passed: %s", change, out)
		}
	}
}
