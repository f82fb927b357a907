package main

import (
	"flag"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// elsewhere names, for each documented command that is not check, a file that runs
// it and the words that do. One that a script in .ci has word for word needs no entry.
var elsewhere = []runner{
	{"go install ./cmd/check", ".ci/install", "go install"},
	{"go run ./examples/", "examples/examples_test.go", `"run"`},
	{"scripts/release.sh", ".ci/install", "scripts/release.sh"},
	{"scripts/benchmark.sh", ".ci/run", "scripts/benchmark.sh"},
	{"sbatch ", ".ci/slurm", "sbatch"},
	{"seq 0 10 | parallel", ".ci/slurm", "| parallel check"},
	{"go test -fuzz=Fuzz ./fuzz", ".ci/run", "go test -fuzz=Fuzz ./fuzz"},
	{"FAIRGOSSIP_VERIFY=", ".ci/run", "FAIRGOSSIP_VERIFY=paper"},
	{"FAIRGOSSIP_SLOW=", ".ci/run", "FAIRGOSSIP_SLOW=1 go test"},
	{"go test ./fuzz -run TestProperties", ".ci/run", "-rapid.checks"},
}

type runner struct{ prefix, file, words string }

func manual(t *testing.T) (root string, pages []string) {
	root, err := filepath.Abs("../..")
	require.NoError(t, err)
	pages, err = filepath.Glob(filepath.Join(root, "docs", "*.md"))
	require.NoError(t, err)
	return root, append(pages, filepath.Join(root, "README.md"))
}

func readFile(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	return strings.ReplaceAll(string(data), "\r", "")
}

var fenced = regexp.MustCompile("(?s)```(\\w*)\n(.*?)\n```")

// localLink matches the path and the anchor of a link within the repository.
var localLink = regexp.MustCompile(`\]\(([^):#]*)(?:#([^)]*))?\)`)

func TestLinks(t *testing.T) {
	_, pages := manual(t)
	for _, page := range pages {
		prose := fenced.ReplaceAllString(readFile(t, page), "")
		for _, link := range localLink.FindAllStringSubmatch(prose, -1) {
			path, anchor := link[1], link[2]
			target := page
			if path != "" {
				target = filepath.Join(filepath.Dir(page), path)
			}
			_, err := os.Stat(target)
			if assert.NoError(t, err, "in %s", page) && anchor != "" {
				assert.Contains(t, anchors(readFile(t, target)), anchor, "%s links to %s#%s", filepath.Base(page), path, anchor)
			}
		}
	}
}

// anchors returns those that GitHub gives the headings of a page.
func anchors(page string) (all []string) {
	for _, heading := range regexp.MustCompile(`(?m)^#+ (.*)`).FindAllStringSubmatch(fenced.ReplaceAllString(page, ""), -1) {
		all = append(all, strings.Map(func(c rune) rune {
			switch {
			case c == ' ':
				return '-'
			case c == '-' || c == '_' || unicode.IsLetter(c) || unicode.IsDigit(c):
				return unicode.ToLower(c)
			}
			return -1
		}, heading[1]))
	}
	return all
}

var wholeManual = flag.Bool("manual", false, "run the commands of every page, and not only of the README and the tutorial")

// TestDocumentedCommands runs each page's commands in order, in a folder of its own.
// What a console block quotes under a command must be what that prints, apart from
// spacing and from what "..." stands for. There, cat makes a file that is not there yet.
func TestDocumentedCommands(t *testing.T) {
	root, pages := manual(t)
	for _, page := range pages {
		name := filepath.Base(page)
		t.Run(name, func(t *testing.T) {
			if !*wholeManual && name != "README.md" && name != "tutorial.md" {
				t.Skip("to keep the tests short, this page's commands run only with -manual")
			}
			runAll(t, root, commandsIn(readFile(t, page)))
		})
	}
}

func TestHelp(t *testing.T) {
	root, pages := manual(t)
	var documented []string
	for _, page := range pages {
		for _, s := range commandsIn(readFile(t, page)) {
			documented = append(documented, s.line)
		}
	}
	page := readFile(t, filepath.Join(root, "docs", "cli.md"))
	for _, cmd := range append(subcommands, checkCommand) {
		t.Run(cmd.name, func(t *testing.T) {
			f := newFlagSet(cmd)
			cmd.define(f)
			for line := range strings.SplitSeq(f.help()+overview(), "\n") {
				assert.LessOrEqual(t, utf8.RuneCountInString(line), 80, line)
			}
			for _, name := range f.order {
				assert.True(t, cmd.name != "" || strings.Contains(page, "`-"+name), "docs/cli.md lacks -%s", name)
			}
			require.NotEmpty(t, cmd.examples)
			// An example that a page has too is run there, unless another may need its file.
			examples := commandsIn("```sh\n" + strings.Join(cmd.examples, "\n") + "\n```")
			isRunByPage := func(s step) bool {
				return slices.Contains(documented, s.line) && !strings.Contains(s.line, ".json")
			}
			runAll(t, root, slices.DeleteFunc(examples, isRunByPage))
		})
	}
}

// step is a documented command, with its comment and the output that is quoted under it.
type step struct{ line, comment, quoted string }

func commandsIn(page string) (steps []step) {
	for _, block := range fenced.FindAllStringSubmatch(page, -1) {
		shell := block[1] == "sh" || block[1] == "bash"
		first := len(steps)
		for line := range strings.SplitSeq(strings.ReplaceAll(block[2], "\\\n", ""), "\n") {
			typed, prompted := strings.CutPrefix(line, "$ ")
			switch {
			case shell && (line == "" || line[0] == '#'):
			case shell, prompted && block[1] == "console":
				typed, comment, _ := strings.Cut(strings.Replace(typed, "go run ./cmd/check", "check", 1), " #")
				steps = append(steps, step{line: strings.TrimSpace(typed), comment: comment})
			case len(steps) > first:
				steps[len(steps)-1].quoted += line + "\n"
			}
		}
	}
	return steps
}

func runAll(t *testing.T, root string, steps []step) {
	t.Chdir(t.TempDir())
	require.NoError(t, os.CopyFS("examples", os.DirFS(filepath.Join(root, "examples"))))
	require.NoError(t, os.WriteFile("go.mod", []byte("module manual\ngo 1.26\n"), 0o600)) // for go run ./examples/node
	for _, s := range steps {
		var args []string
		for _, word := range regexp.MustCompile(`'[^']*'|\S+`).FindAllString(s.line, -1) {
			args = append(args, strings.Trim(word, "'"))
		}
		switch args[0] {
		case "check":
			s.run(t, args[1:])
		case "cat":
			if _, err := os.Stat(args[1]); err != nil {
				require.NoError(t, os.WriteFile(args[1], []byte(s.quoted), 0o600))
			}
			s.compare(t, readFile(t, args[1]))
		default:
			t.Run(s.line, func(t *testing.T) { s.isRunElsewhere(t, root) })
		}
	}
}

func (s step) run(t *testing.T, args []string) {
	quotes := strings.TrimSpace(s.quoted) != ""
	if !quotes {
		args = shortened(args)
	}
	code, stdout, stderr := inProcess(t.Context(), nil, args...)
	if want := regexp.MustCompile(`exit (\d)`).FindStringSubmatch(s.comment); want != nil {
		assert.Equal(t, want[1], strconv.Itoa(code), "%s\n%s", s.line, stderr)
	} else {
		assert.NotEqual(t, exitUsage, code, "%s\n%s", s.line, stderr)
	}
	assert.True(t, stdout != "" || quotes || slices.Contains(args, "-o"), s.line)
	// A slow machine adds lines of progress.
	s.compare(t, regexp.MustCompile(`(?m)^ ?\d+% done.*\n`).ReplaceAllString(stderr, "")+stdout)
}

// squeeze undoes the wrapping of prose and of commands.
func squeeze(text string) string {
	return strings.Join(strings.Fields(strings.ReplaceAll(text, "\\\n", "")), " ")
}

func (s step) compare(t *testing.T, printed string) {
	rest := squeeze(strings.ReplaceAll(printed, `found\`, "found/"))
	for _, piece := range regexp.MustCompile(`\.\.\.|…`).Split(s.quoted, -1) {
		_, after, found := strings.Cut(rest, squeeze(piece))
		if !assert.True(t, found, "%s does not print, in this place:\n%s\nIt prints:\n%s", s.line, piece, printed) {
			return
		}
		rest = after
	}
}

func (s step) isRunElsewhere(t *testing.T, root string) {
	if strings.Contains(strings.ToLower(s.line), "prism") {
		t.Skip("CI does not install PRISM, so nothing there runs this command")
	}
	if example, ok := strings.CutPrefix(s.line, "go run ./"); ok {
		s.compare(t, readFile(t, filepath.Join(root, example, "output.txt"))) // which the example's own test holds it to
	}
	for _, script := range []string{"run", "install"} {
		if strings.Contains(readFile(t, filepath.Join(root, ".ci", script)), s.line) {
			return
		}
	}
	i := slices.IndexFunc(elsewhere, func(e runner) bool { return strings.HasPrefix(s.line, e.prefix) })
	require.GreaterOrEqual(t, i, 0, "nothing runs it")
	assert.Contains(t, readFile(t, filepath.Join(root, elsewhere[i].file)), elsewhere[i].words)
}

// shortened relies on the last of two equal flags to win.
func shortened(args []string) []string {
	switch {
	case len(args) == 0, slices.Contains(args, "-resume"), slices.Contains(args, "-exhaustive"), slices.Contains(args, "-unreduced"):
	case args[0] == "claims":
		return append(args, "-n", "64", "-trials", "100")
	case args[0] == "search":
		return append(args, "-budget", "300")
	case args[0] == "sweep", strings.HasPrefix(args[0], "-"):
		return append(args, "-trials", "200")
	}
	return args
}
