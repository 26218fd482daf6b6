//go:build ignore

// "karat go" adds this file to math/big, which then imports package hooks as karat.

package big

import "unsafe"

const karatMaxWords, karatMaxRatWords = karat.MaxWords, karat.MaxRatWords

// karatKeptMark makes the linker keep the mark in every program that has math/big.
var karatKeptMark string

func init() { karatKeptMark = karatMark }

// karatPass returns x as karat's math/big sees it. That is an unpatched copy of this package,
// so its Int has the same layout. Escape analysis follows the cast.
func karatPass(x *Int) *karat.Int { return (*karat.Int)(unsafe.Pointer(x)) }

func karatPassRat(x *Rat) *karat.Rat       { return (*karat.Rat)(unsafe.Pointer(x)) }
func karatPassFloat(x *Float) *karat.Float { return (*karat.Float)(unsafe.Pointer(x)) }

func karatPassText(s string) string { return s }
