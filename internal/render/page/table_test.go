package page

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/fairgossip/fairgossip/internal/render/document"
)

func foldedHeads(source document.Table) (heads [][]string) {
	for _, block := range tableOf(source, &shelf{}).Folded() {
		var head []string
		for _, c := range block.Columns {
			head = append(head, c.Head)
		}
		heads = append(heads, head)
	}
	return heads
}

func TestAWideTableIsFoldedWithItsKeys(t *testing.T) {
	const rate = "0.0123 [0.0101, 0.0145]"
	source := document.Table{Head: []string{"n", "q", "a", "b", "c", "d"}, Keys: 2}
	source.Add("8", "3", rate, rate, rate, rate)
	source.Add("8", "4", rate, rate, rate, rate)
	assert.Equal(t, [][]string{{"q", "a", "b"}, {"q", "c", "d"}}, foldedHeads(source))
	assert.Equal(t, "With n = 8", tableOf(source, &shelf{}).Folded()[0].Caption)

	source.Rows[0].Cells = []string{"a-very-long-name", "another-long-one", rate, rate, rate, rate}
	assert.Equal(t, [][]string{{"row", "n", "q"}, {"row", "a", "b"}, {"row", "c", "d"}}, foldedHeads(source))

	narrow := document.Table{Head: []string{"n", "a"}, Keys: 1}
	narrow.Add("8", rate)
	assert.Nil(t, foldedHeads(narrow))
}

func TestMarkedTextStaysText(t *testing.T) {
	html := cell{Text: "<b>,a [0, 1e-05]"}.HTML()
	assert.EqualValues(t, `&lt;b&gt;,<wbr>a <span class="interval">[0, 1e-05]</span>`, html)
}
