package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"

	"github.com/karat/karat"
)

// An operand is an argument that gives a number: itself, @file, or "-".
type operand struct{ name, text string }

const stdinOperand = "-"

// readOperands returns their values, which have at most about maxBits bits.
func readOperands(operands []operand, c *console, p *progress, maxBits uint64) ([]*karat.Int, error) {
	values := make([]*karat.Int, len(operands))
	for i, o := range operands {
		if o.text == stdinOperand && c.typed {
			p.begin("") // someone is typing there
		} else {
			p.begin("reading " + o.name)
		}
		source, n, err := o.scan(c, maxBits)
		if err == nil {
			p.begin("converting " + o.name)
			values[i], err = n.value()
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", source, withoutPath(err))
		}
	}
	return values, nil
}

// scan also returns how an error should name the operand.
func (o operand) scan(c *console, maxBits uint64) (source string, n numeral, err error) {
	if o.text == stdinOperand {
		n, err = scanNumeral(decode(c.stdin), maxBits)
		return "standard input", n, err
	}
	path, isFile := strings.CutPrefix(o.text, "@")
	if !isFile {
		n, err = scanNumeral(strings.NewReader(o.text), maxBits)
		return fmt.Sprintf("operand %s, %s", o.name, quote(o.text)), n, err
	}
	file, err := os.Open(path)
	if err == nil {
		n, err = scanNumeral(decode(file), maxBits)
		_ = file.Close() // it was only read
	}
	return fmt.Sprintf("file %q", path), n, err
}

// withoutPath drops the system call and the file name from an error.
func withoutPath(err error) error {
	if pathErr := new(fs.PathError); errors.As(err, &pathErr) {
		return pathErr.Err
	}
	return err
}
