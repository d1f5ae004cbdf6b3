// Package docs gives the program the one page of the manual that reports quote.
package docs

import _ "embed" // for the glossary

// Glossary is glossary.md.
//
//go:embed glossary.md
var Glossary string
