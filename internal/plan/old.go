package plan

import "github.com/fairgossip/fairgossip/internal/odds"

// Bounds has moved to package odds.
//
//go:fix inline
type Bounds = odds.Bounds
