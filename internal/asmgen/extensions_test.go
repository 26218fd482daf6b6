package main

import (
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

var (
	// Only AVX-512's encoding reaches these registers, or broadcasts an operand from memory.
	avx512Operand = regexp.MustCompile(`\b([XY](1[6-9]|2\d|3[01])|Z\d+|K[0-7])\b|\.BCST\b`)
	avx512Listed  = regexp.MustCompile(`// Requires: .*AVX512`)
	generatedCode = regexp.MustCompile(`^// Code generated `)
)

// When avo runs out of vector registers it goes on to Y16, and still lists only AVX2. Such a
// kernel passes every test on a CPU with AVX-512, whichever family is chosen, and stops any other.
func TestOnlyIFMAKernelsNeedAVX512(t *testing.T) {
	files := 0
	err := filepath.WalkDir("../..", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, "_amd64.s") || strings.HasSuffix(path, "ifma_amd64.s") {
			return err
		}
		code, err := os.ReadFile(path)
		if !generatedCode.Match(code) {
			return err
		}
		files++
		for i, line := range strings.Split(string(code), "\n") {
			if instruction, _, _ := strings.Cut(line, "//"); avx512Operand.MatchString(instruction) || avx512Listed.MatchString(line) {
				t.Errorf("%s:%d needs AVX-512: %s", path, i+1, line)
			}
		}
		return err
	})
	if err != nil || files == 0 {
		t.Fatalf("%d generated files: %v", files, err)
	}
}
