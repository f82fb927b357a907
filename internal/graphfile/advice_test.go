package graphfile

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var conversion = regexp.MustCompile(` by (awk .* > (new\.\w+))$`)

func TestConversionsByAwkGiveTheTrueGraph(t *testing.T) {
	for _, tool := range []string{"sh", "awk"} {
		_, err := exec.LookPath(tool)
		if err != nil && os.Getenv("CI") == "" {
			t.Skip(err)
		}
		require.NoError(t, err)
	}
	for text, want := range map[string]string{
		"% bip unweighted\n% 3 2 2\n1 1\n1\t2 5\n2 2\n\n":                       "3 edges among 4 agents",
		"# bip\r\n 1,1\r\n1,2\r\n2,2\r\n":                                       "3 edges among 4 agents",
		"%%MatrixMarket matrix coordinate real\n2 3 3\n1 1 0.5\n1 2 1\n2 3 1\n": "3 edges among 5 agents",
		"LEDA.GRAPH\nint\nvoid\n-2\n3\n|{0}|\n|{0}|\n|{0}|\n1\n1 2 0 |{}|\n":    "1 edge among 3 agents",
	} {
		_, err := Parse([]byte(text), "", 0)
		require.Error(t, err, text)
		advice := conversion.FindStringSubmatch(err.Error())
		require.NotNil(t, advice, err)

		command := exec.CommandContext(t.Context(), "sh", "-c", advice[1])
		command.Dir = t.TempDir()
		require.NoError(t, os.WriteFile(filepath.Join(command.Dir, "FILE"), []byte(text), 0o600))
		require.NoError(t, command.Run())
		net, err := Open(filepath.Join(command.Dir, advice[2]), "", 0)
		require.NoError(t, err, text)
		assert.Contains(t, net.Note, want, text)
	}
}
