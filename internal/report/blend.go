package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"workbench/internal/record"
	"workbench/internal/solver/blend"
	"workbench/internal/table"
)

// Views returns blend's weights in the fit on all samples, the largest first. A run without blend has none.
func (s Stored) Views() []record.BlendWeight {
	views := only(s.Blend, func(w record.BlendWeight) bool { return !w.Evaluation.IsHeldOut() })
	slices.SortStableFunc(views, func(a, b record.BlendWeight) int { return cmp.Compare(b.Weight, a.Weight) })
	return views
}

// carryingViews says which views carried blend: the fewest that hold two thirds of the weight.
func (s Stored) carryingViews() []string {
	const most, mostNamed = 2.0 / 3, 3
	views := s.Views()
	if len(views) == 0 {
		return nil
	}
	carrying := 0
	for sum := 0.0; sum < most && carrying < len(views); carrying++ {
		sum += views[carrying].Weight
	}
	opening := "blend leaned most on "
	if carrying > mostNamed {
		opening, carrying = "blend spread its weight over many views, with the most on ", 1
	}
	var parts []string
	for _, view := range views[:carrying] {
		parts = append(parts, fmt.Sprintf("%s (view %s, %s)", DescribeView(view.View), view.View,
			table.Percent(view.Weight)))
	}
	return []string{opening + strings.Join(parts, "; then on ") + "."}
}

// DescribeView says in plain words what one of blend's views looks at, such as "all genes alike".
func DescribeView(name string) string {
	for _, view := range blend.Views() {
		if view.Name == name {
			return view.Description
		}
	}
	return "a view that this version of the program does not know"
}

// blendTable has the columns of v_blend.
func (s Stored) blendTable() table.Table {
	type w = record.BlendWeight
	return table.Of("blend", s.Blend,
		table.For("evaluation", "", func(w w) table.Cell { return table.Text(string(w.Evaluation)) }),
		table.For("fold", "", func(w w) table.Cell { return foldCell(w.Fold) }),
		table.For("view", "", func(w w) table.Cell { return table.Text(w.View) }),
		table.For("weight", "", func(w w) table.Cell { return table.Number(w.Weight) }),
		table.For("g", "", func(w w) table.Cell { return table.Number(w.G) }),
		table.For("group_id", "", func(w w) table.Cell { return table.TextOrNull(w.Group) }),
	).With(table.Is("run_id", "", table.Int(s.ID)), table.Is("retracted", "", table.Flag(s.Retracted)))
}

func foldCell(fold int) table.Cell {
	if fold == record.NoFold {
		return table.Cell{}
	}
	return table.Int(fold)
}
