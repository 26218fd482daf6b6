package main

import (
	"bufio"
	"encoding/binary"
	"errors"
	"io"
	"unicode/utf16"
	"unicode/utf8"
)

const byteOrderMark = '\ufeff'

// decode returns the characters of a text in UTF-8 or UTF-16. As in bufio, what is
// not valid comes as utf8.RuneError with size 1.
//
// A text is UTF-16 if its first two bytes are then a byte-order mark, a minus sign or
// a character of Latin-1. No number in UTF-8 starts with such a pair.
func decode(r io.Reader) io.RuneReader {
	bytes := bufio.NewReaderSize(r, 1<<16)
	start, err := bytes.Peek(2)
	if err != nil {
		// Peek has taken the error, and a terminal gives its end of input only once.
		return bufio.NewReader(&endedReader{start, err})
	}
	for _, order := range []binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
		if first := order.Uint16(start); first < 0x100 || first == byteOrderMark || first == minusSign {
			return utf16Reader{bytes, order}
		}
	}
	return bytes
}

// An endedReader gives the rest of a text, and then the error that ended it.
type endedReader struct {
	rest []byte
	err  error
}

func (r *endedReader) Read(p []byte) (int, error) {
	if len(r.rest) == 0 {
		return 0, r.err
	}
	n := copy(p, r.rest)
	r.rest = r.rest[n:]
	return n, nil
}

type utf16Reader struct {
	bytes *bufio.Reader
	order binary.ByteOrder
}

func (r utf16Reader) ReadRune() (char rune, size int, err error) {
	if char, size, err = r.readUnit(); utf16.IsSurrogate(char) {
		low, _, _ := r.readUnit() // a failure gives no surrogate, and so no character
		if char = utf16.DecodeRune(char, low); char == utf8.RuneError {
			size = 1
		}
	}
	return char, size, err
}

func (r utf16Reader) readUnit() (unit rune, size int, err error) {
	pair, err := r.bytes.Peek(2)
	if len(pair) == 2 {
		unit = rune(r.order.Uint16(pair))
	} else if len(pair) == 1 && errors.Is(err, io.EOF) {
		unit, err = utf8.RuneError, nil
	}
	size, _ = r.bytes.Discard(len(pair)) // they are in the buffer
	return unit, size, err
}
