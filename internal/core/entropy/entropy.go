// Package entropy reads random bytes from a caller's reader.
package entropy

import "io"

// maxEmptyReads is how many reads in a row may return no byte and no error. bufio allows 100.
const maxEmptyReads = 1 << 16

// Read is io.ReadFull, but it ends for any reader that returns: one that goes on giving neither
// bytes nor an error fails with io.ErrNoProgress. It does not look at the bytes.
func Read(random io.Reader, buf []byte) error {
	for filled, empty := 0, 0; filled < len(buf); {
		n, err := random.Read(buf[filled:])
		switch filled += n; {
		case filled >= len(buf):
		case err == io.EOF && filled > 0:
			return io.ErrUnexpectedEOF
		case err != nil:
			return err
		case n > 0:
			empty = 0
		default:
			if empty++; empty == maxEmptyReads {
				return io.ErrNoProgress
			}
		}
	}
	return nil
}
