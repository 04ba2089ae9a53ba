input: docs/examples/cables.csv
nodes: docs/examples/sites.csv
source-where: kind=uplink
node-weight: customers
