package main

import "workbench/internal/kernel"

func widestSpinner() (spin func(rounds int), lanes int) {
	switch kernel.Instructions() {
	case "AVX-512":
		return spinAVX512, 8
	case "AVX2":
		return spinAVX2, 4
	default:
		return spinScalar, 1
	}
}

func spinAVX512(rounds int)

func spinAVX2(rounds int)
