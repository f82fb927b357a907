package request

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/model"
)

func flagsOf(t *testing.T, r Request) Flags {
	r.N = new(4)
	job, err := r.Job()
	require.NoError(t, err)
	return FlagsOf(r.Blank(job))
}

func TestFlagsAgreeByWhatTheyMean(t *testing.T) {
	path, star := model.Edges{{1, 2}, {2, 3}, {3, 4}}, model.Edges{{1, 2}, {1, 3}, {1, 4}}
	released := new("follow,lie-k,drop-all,alter,invent,recolor,impersonate,equivocate,play-dead,abort,late-commit")
	for _, c := range []struct {
		asked, saved Request
		differ       string
	}{
		{Request{Gamma: new(4.0), Loss: new(0.0), Graph: &model.Graph{Name: "complete"}}, Request{}, ""},
		{Request{Graph: &model.Graph{Name: "a.txt", Edges: path}}, Request{Graph: &model.Graph{Name: "b.txt", Edges: path}}, ""},
		{Request{Graph: &model.Graph{Name: "a.txt", Edges: path}}, Request{Graph: &model.Graph{Name: "a.txt", Edges: star}}, "-graph"},
		{Request{Sealed: true, Chi: new(1.0)}, Request{TieBreak: true, RequireSafe: true}, "-sealed -chi -tie-break -require-safe"},
		{Request{Strategy: new("all")}, Request{Strategy: released}, ""},
		{Request{Strategy: released}, Request{Strategy: new("all")}, "-strategy"},
		{Request{Strategy: new("abort,spoil")}, Request{Strategy: new("abort")}, "-strategy"},
	} {
		assert.Equal(t, c.differ, strings.Join(flagsOf(t, c.asked).Differ(flagsOf(t, c.saved)), " "))
	}
}
