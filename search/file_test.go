package search_test

import (
	"encoding"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"

	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/search"
)

const everyStep = `fairgossip strategy 1
address by=first when=unasked rounds=last to=self value=best
read by=others
hush by=others rounds=later
vote by=all rounds=first to=rivals value=worst
forge edits=restore,claim,drop,invent,alter,ascribe,repeat,nudge,recolor,relabel,borrow sure=50
revisit by=all
insist by=first
rest by=all
`

// Saved results and traces name strategies by this digest.
func TestTheNameOfAFileIsFixed(t *testing.T) {
	s, err := search.Parse([]byte(everyStep))
	require.NoError(t, err)
	assert.Equal(t, "program-96bb9612", s.Name())
	assert.NotEqual(t, s.Name(), parse(t, strings.Replace(steps(t, s), "sure=50", "sure=51", 1)).Name())
}

func TestSpellingsOfOneFile(t *testing.T) {
	const plain = "fairgossip strategy 1\nhush by=all rounds=all\nforge edits=drop,invent sure=5\n"
	wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(plain)
	require.NoError(t, err)
	for _, text := range []string{
		wide,
		"\uFEFF" + strings.ReplaceAll(plain, "\n", "\r\n"),
		strings.ToUpper(plain),
		"# mine\n\n fairgossip\tstrategy 1 # the version\nforge sure = 5%  edits=invent, drop\n\u00a0hush",
	} {
		s, err := search.Parse([]byte(text))
		require.NoError(t, err, text)
		assert.Equal(t, "hush by=all rounds=all; forge edits=drop,invent sure=5", steps(t, s))
	}
}

var badFiles = map[string]string{
	"":                         "line 1: the file is empty",
	"# only\n{\"format\": 1}":  "line 2: this is not a strategy file",
	"fairgossip strategy 2":    `line 1: version "2" is unknown`,
	"+\nsteal":                 `line 3: "steal" is not a known step: use address, read,`,
	"+read to=self":            `line 2: "to" is not a known setting of read: use by=`,
	"+vote to=faulty":          `line 2: "faulty" is not a known word after to=`,
	"+vote to":                 `line 2: "" is not a known word after to=`,
	"+vote to=self to=nobody":  "line 2: to is given twice",
	"+forge edits=drop,steal":  `line 2: "steal" is not a known edit`,
	"+forge sure=100":          `line 2: sure="100" is out of range`,
	"+forge\nforge edits=drop": "line 3: there is a second forge",
	"+read\nread by=all":       "line 3: this step stands twice",
	"+read\xff":                "line 2 is neither UTF-8 nor UTF-16",
	"+" + manySteps():          "line 18: there are too many steps",
}

func manySteps() (text string) {
	for _, to := range []string{"same", "self", "first", "rivals"} {
		for _, value := range []string{"same", "more", "zero", "best", "worst"} {
			text += "vote to=" + to + " value=" + value + "\n"
		}
	}
	return text
}

func titled(text string) []byte {
	return []byte(strings.Replace(text, "+", "fairgossip strategy 1\n", 1))
}

func TestABadFileIsRefusedWithItsLine(t *testing.T) {
	for text, want := range badFiles {
		_, err := search.Parse(titled(text))
		assert.ErrorContains(t, err, want)
	}
}

// FuzzParse wants a file to be refused in one line, or else to run and to be written as it was read.
func FuzzParse(f *testing.F) {
	f.Add([]byte(everyStep))
	for text := range badFiles {
		f.Add(titled(text))
	}
	p, err := model.New(model.Config{N: 5, Q: 3, M: 11, Faulty: 1, Coalition: 2, Verify: model.Sum}, model.Rules{})
	require.NoError(f, err)
	f.Fuzz(func(t *testing.T, data []byte) {
		s, err := search.Parse(data)
		if err != nil {
			require.Regexp(t, `^line \d+\PC+$`, err.Error())
			return
		}
		text, err := s.(encoding.TextMarshaler).MarshalText()
		require.NoError(t, err)
		again, err := search.Parse(text)
		require.NoError(t, err)
		require.Equal(t, s, again)
		require.NoError(t, model.NewExecution(p).Run(t.Context(), s, &model.Random{Trial: uint64(len(data))}))
	})
}
