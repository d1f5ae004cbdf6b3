package quality

import (
	"cmp"
	"math"
	"slices"

	"workbench/internal/kernel"
	"workbench/internal/parallel"
	"workbench/internal/quality/sketch"
)

const (
	sketchFeatures = 128
	neighbours     = 8    // kept for each sample
	mostReplicates = 5    // near copies of one sample that can be told from a cluster
	nearness       = 0.15 // the largest ratio of squared distances, to a copy and to the next sample
	manyFeatures   = 50   // from here on, a sample's own mean and spread are known well enough to remove
)

// neighbour is another sample, at a mean squared distance over standardised features.
type neighbour struct {
	row      int
	distance float64
}

// nearPairs finds the distinct rows that lie far nearer to each other than to any other, and than samples usually do.
// A sketch of the features proposes them, with a threshold twice as loose, and all the features decide.
func nearPairs(rows [][]float64) [][2]int {
	if len(rows) < 4 {
		return nil
	}
	p := len(rows[0])
	few := sketch.Gather(rows, sketch.Columns(p, sketchFeatures))
	if p >= manyFeatures {
		for _, row := range few {
			normalise(row)
		}
	}
	nearest := nearestNeighbours(sketch.Standardise(few))
	usual, ratio := usualDistance(nearest), min(nearness, chanceRatio(nearest, p))
	var suspects []int
	for i := range rows {
		if copies := countCopies(nearest[i], usual, 2*ratio); copies > 0 && !isSparse(rows[i]) {
			suspects, nearest[i] = append(suspects, i), nearest[i][:copies+2]
		}
	}
	if len(suspects) == 0 {
		return nil
	}
	remeasure(rows, nearest, suspects)
	var pairs [][2]int
	for _, i := range suspects {
		for _, other := range nearest[i][:countCopies(nearest[i], usual, ratio)] {
			pairs = append(pairs, [2]int{i, other.row})
		}
	}
	return pairs
}

// isSparse reports whether all but a few of a sample's many values are its least, as in a microbiome ruled by
// one species. Such samples are alike by chance.
func isSparse(row []float64) bool {
	const few = 20
	present := slices.DeleteFunc(slices.Clone(row), math.IsNaN)
	least, _ := extremes(present)
	others := len(present) - countOf(present, least)
	return others < few && 2*others < len(present)
}

// normalise gives a sample mean 0 and standard deviation 1, so that a copy shows through a shift or a change of unit.
func normalise(row []float64) {
	count, sum, squares := 0.0, 0.0, 0.0
	for _, x := range row {
		if !math.IsNaN(x) {
			count, sum = count+1, sum+x
		}
	}
	mean := sum / count
	for _, x := range row {
		if !math.IsNaN(x) {
			squares += (x - mean) * (x - mean)
		}
	}
	scale := 1 / cmp.Or(math.Sqrt(squares/count), 1)
	for j, x := range row {
		row[j] = (x - mean) * scale
	}
}

// countCopies says how many of a sample's nearest neighbours come before a leap in distance.
func countCopies(nearest []neighbour, usual, ratio float64) int {
	for m := min(mostReplicates, len(nearest)-2); m > 0; m-- {
		if nearest[m-1].distance < ratio*min(nearest[m].distance, usual) {
			return m
		}
	}
	return 0
}

// usualDistance is the median distance to the farthest neighbour kept, which is no copy even if every sample has some.
func usualDistance(nearest [][]neighbour) float64 {
	distances := make([]float64, len(nearest))
	for i, list := range nearest {
		distances[i] = list[len(list)-1].distance
	}
	return median(distances)
}

// chanceRatio is the leap that chance gives in one dataset of a thousand. Where samples fill d dimensions, the nearest
// is under a fraction f of the squared distance to the next with probability f^(d/2).
func chanceRatio(nearest [][]neighbour, features int) float64 {
	dimensions := float64(features)
	if len(nearest[0]) == neighbours {
		// Copies lower the estimate from the first neighbours, and clusters that from the last.
		estimate := max(dimensionsAt(nearest, 1), dimensionsAt(nearest, 3), dimensionsAt(nearest, neighbours-1))
		dimensions = min(dimensions, estimate)
	}
	return math.Pow(1e-3/float64(len(nearest)), 2/dimensions)
}

// dimensionsAt estimates d from the step between the k-th neighbour and the next. The logarithm of the ratio of their
// squared distances has an exponential distribution with mean 2/(kd), and so a median of 2·ln 2/(kd).
func dimensionsAt(nearest [][]neighbour, k int) float64 {
	steps := make([]float64, len(nearest))
	for i, list := range nearest {
		if list[k].distance > 0 {
			steps[i] = math.Log(list[k].distance / list[k-1].distance)
		}
	}
	return 2 * math.Ln2 / (float64(k) * median(steps))
}

