package numeral

// A ShortDecimal is ±Digits·10^Exponent, with Digits > 0. Prices and most literals are such numbers.
type ShortDecimal struct {
	Negative bool
	Digits   uint64
	Exponent int
}

// MaxLimbPowerOfFive is the last n for which 5^n fits in a limb.
const MaxLimbPowerOfFive = 27

// ReadShortDecimal reads a sign, up to 19 digits with a point, and an exponent of up to two digits
// after e. The sign, point and exponent are optional. It reports false for any other text, valid or
// not, and also for 0 and for a number whose Exponent would pass ±MaxLimbPowerOfFive.
func ReadShortDecimal(s string) (d ShortDecimal, ok bool) {
	d.Negative, s = cutSign(s)
	count, point := 0, -1
	for ; s != ""; s = s[1:] {
		if digit := s[0] - '0'; digit < 10 && count < DecimalChunkDigits {
			d.Digits, count = 10*d.Digits+uint64(digit), count+1
		} else if s[0] == '.' && point < 0 {
			point = count
		} else {
			break
		}
	}
	if s != "" {
		negative, digits := cutSign(s[1:])
		if s[0]|0x20 != 'e' || digits == "" || len(digits) > 2 {
			return d, false
		}
		for _, c := range []byte(digits) {
			if c-'0' >= 10 {
				return d, false
			}
			d.Exponent = 10*d.Exponent + int(c-'0')
		}
		if negative {
			d.Exponent = -d.Exponent
		}
	}
	if point >= 0 {
		d.Exponent -= count - point
	}
	return d, d.Digits != 0 && max(d.Exponent, -d.Exponent) <= MaxLimbPowerOfFive
}

func cutSign(s string) (negative bool, rest string) {
	if s != "" && (s[0] == '-' || s[0] == '+') {
		return s[0] == '-', s[1:]
	}
	return false, s
}
