package syntax

import (
	"slices"
	"testing"
)

func TestTokens(t *testing.T) {
	type seen struct {
		text            string
		kind            TokenKind
		label, inactive bool
	}
	const text = "\\insert 'absent.oz'\nif ?X=f(& ) % why\n\\ifdef A\n1.5 /* b */\n\\else\n\"s\"\n\\endif\n§"
	want := []seen{
		{text: `\insert 'absent.oz'`, kind: DirectiveToken},
		{text: "if", kind: KeywordToken},
		{text: "?", kind: PunctuationToken},
		{text: "X", kind: VariableToken},
		{text: "=", kind: OperatorToken},
		{text: "f", kind: AtomToken, label: true},
		{text: "(", kind: PunctuationToken},
		{text: "& ", kind: CharToken},
		{text: ")", kind: PunctuationToken},
		{text: "% why", kind: CommentToken},
		{text: `\ifdef A`, kind: DirectiveToken},
		{text: "1.5", kind: NumberToken, inactive: true},
		{text: "/* b */", kind: CommentToken, inactive: true},
		{text: `\else`, kind: DirectiveToken},
		{text: `"s"`, kind: StringToken},
		{text: `\endif`, kind: DirectiveToken},
		{text: "§", kind: InvalidToken},
	}
	var got []seen
	for _, token := range Tokens(NewFile("a.oz", []byte(text))) {
		got = append(got, seen{token.Text(), token.Kind, token.Label, token.Inactive})
	}
	if !slices.Equal(got, want) {
		t.Errorf("got  %v\nwant %v", got, want)
	}
}
