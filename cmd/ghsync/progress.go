package main

import (
	"io"
	"os"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

func isTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

// progressBar shows one phase at a time, and only to a person at a terminal.
// Errors in drawing it are of no consequence.
type progressBar struct {
	out   io.Writer  // nil where nothing is shown
	lock  sync.Mutex // phases may run side by side
	phase string
	bar   *progressbar.ProgressBar
}

func (a *app) newProgressBar() *progressBar {
	if a.quiet || a.logFormat == "json" || !isTerminal(a.stderr) {
		return &progressBar{}
	}
	return &progressBar{out: a.stderr}
}

func (p *progressBar) update(phase string, done, total int) {
	if p.out == nil {
		return
	}
	p.lock.Lock()
	defer p.lock.Unlock()
	if phase != p.phase || done >= total {
		p.clear()
	}
	if done >= total {
		return
	}
	if p.bar == nil {
		p.phase = phase
		p.bar = progressbar.NewOptions(total,
			progressbar.OptionSetWriter(p.out),
			progressbar.OptionSetDescription(phase),
			progressbar.OptionSetPredictTime(false),
			progressbar.OptionSetRenderBlankState(true),
			progressbar.OptionThrottle(100*time.Millisecond))
	}
	_ = p.bar.Set(done)
}

func (p *progressBar) clear() {
	if p.bar != nil {
		_ = p.bar.Clear()
		p.bar = nil
	}
}
