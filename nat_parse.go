package karat

// SetString sets z to the number in s and returns z and true. If s is not wholly
// a number, or is negative or too large, it returns nil and false and leaves z
// unchanged.
//
// The base is 0, or 2 to 62; another panics. Up to base 36 the case of a letter
// does not matter. Above it, A to Z follow z. With base 0 a prefix chooses: 0b
// for 2, 0 or 0o for 8, 0x for 16, and none for 10. An underscore may then stand
// between two digits or after the prefix.
func (z *Nat) SetString(s string, base int) (*Nat, bool) {
	if z.parse(s, base).failed() {
		return nil, false
	}
	return z, true
}

// UnmarshalText is SetString with base 0. It implements
// encoding.TextUnmarshaler.
func (z *Nat) UnmarshalText(text []byte) error {
	s := frozenString(text) // an error quotes a copy
	return z.parse(s, 0).asError(s)
}

func (z *Nat) parse(s string, base int) textFault {
	n, fault := readNumeral(s, base)
	switch {
	case fault.failed():
		return fault
	case n.negative && n.digits != "":
		return textFault{kind: negativeNat}
	}
	return z.setNumeral(n)
}

// setNumeral sets z to the magnitude of n, if it is within the limit.
func (z *Nat) setNumeral(n numeral) textFault {
	r, digits := n.radix, n.digits
	if digits == "" {
		z.setZero()
		return textFault{}
	}
	if surelyFits(float64(len(digits)) * r.digitBits) {
		z.setDigits(r, digits)
		return textFault{}
	}
	lead := digits[:min(len(digits), r.chunkDigits)]
	if surelyTooLarge(log2([]uint64{r.chunkOf(lead)}) + float64(len(digits)-len(lead))*r.digitBits) {
		return textFault{kind: overLimit}
	}
	var aside Nat
	if aside.setDigits(r, digits); bitLen(aside.limbs) > maxBits {
		return textFault{kind: overLimit}
	}
	z.limbs = aside.limbs
	return textFault{}
}

// setDigits sets z from digits that are valid in the base.
func (z *Nat) setDigits(r *radix, digits string) {
	if r.shift() != 0 {
		z.setBitFields(r, digits)
		return
	}
	if len(digits) <= r.chunkDigits {
		z.SetUint64(r.chunkOf(digits))
		return
	}
	limbs := z.room((len(digits) + r.chunkDigits - 1) / r.chunkDigits)
	rest := limbs
	if r.base == 10 {
		rest, digits = readDecimalChunks(limbs, digits)
	}
	for i := range rest {
		start := max(len(digits)-r.chunkDigits, 0)
		rest[i], digits = r.chunkOf(digits[start:]), digits[:start]
	}
	var w workspace
	r.fromChunks(limbs, &w)
	w.close()
	z.limbs = trim(limbs)
}

// setBitFields is setDigits for a base that is a power of two.
func (z *Nat) setBitFields(r *radix, digits string) {
	width, values := r.shift(), r.values()
	limbs := z.room(limbsFor(uint64(len(digits)) * uint64(width)))[:0]
	var pending uint64
	var held uint
	for i := len(digits) - 1; i >= 0; i-- {
		digit := uint64(values[digits[i]])
		pending |= digit << (held & 63)
		if held += width; held >= 64 {
			held -= 64
			limbs, pending = append(limbs, pending), digit>>((width-held)&63)
		}
	}
	if held > 0 {
		limbs = append(limbs, pending)
	}
	z.limbs = trim(limbs)
}

// chunkOf returns the value of at most chunkDigits valid digits.
func (r *radix) chunkOf(digits string) (chunk uint64) {
	for ; r.base == 10 && len(digits) >= 8; digits = digits[8:] {
		chunk = chunk*1e8 + valueOfEight(eightBytes(digits))
	}
	values := r.values()
	for i := range len(digits) {
		chunk = chunk*r.base + uint64(values[digits[i]])
	}
	return chunk
}
