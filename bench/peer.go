package main

import (
	"bytes"
	"context"
	"embed"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"strconv"
)

//go:embed peers.py peers.R
var scripts embed.FS

const pythonScript, rScript = "peers.py", "peers.R"

// peer is a job in one of the scripts, and its name in the results.
type peer struct{ script, job, label string }

var (
	refitPeer   = peer{pythonScript, "refit", "scikit-learn, refitted"}
	singlePeer  = peer{pythonScript, "single", "scikit-learn, one fit"}
	nestedPeer  = peer{pythonScript, "nested", "NumPy"}
	readCSVPeer = peer{pythonScript, "read", "`pandas.read_csv`"}
	syrkPeer    = peer{pythonScript, "syrk", "OpenBLAS's `dsyrk`"}
	ridgePeer   = peer{rScript, "ridge", "glmnet's ridge, halved"}
	lassoPeer   = peer{rScript, "lasso", "glmnet's lasso, halved"}
)

type peerResult struct {
	Seconds float64 `json:"seconds"`
	// Errors has each method's mean absolute leave-one-out error, from a peer that computes what workbench does.
	Errors map[string]float64 `json:"errors"`
}

// timePeer returns a peer's best time on a study, measuring it only once for all cases.
func (l *lab) timePeer(ctx context.Context, p peer, s study) (peerResult, error) {
	key := p.job + " " + s.name
	if known, ok := l.peers[key]; ok {
		return known, nil
	}
	script, err := scripts.ReadFile(p.script)
	if err != nil {
		return peerResult{}, err
	}
	if err := os.WriteFile(l.path(p.script), script, 0o600); err != nil {
		return peerResult{}, err
	}
	interpreter, args := "Rscript", []string{p.script, p.job, s.expressionFile(), s.outcomeFile()}
	if p.script == pythonScript {
		interpreter, args = l.python, append(args, strconv.Itoa(l.repeats))
	}
	var output bytes.Buffer
	if _, err := execute(ctx, l.folder, &output, interpreter, args...); err != nil {
		return peerResult{}, err
	}
	var timed peerResult
	if err := json.Unmarshal(output.Bytes(), &timed); err != nil {
		return peerResult{}, fmt.Errorf("reading the output of %s: %w", p.label, err)
	}
	if p.script == rScript {
		timed.Seconds /= 2 // glmnet uses one core, and its folds could be spread over two.
	}
	l.peers[key] = timed
	return timed, nil
}

// checkAgreement makes sure that the run timed last found the errors that its peer did.
func (l *lab) checkAgreement(ctx context.Context, want map[string]float64) error {
	if len(want) == 0 {
		return nil
	}
	const query = `SELECT method, mean_abs_error FROM v_comparison
		WHERE evaluation = 'loo' AND run_id = (SELECT max(run_id) FROM v_runs)`
	var output bytes.Buffer
	if _, err := l.workbench(ctx, &output, trialDatabase, "sql", query, "--format", "json"); err != nil {
		return err
	}
	var rows []struct {
		Method string  `json:"method"`
		Error  float64 `json:"mean_abs_error"`
	}
	if err := json.Unmarshal(output.Bytes(), &rows); err != nil {
		return fmt.Errorf("reading the comparison: %w", err)
	}
	got := map[string]float64{}
	for _, row := range rows {
		got[row.Method] = row.Error
	}
	for method, value := range want {
		if math.Abs(got[method]-value) > 1e-8*value {
			return fmt.Errorf("the two sides did different work: the error of %s is %v, but the peer's is %v", method, got[method], value)
		}
	}
	return nil
}
