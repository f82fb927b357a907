package measure

import (
	"encoding/json"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// A field of a type that Scalars and Tables do not know would be saved, but never added up.
func TestEverySavedCountIsAddedUp(t *testing.T) {
	ones := NewCounts()
	for _, count := range ones.Scalars() {
		*count = 1
	}
	for _, table := range ones.Tables() {
		table[1] = 1
	}
	sum := NewCounts()
	AddCounts(sum, ones)
	AddCounts(sum, ones)

	data, err := json.Marshal(sum)
	require.NoError(t, err)
	var saved map[string]json.RawMessage
	require.NoError(t, json.Unmarshal(data, &saved))
	require.NotEmpty(t, saved)
	local := saved["local"]
	delete(saved, "local")
	require.NoError(t, json.Unmarshal(local, &saved)) // which adds its keys to the others
	for name, value := range saved {
		assert.Contains(t, []string{`2`, `[2,2,2,2]`, `{"1":2}`}, string(value), name)
	}
}
