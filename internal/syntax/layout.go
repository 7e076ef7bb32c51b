package syntax

// tabWidth is what Emacs, the traditional editor for Oz, assumes.
const tabWidth = 8

// layout is what indentation says about the structure of a text.
type layout struct {
	indent []int32 // for each token, the indentation of its line
}

func measure(src source) layout {
	indent := make([]int32, len(src.tokens))
	for i, t := range src.tokens {
		if i > 0 && !t.has(startsLine) {
			indent[i] = indent[i-1]
			continue
		}
		f := src.files[t.file]
		for _, c := range f.Text[f.lines()[f.lineIndex(t.start)]:t.start] {
			if c == '\t' {
				indent[i] += tabWidth - indent[i]%tabWidth
			} else {
				indent[i]++
			}
		}
	}
	return layout{indent}
}

// suspects returns the openers in tokens[start:end] that may lack their closer.
//
// A construct without a closer takes that of its parent, which takes the
// grandparent's, until the outermost is left with none. So the suspects are
// those left with none, and each child of a suspect whose closer is out of
// line, or that is not indented enough for that to show.
func (l layout) suspects(src source, start, end int) map[int]bool {
	type pairing struct{ opener, parent, closer int }
	const none = -1
	var pairs []pairing
	var open []int // indexes into pairs
	var waiting [kindCount]int
	for i := start; i < end; i++ {
		k := src.tokens[i].kind
		if closer := k.closer(); closer != tEOF {
			parent := none
			if len(open) > 0 {
				parent = pairs[open[len(open)-1]].opener
			}
			open = append(open, len(pairs))
			pairs = append(pairs, pairing{i, parent, none})
			waiting[closer]++
		}
		for waiting[k] > 0 {
			pair := &pairs[open[len(open)-1]]
			open = open[:len(open)-1]
			wanted := src.tokens[pair.opener].kind.closer()
			waiting[wanted]--
			if wanted == k {
				pair.closer = i
				break
			}
		}
	}
	suspect := map[int]bool{}
	for _, p := range pairs {
		own := l.indent[p.opener]
		if p.closer == none || suspect[p.parent] && (l.indent[p.closer] < own || own <= l.indent[p.parent]) {
			suspect[p.opener] = true
		}
	}
	return suspect
}
