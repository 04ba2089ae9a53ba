package format

import (
	"fmt"
	"runtime/debug"
)

// Guard runs a call into a library that decodes a file, and turns a panic into an error.
// Such libraries trust the sizes and positions that a file states, which damage can make wrong.
func Guard(decode func() error) (err error) {
	before := debug.SetPanicOnFault(true) // some decoders are written in assembly
	defer func() {
		debug.SetPanicOnFault(before)
		if reason := recover(); reason != nil {
			err = fmt.Errorf("its parts do not fit together (%v)", reason)
		}
	}()
	return decode()
}
