package selftest

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/karat/karat"
	"github.com/karat/karat/internal/command/operands"
	"github.com/karat/karat/internal/core/family"
)

// A runner makes the operands of one area, and takes each check through the families.
type runner struct {
	operands.Source
	Effort
	report   *report
	families []family.Family

	variables [4]karat.Int // the operands, and last a receiver, with the limbs of earlier checks in them
}

// numbers are the operands or the results of an operation. A truth value is 0 or 1.
type numbers = []*big.Int

// An outcome is what a family made of a check.
type outcome struct {
	family  family.Family
	results numbers
	panic   error
}

func (o outcome) is(want numbers) bool {
	return o.panic == nil && slices.EqualFunc(o.results, want, func(x, y *big.Int) bool { return x.Cmp(y) == 0 })
}

// compare is one check. It calls compute with each family switched on, and reports those that do not return want.
func (r *runner) compare(name string, x, want numbers, compute func(f family.Family) numbers) {
	var room [family.IFMA + 1]outcome
	outcomes := room[:len(r.families)]
	for i, f := range r.families {
		o := &outcomes[i]
		o.family = f
		use(f)
		o.panic = recovered(func() { o.results = compute(f) })
	}
	use(family.Generic) // under the overlay, math/big runs on this karat too
	r.report.record(name, x, want, outcomes)
}

// recovered calls do, and returns its panic as an error.
func recovered(do func()) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%v", cause)
		}
	}()
	do()
	return nil
}

// An operation is one call of karat's public API, with the same in math/big.
type operation struct {
	name     string
	byOracle func(x numbers) numbers
	byKarat  func(z *karat.Int, x []karat.Int) numbers // z may be one of x
}

// check compares an operation on up to three operands with math/big's.
func (r *runner) check(op operation, x ...*big.Int) { r.checkKnown(op, op.byOracle(x), x...) }

// checkKnown is check, for results that math/big has found by a quicker way. The receiver is new, or
// used and roomy, or one of the operands: each takes its own path to the kernels.
func (r *runner) checkKnown(op operation, want numbers, x ...*big.Int) {
	const isNew, isOperand = 0, 1
	receiver, operand := r.IntN(4), r.IntN(len(x))
	r.compare(op.name, x, want, func(family.Family) numbers {
		for i := range x {
			r.variables[i].SetBig(x[i])
		}
		z := &r.variables[len(r.variables)-1]
		switch receiver {
		case isNew:
			z = new(karat.Int)
		case isOperand:
			z = &r.variables[operand]
		default:
			z.Not(z.SetBig(want[0])) // so that no result is left from the family before
			z.Lsh(z, 67)
		}
		return op.byKarat(z, r.variables[:len(x)])
	})
}

// in does some checks in just the given families, of those that the CPU has.
func (r *runner) in(checks func(), families ...family.Family) {
	all := r.families
	defer func() { r.families = all }()
	r.families = slices.DeleteFunc(slices.Clone(all), func(f family.Family) bool { return !slices.Contains(families, f) })
	if len(r.families) > 0 {
		checks()
	}
}

// inFamily does some checks that are meant for one family. The generic one joins in where it is quick enough.
func (r *runner) inFamily(f family.Family, withGeneric bool, checks func()) {
	if withGeneric {
		r.in(checks, family.Generic, f)
	} else {
		r.in(checks, f)
	}
}

// rounds returns how many operands to try, of so many at full effort.
func (e Effort) rounds(full int) int { return max(full/e.thinning, 1) }

// upTo returns the lengths from first to last that the effort allows.
func (e Effort) upTo(first, last int) (lengths []int) {
	for n := max(first, 1); n <= min(last, e.longest); n++ {
		lengths = append(lengths, n)
	}
	return lengths
}

// around returns the lengths within a distance of each limit that the effort allows.
func (e Effort) around(distance int, limits ...int) (lengths []int) {
	for _, n := range limits {
		lengths = append(lengths, e.upTo(n-distance, n+distance)...)
	}
	return lengths
}

// at returns those of the lengths that the effort allows.
func (e Effort) at(lengths ...int) []int { return e.around(0, lengths...) }

// bigs converts karat's results.
func bigs(results ...*karat.Int) numbers {
	converted := make(numbers, len(results))
	for i, z := range results {
		converted[i] = z.Big()
	}
	return converted
}

func truth(is bool) *big.Int {
	if is {
		return big.NewInt(1)
	}
	return new(big.Int)
}

// binary makes an operation of a method that both libraries have.
func binary(name string, byOracle func(z, x, y *big.Int) *big.Int, byKarat func(z, x, y *karat.Int) *karat.Int) operation {
	return operation{name,
		func(x numbers) numbers { return numbers{byOracle(new(big.Int), x[0], x[1])} },
		func(z *karat.Int, x []karat.Int) numbers { return bigs(byKarat(z, &x[0], &x[1])) },
	}
}
