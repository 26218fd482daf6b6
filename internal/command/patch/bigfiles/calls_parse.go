//go:build ignore

// Both routes add this file to math/big. It takes numerals to karat, and gives each result
// the capacity that math/big's scan would, since Int.Divide's answer can depend on that.

package big

import (
	"math/bits"
	"strings"
	"unsafe"
)

// karatSetString sets z from s, and reports whether it did. It leaves invalid input to math/big, so
// that a failure has the same effect on z.
func karatSetString(z *Int, s string, base int) bool {
	if base != 0 && (base < 2 || base > MaxBase) {
		return false
	}
	radix, count := karatCountDigits(s, base)
	perWord, isPacked := karatDigitsPerWord(radix)
	if uint64(count) <= uint64(cap(z.abs))*uint64(perWord) { // neither library outgrows z
		_, ok := karat.SetString(karatPass(z), karatPassText(s), base)
		return ok
	}

	// The capacity depends on the value, so that goes to scratch first.
	var short [16]Word
	value, words := Int{abs: short[:0]}, (count-1)/perWord+1
	if words > len(short) {
		stk := getStack()
		defer stk.free()
		value.abs = stk.nat(words)[:0]
	}
	if _, ok := karat.SetString(karatPass(karatHide(&value)), karatPassText(s), base); !ok {
		return false
	}
	if isPacked {
		z.abs = karatRoomByAppend(z.abs, words).set(value.abs)
	} else {
		z.abs = karatRoomByHorner(z.abs, value.abs, pow(Word(radix), count-(words-1)*perWord)).set(value.abs)
	}
	z.neg = value.neg
	return true
}

func karatUnmarshalText(z *Int, text []byte) bool {
	return karatSetString(z, unsafe.String(unsafe.SliceData(text), len(text)), 0)
}

// karatExtend appends to z the digits, of one word each, that the patched scan has collected.
func karatExtend(z nat, digits []uint, base Word) nat {
	if len(z)+len(digits) > karatMaxWords {
		for _, digit := range digits {
			z = z.mulAddWW(z, base, Word(digit))
		}
		return z
	}
	value := Int{abs: z}
	karat.Extend(karatPass(karatHide(&value)), digits, uint(base))
	return karatRoomByHorner(z, value.abs, base).set(value.abs)
}

// karatCountDigits returns the radix of a numeral that is not empty, and the count of digits
// after its sign and prefix. They mean nothing if it is not valid.
func karatCountDigits(s string, base int) (radix, count int) {
	if s[0] == '-' || s[0] == '+' {
		s = s[1:]
	}
	if base != 0 {
		return base, len(s)
	}
	count = len(s) - strings.Count(s, "_")
	if count < 2 || s[0] != '0' {
		return 10, count
	}
	switch s[1] {
	case 'b', 'B':
		return 2, count - 2
	case 'o', 'O':
		return 8, count - 2
	case 'x', 'X':
		return 16, count - 2
	}
	return 8, count - 1
}

// karatDigitsPerWord says how many digits math/big's scan takes at a time, and whether it
// packs them into a word that it appends. Otherwise it takes a step of Horner's rule.
func karatDigitsPerWord(radix int) (count int, isPacked bool) {
	switch radix {
	case 2, 4, 16:
		return _W >> (bits.Len(uint(radix-1)) / 2), true // 1, 2 or 4 bits each
	case 10:
		return _W * 3 / 10, false // 19 or 9, with no loop
	}
	_, count = maxPow(Word(radix))
	return count, false
}

// karatRoomByHorner returns the storage in which Horner's rule, starting in z, ends with x.
// Each step asks for one word more than it starts with. The last multiplies by lastFactor,
// so it starts a word shorter than x just if x's top word is below lastFactor. Storage grows
// from nothing to 1 word, and from there by 5 at a time: the one that it lacks, and 4 spare.
func karatRoomByHorner(z, x nat, lastFactor Word) nat {
	need := len(x)
	if need > 0 && x[need-1] >= lastFactor {
		need++
	}
	if need <= cap(z) {
		return z
	}
	from := max(cap(z), 1)
	return make(nat, 0, from+(need-from+4)/5*5)
}

// karatRoomByAppend returns the storage that z has once it has grown to n words, one append
// at a time. From nothing, append takes 8 bytes and doubles them up to 512 words, so one
// allocation does for those steps.
func karatRoomByAppend(z nat, n int) nat {
	if cap(z) == 0 {
		z = make(nat, 0, max(8/_S, 1<<bits.Len(uint(min(n, 512)-1))))
	}
	for cap(z) < n {
		z = append(z[:cap(z)], 0)
	}
	return z
}
