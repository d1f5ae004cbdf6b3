package report

import (
	"cmp"
	"encoding/json"
	"reflect"
	"slices"
	"strings"

	"workbench/internal/record"
	"workbench/internal/table"
)

// settingsEntries lists every setting, null where the run has none.
func settingsEntries(s record.Settings) []table.Entry {
	simulation := cmp.Or(s.Simulation, &record.Simulation{})
	setting := func(name string, value table.Cell) table.Entry { return table.Is(name, name, value) }
	number := func(x float64) table.Cell {
		if x == 0 {
			return table.Cell{}
		}
		return exact(x)
	}
	return withOtherSettings(s, []table.Entry{
		setting("methods", table.Text(strings.Join(s.Methods, ","))),
		setting("preprocess", table.Text(s.Preprocess)),
		setting("scaling", table.TextOrNull(s.Scaling)),
		setting("group", table.TextOrNull(s.Group)),
		setting("transform", table.TextOrNull(s.Transform)),
		setting("features", table.TextOrNull(s.FeaturesFile)),
		setting("features_sha256", table.TextOrNull(s.FeaturesSHA256)),
		setting("grid", table.Text(s.Grid)),
		setting("cv_loss", table.Text(s.CVLoss)),
		setting("seed", table.Int(s.Seed)),
		setting("threads", table.Int(s.Threads)),
		setting("level", number(s.Level)),
		setting("n", table.IntOrNull(simulation.N)),
		setting("p", table.IntOrNull(simulation.P)),
		setting("recipe", table.TextOrNull(simulation.Recipe)),
		setting("replicates", table.IntOrNull(simulation.Replicates)),
		setting("tests", table.IntOrNull(simulation.Tests)),
		setting("snr", number(simulation.SNR)),
		setting("orthonormal", table.Flag(simulation.Orthonormal)),
		setting("delta", number(simulation.Delta)),
	})
}

// withOtherSettings appends each setting that the entries lack, so that none can be left out of `show` or `diff`.
// The exception is only_unknown, which the list of samples left out already shows.
func withOtherSettings(s record.Settings, entries []table.Entry) []table.Entry {
	settings := reflect.ValueOf(s)
	for i := range settings.NumField() {
		name, _, _ := strings.Cut(settings.Type().Field(i).Tag.Get("json"), ",")
		listed := slices.ContainsFunc(entries, func(e table.Entry) bool { return e.Name == name })
		if !listed && name != "" && name != "only_unknown" {
			entries = append(entries, table.Is(name, name, settingCell(settings.Field(i))))
		}
	}
	return entries
}

func settingCell(setting reflect.Value) table.Cell {
	if setting.IsZero() {
		return table.Cell{}
	}
	switch value := setting.Interface().(type) {
	case []string:
		return table.Text(strings.Join(value, ","))
	case float64:
		return exact(value)
	case int:
		return table.Int(value)
	case bool:
		return table.Flag(value)
	case string:
		return table.Text(value)
	case int64:
		return table.Int(value)
	default:
		encoded, _ := json.Marshal(value) // it was read from JSON
		return table.Text(string(encoded))
	}
}
