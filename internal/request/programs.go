package request

import (
	"encoding"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/fairgossip/fairgossip/internal/files"
	"github.com/fairgossip/fairgossip/internal/words"
	"github.com/fairgossip/fairgossip/model"
	"github.com/fairgossip/fairgossip/search"
)

const (
	maxProgramBytes = 1 << 20
	pathComment     = "# from "
)

// program is the strategy of a file, with the text that a result keeps of it.
type program struct {
	model.Strategy
	text string
}

func (p program) MarshalText() ([]byte, error) { return []byte(p.text), nil }

// ReadProgram reads a strategy file. Its text is returned in one spelling, under
// a comment that keeps the path for the command that repeats a run.
func ReadProgram(path string) (string, error) {
	data, err := files.Read(path, maxProgramBytes)
	if err != nil {
		return "", err
	}
	s, err := search.Parse(data)
	if err != nil {
		return "", fmt.Errorf("%s: %w", path, err)
	}
	text, err := s.(encoding.TextMarshaler).MarshalText()
	if err != nil {
		return "", err
	}
	return pathComment + words.Safe(filepath.ToSlash(path)) + "\n" + string(text), nil
}

func parsePrograms(texts []string) ([]model.Strategy, error) {
	var programs []model.Strategy
	for _, text := range texts {
		s, err := search.Parse([]byte(text))
		if err != nil {
			return nil, fmt.Errorf("the strategy in the result is damaged: %w", err)
		}
		programs = append(programs, program{Strategy: s, text: text})
	}
	return programs, nil
}

// ProgramPath returns the file from which [ReadProgram] read a text, if it did.
func ProgramPath(text string) (path string, known bool) {
	rest, known := strings.CutPrefix(text, pathComment)
	path, _, _ = strings.Cut(rest, "\n")
	return path, known
}

// ProgramFlag returns the flag that gives the text of a strategy. It means the strategy's name.
func ProgramFlag(text string) Flag {
	flag := Flag{Name: "-strategy-file", Value: "FILE", Means: text}
	if path, known := ProgramPath(text); known {
		flag.Value = path
	}
	if s, err := search.Parse([]byte(text)); err == nil {
		flag.Means = s.Name()
	}
	return flag
}
