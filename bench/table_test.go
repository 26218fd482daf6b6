package main

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/karat/karat/bench/model"
)

// measure compares the results of all the contenders.
func TestFirstRowOfEachTableAgrees(t *testing.T) {
	*roundsFlag = 1
	for _, table := range tables() {
		got, err := table.measure(table.rows[0])
		require.NoError(t, err)
		assert.Contains(t, got.ratios, table.peers[0], table.name)
	}
}

func TestAWrongResultIsAnError(t *testing.T) {
	answering := func(value int64) contender {
		x := big.NewInt(value)
		return contender{func(n int) {
			for range n {
				x.SetInt64(value)
			}
		}, func() *big.Int { return x }}
	}
	_, err := table{name: "Sums", peers: []string{"a peer"}}.measure(row{
		label: "2 + 2", contenders: func() []contender { return []contender{answering(4), answering(5)} },
	})
	assert.EqualError(t, err, "Sums 2 + 2: karat and a peer disagree")
}

func TestFloorsBetweenColumns(t *testing.T) {
	columns := map[int]floors{8: {1, 1}, 16: {2, 0.5}, 32: {3, 1}}
	assert.Equal(t, floors{2, 0.5}, floorsAt(columns, 16))
	assert.Equal(t, floors{1.6, 0.4}, floorsAt(columns, 20))
	assert.Zero(t, floorsAt(columns, 4))
}

func TestModelledRowsMarkTheirMisses(t *testing.T) {
	assert.Equal(t, []string{"Mul 32", "1.02", "1", "2.00", "1.02", "MISS 1.05", "MISS 0.90"},
		modelledCells("Mul 32", map[string]model.Cycles{"karat": {100, 50}, "GMP": {102, 51}, "math/big": {200, 45}}))
	assert.Equal(t, []string{"Mul 32", "", "", "", "", "", ""}, modelledCells("Mul 32", map[string]model.Cycles{"GMP": {1, 1}}))
}
