package main

import (
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fairgossip/fairgossip/internal/request"
	"github.com/fairgossip/fairgossip/internal/verdict"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/properties"
)

// FuzzFlags reads any command line, but runs nothing. It is refused with a
// message, or it is well formed and, for the main command, gives a valid job.
// Arguments are joined by zero bytes, which no argument can hold.
func FuzzFlags(f *testing.F) {
	for _, line := range []string{
		"-n 6 -exhaustive -verify sum,owner -chi 2 -epsilon 1e-3 -max-risk 0.5 -timeout 5s",
		"--n=1e2 -gamma 2.5 -alpha 0.29 -coalition 3 -strategy all -trials 1e6 -seed 7 -shard 1/4",
		"-n 7 -q 3 -m 9223372036854775808 -faulty 1 -colors red=4,a=b=2 -strategy ghost,abort -workers 2 -json",
		"-N 1,000 -alpha 20% -one-colour -strategy DropAll -verify Paper -sealed –tiebreak -loss 0.1% -graph ring -require-safe",
		"replay a.json -verify paper -- -b.json",
		"-n\x1b[2J\n 6",
	} {
		f.Add(strings.ReplaceAll(line, " ", "\x00"))
	}
	for _, cmd := range subcommands {
		for _, example := range cmd.examples {
			line, _, _ := strings.Cut(example, "#")
			f.Add(strings.Join(strings.Fields(line)[1:], "\x00"))
		}
	}
	plainLine := regexp.MustCompile(`^\PC+$`)
	f.Fuzz(func(t *testing.T, line string) {
		if err := parseFuzzed(t, strings.Split(line, "\x00")); err != nil {
			require.Regexp(t, plainLine, words.Safe(err.Error()), "an error is printed as one line of plain text")
		}
	})
}

func parseFuzzed(t *testing.T, args []string) error {
	if strings.Contains(strings.ToLower(strings.Join(args, "")), "file") {
		t.Skip("-strategy-file would open whatever path the fuzzer made up")
	}
	cmd, args, err := findCommand(args)
	if err != nil {
		return err
	}
	flags := newFlagSet(cmd)
	if cmd.name != checkCommand.name {
		cmd.define(flags)
		operands, err := flags.parse(args)
		require.Subset(t, args, operands)
		return err
	}
	k := newChecker(flags)
	if _, err := flags.parse(args); err != nil {
		return err
	}
	k.Exhaustive = k.Exhaustive || k.Unreduced
	job, err := k.Job()
	if err != nil {
		return err
	}
	require.NoError(t, job.Validate())

	// A saved result must lead back to the job, or -resume and merge would refuse it.
	report, err := verdict.New(job, properties.Sampled)
	require.NoError(t, err)
	recalled, err := request.Of(report.Result)
	require.NoError(t, err)
	_, err = recalled.Job()
	require.NoError(t, err)
	recalled.Effort = k.Effort
	require.Empty(t, recalled.Flags().Differ(k.Flags()))
	return nil
}
