package mutants

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/properties"
)

// edit replaces a piece of a source file, which is named from the root of the module.
type edit struct {
	name, file, old, new string
	finds                string          // a part of the detail that names the step
	violates             properties.Name // if a real violation must be found
}

const (
	root      = "../../"
	algorithm = "model/algorithm.go"
	delivery  = "model/delivery.go"
	arrives   = "!m.Lost && n.acts(m.To)"
)

var listedEdits = []edit{
	{"definition: peers from n - 1 labels", algorithm, "choose(at, u.peerCount(u.label))", "choose(at, u.peerCount(u.label)-1)", "from 5 labels", ""},
	{"fast: peers from n - 1 labels", "model/fast_choices.go", "agents, 1, uint64(x.cfg.N))", "agents, 1, uint64(x.cfg.N-1))", "from 5 labels", ""},
	{"definition: votes from half the residues", algorithm, "choose(at, uint64(u.cfg.M))", "choose(at, uint64(u.cfg.M+1)/2)", "from 108 residues", ""},
	{"fast: votes from half the residues", "model/fast_choices.go", "0, uint64(x.cfg.M))", "0, uint64(x.cfg.M+1)/2)", "from 108 residues", ""},
	{"definition: a pull sees this round", delivery, "s.answer(&n.agents[m.From], m)",
		"s.answer(&n.agents[m.From], m); if m.Phase == FindMin { s.receive(&n.agents[m.To], m) }", "round 1 of Find-Min", ""},
	{"fast: a pull sees this round", "model/fast_phases.go", "mine, offered := held[u], answers[i]", "mine, offered := held[u], held[x.peers[i]]", "round 1 of Find-Min", ""},
	{"definition: Coherence a round short", delivery, "n.exchange(phase, round, s)\n",
		"if phase != Coherence || int(round) < n.cfg.Q { n.exchange(phase, round, s) }\n", "in Coherence", ""},
	{"fast: Find-Min a round short", "model/fast.go", "		x.findMin(round, peers)", "if int(round) < x.cfg.Q { x.findMin(round, peers) }", "round 8 of Find-Min", ""},
	{"definition: agent 6 never answers", delivery, arrives, "(m.Phase != FindMin || m.Kind != Answer || m.From != 6) && " + arrives, "pulls agent 6", ""},
	{"fast: agent 6 never answers", "model/fast_phases.go", "answers[i] = held[peer]", "if answers[i] = held[peer]; peer == 6 { answers[i] = 0 }", "pulls agent 6", ""},
	{"definition: agent 4 never pushes", delivery, arrives, "(m.Phase != Coherence || m.From != 4) && " + arrives, "in Coherence", properties.Agreement},
	{"fast: agent 4 never pushes", "model/fast_phases.go", "!d.Clashed && held[peer] != 0", "!d.Clashed && held[peer] != 0 && x.active[i] != 4", "in Coherence", ""},
	{"definition: an audit skips round 5", algorithm, "range u.L {", "range u.L { if l.round == 5 { continue }", "in Verification", properties.Forgery},
	{"fast: an audit skips round 5", "model/fast_verification.go", "x.auditRound(round, holders, held)\n", "if round != 5 { x.auditRound(round, holders, held) }\n", "in Verification", ""},
	{"definition: Recognize never called", algorithm, "if u.min.Owner == u.label {", "if false {", "in Verification", properties.Forgery},
	{"fast: Recognize never called", "model/fast_verification.go", "held.Owner == u {", "false {", "in Verification", ""},
	{"both: repeated votes allowed", "model/certificate.go", "if repeated ||", "if repeated && false ||", "Inspect", properties.Forgery},
	{"definition: agent 3's mid-range tallies halved", algorithm, "u.own = Certificate{K: k,", "if u.label == 3 && k > 100 && k < 110 { k /= 2 }; u.own = Certificate{K: k,", "agent 3 has k", ""},
	{"fast: agent 3's mid-range tallies halved", "model/fast_voting.go", "x.held[u] = certID(u)",
		"x.held[u] = certID(u); if k := &x.certificates[u].K; u == 3 && *k > 100 && *k < 110 { *k /= 2 }", "agent 3 has k", ""},
	{"both: agent 3's mid-range tallies halved", "model/rules.go", "func tally(_ Agent, sum, _ Residue) Residue {",
		"func tally(u Agent, sum, _ Residue) Residue { if u == 3 && sum > 100 && sum < 110 { return sum / 2 };", "Tally does not give agent 3", properties.Fairness},

	{"one pair of k is not adopted", "model/rules.go", "return offered.K < held.K }", "return offered.K < held.K && (held.K != 150 || offered.K != 77) }", "Adopt", ""},
	{"Equal ignores the colour", "model/certificate.go", "c.Color == d.Color && ", "", "Recognize", properties.Agreement},
	{"a member ignores one agent in one round", "model/members.go", "m.Certificate = offered",
		"m.Certificate = offered; answers = answers && (m.To != 5 || m.Round != 7)", "round 7 of Find-Min, agent 5", ""},
	{"two phases share their draws", "model/choices.go", "phasesPerRound = 4", "phasesPerRound = 2", "model.Random", ""},
	{"only a sampled run is skewed", "model/fast_choices.go", "out[i] = base + T(high)", "out[i] = base + T(high&^1)", "on the fast path", ""},
	{"a member gets a second operation", "model/coalition.go", "case c.busy[member]:", "case false:", "twice in a round", ""},
	{"the judge overlooks an omitted vote", "properties/forgery.go", "!isSubset(declared, votes)", "false", "the judge", ""},
}

