package integration_test

import "testing"

// The plant feeds the depot over two cables in different ducts, and the depot feeds the shop.
func TestImpactFailsRelationshipsOneAtATime(t *testing.T) {
	onEachServer(t, func(_ *testing.T, db *database) {
		db.query(`CREATE (plant:Person {name: 'plant'}),
			(depot:Person {name: 'depot', kw: 2.5}),
			(shop:Person {name: 'shop', kw: 4}),
			(plant)-[:MAILED {duct: 'east'}]->(depot),
			(depot)-[:MAILED {duct: 'west'}]->(plant),
			(depot)-[:MAILED {duct: 'west'}]->(shop)`)
		const impact = "impact --label Person --rel MAILED --key name --source plant --node-weight kw "

		db.expect(0, words(impact+"--fail-links-where r.duct='east'"), "cuts off no node", "single link:\n  depot\n")
		db.expect(0, words(impact+"--fail-where n.kw<3"), "cuts off 1 node with a load of 4:\n  shop")
		db.expect(0, words(impact+"--each duct"), "west (2 links) cuts off 1 node", "east (1 link) cuts off no node")
		db.expect(5, words(impact+"--worst 2 --allow 2"), "plant cut off 2 nodes with a load of 6.5")
	})
}
