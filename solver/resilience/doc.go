// Package resilience finds where a graph would break. It answers three questions.
//
// Which few edges hold the most nodes? Suppose that a branch office of three people reaches
// the rest of a company over one edge of weight 1. That cut is a bottleneck. [Rank] takes the
// cuts of a cut tree, and orders them by the nodes on their smaller side per unit of weight.
// Each such cut is a [Link], and is a minimum cut between some two nodes. [Search] takes longer.
// It also finds the cuts that are the minimum for no pair, which matter most in meshes and roads.
//
// Which nodes hold others? If that one edge ends at the branch's manager, then the loss of the
// manager strands the other two. The manager is a critical node, also called an articulation
// point. [Strands] counts how many nodes each node strands, [Critical] ranks the nodes by that
// count, and [Stranded] lists who is stranded. These need no cut tree.
//
// Who loses service? A [graph.Network] names the sources that supply the other nodes, and each
// node's load. Its [Supply] tells what a given [Failure] cuts off from the sources, and ranks the
// worst single failures and the worst pairs. These answers are exact. [CutsToSources] tells how
// strongly each node is connected to the sources.
//
// The package does no I/O. It never recurses along a path, so a graph may be of any depth.
package resilience
