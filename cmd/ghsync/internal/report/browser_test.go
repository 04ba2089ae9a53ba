package report_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"html"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"ghsync/cmd/ghsync/internal/report"
)

// step is something that a reader does on the page. The reader fills in the fields in order, clicks
// on the element that Click selects, and reads the elements that Read selects.
type step struct {
	Fill  []field
	Click string
	Read  string
}

// field is an input element, and what a reader types into it.
type field struct {
	Selector string
	Text     string
}

// search is the step of typing into the two search boxes. The first box is edited last.
func search(first, second, read string) step {
	fields := []field{{Selector: "#second", Text: second}, {Selector: "#first", Text: first}}
	return step{Fill: fields, Read: read}
}

// screen is what the page is shown on.
type screen struct {
	width int
	dark  bool
}

var (
	desktop   = screen{width: 1200}
	darkPhone = screen{width: 360, dark: true}
)

// seen is what a reader finds on the page.
type seen struct {
	Errors     []string // thrown by the scripts
	Steps      []string // the texts read at each step, joined by " | "
	Text       string
	Background string
	Markup     int  // elements that came from names
	Cells      int  // in the strips of the windows
	Overflow   bool // the page is wider than the screen
	Broken     bool // the page shows a value such as NaN
}

const errorCollector = `<script>const errors = []; onerror = (text) => errors.push(text);</script>`

// reader takes the steps, and sends what it has seen to the frame.
const reader = `<script>
const seen = { Errors: errors, Text: document.body.innerText, Cells: document.querySelectorAll(".strip i").length };
const inspect = () => {
  seen.Broken ||= /NaN|undefined|Infinity/.test(document.querySelector("main").innerHTML);
  seen.Overflow ||= document.documentElement.scrollWidth > window.innerWidth;
};
inspect();
seen.Steps = %s.map((step) => {
  for (const field of step.Fill ?? []) document.querySelector(field.Selector).value = field.Text;
  if (step.Fill) document.querySelector(step.Fill.at(-1).Selector).dispatchEvent(new Event("input"));
  if (step.Click) document.querySelector(step.Click).click();
  inspect();
  const texts = Array.from(document.querySelectorAll(step.Read), (element) => element.textContent || element.value);
  return texts.join(" | ");
});
seen.Background = getComputedStyle(document.body).backgroundColor;
seen.Markup = document.querySelectorAll("img, .kicker b").length;
parent.postMessage(JSON.stringify(seen), "*");
</script>`

// frame gives the page its width, since a browser's window cannot be as narrow as a phone.
const frame = `<iframe src="page.html" width="%d" height="900" frameborder="0"></iframe><pre></pre>
<script>onmessage = (event) => (document.querySelector("pre").textContent = event.data);</script>`

var frameOutput = regexp.MustCompile(`(?s)<pre>(.+)</pre>`)

// browse opens a report in headless Chromium, and takes the steps.
func browse(t *testing.T, r report.Result, steps []step, on screen) seen {
	t.Helper()
	chromium, err := exec.LookPath("chromium")
	if testing.Short() || err != nil && os.Getenv("CI") != "true" {
		t.Skip("needs chromium on the PATH, and more time than -short has")
	}

	dir := t.TempDir()
	framePath := filepath.Join(dir, "frame.html")
	must(t, os.WriteFile(filepath.Join(dir, "page.html"), pageWithReader(t, r, steps), 0o600))
	must(t, os.WriteFile(framePath, fmt.Appendf(nil, frame, on.width), 0o600))

	args := append(chromiumFlags(dir, on), "file://"+framePath)
	out, err := exec.CommandContext(t.Context(), chromium, args...).Output()
	match := frameOutput.FindSubmatch(out)
	if err != nil || match == nil {
		t.Fatalf("the page reported nothing: %v\n%s", err, out)
	}

	var s seen
	message := html.UnescapeString(string(match[1]))
	must(t, json.Unmarshal([]byte(message), &s))
	if len(s.Errors) > 0 || len(s.Steps) != len(steps) || s.Overflow || s.Broken {
		t.Errorf("at width %d: errors %v, overflow %v, a broken figure %v", on.width, s.Errors, s.Overflow, s.Broken)
	}
	return s
}

func pageWithReader(t *testing.T, r report.Result, steps []step) []byte {
	t.Helper()
	var page bytes.Buffer
	must(t, r.WriteHTML(&page))
	stepsAsJSON, err := json.Marshal(steps)
	must(t, err)

	text := strings.Replace(page.String(), "<body>", "<body>"+errorCollector, 1)
	return fmt.Appendf([]byte(text), reader, stepsAsJSON)
}

// chromiumFlags keep the browser off the network.
func chromiumFlags(dir string, on screen) []string {
	flags := strings.Fields(`--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
		--disable-component-update --disable-sync --virtual-time-budget=5000 --dump-dom`)
	flags = append(flags, "--host-resolver-rules=MAP * ~NOTFOUND", "--user-data-dir="+filepath.Join(dir, "profile"))
	if on.dark {
		flags = append(flags, "--blink-settings=preferredColorScheme=0")
	}
	if os.Geteuid() == 0 {
		flags = append(flags, "--no-sandbox")
	}
	return flags
}

// script is a list of steps, and what the reader should read at each.
type script struct {
	steps []step
	want  []string
}

func (s *script) add(step step, want ...string) {
	s.steps = append(s.steps, step)
	s.want = append(s.want, strings.Join(want, " | "))
}

func (s *script) run(t *testing.T, r report.Result, on screen) seen {
	t.Helper()
	got := browse(t, r, s.steps, on)
	for i, text := range got.Steps {
		if text != s.want[i] {
			t.Errorf("%+v: got %q, want %q", s.steps[i], text, s.want[i])
		}
	}
	return got
}
