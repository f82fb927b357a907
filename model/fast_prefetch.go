package model

// With many agents the tables outgrow the processor's cache, and each vote or
// pull waits for memory. Go has no prefetch instruction, but a loop that only
// reads lets the waits of a whole batch overlap. These are not inlined, or the
// compiler would see that their results are unused and drop the reads.

const (
	fitsCache = 30_000 // agents
	batch     = 512
)

//go:noinline
func prefetchSums(sums []Residue, peers []Agent) Residue {
	var sum Residue
	for _, peer := range peers {
		sum += sums[peer]
	}
	return sum
}

//go:noinline
func prefetchCertificates(certificates []Certificate, ids []certID) Residue {
	var sum Residue
	for _, id := range ids {
		sum += certificates[id].K
	}
	return sum
}
