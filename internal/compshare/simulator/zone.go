package simulator

import "strings"

// defaultZone is the zone of a machine that is added without one.
const defaultZone = "cn-wlcb-01"

// regionOf takes the number off a zone's name.
func regionOf(zone string) string { return zone[:max(strings.LastIndex(zone, "-"), 0)] }

// checkZone refuses a call that does not name a zone together with the region that it lies in.
func (p params) checkZone() fields {
	if refusal := p.require("Region", "Zone"); refusal != nil {
		return refusal
	}
	if regionOf(p["Zone"]) != p["Region"] {
		return refuse(codeParamInvalid, "Params [Zone] not available")
	}
	return nil
}

// covers reports whether a reading that names a region and a zone, or only one or neither, shows what is in zone.
func (p params) covers(zone string) bool {
	return (p["Zone"] == "" || p["Zone"] == zone) && (p["Region"] == "" || p["Region"] == regionOf(zone))
}

// supportedZones lists the documented zones, and any other that has had a machine.
func (s *Simulator) supportedZones() fields {
	zones := []string{defaultZone, "cn-sh2-02"}
	for _, m := range s.machines {
		zones = append(zones, m.Zone)
	}
	var rows []fields
	seen := map[string]bool{}
	for _, zone := range zones {
		if !seen[zone] {
			seen[zone] = true
			rows = append(rows, fields{"Region": regionOf(zone), "Zone": zone, "Describe": zone})
		}
	}
	return fields{"ZoneInfo": rows}
}
