//go:build !(darwin || dragonfly || freebsd || linux || netbsd || openbsd || windows)

package goroot

import (
	"errors"
	"os"
)

func lockFile(*os.File) error { return errors.ErrUnsupported }
