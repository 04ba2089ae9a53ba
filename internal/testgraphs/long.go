//go:build long

package testgraphs

func init() { Long = true }
