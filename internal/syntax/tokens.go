package syntax

import "strings"

// Token is a piece of source text as an editor sees it. Its Text tells one
// keyword, operator or punctuation mark from another.
type Token struct {
	Span
	Kind     TokenKind
	Label    bool // a `(` follows at once, so it is the label of a record
	Inactive bool // an \ifdef or \ifndef hides it from the parser
}

// TokenKind is the class of a [Token].
type TokenKind uint8

// The classes of a token.
const (
	InvalidToken TokenKind = iota // such as a stray character or an unclosed string
	VariableToken
	AtomToken
	NumberToken
	CharToken
	StringToken
	KeywordToken     // with true, false, unit, self and the operators that are words
	OperatorToken    // a symbol before or between operands
	PunctuationToken // ( ) [ ] { } [] : ; ... $ _ ?
	CommentToken
	DirectiveToken // with its argument
)

// Tokens returns all of a file but its white space, in order and without
// overlap, whatever errors it has. It does not read inserted files, and so
// knows only the macros that the file itself defines.
func Tokens(f *File) []Token {
	tokens, s := listTokens(f, false)
	if s.quoteSpansLines && (len(s.errors) > 0 || len(parseTokens(scan(f, Options{ReadFile: emptyFile}, false, nil).source).errors) > 0) {
		tokens, _ = listTokens(f, true)
	}
	return tokens
}

func emptyFile(string) (*File, error) { return &File{}, nil }

func listTokens(f *File, distrustQuotes bool) ([]Token, *scanner) {
	s := &scanner{
		source:         source{files: []*File{f}},
		cursor:         cursor{input: f.Text[:min(len(f.Text), MaxSize)]},
		readFile:       emptyFile,
		defines:        map[string]bool{},
		distrustQuotes: distrustQuotes,
		keepHidden:     true,
	}
	tokens := make([]Token, 0, len(s.input)/4)
	for s.pos < len(s.input) {
		start, hidden := s.pos, s.skipping()
		s.tokens, s.comments, s.directives, s.files = s.tokens[:0], s.comments[:0], s.directives[:0], s.files[:1]
		s.step()
		t := Token{Span: s.spanAt(start, s.pos), Inactive: hidden}
		switch c := s.input[start]; {
		case len(s.comments) > 0:
			t.Kind = CommentToken
		case len(s.directives) > 0:
			t.Kind, t.Inactive = DirectiveToken, hidden && s.skipping()
		case len(s.tokens) > 0:
			t.Kind, t.Label = s.tokens[0].kind.class(), s.tokens[0].has(isLabel)
		case c == '?':
			t.Kind = PunctuationToken
		case strings.IndexByte(" \t\v\f\r\n", c) >= 0:
			continue
		}
		tokens = append(tokens, t)
	}
	return tokens, s
}

func (k kind) class() TokenKind {
	switch k {
	case tEOF, tBad:
		return InvalidToken
	case tVariable:
		return VariableToken
	case tAtom:
		return AtomToken
	case tInt, tFloat:
		return NumberToken
	case tChar:
		return CharToken
	case tString:
		return StringToken
	case tLParen, tRParen, tLBracket, tRBracket, tLBrace, tRBrace, tBox, tColon, tSemicolon, tEllipsis, tDollar, tWildcard:
		return PunctuationToken
	}
	if k >= firstKeyword {
		return KeywordToken
	}
	return OperatorToken
}
