package syntax

// kind is the class of a token.
type kind uint8

const (
	tEOF kind = iota
	tBad      // text that the scanner has already reported
	tVariable
	tAtom
	tInt
	tChar
	tFloat
	tString
	tCompare // == \= < =< > >= and their constraint forms, such as =:
	tDomain  // :: and :::

	tLParen
	tRParen
	tLBracket
	tRBracket
	tLBrace
	tRBrace
	tBox
	tBar
	tHash
	tColon
	tSemicolon
	tComma
	tDot
	tRange
	tEllipsis
	tCaret
	tDollar
	tWildcard
	tBang
	tReadOnly
	tTilde
	tAccess
	tPlus
	tMinus
	tStar
	tSlash
	tUnify
	tAssign
	tArrow
	tDefault

	tAndThen
	tAt
	tAttr
	tCase
	tCatch
	tChoice
	tClass
	tCond
	tDeclare
	tDefine
	tDis
	tDiv
	tDo
	tElse
	tElseCase
	tElseIf
	tElseOf
	tEnd
	tExport
	tFail
	tFalse
	tFeat
	tFinally
	tFor
	tFrom
	tFun
	tFunctor
	tIf
	tImport
	tIn
	tLocal
	tLock
	tMeth
	tMod
	tNot
	tOf
	tOr
	tOrElse
	tPrepare
	tProc
	tProp
	tRaise
	tRequire
	tSelf
	tSkip
	tThen
	tThread
	tTrue
	tTry
	tUnit

	kindCount
	firstKeyword = tAndThen
)

// spellings holds the text of each kind that has only one.
var spellings = [kindCount]string{
	tLParen: "(", tRParen: ")", tLBracket: "[", tRBracket: "]", tLBrace: "{", tRBrace: "}",
	tBox: "[]", tBar: "|", tHash: "#", tColon: ":", tSemicolon: ";", tComma: ",",
	tDot: ".", tRange: "..", tEllipsis: "...", tCaret: "^", tDollar: "$", tWildcard: "_",
	tBang: "!", tReadOnly: "!!", tTilde: "~", tAccess: "@", tPlus: "+", tMinus: "-",
	tStar: "*", tSlash: "/", tUnify: "=", tAssign: ":=", tArrow: "<-", tDefault: "<=",

	tAndThen: "andthen", tAt: "at", tAttr: "attr", tCase: "case", tCatch: "catch",
	tChoice: "choice", tClass: "class", tCond: "cond", tDeclare: "declare", tDefine: "define",
	tDis: "dis", tDiv: "div", tDo: "do", tElse: "else", tElseCase: "elsecase",
	tElseIf: "elseif", tElseOf: "elseof", tEnd: "end", tExport: "export", tFail: "fail",
	tFalse: "false", tFeat: "feat", tFinally: "finally", tFor: "for", tFrom: "from",
	tFun: "fun", tFunctor: "functor", tIf: "if", tImport: "import", tIn: "in",
	tLocal: "local", tLock: "lock", tMeth: "meth", tMod: "mod", tNot: "not",
	tOf: "of", tOr: "or", tOrElse: "orelse", tPrepare: "prepare", tProc: "proc",
	tProp: "prop", tRaise: "raise", tRequire: "require", tSelf: "self", tSkip: "skip",
	tThen: "then", tThread: "thread", tTrue: "true", tTry: "try", tUnit: "unit",
}

// keywordsByEnds holds the keywords by their first and last letters, which few share.
var keywordsByEnds = func() (table [26][26][]kind) {
	for k := firstKeyword; k < kindCount; k++ {
		word := spellings[k]
		candidates := &table[word[0]-'a'][word[len(word)-1]-'a']
		*candidates = append(*candidates, k)
	}
	return table
}()

// wordKind returns the keyword that a non-empty word spells, or tAtom.
func wordKind(word string) kind {
	if first, last := word[0]-'a', word[len(word)-1]-'a'; first < 26 && last < 26 {
		for _, k := range keywordsByEnds[first][last] {
			if spellings[k] == word {
				return k
			}
		}
	}
	return tAtom
}

// String returns the kind as messages quote it.
func (k kind) String() string { return "`" + spellings[k] + "`" }

// The parser asks these of nearly every token, and a table has no branch to mispredict.
var (
	closers = [256]kind{
		tLParen: tRParen, tLBracket: tRBracket, tLBrace: tRBrace,
		tCase: tEnd, tChoice: tEnd, tClass: tEnd, tCond: tEnd, tDis: tEnd, tFor: tEnd, tFun: tEnd, tFunctor: tEnd, tIf: tEnd,
		tLocal: tEnd, tLock: tEnd, tMeth: tEnd, tNot: tEnd, tOr: tEnd, tProc: tEnd, tRaise: tEnd, tThread: tEnd, tTry: tEnd,
	}
	// nestings holds 1 for a token that opens a construct, and -1 for one that closes it.
	nestings = func() (table [256]int8) {
		for k, closer := range closers {
			if closer != tEOF {
				table[k], table[closer] = 1, -1
			}
		}
		return table
	}()
	phraseStarts = func() (table [256]bool) {
		for k := range kindCount {
			table[k] = k != tMeth && closers[k] != tEOF
		}
		for _, k := range []kind{
			tBad, tVariable, tAtom, tInt, tChar, tFloat, tString, tDollar, tWildcard, tBang,
			tReadOnly, tTilde, tAccess, tFail, tFalse, tSelf, tSkip, tTrue, tUnit,
		} {
			table[k] = true
		}
		return table
	}()
)

// closer returns the token that ends what k begins, or tEOF if k begins nothing.
func (k kind) closer() kind { return closers[k] }

func (k kind) isCloser() bool { return nestings[k] < 0 }

// endsPiece reports whether no construct can extend past k.
func (k kind) endsPiece() bool { return k == tEOF || k == tDeclare }

func (k kind) startsPhrase() bool { return phraseStarts[k] }

// token holds no pointer, so that the garbage collector skips a file's tokens.
type token struct {
	kind       kind
	flags      tokenFlags
	file       uint16 // an index into source.files
	start, end int32
}

type tokenFlags uint8

const (
	isLabel    tokenFlags = 1 << iota // a `(` follows at once
	isOutput                          // a `?` precedes it
	startsLine                        // it is the first token on its line
	isSupplied                        // it is not in the text: repair put it in
	isGap                             // it stands for all that is in a [Gap]
)

func (t token) has(f tokenFlags) bool { return t.flags&f != 0 }

// source is the scanner's result: the tokens of a file and of those that it inserts.
type source struct {
	files  []*File // one entry for each insertion, after the main file
	tokens []token // ends in tEOF
}

func (s *source) span(t token) Span { return Span{s.files[t.file], t.start, t.end} }

func (s *source) text(t token) string { return s.files[t.file].Text[t.start:t.end] }

func (s *source) line(t token) int { return s.files[t.file].LineOf(t.start) }
