package lines

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// The manual gives this value. It was computed with Python's hashlib.
func TestSeal(t *testing.T) {
	ballot := Ballot{To: 3, Value: 42, Salt: Hex(strings.Repeat("22", 32))}
	seal := Seal(Hex(strings.Repeat("11", 32)), ballot.Cast(1, 2), ballot.To)
	assert.EqualValues(t, "5e203b4487b92bd98dbb08e1aeb1b419786b289582aec17b9ded3943a1c1cdb6", seal)
}

func decode(body string) (Reply, error) {
	line := `{"id":7,"src":"n1","dest":"c1","body":{"type":"round_ok","in_reply_to":4,` + body + "}}\r\n"
	return DecodeReply([]byte(line), 4, Round{}, false)
}

const pushed = `"to":2,"message":{"kind":"certificate","certificate":{"k":"5","color":1,"owner":3,"votes":[A,B]}}`

var votes = strings.NewReplacer("A", `{"voter":1,"round":1,"value":"2"}`, "B", `{"voter":2,"round":1,"value":"3"}`)

func TestWhatANodeIsFreeToDo(t *testing.T) {
	want, err := decode(votes.Replace(pushed))
	require.NoError(t, err)
	for _, edit := range [][2]string{
		{"A,B", "B , A"},
		{`"to":2`, `"to":2.0,"msg_id":9,"To":"x","color":[],"failed":true`},
		{`"kind"`, `"value":null,"list":0,"salt":"","kind"`},
	} {
		got, err := decode(votes.Replace(strings.Replace(pushed, edit[0], edit[1], 1)))
		require.NoError(t, err)
		assert.True(t, got.Equal(want), edit[1])
	}
	empty, err := decode(strings.Replace(pushed, "[A,B]", "null", 1))
	require.NoError(t, err)
	assert.False(t, empty.Equal(want))
}

func TestWhatIsNoReply(t *testing.T) {
	for _, edit := range [][3]string{
		{`"k":"5"`, `"k":5`, `"k" is 5, and not a string of digits`},
		{`"k":"5"`, `"k":"-5"`, "not a string of digits"},
		{`"k":"5"`, `"K":"5"`, `it has no "k"`},
		{`"to":2`, `"to":"2"`, "not a whole number"},
		{`"to":2`, `"to":4294967298`, "not a whole number"},
		{"[A,B]", "[7]", "not an object"},
		{"[A,B]", "{}", "not a list"},
		{`"kind":"certificate"`, `"kind":{}`, "not a kind of message"},
		{`"to":2`, `"to":2}}{`, "not a JSON object"},
	} {
		_, err := decode(votes.Replace(strings.Replace(pushed, edit[0], edit[1], 1)))
		assert.ErrorContains(t, err, edit[2])
	}
}

func FuzzReply(f *testing.F) {
	requests := []Request{Round{}, Receive{Message: Message{Kind: KindPull}}, Decide{}}
	f.Add(string(EncodeReply(1, Round{}, Reply{To: 1, Message: new(Certificate{Votes: []Vote{{}}}.Message())})), false)
	f.Add(string(EncodeReply(1, requests[1], Reply{Message: new(Declare("", 1, []Ballot{{Salt: "00"}}))})), true)
	f.Fuzz(func(t *testing.T, line string, sealed bool) {
		for _, request := range requests {
			reply, err := DecodeReply([]byte(line), 1, request, sealed)
			goesToNobody := request.Type() == "round" && reply.To == 0 // which we never write
			if err != nil || goesToNobody {
				continue
			}
			again, err := DecodeReply(EncodeReply(1, request, reply), 1, request, sealed)
			require.NoError(t, err)
			require.True(t, reply.Equal(again))
		}
	})
}
