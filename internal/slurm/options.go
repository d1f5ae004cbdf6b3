package slurm

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/kballard/go-shellquote"
)

// Options are the user's own arguments to sbatch.
type Options struct {
	Text   string // as typed
	words  []string
	atOnce int // the most elements that may run at a time; 0 is any number
}

// reserved matches the options that would keep us from finding a job, its tasks or its logs.
var reserved = regexp.MustCompile(`^(--(array|wrap|output|error|chdir|wait|test-only|quiet)(=|$)|-[aoeDWQ])`)

var throttle = regexp.MustCompile(`^--array=%([1-9]\d{0,8})$`)

// ParseOptions splits text into words at spaces and by quotes, as a shell would, but expands nothing.
func ParseOptions(text string) (Options, error) {
	words, err := shellquote.Split(text)
	if err != nil {
		return Options{}, fmt.Errorf("%s; close every quote", strings.ToLower(err.Error()))
	}
	options := Options{Text: text}
	for i, word := range words {
		switch limit := throttle.FindStringSubmatch(word); {
		case limit != nil:
			options.atOnce, _ = strconv.Atoi(limit[1]) // at most nine digits
		case reserved.MatchString(word):
			return Options{}, fmt.Errorf("%s would hide the tasks or their logs from workbench, so leave it out; "+
				"to run at most 20 at a time, give --array=%%20", word)
		case !strings.HasPrefix(word, "-") && (i == 0 || !awaitsValue(words[i-1])):
			return Options{}, fmt.Errorf("%q is not an option; want options of sbatch, such as --partition=short", word)
		default:
			options.words = append(options.words, word)
		}
	}
	return options, nil
}

func awaitsValue(word string) bool {
	return strings.HasPrefix(word, "-") && !strings.Contains(word, "=")
}

// setsMemory reports whether the user asks for memory. Slurm refuses two ways of asking at once.
func (o Options) setsMemory() bool {
	for _, word := range o.words {
		if name, _, _ := strings.Cut(word, "="); name == "--mem" || strings.HasPrefix(name, "--mem-per-") {
			return true
		}
	}
	return false
}

var cpusPerTask = regexp.MustCompile(`(?:^|\x00)(?:--cpus-per-task[=\x00]|-c\x00?)([1-9]\d{0,3})\b`)

// CPUs returns how many the user asks for each task, if they do.
func (o Options) CPUs(otherwise int) int {
	for _, match := range cpusPerTask.FindAllStringSubmatch(strings.Join(o.words, "\x00"), -1) {
		otherwise, _ = strconv.Atoi(match[1]) // at most four digits
	}
	return otherwise
}
