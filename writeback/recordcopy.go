package writeback

import (
	"encoding/json"
	"slices"
	"strings"
	"time"

	"ghsync/internal/bolt"
	"ghsync/internal/stablehash"
)

// The job's node says what everything else should be, so nothing else can vouch for it. It is
// therefore stored twice: as plain properties, which queries read, and as a copy in one text that
// carries its own hash. Whichever of the two someone edits, the other one restores it.

// copyKey is the property that holds the copy.
const copyKey = "copy"

// encodeCopy returns the hash of the properties as JSON, a space, and that JSON.
func encodeCopy(record properties) string {
	text, _ := json.Marshal(record) // A record holds nothing that could make this fail.
	return hashOfText(string(text)) + " " + string(text)
}

func hashOfText(text string) string {
	return hex(stablehash.String(text))
}

// decodeCopy returns the properties in the types that the driver would return.
// It returns nil unless the copy is whole.
func decodeCopy(stored string) properties {
	hash, text, _ := strings.Cut(stored, " ")
	if hash != hashOfText(text) {
		return nil
	}

	var record properties
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.UseNumber()
	if decoder.Decode(&record) != nil {
		return nil
	}

	for key, value := range record {
		if number, ok := value.(json.Number); ok {
			record[key], _ = number.Int64()
		}
	}
	if lastSync, err := time.Parse(time.RFC3339Nano, bolt.As[string](record[lastSyncKey])); err == nil {
		record[lastSyncKey] = lastSync
	}
	return record
}

// trustedRecord returns the properties of a job's node as ghsync wrote them, and reports whether
// someone has edited the node since.
func trustedRecord(stored properties) (record properties, edited bool) {
	// A newer release may mean something else by its copy.
	storedFormat := bolt.As[int64](stored["format"])
	if storedFormat > format {
		return stored, false
	}

	record = decodeCopy(bolt.As[string](stored[copyKey]))
	if record == nil {
		return stored, storedFormat >= firstSealedFormat
	}
	for key, value := range record {
		edited = edited || !sameValue(value, stored[key])
	}
	record["name"] = stored["name"]
	return record, edited
}

// sameValue compares a value of the copy with a plain one. Like the server, it holds 2 and 2.0 equal.
func sameValue(copied, plain any) bool {
	switch copied := copied.(type) {
	case time.Time:
		return copied.Equal(bolt.As[time.Time](plain))
	case []any:
		items, isList := plain.([]any)
		return isList && slices.EqualFunc(copied, items, sameValue)
	case int64:
		return plain == copied || plain == float64(copied)
	}
	return copied == plain
}
