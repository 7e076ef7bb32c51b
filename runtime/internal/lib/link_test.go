package lib

import "testing"

// A functor pays this for each module that it imports, before it starts.
func BenchmarkImport(b *testing.B) {
	for _, name := range []string{"System", "Application", "OS", "Open", "Browser", "Compiler", "Module"} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				NewCompiler(builtInText).Library.Static(name)
			}
		})
	}
}
