package main

import (
	"cmp"
	"fmt"
	"reflect"
	"runtime"
	"strings"

	"github.com/karat/karat"
	"github.com/karat/karat/internal/command/source"
	"github.com/karat/karat/internal/core/family"
	"github.com/karat/karat/internal/core/options"
	"github.com/karat/karat/internal/core/tuning"
)

func info(c *console, _ []operand) error {
	var b strings.Builder
	fmt.Fprintf(&b, "version: %s, built with %s for %s/%s\n", source.Identity(), runtime.Version(), runtime.GOOS, runtime.GOARCH)
	fmt.Fprintf(&b, "kernels: %s\nthreads: %d\n", karat.Kernels(), cmp.Or(options.AtStartUp.Threads, runtime.GOMAXPROCS(0)))
	b.WriteString("thresholds, in limbs of 64 bits:\n")
	thresholds := reflect.ValueOf(tuning.Of[family.Best()])
	for i := range thresholds.NumField() {
		if limbs := thresholds.Field(i).Int(); limbs != 0 && limbs != tuning.Never {
			fmt.Fprintf(&b, "  %-15s%5d\n", thresholds.Type().Field(i).Name, limbs)
		}
	}
	return c.print(b.String())
}
