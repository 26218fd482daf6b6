package textbook

// Long multiplies as on paper. Row i is x times digit i of y, and the product is
// the sum of the rows, each one place further up.
func (c *Calculator) Long(x, y Digits) (product Digits, rows []Digits) {
	product = make(Digits, len(x)+len(y))
	for i, digit := range y {
		row := make(Digits, len(x)+1)
		for j := range x {
			row[j], row[j+1] = c.step(x[j], digit, row[j])
		}
		if rows = append(rows, row); i == 0 {
			copy(product, row)
		} else {
			c.addTo(product[i:i+len(row)], row) // x times i + 1 digits ends there
		}
	}
	return product, rows
}
