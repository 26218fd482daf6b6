package launch

import (
	"slices"
	"strings"
)

// A commandLine is as much of the go command's arguments as karat has to understand.
type commandLine struct {
	folder string   // from -C
	verb   string   // such as "build" or "mod"
	rest   []string // all that follows the verb and -C
}

// parseCommandLine finds -C where Go does: as the first flag, before or after the command's words.
func parseCommandLine(arguments []string) (line commandLine) {
	words := 0
	if len(arguments) > 0 && !strings.HasPrefix(arguments[0], "-") {
		words++
		if len(arguments) > 1 && (arguments[0] == "mod" || arguments[0] == "work") && !strings.HasPrefix(arguments[1], "-") {
			words++
		}
	}
	if folder, length := flagAt(arguments[words:], "C"); length > 0 {
		line.folder, arguments = folder, slices.Concat(arguments[:words], arguments[words+length:])
	}
	if len(arguments) > 0 {
		line.verb, line.rest = arguments[0], arguments[1:]
	}
	return line
}

// flagAt returns the value of the flag at the start of the arguments, if it has this name, and how
// many arguments it takes up.
func flagAt(arguments []string, name string) (value string, length int) {
	if len(arguments) == 0 {
		return "", 0
	}
	flag, value, hasValue := strings.Cut(arguments[0], "=")
	switch {
	case flag != "-"+name && flag != "--"+name:
		return "", 0
	case hasValue:
		return value, 1
	case len(arguments) > 1:
		return arguments[1], 2
	}
	return "", 0
}

// goFlags returns how many of the arguments after the verb may be the go command's flags. The
// others belong to a program that it runs.
func (l commandLine) goFlags() int {
	for i := 0; i < len(l.rest); i++ {
		name, isFlag := strings.CutPrefix(l.rest[i], "-")
		switch name = strings.TrimPrefix(name, "-"); {
		case isFlag && (name == "" || name == "args"):
			return i
		case l.verb != "run" && l.verb != "tool": // the others take flags after packages, or run nothing
		case !isFlag:
			return i
		case !strings.Contains(name, "=") && !slices.Contains(switches, name):
			i++
		}
	}
	return len(l.rest)
}

// switches are the build flags that take no value.
var switches = strings.Fields("a asan buildvcs cover json linkshared modcacherw msan n race trimpath v work x")

func (l commandLine) changesSettings() bool {
	return l.verb == "env" && slices.ContainsFunc(l.rest, func(argument string) bool {
		return slices.Contains([]string{"-w", "--w", "-u", "--u"}, argument)
	})
}

// onlyEditsModules reports whether the command compiles nothing. These are the ones that switch
// toolchains midway, when they meet a module that needs a newer Go, and they are free to.
func (l commandLine) onlyEditsModules() bool {
	return l.verb == "get" || l.verb == "mod" || l.verb == "work"
}

// mayNameAVersion reports whether there may be a package@version, whose go.mod can ask for a newer Go.
func (l commandLine) mayNameAVersion() bool {
	return (l.verb == "install" || l.verb == "run") &&
		slices.ContainsFunc(l.rest, func(argument string) bool { return strings.Contains(argument, "@") })
}
