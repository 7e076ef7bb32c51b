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
		indent[i] = lastLineWidth(src.files[t.file].Text[:t.start])
	}
	return layout{indent}
}

func lastLineWidth(text string) (width int32) {
	start := len(text)
	for start > 0 && text[start-1] != '\n' && text[start-1] != '\r' {
		start--
	}
	for _, c := range text[start:] {
		if c == '\t' {
			width += tabWidth - width%tabWidth
		} else {
			width++
		}
	}
	return width
}

// suspects returns the openers in tokens[start:end] that may lack their closer.
//
// A construct without a closer takes that of its parent, which takes the
// grandparent's, until the outermost is left with none. So the suspects are
// those left with none, and each child of a suspect whose closer is out of
// line, or that is not indented enough for that to show.
func (l layout) suspects(src source, start, end int) map[int32]bool {
	type pairing struct{ opener, parent, closer int32 }
	const none = -1
	pairs := make([]pairing, 0, (end-start)/4)
	var open []int // indexes into pairs
	var waiting [kindCount]int
	for i := start; i < end; i++ {
		k := src.tokens[i].kind
		if nestings[k] == 0 {
			continue
		}
		if closer := k.closer(); closer != tEOF {
			parent := int32(none)
			if len(open) > 0 {
				parent = pairs[open[len(open)-1]].opener
			}
			open = append(open, len(pairs))
			pairs = append(pairs, pairing{int32(i), parent, none})
			waiting[closer]++
		}
		for waiting[k] > 0 {
			pair := &pairs[open[len(open)-1]]
			open = open[:len(open)-1]
			wanted := src.tokens[pair.opener].kind.closer()
			waiting[wanted]--
			if wanted == k {
				pair.closer = int32(i)
				break
			}
		}
	}
	suspect := map[int32]bool{}
	for _, p := range pairs {
		own := l.indent[p.opener]
		if p.closer == none || suspect[p.parent] && (l.indent[p.closer] < own || own <= l.indent[p.parent]) {
			suspect[p.opener] = true
		}
	}
	return suspect
}
