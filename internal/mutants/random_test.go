package mutants

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// mutant is a named change to the source.
type mutant struct {
	name   string
	source editedFiles
}

var swaps = map[string][]string{
	"<": {"<=", ">"}, "<=": {"<"}, ">": {">=", "<"}, ">=": {">"}, "==": {"!="}, "!=": {"=="}, "&&": {"||"}, "||": {"&&"},
	"+": {"-"}, "-": {"+"}, "*": {"+"}, "%": {"/"}, "&": {"|"}, "|": {"&"}, "!": {""}, "|=": {"=", "&="}, "&=": {"|="}, "+=": {"="},
	"0": {"1"}, "1": {"0", "2"}, "true": {"false"}, "false": {"true"}, "continue": {"break"}, "break": {"continue"}, "min": {"max"},
	"N": {"Q"}, "Q": {"N"}, "From": {"To"}, "To": {"From"}, "own": {"min"}, "IsMember": {"IsHonest"}, "IsHonest": {"IsMember"},
	"Commitment": {"FindMin"}, "FindMin": {"Coherence"}, "Voting": {"Commitment"}, "Coherence": {"FindMin"},
}

// randomMutants returns every one-token edit to a function of the model or the judge, shuffled.
func randomMutants(t *testing.T, seed uint64) []mutant {
	paths, err := filepath.Glob(root + "model/*.go")
	require.NoError(t, err)
	paths = append(paths, root+"properties/facts.go", root+"properties/judge.go", root+"properties/forgery.go")
	// No exact fraction on the complete graph goes through these.
	skipped := []string{"graph.go", "graph_named.go", "checks.go", "config.go", "fast_prefetch.go"}
	var all []mutant
	for _, path := range paths {
		if !strings.HasSuffix(path, "_test.go") && !slices.Contains(skipped, filepath.Base(path)) {
			all = append(all, mutantsOf(t, filepath.ToSlash(path[len(root):]))...)
		}
	}
	rand.New(rand.NewPCG(seed, 0)).Shuffle(len(all), func(i, j int) { all[i], all[j] = all[j], all[i] })
	return all
}

func mutantsOf(t *testing.T, path string) []mutant {
	source := read(t, path)
	positions := token.NewFileSet()
	file, err := parser.ParseFile(positions, path, source, 0)
	require.NoError(t, err)
	var all []mutant
	ast.Inspect(file, func(node ast.Node) bool {
		pos, old := tokenOf(node)
		for _, swap := range swaps[old] {
			at := positions.Position(pos)
			all = append(all, mutant{
				name:   fmt.Sprintf("%s:%d:%d %s to %s", filepath.Base(path), at.Line, at.Column, old, swap),
				source: editedFiles{path: source[:at.Offset] + swap + source[at.Offset+len(old):]},
			})
		}
		_, isDeclaration := node.(*ast.GenDecl)
		return !isDeclaration
	})
	return all
}

func tokenOf(node ast.Node) (token.Pos, string) {
	switch n := node.(type) {
	case *ast.BinaryExpr:
		return n.OpPos, n.Op.String()
	case *ast.UnaryExpr:
		if n.Op == token.NOT {
			return n.OpPos, "!"
		}
	case *ast.AssignStmt:
		return n.TokPos, n.Tok.String()
	case *ast.BranchStmt:
		return n.TokPos, n.Tok.String()
	case *ast.BasicLit:
		return n.ValuePos, n.Value
	case *ast.Ident:
		return n.NamePos, n.Name
	}
	return token.NoPos, ""
}
