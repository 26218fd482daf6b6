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

// readOperands returns their values, and adds a note to the console for each that is
// ambiguous. It checks them all before it converts any.
func readOperands(operands []operand, c *console, p *progress, maxBits uint64) (values []*karat.Int, err error) {
	numbers, values := make([]expression, len(operands)), make([]*karat.Int, len(operands))
	for i, o := range operands {
		if o.text == stdinOperand && c.typed {
			p.begin("") // someone is typing there
		} else {
			p.begin("reading " + o.name)
		}
		if numbers[i], err = o.scan(c, limitsFor(maxBits)); err != nil {
			return nil, fmt.Errorf("%v: %w", o, withoutPath(err))
		}
		if doubt := numbers[i].doubt; doubt != "" {
			c.notes = append(c.notes, fmt.Sprintf("%v: %s", o, doubt))
		}
	}
	for i, o := range operands {
		p.begin("converting " + o.name)
		if values[i], err = numbers[i].value(); err != nil {
			return nil, fmt.Errorf("%v: %w", o, err)
		}
	}
	return values, nil
}

// String is how an error names the operand.
func (o operand) String() string {
	if path, isFile := strings.CutPrefix(o.text, "@"); isFile && path != "" {
		return fmt.Sprintf("file %q", path)
	}
	if o.text == stdinOperand {
		return "standard input"
	}
	return fmt.Sprintf("operand %s, %s", o.name, quote(o.text))
}

func (o operand) scan(c *console, maxBits limits) (expression, error) {
	switch path, isFile := strings.CutPrefix(o.text, "@"); {
	case o.text == stdinOperand:
		return scanExpression(decode(c.stdin), maxBits)
	case isFile && path == "":
		return expression{}, errors.New("a file name must follow @")
	case isFile:
		file, err := os.Open(path)
		if err != nil {
			return expression{}, err
		}
		defer func() { _ = file.Close() }() // it is only read
		return scanExpression(decode(file), maxBits)
	}
	n, err := scanExpression(strings.NewReader(o.text), maxBits)
	if err != nil && exists(o.text) {
		err = fmt.Errorf("%w (to read a file, put @ before its name)", err)
	}
	return n, err
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// withoutPath drops the system call and the file name from an error.
func withoutPath(err error) error {
	if pathErr := new(fs.PathError); errors.As(err, &pathErr) {
		return pathErr.Err
	}
	return err
}
