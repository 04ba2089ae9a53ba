// Package browsertest lets a test read the report as a person would, in headless Chromium.
package browsertest

import (
	"bytes"
	_ "embed"
	"encoding/json"
	"fmt"
	"html"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// Step is something that a reader does on the page. The reader fills in the fields in order, clicks
// on the elements that Click selects, clicks on the map, and reads the elements that Read selects.
type Step struct {
	Fill  []Field
	Click []string
	// ClickMap holds names of nodes. The click lands in the middle between those nodes.
	ClickMap []string
	Read     string
}

// Field is an input element, and what a reader types into it.
type Field struct {
	Selector string
	Text     string
}

// Screen is what the page is shown on.
type Screen struct {
	Width int
	Dark  bool
}

// The screens that the report is made for.
var (
	Desktop   = Screen{Width: 1200}
	DarkPhone = Screen{Width: 360, Dark: true}
)

// Seen is what a reader finds on the page.
type Seen struct {
	Errors     []string   // thrown by the scripts
	Steps      [][]string // the texts read at each step
	Text       string
	Background string
	Markup     int  // elements that came from names
	Cells      int  // in the strips of the windows
	Overflow   bool // the page is wider than the screen
	Broken     bool // the page shows a value such as NaN
}

const errorCollector = `<script>const errors = []; onerror = (text) => errors.push(text);</script>`

//go:embed reader.js
var reader string

// frame gives the page its width, since a browser's window cannot be as narrow as a phone.
const frame = `<iframe src="page.html" width="%d" height="900" frameborder="0"></iframe><pre></pre>
<script>onmessage = (event) => (document.querySelector("pre").textContent = event.data);</script>`

var frameOutput = regexp.MustCompile(`(?s)<pre>(.+)</pre>`)

// Browse opens a page, and takes the steps. The test fails if the page is broken in any way.
func Browse(t *testing.T, page []byte, steps []Step, on Screen) Seen {
	t.Helper()
	chromium, err := exec.LookPath("chromium")
	if testing.Short() || err != nil && os.Getenv("CI") != "true" {
		t.Skip("needs chromium on the PATH, and more time than -short has")
	}

	dir := t.TempDir()
	framePath := filepath.Join(dir, "frame.html")
	must(t, os.WriteFile(filepath.Join(dir, "page.html"), withReader(t, page, steps), 0o600))
	must(t, os.WriteFile(framePath, fmt.Appendf(nil, frame, on.Width), 0o600))

	args := append(chromiumFlags(dir, on), "file://"+framePath)
	out, err := exec.CommandContext(t.Context(), chromium, args...).Output()
	match := frameOutput.FindSubmatch(out)
	if err != nil || match == nil {
		t.Fatalf("the page reported nothing: %v\n%s", err, out)
	}

	var seen Seen
	message := html.UnescapeString(string(match[1]))
	must(t, json.Unmarshal([]byte(message), &seen))
	if len(seen.Errors) > 0 || len(seen.Steps) != len(steps) {
		t.Fatalf("after %d of %d steps: %v", len(seen.Steps), len(steps), seen.Errors)
	}
	if seen.Overflow || seen.Broken {
		t.Errorf("at width %d: overflow %v, a broken figure %v", on.Width, seen.Overflow, seen.Broken)
	}
	return seen
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func withReader(t *testing.T, page []byte, steps []Step) []byte {
	t.Helper()
	stepsAsJSON, err := json.Marshal(steps)
	must(t, err)
	page = bytes.Replace(page, []byte("<body>"), []byte("<body>"+errorCollector), 1)
	return fmt.Appendf(page, "<script>{const steps = %s;\n%s}</script>", stepsAsJSON, reader)
}

// chromiumFlags keep the browser off the network.
func chromiumFlags(dir string, on Screen) []string {
	flags := strings.Fields(`--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
		--disable-component-update --disable-sync --virtual-time-budget=5000 --dump-dom`)
	flags = append(flags, "--host-resolver-rules=MAP * ~NOTFOUND", "--user-data-dir="+filepath.Join(dir, "profile"))
	if on.Dark {
		flags = append(flags, "--blink-settings=preferredColorScheme=0")
	}
	if os.Geteuid() == 0 {
		flags = append(flags, "--no-sandbox")
	}
	return flags
}
