package lsp_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"github.com/oztools/oztools/lsp/internal/lsptest"
)

// TestEveryRequestOnDamagedFiles relies on the client, which fails the test if the server logs a panic.
func TestEveryRequestOnDamagedFiles(t *testing.T) {
	texts := []string{
		"functor import Stack(push:Push) System export Run define\nproc {Run name} {System.show {Push nil name}#Stack.push#Lost} end\n\\insert part\nend\n",
		"declare Outer = '😀'\r\n\\insert part\r\nclass C from BaseObject attr a:1 feat f meth m(x:X<=1 $) a := @a + self.f X end end\r\n{{New C noop} m($)}",
	}
	for _, pattern := range []string{"../examples/*.oz", "../internal/syntax/testdata/*.oz", "../internal/check/testdata/*.oz"} {
		paths, _ := filepath.Glob(pattern)
		if len(paths) == 0 {
			t.Fatalf("nothing matches %s", pattern)
		}
		for _, path := range paths {
			data, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			texts = append(texts, strings.ToValidUTF8(string(data), "?"))
		}
	}
	typed := strings.Split("end|{|}|(|)|.|'|\"|`|/*|%|\n|\r|😀|$|@|?|!| in | declare | functor | import | export | class | meth | fun {| case | [] | for |\\insert |X|x", "|")
	c := lsptest.Start(t, lsptest.Config{Files: map[string]string{"Stack.oz": stackModule, "part.oz": "Inner = Outer\n"}})
	for seed := range uint64(60) {
		random := rand.New(rand.NewPCG(seed, 0))
		c.Open("a.oz", texts[int(seed)%len(texts)])
		for range 4 {
			start, end := randomSpan(random, c, 20)
			if random.IntN(5) == 0 {
				end = len(c.Text("a.oz"))
			}
			text := typed[random.IntN(len(typed))]
			c.Edit("a.oz", start, end, text)
			anywhere, _ := randomSpan(random, c, 0)
			for _, offset := range []int{start + len(text), anywhere} {
				if err := askEverything(c, offset); err != nil || t.Failed() {
					t.Fatalf("seed %d, offset %d of %q: %v", seed, offset, c.Text("a.oz"), err)
				}
			}
		}
		c.Diagnostics("a.oz")
	}
}

func randomSpan(random *rand.Rand, c *lsptest.Client, longest int) (start, end int) {
	mapper := c.Mapper("a.oz")
	start = random.IntN(len(c.Text("a.oz")) + 1)
	from, to := mapper.Offsets(mapper.Range(int32(start), int32(start+random.IntN(longest+1))))
	return int(from), int(to)
}

// askEverything sends each request with the parameters of all. A refusal is an answer, but a fault is not.
func askEverything(c *lsptest.Client, offset int) error {
	at := c.Mapper("a.oz").Position(int32(offset))
	position := fmt.Sprintf(`{"line":%d,"character":%d}`, at.Line, at.Character)
	span := fmt.Sprintf(`{"start":%s,"end":{"line":%d,"character":999}}`, position, at.Line+9)
	params := protocol.LSPAny(fmt.Sprintf(`{"textDocument":{"uri":%[1]q},"position":%[2]s,"positions":[%[2]s],"range":%[3]s,
		"newName":"Fresh","query":"a","ch":"\n","options":{"tabSize":3,"insertSpaces":true},
		"context":{"includeDeclaration":true,"diagnostics":[],"triggerKind":1,"frameId":1,"stoppedLocation":%[3]s},
		"item":{"name":"X","kind":12,"uri":%[1]q,"range":%[3]s,"selectionRange":%[3]s}}`, c.URI("a.oz"), position, span))
	methods := []string{"workspace/symbol", "callHierarchy/incomingCalls", "callHierarchy/outgoingCalls"}
	for name := range strings.FieldsSeq(`completion hover signatureHelp definition references documentHighlight documentLink
		prepareRename rename prepareCallHierarchy documentSymbol semanticTokens/full semanticTokens/range foldingRange
		selectionRange inlayHint inlineValue codeAction formatting rangeFormatting onTypeFormatting`) {
		methods = append(methods, "textDocument/"+name)
	}
	for _, method := range methods {
		err := c.Try(method, params, nil)
		refusal, ok := errors.AsType[*jsonrpc2.Error](err)
		if err != nil && (!ok || refusal.Code != jsonrpc2.Code(protocol.LSPErrorCodesRequestFailed)) {
			return fmt.Errorf("%s: %w", method, err)
		}
	}
	return nil
}
