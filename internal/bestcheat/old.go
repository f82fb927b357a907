package bestcheat

import (
	"context"
	"math/big"

	"github.com/fairgossip/fairgossip/internal/verdict"
)

// Settle is the old name of DecideExhaustive.
//
//go:fix inline
func Settle(ctx context.Context, r *verdict.Report, exact func() (*big.Rat, error)) error {
	return DecideExhaustive(ctx, r, exact)
}

// Unbounded is the old name of DecideWithoutCeiling.
//
//go:fix inline
func Unbounded(ctx context.Context, r *verdict.Report) error { return DecideWithoutCeiling(ctx, r) }
