package reference

// LargeElection is a leader election past the reach of fractions. Its figures have twelve digits.
type LargeElection struct {
	Instance
	Consensus, Good   float64
	DropAllWinsPaper  float64 `json:"drop_all_wins_paper"`
	DropAllWinsStrict float64 `json:"drop_all_wins_strict"`
}
