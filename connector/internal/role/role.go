// Package role says what a column holds, such as the source or the weight of an edge.
// It knows the names that columns usually have, and reads the flag --columns.
// The attributes of a graph format and the keys of JSON get their roles as columns do.
package role

import (
	"slices"
	"strings"
)

// Role is what a column holds.
type Role int

// The source and the target are the two ends of an edge. CC and BCC hold more recipients of mail.
const (
	None Role = iota - 1
	Source
	Target
	Weight
	Time
	Type
	CC
	BCC

	// Count is the number of roles. A loop over its range visits all but None.
	Count
)

// Absent is the position of a column that the file does not have.
const Absent = -1

// Skip stands in --columns for a column without a role, and for a role without a column.
const Skip = "-"

// usualNames holds the names of each role as [Simplify] writes them, the likeliest first.
var usualNames = [Count][]string{
	Source: strings.Fields(`source startid from src sender sourceid fromid fromnodeid fromnode sourcenode
		node1 origin start fromaddress fromemail emailfrom mailfrom senderaddress senderemail senderid`),
	Target: strings.Fields(`target endid to dst dest recipient receiver destination targetid toid tonodeid
		tonode targetnode node2 end recipients receivers targets toaddress toaddresses toemail toemails
		emailto mailto torecipients recipientaddress recipientemail receiveremail recipientid receiverid
		recipient1`),
	Weight: strings.Fields("weight weights capacity strength count value"),
	Time:   strings.Fields("time timestamp datetime date ts sentat sent createdat"),
	Type:   {"type"},
	CC:     strings.Fields("cc ccaddress ccaddresses ccemail ccemails emailcc ccrecipients"),
	BCC:    strings.Fields("bcc bccaddress bccaddresses bccemail bccemails emailbcc bccrecipients"),
}

// OfName returns the role that has a name among its usual ones, or None.
func OfName(name string) Role {
	simple := Simplify(name)
	for r := range Count {
		if slices.Contains(usualNames[r], simple) {
			return r
		}
	}
	return None
}

// String returns the role's word in --columns.
func (r Role) String() string {
	if r == None {
		return Skip
	}
	return usualNames[r][0]
}

// IsDetail reports whether a role is one beside the two ends, such as the weight.
func (r Role) IsDetail() bool {
	return r != None && r != Source && r != Target
}

// IsCopy reports whether a role is CC or BCC.
func (r Role) IsCopy() bool {
	return r == CC || r == BCC
}

// FindIn returns the position in a header of the role's likeliest usual name, or Absent.
func (r Role) FindIn(header []string) int {
	return FindName(header, usualNames[r]...)
}

// Positions holds the column of each role, counted from 0, or Absent.
type Positions [Count]int

// NoPositions returns positions in which every role is absent.
func NoPositions() Positions {
	var positions Positions
	for r := range positions {
		positions[r] = Absent
	}
	return positions
}

// Has reports whether a role has a column.
func (p *Positions) Has(r Role) bool {
	return p[r] != Absent
}

// RoleAt returns the role of a column, or None.
func (p *Positions) RoleAt(column int) Role {
	for r := range Count {
		if p[r] == column {
			return r
		}
	}
	return None
}
