package request

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/internal/options"
	"github.com/fairgossip/fairgossip/model"
)

func flagsOf(t *testing.T, r Request) Flags {
	r.N = new(4)
	_, err := r.Job()
	require.NoError(t, err)
	return r.Flags()
}

// with gives every option the value that it has in cfg, on or off.
func with(cfg model.Config) options.Values {
	values := options.Values{}
	for _, option := range options.All() {
		values[option] = option.In(cfg)
	}
	return values
}

func on(name string, edges model.Edges) Request {
	return Request{Options: with(model.Config{Graph: &model.Graph{Name: name, Edges: edges}})}
}

func playing(list string) Request { return Request{Strategies: strings.Split(list, ",")} }

func TestFlagsAgreeByWhatTheyMean(t *testing.T) {
	path, star := model.Edges{{1, 2}, {2, 3}, {3, 4}}, model.Edges{{1, 2}, {1, 3}, {1, 4}}
	released := playing("follow,lie-k,drop-all,alter,invent,recolor,impersonate,equivocate,play-dead,abort,late-commit")
	for _, c := range []struct {
		asked, saved Request
		differ       string
	}{
		{Request{Gamma: new(4.0), Options: on("complete", nil).Options}, Request{}, ""},
		{on("a.txt", path), on("b.txt", path), ""},
		{on("a.txt", path), on("a.txt", star), "-graph"},
		{
			Request{Options: with(model.Config{Sealed: true}), Chi: new(1.0)},
			Request{Options: with(model.Config{TieBreak: true}), RequireSafe: true},
			"-sealed -chi -tie-break -require-safe",
		},
		{playing("all"), released, ""},
		{released, playing("all"), "-strategy"},
		{playing("abort,spoil"), playing("abort"), "-strategy"},
	} {
		assert.Equal(t, c.differ, strings.Join(flagsOf(t, c.asked).Differ(flagsOf(t, c.saved)), " "))
	}
}
