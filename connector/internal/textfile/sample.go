package textfile

import (
	"errors"
	"io"
)

const (
	// SampleLines is how many lines are looked at to tell the format and the columns.
	SampleLines = 1000
	// sampleBytes ends the sample early where the lines are very long.
	sampleBytes = 4 * LongestLine
)

// Sample is the first lines of a text.
type Sample struct {
	Lines []Line
	// Whole says that the text has no other lines.
	Whole bool
}

// Sample returns the lines that come next, without consuming them.
func (r *Reader) Sample() (Sample, error) {
	size := 0
	for _, line := range r.ahead {
		size += len(line.Text)
	}

	for len(r.ahead) < SampleLines && size < sampleBytes {
		line, err := r.scan()
		if errors.Is(err, io.EOF) {
			return Sample{Lines: r.ahead, Whole: true}, nil
		}
		if err != nil {
			return Sample{}, err
		}
		r.ahead = append(r.ahead, line)
		size += len(line.Text)
	}
	return Sample{Lines: r.ahead}, nil
}

// From returns the sample without the lines above a line's number.
func (s Sample) From(number int) Sample {
	s.Lines = LinesFrom(s.Lines, number)
	return s
}

// LinesFrom leaves out the lines above a line's number.
func LinesFrom(lines []Line, number int) []Line {
	for len(lines) > 0 && lines[0].Number < number {
		lines = lines[1:]
	}
	return lines
}

// Body returns a new list of the lines that are not empty, and do not start with one of
// the marks of a comment.
func (s Sample) Body(marks string) []Line {
	body := make([]Line, 0, len(s.Lines))
	for _, line := range s.Lines {
		if !line.IsBlank(marks) {
			body = append(body, line)
		}
	}
	return body
}
