package hlr

import (
	"coresim/internal/ran"
	"coresim/stack/dialogue"
	"coresim/stack/gsmmap"
)

// purgeMS notes that a serving node has deleted a record (TS 29.002, 19.1.4). From any but the present one
// that means nothing.
func (h *hlr) purgeMS(_ *dialogue.Dialogue, arg *gsmmap.PurgeMSArg) (*gsmmap.PurgeMSRes, error) {
	r, err := h.byIMSI(arg.IMSI)
	if err != nil {
		return nil, err
	}
	if arg.VLRNumber.IsZero() && arg.SGSNNumber.IsZero() {
		return nil, gsmmap.ErrDataMissing
	}
	defer h.records.Save(r)
	purge := func(at *location, number gsmmap.Address) bool {
		current := at.known() && at.server().number == h.International(number)
		at.purged = at.purged || current
		return current
	}
	return &gsmmap.PurgeMSRes{
		FreezeTMSI: purge(&r.at[ran.Circuit], arg.VLRNumber), FreezePTMSI: purge(&r.at[ran.Packet], arg.SGSNNumber),
	}, nil
}
