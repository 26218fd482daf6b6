//go:build darwin || dragonfly || freebsd || linux || netbsd || openbsd

package goroot

import (
	"errors"
	"os"
	"syscall"
)

func lockFile(file *os.File) error {
	for {
		if err := syscall.Flock(int(file.Fd()), syscall.LOCK_EX); !errors.Is(err, syscall.EINTR) {
			return err
		}
	}
}
