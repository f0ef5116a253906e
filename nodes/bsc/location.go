package bsc

import (
	"cmp"

	"coresim/internal/element"
	"coresim/internal/ran"
	"coresim/internal/ran/positioning"
	"coresim/internal/stack/bssmap"
	"coresim/stack/bssap"
	"coresim/stack/sccp"
)

// locate has the SMLC of the phone's cell position it. Without one, the cell is all that the BSC knows.
func (c *channel) locate(phone ran.Terminal, asked *bssap.PerformLocationRequest) *bssmap.Message {
	b, e := c.bsc, positioning.OfCell(c.cell)
	request, err := positioning.RequestOf(asked)
	if smlc := cmp.Or(c.cell.SMLC, b.Node.MSC.SMLC); err == nil && smlc != nil {
		own, bss := element.AddressOf(b.Node), phone.Measurer()
		defer bss.Close()
		own.SSN, request.Cell = sccp.SSNBSCLE, c.cell
		e, err = b.AskSMLC(smlc, own, request, bss)
	}
	return bssmap.Of(positioning.Response(e, err))
}
