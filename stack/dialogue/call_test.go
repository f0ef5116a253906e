package dialogue

import (
	"testing"
	"time"

	"coresim/internal/kernel/event"
	"coresim/stack/gsmmap"
	"coresim/stack/tcap"
)

func TestTypedCalls(t *testing.T) {
	apdu := gsmmap.AccessNetworkSignalInfo{
		AccessNetworkProtocolID: gsmmap.AccessNetworkProtocolIDTs3G48006, SignalInfo: []byte{0x00, 0x01, 0x1b}, // HANDOVER DETECT
	}
	tell(t, []story{
		{name: "a handover lasts as long as its call", run: func(b *bench) {
			b.withPeer(Config{}).peer.Accept(gsmmap.HandoverControlContext)
			Handle(b.peer, gsmmap.PrepareHandover, func(d *Dialogue, _ *gsmmap.PrepareHOArg) (*gsmmap.PrepareHORes, error) {
				d.KeepOpen()
				b.scopes[peerPC].After(time.Second, func() {
					Start(d, gsmmap.SendEndSignal, &gsmmap.SendEndSignalArg{AnAPDU: apdu}).Then(func(_ *gsmmap.SendEndSignalRes, err error) {
						b.logf("released: %v", err)
					})
				})
				return nil, nil
			})
			b.do(func() {
				d := b.open(gsmmap.HandoverControlContext)
				HandleIn(d, gsmmap.ProcessAccessSignalling, func(*Dialogue, *gsmmap.ProcessAccessSignallingArg) (*gsmmap.None, error) { return nil, nil })
				HandleIn(d, gsmmap.SendEndSignal, func(d *Dialogue, _ *gsmmap.SendEndSignalArg) (*gsmmap.SendEndSignalRes, error) {
					b.scopes[nodePC].Sleep(2 * time.Hour)
					d.EndWithAnswer()
					return nil, nil
				})
				pending := Start(d, gsmmap.PrepareHandover, &gsmmap.PrepareHOArg{})
				b.logf("done: %v", pending.Done())
				b.outcome(pending.Wait())
				err := d.Wait()
				b.logf("ended after %v: %v", b.loop.Now().Round(time.Hour), err)
			})
			b.loop.RunFor(3 * time.Hour)
			b.want("done: false", "> begin handoverControlContext-v3 invoke(1)prepareHandover", "< continue handoverControlContext-v3 result(1)", "ok {}",
				"< continue invoke(1)sendEndSignal", "> end result(1)", "ended after 2h0m0s: <nil>", "released: <nil>")
		}},
		{name: "an invoke in the End is performed before the result is reported", run: func(b *bench) {
			b.do(func() {
				d := b.open(gsmmap.ShortMsgGatewayContext)
				d.Handle(nil, func(_ *Dialogue, op *gsmmap.Operation, _ gsmmap.Value) (gsmmap.Value, error) {
					b.logf("performed %v", op)
					return nil, nil
				})
				_, err := d.Invoke(messageRouting.op, b.value(messageRouting.op.Argument(), messageRouting.arg))
				b.outcome(nil, err)
			})
			b.hear(tcap.End, accepting(gsmmap.ShortMsgGatewayContext, 3),
				b.result(1, messageRouting.op, messageRouting.result), b.invoke(1, gsmmap.InformServiceCentre.Operation, "{}"))
			b.want("> begin shortMsgGatewayContext-v3 invoke(1)sendRoutingInfoForSM", "performed informServiceCentre", "ok -")
		}},
		{name: "an argument that breaks its type is not sent", run: func(b *bench) {
			b.do(func() {
				_, err := Call(b.node, peerAddress, equipment, gsmmap.CheckIMEI, &gsmmap.CheckIMEIArg{IMEI: "35"})
				b.logf("failed: %v", err != nil)
			})
			b.want("failed: true")
		}},
		{name: "a message for a dialogue that is over is explained", run: func(b *bench) {
			b.do(b.established(equipment).Release)
			b.hear(tcap.Continue, plain)
			b.hear(tcap.End, plain)
			b.want("ended: <nil>", "> abort unrecognizedTransactionID")
			b.wantNote(event.Abort, "is not open to it")
			b.wantNote(event.Drop, "dropped an end")
		}},
	})
}
