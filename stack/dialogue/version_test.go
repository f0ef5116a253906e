package dialogue

import (
	"fmt"
	"testing"
	"time"

	"coresim/stack/gsmmap"
	"coresim/stack/gsmmap/mapv2"
	"coresim/stack/sccp"
	"coresim/stack/tcap"
)

const (
	checkingIn2 = "> begin equipmentMngtContext-v2 invoke(1)checkIMEI"
	checkingIn1 = "> begin invoke(1)checkIMEI"
	turnedDown  = "failed: refused: the peer turned down "
)

// learnVersion2 has the node fall back once.
func (b *bench) learnVersion2() {
	b.call(checkIMEI, imeiArg)
	b.hear(tcap.Abort, offering(equipment, 2))
	b.hear(tcap.End, accepting(equipment, 2), b.result(1, mapv2.CheckIMEI.Operation, "whiteListed"))
	b.want(checking, checkingIn2, "ok "+white)
}

func (b *bench) wantVersion(to sccp.Address, id gsmmap.ContextID, want gsmmap.Version) {
	b.t.Helper()
	d := b.node.Open(to, id)
	defer d.Close()
	if got := d.Context().Version; got != want {
		b.t.Errorf("%v opens to %v in version %d, want %d", id, to, got, want)
	}
}

func TestFallback(t *testing.T) { // 5.2.1
	stories := []story{
		{name: "step by step, and no further than version 1", run: func(b *bench) {
			b.call(checkIMEI, imeiArg)
			b.hear(tcap.Abort, offering(equipment, 2))
			b.hear(tcap.Abort, offering(equipment, 1))
			b.hear(tcap.Abort, plain)
			b.want(checking, checkingIn2, checkingIn1, turnedDown+"equipmentMngtContext-v1 with potentialVersionIncompatibility")
		}},
		{name: "a peer that has no dialogue portion", run: func(b *bench) {
			b.call(checkIMEI, imeiArg)
			b.hearAbort(tcap.IncorrectTransactionPortion)
			b.hear(tcap.End, plain, b.result(1, mapv2.CheckIMEI.Operation, "whiteListed"))
			b.want(checking, checkingIn1, "ok "+white)
		}},
		{name: "an offer in a map-refuse", run: func(b *bench) {
			b.call(checkIMEI, imeiArg)
			b.hear(tcap.Abort, b.informed(tcap.DialoguePortion{PDU: tcap.DialogueAbort}, "a30c 0a0100 06070400000100 0d02"))
			b.do(b.node.Reset)
			b.want(checking, checkingIn2, "failed: aborted: the node restarted")
		}},
		{name: "a context that has no older version", run: func(b *bench) {
			b.call(gsmmap.ProvideSubscriberInfo.Operation, "{"+identified+", requestedInfo: {}}")
			b.hear(tcap.Abort, plain)
			b.want("> begin subscriberInfoEnquiryContext-v3 invoke(1)provideSubscriberInfo",
				turnedDown+"subscriberInfoEnquiryContext-v3 with potentialVersionIncompatibility")
		}},
		{name: "an argument that has no older form", run: func(b *bench) {
			b.call(gsmmap.PurgeMS.Operation, "{"+identified+", sgsn-Number: +99924}")
			b.hear(tcap.Abort, offering(gsmmap.MSPurgingContext, 2))
			b.want("> begin msPurgingContext-v3 invoke(1)purgeMS", "failed: refused: this purgeMS has no form in version 2: only a VLR can purge")
		}},
		{name: "an opening without an operation waits in version 1 for one", run: func(b *bench) {
			b.do(func() {
				d := b.open(equipment)
				b.check(d.Establish())
				b.outcome(d.Invoke(checkIMEI, b.value(checkIMEI.Argument(), imeiArg)))
			})
			b.hear(tcap.Abort, plain)
			b.hear(tcap.End, plain, b.result(1, mapv2.CheckIMEI.Operation, "whiteListed"))
			b.want("> begin equipmentMngtContext-v3", checkingIn1, "ok "+white)
		}},
	}
	for _, offer := range []gsmmap.Context{{ID: equipment, Version: 3}, {ID: equipment, Version: 4}, {ID: gsmmap.ResetContext, Version: 2}} {
		stories = append(stories, story{name: fmt.Sprint("no second Begin for ", offer), run: func(b *bench) {
			b.call(checkIMEI, imeiArg)
			b.hear(tcap.Abort, offering(offer.ID, offer.Version))
			b.want(checking, turnedDown+"equipmentMngtContext-v3 with applicationContextNotSupported and offered "+offer.String())
		}})
	}
	tell(t, stories)
}

