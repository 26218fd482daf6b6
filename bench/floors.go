package main

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
)

// A floor is a speed target: the least ratio of a peer's time to karat's that a row should reach.
// Most stand beside the rows that they belong to. Those below are of work that no table times.
const (
	// Against math/big in -losers. Both libraries can spend all their time in the same
	// allocation or copy, so neither floor is 1.
	shortCallFloor, longCallFloor = 0.9, 0.95
	shortCallNanoseconds          = 100

	maxStepPercent  = 25   // the rise in Mul's time between neighbouring lengths of -sweep
	maxScratchShare = 5    // a product's scratch and tables over its own size, from 2^20 limbs
	maxPiMegabytes  = 2000 // the peak memory of 10^8 digits of π
)

const safePrimeTableName = "RandSafePrime"

var safePrimeFloors = floors{12, 3}

// A floorList holds the floors of one table's rows, in two columns.
type floorList struct {
	table, peer string
	columns     [2]string
	rows        []floorRow
}

type floorRow struct {
	label string
	least [2]float64 // 0 for no floor
}

// add leaves out a row that has no floor.
func (l *floorList) add(label string, f floors) {
	if f != (floors{}) {
		l.rows = append(l.rows, floorRow{label, [2]float64{f.ifma, f.adx}})
	}
}

// floorLists gathers the floors of every table. It times nothing.
func floorLists() (lists []floorList) {
	families := [2]string{"ifma", "adx"}
	for _, t := range tables() {
		list := floorList{table: t.name, peer: t.peers[0], columns: families}
		for _, r := range t.rows {
			list.add(r.label, r.floors)
		}
		list.add(medianLabel, floors{t.medianFloor, t.medianFloor})
		lists = append(lists, list)
	}

	fresh := floorList{table: freshTableName, peer: gmpName, columns: families}
	for _, r := range freshRows("") {
		fresh.add(r.label, r.floors)
	}
	safePrimes := floorList{table: safePrimeTableName, peer: "OpenSSL", columns: families}
	safePrimes.add("1024 bits", safePrimeFloors)
	arm64 := floorList{table: arm64TableName, peer: gmpName, columns: [2]string{"N1", "V2"}}
	for _, label := range slices.Sorted(maps.Keys(arm64Floors)) {
		arm64.rows = append(arm64.rows, floorRow{label, arm64Floors[label]})
	}
	return append(lists, fresh, safePrimes, arm64)
}

// printFloors prints the floors of the rows that match, and then those that belong to no table.
func printFloors(wantTable, wantRow *regexp.Regexp) {
	fmt.Println("A floor is the least ratio of the peer's time to karat's that a row should reach.")
	fmt.Println("A length with no target of its own has 80% of the lower target on either side of it.")
	for _, list := range floorLists() {
		rows := slices.DeleteFunc(list.rows, func(r floorRow) bool { return !wantRow.MatchString(r.label) })
		if len(rows) == 0 || !wantTable.MatchString(list.table) {
			continue
		}
		fmt.Println()
		printCells(fmt.Sprintf("%s (peer: %s)", list.table, list.peer), list.columns[0], list.columns[1])
		fmt.Println("|---|--:|--:|")
		for _, r := range rows {
			printCells(r.label, fmt.Sprint(r.least[0]), fmt.Sprint(r.least[1]))
		}
	}
	fmt.Printf(`
-arm64   every row reaches math/big's speed
-losers  %g of math/big's speed under %d ns, %g otherwise, and no more allocations
-sweep   Mul's time rises by at most %d%% from one length to the next
-huge    from 2^20 limbs, scratch and tables take at most %d times the product's size
-pi      10^8 digits take at most %d MB
`, shortCallFloor, shortCallNanoseconds, longCallFloor, maxStepPercent, maxScratchShare, maxPiMegabytes)
}
