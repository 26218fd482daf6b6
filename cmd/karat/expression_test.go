package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// Fields of a throwaway key, from openssl rsa -text and -modulus.
const (
	opensslPrime1 = `prime1:
    00:eb:04:43:13:39:f0:06:03:37:e5:3d:1b:3e:f8:
    3d:8c:a8:47:1a:e5:91:6d:16:f5:91:73:3d:5b:20:
    62:27:8d
`
	opensslPrime2 = `prime2:
    00:c5:fb:68:54:49:28:a0:8a:e0:1f:a3:64:65:3a:
    0f:d1:f8:02:fe:39:ac:b6:6f:29:3d:d3:4e:c7:a9:
    60:f6:f7
`
	opensslModulus = "B5C11492AB3ED7FC02DDEF8C4720B4DE9D08FAA14FC6DE05B52FDCA98E28CBDAAB77D7C56FFCAB6871FEC27EBF944225A8332080ECA2C208844369907A95A70B"
)

func TestOpenSSLFields(t *testing.T) {
	path := filepath.Join(t.TempDir(), "prime1.txt")
	require.NoError(t, os.WriteFile(path, []byte(opensslPrime1), 0o600))
	want := outcome{stdout: strings.ToLower(opensslModulus) + "\n"}
	assert.Equal(t, want, runWith(opensslPrime2, "mul", "--base=16", "@"+path, "-"))
	assert.Equal(t, want, runWith("", "mul", "--base=16", opensslPrime1, opensslPrime2))
	assertRefusal(t, runWith(opensslPrime1+opensslPrime2, "add", "-", "0"), statusFailure, "several numbers")
	assertRefusal(t, runWith(opensslModulus, "add", "-", "0"), statusFailure, "put 0x before")
}

func TestSignedArguments(t *testing.T) {
	assert.Equal(t, outcome{stdout: "-43989\n"}, runLine("add -2^3 -ab:cd"))
	assertRefusal(t, runLine("add -ff 1"), statusUsage, "start with -0x")
}

func TestFormsUnderMaxBits(t *testing.T) {
	for _, text := range []string{"2^64-1", "18e18", "3^40", "00:ff:ff:ff:ff:ff:ff:ff:ff"} {
		assert.Equal(t, outcome{stdout: "0\n"}, runLine("rem --max-bits 64 "+text+" 1"), text)
	}
	for _, text := range []string{"2^64", "19e18", "3^41", "1^1+0x1" + zeros, "01:00:00:00:00:00:00:00:00", "3^2000000000"} {
		assertRefusal(t, runLine("rem --max-bits 64 "+text+" 1"), statusFailure, "--max-bits")
	}
	// Each would take minutes, if anything were worked out first.
	assertRefusal(t, runLine("add 3^1300000000 1e99999999999"), statusFailure, "operand B")
	assertRefusal(t, runLine("explain 3^1300000000 2"), statusFailure, "too long to explain")
}
