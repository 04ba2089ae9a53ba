package load

import (
	"fmt"

	"github.com/rs/zerolog"

	"ghsync/connector"
)

// settleKey returns the property for the nodes' names, and keeps the other properties out of its way.
//
// Take a table with the columns node and name. The links use the first, yet the default key is
// "name". So the key becomes "node". If the key cannot give way, the other property does.
func settleKey(log zerolog.Logger, links *connector.Links, opts Options) string {
	key := opts.Key
	if holdsOtherValues(links, key) && !opts.KeyIsChosen && links.KeyColumn != "" {
		key = links.KeyColumn
		log.Info().Msgf("the nodes have a %q of their own, so the names that the links use go to the property %q",
			opts.Key, key)
	}

	if holdsOtherValues(links, key) {
		renamed := key
		for number := 2; links.Properties[renamed] != nil; number++ {
			renamed = fmt.Sprint(key, number)
		}
		links.Properties[renamed] = links.Properties[key]
		log.Info().Msgf("the property %q holds the names that the links use, so the nodes' own %[1]q goes to %q",
			key, renamed)
	}
	delete(links.Properties, key)
	return key
}

// holdsOtherValues reports whether the nodes have a property that differs from their names.
func holdsOtherValues(links *connector.Links, property string) bool {
	for v, value := range links.Properties[property] {
		if value != nil && fmt.Sprint(value) != links.Names[v] {
			return true
		}
	}
	return false
}
