package conform

import (
	"context"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/internal/conform/election"
	"github.com/fairgossip/fairgossip/internal/conform/shrink"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// The file was saved for a node that opens no seal. It stands for what a release wrote, so never rewrite it.
func sampleCase(tb testing.TB) string {
	data, err := os.ReadFile("testdata/format-1.json")
	require.NoError(tb, err)
	return string(data)
}

func TestASavedCaseOpens(t *testing.T) {
	text := sampleCase(t)
	for _, text := range []string{text, "\ufeff" + strings.ReplaceAll(text, "\n", "\r\n")} {
		c, err := decodeCase(t.Context(), []byte(text))
		require.NoError(t, err)
		assert.Equal(t, model.Votes|model.Omissions, c.records[0].Decision.Caught)
	}
}

func TestABadCaseIsRefused(t *testing.T) {
	for _, edit := range [][3]string{
		{`"format": 1`, `"format": 2`, "upgrade check"},
		{`"conform": "election"`, `"conform": "draw"`, `"conform" is not`},
		{`"q": 1`, `"q": 2`, "q valid ballots"},
		{`"n": 2`, `"n": 2000000`, "over 1000 agents"},
		{`"faulty": 0`, `"faulty": 1`, "cannot know"},
		{`"kind": "list"`, `"kind": "vote"`, "no message of that phase"},
		{`"seal": "`, `"seal": "x`, "no message of that phase"},
		{`"from": `, `"from": 1`, "not one of the other agents"},
		{`"peer": `, `"peer": 1`, "out of range"},
	} {
		_, err := decodeCase(t.Context(), []byte(strings.Replace(sampleCase(t), edit[0], edit[1], 1)))
		assert.ErrorContains(t, err, edit[2], edit[1])
	}
}

func TestAMissedCornerIsNoPass(t *testing.T) {
	r := Result{Corners: []Corner{{Name: "met", Elections: 1}, {Name: "missed"}}}
	require.NoError(t, r.conclude(t.Context(), nil))
	assert.Equal(t, properties.Unknown, r.Verdict)
	assert.Equal(t, []string{"missed"}, r.Missed())
}

// FuzzCase reads any file. What it accepts is played, told and made smaller.
func FuzzCase(f *testing.F) {
	f.Add(sampleCase(f))
	f.Add(`{"format": 1, "conform": "draw"}`)
	f.Fuzz(func(t *testing.T, text string) {
		c, err := decodeCase(t.Context(), []byte(text))
		if err != nil {
			require.NotContains(t, words.Safe(err.Error()), "\n")
			require.NotContains(t, err.Error(), "panic")
			return
		}
		for _, r := range c.records {
			require.NotEmpty(t, teller{r}.agent(), teller{r}.seen(len(r.Steps)-1))
			ctx, stop := context.WithCancel(t.Context())
			shrink.Election(ctx, r, func(*election.Record) bool {
				stop()
				return true
			})
			stop()
		}
	})
}
