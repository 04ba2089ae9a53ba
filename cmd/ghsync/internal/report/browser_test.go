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

// step is something that a reader does, and the elements whose text they then read. They
// type into those that Type selects, in order, and click on the one that Click does.
type step struct {
	Type        [][2]string
	Click, Read string
}

// seen is what a reader finds on the page. Steps has what they read, joined by " | ".
type seen struct {
	Errors, Steps    []string
	Text, Background string
	Markup, Cells    int
	Overflow, Broken bool
}

const reader = `<script>
const seen = { Errors: errors, Text: document.body.innerText, Cells: document.querySelectorAll(".strip i").length };
const inspect = () => {
  seen.Broken ||= /NaN|undefined|Infinity/.test(document.querySelector("main").innerHTML);
  seen.Overflow ||= document.documentElement.scrollWidth > window.innerWidth;
};
inspect();
seen.Steps = %s.map((step) => {
  for (const [selector, value] of step.Type ?? []) document.querySelector(selector).value = value;
  if (step.Type) document.querySelector(step.Type.at(-1)[0]).dispatchEvent(new Event("input"));
  if (step.Click) document.querySelector(step.Click).click();
  inspect();
  return Array.from(document.querySelectorAll(step.Read), (element) => element.textContent || element.value).join(" | ");
});
seen.Background = getComputedStyle(document.body).backgroundColor;
seen.Markup = document.querySelectorAll("img, .kicker b").length;
parent.postMessage(JSON.stringify(seen), "*");
</script>`

// A frame gives the page its width, since a window cannot be as narrow as a phone.
const frame = `<iframe src="page.html" width="%d" height="900" frameborder="0"></iframe><pre></pre>
<script>onmessage = (event) => (document.querySelector("pre").textContent = event.data);</script>`

var frameOutput = regexp.MustCompile(`(?s)<pre>(.+)</pre>`)

// browse opens a report in headless Chromium, which is kept off the network.
func browse(t *testing.T, r report.Result, steps []step, width int, dark bool) (s seen) {
	t.Helper()
	chromium, err := exec.LookPath("chromium")
	if testing.Short() || err != nil && os.Getenv("CI") != "true" {
		t.Skip("needs chromium on the PATH, and more time than -short has")
	}
	var page bytes.Buffer
	must(t, r.WriteHTML(&page))
	typed, err := json.Marshal(append([]step{}, steps...))
	must(t, err)
	text := strings.Replace(page.String(), "<body>", `<body><script>const errors = []; onerror = (text) => errors.push(text);</script>`, 1)
	dir := t.TempDir()
	must(t, os.WriteFile(filepath.Join(dir, "page.html"), fmt.Appendf([]byte(text), reader, typed), 0o600))
	must(t, os.WriteFile(filepath.Join(dir, "frame.html"), fmt.Appendf(nil, frame, width), 0o600))
	args := strings.Fields(`--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
		--disable-component-update --disable-sync --virtual-time-budget=5000 --dump-dom`)
	args = append(args, "--host-resolver-rules=MAP * ~NOTFOUND", "--user-data-dir="+filepath.Join(dir, "profile"))
	if dark {
		args = append(args, "--blink-settings=preferredColorScheme=0")
	}
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox")
	}
	out, err := exec.CommandContext(t.Context(), chromium, append(args, "file://"+filepath.Join(dir, "frame.html"))...).Output()
	match := frameOutput.FindSubmatch(out)
	if err != nil || match == nil {
		t.Fatalf("the page reported nothing: %v\n%s", err, out)
	}
	if must(t, json.Unmarshal([]byte(html.UnescapeString(string(match[1]))), &s)); len(s.Errors) > 0 || len(s.Steps) != len(steps) || s.Overflow || s.Broken {
		t.Errorf("at width %d: errors %v, overflow %v, a broken figure %v", width, s.Errors, s.Overflow, s.Broken)
	}
	return s
}

// script is steps, and what each should read.
type script struct {
	steps []step
	want  []string
}

func (s *script) add(step step, want ...string) {
	s.steps, s.want = append(s.steps, step), append(s.want, strings.Join(want, " | "))
}

func (s *script) run(t *testing.T, r report.Result, width int, dark bool) seen {
	t.Helper()
	got := browse(t, r, s.steps, width, dark)
	for i, text := range got.Steps {
		if text != s.want[i] {
			t.Errorf("%+v: got %q, want %q", s.steps[i], text, s.want[i])
		}
	}
	return got
}

func search(first, second, read string) step {
	return step{Type: [][2]string{{"#second", second}, {"#first", first}}, Read: read}
}
