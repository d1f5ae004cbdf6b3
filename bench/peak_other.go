//go:build !amd64 && !arm64

package main

func widestSpinner() (spin func(rounds int), lanes int) { return spinScalar, 1 }
