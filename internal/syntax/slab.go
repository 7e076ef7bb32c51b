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

	words      slab.Slab[big.Word]
	unaries    slab.Slab[Unary]
	conses     slab.Slab[Cons]
	records    slab.Slab[Record]
	fieldLists slab.Slab[*Field]
	procs      slab.Slab[Proc]
	clauses    slab.Slab[Clause]
}

// number returns a zero with room for one word.
func (s *nodeSlabs) number() *big.Int { return s.numbers.New().SetBits(s.words.Take(1)) }
