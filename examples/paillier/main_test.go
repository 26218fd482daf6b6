package main

import (
	"io"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/karat/karat"
)

func TestSumsDecrypt(t *testing.T) {
	random := rand.NewChaCha8([32]byte{})
	for _, bits := range []int{64, 130, 600} {
		key, err := generateKey(random, bits)
		require.NoError(t, err)
		n, sum, total := new(big.Int).SetBytes(key.n), new(big.Int), key.residue(1)
		require.Equal(t, bits, n.BitLen())
		for _, m := range []*big.Int{new(big.Int), big.NewInt(1), new(big.Int).Sub(n, big.NewInt(1)), new(big.Int).Rsh(n, 1)} {
			c, err := key.encrypt(random, m.Bytes())
			require.NoError(t, err)
			again, err := key.encrypt(random, m.Bytes())
			require.NoError(t, err)
			assert.Zero(t, c.Equal(again))
			assert.Equal(t, m.String(), new(big.Int).SetBytes(key.decrypt(c)).String())
			total = add(total, c)
			assert.Equal(t, sum.Mod(sum.Add(sum, m), n).String(), new(big.Int).SetBytes(key.decrypt(total)).String())
		}
		_, err = key.encrypt(strings.NewReader(""), nil)
		assert.ErrorIs(t, err, io.EOF)
	}
	_, err := newKey(karat.NewInt(13), karat.NewInt(13))
	assert.Error(t, err)
}

func TestTheCommandsSum(t *testing.T) {
	if testing.Short() {
		t.Skip("it makes 2048-bit keys")
	}
	sum, err := encryptedSum([]string{"1200", "34"})
	require.NoError(t, err)
	assert.Equal(t, "1234", sum.String())
	_, err = encryptedSum([]string{"-1"})
	assert.EqualError(t, err, "-1 is not from 0 to 2^2000 − 1")
}
