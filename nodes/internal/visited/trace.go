package visited

import (
	"bytes"

	"coresim/internal/kernel/tree"
	"coresim/stack/dialogue"
	"coresim/stack/gsmmap"
)

// trace is the order to report a subscriber's activity (TS 29.002, 20.2).
type trace struct{ reference []byte }

func (t *trace) state() *tree.Node {
	if t == nil {
		return tree.NewNull("trace")
	}
	return tree.NewHex("trace", t.reference)
}

func (r *Register) activateTraceMode(d *dialogue.Dialogue, arg *gsmmap.ActivateTraceModeArg) (*gsmmap.ActivateTraceModeRes, error) {
	rec, err := r.recordForHLR(arg.IMSI)
	if err != nil {
		return nil, err
	}
	return (&insertion{rec: rec}).activateTraceMode(d, arg)
}

func (in *insertion) activateTraceMode(_ *dialogue.Dialogue, arg *gsmmap.ActivateTraceModeArg) (*gsmmap.ActivateTraceModeRes, error) {
	in.rec.setTrace(&trace{bytes.Clone(arg.TraceReference)})
	return &gsmmap.ActivateTraceModeRes{}, nil
}

func (r *Register) deactivateTraceMode(_ *dialogue.Dialogue, arg *gsmmap.DeactivateTraceModeArg) (*gsmmap.DeactivateTraceModeRes, error) {
	rec, err := r.recordForHLR(arg.IMSI)
	if err != nil {
		return nil, err
	}
	if t := rec.trace(); t != nil && !bytes.Equal(t.reference, arg.TraceReference) {
		return nil, gsmmap.ErrUnexpectedDataValue
	}
	rec.setTrace(nil)
	return &gsmmap.DeactivateTraceModeRes{}, nil
}
