package trials

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/internal/testutil/reference"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
	"github.com/fairgossip/fairgossip/strategy"
)

func protocolOf(t *testing.T, cfg model.Config) *model.Protocol {
	t.Helper()
	p, err := model.New(cfg, model.Rules{})
	require.NoError(t, err)
	return p
}

func alarmed(t *testing.T, in reference.Instance) *model.Protocol {
	t.Helper()
	cfg := in.Config()
	cfg.Alarm = true
	return protocolOf(t, cfg)
}

func costsOf(t *testing.T, cfg model.Config) *properties.Costs {
	t.Helper()
	costs, err := Costs(t.Context(), protocolOf(t, cfg), 1, Span{0, 100})
	require.NoError(t, err)
	return costs
}

func TestTheEnginesAgreeWithTheAlarm(t *testing.T) {
	for _, in := range []reference.Instance{{N: 2, Coalition: 1}, {N: 30, Faulty: 4, Coalition: 2, Sealed: true}} {
		p := alarmed(t, in)
		strategies, err := strategy.Parse("invent,abort,equivocate", p.Config())
		require.NoError(t, err)
		assert.NoError(t, Compare(t.Context(), p, model.Rules{}, append(strategies, nil), 1, Span{0, 1000}), "%+v", in)
	}
}

// Where all fail or none does, an engine that mislaid an alarm would go unnoticed.
func TestComparedAlarmsReachOnlySome(t *testing.T) {
	random := func(s model.Strategy, i int64) model.Choices { return Choices(1, s, i) }
	c := slowAlarms(alarmed(t, reference.Instance{N: 1000}).Config(), 1000, random)
	with := model.NewExecution(protocolOf(t, c.cfg))
	c.cfg.Alarm = false
	without := model.NewExecution(protocolOf(t, c.cfg))
	deciders := func(x *model.Execution, i int64) (count int) {
		require.NoError(t, x.Run(t.Context(), nil, c.choices(nil, i)))
		for _, u := range x.Honest() {
			if x.Decision(u).Decided {
				count++
			}
		}
		return count
	}
	telling := 0
	for i := range c.executions {
		left := deciders(with, i)
		if 0 < left && left < deciders(without, i) {
			telling++
		}
	}
	assert.GreaterOrEqual(t, telling, 5)
}

func TestAnAlarmTakesThePlaceOfACertificate(t *testing.T) {
	cfg := reference.Instance{N: 12, Q: 3, M: 5}.Config() // most elections fail
	plain := costsOf(t, cfg)
	cfg.Alarm = true
	fast := costsOf(t, cfg)
	assert.Equal(t, plain.Rounds, fast.Rounds)
	assert.InDelta(t, plain.Messages, fast.Messages, 0)
	assert.Less(t, fast.Bits, plain.Bits)
	cfg.Loss = 1e-18 // loses nothing, but runs on the definition
	assert.Equal(t, fast, costsOf(t, cfg))
}

func TestCostsCountTheExpectedTries(t *testing.T) {
	cfg := reference.Instance{N: 16, Q: 8, Loss: 0.5}.Config()
	cfg.Resend = 3
	// One contact in 16 is with oneself. Any other takes 1.75 tries, and 7 pulls in 8 get an answer.
	const sent, answered = 1.0/16 + 15.0/16*1.75, 1.0/16 + 15.0/16*7/8*1.75
	assert.InEpsilon(t, 16*8*(4*sent+2*answered), costsOf(t, cfg).Messages, 0.005)

	// Half of the contacts are with a faulty agent, and take all three tries.
	cfg.Loss = 0
	cfg.Faulty = 8
	assert.InEpsilon(t, 8*8*(4*(0.5+0.5*3)+2*0.5), costsOf(t, cfg).Messages, 0.01)
}

func TestACrashedAgentCostsNothingMore(t *testing.T) {
	cfg := reference.Instance{N: 32, Q: 4}.Config()
	cfg.Crash = 1
	want := 0.0
	for round := 1; round <= 16; round++ {
		up := 1 - float64(round)/16
		want += 32 * up
		isPull := (round-1)/4%2 == 0
		if isPull {
			want += 32 * up * (1 + 31*up) / 32
		}
	}
	costs := costsOf(t, cfg)
	assert.InEpsilon(t, want, costs.Messages, 0.03)
	assert.Zero(t, costs.Memory, "nobody gets to Verification")
}
