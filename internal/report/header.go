package report

import (
	"strings"

	"workbench/internal/table"
)

// A CSV of several sections has one header, with each field where it first appears. So a field that is added to an
// early section would push along those of the later ones. These are the headers that scripts may rely on.
const (
	showHeader = `run_id kind parent_run_id status message retracted retraction_reason dataset version content_digest
		training_dataset training_version training_content_digest parent_retracted outcome unit n_samples n_groups
		n_features command program_version program_commit created_by account host started_at ended_at audit_events
		audit_head methods preprocess scaling group transform features features_sha256 grid cv_loss seed threads level
		n p recipe replicates tests snr orthonormal delta name role size sha256 url final_url last_modified
		retrieved_at sample reason method fold topic text seq at actor action subject digest records`
	diffHeader = `run_id parent_run_id kind status retracted dataset version outcome n_samples settings program_version
		started_at created_by name sample a b method mean_abs_error_a mean_abs_error_b change t_a t_b
		predicted_a predicted_b`
)

// headerOnly is a table without rows. At the start of a document it makes every other field follow these.
func headerOnly(names string) table.Table {
	var t table.Table
	for name := range strings.FieldsSeq(names) {
		t.Columns = append(t.Columns, table.Column{Name: name})
	}
	return t
}
