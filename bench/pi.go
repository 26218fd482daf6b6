package main

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"time"
)

// reportPi runs examples/pi and the same steps on GMP in turns, for each power of ten from 10^6 digits up to most.
// It gives the medians of up to three runs. GMP's process is this program, whose own 20 MB or so are counted.
func reportPi(most int) (err error) {
	folder, err := os.MkdirTemp("", "karat-bench")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(folder)) }()
	self, err := os.Executable()
	if err != nil {
		return err
	}
	example := filepath.Join(folder, "pi")
	goCommand("build", "-o", example, "github.com/karat/karat/examples/pi")

	printCells("digits, threads", "karat", "peak MB", gmpName, "peak MB", "ratio")
	fmt.Println("|---|--:|--:|--:|--:|--:|")
	for digits := int(1e6); digits <= most; digits *= 10 {
		for threads := 1; threads <= 2; threads++ {
			var times, peaks [2][]float64
			for range min(*roundsFlag, 3) {
				var digests [2]string
				for i, command := range []*exec.Cmd{exec.Command(example, fmt.Sprint(digits)), exec.Command(self, "-child", fmt.Sprint("pi ", digits))} {
					digest, start := sha256.New(), time.Now()
					command.Env, command.Stdout = append(os.Environ(), fmt.Sprint("GOMAXPROCS=", threads)), digest
					if err := command.Run(); err != nil {
						return err
					}
					kibibytes := command.ProcessState.SysUsage().(*syscall.Rusage).Maxrss
					times[i], peaks[i] = append(times[i], float64(time.Since(start))), append(peaks[i], float64(kibibytes)*1024/1e6)
					digests[i] = string(digest.Sum(nil))
				}
				if digests[0] != digests[1] {
					return fmt.Errorf("karat and %s disagree on %d digits of π", gmpName, digits)
				}
			}
			ours, theirs := median(times[0]), median(times[1])
			printCells(fmt.Sprint(digits, ", ", threads), formatTime(ours), fmt.Sprintf("%.0f", median(peaks[0])),
				formatTime(theirs), fmt.Sprintf("%.0f", median(peaks[1])), formatRatio(theirs/ours))
		}
	}
	fmt.Printf("\nkarat's peak for 10^8 digits should be at most %d MB.\n", maxPiMegabytes)
	return nil
}
