package mail

import (
	"mime"
	"regexp"
	"strings"
	"unicode/utf8"

	"ghsync/connector/internal/literal"
)

// Exports write lists of addresses in many ways that RFC 5322 forbids and net/mail refuses:
// with semicolons or spaces between, with bare commas in display names, or as Python prints
// a list. So this code looks for the addresses, and passes over what is around them.

var (
	// anyAddress matches an address, but neither @handle nor package@1.0.
	// Its second form is Exchange's own.
	anyAddress = regexp.MustCompile(`[\pL\pN_]@(\pL[\pL\pN-]*|[\pL\pN.-]+\.\pL+)($|[^\pL\pN.-])|(?i:^/o=.*/cn=)`)
	// hiddenAddress matches "ann at example.org", as the archive of a mailing list has it.
	hiddenAddress = regexp.MustCompile(`(^|[\s<])([\w.+=-]+) at ([\w-]+(?:\.[\w-]+)+)($|[\s>])`)
	// nobody matches what stands for no recipient: a set phrase, the name of a group,
	// mere punctuation, or Python's empty set.
	nobody = regexp.MustCompile(`(?i)^[<("' ]*(undisclosed.recipients?|unlisted.recipients|` +
		`recipient list (not shown|suppressed)|no to-header)[^@]*$|:$|^[^\pL\pN]*$|^(frozen)?set\(\)$`)
	// encodedComma matches a comma in the encoding of RFC 2047.
	encodedComma = regexp.MustCompile(`=\?[\w-]+\?([qQ]\?_?(=2C|,)_?|[bB]\?LA==)\?=`)
)

// HasAddress reports whether a text holds a mail address anywhere.
func HasAddress(text string) bool {
	return strings.ContainsAny(text, "@=") && anyAddress.MatchString(text)
}

// NamesSomeone reports whether a cell would give a recipient, by an address or by a name.
func NamesSomeone(cell string) bool {
	return len(appendAddresses(nil, cell)) > 0
}

// appendAddresses appends the addresses in a cell, in lower case and without their display
// names. Whoever stands in the list with a name alone keeps that name.
func appendAddresses(people []string, cell string) []string {
	if address, ok := bareAddress(cell); ok {
		return append(people, address)
	}
	if strings.Contains(cell, "=?") {
		cell = decodeWords(cell)
	}
	if !strings.Contains(cell, "@") && strings.Contains(cell, " at ") {
		cell = hiddenAddress.ReplaceAllString(cell, "$1$2@$3$4")
	}

	for _, group := range splitOutside(cell, ";|") {
		if strings.Contains(group, "@") {
			people = appendCommaList(people, group)
		} else {
			people = appendName(people, group) // a comma here is that of "Smith, John"
		}
	}
	return people
}

// decodeWords undoes the encoding of RFC 2047 where it hides more than a display name.
// Some programs encode a whole field, and Python encodes the comma at which it folds a line.
func decodeWords(cell string) string {
	if strings.Contains(cell, "@") {
		return encodedComma.ReplaceAllString(cell, ",")
	}
	var decoder mime.WordDecoder
	decoded, err := decoder.DecodeHeader(cell)
	if err != nil || !utf8.ValidString(decoded) {
		return cell
	}
	return decoded
}

// appendCommaList appends the people that commas separate.
func appendCommaList(people []string, list string) []string {
	items := splitOutside(list, ",")
	for i, item := range items {
		before := len(people)
		people = appendItemAddresses(people, item)
		if len(people) == before && !continueDisplayName(items[i+1:]) {
			people = appendName(people, item)
		}
	}
	return people
}

// continueDisplayName reports whether items go on with the name that the item before them
// starts. They do after "Smith" in "Smith, John <js@example.org>", and in "Smith, John, Jr. <js@example.org>".
func continueDisplayName(items []string) bool {
	switch {
	case len(items) == 0:
		return false
	case hasDisplayName(items[0]):
		return true
	case strings.Contains(items[0], "@"):
		return false
	}
	return len(items) > 1 && hasDisplayName(items[1])
}

// hasDisplayName is true of a name without quotes before an address in brackets.
func hasDisplayName(item string) bool {
	name, _, bracketed := strings.Cut(item, "<")
	if !bracketed {
		name, _, bracketed = strings.Cut(item, "[")
	}
	name = strings.TrimSpace(name)
	return bracketed && name != "" && name[0] != '"' && strings.Contains(item, "@")
}

// appendName appends a person who has no address, unless the name stands for nobody.
func appendName(people []string, name string) []string {
	const exchangeStart = "/o="
	name = strings.TrimSpace(name)
	if name == "" || literal.IsMissing(name) || nobody.MatchString(name) {
		return people
	}
	if len(name) > len(exchangeStart) && strings.EqualFold(name[:len(exchangeStart)], exchangeStart) {
		return append(people, strings.ToLower(name))
	}
	name = strings.TrimSuffix(name, " <>")
	return append(people, literal.Unquote(name))
}

// splitOutside splits at the separators that stand outside double quotes, angle brackets
// and comments. An opening sign that is never closed counts for nothing.
func splitOutside(list, separators string) []string {
	const (
		opening = `"<(`
		closing = `">)`
	)
	var neverClosed [len(opening)]bool // spares the next such sign the search
	var items []string
	start := 0
	for i := 0; i < len(list); i++ {
		if strings.IndexByte(separators, list[i]) >= 0 {
			items = append(items, list[start:i])
			start = i + 1
			continue
		}

		pair := strings.IndexByte(opening, list[i])
		if pair < 0 || neverClosed[pair] {
			continue
		}
		if length := literal.IndexUnescaped(list[i+1:], closing[pair]); length >= 0 {
			i += 1 + length
		} else {
			neverClosed[pair] = true
		}
	}
	return append(items, list[start:])
}