// nearestNeighbours lists each row's nearest others, nearest first. The rows are put in order along their main
// direction, where copies lie side by side, and each is compared with a thousand or more around it.
func nearestNeighbours(z kernel.Matrix) [][]neighbour {
	const block = 64
	n, reach := z.Rows, 512*sketchFeatures/max(z.Cols, sketchFeatures/2)
	order := alongMainDirection(z)
	sorted, norms := kernel.New(n, z.Cols), make([]float64, n)
	for k, i := range order {
		copy(sorted.Row(k), z.Row(i))
		norms[k] = kernel.Dot(z.Row(i), z.Row(i))
	}
	nearest := make([][]neighbour, n)
	parallel.Ranges((n+block-1)/block, func(firstBlock, endBlock int) {
		var scratch kernel.Scratch
		for top := firstBlock * block; top < min(n, endBlock*block); top += block {
			bottom, left, right := min(n, top+block), max(0, top-reach), min(n, top+block+reach)
			products := scratch.Matrix(bottom-top, right-left)
			kernel.MulT(products, sorted.Slice(top, bottom, 0, z.Cols), sorted.Slice(left, right, 0, z.Cols), 1)
			for k := top; k < bottom; k++ {
				list := smallestDistances(products.Row(k-top), norms[left:right], k-left)
				for m, found := range list {
					list[m] = neighbour{order[left+found.row], max(0, found.distance+norms[k]) / float64(z.Cols)}
				}
				nearest[order[k]] = list
			}
		}
	})
	return nearest
}

// smallestDistances ranks the other rows b by ‖b‖² − 2a·b, which is ‖a − b‖² less a constant.
func smallestDistances(products, norms []float64, self int) []neighbour {
	list, limit := make([]neighbour, 0, neighbours+1), math.Inf(1)
	for k, norm := range norms {
		distance := norm - 2*products[k]
		if distance >= limit || k == self {
			continue
		}
		list = append(list, neighbour{k, distance})
		for m := len(list) - 1; m > 0 && list[m-1].distance > distance; m-- {
			list[m-1], list[m] = list[m], list[m-1]
		}
		if len(list) >= neighbours {
			list, limit = list[:neighbours], list[neighbours-1].distance
		}
	}
	return list
}

// alongMainDirection orders the rows by roughly their first principal component, from a few steps of the power method.
func alongMainDirection(z kernel.Matrix) []int {
	direction, scores := slices.Clone(z.Row(0)), make([]float64, z.Rows)
	for range 4 {
		next := make([]float64, z.Cols)
		for i := range scores {
			scores[i] = kernel.Dot(z.Row(i), direction)
			kernel.Axpy(scores[i], z.Row(i), next)
		}
		direction = next
	}
	order := make([]int, z.Rows)
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Or(cmp.Compare(scores[a], scores[b]), a-b) })
	return order
}

// remeasure replaces the suspects' distances with those over all the features that both samples have.
func remeasure(rows [][]float64, nearest [][]neighbour, suspects []int) {
	prepare := func(dst, row []float64) []float64 {
		dst = append(dst[:0], row...)
		if len(row) >= manyFeatures {
			normalise(dst)
		}
		return dst
	}
	// Some samples are enough to tell how much each feature varies.
	var some [][]float64
	for _, i := range sketch.Columns(len(rows), max(64, 1<<18/len(rows[0]))) {
		some = append(some, prepare(nil, rows[i]))
	}
	sd := sketch.Measure(some).SD
	parallel.Ranges(len(suspects), func(from, to int) {
		var own, other []float64
		for _, i := range suspects[from:to] {
			own = prepare(own, rows[i])
			for m := range nearest[i] {
				other = prepare(other, rows[nearest[i][m].row])
				nearest[i][m].distance = distanceBetween(own, other, sd)
			}
			slices.SortStableFunc(nearest[i], func(a, b neighbour) int { return cmp.Compare(a.distance, b.distance) })
		}
	})
}

// distanceBetween is infinite for samples that share fewer than half the features that vary.
func distanceBetween(a, b, sd []float64) float64 {
	sum, shared, varying := 0.0, 0, 0
	for j, scale := range sd {
		if scale == 0 {
			continue
		}
		varying++
		if difference := (a[j] - b[j]) / scale; !math.IsNaN(difference) {
			sum, shared = sum+difference*difference, shared+1
		}
	}
	if 2*shared < varying || shared == 0 {
		return math.Inf(1)
	}
	return sum / float64(shared) * float64(varying) / float64(len(sd))
}
