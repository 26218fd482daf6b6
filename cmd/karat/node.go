package main

import (
	"errors"
	"math"

	"github.com/karat/karat"
)

// An operation is a calculation with one result, and a way to estimate that.
type operation struct {
	calculate calculation
	estimate  func(x []estimate) estimate
}

var (
	addition       = operation{add, estimateSum}
	multiplication = operation{multiply, estimateProduct}
	exponentiation = operation{power, estimatePower}
	scaling        = operation{scale, estimateScaled}
)

func identity(x []*karat.Int, _ uint64) ([]*karat.Int, error) { return x, nil }

func negate(x []*karat.Int, _ uint64) ([]*karat.Int, error) {
	return []*karat.Int{x[0].Neg(x[0])}, nil
}

// scale returns x[0]·10^x[1].
func scale(x []*karat.Int, maxBits uint64) ([]*karat.Int, error) {
	if x[0].Sign() == 0 {
		return x[:1], nil
	}
	factor, err := power([]*karat.Int{karat.NewInt(10), x[1]}, maxBits)
	if err != nil {
		return nil, err
	}
	return multiply(append(factor, x[0]), maxBits)
}

// A node is a part of an expression's tree: a numeral, or an operation on one or two
// other nodes. Those with short values are evaluated as they are parsed, and the rest later.
type node struct {
	estimate
	start place
	value *karat.Int // if it is short

	numeral   *numeral
	calculate calculation
	operands  []*node
	maxBits   uint64
	held      int // the most long values held at once in working it out: its Strahler number
}

const (
	shortBits = 1 << 12
	unlimited = math.MaxUint64
)

func newLeaf(n numeral, start place) (*node, error) {
	return (&node{estimate: estimateNear(n.log2(), 1), start: start, numeral: &n}).foldIfShort()
}

// newNode refuses a result that is sure to have more than maxBits bits.
func newNode(op operation, start place, maxBits uint64, operands ...*node) (*node, error) {
	n := &node{start: start, calculate: op.calculate, operands: operands, maxBits: maxBits}
	estimates := make([]estimate, len(operands))
	for i, x := range operands {
		if estimates[i] = x.estimate; i > 0 && x.held == n.held {
			n.held++
		}
		n.held = max(n.held, x.held)
	}
	if n.estimate = op.estimate(estimates); n.low >= float64(maxBits) {
		return nil, start.wrap(errOperandTooLarge)
	}
	return n.foldIfShort()
}

func negated(x *node) (*node, error) {
	return newNode(operation{negate, estimateNegative}, x.start, unlimited, x)
}

// foldIfShort is constant folding, for a short result of short operands. That makes its estimate
// tight, even where terms cancel.
func (n *node) foldIfShort() (*node, error) {
	short := n.high < shortBits
	for _, x := range n.operands {
		short = short && x.value != nil
	}
	if !short {
		return n, nil
	}
	z, err := n.evaluate()
	if err != nil {
		return nil, err
	}
	e := estimateNear(log2(z), z.Sign())
	e.parity = 1 - 2*int(z.Bit(0))
	return &node{estimate: e, start: n.start, value: z}, nil
}

// evaluate can be called once, since a calculation may overwrite its operands.
func (n *node) evaluate() (*karat.Int, error) {
	switch {
	case n.value != nil:
		return n.value, nil
	case n.numeral != nil:
		return n.numeral.value()
	}
	// With the operand that holds more values first, k numerals need only log2(k) + 1
	// at once, however they are nested (Sethi and Ullman).
	x, first := make([]*karat.Int, len(n.operands)), 0
	if last := len(x) - 1; n.operands[last].held > n.operands[0].held {
		first = last
	}
	var err error
	for i := range x {
		i = (first + i) % len(x)
		if x[i], err = n.operands[i].evaluate(); err != nil {
			return nil, err
		}
	}
	results, err := n.calculate.within(x, n.maxBits)
	if errors.Is(err, karat.ErrTooLarge) {
		err = errOperandTooLarge
	}
	if err != nil {
		return nil, n.start.wrap(err)
	}
	return results[0], nil
}

// A chain joins the terms of a sum, or the factors of a product, in a balanced tree.
// Each of k then takes part in about log2(k) operations, where it would take up to k
// from left to right.
type chain struct {
	operation
	maxBits uint64
	length  uint64
	trees   []*node // a tree of 2^k leaves for each bit k that is set in length
}

func (c *chain) push(x *node) (err error) {
	c.trees = append(c.trees, x)
	for carries := c.length; carries%2 == 1 && err == nil; carries /= 2 {
		err = c.joinLastTwo()
	}
	c.length++
	return err
}

func (c *chain) join() (root *node, err error) {
	for len(c.trees) > 1 && err == nil {
		err = c.joinLastTwo()
	}
	return c.trees[0], err
}

func (c *chain) joinLastTwo() (err error) {
	i := len(c.trees) - 2
	c.trees[i], err = newNode(c.operation, c.trees[i].start, c.maxBits, c.trees[i], c.trees[i+1])
	c.trees = c.trees[:i+1]
	return err
}
