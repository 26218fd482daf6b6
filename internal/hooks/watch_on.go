//go:build karat_watch_hooks

package hooks

import (
	"errors"
	"fmt"
	"os"
	"sync"
)

// This build is for running Go's own tests on karat. Every hook is taken at every size.
const isWatched = true

var (
	calledMutex sync.Mutex
	called      = map[string]bool{}
)

// watch adds a hook's name to the file that KARAT_HOOK_LOG names, at its first call. Later
// calls allocate nothing, since Go's tests count allocations.
func watch(name string) {
	calledMutex.Lock()
	defer calledMutex.Unlock()
	if called[name] {
		return
	}
	called[name] = true
	log, err := os.OpenFile(os.Getenv("KARAT_HOOK_LOG"), os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o644)
	if err == nil {
		_, err = fmt.Fprintln(log, name)
	}
	if err = errors.Join(err, log.Close()); err != nil {
		panic(err)
	}
}
