//go:build !amd64

package main

func widestSpinner() (spin func(rounds int), lanes int) { return spinScalar, 1 }
