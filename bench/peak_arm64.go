package main

// widestSpinner counts four lanes, as each of spinNEON's chains is two registers wide.
func widestSpinner() (spin func(rounds int), lanes int) { return spinNEON, 4 }

func spinNEON(rounds int)
