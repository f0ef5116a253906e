package operator

import (
	"fmt"
	"slices"

	"coresim/internal/element"
	"coresim/internal/input"
	"coresim/internal/kernel/tree"
	"coresim/internal/ran/positioning"
	"coresim/stack/gsmmap"
	"coresim/topology"
)

// Client returns a location client by name, with the first simulated GMLC that has it. If gmlc is not empty,
// only that one is looked at. The error is ErrInvalid if there is no GMLC to ask, and else unauthorizedLCSClient.
func (o *Operator) Client(name, gmlc string) (element.GMLC, *topology.Client, error) {
	var known []string
	asked := false
	for _, simulated := range o.nodes {
		g, ok := simulated.(element.GMLC)
		if !ok || gmlc != "" && g.Common().Node != o.Topology.Node(gmlc) {
			continue
		}
		if client := g.Common().Settings.Client(name); client != nil {
			return g, client, nil
		}
		asked = true
		for _, other := range g.Common().Settings.Clients {
			known = append(known, other.Name)
		}
	}
	switch {
	case asked:
		return nil, nil, fmt.Errorf("%w: no GMLC has a client %.64q%s",
			positioning.Unauthorized(gsmmap.UnauthorizedLCSClientDiagnosticNoAdditionalInformation), name, tree.Hint(name, known))
	case gmlc != "":
		return nil, nil, invalid{fmt.Errorf("%s is not a GMLC that is simulated here", gmlc)}
	}
	return nil, nil, invalid{fmt.Errorf("client %.64q has nobody to ask: no GMLC is simulated here", name)}
}

// Locate has a client ask its GMLC. It is for a procedure.
func Locate(g element.GMLC, client *topology.Client, query element.LocationQuery) (e positioning.Estimate, err error) {
	err = g.Common().Run(func() (err error) {
		e, err = g.Locate(client, query)
		return err
	})
	return e, err
}

// Target returns a query for whom a user means. A name stands for the subscriber's MSISDN if it has one; a
// number that nobody here has may still be known to a real HLR.
func (o *Operator) Target(text string) (query element.LocationQuery, err error) {
	query.Shapes = positioning.UsualShapes
	who, err := o.Directory.Find(text)
	switch digits, isNumber := input.CleanDigits(text); {
	case err == nil:
		if query.MSISDN = o.Directory.Entry(who).MSISDN; query.MSISDN == "" || digits == string(who.IMSI()) {
			query.IMSI, query.MSISDN = who.IMSI(), ""
		}
	case !isNumber:
		return query, invalid{err}
	case o.looksLikeIMSI(digits):
		query.IMSI = topology.IMSI(digits)
	default:
		query.MSISDN = topology.E164(digits)
	}
	return query, nil
}

// mapState returns what a map shows: the cells, the LMUs, and the phones that were last placed or located.
func (o *Operator) mapState() *tree.Node {
	cells, lmus, phones := tree.NewByName("cells"), tree.NewByName("lmus"), tree.NewByName("phones")
	for _, cell := range o.Topology.Cells {
		cells.Add(tree.NewMap(cell.Name, cellGeometry(cell)...))
	}
	for _, who := range o.Directory.LMUs() {
		online := slices.ContainsFunc(o.nodes, func(simulated element.Node) bool {
			smlc, ok := simulated.(element.SMLC)
			return ok && smlc.Online(who.IMSI())
		})
		site := positioning.SiteOf(o.Directory.Profile(who).Location.LMU)
		lmus.Add(tree.NewMap(who.Name(), positioning.Coordinates(site)...).Add(tree.NewBool("online", online)))
	}
	for _, p := range o.Air.OnMap() {
		phones.Add(tree.NewMap(p.Name(), p.LocationState()...))
	}
	return tree.NewMap("map", cells, lmus, phones)
}

func cellGeometry(cell *topology.Cell) []*tree.Node {
	return []*tree.Node{
		tree.NewFloat("lat", cell.Lat), tree.NewFloat("lon", cell.Lon), tree.NewFloat("radius", cell.Radius),
		tree.NewFloat("azimuth", cell.Azimuth), tree.NewFloat("beamwidth", cell.Beamwidth),
	}
}

// ClientNumbers returns the number of a location client and that of its GMLC, which may be elsewhere; nothing if
// no GMLC has such a client.
func (o *Operator) ClientNumbers(name string) (client, gmlc topology.E164) {
	for _, settings := range o.Topology.Nodes {
		if simulated := o.byNode[settings]; simulated != nil {
			settings = simulated.Common().Settings
		}
		if c := settings.Client(name); c != nil {
			return c.Number, settings.GT
		}
	}
	return "", ""
}
