package properties_test

import (
	"context"
	"fmt"

	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/properties"
)

// The judge sees what no agent can: here, that a variant elects the wrong colour.
func ExampleJudge() {
	stubborn := model.Rules{Decide: func(own, _ *model.Certificate) (model.Color, bool) { return own.Color, true }}
	p, err := model.New(model.Default(6), stubborn)
	if err != nil {
		panic(err)
	}
	x := model.NewExecution(p)
	if err := x.Run(context.Background(), nil, &model.Random{Seed: 1}); err != nil {
		panic(err)
	}
	fmt.Println(new(properties.Judge).Facts(x).Violated())
	// Output: [agreement]
}
