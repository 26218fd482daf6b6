package leakcheck

import (
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"
)

func (d *digest) add(x uint64) { *d = (*d<<23 | *d>>41 ^ digest(x)) * 0x9e3779b97f4a7c15 }

// traceChild runs this program again, and returns a trace of each piece of its work.
// It returns nil if Go's scheduler got into one of them.
func traceChild(t *testing.T, code *disassembly, environment ...string) (traces []trace) {
	runtime.LockOSThread() // the tracer is a thread
	defer runtime.UnlockOSThread()
	defer shareOneCPU(t)()
	child := exec.Command(code.program)
	child.Env, child.Stdout, child.Stderr = environment, os.Stdout, os.Stderr
	child.SysProcAttr = &syscall.SysProcAttr{Ptrace: true, Setpgid: true, Pdeathsig: syscall.SIGKILL} // its stops concern no shell
	require.NoError(t, child.Start())
	pid, disturbed := child.Process.Pid, false
	defer func() { _ = child.Process.Kill() }()
	wait := func() (status unix.WaitStatus) {
		for {
			if _, err := unix.Wait4(pid, &status, 0, nil); err != unix.EINTR { //nolint:errorlint // a bare Errno
				require.NoError(t, err)
				return status
			}
		}
	}
	status := wait()
	for ; !status.Exited(); status = wait() {
		require.True(t, status.Stopped(), "the child died")
		if status.StopSignal() == unix.SIGSTOP {
			require.NoError(t, unix.PtraceCont(pid, int(unix.SIGSTOP)))
			wait()
			next, interrupted := stepToMarker(t, pid, code, wait)
			traces, disturbed = append(traces, next), disturbed || interrupted
			require.NoError(t, unix.Kill(pid, unix.SIGCONT))
		}
		require.NoError(t, unix.PtraceCont(pid, 0))
	}
	require.Zero(t, status.ExitStatus())
	if disturbed {
		return nil
	}
	return traces
}

// shareOneCPU pins this thread, and so its child, which makes each step several times
// quicker. It waits for a CPU that no other tracer has, and returns the function that
// gives it back.
func shareOneCPU(t *testing.T) func() {
	var allowed, one unix.CPUSet
	require.NoError(t, unix.SchedGetaffinity(0, &allowed))
	cpu := <-freeCPUs()
	one.Set(cpu)
	require.NoError(t, unix.SchedSetaffinity(0, &one))
	return func() {
		freeCPUs() <- cpu
		require.NoError(t, unix.SchedSetaffinity(0, &allowed))
	}
}

var freeCPUs = sync.OnceValue(func() chan int {
	var allowed unix.CPUSet
	if err := unix.SchedGetaffinity(0, &allowed); err != nil {
		panic(err)
	}
	free := make(chan int, allowed.Count())
	for cpu := 0; len(free) < cap(free); cpu++ {
		if allowed.IsSet(cpu) {
			free <- cpu
		}
	}
	return free
})

func stepToMarker(t *testing.T, pid int, code *disassembly, wait func() unix.WaitStatus) (sum trace, interrupted bool) {
	var registers unix.PtraceRegs
	for {
		require.NoError(t, unix.PtraceSingleStep(pid))
		require.Equal(t, unix.SIGTRAP, wait().StopSignal())
		require.NoError(t, unix.PtraceGetRegs(pid, &registers))
		if registers.Orig_rax == endMarker {
			return sum, interrupted
		}
		at := code.at(t, registers.Rip)
		if at.function == "runtime.futexsleep" { // the other threads are stopped, so none would wake it
			return sum, true
		}
		interrupted = interrupted || at.yields
		if at.watched {
			code.reached[at.function] = true
			sum.steps++
			sum.path.add(registers.Rip)
			for _, index := range at.registers {
				sum.operands.add(valueOf(&registers, index))
			}
		}
	}
}

// registerNames lacks the prefix that gives a register's width.
var registerNames = strings.Fields("ax bx cx dx si di bp sp 8 9 10 11 12 13 14 15")

func valueOf(r *unix.PtraceRegs, index int) uint64 {
	return [...]uint64{r.Rax, r.Rbx, r.Rcx, r.Rdx, r.Rsi, r.Rdi, r.Rbp, r.Rsp, r.R8, r.R9, r.R10, r.R11, r.R12, r.R13, r.R14, r.R15}[index]
}

// An instruction is what the stepper needs to know of one.
type instruction struct {
	function  string
	watched   bool  // it is not the allocator's, whose path depends on its history
	yields    bool  // it is on the way to the scheduler
	registers []int // in registerNames
}

// A disassembly reads this program with objdump, a little at a time. Go's own
// disassembler knows no vector instructions. Without objdump only paths are compared.
type disassembly struct {
	program   string
	available bool
	known     map[uint64]instruction
	reached   map[string]bool // the functions that have run
}

func newDisassembly(t *testing.T) *disassembly {
	program, err := os.Executable()
	require.NoError(t, err)
	if _, err = exec.LookPath("objdump"); err != nil {
		t.Log("no objdump, so addresses and divisions are not compared")
	}
	return &disassembly{program, err == nil, map[uint64]instruction{}, map[string]bool{}}
}

var (
	listingLine  = regexp.MustCompile(`(?m)^ *([0-9a-f]+):\t([^#<\n]*)`)
	addressPart  = regexp.MustCompile(`\(.*\)`)
	registerName = regexp.MustCompile(`%[re]([abcd]x|[sd]i|[bs]p|\d+)`)
)

func (d *disassembly) at(t *testing.T, pc uint64) instruction {
	if known, found := d.known[pc]; found {
		return known
	}
	if runtime.FuncForPC(uintptr(pc)) == nil {
		return instruction{} // the C library, through which the allocator asks for memory
	}
	if !d.available {
		d.known[pc] = describe(pc, "")
		return d.known[pc]
	}
	listing, err := exec.Command("objdump", "-d", "--no-show-raw-insn", d.program,
		fmt.Sprint("--start-address=", pc), fmt.Sprint("--stop-address=", pc+8192)).Output()
	require.NoError(t, err)
	for _, line := range listingLine.FindAllStringSubmatch(string(listing), -1) {
		address, err := strconv.ParseUint(line[1], 16, 64)
		require.NoError(t, err)
		if address < pc+8192-16 && runtime.FuncForPC(uintptr(address)) != nil { // the last one may be cut short
			d.known[address] = describe(address, line[2])
		}
	}
	require.Contains(t, d.known, pc)
	return d.known[pc]
}

func describe(pc uint64, text string) (i instruction) {
	name := runtime.FuncForPC(runtime.FuncForPC(uintptr(pc)).Entry()).Name()
	i.function, i.watched, i.yields = name, !inRuntime(name) || touchesData.MatchString(name), yields(name)
	switch {
	case strings.HasPrefix(text, "div"), strings.HasPrefix(text, "idiv"):
		text += " %rax %rdx"
	case strings.HasPrefix(text, "lea"), strings.Contains(text, "nop"):
		text = ""
	default:
		text = addressPart.FindString(text)
	}
	for _, match := range registerName.FindAllStringSubmatch(text, -1) {
		i.registers = append(i.registers, slices.Index(registerNames, match[1]))
	}
	return i
}
