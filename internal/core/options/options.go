// Package options reads KARAT_OPTIONS, the environment variable that sets karat's threads
// and huge pages. It serves programs that have no import through which to call karat:
//
//	KARAT_OPTIONS=threads=4,hugepages=off
package options

import (
	"fmt"
	"os"
	"strconv"
	"strings"
)

const variable = "KARAT_OPTIONS"

// Options are the settings of a process. The zero value is the default.
type Options struct {
	Threads     int // the first limit, as for karat.SetMaxThreads
	NoHugePages bool
}

// AtStartUp holds the options that the process began with. It may clear its environment later.
var AtStartUp = read()

// read reports mistakes on standard error, since there is no caller to return them to.
func read() Options {
	o, ignored := parse(os.Getenv(variable))
	for _, setting := range ignored {
		_, _ = fmt.Fprintf(os.Stderr, "karat: %s: ignoring %q: the options are threads=N and hugepages=on or off, with commas between\n",
			variable, setting)
	}
	return o
}

// parse returns the options, and the settings that it cannot read. The last of a name wins.
func parse(text string) (o Options, ignored []string) {
	for setting := range strings.SplitSeq(text, ",") {
		name, value, _ := strings.Cut(setting, "=")
		name, value = strings.TrimSpace(name), strings.TrimSpace(value)
		count, err := strconv.ParseUint(value, 10, 31)
		switch {
		case name == "threads" && err == nil:
			o.Threads = int(count)
		case name == "hugepages" && (value == "on" || value == "off"):
			o.NoHugePages = value == "off"
		case strings.TrimSpace(setting) != "":
			ignored = append(ignored, setting)
		}
	}
	return o, ignored
}
