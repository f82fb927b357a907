package files

import (
	"errors"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestText(t *testing.T) {
	for _, data := range []string{
		"é\nb\n", "\uFEFFé\r\nb\r\n", "\uFEFF\uFEFFé\rb\r\x1a",
		"\xff\xfe\xe9\x00\n\x00b\x00\n\x00", "\xe9\x00\n\x00b\x00\n\x00", "\x00\xe9\x00\n\x00b\x00\n",
	} {
		text, err := Text([]byte(data))
		require.NoError(t, err)
		assert.Equal(t, "é\nb\n", string(text))
	}
	_, err := Text([]byte("a\n\xe9"))
	require.ErrorContains(t, err, "line 2")
}

func TestRepeatedKeysAreRefused(t *testing.T) {
	var v map[string]any
	for members, repeated := range map[string]bool{
		`"a": 1, "a": 1`:                      true,
		`"c": {"verify": 1, "Verify": 2}`:     true,
		`"l": [{"k": 1, "\u212a": 2}]`:        true, // encoding/json takes the Kelvin sign for a K
		`"\u0061": {}, "a" : 1`:               true,
		`"wins": {"value": 1, "Value": 0}`:    true,
		`"wins": {"a": {"low": 1, "LOW": 0}}`: true,
		`"wins": {"red": {}, "Red": {}}`:      false,
		`"l": [{"k": 1}, {"k": 2}], "k": "k"`: false,
		`"a": "\"a\": {", "b": {"a": ["a"]}`:  false,
	} {
		err := Decode([]byte(`{"format": 1, `+members+`}`), "trace", 1, &v)
		if repeated {
			assert.ErrorContains(t, err, "line 1 repeats the key", members)
		} else {
			assert.NoError(t, err, members)
		}
	}
}

func TestARenameIsRetried(t *testing.T) {
	t.Cleanup(func() { rename = os.Rename })
	path, failures := filepath.Join(t.TempDir(), "a"), 2
	rename = func(from, to string) error {
		failures--
		if failures >= 0 {
			return errors.New("in use")
		}
		return os.Rename(from, to)
	}
	require.NoError(t, Write(path, []byte("first")))
	failures = 100
	require.ErrorContains(t, Write(path, []byte("second")), "in use")
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	assert.Equal(t, "first", string(data))
	left, err := os.ReadDir(filepath.Dir(path))
	require.NoError(t, err)
	assert.Len(t, left, 1)
}

func TestAnOutputReplacesOnlyItsOwnKind(t *testing.T) {
	samples := map[string]string{
		Trace.Noun:    `{"format": 1, "config": {}}`,
		Page.Noun:     "<!doctype html>\n<title>A check · fairgossip</title>",
		ITF.Noun:      `{"#meta":{"format":"ITF","source":"a"}}`,
		Prism.Noun:    "// Protocol P, written by fairgossip.\n",
		Props.Noun:    "P=? [ F \"split\" ];\n",
		Strategy.Noun: "# found\nfairgossip strategy 1\n",
		"a result":    `{"format": 1, "mode": "sampled", "config": {}}`,
		"a web page":  "<!doctype html>\n<title>Mine</title>",
		"more props":  "P=? [ F \"split\" ];\nP=? [ G !\"split\" ];\n",
	}
	path := filepath.Join(t.TempDir(), "file")
	for _, kind := range []Kind{Trace, Page, ITF, Prism, Props, Strategy} {
		for noun, old := range samples {
			require.NoError(t, os.WriteFile(path, []byte(old), 0o600))
			assert.Equal(t, noun == kind.Noun, kind.Probe(path) == nil, "%s over %s", kind.Noun, noun)
			assert.Equal(t, noun == kind.Noun, kind.Write(path, []byte(old)) == nil, "%s over %s", kind.Noun, noun)
		}
	}
	require.NoError(t, os.WriteFile(path, []byte(samples[Strategy.Noun]), 0o600))
	require.ErrorContains(t, Strategy.Write(path, []byte("fairgossip strategy 1\n")), "another strategy")
}

func TestARepeatedKeyIsQuotedAsWrittenWithItsLine(t *testing.T) {
	var v map[string]any
	err := Decode([]byte("{\"format\": 1,\r\n\"a\": [1e999, {}]\n,\n  \"\\u0041\"\n:\n2}"), "trace", 1, &v)
	assert.EqualError(t, err, `line 4 repeats the key "\u0041": keep one of the two`)
}
