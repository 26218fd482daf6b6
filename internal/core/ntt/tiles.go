package ntt

// The phases of a large transform. The parts of each are independent, and are
// shared among the workers.

func (j *job) tileSize() int { return j.size / j.rowLen * j.tileLen }

// tile returns one of a worker's three buffers.
func (j *job) tile(worker, i int) []uint64 {
	return j.tiles[(3*worker+i)*j.tileSize():][:j.tileSize()]
}

// forwardTile splits and transforms the columns of one tile, for each operand.
func (j *job) forwardTile(worker, part int) {
	t, tile, n := &j.transforms[j.prime], j.tile(worker, 0), j.tileLen
	column, rows := part*n, j.length/j.rowLen
	transform := func(o *operand) {
		inputRows := j.inputLen(o) / j.rowLen
		for row := range inputRows {
			o.load(tile[row*n:][:n], row*j.rowLen+column, j.width, t)
		}
		t.columns(tile, tile[:inputRows*n], 0, rows*n, n)
	}
	transform(&j.x)
	for row := range rows {
		copy(j.residues[j.prime][row*j.rowLen+column:], tile[row*n:][:n])
	}
	if j.task == multiply {
		transform(&j.y)
		for row := range rows {
			copy(j.factorAt(row*j.rowLen+column, n), tile[row*n:])
		}
	}
}

func (j *job) convolveRow(_, row int) {
	place, n := row*j.rowLen, j.rowLen
	j.transforms[j.prime].rows(j.task, j.residues[j.prime][place:][:n], j.factorAt(place, n), n, row)
}

// finishInTiles is the end of run for a tiled job.
func (j *job) finishInTiles() spill {
	j.resetSpills(j.length / j.tileLen)
	j.inParallel(j.rowLen/j.tileLen, (*job).inverseTile)
	return j.addSpills(j.tileLen)
}

// inverseTile finishes one tile's columns for all three primes, and combines
// them while they are in the cache. Each row of the tile is a piece of z.
func (j *job) inverseTile(worker, part int) {
	n := j.tileLen
	column, rows := part*n, j.length/j.rowLen
	var tiles [3][]uint64
	for prime := range tiles {
		tiles[prime] = j.tile(worker, prime)
		for row := range rows {
			copy(tiles[prime][row*n:][:n], j.residues[prime][row*j.rowLen+column:])
		}
		j.transforms[prime].inverseColumns(tiles[prime], rows*n, n)
	}
	for row := range rows {
		place := row*j.rowLen + column
		if skipped := max(j.skip-place, 0); skipped < n {
			from, to := row*n+skipped, (row+1)*n
			j.spills[place/n] = j.combine(place+skipped, tiles[0][from:to], tiles[1][from:to], tiles[2][from:to])
		}
	}
}
