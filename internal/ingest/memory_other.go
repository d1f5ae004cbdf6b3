//go:build !linux

package ingest

func preferHugePages([]float64) {}
