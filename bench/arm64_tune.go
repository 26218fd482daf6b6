package main

import (
	"errors"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/karat/karat/bench/model"
)

// tuneARM64 runs the root package's tuner under qemu, and prints its entry for tuning.Of.
// In place of a clock, the tuner asks after each stretch for its price, which is the
// geometric mean of the models' cycles.
func tuneARM64() (err error) {
	if err := model.Require(); err != nil {
		return err
	}
	recorder, err := model.NewRecorder()
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, recorder.Close()) }()
	if err := goForARM64([]string{"CGO_ENABLED=0"}, "test", "-c", "-vet=off", "-o", recorder.Program(), "github.com/karat/karat"); err != nil {
		return err
	}
	return recorder.Run([]string{"-test.run=^TestTune$/arm64", "-tune", "-priced"}, func(line string, input io.Writer) error {
		if line != "price?" {
			if strings.TrimSpace(line) != "PASS" {
				fmt.Println(line)
			}
			return nil
		}
		cycles, err := recorder.PriceNext(model.ByMix)
		if err != nil {
			return err
		}
		mean := 1.0
		for _, c := range cycles {
			mean *= math.Pow(float64(c), 1/float64(len(cycles)))
		}
		_, err = fmt.Fprintln(input, mean)
		return err
	})
}
