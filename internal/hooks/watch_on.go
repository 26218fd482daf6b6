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
	callsMutex sync.Mutex
	calls      = map[string]int64{}
)

// watch counts a call. Whenever the count is a power of two, it adds the hook's name and the
// count to the file that KARAT_HOOK_LOG names.
func watch(name string) {
	callsMutex.Lock()
	defer callsMutex.Unlock()
	calls[name]++
	if n := calls[name]; n&(n-1) == 0 {
		log, err := os.OpenFile(os.Getenv("KARAT_HOOK_LOG"), os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o644)
		if err == nil {
			_, err = fmt.Fprintln(log, name, n)
		}
		if err = errors.Join(err, log.Close()); err != nil {
			panic(err)
		}
	}
}
