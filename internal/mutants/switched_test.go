package mutants

import (
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// An insertion adds code after a piece of a source file. The code has its effect only while the
// word ON in it is true. So one build holds every listed edit, and each run of it switches one on.
type insertion struct{ file, after, code string }

// insert adds statements.
func insert(file, after, statements string) []insertion {
	return []insertion{{file, after, "\n" + statements + "\n"}}
}

// unless narrows a condition of the source.
func unless(file, condition, exception string) []insertion {
	return []insertion{{file, condition, " && !(" + exception + ")"}}
}

// lose has the definition lose the messages m that meet a condition.
func lose(condition string) []insertion {
	return insert(delivery, "arrives(m *Message) bool {", "if ON && "+condition+" { return false }")
}

// switchVariable, in the environment, holds the name of the edit that is on.
const switchVariable = "EDIT"

// switchedSource has every listed fault and every variant.
func switchedSource(t *testing.T) editedFiles {
	var insertions []insertion
	var switches strings.Builder
	add := func(name string, parts []insertion) {
		on := fmt.Sprint("edit", len(insertions))
		require.NotContains(t, switches.String(), fmt.Sprintf("%q", name), "two edits have one name")
		fmt.Fprintf(&switches, "var %s = os.Getenv(%q) == %q\n", on, switchVariable, name)
		for _, part := range parts {
			part.code = strings.ReplaceAll(part.code, "ON", on)
			insertions = append(insertions, part)
		}
	}
	for _, f := range slices.Concat(smallFaults, alarmFaults, largeFaults) {
		add(f.name, f.edit)
	}
	for _, v := range append(variants, unrecordable) {
		add(v.name, slices.Concat(noFastPath, v.edit))
	}

	source := insertAll(t, insertions)
	for _, in := range insertions {
		pkg := path.Dir(in.file)
		source[pkg+"/switches.go"] = "package " + pkg + "\nimport \"os\"\n" + switches.String()
	}
	return source
}

// insertAll finds each place in the unedited source, so that insertions can share one.
func insertAll(t *testing.T, insertions []insertion) editedFiles {
	source := editedFiles{}
	for _, in := range insertions {
		source[in.file] = read(t, in.file)
	}
	place := map[insertion]int{}
	for _, in := range insertions {
		place[in] = find(t, in.file, source[in.file], in.after) + len(in.after)
	}
	lastFirst := func(a, b insertion) int { return place[b] - place[a] }
	for _, in := range slices.SortedStableFunc(slices.Values(insertions), lastFirst) {
		text := source[in.file]
		source[in.file] = text[:place[in]] + in.code + text[place[in]:]
	}
	source.requireParses(t)
	return source
}

// switchedBuild is what is built from the switched source.
type switchedBuild struct {
	command         string
	propertiesTests string
}

// checker returns the command with one edit on. No edit has the empty name.
func (b switchedBuild) checker(t *testing.T, name string) checker {
	return checker{t: t, binary: b.command, dir: t.TempDir(), env: append(os.Environ(), switchVariable+"="+name)}
}

func TestEveryListedEditStillApplies(t *testing.T) { switchedSource(t) }

func TestListedEdits(t *testing.T) {
	skipUnlessAsked(t)
	source := switchedSource(t)
	b := switchedBuild{
		command:         newChecker(t, source).binary,
		propertiesTests: filepath.Join(t.TempDir(), "properties.exe"),
	}
	require.NoError(t, runGo(t, source, "test", "-c", "-vet=off", "-o", b.propertiesTests, "./properties"))

	t.Run("faults", func(t *testing.T) { testFaults(t, b) })
	t.Run("variants", func(t *testing.T) { testVariants(t, b) })
}
