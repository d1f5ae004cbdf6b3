package main

import (
	"bytes"
	"context"
	_ "embed"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"strconv"
)

//go:embed peers.py
var peerScript []byte

// peer is a job in peers.py, and its name in the results.
type peer struct{ job, label string }

var (
	refitPeer   = peer{"refit", "RidgeCV refitted"}
	singlePeer  = peer{"single", "one RidgeCV fit"}
	nestedPeer  = peer{"nested", "NumPy with eigh"}
	readCSVPeer = peer{"read", "pandas.read_csv"}
	syrkPeer    = peer{"syrk", "OpenBLAS dsyrk"}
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
	if err := os.WriteFile(l.path("peers.py"), peerScript, 0o600); err != nil {
		return peerResult{}, err
	}
	var output bytes.Buffer
	_, err := execute(ctx, l.folder, &output, l.python, "peers.py", p.job, s.expressionFile(), s.outcomeFile(), strconv.Itoa(l.repeats))
	if err != nil {
		return peerResult{}, err
	}
	var timed peerResult
	if err := json.Unmarshal(output.Bytes(), &timed); err != nil {
		return peerResult{}, fmt.Errorf("reading the output of %s: %w", p.label, err)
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
