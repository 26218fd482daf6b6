package floatmode

import (
	"runtime"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/karat/karat/internal/tests/limbtest"
)

// RequireIndependent checks that a call of one kernel gives the same bits in every state, and
// leaves that state as it was. A whole product would not show this: it can be exact although one of
// its kernels rounds in the caller's mode.
//
// call must start from the same operands each time, and return its result in new memory.
func RequireIndependent(t testing.TB, kernel string, call func() []uint64) {
	t.Helper()
	want := call()
	for name, state := range Unusual {
		got, left := callIn(state, call)
		require.Equal(t, state, left, "%s changes the state %q", kernel, name)
		limbtest.RequireEqual(t, want, got, kernel+" in the state "+name)
	}
}

// callIn returns the result of a call in a state, and the state that it left. No other goroutine meets either state.
func callIn(state State, call func() []uint64) (result []uint64, left State) {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	defer Set(Get())
	Set(state)
	result = call()
	return result, Get()
}
