package mail

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"ghsync/connector/internal/literal"
)

// Each byte of a cell has a score. The sum of the scores holds three counts side by side,
// in 21 bits each, so that one loop without a branch can check an address.
const (
	capitalScore   = 1
	atSignScore    = 1 << 21
	forbiddenScore = 1 << 42
)

var byteScores = scoreBytes()

func scoreBytes() [256]uint64 {
	const plain = "abcdefghijklmnopqrstuvwxyz" + literal.Digits + "._+-"
	var scores [256]uint64
	for c := range scores {
		switch {
		case 'A' <= c && c <= 'Z':
			scores[c] = capitalScore
		case c == '@':
			scores[c] = atSignScore
		case !strings.ContainsRune(plain, rune(c)):
			scores[c] = forbiddenScore
		}
	}
	return scores
}

// bareAddress knows the usual cell, which holds one address and nothing else. It returns
// the address in lower case.
func bareAddress(cell string) (address string, ok bool) {
	var sum uint64
	for i := range len(cell) {
		sum += byteScores[cell[i]]
	}
	oneSignAndNothingForbidden := sum/atSignScore == 1
	mayHaveOverflowed := len(cell) >= atSignScore
	if !oneSignAndNothingForbidden || mayHaveOverflowed {
		return "", false
	}

	first := cell[0]
	last := cell[len(cell)-1]
	if first == '@' || first == '.' || last == '@' || last == '.' {
		return "", false
	}
	if capitals := sum % atSignScore; capitals == 0 {
		return cell, true
	}
	return strings.ToLower(cell), true
}

var (
	inAngles = regexp.MustCompile(`<[^<>]*@[^<>]*>`)
	// quotedName matches a text in quotes that is not the first part of an address.
	quotedName = regexp.MustCompile(`"(?:[^"\\]|\\.)*"([^@]|$)`)
	comment    = regexp.MustCompile(`\([^()]*\)`)
	// spacedAddress matches an address with a space before its sign: in quotes, or as in
	// "Ann.Ash Jr.@example.org".
	spacedAddress = regexp.MustCompile(`^\s*(?:[^<>@]*<)?` +
		`((?:"[^"@]* [^"@]*"|[\w'-]+(?:[._][\w'-]+)+ [\w.'-]+|[\w.' -]+ [\w'-]+\.)@[\w.-]+)>?\s*$`)
)

// appendItemAddresses appends the addresses in one item of a list. It prefers those in angle
// brackets, then those in the open, and then those that only a display name or a comment holds.
func appendItemAddresses(people []string, item string) []string {
	if !strings.Contains(item, "@") {
		return people
	}
	if address, ok := bareAddress(strings.TrimSpace(item)); ok {
		return append(people, address)
	}

	unquoted := item
	if strings.Contains(item, `"`) {
		unquoted = quotedName.ReplaceAllString(item, " $1")
	}
	if address, ok := bareAddress(betweenAngles(unquoted)); ok {
		return append(people, address)
	}
	if match := spacedAddress.FindStringSubmatch(item); match != nil {
		address := strings.ReplaceAll(match[1], `"`, "")
		return append(people, strings.ToLower(address))
	}

	preferred := preferredPart(unquoted)
	if !strings.Contains(preferred, "@") {
		preferred = item
	}
	return appendWordsWithSign(people, preferred)
}

// betweenAngles returns what stands between the first < and the last >, or nothing.
func betweenAngles(text string) string {
	opening := strings.IndexByte(text, '<')
	closing := strings.LastIndexByte(text, '>')
	if opening < 0 || closing < opening {
		return ""
	}
	return text[opening+1 : closing]
}

// preferredPart returns the addresses in angle brackets, or else the text without its comments.
func preferredPart(text string) string {
	if bracketed := inAngles.FindAllString(text, -1); bracketed != nil {
		return strings.Join(bracketed, " ")
	}
	if strings.Contains(text, "(") {
		return comment.ReplaceAllString(text, " ")
	}
	return text
}

// appendWordsWithSign appends each word that has an @ inside, unless it repeats the one before.
func appendWordsWithSign(people []string, text string) []string {
	var previous string
	for word := range strings.FieldsFuncSeq(text, endsAddress) {
		word = strings.ReplaceAll(word, `"`, "")
		word = strings.ToLower(strings.Trim(word, `'.\`))
		sign := strings.IndexByte(word, '@')
		if sign > 0 && sign < len(word)-1 && word != previous {
			people = append(people, word)
			previous = word
		}
	}
	return people
}

func endsAddress(r rune) bool {
	return unicode.IsSpace(r) || r < utf8.RuneSelf && strings.IndexByte("<>()[]{},;:", byte(r)) >= 0
}
