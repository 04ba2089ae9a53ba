package format

// AddNode takes one row of a file that is a table of nodes. See [nodetable.Table.Add].
func (r *Request) AddNode(line int, header, cells []string) error {
	if err := r.Nodes.Add(line, header, cells); err != nil {
		return err
	}
	return r.CheckSize(len(r.Nodes.Names)+r.Nodes.Size(), 0)
}
