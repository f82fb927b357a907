package mutants

import (
	"fmt"
	"path"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/fairgossip/fairgossip/properties"
)

// switchedEdit is a fault that is there only while FAULT, in its new text, is true.
// So one build holds them all, and each run of it switches one on.
type switchedEdit struct {
	name  string
	edit  edit
	flags string // of an exhaustive check that must find it
	finds string // a part of the detail that names the step
}

// insert puts code after a piece of a source file.
func insert(file, after, code string) edit { return edit{file, after, after + "\n" + code + "\n"} }

// lose has the definition lose the messages m that meet a condition.
func lose(condition string) edit {
	return insert(delivery, "arrives(m *Message) bool {", "if FAULT && "+condition+" { return false }")
}

var switchedEdits = append(alarmEdits, largeEdits...)

// switchedSource has every switched edit, each turned on by its index in the variable FAULT of the environment.
func switchedSource(t *testing.T) editedFiles {
	var edits []edit
	for i, e := range switchedEdits {
		e.edit.new = strings.ReplaceAll(e.edit.new, "FAULT", fmt.Sprintf("(fault == %d)", i))
		edits = append(edits, e.edit)
	}
	source := apply(t, edits...)
	for _, e := range edits {
		pkg := path.Dir(e.file)
		source[pkg+"/fault.go"] = "package " + pkg + `
			import ("os"; "strconv")
			var fault, _ = strconv.Atoi(os.Getenv("FAULT"))`
	}
	return source
}

func TestEverySwitchedEditStillApplies(t *testing.T) { switchedSource(t) }

func TestSwitchedMutants(t *testing.T) {
	skipUnlessAsked(t)
	built := newChecker(t, switchedSource(t))
	check := func(t *testing.T, fault int, flags string) *properties.Result {
		c := checker{t: t, binary: built.binary, dir: t.TempDir(), env: []string{fmt.Sprint("FAULT=", fault)}}
		return c.result("-exhaustive " + flags)
	}
	for _, flags := range []string{smallAlarm, thousand} {
		r := check(t, -1, flags)
		assert.Equal(t, properties.Proved, r.Property(properties.Validity).Verdict, "%s, with no fault on", flags)
	}
	for i, e := range switchedEdits {
		t.Run(e.name, func(t *testing.T) {
			t.Parallel()
			r := check(t, i, e.flags)
			assert.Nil(t, r.Outcomes)
			assert.Nil(t, r.Local)
			assert.Contains(t, r.Property(properties.Validity).Detail, e.finds)
			for _, p := range r.Properties {
				assert.NotEqual(t, properties.Proved, p.Verdict, p.Name)
			}
			t.Log(r.Property(properties.Validity).Detail)
		})
	}
}
