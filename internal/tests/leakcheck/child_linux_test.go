package leakcheck

import (
	"bytes"
	"fmt"
	"os"
	"regexp"
	"runtime"
	"runtime/debug"
	"slices"

	"golang.org/x/sys/unix"

	"github.com/karat/karat"
	"github.com/karat/karat/internal/core/fmamul"
)

// childVariable makes the test program a child to be traced. It names the family.
const childVariable = "KARAT_TRACED_FAMILY"

// The sizes reach both kinds of straight-line code, the general kernels and IFMA,
// and Barrett's reduction. A step takes tens of microseconds, so an operation that is
// the same Go at every size is traced at one.
func tracedSubjects(kernels string) []subject {
	table, index := make([]byte, 256), make([]byte, 1)
	guess, zeros := make([]byte, 200), make([]byte, 200)
	only := func(pattern string, subjects []subject) []subject {
		wanted := regexp.MustCompile(pattern)
		return slices.DeleteFunc(subjects, func(s subject) bool { return !wanted.MatchString(s.name) })
	}
	long := "Mul|Exp,"
	if kernels == "ifma" {
		long += "|Bytes|Add|Equal|ExpBatch|a secret modulus" // these have code of their own for its radix
	}
	var further []subject
	if kernels == "adx" { // powers in doubles
		size := 97
		if !fmamul.ModulusPays(8 * 97) {
			size = 241
		}
		further = slices.Concat(only("Exp,", residueSubjects(size, 1, 1)), only("a secret modulus", residueSubjects(97, 1, 1)))
	}
	// The toolkit is the same Go in every family, so amd64 and adx trace only code of their own.
	if kernels != "amd64" && kernels != "adx" {
		further = slices.Concat(further, toolkitSubjects(9, 1, 4), crtSubjects(4, 1, 1), only("Split", crtSubjects(4, 0, 1)))
	}
	switch kernels {
	case "adx":
		further = slices.Concat(further, laneSubject(62, 4), only("Mul", residueSubjects(8*25, 1, 1)), only("FixedBase.Exp", toolkitSubjects(97, 1, 2)),
			only("Mul", residueSubjects(8*16, 1, 1)), only("CRT.Exp", crtSubjects(128, 1, 8))) // Karatsuba's signs; a pair in lanes
	case "ifma": // lanes of two blocks, and a pair with two moduli
		further = slices.Concat(further, laneSubject(33, 4), only("CRT.Exp", crtSubjects(65, 1, 1)))
	case "arm64":
		// An emulator is quick enough for every length of straight-line code, every
		// partial strip of the blocked kernels, Karatsuba's sizes, and the larger tables.
		for _, limbs := range []int{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 24, 32, 33, 64} {
			further = append(further, only("Mul|Exp,", residueSubjects(8*limbs, 1, 4))...)
		}
		further = slices.Concat(further, residueSubjects(127, 1, 128), only("Exp,", residueSubjects(31, 1, 32)),
			only("Mul|Exp,", residueSubjects(128, 0, 4)), toolkitSubjects(127, 1, 32), toolkitSubjects(32, 0, 32),
			crtSubjects(64, 1, 16), crtSubjects(17, 0, 4), []subject{preempted()})
	}
	return slices.Concat(further, residueSubjects(17, 1, 4), only("Mul|Exp,", residueSubjects(41, 1, 1)),
		only(long, residueSubjects(73, 1, 2)), only("Bytes|Mul|Exp,|Inverse|modulus", residueSubjects(9, 0, 1)), []subject{
			variableExp(17, 4),
			{name: "a secret index", leaks: true, load: func(s secret) { s(index) }, work: func() { table[index[0]]++ }},
			{name: "an early exit", leaks: true, load: func(s secret) { s(guess) }, work: func() { equal = bytes.Equal(guess, zeros) }},
		})
}

// preempted is a control that must pass: it outlasts several turns of the scheduler.
func preempted() subject {
	x := mustModulus(natOf(random(1), 32, 1)).NewResidue()
	b := make([]byte, 32)
	return subject{name: "a long run of sums", load: func(s secret) { s(b); x.SetBytes(b) }, work: func() {
		for range 50_000 {
			x.Add(x, x)
		}
	}}
}

// equal keeps the compiler from dropping a comparison.
var equal bool //nolint:unused // written only

func tracedSecrets() []secret { return []secret{repeated(0), repeated(0xff), random(4)} }

// A piece of work ends with this system call.
const endMarker = unix.SYS_GETPPID

// markStart tells the stepper by SIGSTOP, which also holds the child's other threads
// still. The emulator's plugin takes the end's marker for the start too.
func markStart() {
	if runtime.GOARCH == "amd64" {
		_, _, _ = unix.RawSyscall(unix.SYS_KILL, uintptr(os.Getpid()), uintptr(unix.SIGSTOP), 0)
	} else {
		_, _, _ = unix.RawSyscall(endMarker, 0, 0, 0)
	}
}

// Only the main thread is traced, and init is where a goroutine can claim it.
func init() {
	name := os.Getenv(childVariable)
	if name == "" {
		return
	}
	if karat.Kernels() != name {
		fmt.Println("the child has the kernels", karat.Kernels())
		os.Exit(1)
	}
	debug.SetGCPercent(-1)
	runtime.MemProfileRate = 0 // its samples fall at random, and copy memory
	for _, s := range tracedSubjects(name) {
		s.load(random(5))
		s.work() // grows the stack and fills the pools
		for _, secret := range tracedSecrets() {
			s.load(secret)
			runtime.Gosched() // so that the scheduler has no reason to ask for a turn
			markStart()
			s.work()
			_, _, _ = unix.RawSyscall(endMarker, 0, 0, 0)
		}
	}
	os.Exit(0)
}
