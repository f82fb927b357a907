package reference

// MissedByDraws returns the chances that at least one, and at least two, of some given
// labels are never chosen in uniform draws from n labels. It follows the number not
// yet chosen draw by draw, and so shares nothing with the formula that it checks.
func MissedByDraws(labels, n, draws int) (one, two float64) {
	chance := make([]float64, labels+2) // by the number not yet chosen
	chance[labels] = 1
	for range draws {
		for left := range labels + 1 {
			chance[left] = (chance[left]*float64(n-left) + chance[left+1]*float64(left+1)) / float64(n)
		}
	}
	for _, mass := range chance[2:] {
		two += mass
	}
	return chance[1] + two, two
}
