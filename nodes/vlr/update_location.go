package vlr

import (
	"slices"

	"coresim/internal/ran"
	"coresim/nodes/internal/gsmssf"
	"coresim/nodes/internal/visited"
	"coresim/stack/gsmmap"
	"coresim/topology"
)

// maxPagingArea is how many location areas a paging area holds.
const maxPagingArea = 5

var camelPhases = gsmssf.Phases

// UpdateHLR registers a subscriber with its HLR (TS 29.002, 8.1.2).
func (v *vlr) UpdateHLR(rec *visited.Record, how visited.Registration) (visited.HLRInfo, error) {
	arg := &gsmmap.UpdateLocationArg{
		IMSI: gsmmap.IMSI(rec.IMSI), MSCNumber: rec.Switch.Number, VLRNumber: v.Number, VLRCapability: v.capability(rec),
		InformPreviousNetworkEntity: how.InformPrevious, AddInfo: v.DeviceInfo(rec, how), SkipSubscriberDataUpdate: how.SkipData,
	}
	area := v.pagingArea(rec)
	for _, cell := range area {
		arg.PagingArea = append(arg.PagingArea, gsmmap.LocationArea{LAIFixedLength: ran.CGI(cell).LAI.Octets()})
	}
	res, err := visited.Download(v.Register, rec, gsmmap.NetworkLocUpContext, gsmmap.UpdateLocation, arg)
	if err != nil {
		return visited.HLRInfo{}, err
	}
	rec.SetPagingArea(area)
	return visited.HLRInfo{Number: v.International(res.HLRNumber), DeviceDetection: res.AddCapability, PagingArea: res.PagingAreaCapability}, nil
}

func (v *vlr) capability(rec *visited.Record) *gsmmap.VLRCapability {
	common, lacks := v.Capabilities(rec), &v.Options().Unsupported
	c := &gsmmap.VLRCapability{
		SolsaSupportIndicator: common.SoLSA, SuperChargerSupportedInServingNetworkEntity: common.SuperCharger,
		SupportedRATTypesIndicator: common.Access, SupportedLCSCapabilitySets: v.LCSCapabilities(), MSISDNLessOperationSupported: true,
	}
	if c.SupportedCamelPhases = &camelPhases; lacks.CAMEL {
		c.SupportedCamelPhases = new(gsmmap.SupportedCamelPhases) // left out, it would leave phase 1 open
	}
	if !lacks.IST {
		c.ISTSupportIndicator = new(gsmmap.ISTSupportIndicatorISTCommandSupported)
	}
	return c
}

// NeedsHLRUpdate reports whether the phone has left the paging area that the HLR keeps for it (TS 23.012, 4.1.2.1).
func (v *vlr) NeedsHLRUpdate(rec *visited.Record, _ ran.UpdateKind) bool {
	return v.Options().PagingArea && rec.HLR().PagingArea && !inPagingArea(rec)
}

func inPagingArea(rec *visited.Record) bool {
	return slices.ContainsFunc(rec.PagingArea(), func(cell *topology.Cell) bool { return ran.Circuit.SameArea(cell, rec.Cell) })
}

// pagingArea returns the location areas where the phone has been lately; nil if the VLR reports none.
func (v *vlr) pagingArea(rec *visited.Record) []*topology.Cell {
	if !v.Options().PagingArea {
		return nil
	}
	area := rec.PagingArea()
	if inPagingArea(rec) {
		return area
	}
	return append([]*topology.Cell{rec.Cell}, area[:min(len(area), maxPagingArea-1)]...)
}