func TestVersionMemory(t *testing.T) { // 5.2.2
	tell(t, []story{
		{name: "is for one context at one destination, and for a day", run: func(b *bench) {
			b.learnVersion2()
			b.wantVersion(peerAddress, equipment, 2)
			b.wantVersion(sccp.Address{SSN: peerAddress.SSN, Title: peerAddress.Title, HasPC: true, PC: 7}, equipment, 2)
			b.wantVersion(peerAddress, gsmmap.NetworkLocUpContext, 3)
			b.wantVersion(sccp.Address{SSN: peerAddress.SSN, Title: sccp.E164("9990003")}, equipment, 3)
			b.loop.RunFor(24 * time.Hour)
			b.wantVersion(peerAddress, equipment, 3)
		}},
		{name: "is lost in a restart", run: func(b *bench) {
			b.learnVersion2()
			b.node.Reset()
			b.wantVersion(peerAddress, equipment, 3)
		}},
		{name: "yields to a peer that opens a later version", run: func(b *bench) {
			b.learnVersion2()
			b.serve(0)
			b.hear(tcap.Begin, asking(equipment, 3), b.askIMEI(1))
			b.want(opened, endAccepted+"result(1)")
			b.wantVersion(peerAddress, equipment, 3)
		}},
		{name: "and to one that has given up the older", run: func(b *bench) {
			b.learnVersion2()
			b.call(checkIMEI, imeiArg)
			b.hear(tcap.Abort, offering(equipment, 3))
			b.want(checkingIn2, turnedDown+"equipmentMngtContext-v2 with applicationContextNotSupported and offered equipmentMngtContext-v3")
			b.wantVersion(peerAddress, equipment, 3)
		}},
	})
}

func TestVersionMemoryIsBounded(t *testing.T) {
	var memory versionMemory
	var to sccp.Address
	for i := range 2 * maxRemembered {
		to.Title = sccp.E214(fmt.Sprint(i))
		memory.remember(&to, equipment, 2, 0)
	}
	if n := len(memory.recent) + len(memory.older); n > maxRemembered || memory.recall(&to, equipment, 0) != 2 {
		t.Errorf("it holds %d entries, and for the latest version %d", n, memory.recall(&to, equipment, 0))
	}
}

func TestMaxVersion(t *testing.T) {
	b := newBench(t, Config{MaxVersion: 1})
	sgsn := sccp.Address{SSN: sccp.SSNSGSN, Title: peerAddress.Title}
	b.wantVersion(peerAddress, gsmmap.SubscriberDataMngtContext, 1)
	b.wantVersion(peerAddress, gsmmap.HandoverControlContext, 2)
	b.wantVersion(peerAddress, gsmmap.MSPurgingContext, 2)
	b.wantVersion(peerAddress, gsmmap.LocationSvcGatewayContext, 3)
	b.wantVersion(sgsn, gsmmap.SubscriberDataMngtContext, 3)
	b.wantVersion(sgsn, gsmmap.ShortMsgMTRelayContext, 1)
}

func TestWhatVersion1CannotSay(t *testing.T) {
	b := newBench(t, Config{MaxVersion: 1})
	b.call(gsmmap.ReportSMDeliveryStatus.Operation, "{msisdn: +99910, serviceCentreAddress: +99940, sm-DeliveryOutcome: successfulTransfer}")
	b.call(terminated.op, "{sm-RP-DA: {noSM-RP-DA: true}, sm-RP-OA: {noSM-RP-OA: true}, "+deliver+"}")
	b.call(handover.op, "{an-APDU: {accessNetworkProtocolId: ts3G-25413, signalInfo: 00}}")
	b.do(func() {
		_, err := Call(b.node, peerAddress, services, gsmmap.EraseSS, &gsmmap.SSForBSCode{})
		b.outcome(nil, err)
	})
	b.want("failed: refused: this reportSM-DeliveryStatus has no form in version 1: only a failure can be reported",
		"failed: refused: this mt-ForwardSM has no form in version 1: each message needs both of its addresses",
		"failed: refused: this prepareHandover has no form in version 2: only a GSM cell can be the target, with BSSAP",
		"failed: refused: version 1 needs the subscriber's IMSI as the destination reference")
	b.wantIdle()
}

func TestOlderFormsCanBeUsedAsTheyAre(t *testing.T) {
	b := newBench(t, Config{}).withPeer(Config{})
	b.peer.Accept(gsmmap.InfoRetrievalContext)
	Handle(b.peer, mapv2.SendParameters, func(_ *Dialogue, arg *mapv2.SendParametersArg) (*mapv2.SentParameterList, error) {
		return &mapv2.SentParameterList{{IMSI: arg.SubscriberID.IMSI}}, nil
	})
	b.do(func() {
		d := b.node.OpenVersion(peerAddress, gsmmap.Context{ID: gsmmap.InfoRetrievalContext, Version: 1})
		b.outcome(Invoke(d, mapv2.SendParameters, parameterRequest(mapv2.SubscriberID{IMSI: imsi}, mapv2.RequestParameterRequestIMSI)))
	})
	b.want("> begin invoke(1)sendParameters", "< end result(1)", "ok [{"+identified+"}]")
	b.wantIdle()
}
