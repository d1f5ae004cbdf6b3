package db

import (
	"database/sql"
	"encoding/json"
	"fmt"
	"math"

	"workbench/internal/record"
)

// nanIfNull scans NULL as NaN. The driver binds NaN as NULL by itself.
type nanIfNull struct{ target *float64 }

func (n nanIfNull) Scan(stored any) error {
	var number sql.NullFloat64
	err := number.Scan(stored)
	*n.target = math.NaN()
	if number.Valid {
		*n.target = number.Float64
	}
	return err
}

// settingsJSON scans a run's stored settings.
type settingsJSON struct{ target *record.Settings }

func (s settingsJSON) Scan(stored any) error {
	text, _ := stored.(string)
	if err := json.Unmarshal([]byte(text), s.target); err != nil {
		return fmt.Errorf("%w: %w", altered("a run's list of settings"), err)
	}
	return nil
}
