package model_test

import (
	"context"
	"fmt"

	"github.com/fairgossip/fairgossip/model"
)

// One election among three honest agents. The lowest k wins.
func Example() {
	p, err := model.New(model.Default(3), model.Rules{})
	if err != nil {
		panic(err)
	}
	x := model.NewExecution(p)
	if err := x.Run(context.Background(), nil, &model.Random{Seed: 1}); err != nil {
		panic(err)
	}
	for _, u := range x.Active() {
		fmt.Printf("agent %d draws k = %d and elects agent %d\n", u, x.Own(u).K, x.Decision(u).Color)
	}
	// Output:
	// agent 1 draws k = 23 and elects agent 3
	// agent 2 draws k = 16 and elects agent 3
	// agent 3 draws k = 9 and elects agent 3
}