func (e edit) source(t *testing.T) string {
	t.Helper()
	source, err := os.ReadFile(filepath.Join(root, e.file))
	require.NoError(t, err)
	return strings.ReplaceAll(string(source), "\r\n", "\n")
}

// mutant is a whole file after an edit.
type mutant struct {
	edit
	text string
}

func listedMutants(t *testing.T) (all []mutant) {
	for _, e := range listedEdits {
		source := e.source(t)
		require.Equal(t, 1, strings.Count(source, e.old), "%s: %s must hold %q once: move the edit to where that code went", e.name, e.file, e.old)
		all = append(all, mutant{e, strings.Replace(source, e.old, e.new, 1)})
	}
	return all
}

func TestEveryListedEditStillApplies(t *testing.T) {
	for _, m := range listedMutants(t) {
		_, err := parser.ParseFile(token.NewFileSet(), m.file, m.text, 0)
		require.NoError(t, err, m.name)
	}
}

var swaps = map[string][]string{
	"<": {"<=", ">"}, "<=": {"<"}, ">": {">=", "<"}, ">=": {">"}, "==": {"!="}, "!=": {"=="}, "&&": {"||"}, "||": {"&&"},
	"+": {"-"}, "-": {"+"}, "*": {"+"}, "%": {"/"}, "&": {"|"}, "|": {"&"}, "!": {""}, "|=": {"=", "&="}, "&=": {"|="}, "+=": {"="},
	"0": {"1"}, "1": {"0", "2"}, "true": {"false"}, "false": {"true"}, "continue": {"break"}, "break": {"continue"}, "min": {"max"},
	"N": {"Q"}, "Q": {"N"}, "From": {"To"}, "To": {"From"}, "own": {"min"}, "IsMember": {"IsHonest"}, "IsHonest": {"IsMember"},
	"Commitment": {"FindMin"}, "FindMin": {"Coherence"}, "Voting": {"Commitment"}, "Coherence": {"FindMin"},
}

// randomMutants returns every one-token edit to a function of the model or the judge, shuffled.
func randomMutants(t *testing.T, seed uint64) (all []mutant) {
	files, err := filepath.Glob(root + "model/*.go")
	require.NoError(t, err)
	// No exact fraction on the complete graph goes through these.
	files = slices.DeleteFunc(files, func(path string) bool {
		return strings.HasSuffix(path, "_test.go") || slices.Contains([]string{"graph.go", "graph_named.go", "checks.go", "config.go", "fast_prefetch.go"}, filepath.Base(path))
	})
	for _, path := range append(files, root+"properties/facts.go", root+"properties/judge.go", root+"properties/forgery.go") {
		e, positions := edit{file: filepath.ToSlash(path[len(root):])}, token.NewFileSet()
		source := e.source(t)
		file, err := parser.ParseFile(positions, path, source, 0)
		require.NoError(t, err)
		ast.Inspect(file, func(node ast.Node) bool {
			pos, old := tokenOf(node)
			for _, swap := range swaps[old] {
				at := positions.Position(pos)
				e.name = fmt.Sprintf("%s:%d:%d %s to %s", filepath.Base(path), at.Line, at.Column, old, swap)
				all = append(all, mutant{e, source[:at.Offset] + swap + source[at.Offset+len(old):]})
			}
			_, declaration := node.(*ast.GenDecl)
			return !declaration
		})
	}
	rand.New(rand.NewPCG(seed, 0)).Shuffle(len(all), func(i, j int) { all[i], all[j] = all[j], all[i] })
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
