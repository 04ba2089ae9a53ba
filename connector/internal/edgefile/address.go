package edgefile

import (
	"mime"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Exports write lists of addresses in many ways that RFC 5322 forbids, and net/mail
// refuses: with semicolons or spaces between, with bare commas in display names, or as
// Python prints a list. So this looks for the addresses, and passes over what is around them.

var (
	// someAddress finds an address, but neither @handle nor package@1.0. The second form is Exchange's own.
	someAddress = regexp.MustCompile(`[\pL\pN_]@(\pL[\pL\pN-]*|[\pL\pN.-]+\.\pL+)($|[^\pL\pN.-])|(?i:^/o=.*/cn=)`)
	// A mailing list's archive hides the sign.
	hiddenAddress = regexp.MustCompile(`(^|[\s<])([\w.+=-]+) at ([\w-]+(?:\.[\w-]+)+)($|[\s>])`)
	nobody        = regexp.MustCompile(`(?i)^[<("' ]*(undisclosed.recipients?|unlisted.recipients|recipient list (not shown|suppressed)|no to-header)[^@]*$|:$|^[^\pL\pN]*$|^(frozen)?set\(\)$`)
)

// appendAddresses appends the addresses in a cell, in lower case and without their
// display names. Whoever stands in the list with a name alone keeps it.
func appendAddresses(to []string, cell string) []string {
	if address, is := bareAddress(cell); is {
		return append(to, address)
	}
	if strings.Contains(cell, "=?") {
		cell = decodeWords(cell)
	}
	if !strings.Contains(cell, "@") && strings.Contains(cell, " at ") {
		cell = hiddenAddress.ReplaceAllString(cell, "$1$2@$3$4")
	}
	for _, group := range splitOutside(cell, ";|") {
		if !strings.Contains(group, "@") {
			to = appendName(to, group) // a comma here is that of "Smith, John"
			continue
		}
		items := splitOutside(group, ",")
		for i, item := range items {
			before := len(to)
			if to = appendFound(to, item); len(to) == before && (i+1 == len(items) || !hasDisplayName(items[i+1]) && strings.Contains(items[i+1], "@") || !hasAnyDisplayName(items[i+1:])) {
				to = appendName(to, item)
			}
		}
	}
	return to
}

var encodedComma = regexp.MustCompile(`=\?[\w-]+\?([qQ]\?_?(=2C|,)_?|[bB]\?LA==)\?=`)

// decodeWords undoes the encoding of RFC 2047 where it hides more than a display name: some
// programs encode a whole field, and Python the comma at which it folds a line.
func decodeWords(cell string) string {
	if strings.Contains(cell, "@") {
		return encodedComma.ReplaceAllString(cell, ",")
	}
	if decoded, err := new(mime.WordDecoder).DecodeHeader(cell); err == nil && utf8.ValidString(decoded) {
		return decoded
	}
	return cell
}

// The classes of the bytes of an address add up: a capital in the low bits, signs above them, and above those what it cannot hold.
const capital, atSign, forbidden = 1, 1 << 21, 1 << 42

var addressClass = func() (class [256]uint64) {
	for c := range class {
		switch {
		case 'A' <= c && c <= 'Z':
			class[c] = capital
		case c == '@':
			class[c] = atSign
		case (c < 'a' || c > 'z') && !strings.ContainsRune(digits+"._+-", rune(c)):
			class[c] = forbidden
		}
	}
	return class
}()

// bareAddress returns the usual cell, which holds one address and nothing else, in lower case.
func bareAddress(cell string) (address string, is bool) {
	var sum uint64
	for i := range len(cell) {
		sum += addressClass[cell[i]]
	}
	if sum/atSign != 1 || len(cell) >= atSign || cell[0] == '@' || cell[0] == '.' || cell[len(cell)-1] == '@' || cell[len(cell)-1] == '.' {
		return "", false
	} else if sum%atSign == 0 {
		return cell, true
	}
	return strings.ToLower(cell), true
}

func hasDisplayName(item string) bool {
	name, _, bracketed := strings.Cut(item, "<")
	if !bracketed {
		name, _, bracketed = strings.Cut(item, "[")
	}
	name = strings.TrimSpace(name)
	return bracketed && name != "" && name[0] != '"' && strings.Contains(item, "@")
}

// hasAnyDisplayName looks as far as the parts of one name go, as in "Smith, John, Jr. <js@example.org>".
func hasAnyDisplayName(items []string) bool {
	return hasDisplayName(items[0]) || len(items) > 1 && hasDisplayName(items[1])
}

func appendName(to []string, name string) []string {
	if name = strings.TrimSpace(name); name == "" || isMissing(name) || nobody.MatchString(name) {
		return to
	}
	if len(name) > 3 && strings.EqualFold(name[:3], "/o=") {
		return append(to, strings.ToLower(name))
	}
	return append(to, unquote(strings.TrimSuffix(name, " <>")))
}

// splitOutside splits at the separators that stand outside double quotes, angle brackets
// and comments. Such a sign that is never closed counts for nothing.
func splitOutside(list, separators string) (items []string) {
	start, unclosed := 0, [3]bool{}
	for i := 0; i < len(list); i++ {
		if pair := strings.IndexByte(`"<(`, list[i]); pair >= 0 && !unclosed[pair] {
			end := closing(list[i+1:], `">)`[pair])
			i, unclosed[pair] = i+1+end, end < 0
		} else if strings.IndexByte(separators, list[i]) >= 0 {
			items, start = append(items, list[start:i]), i+1
		}
	}
	return append(items, list[start:])
}

// closing returns the position of the first sign that no backslash escapes, or -1.
func closing(text string, sign byte) int {
	for i := 0; i < len(text); i++ {
		switch text[i] {
		case sign:
			return i
		case '\\':
			i++
		}
	}
	return -1
}

var (
	inAngles   = regexp.MustCompile(`<[^<>]*@[^<>]*>`)
	quotedText = regexp.MustCompile(`"(?:[^"\\]|\\.)*"([^@]|$)`)
	// spacedAddress has a space before its sign, in quotes or as in Ann.Ash Jr.@example.org.
	spacedAddress = regexp.MustCompile(`^\s*(?:[^<>@]*<)?((?:"[^"@]* [^"@]*"|[\w'-]+(?:[._][\w'-]+)+ [\w.'-]+|[\w.' -]+ [\w'-]+\.)@[\w.-]+)>?\s*$`)
	remarkText    = regexp.MustCompile(`\([^()]*\)`)
)

// appendFound appends the addresses in an item of a list. Those in angle brackets come
// before those in the open, and those before what only a display name or a comment holds.
func appendFound(to []string, item string) []string {
	if !strings.Contains(item, "@") {
		return to
	}
	if address, is := bareAddress(strings.TrimSpace(item)); is {
		return append(to, address)
	}
	open := item
	if strings.Contains(item, `"`) {
		open = quotedText.ReplaceAllString(item, " $1")
	}
	from, end := strings.IndexByte(open, '<'), strings.LastIndexByte(open, '>')
	if address, is := bareAddress(open[from+1 : max(from+1, end)]); is && from >= 0 {
		return append(to, address)
	} else if m := spacedAddress.FindStringSubmatch(item); m != nil {
		return append(to, strings.ToLower(strings.ReplaceAll(m[1], `"`, "")))
	} else if from >= 0 && inAngles.MatchString(open) {
		open = strings.Join(inAngles.FindAllString(open, -1), " ")
	} else if strings.Contains(open, "(") {
		open = remarkText.ReplaceAllString(open, " ")
	}
	if !strings.Contains(open, "@") {
		open = item
	}
	before := len(to)
	for word := range strings.FieldsFuncSeq(open, endsAddress) {
		word = strings.ToLower(strings.Trim(strings.ReplaceAll(word, `"`, ""), `'.\`))
		if at := strings.IndexByte(word, '@'); at > 0 && at < len(word)-1 && (len(to) == before || to[len(to)-1] != word) {
			to = append(to, word)
		}
	}
	return to
}

func endsAddress(r rune) bool {
	return unicode.IsSpace(r) || r < utf8.RuneSelf && strings.IndexByte("<>()[]{},;:", byte(r)) >= 0
}

// unquote takes one pair of quotes off a text.
func unquote(text string) string {
	if n := len(text); n > 2 && text[0] == text[n-1] && (text[0] == '"' || text[0] == '\'') {
		return text[1 : n-1]
	}
	return text
}
