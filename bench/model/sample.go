package model

import (
	"cmp"
	"encoding/binary"
	"io"
	"slices"
)

// A word is one instruction.
type word uint32

const wordSize = 4

// callsOrReturns is true of BL, of branches to a register, and of system calls.
func (w word) callsOrReturns() bool { return w>>26 == 0x25 || w>>25 == 0x6b || w>>24 == 0xd4 }

func (w word) multiplies() bool { return w>>24&0x1f == 0x1b }

func (w word) isVectorOrFloat() bool { return w>>25&7 == 7 }

// A Sampler chooses the instructions that stand for a trace. A short trace stands for itself.
type Sampler func(trace *io.SectionReader) ([]word, error)

// Evenly takes 40 windows of 1,500 instructions, at even steps.
func Evenly(trace *io.SectionReader) ([]word, error) {
	const windows, width = 40, 1500
	length := trace.Size() / wordSize
	if length <= windows*width {
		return read(trace, length, 0)
	}
	starts := make([]int64, windows)
	for i := range starts {
		starts[i] = int64(i) * ((length - width) / (windows - 1))
	}
	return read(trace, width, starts...)
}

// ByMix takes a fifth as much as Evenly. To keep the proportions of the trace's loops, it
// ranks windows by their counts of multiplications and of vector instructions, and takes
// even steps through the ranks.
func ByMix(trace *io.SectionReader) ([]word, error) {
	const windows, width, mostRanked = 48, 250, 6000
	length := trace.Size() / wordSize
	if length <= windows*width {
		return read(trace, length, 0)
	}
	type window struct {
		start               int64
		multiplies, vectors int
	}
	ranked := make([]window, min(length/width, mostRanked))
	for i := range ranked {
		ranked[i].start = int64(i) * (length - width) / int64(len(ranked)-1)
		words, err := read(trace, width, ranked[i].start)
		if err != nil {
			return nil, err
		}
		for _, w := range words {
			if w.multiplies() {
				ranked[i].multiplies++
			} else if w.isVectorOrFloat() {
				ranked[i].vectors++
			}
		}
	}
	slices.SortStableFunc(ranked, func(a, b window) int {
		return cmp.Or(cmp.Compare(a.multiplies, b.multiplies), cmp.Compare(a.vectors, b.vectors))
	})
	starts := make([]int64, windows)
	for i := range starts {
		starts[i] = ranked[(2*i+1)*len(ranked)/(2*windows)].start
	}
	slices.Sort(starts)
	return read(trace, width, starts...)
}

// read joins the windows of one width that begin at the starts.
func read(trace io.ReaderAt, width int64, starts ...int64) ([]word, error) {
	words, window := make([]word, 0, width*int64(len(starts))), make([]byte, width*wordSize)
	for _, start := range starts {
		if _, err := trace.ReadAt(window, start*wordSize); err != nil {
			return nil, err
		}
		for b := range slices.Chunk(window, wordSize) {
			words = append(words, word(binary.LittleEndian.Uint32(b)))
		}
	}
	return words, nil
}
