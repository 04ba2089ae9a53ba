package role

import "slices"

// FindExactFirst is [FindName] for a name that the user has typed. Of the columns "Type" and
// "type", it takes the one that is spelt like the name.
func FindExactFirst(header []string, name string) int {
	if position := slices.Index(header, name); position >= 0 {
		return position
	}
	return FindName(header, name)
}
