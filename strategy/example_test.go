package strategy_test

import (
	"context"
	"fmt"

	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/strategy"
)

// A cheat of one's own: agent 1 claims k = 0 and hides its votes. The omissions check catches it.
func ExampleNew() {
	boast := strategy.New("boast", func(c *model.Coalition) model.Moves {
		return model.Moves{Before: func(phase model.Phase, round model.Round) {
			if phase == model.FindMin && round == 1 {
				c.Insist(1, model.Certificate{K: 0, Color: c.Color(1), Owner: 1})
			}
		}}
	})
	p, err := model.New(model.Default(6), model.Rules{})
	if err != nil {
		panic(err)
	}
	x := model.NewExecution(p)
	if err := x.Run(context.Background(), boast, &model.Random{Seed: 1}); err != nil {
		panic(err)
	}
	fmt.Println("agent 2 fails on:", x.Decision(2).Caught)
	// Output: agent 2 fails on: omissions
}
