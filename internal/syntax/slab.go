package syntax

import (
	"math/big"

	"github.com/oztools/oztools/internal/slab"
)

// nodeSlabs allocates the commonest nodes in batches. They all die with the tree.
type nodeSlabs struct {
	vars     slab.Slab[Var]
	atoms    slab.Slab[Atom]
	ints     slab.Slab[Int]
	numbers  slab.Slab[big.Int]
	calls    slab.Slab[Call]
	binaries slab.Slab[Binary]
	fields   slab.Slab[Field]
	blocks   slab.Slab[Block]
	lists    slab.Slab[Node]
}
