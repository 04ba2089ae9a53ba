package edgefile

import (
	"strings"
	"testing"
)

var models = []struct{ name, text string }{
	{"MATPOWER", "% Two buses\nfunction mpc = two\nmpc.version = '2';\nmpc.bus = [\n1 3 0;\n2 1 9;\n];\n"},
	{"EPANET", "[TITLE]\r\nTwo taps\r\n\r\n[JUNCTIONS]\r\n;ID Elev\r\n a 10\r\n"},
	{"EPANET", "; by hand\n[JUNCTIONS]\n a 10\n[PIPES]\n p a b 100\n"},
	{"SWMM", "[TITLE]\n\n[OPTIONS]\nFLOW_ROUTING KINWAVE\n"},
	{"PSS/E", "0,   100.00, 33, 0, 1, 60.00     / PSS(R)E-33.0\n\n\n1,'ASH', 138.0,3\n"},
	{"PSS/E", " 0, 100.0, 32, 0, 1, 50.0\nTwo buses\n\n 1,'ASH', 138.0,3\n"},
	{"PSS/E", "0 100.0\n\n\n1 'ASH' 138.0 3\n0 / END OF BUS DATA, BEGIN LOAD DATA\n"},
	{"SNDlib", "?SNDlib native format; type: network; version: 1.0\nNODES (\n a ( 1 2 )\n)\n"},
	{"SNDlib", `<?xml version="1.0"?><network xmlns="http://sndlib.zib.de/network"><networkStructure/></network>`},
	{"GeoJSON", `{"type": "FeatureCollection", "features": []}`},
	{"GeoJSON", `{"features":[{"geometry":null,"properties":{"from":"a","to":"b"}}],"type":"FeatureCollection"}`},
	{"pandapower", `{"_module": "pandapower.auxiliary", "_class": "pandapowerNet"}`},
	{"OpenStreetMap", `<?xml version="1.0"?><osm version="0.6"/>`},
}

func TestModelsAreRefusedByNameWithTheWayOut(t *testing.T) {
	for _, model := range models {
		_, _, err := read(model.text, Options{})
		if err == nil || !strings.Contains(err.Error(), model.name) || !strings.Contains(err.Error(), "--nodes") {
			t.Errorf("%q: got %v, want the name %s", model.text, err, model.name)
		}
	}
}
