package fixpoint

// An address is a block of an arena, and in its low bits a place within it.
// Rows hold these rather than slices, which are six times as large and would
// have the collector look at every row.
type address uint32

const placeBits = 15

// An arena holds runs of values in blocks that are never grown, and so never copied.
type arena[T Node | float64] struct {
	blocks [][]T
	// spare blocks are empty.
	spare [][]T
}

// reserve gives a new run, with any values in it.
func (a *arena[T]) reserve(length int) (address, []T) {
	if len(a.blocks) == 0 {
		a.addBlock(length, 1<<8)
	}
	last := a.blocks[len(a.blocks)-1]
	if len(last)+length > cap(last) || len(last) >= 1<<placeBits {
		last = a.addBlock(length, min(2*cap(last), 1<<placeBits))
	}
	a.blocks[len(a.blocks)-1] = last[:len(last)+length]
	at := address((len(a.blocks)-1)<<placeBits | len(last))
	return at, a.run(at, int32(length))
}

func (a *arena[T]) addBlock(least, usual int) (block []T) {
	if len(a.blocks) == 1<<(32-placeBits) {
		panic("a system has billions of terms")
	}
	if last := len(a.spare) - 1; last >= 0 && cap(a.spare[last]) >= least {
		block = a.spare[last]
		a.spare = a.spare[:last]
	} else {
		block = make([]T, 0, max(least, usual))
	}
	a.blocks = append(a.blocks, block)
	return block
}

func (a *arena[T]) run(at address, length int32) []T {
	return a.blocks[at>>placeBits][at&(1<<placeBits-1):][:length]
}

// emptied gives an arena that uses the same memory again.
func (a *arena[T]) emptied() arena[T] {
	for _, block := range a.blocks {
		a.spare = append(a.spare, block[:0])
	}
	return arena[T]{spare: a.spare}
}
