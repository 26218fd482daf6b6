package goroot

import (
	"io"
	"os"
	"path/filepath"
	"time"
)

// lock waits until no other process is changing the cache, and says so if that takes a while.
// The system releases the lock of a process that dies.
//
// Some file systems have no locks. Runs at the same time then repeat each other's work, and
// are still safe.
func lock(cache string, notices io.Writer) (unlock func(), isLocked bool) {
	file, err := os.OpenFile(filepath.Join(cache, "lock"), os.O_RDWR|os.O_CREATE, 0o666)
	if err != nil {
		return func() {}, false
	}
	locked := make(chan error)
	go func() { locked <- lockFile(file) }()
	select {
	case err = <-locked:
	case <-time.After(time.Second):
		_, _ = io.WriteString(notices, "karat: waiting for another karat, which is copying or removing a toolchain\n")
		err = <-locked
	}
	return func() { _ = file.Close() }, err == nil
}
