package main

import (
	"errors"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"

	"github.com/fairgossip/fairgossip/internal/panics"
)

func TestOurOwnPanicComesWithItsStack(t *testing.T) {
	var stderr strings.Builder
	console{stderr: &stderr}.fail(&panics.Bug{Cause: "index out of range", Stack: "goroutine 1\n\tmodel/algorithm.go:7\n"})
	assert.Contains(t, stderr.String(), "a bug in fairgossip")
	assert.Contains(t, stderr.String(), "\ngoroutine 1\n\tmodel/algorithm.go:7\n")
}

func TestAnErrorIsOneLineInALogAndWrappedOnATerminal(t *testing.T) {
	var log, screen strings.Builder
	err := errors.New(strings.Repeat("word ", 40))
	console{stderr: &log}.fail(err)
	assert.Equal(t, 1, strings.Count(log.String(), "\n"))
	assert.NotContains(t, log.String(), "\x1b")

	console{stderr: &screen, live: true}.fail(err)
	for line := range strings.SplitSeq(strings.TrimPrefix(screen.String(), eraseLine), "\n") {
		assert.LessOrEqual(t, utf8.RuneCountInString(line), 80)
	}
}
