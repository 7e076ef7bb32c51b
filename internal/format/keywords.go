package format

// closerOf returns the token that ends what word begins, or "".
func closerOf(word string) string {
	switch word {
	case "(":
		return ")"
	case "[":
		return "]"
	case "{":
		return "}"
	case "case", "choice", "class", "cond", "dis", "for", "fun", "functor", "if", "local",
		"lock", "meth", "not", "or", "proc", "raise", "thread", "try":
		return "end"
	default:
		return ""
	}
}

func isCloser(word string) bool { return word == "end" || word == ")" || word == "]" || word == "}" }

// isDivider reports whether word begins a further part of a construct, and lines up with its first keyword.
func isDivider(word string) bool {
	switch word {
	case "in", "then", "do", "of", "[]", "else", "elseif", "elsecase", "elseof", "catch", "finally",
		"require", "prepare", "import", "export", "define":
		return true
	default:
		return false
	}
}

// isClassSection reports whether word begins a list that is indented like a method.
func isClassSection(word string) bool {
	return word == "from" || word == "prop" || word == "attr" || word == "feat"
}

// isAligned reports whether a line that begins with word may differ from the lines around it.
func isAligned(word string) bool {
	return isCloser(word) || isDivider(word) || isClassSection(word) || word == "meth" || word == "declare"
}

// leadsList reports whether what follows word on its line is the first of
// several like things, under which the others line up.
func leadsList(word string) bool {
	switch word {
	case "local", "in", "else", "thread", "try", "finally", "raise",
		"require", "prepare", "import", "export", "define":
		return true
	default:
		return isClassSection(word)
	}
}
