//go:build ignore

// The overlay adds this file to math/big, which then calls karat through a table.

package big

import (
	"internal/abi"
	"unsafe"
)

//go:linkname karat github.com/karat/karat/internal/hooks.table
var karat karatTable

func init() { karat.mark = karatMark }

// karatPass hides every variable, since all would escape into a call through the table.
func karatPass(x *Int) *Int { return karatHide(x) }

func karatPassRat(x *Rat) *Rat       { return (*Rat)(abi.NoEscape(unsafe.Pointer(x))) }
func karatPassFloat(x *Float) *Float { return (*Float)(abi.NoEscape(unsafe.Pointer(x))) }

// karatPassText does the same for a numeral.
func karatPassText(s string) string {
	return unsafe.String((*byte)(abi.NoEscape(unsafe.Pointer(unsafe.StringData(s)))), len(s))
}
